"""The state of the lakes, the fit to one lake, and the advice for it."""
