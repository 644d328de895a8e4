"""OpenDocument spreadsheets: ods, and the same XML unpacked as fods.

Calamine is not used here. It gives no merged or hidden cells, takes an error for the 0 stored with it, and
fills the whole area up to a stray cell, so the XML would have to be read here as well.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from xml.etree.ElementTree import Element

from core.tables.files.cell_values import date_text, duration_text, number_text
from core.tables.files.faults import UnreadSheet, not_a_table
from core.tables.files.packages import whole_number, xml_events
from core.tables.files.sheet_builder import SheetBuilder
from core.tables.model.cells import MAX_COLUMNS, Origin, Sheet

_OFFICE, _TABLE, _TEXT, _STYLE = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text", "style")
)
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_SHEET, _COLUMN, _ROW = (_TABLE + name for name in ("table", "table-column", "table-row"))
_CELL, _COVERED_CELL = _TABLE + "table-cell", _TABLE + "covered-table-cell"
_COLUMN_REPEATS, _ROW_REPEATS = _TABLE + "number-columns-repeated", _TABLE + "number-rows-repeated"
_ROW_SPAN, _STYLE_NAME, _FORMULA = (
    _TABLE + name for name in ("number-rows-spanned", "style-name", "formula")
)
_TYPE, _PARAGRAPH = _OFFICE + "value-type", _TEXT + "p"
_SPACES = {_TEXT + "s": " ", _TEXT + "tab": "\t", _TEXT + "line-break": "\n"}
_VALUES: dict[str, tuple[str, Callable[[str], str | None]]] = {
    "float": (_OFFICE + "value", number_text),
    "percentage": (_OFFICE + "value", number_text),
    "currency": (_OFFICE + "value", number_text),
    "date": (_OFFICE + "date-value", date_text),
    "time": (_OFFICE + "time-value", duration_text),
    "boolean": (_OFFICE + "boolean-value", str.upper),
    "string": (_OFFICE + "string-value", str),
}
_ERROR = re.compile(r"#[^\W\d_].{0,20}|[^\W\d]{3,8} ?: ?5\d\d")  # #N/A, #JAKO/0!, Err:502, Virhe:502
_FORMULA_SYNTAX = re.compile(r"^\w+:|^=|(?<=[\[:])\.|[\[\]]")


def read_ods(blocks: Iterable[bytes], name: str, *, is_calculated: bool = True) -> list[Sheet | UnreadSheet]:
    """`is_calculated` says that a spreadsheet program wrote the file, so the results of formulas are real."""
    reader = _Reader(name, is_calculated)
    has_sheets = False
    for event, element in xml_events(blocks):
        if event == "start":
            if element.tag == _SHEET:
                reader.begin_sheet(element)
            elif element.tag == _OFFICE + "spreadsheet":
                has_sheets = True
        elif element.tag == _ROW:
            reader.read_row(element)
            element.clear()
        elif read := reader.by_tag.get(element.tag):
            read(element)
    if not has_sheets:
        raise not_a_table(name)
    return [builder.sheet() for builder in reader.builders]


class _Reader:
    def __init__(self, name: str, is_calculated: bool) -> None:
        self.builders: list[SheetBuilder] = []
        self.by_tag = {
            _STYLE + "style": self._read_style,
            _TABLE + "null-date": self._read_first_date,
            _COLUMN: self._read_column,
        }
        self._book = Origin(name)
        self._is_calculated = is_calculated
        self._struck_styles: set[str | None] = set()
        self._hidden_styles: set[str | None] = set()
        self._builder = SheetBuilder(self._book)
        self._column_styles: list[str | None] = []
        self._row = 0

    def begin_sheet(self, table: Element) -> None:
        is_hidden = table.get(_STYLE_NAME) in self._hidden_styles
        self._builder = SheetBuilder(
            replace(self._book, sheet=table.get(_TABLE + "name", ""), hidden=is_hidden)
        )
        self.builders.append(self._builder)
        self._column_styles, self._row = [], 0

    def read_row(self, element: Element) -> None:
        row, found = self._row, self._builder.appearance
        height = whole_number(element.get(_ROW_REPEATS), 1, least=1)
        self._row += height
        if (visibility := element.get(_TABLE + "visibility", "visible")) != "visible":
            found.hidden_rows.append((row, self._row - 1))
            found.filtered |= visibility == "filter"
        row_style = element.get(_TABLE + "default-cell-style-name")
        column = 0
        for cell in element:
            width = whole_number(cell.get(_COLUMN_REPEATS), 1, least=1)
            if cell.tag == _CELL and (text := self._text(cell, column, height, width)):
                self._builder.put(row, column, text, height, width)
                if span := cell.get(_ROW_SPAN):
                    found.merged.append((column, row, row + whole_number(span, 1) - 1))
                if self._struck_styles:
                    self._note_struck(cell, row_style, row, range(column, min(column + width, MAX_COLUMNS)))
            if cell.tag in (_CELL, _COVERED_CELL):
                column += width

    def _text(self, cell: Element, column: int, height: int, width: int) -> str:
        attribute, as_text = _VALUES.get(cell.get(_TYPE, ""), ("", str))
        value, formula = cell.get(attribute), cell.get(_FORMULA)
        if formula is None:
            return _shown(cell) if value is None else as_text(value) or _shown(cell)
        shown = _shown(cell)
        if cell.get(_CALC_TYPE) == "error" or _ERROR.fullmatch(shown):
            return shown or "#"
        text = shown if value is None else as_text(value) or shown
        written = "=" + _FORMULA_SYNTAX.sub("", formula).removeprefix("=")
        if written in ("=TRUE()", "=FALSE()"):  # how LibreOffice keeps them in a cell with a number format
            return written[1:-2]
        if self._is_calculated:
            return text
        if not text and cell.get(_TYPE) != "string":
            return written
        found = self._builder.appearance
        if text != "0":
            found.calculated_columns.add(column)
        elif height == width == 1:
            found.placeholders[column][self._row - 1] = written
        return text

    def _note_struck(self, cell: Element, row_style: str | None, row: int, columns: range) -> None:
        spans = [span.get(_TEXT + "style-name") for span in cell.iter(_TEXT + "span")]
        has_plain_text = any(paragraph.text for paragraph in cell.iterfind(_PARAGRAPH))
        is_all_struck = bool(spans) and not has_plain_text and self._struck_styles.issuperset(spans)
        for column in columns:
            of_column = self._column_styles[column] if column < len(self._column_styles) else None
            if is_all_struck or (cell.get(_STYLE_NAME) or row_style or of_column) in self._struck_styles:
                self._builder.appearance.struck[column].append((row, self._row - 1))

    def _read_column(self, element: Element) -> None:
        first = len(self._column_styles)
        width = min(whole_number(element.get(_COLUMN_REPEATS), 1, least=1), MAX_COLUMNS - first)
        self._column_styles += [element.get(_TABLE + "default-cell-style-name")] * width
        if element.get(_TABLE + "visibility", "visible") != "visible":
            self._builder.appearance.hide_columns(first, first + width - 1)

    def _read_style(self, style: Element) -> None:
        name = style.get(_STYLE + "name", "")
        is_struck = style.get(_STYLE + "parent-style-name") in self._struck_styles
        for properties in style:
            if (line := properties.get(_STYLE + "text-line-through-style")) is not None:
                is_struck = line != "none"
            if properties.get(_TABLE + "display") == "false":
                self._hidden_styles.add(name)
        if is_struck:
            self._struck_styles.add(name)

    def _read_first_date(self, element: Element) -> None:
        is_1904 = element.get(_TABLE + "date-value", "").startswith("1904")
        self._book = replace(self._book, dates_from_1904=is_1904)


def _shown(cell: Element) -> str:
    """The cell's own paragraphs, and not those of a comment on it."""
    return "\n".join([_paragraph_text(child) for child in cell if child.tag == _PARAGRAPH])


def _paragraph_text(paragraph: Element) -> str:
    if not len(paragraph):
        return paragraph.text or ""
    for part in paragraph.iter():
        part.text = _SPACES.get(part.tag, part.text)
    return "".join(paragraph.itertext())
