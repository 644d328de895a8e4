import gc
import threading
from functools import cache

import pytest
from PySide6.QtCore import QCoreApplication, QEvent

from core.examples import DEFAULT_EXAMPLE
from core.project import example_project
from vendace_gui.jobs import stop_jobs
from vendace_gui.session import Session
from vendace_gui.theme import apply_theme

PATIENCE_MS = 180_000


@pytest.fixture(autouse=True)
def tidy_threads():
    """As in the program, garbage is collected on the GUI thread alone. A job left running fails the test."""
    gc.disable()
    yield
    if QCoreApplication.instance():
        QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect(1)
    gc.enable()
    jobs = [thread for thread in threading.enumerate() if thread.name == "vendace-job"]
    for job in jobs:
        job.join(5)
    assert not any(job.is_alive() for job in jobs)


@pytest.fixture
def district():
    return _district()


@cache
def _district():
    return example_project(DEFAULT_EXAMPLE)


@pytest.fixture
def settle(qtbot):
    """Wait until a tab has nothing more to work out or to draw."""

    def wait(tab):
        qtbot.wait(1)
        qtbot.waitUntil(lambda: not tab.is_busy, timeout=PATIENCE_MS)
        qtbot.wait(1)

    return wait


@pytest.fixture
def open_tab(qtbot):
    """Show one tab by itself, on a project or on the simulated district."""
    apply_theme("light")
    tabs = []

    def show(tab_type, project=None):
        tab = tab_type(Session(project or _district()))
        tabs.append(tab)
        qtbot.addWidget(tab, before_close_func=stop_jobs)
        tab.resize(1093, 520)
        tab.show()
        return tab

    return show
