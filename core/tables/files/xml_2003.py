"""Excel's "XML Spreadsheet 2003", which web services often export under the name .xls."""

from dataclasses import replace
from datetime import datetime
from xml.etree.ElementTree import Element

from core.tables.files.cell_values import clock_text, number_text
from core.tables.files.faults import UnreadSheet
from core.tables.files.packages import whole_number, xml_events
from core.tables.files.sheet_builder import SheetBuilder
from core.tables.model.cells import Origin, Sheet

NAMESPACE = "urn:schemas-microsoft-com:office:spreadsheet"
_DAY_ZERO = datetime(1899, 12, 31)  # times and durations are written as dates from this day on


def read_xml_2003(content: bytes, name: str) -> list[Sheet | UnreadSheet]:
    book, builders = Origin(name), []
    builder, row, column = SheetBuilder(book), 0, 0
    struck_styles: set[str | None] = set()
    for event, element in xml_events([content]):
        tag = _local(element.tag)
        if event == "start":
            if tag == "Worksheet":
                builder, row, column = SheetBuilder(replace(book, sheet=_get(element, "Name") or "")), 0, 0
                builders.append(builder)
        elif tag == "Row":
            row = _place(element, row)
            last = row + whole_number(_get(element, "Span"), 0)
            if _get(element, "Hidden") == "1":
                builder.appearance.hidden_rows.append((row, last))
            _read_row(element, row, builder, struck_styles)
            row = last + 1
            element.clear()
        elif tag == "Column":
            first = _place(element, column)
            column = first + whole_number(_get(element, "Span"), 0) + 1
            if _get(element, "Hidden") == "1":
                builder.appearance.hide_columns(first, column - 1)
        elif tag == "Style" and any(_get(part, "StrikeThrough") == "1" for part in element):
            struck_styles.add(_get(element, "ID") or "")
        elif tag == "Date1904":
            book = replace(book, dates_from_1904=True)
        elif tag == "FilterOn":
            builder.appearance.filtered = True
        elif tag == "Visible" and element.text in ("SheetHidden", "SheetVeryHidden"):
            builder.origin = replace(builder.origin, hidden=True)
    return [builder.sheet() for builder in builders]


def _read_row(element: Element, row: int, builder: SheetBuilder, struck_styles: set[str | None]) -> None:
    column = 0
    for cell in element:
        column = _place(cell, column)
        builder.put(row, column, _text(cell))
        if below := whole_number(_get(cell, "MergeDown"), 0):
            builder.appearance.merged.append((column, row, row + below))
        if struck_styles and (_get(cell, "StyleID") or _get(element, "StyleID")) in struck_styles:
            builder.appearance.struck[column].append((row, row))
        column += 1 + whole_number(_get(cell, "MergeAcross"), 0)


def _text(cell: Element) -> str:
    data = next((child for child in cell if _local(child.tag) == "Data"), None)
    kind, text = (None, "") if data is None else (_get(data, "Type"), "".join(data.itertext()))
    if not text and kind != "String":
        return _get(cell, "Formula") or ""  # one that has not been calculated
    if kind == "Number":
        return number_text(text)
    if kind == "Boolean":
        return "TRUE" if text.strip() == "1" else "FALSE"
    if kind == "DateTime":
        try:
            return clock_text(datetime.fromisoformat(text).replace(tzinfo=None), _DAY_ZERO)
        except ValueError:
            return text
    return text


def _place(element: Element, next_in_turn: int) -> int:
    return whole_number(_get(element, "Index"), next_in_turn + 1, least=1) - 1


def _get(element: Element, attribute: str) -> str | None:
    return element.get(f"{{{NAMESPACE}}}{attribute}", element.get(attribute))


def _local(tag: str) -> str:
    return tag.rpartition("}")[2]
