"""Result tables as a workbook, a CSV file or clipboard text. Numbers stay numbers and text stays text."""

import csv
import io
import math
import re
from collections.abc import Iterator, Sequence
from numbers import Real
from pathlib import Path
from typing import Any

from core.cell_text import csv_marks, escape_formula
from core.i18n import _
from core.system.files import replacing
from vendace_gui.presenters.view import Block, Column, Paragraph, Sparkline, Table, View

Cell = float | str | None
_SHEET_NAME_LENGTH = 31
_COLUMN_WIDTH, _FIRST_COLUMN_WIDTH, _PROSE_COLUMNS = 15, 30, 6


def flat_table(table: Table) -> tuple[list[str], list[str], list[list[Cell]]]:
    """Titles, formats and rows, with each interval in two columns and no small plots."""
    titles, formats = [], []
    rows: list[list[Cell]] = [[] for _row in table.rows]
    for place, column in enumerate(table.columns):
        cells = [row[place] for row in table.rows]
        if any(isinstance(cell, Sparkline) for cell in cells):
            continue
        ends = [_("{title}: from", title=column.title), _("{title}: to", title=column.title)]
        titles += ends if column.interval else [column.title]
        formats += [column.format] * (2 if column.interval else 1)
        for row, cell in zip(rows, cells, strict=True):
            if not column.interval:
                row.append(_plain(cell) if isinstance(cell, Real | None) else column.text(cell))
            else:
                row += map(_plain, (cell, None) if isinstance(cell, str | None) else cell)
    return titles, formats, rows


def clipboard_text(table: Table) -> str:
    return _delimited([table], "\t", with_titles=False)


def write_csv(path: Path, tables: Sequence[Table], notes: Sequence[str] = ()) -> None:
    tables = [*tables, *(Table("", [Column(note)], ()) for note in notes)]
    text = _delimited(tables, csv_marks()[0], with_titles=len(tables) > 1)
    with replacing(path) as draft:
        draft.write_text(text, encoding="utf-8-sig", newline="")


def write_workbook(path: Path, sheets: Sequence[tuple[str, Sequence[Block]]]) -> None:
    """One sheet for each name, with its paragraphs and tables below one another."""
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        names = _sheet_names([name for name, _blocks in sheets])
        for name, (_name, blocks) in zip(names, sheets, strict=True):
            sheet = _Sheet(book, name)
            for block in blocks:
                if isinstance(block, Table):
                    sheet.add_table(block)
                elif isinstance(block, Paragraph):
                    sheet.add_paragraph(block)
    with replacing(path) as draft:
        draft.write_bytes(content.getvalue())


def view_blocks(view: View, heading: str = "") -> list[Block]:
    """A view with its finding and caveats as paragraphs."""
    return [Paragraph(view.finding, heading), *(Paragraph(each.text) for each in view.caveats), *view.blocks]


class _Sheet:
    def __init__(self, book: Any, name: str) -> None:
        self._book, self._sheet, self._row = book, book.add_worksheet(name), 0
        self._styles: dict[str, Any] = {}
        self._sheet.set_column(0, 0, _FIRST_COLUMN_WIDTH)
        self._sheet.set_column(1, 60, _COLUMN_WIDTH)

    def add_paragraph(self, paragraph: Paragraph) -> None:
        if paragraph.heading:
            self._add_heading(paragraph.heading)
        if paragraph.text:
            style = self._style(text_wrap=True, valign="top")
            self._sheet.merge_range(self._row, 0, self._row, _PROSE_COLUMNS, "", style)
            self._sheet.write_string(self._row, 0, paragraph.text, style)
            room = _FIRST_COLUMN_WIDTH + _PROSE_COLUMNS * _COLUMN_WIDTH
            lines = sum(len(line) // room + 1 for line in paragraph.text.splitlines())
            self._sheet.set_row(self._row, 15 * lines + 2)  # Excel does not fit merged cells itself
            self._row += 1

    def add_table(self, table: Table) -> None:
        titles, formats, rows = flat_table(table)
        self._add_heading(table.title)
        for place, title in enumerate(titles):
            self._sheet.write_string(
                self._row, place, title, self._style(bold=True, text_wrap=True, bottom=1)
            )
        for number, row in enumerate(rows):
            self._row += 1
            is_strong = number in table.strong_rows
            for place, (cell, spec) in enumerate(zip(row, formats, strict=True)):
                if isinstance(cell, str):
                    self._sheet.write_string(
                        self._row, place, cell, self._style(bold=is_strong, text_wrap=True)
                    )
                elif cell is not None:
                    style = self._style(bold=is_strong, num_format=_excel_format(spec))
                    self._sheet.write_number(self._row, place, cell, style)
        self._row += 1
        self.add_paragraph(Paragraph(table.footnote))

    def _add_heading(self, text: str) -> None:
        self._row += self._row > 0
        self._sheet.write_string(self._row, 0, text, self._style(bold=True, font_size=12))
        self._row += 1

    def _style(self, **properties: object) -> Any:
        if (key := repr(properties)) not in self._styles:
            self._styles[key] = self._book.add_format(properties)
        return self._styles[key]


def _plain(cell: Any) -> Cell:
    if cell is None or isinstance(cell, str):
        return cell
    number = float(cell)
    return number if math.isfinite(number) else (None if math.isnan(number) else "−∞" if number < 0 else "∞")


def _excel_format(spec: str) -> str:
    if not (match := re.fullmatch(r"\+?(,?)\.(\d)([f%])", ".3f" if spec == "p" else spec)):
        return "General"
    decimals = ("." + "0" * int(match[2])).rstrip(".")
    return ("#,##0" if match[1] else "0") + decimals + ("%" if match[3] == "%" else "")


def _sheet_names(wanted: Sequence[str]) -> Iterator[str]:
    taken = {"history"}  # Excel keeps this name for itself
    for name in wanted:
        stem = re.sub(r"[\[\]:*?/\\'\x00-\x1f]", " ", name).strip() or "–"
        suffixes = ("", *(f" {number}" for number in range(2, len(wanted) + 3)))
        names = (stem[: _SHEET_NAME_LENGTH - len(suffix)] + suffix for suffix in suffixes)
        free = next(each for each in names if each.lower() not in taken)
        taken.add(free.lower())
        yield free


def _delimited(tables: Sequence[Table], delimiter: str, *, with_titles: bool) -> str:
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter)
    for table in tables:
        titles, _formats, rows = flat_table(table)
        lines: list[Sequence[Cell]] = [[table.title], titles, *rows, []] if with_titles else [titles, *rows]
        writer.writerows([_cell_text(cell) for cell in line] for line in lines)
    return text.getvalue()


def _cell_text(cell: Cell) -> str:
    if isinstance(cell, float):
        return f"{cell:.12g}".replace(".", csv_marks()[1])
    return escape_formula(cell or "")
