"""Views of the cycle test and the stock-recruit curves."""
