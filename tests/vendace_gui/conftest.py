import gc
import threading
from functools import cache

import pytest
from PySide6.QtCore import QCoreApplication, QEvent, QTimer
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox, QPushButton

from core.examples import DEFAULT_EXAMPLE
from core.project import example_project
from core.system.home import home_folder
from vendace_gui.jobs import stop_jobs
from vendace_gui.selftest.driver import Driver
from vendace_gui.session import Session
from vendace_gui.shell.window import MainWindow
from vendace_gui.theme import apply_theme

TIMEOUT_MS = 180_000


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
        qtbot.waitUntil(lambda: not tab.is_busy, timeout=TIMEOUT_MS)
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


@pytest.fixture
def open_window(qtbot):
    """Start the whole window, as the program does, and give a `Driver` for it."""
    drivers = []

    def start(*paths, language="en"):
        window = MainWindow(paths, language=language)
        window.resize(1093, 614)
        driver = Driver(window, home_folder())
        drivers.append(driver)
        window.show()
        qtbot.waitUntil(lambda: window.is_ready or bool(driver.failures), timeout=TIMEOUT_MS)
        driver.settle()
        return driver

    yield start
    for driver in reversed(drivers):
        driver.finish()
        driver.window.deleteLater()
    gc.unfreeze()
    assert [failure for driver in drivers for failure in driver.failures] == []


@pytest.fixture
def answer(qtbot):
    """Press the named buttons of the next questions, in turn. Gives the list of what was asked."""
    keys, asked = [], []

    def press():
        if isinstance(box := QApplication.activeModalWidget(), QMessageBox):
            asked.append(box.text())
            (box.findChild(QPushButton, keys.pop(0)) if keys else box.escapeButton()).click()

    def expect(*more):
        keys.extend(more)
        return asked

    timer = QTimer(interval=10)
    timer.timeout.connect(press)
    timer.start()
    yield expect
    timer.stop()
    assert keys == []


@pytest.fixture
def choose_file(monkeypatch):
    """Stand in for the system's file dialogs, giving the paths in turn."""
    paths = []
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(paths.pop(0)) if paths else "", ""))
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([str(paths.pop(0))], ""))
    return lambda *more: paths.extend(more)
