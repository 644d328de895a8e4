"""Invented lakes whose truth is known, and the samples, logbooks and indices an officer would get from them."""
