"""All the imported tables, with their sources and corrections, and how a project stores them.

Uses the other folders of the importer.
"""
