"""Results on paper and in spreadsheets."""
