"""Adding, correcting, saving, previewing and exporting."""

import json
from functools import partial

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.dataset import Selection
from core.i18n import LANGUAGES, speaking
from core.messages import InputError
from core.options import Span
from core.system.home import home_folder
from core.tables.archive.archive import Archive
from core.tables.archive.browsing import Query, rows_for
from core.tables.archive.storage import FORMAT, INDEX
from core.tables.exporting import export_tables, fits_one_table, write_template
from core.tables.importing import import_files
from core.tables.preview import Preview
from core.tables.sources import read_file


def codes(archive):
    return [each.code for each in archive.caveats]


def test_the_same_fish_again_are_noticed_in_any_saving(field_files, load):
    first = load(field_files / "clean.csv")
    with_dates = import_files([field_files / "finnish-windows.csv"], {}, first)
    assert (with_dates.dataset.fish["date"].count(), codes(with_dates)) == (270, ["updated"])
    for name in ("clean.csv", "sheet-a-year.xlsx"):
        again = import_files([field_files / name], {}, first)
        assert (len(again.dataset.fish), codes(again)) == (270, ["duplicate_rows"])
    assert len(import_files([field_files / "clean.csv"], {"duplicates": "keep"}, first).dataset.fish) == 540
    assert len(again.without(0).dataset.fish) == 270


def test_next_years_file_may_repeat_the_earlier_years(field_files, load, write):
    lines = (field_files / "clean.csv").read_bytes().splitlines(keepends=True)
    joined = import_files([field_files / "clean.csv"], {}, load(b"".join(lines[:150])))
    assert joined.dataset.fish.equals(load(field_files / "clean.csv").dataset.fish)


def test_fish_that_are_merely_alike_are_kept(load, write):
    first = load("year,age,sex\n" + "2021,1,F\n" * 30 + "2021,1,M\n" * 20)
    second = write("year,age,sex\n" + "2021,1,F\n" * 29 + "2021,1,M\n" * 21, "more.csv")
    assert len(import_files([second], {}, first).dataset.fish) == 100


def test_series_that_overlap(load, write, records):
    first = load("year,stock,recruits\n1990,1,10\n1991,2,")
    more = import_files(
        [write("year,stock,recruits\n1990,1,10\n1991,2,20\n1992,3,30", "more.csv")], {}, first
    )
    assert sorted(records(more.dataset.series, "name value")) == [
        ("recruits", 10), ("recruits", 20), ("recruits", 30), ("stock", 1), ("stock", 2), ("stock", 3),
    ]  # fmt: skip
    revised = write("year,stock\n1990,1.5", "revised.csv")
    with pytest.raises(InputError, match="same_source"):  # with no lake named, it may be another one
        import_files([revised], {}, first)
    assert "series_conflict" in codes(import_files([revised], {"same_source": "add"}, first))


def test_corrections_change_the_data_but_not_the_cells(field_files, load, problems):
    archive = load(field_files / "typos.csv")
    table = archive.tables[0].with_cell(10, 2, "2").with_cell(20, 4, "152").with_rows([30], used=False)
    mended = archive.replacing(0, table)
    assert (problems(mended), len(mended.dataset.fish), mended.dataset.fish["length"][19]) == ([], 269, 152)
    assert codes(mended) == ["excluded_rows", "corrected_values"]
    assert table.sheet.columns[4][20] == "1520"
    assert (
        table.with_cell(10, 2, "2?").with_cell(20, 4, "1520").with_rows([30], used=True) == archive.tables[0]
    )
    assert len(import_files([field_files / "typos.csv"], {}, mended).dataset.fish) == 269


def test_a_row_that_was_set_aside_can_be_used(load):
    table = load("lake,age,n\nPuula,1,5\nPuula,2,3\nSumma,1,9").tables[0]
    assert (len(table.reading.frame), len(table.with_rows([3], used=True).reading.frame)) == (2, 3)


