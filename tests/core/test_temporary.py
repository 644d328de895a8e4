import os
import socket
import subprocess
import sys
import tempfile

import pytest

from core.files import replacing
from core.temporary import clear_leftovers, scratch_folder, temporary_name

DYING = """
import os, pathlib, socket, sys, tempfile
from core.files import replacing
from core.temporary import scratch_folder
tempfile.tempdir, socket.gethostname = sys.argv[1], lambda: sys.argv[2]
with replacing(pathlib.Path(sys.argv[1], "lake.vendace")) as draft, scratch_folder() as folder:
    (folder / "rows").write_text("half")
    os._exit(9)
"""


@pytest.fixture
def die_in_mid_save(tmp_path, pytestconfig):
    def die(computer):
        subprocess.run([sys.executable, "-c", DYING, tmp_path, computer], cwd=pytestconfig.rootpath)
        assert len(list(tmp_path.glob("*.tmp"))) == 2

    return die


def test_the_next_save_clears_away_what_a_kill_left(tmp_path, die_in_mid_save):
    die_in_mid_save(socket.gethostname())
    with replacing(tmp_path / "report.pdf"):
        pass
    assert list(tmp_path.glob("*.tmp")) == []


def test_another_computers_files_are_left_for_a_day(tmp_path, die_in_mid_save):
    die_in_mid_save("another-laptop")
    clear_leftovers(tmp_path)
    assert len(left := list(tmp_path.glob("*.tmp"))) == 2
    for path in left:
        os.utime(path, (1e9, 1e9))
    clear_leftovers(tmp_path)
    assert list(tmp_path.glob("*.tmp")) == []


def test_a_save_under_way_and_the_users_own_files_are_left_alone(tmp_path):
    kept = [tmp_path / name for name in (temporary_name("lake"), ".my.vendace-notes.tmp", "lake.tmp")]
    for path in kept:
        path.touch()
    os.utime(kept[1], (1e9, 1e9))
    clear_leftovers(tmp_path)
    assert all(path.exists() for path in kept)


def test_a_scratch_folder_goes_when_its_work_fails(tmp_path, monkeypatch):
    def fail():
        with scratch_folder() as folder:
            (folder / "rows").touch()
            raise OSError("full")

    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with pytest.raises(OSError, match="full"):
        fail()
    assert list(tmp_path.glob("*.tmp")) == []
