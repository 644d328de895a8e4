"""The importer. A table goes one way: bytes, cells, plan, typed table, archive.

The modules here drive that way for the command line and the window. They use the folders below,
in the order model, values, files, detect, typed, archive, and the ground of `core`.
"""