@given(
    st.sampled_from(["finnish-merged.xlsx", "typos.csv", "counts-by-sex.csv"]),
    st.lists(st.tuples(st.integers(0, 20), st.integers(0, 3), st.text(max_size=6)), max_size=3),
    st.lists(st.integers(0, 20), max_size=3),
)
def test_a_saved_archive_loads_back_equal(field_files, name, edits, excluded):
    table = import_files([field_files / name], {}).tables[0].with_rows(excluded, used=False)
    for edit in edits:
        table = table.with_cell(*edit)
    archive = Archive((table,))
    loaded = Archive.from_members(archive.to_members())
    assert loaded == archive
    assert loaded.dataset.fish.equals(archive.dataset.fish)
    assert loaded.caveats == archive.caveats


def test_an_empty_archive():
    assert Archive.from_members(Archive().to_members()) == Archive()
    assert Archive().dataset.is_empty
    assert Archive().summary().as_json()["rows"] == 0


def test_a_saved_archive_follows_its_plan_and_guesses_nothing(field_files, load):
    members = load(field_files / "summers.txt").to_members()
    members[INDEX] = members[INDEX].replace(b'"unit":"mm"', b'"unit":"cm"')
    assert Archive.from_members(members).dataset.fish["length"][0] == 1750


@pytest.mark.parametrize(
    ("name", "damage"),
    [
        (INDEX, lambda content: content[:-9]),
        (INDEX, lambda content: content.replace(b'"fish"', b'"fowl"')),
        (INDEX, lambda content: content.replace(b'"first_row":1,"col', b'"first_row":"1","col')),
        (INDEX, lambda content: content.replace(b'"cells":[]', b'"cells":[[9999,0,"x"]]')),
        (INDEX, lambda content: content.replace(b'"unit":"mm"', b'"unit":"ft"')),
        ("tables/1/codes.npy", lambda content: content[:-4]),
        ("tables/1/codes.npy", lambda content: content[:-4] + b"\xff\xff\xff\x00"),
        ("tables/1/codes.npy", lambda content: content.replace(b"<i4", b"|O ")),
        ("tables/1/codes.npy", lambda content: content.replace(b"(", b"[")),
        ("tables/1/texts.json", lambda content: b"[[1]]"),
    ],
)
def test_damaged_members_are_refused(name, damage, field_files, load):
    members = load(field_files / "clean.csv").to_members()
    for damaged in (
        {**members, name: damage(members[name])},
        {key: members[key] for key in members.keys() - {name}},
    ):
        with pytest.raises(InputError, match="damaged"):
            Archive.from_members(damaged)


def test_members_of_a_newer_version_are_refused():
    with pytest.raises(InputError, match="newer version"):
        Archive.from_members({INDEX: json.dumps({"format": FORMAT + 1}).encode()})


def preview_of(*paths, base=None):
    return Preview.of_sources([partial(read_file, path) for path in paths], base or Archive())


def test_an_answer_reaches_every_sheet_with_the_header_and_is_remembered(workbook, write):
    rows = [["age", "sex"], [1, 1], [2, 2]]
    preview = preview_of(workbook({"2020": rows, "2021": rows}))
    assert (preview.asking, preview.archive) == ([0, 1], None)
    answered = preview.with_options(0, female="2", male="1").with_options(0, lake_name="Puula")
    assert answered.archive.dataset.fish["sex"].tolist() == ["male", "female"] * 2
    assert answered.archive.dataset.lakes == ("", "Puula")
    answered.remember_choices()
    later = preview_of(write("AGE;Sex\n3;2"))
    assert (later.entries[0].remembered, later.archive.dataset.lakes) == (True, ("",))
    assert later.archive.dataset.fish["sex"].tolist() == ["female"]
    assert later.afresh(0).asking == preview_of(write("age,sex,length\n3,2,150")).asking == [0]
    for path in (home_folder() / "mappings").iterdir():
        path.write_text("damaged")
    assert preview_of(write("age,sex\n3,2")).asking == [0]


