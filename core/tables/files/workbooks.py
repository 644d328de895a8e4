"""The sheets of an xlsx, xlsm, xls or ods file, as cells of text."""

import io
import os
import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from datetime import date, datetime, time
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from core.messages import InputError
from core.tables.files.appearance import Appearance, Survey, finished_sheet
from core.tables.files.cell_values import cell_text, clock_text
from core.tables.files.faults import Damage, UnreadSheet, damaged, has_password, not_a_table
from core.tables.files.ods import read_ods
from core.tables.files.packages import Package
from core.tables.files.xls import survey_xls
from core.tables.files.xlsx import main_part, survey_xlsx
from core.tables.model.cells import Cells, Origin, Sheet, check_size

_ODS_CONTENT, _ODS_MANIFEST, _ODS_META = "content.xml", "META-INF/manifest.xml", "meta.xml"
_SPREADSHEET_PROGRAM = re.compile(rb"generator>[^<]*(Office|Calligra|[Gg]numeric|Collabora)")
_CHUNK_CELLS = 500_000


def read_workbook(content: bytes, name: str) -> list[Sheet | UnreadSheet]:
    if not content.startswith(b"PK"):
        return _read_values(survey_xls(content, name), name)
    package = Package(content, name)
    if _ODS_MANIFEST in package and b"encryption-data" in b"".join(package.blocks(_ODS_MANIFEST)):
        raise has_password(name)
    if _ODS_CONTENT in package:
        meta = b"".join(package.blocks(_ODS_META)) if _ODS_META in package else b""
        return read_ods(
            package.blocks(_ODS_CONTENT), name, is_calculated=bool(_SPREADSHEET_PROGRAM.search(meta))
        )
    if (main := main_part(package)) is None:
        raise not_a_table(name)
    return _read_values(survey_xlsx(content, package, main, name), name)


def _read_values(survey: Survey, name: str) -> list[Sheet | UnreadSheet]:
    with _calamine_faults():
        book = CalamineWorkbook.from_filelike(io.BytesIO(survey.content))
    sheets: list[Sheet | UnreadSheet] = []
    with book:
        for entry in book.sheets_metadata:
            if entry.typ != SheetTypeEnum.WorkSheet:
                continue
            is_hidden = entry.visible != SheetVisibleEnum.Visible
            origin = Origin(name, entry.name, hidden=is_hidden, dates_from_1904=survey.dates_from_1904)
            try:
                sheets.append(_sheet(book, origin, survey.sheets.get(entry.name) or Appearance()))
            except Damage:
                sheets.append(UnreadSheet(entry.name, damaged(origin.name)))
            except InputError as error:
                sheets.append(UnreadSheet(entry.name, error))
    return sheets


def _sheet(book: CalamineWorkbook, origin: Origin, appearance: Appearance | InputError) -> Sheet:
    if isinstance(appearance, InputError):
        raise appearance
    with _calamine_faults():
        source = book.get_sheet_by_name(origin.sheet)
        merged = source.merged_cell_ranges or ()
    appearance.merged = [(left, top, bottom) for (top, left), (bottom, _right) in merged]
    return finished_sheet(origin, _columns(source, origin), appearance)


def _columns(source: CalamineSheet, origin: Origin) -> list[Cells]:
    if source.end is None:
        return []
    height, width = source.end[0] + 1, source.end[1] + 1
    check_size(origin.name, height, width)
    rows = source.iter_rows()  # from the sheet's first row, but only from its first filled column
    chunks = []
    while True:
        with _calamine_faults():
            chunk = list(islice(rows, _CHUNK_CELLS // width))
        if not chunk:
            break
        chunks.append([_column(cells, origin) for cells in np.array(chunk, dtype=object).T])
    columns = [Cells.joined(parts) for parts in zip(*chunks, strict=True)]
    return [Cells.repeating("", height)] * (width - len(columns)) + columns


def _column(cells: np.ndarray, origin: Origin) -> Cells:
    kinds = set(map(type, cells))
    if bool in kinds:  # True equals 1, so they would be taken for one value
        cells[:] = [cell_text(cell) if isinstance(cell, bool) else cell for cell in cells]
    day_zero = datetime(1904, 1, 1) if origin.dates_from_1904 else datetime(1899, 12, 31)
    return Cells.of(cells, partial(_among_times, day_zero) if time in kinds else cell_text)


def _among_times(day_zero: datetime, cell: Any) -> str:
    return clock_text(cell, day_zero) if isinstance(cell, date) else cell_text(cell)


@contextmanager
def _calamine_faults() -> Iterator[None]:
    """On bad bytes calamine raises its own errors or OSError, or panics and prints a backtrace."""
    try:
        with _quiet_stderr():
            yield
    except BaseException as error:  # a panic is not an Exception, and its class cannot be imported
        if isinstance(error, CalamineError | OSError) or type(error).__name__ == "PanicException":
            raise Damage from error
        raise


@contextmanager
def _quiet_stderr() -> Iterator[None]:
    with ExitStack() as undo:
        with suppress(OSError):  # a windowed program has no standard error
            original = os.dup(2)
            undo.callback(os.close, original)
            undo.callback(os.dup2, original, 2)
            os.dup2(undo.enter_context(Path(os.devnull).open("wb")).fileno(), 2)
        yield
