"""Workbooks as other programs write them."""

import io
import re
import struct
import tracemalloc
import zipfile
from datetime import date

import openpyxl
import pandas as pd
import pytest
import xlsxwriter
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from core.messages import InputError
from core.tables.files import packages, workbooks
from core.tables.files.cell_values import cell_text
from core.tables.files.compound_files import CompoundFile
from core.tables.files.formats import read_sheets

FISH = [["lake", "age", "length"], *(["Puula", 1 + row % 3, 120 + row] for row in range(12))]


@pytest.fixture(scope="session")
def faults(field_files):
    return field_files / "faults"


def first_sheet(path):
    return read_sheets(path.read_bytes(), path.name)[0]


def column(sheet, place):
    return [sheet.columns[place][row] for row in range(1, sheet.height)]


def repacked(path, change):
    """Pass each part's name and content through `change`."""
    content = io.BytesIO()
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(content, "w") as new:
        for name in old.namelist():
            new.writestr(*change(name, old.read(name)))
    path.write_bytes(content.getvalue())
    return path


def xls(path, rows, finish=lambda sheet: None):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Näyte", cell_overwrite_ok=True)
    for number, row in enumerate(rows):
        for place, cell in enumerate(row):
            sheet.write(number, place, cell)
    finish(sheet)
    book.save(path)
    return path


def ods(path, rows_xml):
    """An ods file as a library writes it, with these rows under a header."""
    pd.DataFrame([["age", "length"]]).to_excel(path, engine="odf", header=False, index=False)
    end = b"</table:table>"
    return repacked(path, lambda name, xml: (name, xml.replace(end, rows_xml.encode() + end)))


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_one_workbook_saved_by_libreoffice_shows_the_same_in_each_format(field_files, suffix):
    path = field_files / f"savings/libreoffice.{suffix}"
    sheet, hidden = read_sheets(path.read_bytes(), path.name)
    origin = sheet.origin
    assert (origin.hidden_columns, origin.hidden_rows, origin.filtered) == ((3,), ((6, 6),), True)
    assert (origin.struck_rows, origin.merged) == (((3, 3),), ((0, 7, 8),))
    assert (origin.hidden, hidden.origin.hidden, hidden.row(2)) == (False, True, ["", "x"])
    assert sheet.row(1) == ["Puula", "2021-10-14", "TRUE", "5", "121.5", "12:00", "6:00"]
    assert column(sheet, 2)[1:5] == ["#DIV/0!", "1", "0", "2"]
    assert column(sheet, 5) == [f"{12 * row}:00" for row in range(1, 9)]
    assert column(sheet, 6) == [f"{6 * row}:00" for row in range(1, 9)]


@pytest.mark.parametrize("place", [1, 2])
def test_a_lone_struck_number_is_listed_and_the_rest_of_its_row_is_used(tmp_path, load, problems, place):
    struck = xlwt.easyxf("font: struck_out on")
    archive = load(xls(tmp_path / "a.xls", FISH, lambda sheet: sheet.write(3, place, FISH[3][place], struck)))
    assert archive.dataset.fish[["age", "length"]].isna().sum(axis=1).tolist() == [0, 0, 1, *[0] * 9]
    assert [row for row, _value, _code in problems(archive)] == [4]


def test_a_part_of_a_sheet_keeps_its_own_hidden_and_struck_rows(field_files):
    origin = first_sheet(field_files / "savings/libreoffice.ods").part(4, 8).origin
    assert (origin.hidden_rows, origin.struck_rows) == (((2, 2),), ())


def test_the_1904_date_system_is_noticed_in_each_format(tmp_path, faults):
    old = xlwt.Workbook()
    old.dates_1904 = True
    old.add_sheet("A").write(0, 0, date(2021, 10, 14), xlwt.easyxf(num_format_str="D.M.YYYY"))
    old.save(tmp_path / "a.xls")
    setting = b'<table:calculation-settings><table:null-date table:date-value="1904-01-01"/>'
    start = b"<office:spreadsheet>"
    open_book = repacked(
        ods(tmp_path / "a.ods", ""),
        lambda name, xml: (name, xml.replace(start, start + setting + b"</table:calculation-settings>")),
    )
    for path in (faults / "workbooks/1904-serials.xlsx", tmp_path / "a.xls", open_book):
        assert first_sheet(path).origin.dates_from_1904
    assert first_sheet(tmp_path / "a.xls").row(0) == ["2021-10-14"]
    assert not first_sheet(faults / "workbooks/one-true.xlsx").origin.dates_from_1904


@pytest.mark.parametrize("name", ["errors-as-0.ods", "formulas-as-0.xlsx", "prefixed-xml.xlsx"])
def test_a_zero_stored_for_an_error_or_an_uncalculated_formula_is_no_age(faults, load, name):
    ages = load(faults / "workbooks" / name).dataset.fish["age"]
    assert (len(ages), ages.isna().sum(), (ages == 0).sum()) == (30, 6, 0)


