"""Total mortality from the ages of caught fish, and abundance indices from logbooks."""
