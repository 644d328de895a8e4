import json
import os
import subprocess
import sys
import zipfile
from dataclasses import MISSING, fields, replace
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.dataset import Selection
from core.meeting import Meeting
from core.messages import InputError
from core.options import MAX_SEED, Span
from core.project import Project, example_project
from core.project_file import FORMAT_VERSION, load_project, save_project
from core.season.meetings import meeting_on
from core.tables.importing import import_files

ROOT = Path(__file__).resolve().parents[2]
FULLEST = Path(__file__).parent / "projects" / f"format-{FORMAT_VERSION}-full.vendace"
FISH = "lake,year,age,sex,length\n" + "".join(
    f"{lake},2020,{age},{sex},{100 + 20 * age}\n" * (32 >> age)
    for lake in ("Simulated Å", "<b>Simulated</b>")
    for age in (1, 2, 3)
    for sex in ("female", "male")
)


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    source = tmp_path_factory.mktemp("source") / "fish.csv"
    source.write_text(FISH, encoding="utf-8")
    archive = import_files([source], {})
    source.unlink()
    return Project(archive=archive).select(lake="Simulated Å")


@pytest.fixture
def saved(project, tmp_path):
    save_project(project, tmp_path / "lake åäö.vendace")
    return tmp_path / "lake åäö.vendace"


def rewrite(path, change):
    with zipfile.ZipFile(path) as file:
        members = {name: file.read(name) for name in file.namelist()}
    document = json.loads(members["project.json"])
    change(document)
    with zipfile.ZipFile(path, "w") as file:
        for name, content in {**members, "project.json": json.dumps(document)}.items():
            file.writestr(name, content)


@given(
    st.integers(0, MAX_SEED), st.floats(0, 1.5), st.floats(0.1, 500), st.text(max_size=30), st.integers(1, 9)
)
def test_a_saved_project_loads_back_equal(project, tmp_path_factory, seed, sigma, area, remarks, last_age):
    changed = (
        replace(project, seed=seed)
        .change_options("model", sigma=sigma)
        .change_options("lake-fit", area_km2=area)
        .change_options("report", remarks=remarks)
        .change_options("mortality", ages=Span(1, last_age))
    )
    path = tmp_path_factory.getbasetemp() / "any.vendace"
    save_project(changed, path)
    assert load_project(path) == changed


def test_it_gives_the_same_numbers_without_the_source_files(project, saved):
    loaded = load_project(saved)
    pd.testing.assert_frame_equal(loaded.archive.dataset.fish, project.archive.dataset.fish)
    assert loaded.run("mortality").as_json()["regression"]["z"] == pytest.approx(0.693147, abs=1e-6)


def test_defaults_are_written_too(saved):
    assert json.loads(zipfile.ZipFile(saved).read("project.json"))["options"]["harvest"]["runs"] == 500


@pytest.mark.parametrize(
    "change",
    [
        lambda document: document.update(version=FORMAT_VERSION + 1, saved_by="9.0.0"),
        lambda document: document.update(saved_by="9.0.0", options={"harvest": {"invented_later": 1}}),
    ],
)
def test_a_project_from_a_newer_version_says_so(saved, change):
    rewrite(saved, change)
    with pytest.raises(InputError, match=r"newer Vendace \(9\.0\.0"):
        load_project(saved)


@pytest.mark.parametrize(
    "change",
    [
        lambda document: document.pop("selection"),
        lambda document: document.update(seed="one"),
        lambda document: document.update(options=[]),
        lambda document: document["options"]["harvest"].update(runs=-1),
    ],
)
def test_a_damaged_document_says_so(saved, change):
    rewrite(saved, change)
    with pytest.raises(InputError, match="damaged"):
        load_project(saved)


