"""A search of one xlsx sheet's XML for errors, uncalculated formulas, strays and what is hidden or struck.

Calamine hands errors and uncalculated formulas over as blanks or zeros, and tells nothing of the rest.
Parsing the XML a second time would take several times as long as calamine does, so each block of rows is
searched as bytes, and only the rows with a find are taken apart.
"""

import html
import re
from array import array
from collections.abc import Collection, Iterable, Iterator
from functools import lru_cache

import numpy as np

from core.tables.files.appearance import Appearance
from core.tables.files.faults import Damage
from core.tables.files.packages import Package
from core.tables.files.strays import SMALL_AREA, find_strays
from core.tables.model.cells import check_size

_PREFIX = re.compile(rb"<([\w.-]+:)?worksheet[\s/>]")
_ROW_START = re.compile(rb"<row(?=[\s/>])")
_ATTRIBUTE = re.compile(rb"""([\w:]+)\s*=\s*["']([^"']*)""")
_CELL = re.compile(rb"<c(?=[\s/>])([^>]*?)(?:/>|>(.*?)</c>)", re.DOTALL)
_ADDRESS = re.compile(rb"\$?([A-Za-z]{1,3})\$?(\d{1,9})")
_FORMULA = re.compile(rb"<f(?:\s[^>]*?)?(?:/>|>([^<]*))")
_VALUE = re.compile(rb"<v(?:\s[^>]*)?>([^<]+)")
_COLUMN = re.compile(rb"<col\s([^>]*)>")
_ERROR_OR_HIDDEN = (b't="e"', b"t='e'", b'hidden="1', b'hidden="t', b"hidden='", b'ht="0"')
_NO_RESULT = re.compile(rb"(?:</f>|<f\s[^>]*/>|<f/>)(?!\s*<v>[^<])")
_FILTER_ON = re.compile(rb"""<filterColumn[^>]*[^/]>|filterMode=["'][1t]""")
_TRUE = (b"1", b"true")
_SINGLE_LETTERS, _LAST_OF_TWO_LETTERS, _ALL_COLUMNS = 26, 702, 16_384
_BYTES_PER_CELL = 5  # in the XML of a sheet that is mostly filled, a cell of the area takes more


