"""What calamine does not tell about an xls file, read from its records as Microsoft's [MS-XLS] lists them."""

import struct
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from core.messages import InputError
from core.tables.files.appearance import Appearance, Survey
from core.tables.files.compound_files import CompoundFile
from core.tables.files.faults import Damage, as_damage, has_password, not_a_table
from core.tables.files.strays import find_strays
from core.tables.model.cells import Origin

_BEGIN, _END, _PASSWORD, _DATES_1904, _CODE_PAGE = 0x809, 0x0A, 0x2F, 0x22, 0x42
_SHEET, _FONT, _STYLE, _CALCULATED_BY = 0x85, 0x31, 0xE0, 0x1C1
_DIMENSIONS, _COLUMNS, _ROW, _FILTER_ON = 0x200, 0x7D, 0x208, 0x9B
_FORMULA, _BOOLEAN_OR_ERROR, _SEVERAL_NUMBERS = 0x06, 0x205, 0xBD
_VALUES = {_FORMULA, _BOOLEAN_OR_ERROR, 0x203, 0x204, 0x27E, 0xFD, 0xD6}  # the rest are numbers and texts
_BLANK = 0x201
_EXCEL_97 = 0x600
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
_ERROR_RESULT, _EMPTY_RESULT = 2, 3
_EMPTY_TEXT_TOKEN = b"\x17\x00"
_ENCRYPTED_XLSX = "EncryptedPackage".encode("utf-16-le")  # it comes in the same container
_RECORD, _CELL = struct.Struct("<HH"), struct.Struct("<HHH")


@dataclass
class _Book:
    sheets: dict[str, int] = field(default_factory=dict)  # where each one's records start
    struck_styles: set[int] = field(default_factory=set)
    dates_from_1904: bool = False
    is_calculated: bool = False


def survey_xls(content: bytes, name: str) -> Survey:
    if _ENCRYPTED_XLSX in content:
        raise has_password(name)
    container = CompoundFile(content)
    stream_name = next((each for each in ("Workbook", "Book") if each in container), None)
    if stream_name is None:
        raise not_a_table(name)
    stream = bytearray(container.read(stream_name))
    sheets: dict[str, Appearance | InputError] = {}
    with as_damage(struct.error):  # a record that is too short
        book = _read_book(stream, name)
        for sheet, start in book.sheets.items():
            sheets[sheet] = _read_sheet(stream, start, book, Origin(name, sheet).name)
    found = [each for each in sheets.values() if isinstance(each, Appearance)]
    if book.is_calculated or any(each.calculated_columns for each in found):
        for each in found:
            each.placeholders.clear()
    return Survey(container.with_stream(stream_name, bytes(stream)), sheets, book.dates_from_1904)


def _records(stream: bytearray, place: int) -> Iterator[tuple[int, int, int]]:
    """The kind, the start of the data and its size, to the end of the part. Charts within are passed over."""
    depth = 0
    while place + _RECORD.size <= len(stream):
        kind, size = _RECORD.unpack_from(stream, place)
        place += _RECORD.size
        depth += (kind == _BEGIN) - (kind == _END)
        if depth < 1:
            return
        if depth == 1:
            yield kind, place, size
        place += size
    raise Damage("cut short")


def _read_book(stream: bytearray, name: str) -> _Book:
    book, is_unicode, code_page = _Book(), True, 1252
    struck_fonts, fonts, styles = set(), 0, 0
    for kind, place, size in _records(stream, 0):
        if kind == _PASSWORD:
            raise has_password(name)
        if kind == _BEGIN:
            is_unicode = _word(stream, place) >= _EXCEL_97
        elif kind == _CODE_PAGE:
            code_page = _word(stream, place)
        elif kind == _DATES_1904:
            book.dates_from_1904 = _word(stream, place) == 1
        elif kind == _CALCULATED_BY:
            book.is_calculated = True
        elif kind == _FONT:
            fonts += 2 if fonts == 4 else 1  # the format has no font number 4
            if _word(stream, place + 2) & 0x08:
                struck_fonts.add(fonts - 1)
        elif kind == _STYLE:
            if _word(stream, place) in struck_fonts:
                book.struck_styles.add(styles)
            styles += 1
        elif kind == _SHEET:
            start, length = struct.unpack_from("<I2xB", stream, place)
            title = bytes(stream[place + 7 : place + size])
            book.sheets[_sheet_name(title, length, is_unicode, code_page)] = start
    return book


