"""Any file → cells → a plan of what they mean → typed tables and their problems."""