def test_an_error_in_an_xls_file_is_listed(faults, load, problems):
    assert [value for _row, value, _code in problems(load(faults / "workbooks/error-count.xls"))] == ["#REF!"]


def test_true_is_not_one(faults, load, problems):
    archive = load(faults / "workbooks/one-true.xlsx")
    assert [value for _row, value, _code in problems(archive)] == ["TRUE"]
    assert (archive.dataset.fish["age"] == 1).sum() == 15


def test_durations_of_a_day_or_more(faults, load):
    assert load(faults / "workbooks/long-soaks.ods").dataset.logbook["effort"].sum() == 120


def test_merged_cells_in_ods_are_read_as_in_xlsx(faults, load):
    from_ods, from_xlsx = (
        load(faults / f"headings/merged-ages.{end}").dataset.fish for end in ("ods", "xlsx")
    )
    assert from_ods.equals(from_xlsx)
    assert from_ods["age"].notna().all()


def test_a_zero_among_calculated_results_is_a_zero(workbook):
    def formulas(sheet):
        for row, age in enumerate([0, 1, 2], 1):
            sheet.write_formula(row, 1, f"=2021-{2021 - age}", None, age)

    assert column(first_sheet(workbook({"A": FISH[:4]}, finish=formulas)), 1) == ["0", "1", "2"]


def test_uncalculated_formulas_are_seen_in_each_format_even_in_the_last_column(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["age", "length"])
    book.active.append([1, "=A2*2"])
    book.active.append([None, None, "=B2"])
    book.save(tmp_path / "a.xlsx")
    sheet = first_sheet(tmp_path / "a.xlsx")
    assert (sheet.row(1), sheet.row(2)) == (["1", "=A2*2", ""], ["", "", "=B2"])
    assert first_sheet(xls(tmp_path / "a.xls", [["age"], [xlwt.Formula("1+1")]])).row(1) == ["="]
    cells = (
        '<table:table-cell table:formula="of:=[.B2]+1"/>'
        '<table:table-cell table:formula="of:=1+1" office:value-type="float" office:value="0"/>'
    )
    open_book = ods(tmp_path / "a.ods", f"<table:table-row>{cells}</table:table-row>")
    assert first_sheet(open_book).row(1) == ["=B2+1", "=1+1"]


def test_repeated_rows_and_cells_of_an_ods_file_are_written_out(tmp_path):
    cell = '<table:table-cell table:number-columns-repeated="2" office:value-type="float" office:value="2"/>'
    sheet = first_sheet(
        ods(tmp_path / "a.ods", f'<table:table-row table:number-rows-repeated="3">{cell}</table:table-row>')
    )
    assert [sheet.row(row) for row in range(1, sheet.height)] == [["2", "2"]] * 3


def test_ods_values_agree_with_calamine(field_files, tmp_path):
    values = [[date(2021, 10, 14), 0.1 + 0.2, True, "two  words"], [None, -3, False, "Ähtäri"]]
    pd.DataFrame(values).to_excel(tmp_path / "a.ods", engine="odf", startrow=2, startcol=1)
    paths = [tmp_path / "a.ods", field_files / "faults/headings/merged-ages.ods"]
    for path in paths:
        theirs = CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python(skip_empty_area=False)
        sheet = first_sheet(path)
        assert [sheet.row(row) for row in range(sheet.height)] == [
            [cell_text(cell).strip() for cell in row] for row in theirs
        ]


@pytest.mark.parametrize(
    "respell",
    [
        lambda xml: xml,
        lambda xml: re.sub(rb' r="\w+"', b"", xml),
        lambda xml: xml.replace(b'"', b"'"),
        lambda xml: xml.replace(b"><", b">\n  <"),
        lambda xml: re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x="),
    ],
    ids=["as written", "no addresses", "single quotes", "indented", "prefixed"],
)
def test_an_xlsx_sheet_however_its_xml_is_spelt(tmp_path, monkeypatch, respell):
    monkeypatch.setattr(packages, "_BLOCK", 400)
    with xlsxwriter.Workbook(path := tmp_path / "a.xlsx") as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(FISH):
            sheet.write_row(number, 0, row, book.add_format({"font_strikeout": number == 11}))
        sheet.write_formula(9, 1, "=1/0", None, "#DIV/0!")
        sheet.set_row(7, options={"hidden": True})
        sheet.set_column(2, 2, options={"hidden": True})
    read = first_sheet(repacked(path, lambda name, xml: (name, respell(xml) if "sheet1" in name else xml)))
    assert read.row(9) == ["Puula", "#DIV/0!", "128"]
    assert (read.origin.hidden_rows, read.origin.hidden_columns) == (((7, 7),), (2,))
    assert read.origin.struck_rows == ((11, 11),)


