"""Sorting and filtering the rows of an imported table."""

import math
from dataclasses import dataclass

import numpy as np

from core.dataset import Selection
from core.tables.archive.source_table import SourceTable
from core.tables.model.cells import Cells
from core.tables.typed.reading import NOT_DATA, USED
from core.tables.values.classes import class_or_nan
from core.tables.values.dates import read_date
from core.tables.values.names import loose_key, species_key
from core.tables.values.numbers import is_missing


@dataclass(frozen=True)
class Query:
    text: str = ""  # every word must be in some cell of the row
    only: str = ""  # "problems" or "set_aside"
    sort_by: int | None = None
    descending: bool = False
    selection: Selection = Selection()
    also: int | None = None  # a row that is shown whatever the filter


def rows_for(table: SourceTable, query: Query) -> np.ndarray:
    reading = table.reading
    columns = reading.columns
    shown = (reading.states != NOT_DATA) & ~outside(table, query.selection)
    if query.only == "set_aside":
        shown &= reading.states != USED
    elif query.only == "problems":
        shown &= np.isin(np.arange(len(shown)), reading.problems["row"])
    for word in query.text.casefold().split():
        shown &= np.any([_holds(cells, word) for cells in columns], axis=0)
    if query.also is not None and query.also < len(shown):
        shown[query.also] = True
    rows = np.flatnonzero(shown)
    if query.sort_by is None or query.sort_by >= len(columns):
        return rows
    cells = columns[query.sort_by].take(rows)
    ranks = _ranks(table, query.sort_by, cells)[cells.codes]
    return rows[np.lexsort((-ranks if query.descending else ranks, cells.map(is_missing)))]


def _holds(cells: Cells, word: str) -> np.ndarray:
    return np.array([word in text.casefold() for text in cells.texts])[cells.codes]


def outside(table: SourceTable, selection: Selection) -> np.ndarray:
    """Rows whose records all belong to another lake, period, species, sex or gear."""
    frame = table.reading.frame
    inside = np.ones(len(frame), bool)
    for name, same in (("lake", loose_key), ("species", species_key), ("sex", str), ("gear", loose_key)):
        wanted = getattr(selection, name)
        if wanted is not None and name in frame:
            names = [each for each in frame[name].cat.categories if same(each) == same(wanted)]
            inside &= frame[name].isin([*names, ""] if name in ("species", "gear") else names).to_numpy()
    if selection.years and "year" in frame:
        inside &= frame["year"].between(*selection.years).to_numpy()
    is_outside = np.zeros(table.sheet.height, bool)
    is_outside[frame.index[~inside]] = True
    is_outside[frame.index[inside]] = False
    return is_outside


def _ranks(table: SourceTable, place: int, cells: Cells) -> np.ndarray:
    """For each distinct text: numbers and dates by their value, then the rest by the alphabet."""
    column = table.plan.columns[place]

    def value(text: str) -> float:
        if column.role != "date":
            if text.isdecimal():
                return float(text)
            return math.nan if text[:1].isalpha() else class_or_nan(text.rstrip("+"), column.thousands)
        try:
            return float(np.nan_to_num(read_date(text, table.plan.date_order or "dmy")) @ (10_000, 100, 1))
        except ValueError:
            return math.nan

    values = np.fromiter(map(value, cells.texts), float, len(cells.texts))
    numbers = np.flatnonzero(~np.isnan(values))
    others = sorted(np.flatnonzero(np.isnan(values)).tolist(), key=lambda code: cells.texts[code].casefold())
    return np.argsort(np.concatenate([numbers[np.argsort(values[numbers])], others]))
