"""The cells of a file, as text. Each distinct text of a column is kept, and later read, only once."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd

from core.messages import InputError, Message

MAX_ROWS = 2_000_000
MAX_COLUMNS = 2_000
MAX_CELLS = 80_000_000
MAX_FILE_BYTES = 200 * 2**20
MAX_UNPACKED_BYTES = 2**30
HEAD_ROWS = 100  # the header is looked for among these

Rows = np.ndarray | slice


@dataclass(frozen=True, eq=False)
class Cells:
    """One column."""

    texts: tuple[str, ...]  # distinct, and the first is ""
    codes: np.ndarray  # for each row, its place in `texts`

    @classmethod
    def coded(cls, texts: Iterable[str], codes: np.ndarray) -> Self:
        """From texts that may repeat or have spaces around them."""
        stripped = ("", *map(str.strip, texts))
        if len(set(stripped)) == len(stripped):
            return cls(stripped, codes.astype(np.int32) + 1)
        places, distinct = pd.factorize(np.array(stripped, dtype=object))
        return cls(tuple(distinct.tolist()), places[1:].astype(np.int32)[codes])

    @classmethod
    def of(cls, cells: Sequence[Any] | np.ndarray, as_text: Callable[[Any], str] = str) -> Self:
        codes, distinct = pd.factorize(np.asarray(cells, dtype=object), use_na_sentinel=False)
        return cls.coded(map(as_text, distinct), codes)

    @classmethod
    def repeating(cls, text: str, rows: int) -> Self:
        return cls.coded([text], np.zeros(rows, np.int32))

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        if len(parts) == 1:
            return parts[0]
        starts = np.cumsum([0, *(len(part.texts) for part in parts)])
        codes = np.concatenate([part.codes + start for part, start in zip(parts, starts, strict=False)])
        return cls.coded((text for part in parts for text in part.texts), codes)

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, row: int) -> str:
        return self.texts[self.codes[row]]

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Cells) and self.texts == other.texts and np.array_equal(self.codes, other.codes)
        )

    @property
    def filled(self) -> np.ndarray:
        return self.codes != 0

    def take(self, rows: Rows) -> Self:
        return replace(self, codes=self.codes[rows])

    def map(self, read: Callable[[str], Any], dtype: Any = bool) -> np.ndarray:
        """`read` of each row's text. It is called once for each text that occurs."""
        occurs = np.bincount(self.codes, minlength=len(self.texts)) > 0
        occurs[0] = True
        results = np.array([read(self.texts[code]) for code in np.flatnonzero(occurs).tolist()], dtype)
        by_text = results[np.cumsum(occurs) - 1]
        if by_text.dtype == bool and not by_text.any():
            return np.zeros(len(self), bool)
        return by_text.take(self.codes, axis=0)

    def where_word(self, test: Callable[[str], bool]) -> np.ndarray:
        """The rows whose text starts with a letter and passes the test. Quick among many numbers."""
        return np.isin(self.codes, [code for code in self._word_codes if test(self.texts[code])])

    @cached_property
    def _word_codes(self) -> list[int]:
        return [code for code, text in enumerate(self.texts) if text >= "A" and text[0].isalpha()]

    def tally(self) -> dict[str, int]:
        """How many rows hold each text, blanks apart."""
        counts = np.bincount(self.codes, minlength=1)
        return {self.texts[code]: int(counts[code]) for code in np.flatnonzero(counts).tolist() if code}

    def edited(self, edits: Mapping[int, str]) -> Self:
        if not edits:
            return self
        codes = self.codes.copy()
        codes[list(edits)] = len(self.texts) + np.arange(len(edits))
        return self.coded([*self.texts, *edits.values()], codes)


@dataclass(frozen=True)
class Origin:
    """Where cells came from, and what the file said about them besides their text."""

    file: str
    sheet: str = ""
    first_row: int = 1  # the file's number for row 0
    encoding: str = ""  # of a text file
    delimiter: str = ""
    widths: tuple[int, ...] = ()  # how many fields each of a text file's first lines has
    merged: tuple[tuple[int, int, int], ...] = ()  # column, first row, last row
    hidden: bool = False  # the whole sheet
    hidden_columns: tuple[int, ...] = ()
    hidden_rows: tuple[tuple[int, int], ...] = ()  # first and last row of each stretch
    filtered: bool = False  # a filter is on, so the hidden rows are probably its doing
    struck_rows: tuple[tuple[int, int], ...] = ()  # stretches of rows that are struck through
    dates_from_1904: bool = False  # a date's serial number counts the days from 1904, not from 1900
    path: str = ""  # of the file in full; none for pasted cells
    digest: str = ""  # of the file's bytes, to tell whether it has changed since
    all_sheets: tuple[str, ...] = ()  # the names of those that the file had

    @property
    def name(self) -> str:
        return f"{self.file} [{self.sheet}]" if self.sheet else self.file


@dataclass(frozen=True)
class Sheet:
    origin: Origin
    columns: tuple[Cells, ...]
    notes: tuple[Message, ...] = field(default=(), compare=False)  # on what the file has but could not give

    @property
    def height(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    def row(self, row: int) -> list[str]:
        return [cells[row] for cells in self.columns]

    def cells_in_rows(self) -> np.ndarray:
        """How many cells of each row hold something."""
        counts = np.zeros(self.height, np.int32)
        for cells in self.columns:
            counts += cells.filled
        return counts

    def part(self, start: int, stop: int) -> Self:
        merged = tuple(
            (column, first - start, min(last, stop - 1) - start)
            for column, first, last in self.origin.merged
            if start <= first < stop
        )
        origin = replace(
            self.origin,
            first_row=self.origin.first_row + start,
            widths=self.origin.widths[start:stop],
            merged=merged,
            hidden_rows=_within(self.origin.hidden_rows, start, stop),
            struck_rows=_within(self.origin.struck_rows, start, stop),
        )
        return type(self)(origin, tuple(cells.take(slice(start, stop)) for cells in self.columns))


def _within(stretches: Iterable[tuple[int, int]], start: int, stop: int) -> tuple[tuple[int, int], ...]:
    """What falls in the rows from `start` to before `stop`, counted from `start`."""
    return tuple(
        (max(first, start) - start, min(last, stop - 1) - start)
        for first, last in stretches
        if first < stop and last >= start
    )


def column_letter(column: int) -> str:
    """A, B, … Z, AA, as a spreadsheet names its columns."""
    before, last = divmod(column, 26)
    return (column_letter(before - 1) if before else "") + chr(ord("A") + last)


def check_size(name: str, rows: int, columns: int) -> None:
    if rows > MAX_ROWS + HEAD_ROWS:
        raise InputError(
            "too_many_rows", "{file} has more than {most:,} rows. Split it up.", file=name, most=MAX_ROWS
        )
    if columns > MAX_COLUMNS or rows * columns > MAX_CELLS:
        raise InputError(
            "too_many_cells",
            "{file} spreads over {rows:,} rows and {columns:,} columns, which is too large. "
            "Delete stray cells and columns that are not needed.",
            file=name,
            rows=rows,
            columns=columns,
        )
