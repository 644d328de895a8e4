"""Rows in a list of fish that are no further fish: empty rows of a form, and a fish's later annuli."""

import numpy as np
import pandas as pd

from core.tables.model.cells import Cells, Sheet
from core.tables.model.plan import Plan, runs
from core.tables.values.ages import age_or_nan
from core.tables.values.numbers import number_or_nan
from core.tables.values.vocabulary import key, word_set

_OF_A_FISH = ("age", "sex", "length", "weight", "count", "year_class")
_OF_A_SAMPLE = ("lake", "species", "gear", "date", "year", "month", "day")
_MIN_EMPTY_ROWS = 3  # at the end of a sample that others follow
_FIRST_ROWS = 2_000


def fish_numbers(plan: Plan) -> list[int]:
    """The columns that number the fish."""
    ids = word_set("headers", "fish_ids")
    return [place for place in plan.places("") if key(plan.columns[place].header) in ids]


def prefilled_rows(sheet: Sheet, plan: Plan, left: np.ndarray) -> np.ndarray:
    """Rows after a sample's last fish that have only what was filled in beforehand, such as its date.

    A blank row among the fish is a fish that was not measured, and so is one with NA written in it.
    """
    found = np.zeros(sheet.height, bool)
    if plan.kind != "fish" or not plan.places("age", "length", "weight") or len(plan.places("count")) > 1:
        return found
    is_blank = left.copy()
    # A formula that copies an empty cell gives 0. Beside a length of 0, an age of 0 is such a cell too.
    has_no_length = np.any([_is_zero(sheet.columns[place]) for place in plan.places("length")], axis=0)
    for place in plan.places(*_OF_A_FISH):
        cells, role = sheet.columns[place], plan.columns[place].role
        may_be_zero = role in ("length", "weight") or (has_no_length & (role != "count"))
        is_blank &= ~cells.filled | (_is_zero(cells) & may_be_zero)
    if not is_blank.any() or plan.places("effort"):  # with an effort, a row without fish is an empty haul
        return found
    rows = np.flatnonzero(left)
    ends_sample = np.diff(rows, append=sheet.height + 1) > 1
    for place in plan.places(*_OF_A_SAMPLE):
        codes = sheet.columns[place].codes[rows]
        ends_sample[:-1] |= (codes[1:] != codes[:-1]) & (codes[1:] != 0)
    for first, last in runs(is_blank[rows]):
        if last == len(rows) - 1 or (ends_sample[last] and last - first + 1 >= _MIN_EMPTY_ROWS):
            found[rows[first : last + 1]] = True
    return found


def _is_zero(cells: Cells) -> np.ndarray:
    return cells.codes == (cells.texts.index("0") if "0" in cells.texts else -1)


def further_rows_of_a_fish(sheet: Sheet, plan: Plan, left: np.ndarray) -> np.ndarray:
    """Back-calculation gives a fish one row for each annulus. All but one of them are found."""
    found = np.zeros(sheet.height, bool)
    if plan.kind != "fish" or not (plan.places("age") and plan.places("length")) or plan.places("count"):
        return found
    rows = np.flatnonzero(left)
    for place in fish_numbers(plan):
        if _repeated(sheet, plan, place, rows[:_FIRST_ROWS]).any():
            found[rows] = _repeated(sheet, plan, place, rows)
            return found
    for place in plan.places(""):
        if _later_annuli(sheet, plan, place, rows[:_FIRST_ROWS]).any():
            found[rows] = _later_annuli(sheet, plan, place, rows)
            break
    return found


def _repeated(sheet: Sheet, plan: Plan, id_place: int, rows: np.ndarray) -> np.ndarray:
    """Rows with another's number and sample. They repeat its values, or give its length a year earlier."""
    frame = pd.DataFrame({place: sheet.columns[place].codes[rows] for place in range(len(plan.columns))})
    fish = [id_place, *plan.places(*_OF_A_SAMPLE)]
    again = (frame.duplicated(fish) & (frame[id_place] != 0)).to_numpy()
    if again.sum() < max(3, 0.1 * len(rows)):
        return np.zeros(len(rows), bool)
    same = frame.duplicated([*fish, *plan.places(*_OF_A_FISH)]).to_numpy()
    # A sample's number stands beside many different fish, although most of them may repeat one another.
    if (again & ~same).sum() <= 0.05 * min(again.sum(), (~again).sum()):
        return again & same
    ages = sheet.columns[plan.places("age")[0]].take(rows).map(age_or_nan, float)
    lengths = sheet.columns[plan.places("length")[0]].take(rows).map(number_or_nan, float)
    grows = again[1:] & (np.diff(frame[id_place]) == 0) & (np.diff(ages) == 1) & (np.diff(lengths) > 0)
    return np.append(grows, False) if grows.sum() > 0.9 * again.sum() else np.zeros(len(rows), bool)


def _later_annuli(sheet: Sheet, plan: Plan, place: int, rows: np.ndarray) -> np.ndarray:
    """Without a known number of the fish, a column that counts from 1 to its age gives such rows away."""
    annulus = sheet.columns[place].take(rows).map(number_or_nan, float)
    later = annulus > 1
    if later.sum() < max(3, 0.1 * len(rows)):
        return np.zeros(len(rows), bool)
    follows = np.diff(annulus, prepend=np.nan) == 1
    for other in plan.places(*_OF_A_FISH):
        follows &= np.diff(sheet.columns[other].codes[rows], prepend=-1) == 0
    follows &= annulus <= sheet.columns[plan.places("age")[0]].take(rows).map(age_or_nan, float) + 1
    return later & follows if follows[later].mean() > 0.95 else np.zeros(len(rows), bool)
