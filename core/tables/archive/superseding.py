"""What is left of a table when a later one has taken the place of some of its records."""

from dataclasses import replace

import numpy as np

from core.tables.archive.records import FIELDS, Records
from core.tables.archive.source_table import SourceTable
from core.tables.model.plan import VALUE_ROLES, ColumnPlan


def without_records(table: SourceTable, records: Records, leaving: np.ndarray) -> SourceTable | None:
    """Their rows are set aside. A row that has other values as well only loses its cells."""
    rows = np.unique(records.rows[leaving])
    shared_rows = np.intersect1d(rows, records.rows[~leaving])
    places = table.plan.places(*(VALUE_ROLES if table.plan.kind == "series" else ("count",)))
    if shared_rows.size and len(places) > 1:
        keys = records.keys(FIELDS)[leaving]
        table, rows = _without_cells(table, places, keys, shared_rows), np.setdiff1d(rows, shared_rows)
    table = table.with_rows_set_aside(rows, "updated")
    return table if table.reading.rows_used or table.corrections.excluded else None


def _without_cells(table: SourceTable, places: list[int], keys: np.ndarray, rows: np.ndarray) -> SourceTable:
    """In a table with a column a year, a sex or a series. A column that loses all its cells is not read."""
    cells, columns = list(table.sheet.columns), list(table.plan.columns)
    emptied: set[tuple[int, int]] = set()
    for place in places:
        alone = tuple(
            ColumnPlan(column.header) if other in places and other != place else column
            for other, column in enumerate(table.plan.columns)
        )
        own = Records.of(SourceTable(table.sheet, replace(table.plan, columns=alone)))
        is_leaving = np.isin(own.keys(FIELDS), keys)
        if is_leaving.all() and len(own):
            columns[place] = ColumnPlan(columns[place].header)
        else:
            cleared = np.intersect1d(own.rows[is_leaving], rows).tolist()
            cells[place] = cells[place].edited(dict.fromkeys(cleared, ""))
            emptied.update((row, place) for row in cleared)
    edits = tuple(cell for cell in table.corrections.cells if cell[:2] not in emptied)
    return replace(
        table,
        sheet=replace(table.sheet, columns=tuple(cells)),
        plan=replace(table.plan, columns=tuple(columns)),
        corrections=replace(table.corrections, cells=edits),
    )
