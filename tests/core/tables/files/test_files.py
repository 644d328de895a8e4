"""Encodings, dialects, formats, damage and limits."""

import csv
import io
import zipfile

import pandas as pd
import pytest
import xlwt
from hypothesis import given, settings
from hypothesis import strategies as st

from core.analysis import result_json
from core.messages import InputError
from core.tables import sources
from core.tables.files import packages
from core.tables.importing import import_files, is_import_setting, settings_help
from core.tables.model import cells

TEXT = "Järvi;Ikä;Kön;Längd\nÅlandsjön;1;K;14,5\nÄkäsjärvi;2;N;16\n"
FISH = [("Ålandsjön", 1, "male", 145), ("Äkäsjärvi", 2, "female", 160)]
ENCODINGS = [
    "utf-8",
    "utf-8-sig",
    "utf-16",
    "utf-16-le",
    "utf-16-be",
    "utf-32",
    "cp1252",
    "latin-1",
    "mac_roman",
    "cp850",
]


@pytest.mark.parametrize(
    "content",
    [
        *(TEXT.encode(encoding) for encoding in ENCODINGS),
        ("sep=;\r\n" + TEXT).encode("utf-8-sig"),
        TEXT.replace("\n", "\r").encode("mac_roman"),
        TEXT.replace("\n", "\r\r\n").encode() + b"\x1a",
        TEXT.replace("ä", "a\u0308").encode(),
        TEXT.encode().decode("cp1252").encode(),
        TEXT.encode().replace("Äkäs".encode(), "Äkäs".encode("cp1252")),
        TEXT.replace(";", " ; ").replace("K", "K\u200b\0").encode(),
        TEXT.replace(";", "   ").encode(),
        TEXT.replace(";", "|").encode(),
        b"\n\n# comment, with; marks\n" + TEXT.encode(),
    ],
)
def test_text_however_it_was_saved(content, write, load, records):
    assert records(load(write(content, "näyte å 1.txt")).dataset.fish, "lake age sex length") == FISH


def test_one_column_with_decimal_commas(load):
    assert load("pituus\n14,5\n16\n15,2").dataset.fish["length"].tolist() == [145, 160, 152]


def test_old_and_open_workbooks(tmp_path, load, records):
    rows = [["Järvi", "Ikä", "Kön", "Längd"], ["Ålandsjön", 1, "K", 14.5], ["Äkäsjärvi", 2, "N", 16]]
    old = xlwt.Workbook()
    sheet = old.add_sheet("Taul1")
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell)
    old.save(tmp_path / "old.xls")
    for name, engine in (("open.ods", "odf"), ("new.xlsx", "xlsxwriter")):
        pd.DataFrame(rows).to_excel(
            tmp_path / name, engine=engine, header=False, index=False, startrow=2, startcol=1
        )
    (tmp_path / "misnamed.csv").write_bytes((tmp_path / "new.xlsx").read_bytes())
    (tmp_path / "misnamed.xls").write_text(TEXT, encoding="utf-8")
    for name in ("old.xls", "open.ods", "new.xlsx", "misnamed.csv", "misnamed.xls"):
        assert records(load(tmp_path / name).dataset.fish, "lake age sex length") == FISH


def test_unquoted_decimal_commas_never_shift_values(load, refusal, problems):
    good = "age,length,weight\n" + "1,140,18\n" * 200
    archive = load(good + "2,16,5,30\n")
    assert (len(archive.dataset.fish), problems(archive)) == (200, [(202, "30", "overlong")])
    assert refusal("age,length,weight\n" + "2,16,5,30\n" * 5).code == "rows_too_long"


def test_quotation_marks(load, refusal):
    assert len(load('age,length,notes\n1,140,"two\nlines, here"\n2,160,5" net\n').dataset.fish) == 2
    assert "row 3" in refusal('age,length,notes\n1,140,\n2,160,"thin\n3,170,\n').text
    assert "row 2" in refusal('age,length,notes\n1,140,"thin\n2,160,\n3,170,fat"\n').text