class SheetScan:
    def __init__(self, package: Package, part: str, struck_styles: set[int], must_calculate: bool) -> None:
        """`must_calculate` is the writer's word that the stored results of formulas are not to be trusted."""
        self._package, self._part = package, part
        self._struck_styles, self._must_calculate = struck_styles, must_calculate
        numbers = "|".join(map(str, struck_styles)).encode()
        self._struck_style = re.compile(rb"""s=["'](?:%s)["']""" % numbers) if numbers else None
        self._found = Appearance()

    def appearance(self, name: str) -> Appearance:
        last_row, size, width = -1, 0, _SINGLE_LETTERS
        for block in _row_blocks(self._package.blocks(self._part)):
            size += len(block)
            width = _width_bound(block, width)
            self._read_columns_and_filter(block)
            if (numbered := _last_row_number(block)) is not None and not self._has_find(block):
                last_row = numbered
                continue
            for last_row, attributes, cells in _rows(block, last_row):  # noqa: B020
                if attributes.get(b"hidden") in _TRUE or attributes.get(b"ht") == b"0":
                    self._found.hidden_rows.append((last_row, last_row))
                if self._has_find(cells):
                    self._read_cells(last_row, cells)
        if (last_row + 1) * width > max(SMALL_AREA, size // _BYTES_PER_CELL):
            self._find_strays(name)
        else:
            check_size(name, last_row + 1, 1)
        return self._found

    def _has_find(self, xml: bytes) -> bool:
        return (
            any(sign in xml for sign in _ERROR_OR_HIDDEN)
            or (b"<f" in xml and (self._must_calculate or bool(_NO_RESULT.search(xml))))
            or bool(self._struck_style and self._struck_style.search(xml))
        )

    def _read_columns_and_filter(self, block: bytes) -> None:
        if b"sheetData" not in block:  # both stand outside the rows
            return
        self._found.filtered |= bool(_FILTER_ON.search(block))
        for column in map(_attributes, _COLUMN.findall(block)):
            if column.get(b"hidden") in _TRUE or column.get(b"width") in (b"0", b"0.0"):
                first, last = (_number(column.get(end, b"0")) - 1 for end in (b"min", b"max"))
                self._found.hide_columns(first, last)

    def _read_cells(self, row: int, xml: bytes) -> None:
        found = self._found
        for column, attributes, cell in _cells(xml):
            if not (inside := cell[2]):
                continue
            if self._struck_styles and _number(attributes.get(b"s", b"0")) in self._struck_styles:
                found.struck[column].append((row, row))
            kind, value = attributes.get(b"t"), _VALUE.search(inside)
            if kind == b"e":
                found.texts[column][row] = _text(value[1]) if value else "#"
            elif formula := _FORMULA.search(inside):
                written = "=" + _text(formula[1] or b"")
                if value is None and kind not in (b"str", b"inlineStr"):
                    found.texts[column][row] = written
                elif self._must_calculate and value and value[1] in (b"0", b"0.0"):
                    found.placeholders[column][row] = written
                elif value:
                    found.calculated_columns.add(column)

    def _find_strays(self, name: str) -> None:
        places, row = array("q"), -1
        for block in _row_blocks(self._package.blocks(self._part)):
            for row, _attributes, xml in _rows(block, row):  # noqa: B020
                for column, _cell_attributes, cell in _cells(xml):
                    if cell[2]:
                        places.extend((row, column))
        filled = np.frombuffer(places, np.int64).reshape(-1, 2)
        strays = filled[find_strays(name, filled[:, 0], filled[:, 1])]
        self._found.strays = [(row, column) for row, column in strays.tolist()]


def without_cells(blocks: Iterable[bytes], unwanted: Collection[tuple[int, int]]) -> Iterator[bytes]:
    """The sheet's XML with these cells, given by row and column, left empty."""
    row = -1
    for block in _row_blocks(blocks):
        before, *rows = _ROW_START.split(block)
        for place, (row, _attributes, xml) in enumerate(_rows(block, row)):  # noqa: B020
            for column, _cell_attributes, cell in reversed(list(_cells(xml))):
                if (row, column) in unwanted:
                    rows[place] = rows[place][: cell.start(2)] + rows[place][cell.end(2) :]
        yield b"<row".join([before, *rows])


def _row_blocks(blocks: Iterable[bytes]) -> Iterator[bytes]:
    """The XML in pieces of whole rows, without the prefix that some writers put on every tag."""
    prefix, pending = None, b""
    for block in blocks:
        pending += block
        if prefix is None:
            if not (root := _PREFIX.search(pending)):
                raise Damage("no worksheet")
            prefix = root[1] or b""
        if (end := pending.rfind(b"</%srow>" % prefix, -len(block) - 40)) >= 0:
            end += len(b"</%srow>" % prefix)
            yield _without_prefix(pending[:end], prefix)
            pending = pending[end:]
    yield _without_prefix(pending, prefix or b"")


def _without_prefix(xml: bytes, prefix: bytes) -> bytes:
    return xml.replace(b"<" + prefix, b"<").replace(b"</" + prefix, b"</") if prefix else xml


def _width_bound(block: bytes, bound: int) -> int:
    """A multiple of 26 that no cell's column exceeds: 26 up to Z, 52 up to AZ, and so on."""
    while bound <= _LAST_OF_TWO_LETTERS:
        first = b"%c" % (ord("A") + bound // _SINGLE_LETTERS - 1)
        beyond = rb"[A-Z]{3}" if bound == _LAST_OF_TWO_LETTERS else rb"[%s-Z][A-Z]|[A-Z]{3}" % first
        if not re.search(rb"""r=["'](?=[A-Z][A-Z])(?:%s)\d""" % beyond, block):
            return bound
        bound += _SINGLE_LETTERS
    return _ALL_COLUMNS


def _last_row_number(block: bytes) -> int | None:
    """None if the rows are not numbered, and so must be counted."""
    start = block.rfind(b"<row ")
    number = _attributes(block[start : block.find(b">", start)]).get(b"r") if start >= 0 else None
    return None if number is None else _number(number) - 1


def _rows(block: bytes, row: int) -> Iterator[tuple[int, dict[bytes, bytes], bytes]]:
    """Each row's number, attributes and XML. `row` is the number of the row before the block."""
    for xml in _ROW_START.split(block)[1:]:
        attributes = _attributes(xml[: xml.find(b">")])
        row = max(_number(attributes[b"r"]) - 1, 0) if b"r" in attributes else row + 1
        yield row, attributes, xml


def _cells(xml: bytes) -> Iterator[tuple[int, dict[bytes, bytes], re.Match[bytes]]]:
    column = -1
    for cell in _CELL.finditer(xml):
        attributes = _attributes(cell[1])
        address = _ADDRESS.fullmatch(attributes.get(b"r", b""))
        column = _column_number(address[1]) if address else column + 1
        yield column, attributes, cell


@lru_cache(maxsize=1024)
def _column_number(letters: bytes) -> int:
    """A is 0."""
    digits = [letter - ord("A") + 1 for letter in reversed(letters.upper())]
    return sum(digit * _SINGLE_LETTERS**place for place, digit in enumerate(digits)) - 1


def _attributes(tag: bytes) -> dict[bytes, bytes]:
    return dict(_ATTRIBUTE.findall(tag))


def _number(digits: bytes) -> int:
    if not digits.isdigit() or len(digits) > 10:
        raise Damage(digits)
    return int(digits)


def _text(xml: bytes) -> str:
    return html.unescape(xml.decode(errors="replace"))