def _sheet_name(title: bytes, length: int, is_unicode: bool, code_page: int) -> str:
    if is_unicode:
        return title[1:].decode("utf-16-le" if title[:1] == b"\x01" else "latin-1", "replace")[:length]
    try:
        return title.decode("mac_roman" if code_page == 10000 else f"cp{code_page}", "replace")[:length]
    except LookupError:
        return title.decode("cp1252", "replace")[:length]


def _read_sheet(stream: bytearray, start: int, book: _Book, name: str) -> Appearance:
    """Also turns the records of stray cells into blanks, in `stream` itself."""
    found = Appearance()
    cells: list[tuple[int, int, int]] = []  # row, column and the place of the record's data
    for kind, place, size in _records(stream, start):
        if kind in _VALUES:
            row, column, style = _CELL.unpack_from(stream, place)
            cells.append((row, column, place))
            if style in book.struck_styles:
                found.struck[column].append((row, row))
            if kind in (_FORMULA, _BOOLEAN_OR_ERROR):
                _read_result(found, kind, row, column, stream[place + _CELL.size : place + size])
        elif kind == _SEVERAL_NUMBERS:
            row, first = _RECORD.unpack_from(stream, place)
            for step in range((size - 6) // 6):
                cells.append((row, first + step, place))
                if book.struck_styles and _word(stream, place + 4 + 6 * step) in book.struck_styles:
                    found.struck[first + step].append((row, row))
        elif kind == _ROW:
            row, flags = struct.unpack_from("<H10xH", stream, place)
            if flags & 0x20:
                found.hidden_rows.append((row, row))
        elif kind == _COLUMNS:
            first, last, width, flags = struct.unpack_from("<HHH2xB", stream, place)
            if flags & 0x01 or not width:
                found.hide_columns(first, last)
        elif kind == _FILTER_ON:
            found.filtered = True
        elif kind == _DIMENSIONS:  # calamine would reserve memory for the whole area
            _make_blank(stream, place)
    places = np.array(cells, np.int64).reshape(-1, 3)
    if (places[:, 1] > 255).any():
        raise Damage("a cell beyond the last column")
    for row, column, place in places[find_strays(name, places[:, 0], places[:, 1])].tolist():
        found.strays.append((row, column))
        _make_blank(stream, place)
    return found


def _read_result(found: Appearance, kind: int, row: int, column: int, data: bytearray) -> None:
    if kind == _BOOLEAN_OR_ERROR:
        code, is_error = struct.unpack_from("BB", data)
        if is_error:
            found.texts[column][row] = _ERRORS.get(code, "#")
        return
    result, code, marker = struct.unpack_from("<BxB3xH", data)
    is_number = marker != 0xFFFF
    if not is_number and result == _ERROR_RESULT:
        found.texts[column][row] = _ERRORS.get(code, "#")
    elif not any(data[:8]) or (not is_number and result == _EMPTY_RESULT):
        # Libraries store 0 or an empty text. A formula that spells out "" may well give it.
        if is_number or _EMPTY_TEXT_TOKEN not in data[16:]:
            found.placeholders[column][row] = "="
    else:
        found.calculated_columns.add(column)


def _make_blank(stream: bytearray, place: int) -> None:
    struct.pack_into("<H", stream, place - _RECORD.size, _BLANK)


def _word(stream: bytearray, place: int) -> int:
    return struct.unpack_from("<H", stream, place)[0]
