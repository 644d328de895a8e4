"""How the results on mortality and sex ratio are worded and drawn."""
