"""The science: tables in, frozen results out. Nothing here imports Qt.

The modules beside this one are the ground that every folder may use, except `analyses`, `project`
and `project_file`, which stand on top. docs/architecture.md shows the layers.
"""

__version__ = "1.0.0"
