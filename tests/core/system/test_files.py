import errno
import os
import stat
import sys
from pathlib import Path

import pytest

from core.messages import InputError
from core.system.files import replacing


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


def test_a_rename_is_tried_for_two_seconds_before_the_user_is_told(tmp_path, monkeypatch):
    def always_held(*_arguments):
        raise held_by_excel()

    pauses = []
    monkeypatch.setattr(Path, "replace", always_held)
    monkeypatch.setattr("time.sleep", pauses.append)
    with pytest.raises(InputError, match="has it open"), replacing(tmp_path / "a.txt"):
        pass
    assert sum(pauses) == pytest.approx(2, abs=0.1)


def test_a_share_that_is_lost_gives_a_message(tmp_path, monkeypatch):
    def lost(_path):
        raise OSError(errno.EINVAL, "The network location cannot be reached")

    with monkeypatch.context() as patch:
        patch.setattr(os.path, "realpath", lost)
        with pytest.raises(InputError) as refusal, replacing(tmp_path / "a.txt"):
            pass
    assert "cannot be reached" in str(refusal.value)


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX groups")
def test_the_group_and_the_mode_are_kept(tmp_path):
    path = tmp_path / "a.txt"
    path.touch()
    groups = {*os.getgroups(), *[4321] * (os.geteuid() == 0)} - {path.stat().st_gid}
    if not groups:
        pytest.skip("needs a second group")
    os.chown(path, -1, group := groups.pop())
    path.chmod(0o660)
    with replacing(path) as draft:
        draft.write_text("new")
    assert (path.stat().st_gid, stat.S_IMODE(path.stat().st_mode)) == (group, 0o660)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot sync a folder")
def test_the_file_is_synced_before_the_rename_and_its_folder_after(tmp_path, monkeypatch):
    path, synced = tmp_path / "a.txt", []
    monkeypatch.setattr(os, "fsync", lambda opened: synced.append((os.fstat(opened).st_ino, path.exists())))
    with replacing(path) as draft:
        draft.write_text("new")
    assert synced == [(path.stat().st_ino, False), (tmp_path.stat().st_ino, True)]
