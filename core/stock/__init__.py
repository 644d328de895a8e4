"""The stock through the years and next season, from whatever a lake has on file.

`record` gathers the logbook, samples and surveys; `age_model` or `index_method` reads them; `assessment` is
the analysis. Uses `samples`, `abundance` and `mortality`.
"""
