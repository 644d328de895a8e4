import csv
import math

import openpyxl

from core.i18n import set_language
from vendace_gui.export.spreadsheets import clipboard_text, write_csv, write_workbook
from vendace_gui.presenters.view import Column, Flag, Paragraph, Sparkline, Table

TABLE = Table(
    "Lakes",
    (Column("Lake"), Column("Plot"), Column("Z", ".2f"), Column("Z", ".2f", interval=True), Column("State")),
    [
        ("=1+1", Sparkline([1, 2]), -0.123456, (0.1, math.inf), Flag("high", "bad")),
        ("007", Sparkline([1, 2]), math.nan, None, None),
    ],
)


def test_a_workbook_keeps_numbers_as_numbers_and_text_as_text(tmp_path):
    write_workbook(tmp_path / "out.xlsx", [("a/b", [TABLE]), ("A:B", [Paragraph("=SUM(A1)")])])
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert book.sheetnames == ["a b", "A B 2"]
    assert list(book.worksheets[0].values)[1:] == [
        ("Lake", "Z", "Z: from", "Z: to", "State"),
        ("=1+1", -0.123456, 0.1, "∞", "✖\u00a0high"),
        ("007", None, None, None, None),
    ]
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)


def test_csv_follows_the_language_and_disarms_formulas(tmp_path):
    set_language("fi")
    write_csv(tmp_path / "out.csv", [TABLE])
    rows = list(
        csv.reader((tmp_path / "out.csv").read_text(encoding="utf-8-sig").splitlines(), delimiter=";")
    )
    assert rows[1][:3] == ["'=1+1", "-0,123456", "0,1"]


def test_the_clipboard_gets_tabs_and_unrounded_numbers():
    assert clipboard_text(TABLE).splitlines()[1].split("\t")[1] == "-0.123456"
