"""The sheets of an xlsx, xlsm, xls or ods file, as cells of text."""

import io
import os
import re
import unicodedata
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from datetime import date, time, timedelta
from itertools import islice
from pathlib import Path
from typing import IO, Any

import numpy as np
from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from core.messages import InputError
from core.tables.files.decoding import INVISIBLE, not_a_table
from core.tables.files.formulas import Failures, column_number, failed_formulas
from core.tables.model.cells import MAX_CELLS, MAX_UNPACKED_BYTES, Cells, Origin, Sheet, check_size

_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_MANIFEST = "META-INF/manifest.xml"  # of an ods file
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
_DIMENSION = re.compile(rb'dimension ref="\w+:([A-Z]+)(\d+)"')
_FILLED_CELL = re.compile(rb'c r="([A-Z]+)(\d+)"[^>]*(?<!/)>')
_INVISIBLE = dict.fromkeys(map(ord, INVISIBLE))
_CHUNK_CELLS = 500_000


def read_workbook(content: bytes, name: str) -> list[Sheet]:
    failures: dict[str, Failures] = {}
    try:
        if content.startswith(b"PK"):
            with zipfile.ZipFile(io.BytesIO(content)) as package:
                _check_package(package, name)
                failures = failed_formulas(package)
        elif _ENCRYPTED in content:
            raise PasswordError
        with _quiet_stderr(), CalamineWorkbook.from_filelike(io.BytesIO(content)) as book:
            return [
                _sheet(
                    book.get_sheet_by_name(entry.name),
                    name,
                    entry.visible != SheetVisibleEnum.Visible,
                    failures.get(entry.name, {}),
                )
                for entry in book.sheets_metadata
                if entry.typ == SheetTypeEnum.WorkSheet
            ]
    except PasswordError:
        raise InputError(
            "password", "{file} is protected by a password. Save a copy without one.", file=name
        ) from None
    except (InputError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in the Rust reader is not an Exception
        raise InputError(
            "damaged_file",
            "{file} is damaged, or is not a workbook. Open it in a spreadsheet program and save it again.",
            file=name,
        ) from error


@contextmanager
def _quiet_stderr() -> Iterator[None]:
    """On some damaged files the Rust reader prints its own backtrace, past Python."""
    with ExitStack() as undo:
        with suppress(OSError):  # a windowed program has no standard error
            original = os.dup(2)
            undo.callback(os.close, original)
            undo.callback(os.dup2, original, 2)
            os.dup2(undo.enter_context(Path(os.devnull).open("wb")).fileno(), 2)
        yield


def _check_package(package: zipfile.ZipFile, name: str) -> None:
    if sum(member.file_size for member in package.infolist()) > MAX_UNPACKED_BYTES:
        raise InputError("too_large", "{file} unpacks to more than 1 GB. Split it up.", file=name)
    if not _WORKBOOK_PARTS.intersection(package.namelist()):
        raise not_a_table(name)
    if _MANIFEST in package.namelist() and b"encryption-data" in package.read(_MANIFEST):
        raise PasswordError
    for member in package.namelist():
        if re.fullmatch(r"xl/worksheets/[^/]+\.xml", member):
            with package.open(member) as xml:
                _check_extent(xml, name)


def _check_extent(xml: IO[bytes], name: str) -> None:
    """The reader fills the whole rectangle, so one stray cell far away would take all the memory."""
    block = xml.read(2**12)
    declared = _DIMENSION.search(block)
    if declared and column_number(declared[1]) * int(declared[2]) <= MAX_CELLS // 10:
        return
    rows = columns = 0
    while block:
        if cells := _FILLED_CELL.findall(block):
            rows = max(rows, int(cells[-1][1]))
            columns = max(columns, *map(column_number, {letters for letters, _ in cells}))
            check_size(name, rows, columns)
        more = xml.read(2**22)
        block = more and block[-200:] + more


def _sheet(source: CalamineSheet, name: str, hidden: bool, failures: Failures) -> Sheet:
    if source.end is None:
        return Sheet(Origin(name, source.name, hidden=hidden), ())
    height, width = source.end[0] + 1, source.end[1] + 1
    check_size(name, height, width)
    rows = source.iter_rows()
    chunks = []
    while chunk := list(islice(rows, _CHUNK_CELLS // width)):
        chunks.append([Cells.of(cells, _cell_text) for cells in np.array(chunk, dtype=object).T])
    columns = [Cells.joined(parts) for parts in zip(*chunks, strict=True)]
    margin = [Cells.repeating("", height)] * (width - len(columns))
    columns = [
        cells.edited({row: text for row, text in failures.get(place, {}).items() if row < height})
        for place, cells in enumerate([*margin, *columns])
    ]
    merged = tuple(
        (left, top, min(bottom, height - 1))
        for (top, left), (bottom, _) in source.merged_cell_ranges or ()
        if top < min(bottom, height - 1) and left < width
    )
    return Sheet(Origin(name, source.name, merged=merged, hidden=hidden), tuple(columns))


def _cell_text(cell: Any) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"  # all the digits that a spreadsheet keeps
    if isinstance(cell, date):
        return cell.isoformat().replace("T", " ").removesuffix(" 00:00:00")
    if isinstance(cell, time):
        return f"{cell.hour}:{cell.minute:02}"
    if isinstance(cell, timedelta):
        return "{}:{:02}".format(*divmod(round(cell.total_seconds() / 60), 60))
    return unicodedata.normalize("NFC", str(cell)).translate(_INVISIBLE)
