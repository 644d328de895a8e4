"""Runs in the frozen program before Qt is set up, so that a worker process does not spend memory on Qt."""

import multiprocessing
import sys
from pathlib import Path

if sys.stderr is None:
    from vendace_gui.cli.console import prepare_streams

    prepare_streams()
# Under any other name, a worker would look for the main script's source to run it again.
sys.modules["__main__"].__file__ = str(Path(__file__).with_name("main.py"))
multiprocessing.freeze_support()  # a worker never returns from this
