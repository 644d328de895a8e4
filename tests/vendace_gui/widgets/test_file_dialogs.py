import errno
import os
import threading
from pathlib import Path

import pytest
from PySide6.QtWidgets import QFileDialog

from core.messages import InputError
from core.tables.sources import read_file
from vendace_gui.settings import set_setting
from vendace_gui.widgets.file_dialogs import ask_files, ask_save_path


@pytest.fixture
def share(qapp, tmp_path):
    (tmp_path / "share").mkdir()
    set_setting("folder", str(tmp_path / "share"))
    return tmp_path / "share"


@pytest.fixture
def starting_folders(monkeypatch):
    """Cancel Open and Save as, and give the folders that they began in."""
    places = []
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *given: (places.append(given[2]) or [], ""))
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *given: (places.append(given[2]) or "", ""))

    def ask_both():
        ask_files(None, "Open", "*")
        ask_save_path(None, "lake", {".vendace": "Project"})
        return [Path(places[0]), Path(places[1]).parent]

    return ask_both


def test_the_dialogs_begin_in_the_folder_last_used(share, starting_folders):
    assert starting_folders() == [share, share]


def test_the_dialogs_begin_elsewhere_if_that_folder_is_gone(share, starting_folders):
    share.rmdir()
    assert [folder.is_dir() for folder in starting_folders()] == [True, True]


def test_the_dialogs_do_not_wait_for_a_share_that_does_not_answer(share, starting_folders, monkeypatch):
    answers, is_folder = threading.Event(), os.path.isdir
    monkeypatch.setattr(
        os.path, "isdir", lambda path: (Path(path) != share or answers.wait(60)) and is_folder(path)
    )
    try:
        assert share not in starting_folders()
    finally:
        answers.set()


def test_a_file_on_a_lost_share_gets_a_plain_message(share, monkeypatch):
    def fail(*_arguments, **_options):
        raise OSError(errno.EINVAL, "The specified network name is no longer available")

    with monkeypatch.context() as lost:
        lost.setattr(Path, "stat", fail)
        lost.setattr(Path, "open", fail)
        with pytest.raises(InputError) as refusal:
            read_file(share / "fish.csv")
    assert "could not be read: The specified network name" in str(refusal.value)
