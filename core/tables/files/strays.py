"""Cells typed by accident far from the table. Reading the empty space up to them would fill the memory."""

import numpy as np

from core.tables.model.cells import check_size

SMALL_AREA = 500_000  # cells; an area this small is read whole
_MAX_STRAYS = 20
_MIN_ROW_GAP, _MIN_COLUMN_GAP = 1000, 100


def find_strays(name: str, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """Which of the filled cells are strays. Refuses a sheet that is too large even without them."""
    if not rows.size or (int(rows.max()) + 1) * (int(columns.max()) + 1) <= SMALL_AREA:
        return np.zeros(rows.size, bool)
    is_stray = _beyond_gap(rows, _MIN_ROW_GAP) | _beyond_gap(columns, _MIN_COLUMN_GAP)
    if is_stray.all():
        is_stray[:] = False
    check_size(name, int(rows[~is_stray].max()) + 1, int(columns[~is_stray].max()) + 1)
    return is_stray


def _beyond_gap(places: np.ndarray, gap: int) -> np.ndarray:
    last = np.sort(places)[-_MAX_STRAYS - 1 :]
    before_gaps = last[:-1][np.diff(last) > gap]
    return places > before_gaps[0] if before_gaps.size else np.zeros(places.size, bool)
