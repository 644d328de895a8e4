import errno
import os
import socket
import subprocess
import sys
import tempfile

import pytest

from core.dataset import Dataset, table
from core.messages import InputError
from core.system.files import replacing
from core.system.temporary import clear_leftovers, temporary_name
from core.tables.exporting import export_tables

DYING = """
import os, pathlib, socket, sys, tempfile
from core.system.files import replacing
from core.system.temporary import scratch_folder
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
    left = list(tmp_path.glob("*.tmp"))
    assert len(left) == 2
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


def test_an_export_that_meets_a_full_disk_leaves_no_temporary_files(tmp_path, monkeypatch):
    def full(_book):
        assert [path for path in system.rglob("*") if path.is_file()]
        raise OSError(errno.ENOSPC, "full")

    (system := tmp_path / "temp").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(system))
    monkeypatch.setattr("xlsxwriter.Workbook._store_workbook", full)
    with pytest.raises(InputError, match="full"):
        list(export_tables(Dataset(fish=table("fish", age=[1, 2])), tmp_path / "fish.xlsx"))
    assert list(system.iterdir()) == list(tmp_path.glob("*.tmp")) == []
