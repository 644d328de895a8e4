"""Controls that several tabs share, and forms built from option declarations.

Uses the session, the jobs and the theme, but draws no results.
"""
