"""Long text without quotation marks, split into columns as arrays of bytes.

Pandas makes a Python string of every cell of some columns. Here only the distinct values become strings.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from core.tables.model.cells import Cells

_WORD = 8  # bytes
_MAX_CELL_BYTES = 256  # a column with a longer cell is split in Python
_MASKS = np.array([2 ** (8 * size) - 1 for size in range(_WORD + 1)], "<u8")
_LINE_END = ord("\n")
_USUAL_DISTINCT = 1024  # unless told, pandas makes room for every cell to be distinct


class PlainText:
    """The content is UTF-8 with no zero byte, and each of its lines ends in a line feed."""

    def __init__(self, content: bytes, delimiter: str) -> None:
        self._content = content + bytes(_WORD + 1)
        text = np.frombuffer(content, np.uint8)
        is_end = text == ord(delimiter)
        is_end |= text == _LINE_END
        self._ends = np.flatnonzero(is_end)  # of the cells
        self._last_cells = np.flatnonzero(text.take(self._ends) == _LINE_END)  # of the lines
        # The eight bytes from each place on, as one number.
        self._words = np.ndarray(len(content) + 1, "<u8", self._content, strides=(1,))
        self.width = int(np.diff(self._last_cells, prepend=-1).max())

    def columns(self) -> Iterator[Cells]:
        cells = np.concatenate([[0], self._last_cells[:-1] + 1])
        starts = np.concatenate([[0], self._ends.take(self._last_cells[:-1]) + 1])
        for _place in range(self.width):
            ends = self._ends.take(cells)
            yield self._column(starts, ends - starts)  # past the end of a short line, the size is -1
            starts = ends + 1
            cells += cells < self._last_cells

    def _column(self, starts: np.ndarray, sizes: np.ndarray) -> Cells:
        if sizes.max() > _MAX_CELL_BYTES:
            return Cells.of(self._texts(starts, sizes))
        codes, distinct = self._by_first_word(starts, sizes)
        longer, offset = np.flatnonzero(sizes > _WORD), _WORD
        if not longer.size:
            lines = np.full((len(distinct), _WORD + 1), _LINE_END, np.uint8)
            lines[:, :_WORD] = distinct.astype("<u8").view(np.uint8).reshape(-1, _WORD)
            return _cells(
                lines.tobytes().translate(None, b"\0").decode(errors="replace").split("\n")[:-1], codes
            )
        while longer.size:  # cells that agree so far are told apart by their next eight bytes
            further, _words = self._by_first_word(starts[longer] + offset, sizes[longer] - offset)
            codes[longer] = codes.max() + 1 + _factorized(codes[longer] * len(codes) + further)[0]
            offset += _WORD
            longer = longer[sizes[longer] > offset]
        codes, distinct = _factorized(codes)
        examples = np.empty(len(distinct), np.intp)
        examples[codes] = np.arange(len(codes))
        return _cells(self._texts(starts[examples], sizes[examples]), codes)

    def _by_first_word(self, starts: np.ndarray, sizes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        words = self._words[starts]
        words &= _MASKS.take(sizes, mode="clip")
        return _factorized(words)

    def _texts(self, starts: np.ndarray, sizes: np.ndarray) -> list[str]:
        spans = zip(starts.tolist(), (starts + sizes).tolist(), strict=True)
        return [self._content[start:end].decode(errors="replace") for start, end in spans]


def _factorized(numbers: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return pd.factorize(numbers, size_hint=_USUAL_DISTINCT)


def _cells(texts: list[str], codes: np.ndarray) -> Cells:
    """The texts are distinct, so `Cells.coded` need not hash a long running number again."""
    if list(map(str.strip, texts)) != texts:
        return Cells.coded(texts, codes)
    codes = codes.astype(np.int32) + 1
    if "" in texts:
        blank = texts.index("") + 1
        del texts[blank - 1]
        codes = np.where(codes == blank, 0, codes - (codes > blank)).astype(np.int32)
    return Cells(("", *texts), codes)