@pytest.mark.parametrize("main", ["xl/Workbook.xml", "xl/workbook2.xml", "xl\\workbook.xml"])
def test_the_main_part_may_have_another_name(workbook, load, main):
    file = main[3:]

    def rename(name, xml):
        renamed = main if name == "xl/workbook.xml" else name.replace("workbook.xml.rels", f"{file}.rels")
        return renamed, xml.replace(b"xl/workbook.xml", b"xl/" + file.encode())

    assert len(load(repacked(workbook({"A": FISH}), rename)).dataset.fish) == 12


@pytest.mark.parametrize("name", ["stray-cell.xls", "stray-cell.ods"])
def test_a_stray_cell_is_named_and_takes_no_memory(faults, load, name):
    tracemalloc.start()
    archive = load(faults / "limits" / name)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (len(archive.dataset.fish), peak < 20e6) == (30, True)
    assert any(re.search("IV65536|XFD1048576", message.text) for message in archive.notes)


@pytest.mark.parametrize("address", ["XFD1048576", "A1048576", "ZZ2000"])
def test_a_stray_cell_in_an_xlsx_file(workbook, address):
    sheet = first_sheet(workbook({"A": FISH}, finish=lambda sheet: sheet.write(address, "x")))
    assert (sheet.height, len(sheet.columns), address in sheet.notes[0].text) == (13, 3, True)


def test_a_damaged_sheet_does_not_stop_the_others(workbook, load, refusal):
    path = repacked(
        workbook({"2020": FISH, "2021": FISH}),
        lambda name, xml: (name, xml[:700] if "sheet1" in name else xml),
    )
    archive = load(path)
    assert len(archive.dataset.fish) == 12
    assert any("[2020] is damaged" in message.text for message in archive.notes)
    assert "tables_passed_over" in [message.code for message in archive.caveats]
    assert refusal(path, sheet="2020").code == "damaged_file"


def test_a_password_is_named_in_each_format(tmp_path, refusal):
    container = CompoundFile(xls(tmp_path / "a.xls", FISH).read_bytes())
    stream = bytearray(container.read("Workbook"))
    struct.pack_into("<H", stream, 20, 0x2F)  # the record after the first becomes FilePass
    (tmp_path / "a.xls").write_bytes(container.with_stream("Workbook", bytes(stream)))
    sealed = repacked(
        ods(tmp_path / "a.ods", ""),
        lambda name, xml: (name, xml + b"<manifest:encryption-data/>" * ("manifest" in name)),
    )
    assert (refusal(tmp_path / "a.xls").code, refusal(sealed).code) == ("password", "password")


@pytest.mark.parametrize("fault", [ImportError, AttributeError, ValueError])
def test_a_fault_of_the_program_is_not_called_damage(monkeypatch, workbook, load, fault):
    def fail(*_arguments):
        raise fault

    monkeypatch.setattr(workbooks, "cell_text", fail)
    with pytest.raises(fault):
        load(workbook({"A": FISH}))


@settings(max_examples=150)
@given(
    st.sampled_from(["xlsx", "xls", "ods"]), st.booleans(), st.floats(0, 1), st.binary(min_size=1, max_size=6)
)
def test_damage_anywhere_gives_sheets_or_a_refusal(field_files, write, suffix, is_inside, share, noise):
    def spoilt(content):
        place = int(share * len(content))
        return content[:place] + noise + content[place + len(noise) :]

    path = write((field_files / f"savings/libreoffice.{suffix}").read_bytes())
    if is_inside and suffix != "xls":
        repacked(
            path, lambda name, xml: (name, spoilt(xml) if re.search("sheet1.xml$|content", name) else xml)
        )
    else:
        write(spoilt(path.read_bytes()))
    try:
        names = [getattr(sheet, "origin", sheet) for sheet in read_sheets(path.read_bytes(), path.name)]
    except InputError as error:
        assert path.name in str(error)  # noqa: PT017
    else:
        assert len(names) <= 2


def test_a_wide_sheet_is_read_whole(workbook):
    sheet = first_sheet(workbook({"A": [list(range(800))] * 3}))
    assert (sheet.height, len(sheet.columns), sheet.notes) == (3, 800, ())


def test_a_short_stream_of_an_xls_file_is_read_from_its_small_sectors(field_files):
    container = CompoundFile((field_files / "savings/libreoffice.xls").read_bytes())
    stream = container.read("\x05SummaryInformation")
    assert (stream[:2], stream[28:32], 64 < len(stream) < 4096) == (b"\xfe\xff", b"\xe0\x85\x9f\xf2", True)
    changed = CompoundFile(container.with_stream("\x05SummaryInformation", stream[::-1]))
    assert changed.read("\x05SummaryInformation") == stream[::-1]
