"""Drawing a `Chart`, on screen and on paper."""
