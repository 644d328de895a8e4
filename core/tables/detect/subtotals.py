"""Rows without a label that only add up, or average, the rows next to them."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Self

import numpy as np

from core.tables.model.cells import Sheet
from core.tables.model.plan import NUMBER_ROLES, Plan
from core.tables.values.ages import age_or_nan
from core.tables.values.dates import is_date, is_serial, read_date
from core.tables.values.numbers import number_or_nan
from core.tables.values.vocabulary import says

_LEVELS = 3  # weeks, months and the year
_MAX_NUMBER_COLUMNS = 12
_LONG_BLOCK = 5  # no row is the exact sum of so many others by chance
_NEAR_THE_MEAN = 0.05  # a mean is often not brought up to date when a fish is added
# What a row of data has in a column of each role, and a summary lacks. The finest come first.
_MARKS_OF_DATA: dict[str, Callable[[str], bool]] = {
    "age": lambda text: age_or_nan(text) % 1 == 0,
    "date": lambda text: is_serial(text) or is_date(text) or (text[:1].isdigit() and text.endswith(".")),
    "day": str.isdigit,
    **dict.fromkeys(("month", "year", "year_class", "sex", "gear", "species", "lake"), bool),
}


@dataclass(frozen=True, eq=False)
class _Rows:
    """The rows that are still taken as data. Every array is by row."""

    numbers: np.ndarray  # [column, row]
    is_open: np.ndarray  # without an age or a day of its own, so it could be a summary
    pattern: np.ndarray  # a number for each combination of blank cells
    begins: list[np.ndarray]  # where a group begins: after a gap, and then for each key, the finest first

    def reversed(self) -> Self:
        ends = [np.append(begins[1:], True)[::-1] for begins in self.begins]
        return type(self)(self.numbers[:, ::-1], self.is_open[::-1], self.pattern[::-1], ends)


def subtotals(sheet: Sheet, plan: Plan, left: np.ndarray) -> np.ndarray:
    found, places = np.zeros(sheet.height, bool), np.flatnonzero(left)
    rows = _rows(sheet, plan, places)
    if rows is None:
        return found
    is_total = np.zeros(len(places), bool)
    for _level in range(_LEVELS):
        if not (more := _summaries(rows, is_total, means=True)).any():
            break
        is_total |= more
    if not is_total.any() and rows.is_open.mean() < 1 / 3:  # totals may also stand over their rows
        is_total = _summaries(rows.reversed(), is_total, means=False)[::-1]
    found[places[is_total]] = True
    return found


def _rows(sheet: Sheet, plan: Plan, places: np.ndarray) -> _Rows | None:
    keys = {
        role: sheet.columns[plan.places(role)[0]].take(places) for role in _MARKS_OF_DATA if plan.places(role)
    }
    weeks = [place for place in plan.places("") if says(plan.columns[place].header, "headers", "periods")]
    if weeks and not keys.keys() & {"age", "date", "day"}:
        keys = {"day": sheet.columns[weeks[0]].take(places), **keys}  # a number, like a day
    if not keys or not plan.places(*NUMBER_ROLES) or len(places) < 3:
        return None
    own = [next(iter(keys)), *(["sex"] if "sex" in keys and plan.gives("length", "weight") else [])]
    is_open = ~np.any([keys[role].map(_MARKS_OF_DATA[role]) for role in own], axis=0)
    if not is_open.any():
        return None
    has = {role: cells.map(_MARKS_OF_DATA[role]) for role, cells in keys.items()}
    columns = plan.places(*NUMBER_ROLES)[:_MAX_NUMBER_COLUMNS]
    numbers = np.array([sheet.columns[place].take(places).map(number_or_nan, float) for place in columns])
    pattern = np.dot(1 << np.arange(len(has)), list(has.values()))
    begins = [np.diff(places, prepend=places[0]) > 1]
    begins += [_changes(keys[role].codes, known) for role, known in has.items()]
    if "date" in keys:
        begins.append(_changes(keys["date"].map(_month, int), has["date"]))
    return _Rows(numbers, is_open, pattern, begins)


def _month(date: str) -> int:
    with suppress(ValueError):
        return int(np.nan_to_num(read_date(date)[1]))
    return 0


def _changes(values: np.ndarray, known: np.ndarray) -> np.ndarray:
    latest = values[np.maximum.accumulate(np.where(known, np.arange(len(values)), 0))]
    return np.diff(latest, prepend=latest[0]) != 0


def _block_starts(rows: _Rows, is_total: np.ndarray, candidates: np.ndarray) -> Iterator[np.ndarray]:
    """Where the block above each candidate may begin: at the top, after a summary, or with a group."""
    yield np.zeros(len(candidates), int)
    yield np.concatenate([[0], candidates[:-1] + 1])
    for begins in (np.concatenate([[False], is_total[:-1]]), *rows.begins):
        yield np.maximum.accumulate(np.where(begins, np.arange(len(begins)), 0))[
            np.maximum(candidates - 1, 0)
        ]


def _summaries(rows: _Rows, is_total: np.ndarray, *, means: bool) -> np.ndarray:
    """The open rows that sum up a block of the rows above them, totals apart."""
    candidates = np.flatnonzero(rows.is_open & ~is_total & np.isfinite(rows.numbers).any(axis=0))
    found = np.zeros(len(is_total), bool)
    if not len(candidates):
        return found
    values = rows.numbers[:, candidates]
    given, rounding = np.isfinite(values), _rounding(values)
    data = np.where(is_total, 0, np.nan_to_num(rows.numbers))
    running = [np.pad(each.cumsum(axis=1), ((0, 0), (1, 0))) for each in (data, data**2, data != 0)]
    summed = np.zeros(len(candidates))  # how many rows it is the sum of
    is_mean, is_near = np.zeros((2, len(candidates)), bool)
    for start in _block_starts(rows, is_total, candidates):
        total, squares, size = (each[:, candidates] - each[:, start] for each in running)
        fewest, mean = np.where(given, size, np.inf).min(axis=0), total / np.maximum(size, 1)
        adds_up = (~given | (np.abs(values - total) <= np.minimum(rounding, 0.002 * total))).all(axis=0)
        summed = np.maximum(summed, np.where(adds_up, np.where(given, size, 0).max(axis=0), 0))
        varies = means & (fewest > 2) & (given & (squares > 1.0005 * total * mean)).any(axis=0)
        is_mean |= varies & (~given | (np.abs(values - mean) <= rounding)).all(axis=0)
        is_near |= varies & (~given | (np.abs(values - mean) <= _NEAR_THE_MEAN * mean)).all(axis=0)

    kind = rows.pattern[candidates]

    def among_its_like(flags: np.ndarray) -> np.ndarray:
        return np.bincount(kind, flags)[kind]

    # One row can match by chance, so most of the rows with the same blanks must match too.
    matches, alike = among_its_like((summed > 1) | is_mean), among_its_like(np.ones(len(kind)))
    is_habit = (matches > (alike - among_its_like(summed == 1)) / 2) & (alike <= len(is_total) / 2)
    is_finer = (given & (rounding < _finest_rounding(rows)[:, None])).any(axis=0)
    ends_block = np.append(np.any([rows.begins[0], *rows.begins[2:]], axis=0)[1:], True)[candidates]
    is_sum = (summed >= _LONG_BLOCK) | (is_habit & (summed > 0))
    is_mean &= is_habit & ((matches > 1) | (ends_block & (given.sum(axis=0) > 1)))
    has_own_decimals = is_near & ends_block & is_finer
    is_mean |= has_own_decimals & (2 * among_its_like(has_own_decimals) > among_its_like(is_finer))
    is_mean |= (among_its_like(is_near & ends_block) == alike) & (alike > 1) & (given.sum(axis=0) > 1)
    found[candidates[is_sum | is_mean]] = True
    return found


def _rounding(values: np.ndarray) -> np.ndarray:
    """Half of the last digit that is written, up to two decimals."""
    is_whole, is_tenths = (np.abs(values * scale - np.round(values * scale)) < 1e-6 for scale in (1, 10))
    return np.select([is_whole, is_tenths], [0.501, 0.0501], 0.00501)


def _finest_rounding(rows: _Rows) -> np.ndarray:
    """Of each column, among the rows that are surely data."""
    known = (column[np.isfinite(column) & ~rows.is_open][:2000] for column in rows.numbers)
    return np.array([_rounding(each).min() if len(each) >= 5 else 0 for each in known])
