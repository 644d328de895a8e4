"""The computer: safe writing of files, the program's own folders, worker processes, and pausing a thread.

Uses only `core.messages` and `core.i18n`.
"""
