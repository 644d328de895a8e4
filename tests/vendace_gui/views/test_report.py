import re

import openpyxl
import pytest
from pypdf import PdfReader
from PySide6.QtWidgets import QPlainTextEdit, QPushButton

from core.i18n import language
from core.options import Span
from core.project import Project
from vendace_gui.cli import main
from vendace_gui.presenters.view import Column, Table
from vendace_gui.session import Session
from vendace_gui.shell.report_dialog import ReportDialog
from vendace_gui.tabs.registry import tab_type
from vendace_gui.views import pieces
from vendace_gui.views.pdf import paginate


def squeezed(text):
    return re.sub(r"\s", "", text)


def pages(path):
    return [squeezed(page.extract_text()) for page in PdfReader(path).pages]


@pytest.fixture
def write(qtbot, choose_file, tmp_path):
    def through_the_dialog(project, kind, remarks=""):
        dialog = ReportDialog(Session(project), None)
        dialog.show()
        dialog.findChild(QPlainTextEdit, "report-remarks").setPlainText(remarks)
        choose_file(tmp_path / f"report.{kind}")
        dialog.findChild(QPushButton, f"report-{kind}").click()
        qtbot.waitUntil(lambda: not dialog.is_busy, timeout=180_000)
        assert [message.code for message in dialog.messages.messages] == ["saved"]
        dialog.reject()
        return tmp_path / f"report.{kind}"

    return through_the_dialog


def test_the_pdf_and_the_workbook_hold_what_the_tabs_show(write, open_tab, settle, district):
    project = district.change_options("mortality", ages=Span(1, 4))
    pdf, book = write(project, "pdf", "<b>Close</b> =1+1"), openpyxl.load_workbook(write(project, "xlsx"))
    printed = "".join(pages(pdf))
    cells = {cell for sheet in book for row in sheet.values for cell in row}
    numbers = {f"{cell:.10g}" for cell in cells if isinstance(cell, int | float)}
    compared = 0
    for name, page in (
        ("mortality", 0),
        ("growth", 0),
        ("cycles", 0),
        ("lakes", 2),
        ("lakes", 3),
        ("lakes", -1),
    ):
        tab = open_tab(tab_type(name), project)
        tab.show_page(tab.page_names[page])
        settle(tab)
        for view in tab.content.pane.views:
            assert squeezed(view.finding) in printed
            assert view.finding in cells
            for table in (block for block in view.blocks if isinstance(block, Table)):
                for column, cell in (
                    pair for row in table.rows for pair in zip(table.columns, row, strict=True)
                ):
                    assert table.folded or squeezed(column.text(cell)) in printed
                    if isinstance(cell, float) and abs(cell) < float("inf"):
                        assert f"{cell + 0:.10g}" in numbers
                        compared += 1
    assert compared > 50
    assert "<b>Close</b>=1+1" in pages(pdf)[0]
    assert "mortality.ages=1-4" in printed
    assert printed.count("Dataused") == 1  # two of the pages show this table
    assert "Area4,200ha" in printed
    assert f"{project.options('lake-fit').catch_kg:,.0f}kglake-fit" in printed
    assert all("Simulateddata" in page for page in pages(pdf))
    assert all(not page.images and page.mediabox.width == 595 for page in PdfReader(pdf).pages)


def test_sections_and_language_are_the_officers_choice(write, district):
    without = {f"with_{name}": False for name in ("status", "advice", "growth", "cycles", "methods")}
    printed = "".join(
        pages(write(district.change_options("report", language="sv", **without), "pdf"))
    ).lower()
    assert "dödlighet" in printed
    assert "bertalanffy" not in printed
    assert language() == "en"


def test_a_lake_without_enough_data_is_still_reported_with_the_reasons(qapp, tmp_path):
    (tmp_path / "few.csv").write_text(
        "lake,age,count\n<i>Simulated</i>,1,50\n<i>Simulated</i>,2,9\n", encoding="utf-8"
    )
    assert main(["report", str(tmp_path / "few.pdf"), str(tmp_path / "few.csv")]) == 0
    assert pages(tmp_path / "few.pdf")[0].startswith("<i>Simulated</i>")


def test_a_report_never_overwrites_its_data(tmp_path, capsys):
    (tmp_path / "fish.xlsx").write_bytes(b"data")
    assert main(["report", *[str(tmp_path / "fish.xlsx")] * 2]) == 2
    assert "one of the data files" in capsys.readouterr().err


def test_nothing_runs_over_the_foot_of_a_page_and_only_overlong_tables_come_in_parts(qapp):
    tables = [Table("Years", [Column("Year")], [[year] for year in range(rows)]) for rows in (30, 30, 120)]
    laid_out = list(pieces.blocks(tables))
    assert len(laid_out) == 1 + 1 + 3
    assert all(top + piece.height <= pieces.HEIGHT for page in paginate(laid_out) for top, piece in page)


def test_missing_advice_is_told_to_the_writer_and_does_not_head_the_first_page(qtbot, district, tmp_path):
    project = Project(archive=district.archive).select(lake=district.lake, sex="female")
    dialog = ReportDialog(
        Session(project.change_options("report", with_growth=False, with_cycles=False)), None
    )
    dialog.write_to(tmp_path / "report.pdf")
    qtbot.waitUntil(lambda: not dialog.is_busy, timeout=180_000)
    assert [message.code for message in dialog.messages.messages] == ["no_advice", "saved"]
    dialog.reject()
    sheet, brief = pages(tmp_path / "report.pdf")[:2]
    assert "Females" in sheet
    assert brief.index("Nextseason") < brief.index("Totalmortality") < brief.index("Long-runadvice")
