"""Where the program keeps its own files: settings, remembered mappings, autosaves, lessons and the log."""

import os
import sys
from pathlib import Path


def home_folder() -> Path:
    """The folder may not exist yet. VENDACE_HOME moves it."""
    if moved := os.environ.get("VENDACE_HOME"):
        return Path(moved)
    if sys.platform == "win32":
        return Path(os.environ.get("APPDATA") or Path.home() / "AppData" / "Roaming") / "Vendace"
    if sys.platform == "darwin":
        return Path.home() / "Library" / "Application Support" / "Vendace"
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share") / "vendace"
