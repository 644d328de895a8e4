"""An output never replaces the user's own file unless told to."""

import openpyxl
import pytest

from core.project_file import load_project
from core.tables.exporting import write_template
from vendace_gui.cli import main

COUNTS = [["lake", "year", "age", "n"], ["A", 2021, 1, 60], ["A", 2021, 2, 25], ["A", 2021, 3, 10]]
BRIEF = [f"with_{part}=false" for part in ("status", "advice", "growth", "cycles")]


@pytest.fixture
def data(tmp_path, qapp):
    (path := tmp_path / "2022.csv").write_text("\n".join(",".join(map(str, row)) for row in COUNTS))
    return path


def write(command, *words):
    return main([command, *map(str, words), *(BRIEF if command == "report" else [])])


def users_workbook(path):
    book = openpyxl.Workbook()
    for row in COUNTS:
        book.active.append(row)
    book.save(path)


@pytest.mark.parametrize(
    ("command", "name", "make"),
    [
        ("report", "2021.xlsx", users_workbook),
        ("report", "template.xlsx", write_template),
        ("report", "minutes.pdf", lambda path: path.write_bytes(b"%PDF-1.4 about Vendace %%EOF")),
        ("save", "notes.vendace", lambda path: path.write_text("notes")),
    ],
)
def test_a_file_of_the_users_stays_unless_they_say_otherwise(data, refusal, command, name, make):
    make(target := data.with_name(name))
    before = target.read_bytes()
    assert "overwrite=true" in refusal(command, target, data)
    assert target.read_bytes() == before
    assert write(command, target, data, "overwrite=true") == 0
    assert target.read_bytes() != before


@pytest.mark.parametrize(
    ("command", "name"), [("report", "a.xlsx"), ("report", "a.pdf"), ("save", "a.vendace")]
)
def test_an_earlier_output_or_an_empty_file_is_replaced(data, command, name):
    data.with_name(name).touch()
    assert [write(command, data.with_name(name), data) for _ in range(2)] == [0, 0]


def test_a_report_that_the_user_has_worked_on_stays(data, refusal):
    target = data.with_name("a.xlsx")
    assert write("report", target, data) == 0
    book = openpyxl.load_workbook(target)
    book.active["F1"] = "my own sums"
    book.save(target)
    assert "overwrite=true" in refusal("report", target, data)


def test_an_input_stays_under_any_of_its_names(data, refusal):
    users_workbook(book := data.with_name("2021.xlsx"))
    assert "one of the data files" in refusal(
        "report", data.parent / ".." / data.parent.name / book.name, book
    )


def test_a_project_can_be_saved_onto_itself_with_more_in_it(data):
    project = data.with_name("a.vendace")
    assert (write("save", project, data), write("save", project, project, "area_ha=250")) == (0, 0)
    assert load_project(project).options("lake-fit").area_km2 == 2.5


def test_the_results_without_a_display_replace_only_their_own_kind(data, monkeypatch, refusal):
    monkeypatch.chdir(data.parent)
    monkeypatch.setattr("vendace_gui.cli.window.has_display", lambda: False)
    assert (main([str(data)]), main([str(data)])) == (0, 0)
    (picture := data.parent / "vendace-results/mortality.png").write_bytes(b"the user's own")
    assert "mortality.png" in refusal(data)
    assert picture.read_bytes() == b"the user's own"