@given(st.floats(0, 0.999), st.booleans())
def test_damaged_bytes_give_a_refusal_or_the_same_project(project, tmp_path_factory, where, cut):
    path = tmp_path_factory.getbasetemp() / "damaged.vendace"
    save_project(project, path)
    content = path.read_bytes()
    at = int(where * len(content))
    path.write_bytes(content[:at] if cut else content[:at] + bytes([content[at] ^ 0x55]) + content[at + 1 :])
    try:
        outcome = load_project(path)
    except InputError as error:
        outcome = error.message.code
    assert outcome in ("damaged_project", project)


def python(code, *arguments, **options):
    prelude = "import sys, pathlib; from core.project_file import *; path = pathlib.Path(sys.argv[1])\n"
    command = [sys.executable, "-c", prelude + code, *arguments]
    return subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True, **options)


def test_killing_the_process_in_mid_save_leaves_the_last_good_file(project, saved):
    pausing = """
import dataclasses, time, zipfile
write = zipfile.ZipFile.writestr
def write_and_pause(file, *arguments):
    write(file, *arguments)
    file.fp.flush()
    print("half written", flush=True)
    time.sleep(600)
zipfile.ZipFile.writestr = write_and_pause
save_project(dataclasses.replace(load_project(path), seed=99), path)
"""
    with python(pausing, saved) as process:
        said = process.stdout.readline()
        process.kill()
    assert said == "half written\n"
    assert load_project(saved) == project


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX limits")
@pytest.mark.parametrize(
    ("obstacle", "code"),
    [
        ("import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500))", "disk_full"),
        ("import os; path.parent.chmod(0o555); os.geteuid() or os.seteuid(65534)", "read_only"),
    ],
)
def test_a_real_obstacle_is_named_and_the_last_good_file_survives(project, saved, obstacle, code):
    attempt = f"""
project = load_project(path)
{obstacle}
try:
    save_project(project, path)
except InputError as error:
    print(error.message.code)
"""
    assert python(attempt, saved).communicate()[0].strip() == code
    saved.parent.chmod(0o755)
    assert list(saved.parent.iterdir()) == [saved]
    assert load_project(saved) == project


def test_every_format_version_has_a_kept_file():
    kept = {path.stem for path in (Path(__file__).parent / "projects").iterdir()}
    assert kept == {"format-2-full", *(f"format-{version}" for version in range(1, FORMAT_VERSION + 1))}


def test_a_file_of_format_1_opens_whole():
    # The messy simulated sample with one length corrected and one row excluded, a series and a logbook.
    project = load_project(Path(__file__).parent / "projects" / "format-1.vendace")
    data = project.archive.dataset
    assert (len(data.fish), data.fish["length"].max() < 250) == (179, True)
    assert data.series["value"].tolist() == [10.5, 80, 12, 95]
    assert data.logbook["catch"].tolist() == [120, 90]
    assert (project.lake, project.selection.years, project.seed) == ("Sotkujärvi (sim.)", (2021, 2024), 7)
    assert project.options("mortality").ages == (1, 3)
    assert project.options("strategies").b == (0, 1)
    assert project.options("harvest").lake.model == "cushing"
    assert project.options("advice").max_risk == 0.1
    assert project.options("lake-fit").area_km2 == 12.5
    assert project.options("report").remarks == "Simuloitu – åäö"


def test_a_file_of_format_2_opens_whole():
    # A simulated workbook of two gears with a struck row, a corrected length and an excluded row, and counts
    # of two years of which a later table has updated one.
    project = load_project(Path(__file__).parent / "projects" / "format-2.vendace")
    archive, fish = project.archive, project.archive.dataset.fish
    assert fish.groupby("year")["count"].sum().tolist() == [95, 97, 26]
    assert (project.selection.gear, project.data("mortality").fish["count"].sum()) == ("nuotta", 19)
    assert (fish["length"].max() < 250, archive.tables[0].sheet.origin.hidden_columns) == (True, (6,))
    assert next(iter(archive.source_files)) == "C:\\Muikku\\samples.xlsx"
    assert (project.seed, project.options("lake-fit").area_km2, project.options("lake").permits) == (
        3,
        31.5,
        12,
    )
    (meeting,) = project.meetings["Simujärvi (sim.)"]
    assert (meeting.year, meeting.decided, meeting.proposed, meeting.spawners) == (
        2022,
        "keep",
        "reduce",
        (0.6, 0.4, 0.9),
    )


