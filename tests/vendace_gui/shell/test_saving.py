import threading
from pathlib import Path

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from core.project import Project
from core.project_file import load_project
from core.system.home import home_folder
from vendace_gui.jobs import stop_jobs
from vendace_gui.session import Session
from vendace_gui.shell.autosave import Autosave, Copy, orphans
from vendace_gui.shell.saver import Saver


@pytest.fixture
def slow_disk(monkeypatch):
    """No file gets its name until this event is set."""
    rename, is_free = Path.replace, threading.Event()

    def wait_and_rename(draft, target):
        assert is_free.wait(60)
        return rename(draft, target)

    monkeypatch.setattr(Path, "replace", wait_and_rename)
    yield is_free
    is_free.set()


@pytest.fixture
def session():
    session = Session()
    session.edit(Project(seed=2))
    return session


@pytest.fixture
def owner(qtbot):
    widget = QWidget()
    yield widget
    stop_jobs(widget)


def test_work_goes_on_during_a_save_and_closing_waits_for_it(
    open_window, choose_file, slow_disk, answer, tmp_path
):
    window, path = open_window().window, tmp_path / "lake.vendace"
    window.session.change_options("harvest", threshold=11)
    choose_file(path)
    window.menuBar().findChild(QAction, "menu:save").trigger()
    assert (path.exists(), window.isWindowModified()) == (False, True)
    window.session.change_options("harvest", threshold=12)
    QTimer.singleShot(50, slow_disk.set)
    answer("cancel")
    assert not window.close()  # the later edit is still to be saved
    assert load_project(path).options("harvest").threshold == 11
    answer("save")
    assert window.close()
    assert load_project(path).options("harvest").threshold == 12
    assert list(tmp_path.rglob("*.tmp")) == list((home_folder() / "autosave").iterdir()) == []


def test_a_project_opened_during_a_save_does_not_take_the_saved_ones_file(
    session, owner, slow_disk, tmp_path
):
    saver = Saver(owner, session, str)
    saver.write(tmp_path / "first.vendace")
    session.open(Project(seed=3), is_kept=False)
    slow_disk.set()
    saver.wait()
    assert (session.path, session.has_unsaved_work) == (None, True)
    assert load_project(tmp_path / "first.vendace").seed == 2


def test_a_failed_save_offers_another_place(session, owner, answer, choose_file, tmp_path):
    saver, session.path = Saver(owner, session, str), tmp_path / "gone" / "lake.vendace"
    asked = answer("elsewhere")
    choose_file(tmp_path / "lake.vendace")
    saver.save()
    saver.wait()
    assert "folder does not exist" in asked[0]
    assert (session.path, session.has_unsaved_work) == (tmp_path / "lake.vendace", False)


def test_the_autosave_stays_until_the_file_is_in_place(qtbot, session, owner, slow_disk, tmp_path):
    saver, autosave = Saver(owner, session, str), Autosave(session, owner)
    slow_disk.set()
    with qtbot.waitSignal(autosave.runner.done):
        autosave.save_now()
    slow_disk.clear()
    saver.write(tmp_path / "lake.vendace")
    qtbot.wait(50)
    assert load_project(autosave.copy.path).seed == 2
    slow_disk.set()
    saver.wait()
    assert list(autosave.copy.path.parent.iterdir()) == []


def test_an_undo_does_not_wait_for_the_autosave_that_it_makes_needless(qtbot, session, owner, slow_disk):
    autosave = Autosave(session, owner)
    autosave.save_now()
    session.undo()
    with qtbot.waitSignal(autosave.runner.done):
        slow_disk.set()
    assert list(autosave.copy.path.parent.iterdir()) == []


def test_a_copy_is_never_tied_to_another_projects_file(tmp_path, monkeypatch):
    def rename_and_die(draft, target):
        rename(draft, target)
        raise KeyboardInterrupt

    copy, rename = Copy(tmp_path / "copy.vendace"), Path.replace
    copy.write(Project(seed=2), tmp_path / "första.vendace")
    assert copy.original == tmp_path / "första.vendace"
    monkeypatch.setattr(Path, "replace", rename_and_die)
    with pytest.raises(KeyboardInterrupt):
        copy.write(Project(seed=3), tmp_path / "andra.vendace")
    assert (load_project(copy.path).seed, copy.original) == (3, None)


def test_a_copy_that_came_in_a_roaming_profile_is_offered_and_a_lone_lock_is_cleared(qapp):
    folder = home_folder() / "autosave"
    folder.mkdir(parents=True)
    copy = Copy(folder / "roamed.vendace")
    copy.write(Project(seed=2), None)
    for name in ("roamed.lock", "lone.lock"):
        (folder / name).write_bytes(b"4242\nvendace\nanother-laptop\nanother-machine-id\n\n")
    assert orphans() == [copy]
    assert list(folder.iterdir()) == [copy.path]
    lock = copy.claim()
    assert orphans() == []
    lock.unlock()
