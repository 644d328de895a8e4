"""A sheet put together cell by cell, for the formats that are read here and not by calamine."""

from array import array

import numpy as np

from core.messages import InputError
from core.tables.files.appearance import Appearance, finished_sheet
from core.tables.files.cell_values import cell_text
from core.tables.files.faults import UnreadSheet
from core.tables.files.strays import find_strays
from core.tables.model.cells import MAX_CELLS, Cells, Origin, Sheet, check_size

_FARTHEST = 2**31 - 1


class SheetBuilder:
    def __init__(self, origin: Origin) -> None:
        self.origin = origin
        self.appearance = Appearance()
        self._codes: dict[str, int] = {"": 0}
        self._cells = array("i")  # row, column and code of each filled cell
        self._error: InputError | None = None

    def put(self, row: int, column: int, text: str, height: int = 1, width: int = 1) -> None:
        """`height` and `width` repeat the text over a block of cells."""
        if not text or self._error:
            return
        code = self._codes.setdefault(text, len(self._codes))
        if height == width == 1 and row < _FARTHEST > column:
            self._cells.extend((row, column, code))
            return
        try:
            check_size(self.origin.name, row + height, column + width)
            if len(self._cells) // 3 + height * width > MAX_CELLS:
                check_size(self.origin.name, row + height, MAX_CELLS)
        except InputError as error:
            self._error = error
            return
        rows, columns = np.mgrid[row : row + height, column : column + width].astype(np.intc)
        self._cells.frombytes(np.stack([rows, columns, np.full_like(rows, code)], axis=-1).tobytes())

    def sheet(self) -> Sheet | UnreadSheet:
        cells = np.frombuffer(self._cells, np.intc).reshape(-1, 3)
        try:
            if self._error:
                raise self._error
            is_stray = find_strays(self.origin.name, cells[:, 0], cells[:, 1])
            rows, columns, codes = cells[~is_stray].T
            height, width = int(rows.max(initial=-1)) + 1, int(columns.max(initial=-1)) + 1
            check_size(self.origin.name, height, width)
        except InputError as error:
            return UnreadSheet(self.origin.sheet, error)
        self.appearance.strays = [(row, column) for row, column, _code in cells[is_stray].tolist()]
        grid = np.zeros((width, height), np.int32)
        grid[columns, rows] = codes
        texts = list(self._codes)
        return finished_sheet(self.origin, [_column(texts, codes) for codes in grid], self.appearance)


def _column(texts: list[str], codes: np.ndarray) -> Cells:
    used, places = np.unique(codes, return_inverse=True)
    return Cells.coded([cell_text(texts[code]) for code in used.tolist()], places)
