"""Blank cells that repeat the one above: a lake or a date written once for a block of rows."""

import numpy as np

from core.tables.model.cells import Cells, Sheet
from core.tables.model.plan import NAME_ROLES, ColumnPlan, Plan
from core.tables.values.vocabulary import marks

BLOCK_ROLES = (*NAME_ROLES, "date", "year", "month", "day", "haul", "length_type")


def is_written_once(cells: Cells, column: ColumnPlan, plan: Plan, used: np.ndarray) -> bool:
    """Whether blanks stand for the value above: it is then hardly ever written twice in a row."""
    codes = cells.codes[used]
    blank = codes == 0
    if not blank.any() or not cells.codes[plan.first_row : np.argmax(used) + 1].any():
        return False
    if column.role in ("age", "sex"):
        is_count_table = plan.gives("count") and not plan.gives("length", "weight")
        if not is_count_table or blank.mean() < 0.4:
            return False
    elif column.role not in BLOCK_ROLES:
        return False
    if plan.kind == "series" and column.role in ("year", "date") and blank.mean() < 0.4:
        return False
    return bool((~blank[1:] & (codes[1:] == codes[:-1])).sum() <= 0.1 * (~blank).sum())


def filled_down(sheet: Sheet, place: int, cells: Cells, plan: Plan, closed: np.ndarray) -> Cells:
    """The column with merged cells, ditto marks and blocks written out. `closed` rows pass nothing on."""
    column = plan.columns[place]
    if column.role not in (*BLOCK_ROLES, "age", "sex"):
        return cells
    repeats = cells.map(lambda text: text.lower() in marks("ditto"))
    if column.fill_down:
        repeats |= ~cells.filled
    for merged, first, last in sheet.origin.merged:
        if merged == place and first >= plan.first_row:
            repeats[first + 1 : last + 1] |= ~cells.filled[first + 1 : last + 1]
    if not repeats.any():
        return cells
    source = np.maximum.accumulate(np.where(repeats | closed, -1, np.arange(len(cells))))
    return Cells(cells.texts, np.where(repeats & ~closed & (source >= 0), cells.codes[source], cells.codes))