def test_a_file_with_all_that_format_2_holds_opens_whole():
    # Simulated tables of every kind, each written in some odd way, with every sort of correction.
    project = load_project(Path(__file__).parent / "projects" / "format-2-full.vendace")
    data, lake = project.archive.dataset, "Simujärvi (sim.)"
    years = data.fish.groupby("year")
    assert years["count"].sum().to_dict() == {2018: 94, 2019: 1500, 2020: 2390, 2022: 34}
    assert (years["age"].min()[2019], years["length"].min()[2018], years["length"].max()[2022]) == (
        0,
        94.5,
        1520,
    )
    assert (years["length"].min()[2022] > 100, years["weight"].median()[2018]) == (True, 12.5)
    assert data.logbook[["effort", "catch"]].to_numpy().tolist() == [[20, 40], [10, 0], [8, 0]]
    assert data.series["value"].tolist() == [30, 5, 44, 8]
    assert (data.female_shares["female"].tolist(), data.cycle_summaries["lw"].tolist()) == ([0.48, 0.55], [9])
    chosen = Selection(lake=lake, years=Span(2018, 2022), species="muikku", sex="female", gear="nuotta")
    assert (project.selection, project.seed, project.example) == (chosen, 5, "district")
    assert (project.options("lake").permits, project.options("lake").own_ages) == (12, (1, 3))
    assert (project.options("stock").area_km2, project.options("stock").catch_kg) == (31.5, 9000)
    assert project.options("length-ages").dividing_in(lake) == {2018: 115}
    assert (project.options("season").stance, project.options("report").remarks) == ("careful", "Simuloitu")
    earlier, later = project.meetings[lake]
    assert later == Meeting(
        year=2022,
        decided="close",
        remark="9 lupaa",
        proposed="reduce",
        proposed_share=0.75,
        reference_years=(2018, 2019),
        spawners=(0.6, 0.4, 0.9),
        catch_rate=(45, 30, 70),
    )
    assert earlier == replace(later, year=2021, decided="keep")


def saved_records(project):
    """Of each class whose fields the file holds, all that the project has."""
    tables = project.archive.tables
    return [
        [project],
        [project.selection],
        [meeting for noted in project.meetings.values() for meeting in noted],
        [table.sheet.origin for table in tables],
        [table.plan for table in tables],
        [column for table in tables for column in table.plan.columns],
        [label for table in tables for label in table.plan.labels],
        [table.corrections for table in tables],
        [table.choices for table in tables],
    ]


def test_the_fullest_kept_file_uses_every_field_of_the_format():
    unused = [
        field.name
        for records in saved_records(load_project(FULLEST))
        for field in fields(records[0])
        for default in [field.default if field.default_factory is MISSING else field.default_factory()]
        if all(getattr(record, field.name) == default for record in records)
    ]
    assert unused == []


def test_the_documents_name_every_field_of_the_format():
    text = "".join(
        (ROOT / "docs" / f"project-{name}.md").read_text(encoding="utf-8") for name in ("file", "tables")
    )
    names = {
        field.name for records in saved_records(load_project(FULLEST))[1:] for field in fields(records[0])
    }
    names |= json.loads(zipfile.ZipFile(FULLEST).read("project.json")).keys()
    assert [name for name in sorted(names) if f"`{name}`" not in text] == []


def test_a_meetings_decision_is_kept_as_it_was_noted(tmp_path):
    project = example_project("district").change_options("lake", permits=12, own_ages=Span(2, 5))
    project = project.with_meeting(
        project.lake, 2026, meeting_on(project.run("season"), "reduce", "10 lupaa")
    )
    save_project(project, tmp_path / "a.vendace")
    assert load_project(tmp_path / "a.vendace") == project
