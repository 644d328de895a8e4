"""Rows whose labels say that they describe the fish of other rows: means, extremes and shares."""

import numpy as np

from core.tables.detect.fish_rows import fish_numbers
from core.tables.detect.guessing import names_quantities
from core.tables.model.cells import Cells, Sheet
from core.tables.model.plan import Plan, runs
from core.tables.values.dates import is_date
from core.tables.values.headings import quantity_named
from core.tables.values.vocabulary import key, word_set

_CLOSING_ROWS = 12
_LONGEST_LABEL = 20


def rows_of_statistics(sheet: Sheet, plan: Plan, left: np.ndarray) -> np.ndarray:
    """Rows such as Mean, SD and Max in a list of fish. They have an age too, so only the label tells."""
    found = _closing_statistics(sheet, plan, left)
    for cells, column in zip(sheet.columns, plan.columns, strict=True):
        if column.role != "sex":
            found |= _blocks_of_statistics(cells, left)
    for place in fish_numbers(plan):
        found |= sheet.columns[place].map(lambda text: _is_label(text) and len(text) > 1)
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


def _blocks_of_statistics(cells: Cells, left: np.ndarray) -> np.ndarray:
    """Two different labels, one under the other. Unknown words above or below them are labels too."""
    found = np.zeros(len(cells), bool)
    words = [code for code, text in enumerate(cells.texts) if text[:1].isalpha() and _is_word(text)]
    labels = [code for code in words if _is_label(cells.texts[code])]
    if len(labels) < 2:
        return found
    is_label, is_word = (np.isin(cells.codes, codes) & left for codes in (labels, words))
    if 2 * is_word.sum() > left.sum():
        return found  # initials such as KA and SE
    for first, last in runs(is_word):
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
