"""The science: tables in, frozen results out. Nothing here imports Qt."""

__version__ = "1.0.0"
