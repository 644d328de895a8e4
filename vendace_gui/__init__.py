"""Everything a person touches. Kept empty so that the command line starts without Qt."""
