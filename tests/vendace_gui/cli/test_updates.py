"""Updating a source, and reading an old project again, on the command line."""

import shutil
from dataclasses import replace

import pytest

from core.project import Project
from core.project_file import save_project
from core.tables.archive.archive import Archive
from core.tables.importing import import_files
from vendace_gui.cli import main


@pytest.fixture
def updated(pytestconfig):
    return pytestconfig.rootpath / "tests/core/tables/field-files/faults/updated"


def codes(result):
    return {each["code"] for each in result["caveats"]}


def test_a_later_file_updates_an_earlier_one_with_a_caveat(run, updated):
    both = run("mortality", updated / "fish-unaged.csv", updated / "fish-aged.csv")
    assert both["chapman_robson"] == run("mortality", updated / "fish-aged.csv")["chapman_robson"]
    assert "updated" in codes(both)


def test_a_project_tells_of_a_changed_source_until_it_is_updated(run, updated, tmp_path, capsys):
    source, project = shutil.copyfile(updated / "counts.csv", tmp_path / "a.csv"), tmp_path / "a.vendace"
    assert main(["save", str(project), str(source)]) == 0
    assert "source_changed" not in codes(run("import", project))
    shutil.copyfile(updated / "counts-corrected.csv", source)
    stale = run("import", project)
    assert (stale["fish"], "source_changed" in codes(stale)) == (100, True)
    assert main(["save", str(project), str(project), str(source)]) == 0
    assert "updated" in capsys.readouterr().err
    fresh = run("import", project)
    assert (fresh["fish"], "source_changed" in codes(fresh)) == (201, False)


def test_an_old_reading_is_kept_and_the_new_one_offered(run, updated, tmp_path):
    table = import_files([updated / "counts.csv"], {}).tables[0]
    columns = tuple(
        replace(each, role="", unit="") if each.role == "count" else each for each in table.plan.columns
    )
    for name, old in (
        ("misread", replace(table, plan=replace(table.plan, columns=columns))),
        ("right", table),
    ):
        save_project(Project(archive=Archive((replace(old, rules=1),))), tmp_path / f"{name}.vendace")
    kept = run("import", tmp_path / "misread.vendace")
    assert (kept["fish"], "newer_reading" in codes(kept)) == (4, True)
    assert run("import", tmp_path / "misread.vendace", "reread=true")["fish"] == 100
    assert "newer_reading" not in codes(run("import", tmp_path / "right.vendace"))
