"""Views of the estimates of the stock from what was removed."""