def test_reviewing_a_table_keeps_its_corrections_and_its_name(workbook, load, records):
    archive = load(workbook({"Puula": [["age", "length"], [1, 14]], "Onkamo": [["age", "length"], [2, 16]]}))
    archive = archive.replacing(1, archive.tables[1].with_cell(1, 0, "3"))
    reviewed = Preview.of_table(archive, 1).with_options(0, length_unit="mm").archive
    assert records(reviewed.dataset.fish, "lake age length") == [("Puula", 1, 140), ("Onkamo", 3, 16)]


def test_another_encoding_reads_the_file_again(write):
    preview = preview_of(write("lake,age\nPyhä,1".encode("cp1252")))
    assert preview.with_options(0, encoding="mac_roman").archive.dataset.lakes == ("Pyh‰",)


def test_sorting_and_filtering(load):
    table = load("site;pvm;g\nPuula;2.10.21;9,5\n;11.9.21;10\nOnkamo;1.11.20;1x\nPuula;1.10.22;").tables[0]
    assert rows_for(table, Query(sort_by=1)).tolist() == [3, 2, 1, 4]
    assert rows_for(table, Query(sort_by=2, descending=True)).tolist() == [3, 2, 1, 4]
    assert rows_for(table, Query(text="puu .9.")).tolist() == [2]
    assert rows_for(table, Query(only="problems", also=1)).tolist() == [1, 3]
    assert rows_for(table, Query(selection=Selection(lake="puula", years=Span(2021, 2022)))).tolist() == [
        1,
        2,
        4,
    ]  # 4 has no values


@pytest.mark.parametrize("language", LANGUAGES)
def test_an_export_imports_as_the_same_data(language, write, tmp_path):
    texts = [
        "lake;date;gear;age;sex;length;weight\n=1+1;3.3.2022;<b>;2;K;14,5;20\nPuula;14.10.2021;;1.26;N;;",
        "lake,year,month,age,fl,n\nPuula,2019,3,2,140,30\nPuula,2019,3,3+,160,5",
        "lake,year,stock,recruits,SST\nPuula,1990,1.5,1017,-1\nPuula,1991,,3,2",
        "lake,stock,recruits\nOnkamo,,14\nOnkamo,3,5",
        "lake,date,effort,catch\nPuula,2022-02-01,2.5,120",
        "lake,age,female %,se,n\nPuula,1,41.8,3.9,24",
        "lake,stage,years,LW,turns\nPuula,recruits,25,20,22",
    ]
    paths = [write(text, f"{number}.csv") for number, text in enumerate(texts)]
    for chosen, name in ((paths, "all.xlsx"), *(([path], "one.csv") for path in paths)):
        data = import_files(chosen, {}).dataset
        assert fits_one_table(data) == (name == "one.csv")
        with speaking(language):
            list(export_tables(data, tmp_path / name))
        for kind, frame in import_files([tmp_path / name], {}).dataset.tables.items():
            assert sorted(frame.to_csv(index=False).split("\n")) == sorted(
                data.tables[kind].to_csv(index=False).split("\n")
            )
        if chosen == paths[:1]:
            assert "'=1+1" in (tmp_path / name).read_text(encoding="utf-8")
    assert openpyxl.load_workbook(tmp_path / "all.xlsx").worksheets[0]["A2"].data_type == "s"


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_filled_in_template_imports_with_no_questions(language, tmp_path, load, records):
    path = tmp_path / "template.xlsx"
    with speaking(language):
        write_template(path)
    book = openpyxl.load_workbook(path)
    book.worksheets[0].append(["Puula", "14.10.2021", "seine", "1+", "female", 140, 18])
    book.worksheets[1].append(["Puula", "14.10.2021", "seine", 2, 90])
    book.save(path)
    archive = load(path)
    assert records(archive.dataset.fish, "lake year age sex length weight") == [
        ("Puula", 2021, 1, "female", 140, 18)
    ]
    assert (records(archive.dataset.logbook, "effort catch"), archive.caveats) == ([(2, 90)], ())
