"""Rows whose labels say that they describe the fish of other rows: means, extremes and shares."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from core.tables.detect.fish_rows import fish_numbers
from core.tables.detect.guessing import names_quantities
from core.tables.model.cells import Cells, Sheet
from core.tables.model.plan import Plan, runs
from core.tables.values.ages import age_or_nan
from core.tables.values.dates import is_date
from core.tables.values.headings import quantity_named
from core.tables.values.numbers import number_or_nan
from core.tables.values.vocabulary import key, word_set, words

_CLOSING_ROWS = 12
_LONGEST_LABEL = 20
_MAX_AGES = 8
_STATISTICS: tuple[Callable[[np.ndarray], Any], ...] = (
    len, np.sum, np.mean, np.median, np.min, np.max, np.std, partial(np.std, ddof=1),
)  # fmt: skip
_MIN_FISH = 5  # over a block of statistics


def rows_of_statistics(sheet: Sheet, plan: Plan, left: np.ndarray) -> np.ndarray:
    """Rows such as Mean, SD and Max in a list of fish. They have an age too, so only the label tells."""
    found = _closing_statistics(sheet, plan, left)
    for cells, column in zip(sheet.columns, plan.columns, strict=True):
        if column.role != "sex":
            found |= _blocks_of_statistics(cells, left)
    for place in fish_numbers(plan):
        found |= sheet.columns[place].where_word(lambda text: _is_label(text) and len(text) > 1)
    found |= _closing_block(sheet, plan, left)
    for place in plan.places("sex"):
        found[found] = ~sheet.columns[place].take(found).map(lambda text: text.isalpha())
    return found


def _is_word(text: str) -> bool:
    return text[:1].isalpha() and not text[-1].isdigit() and len(text) < _LONGEST_LABEL


def _is_label(text: str) -> bool:
    return _is_word(text) and any(key(text) in word_set("cells", name) for name in ("totals", "statistics"))


def _closing_statistics(sheet: Sheet, plan: Plan, left: np.ndarray) -> np.ndarray:
    """At the foot of the table, one label is enough if its row begins with it."""
    found = np.zeros(sheet.height, bool)
    dated = [sheet.columns[place] for place in plan.places("year", "date")]
    for row in np.flatnonzero(left)[-_CLOSING_ROWS:]:
        place = next(place for place, text in enumerate(sheet.row(row)) if text)
        cells = sheet.columns[place]
        is_alone = _is_label(cells[row]) and (cells.codes == cells.codes[row]).sum() == 1
        found[row] = is_alone and not any(is_date(other[row]) for other in dated if other is not cells)
    return found


def _closing_block(sheet: Sheet, plan: Plan, left: np.ndarray) -> np.ndarray:
    """The last rows, without labels: statistics of all the fish, or means at age under such a title."""
    found, rows = np.zeros(sheet.height, bool), np.flatnonzero(left)
    tail = rows[max(len(rows) - _CLOSING_ROWS, _MIN_FISH) :]
    for title in [row for row in tail if not left[row - 1] and _is_title_of_means(sheet.row(row))][:1]:
        under = tail[tail > title]
        ages = [sheet.columns[place].take(under).tally() for place in plan.places("age")]
        found[under] = len(under) <= _MAX_AGES and all(rows == 1 for each in ages for rows in each.values())
    columns = [sheet.columns[place] for place in plan.places("age", "length", "weight")]
    for cells in [sheet.columns[place] for place in plan.places("age")]:
        fractions = [row for row in tail if age_or_nan(cells[row]) % 1 > 0]
        if not fractions or (cells.take(rows[rows < fractions[0]]).map(age_or_nan, float) % 1 > 0).any():
            continue
        for start in tail[tail <= fractions[0]]:
            if _are_statistics(columns, rows[rows < start], block := tail[tail >= start]):
                found[block] = True
                break
    return found


def _are_statistics(columns: list[Cells], fish: np.ndarray, block: np.ndarray) -> bool:
    """Whether each row of the block is the same statistic in all its columns, as far as it is rounded."""
    fits = np.ones((len(block), len(_STATISTICS)), bool)
    for cells in columns:
        values, written = (cells.take(rows).map(number_or_nan, float) for rows in (fish, block))
        if len(values := values[~np.isnan(values)]) > 1:
            statistics = [statistic(values) for statistic in _STATISTICS]
            fits &= np.isnan(written)[:, None] | np.isclose(
                written[:, None], statistics, rtol=0.01, atol=0.06
            )
    return bool(fits.any(axis=1).all())


def _is_title_of_means(row: list[str]) -> bool:
    filled = [cell for cell in row if cell]
    return (
        len(filled) == 1
        and len(words(filled[0])) <= 3
        and any(len(word) > 2 and word in word_set("headers", "means") for word in words(filled[0]))
    )


def _blocks_of_statistics(cells: Cells, left: np.ndarray) -> np.ndarray:
    """Two different labels, one under the other. Unknown words above or below them are labels too."""
    found = np.zeros(len(cells), bool)
    if (is_label := cells.where_word(_is_label) & left).sum() < 2:
        return found
    has_word = cells.where_word(_is_word) & left
    if 2 * has_word.sum() > left.sum():
        return found  # initials such as KA and SE
    for first, last in runs(has_word):
        block = cells.codes[first : last + 1]
        if len(set(block)) == len(block) <= _CLOSING_ROWS and is_label[first : last + 1].sum() > 1:
            found[first : last + 1] = True
    for first, last in runs(is_label):
        found[first : last + 1] |= 1 < len(set(cells.codes[first : last + 1])) == last - first + 1
    return found


def rows_of_other_quantities(sheet: Sheet, plan: Plan, left: np.ndarray) -> np.ndarray:
    """Among rows labelled as numbers of fish, those labelled as their shares or mean sizes."""
    found = np.zeros(sheet.height, bool)
    for place in plan.places("") if plan.kind == "fish" and len(plan.places("count")) > 1 else ():
        if names_quantities(sheet.columns[place].take(left)):
            found |= sheet.columns[place].map(lambda text: quantity_named(text) in ("share", "size"))
    return found
