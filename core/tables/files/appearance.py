"""What a sheet shows besides its values: errors, and what is hidden, merged or struck through."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from core.messages import InputError, Message, caveat
from core.tables.model.cells import MAX_COLUMNS, Cells, Origin, Sheet, column_letter
from core.tables.model.plan import rows_in, runs

_STROKE = "\u0336"  # draws a line through the character before it


@dataclass
class Appearance:
    """Filled in by a format's reader. Rows and columns count from 0, and a stretch includes its last row."""

    texts: dict[int, dict[int, str]] = field(default_factory=lambda: defaultdict(dict))  # by column and row
    merged: list[tuple[int, int, int]] = field(default_factory=list)  # column, first row, last row
    hidden_columns: set[int] = field(default_factory=set)
    hidden_rows: list[tuple[int, int]] = field(default_factory=list)
    struck: dict[int, list[tuple[int, int]]] = field(default_factory=lambda: defaultdict(list))  # by column
    filtered: bool = False
    strays: list[tuple[int, int]] = field(default_factory=list)  # row and column of cells that are not read
    # Formulas whose stored result may be only a writer's placeholder, and columns with a real result.
    placeholders: dict[int, dict[int, str]] = field(default_factory=lambda: defaultdict(dict))
    calculated_columns: set[int] = field(default_factory=set)

    def hide_columns(self, first: int, last: int) -> None:
        self.hidden_columns.update(range(max(first, 0), min(last + 1, MAX_COLUMNS)))

    def replacements(self) -> dict[int, dict[int, str]]:
        """By column and row, the texts that take the place of what the file has stored."""
        uncalculated = self.placeholders.keys() - self.calculated_columns
        return {
            column: {
                row: text
                for row, text in (
                    *self.texts[column].items(),
                    *(self.placeholders[column].items() if column in uncalculated else ()),
                )
                if (row, column) not in self.strays
            }
            for column in self.texts.keys() | uncalculated
        }


@dataclass(frozen=True)
class Survey:
    """What is found out about an xlsx or xls file before calamine reads its values."""

    content: bytes  # the file without its stray cells
    sheets: dict[str, Appearance | InputError] = field(default_factory=dict)  # an error says why not to read
    dates_from_1904: bool = False


def finished_sheet(origin: Origin, columns: Sequence[Cells], appearance: Appearance) -> Sheet:
    columns = _with_texts(columns, appearance.replacements())
    height = len(columns[0]) if columns else 0
    struck_rows = _strike(columns, appearance.struck, height)
    origin = replace(
        origin,
        merged=tuple(
            (column, first, min(last, height - 1))
            for column, first, last in appearance.merged
            if 0 <= first < min(last, height - 1) and 0 <= column < len(columns)
        ),
        hidden_columns=tuple(sorted(place for place in appearance.hidden_columns if place < len(columns))),
        hidden_rows=runs(rows_in(appearance.hidden_rows, height)),
        filtered=appearance.filtered,
        struck_rows=runs(struck_rows),
    )
    return Sheet(origin, tuple(columns), tuple(_stray_notes(origin, appearance.strays)))


def _with_texts(columns: Sequence[Cells], texts: dict[int, dict[int, str]]) -> list[Cells]:
    """The sheet grows to hold them: a last column of nothing but formulas has no values to give it width."""
    texts = {column: by_row for column, by_row in texts.items() if by_row}
    if not texts:
        return list(columns)
    height = max(len(columns[0]) if columns else 0, *(max(by_row) + 1 for by_row in texts.values()))
    grown = [replace(cells, codes=np.pad(cells.codes, (0, height - len(cells)))) for cells in columns]
    grown += [Cells.repeating("", height)] * (max(texts) + 1 - len(columns))
    return [_without_unused_texts(cells.edited(texts.get(place, {}))) for place, cells in enumerate(grown)]


def _without_unused_texts(cells: Cells) -> Cells:
    used, codes = np.unique(cells.codes, return_inverse=True)
    return Cells.coded([cells.texts[code] for code in used.tolist()], codes)


def _strike(columns: list[Cells], struck: dict[int, list[tuple[int, int]]], height: int) -> np.ndarray:
    """The rows in which most values are struck through.

    A lone struck number is marked in its text, so that it is listed as a problem and not used.
    """
    if not struck:
        return np.zeros(height, bool)
    by_column = {
        place: rows_in(stretches, height) & columns[place].filled
        for place, stretches in struck.items()
        if place < len(columns)
    }
    filled = sum((cells.filled for cells in columns), np.zeros(height, int))
    is_struck = 2 * sum(by_column.values(), np.zeros(height, int)) > filled
    for place, marked in by_column.items():
        cells = columns[place]
        lone = np.flatnonzero(marked & ~is_struck & cells.map(lambda text: text[:1].isdigit())).tolist()
        columns[place] = cells.edited({row: f"✗ {_STROKE.join(cells[row])}{_STROKE}" for row in lone})
    return is_struck


def _stray_notes(origin: Origin, strays: Iterable[tuple[int, int]]) -> Iterable[Message]:
    if names := tuple(f"{column_letter(column)}{row + 1}" for row, column in sorted(strays)):
        yield caveat(
            "stray_cells",
            "In {file}, these cells lie far outside the table and are not read: {cells}.",
            file=origin.name,
            cells=names,
        )