def zipped(**members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as package:
        for name, text in members.items():
            package.writestr(name, text)
    return content.getvalue()


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (b"", "empty_file"),
        (b" ;;\n\n", "empty_file"),
        (b"age,length\n", "no_rows"),
        (b"%PDF-1.7\n1 0 obj", "not_a_table"),
        (b"\x89PNG\r\n\x1a\n" + bytes(range(256)), "not_a_table"),
        (b"<html><p>age", "not_a_table"),
        (b'{"age": [1, 2]}', "not_a_table"),
        (zipped(letter="Dear"), "not_a_table"),
        (b"Dear colleague,\nthe samples follow.\n", "no_known_columns"),
        (b"PK\x03\x04 cut short", "damaged_file"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged_file"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (TEXT.encode("utf-16")[:-1], "bad_encoding"),
        (TEXT.encode() * 2000 + bytes(512) + TEXT.encode(), "damaged_text"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_the_file_and_the_cause(content, code, refusal):
    message = refusal(content)
    assert (message.code, "data.csv" in message.text) == (code, True)


def test_missing_files_and_folders(tmp_path, refusal):
    assert (refusal(tmp_path / "none.csv").code, refusal(tmp_path).code) == ("no_file", "is_folder")


def test_limits(monkeypatch, refusal, workbook):
    assert refusal(b"age\n" + b"1\n" * (cells.MAX_ROWS + 200)).code == "too_many_rows"
    assert refusal(b"age" + b"," * 5000 + b"\n1\n").code == "too_many_cells"
    wide = workbook({"A": [["age"], [1]]}, finish=lambda sheet: sheet.write_row(1, 0, range(2500)))
    assert refusal(wide).code == "too_many_cells"
    monkeypatch.setattr(packages, "MAX_UNPACKED_BYTES", 1000)
    assert "1 GB" in refusal(workbook({"A": [["age"], [1]]})).text
    monkeypatch.setattr(sources, "MAX_FILE_BYTES", 10)
    assert "200 MB" in refusal(TEXT).text


def test_settings_are_checked_and_described(refusal):
    assert "one of mm, cm" in refusal(TEXT, length_unit="feet").text
    assert all(is_import_setting(typed.partition("=")[0]) for typed, _help in settings_help())
    assert not is_import_setting("ages")


HEADERS = [
    ["lake", "date", "age", "sex", "length (mm)", "weight (g)"],
    ["JÄRVI", "Pvm", "Ikä", "Sukupuoli", "Pituus mm", "Paino, g"],
    ["Sjö", "Fångstdatum", "Ålder", "Kön", "Längd [mm]", "Vikt (g)"],
]
fishes = st.lists(
    st.tuples(
        st.sampled_from(["Puula", "Södra Åsjön", 'Iso; "Pieni", järvi']),
        st.dates().map(lambda day: day.replace(1990 + day.year % 30, 5 + day.month % 8, 13 + day.day % 16)),
        st.integers(0, 9),
        st.sampled_from(["female", "male", ""]),
        st.none() | st.integers(60, 250),
        st.none() | st.integers(10, 1500).map(lambda tenths: tenths / 10),
    ),
    min_size=1,
    max_size=12,
)


@settings(max_examples=60)
@given(
    fishes,
    st.sampled_from(HEADERS),
    st.sampled_from(ENCODINGS),
    st.sampled_from(",;\t"),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from(",."),
    st.sampled_from(["%d.%m.%Y", "%Y-%m-%d", "%m/%d/%Y", "%d/%m/%y"]),
    st.sampled_from(["", "NA", "-", "-9"]),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.sampled_from([[], [["Samples"], []]]),
)
def test_a_table_in_any_dialect_reads_back_the_same(
    write, records, fish, header, encoding, delimiter, line_end, mark, date_format, blank, quoting, titles
):
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, lineterminator=line_end, quoting=quoting)
    writer.writerows([*titles, header])
    for lake, day, age, sex, *sizes in fish:
        numbers = [blank if size is None else str(size).replace(".", mark) for size in sizes]
        writer.writerow([lake, day.strftime(date_format), age, sex or blank, *numbers])
    read = import_files([write(text.getvalue().encode(encoding))], {}).dataset.fish
    assert records(read.assign(date=read["date"].dt.date), "lake date age sex length weight") == fish


def gives_a_table_or_a_refusal(path):
    try:
        summary = result_json(import_files([path], {}).summary())
    except InputError as error:
        return bool(str(error))
    return summary["rows_read"] == summary["rows"] + summary["rows_set_aside"]


PIECES = [
    *[
        "age",
        "sex",
        "year",
        "date",
        "lake",
        "length",
        "weight",
        "n",
        "M",
        "F",
        "K",
        "N",
        "1",
        "2",
        "3+",
        "0",
        "2021",
        "2022",
        "14,5",
        "1.234",
        "3/4/21",
        "Total",
        "recruits",
    ],
    *[
        "stock",
        "catch",
        "effort",
        "LW",
        "female %",
        "mm",
        "NA",
        "",
        "",
        '"',
        "Lake:",
        "month",
        "1e9",
        "-3",
        "å",
    ],
]


@settings(max_examples=100)
@given(st.binary(max_size=300) | st.text(max_size=100).map(str.encode))
def test_arbitrary_bytes(write, content):
    assert gives_a_table_or_a_refusal(write(content))


@settings(max_examples=150)
@given(st.lists(st.lists(st.sampled_from(PIECES), max_size=5), max_size=7))
def test_arbitrary_tables(write, rows):
    assert gives_a_table_or_a_refusal(write("\n".join(map(";".join, rows)).encode()))


@given(st.integers(0, 9000), st.binary(min_size=1, max_size=8))
def test_damaged_workbooks(field_files, write, place, noise):
    content = (field_files / "finnish-merged.xlsx").read_bytes()
    assert gives_a_table_or_a_refusal(write(content[:place] + noise + content[place + len(noise) :]))


def test_a_long_file_reads_like_a_short_one(field_files, load):
    header, body = (field_files / "typos.csv").read_bytes().split(b"\n", 1)
    short, long = (load(header + b"\n" + body * times).dataset.fish for times in (1, 80))
    assert long[-270:].reset_index(drop=True).equals(short)
