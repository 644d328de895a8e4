import errno
from pathlib import Path

import pytest

from core.files import replacing
from core.messages import InputError


def held_by_excel():
    error = PermissionError(errno.EACCES, "in use")
    error.winerror = 32
    return error


@pytest.mark.parametrize(
    ("error", "cause"),
    [
        (OSError(errno.ENOSPC, "full"), "the disk is full"),
        (OSError(errno.EROFS, "read-only"), "read-only"),
        (held_by_excel(), "Excel, has it open"),
    ],
)
def test_a_failed_write_names_its_cause_and_leaves_the_old_file(tmp_path, monkeypatch, error, cause):
    def refuse(*_arguments):
        raise error

    path = tmp_path / "lake.vendace"
    path.write_text("good")
    monkeypatch.setattr("pathlib.Path.replace", refuse)
    with pytest.raises(InputError, match=cause), replacing(path) as draft:
        draft.write_text("new")
    assert [each.read_text() for each in tmp_path.iterdir()] == ["good"]


def test_a_missing_folder_is_named(tmp_path):
    with pytest.raises(InputError, match="folder does not exist"), replacing(tmp_path / "gone" / "a.pdf"):
        pass


def test_a_file_that_a_virus_scanner_holds_for_a_moment_is_saved(tmp_path, monkeypatch):
    rename, faults = Path.replace, [held_by_excel()]

    def held_once(draft, target):
        if faults:
            raise faults.pop()
        return rename(draft, target)

    monkeypatch.setattr(Path, "replace", held_once)
    with replacing(tmp_path / "a.txt") as draft:
        draft.write_text("new")
    assert (tmp_path / "a.txt").read_text() == "new"
