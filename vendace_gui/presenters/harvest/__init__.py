"""The views of the harvest simulator."""
