"""All the imported tables, with their sources and corrections, and how a project stores them.

`joining` brings new tables in, and updates the earlier ones. Uses the other folders of the importer.
"""
