"""Values that were set aside or look wrong, each with its cell and reason."""

from enum import IntEnum

import numpy as np
import pandas as pd

from core.i18n import N_, _


class Why(IntEnum):
    # The value is set aside.
    NOT_NUMBER = 1
    NOT_AGE = 2
    NOT_SEX = 3
    NOT_DATE = 4
    NOT_YEAR = 5
    IMPOSSIBLE = 6
    UNBORN = 7
    NO_YEAR = 8
    OVERLONG = 9
    TURNED_INTO_DATE = 10
    OPEN_CLASS = 11
    OTHER_LENGTH_TYPE = 12
    # The value is flagged. It is used, unless it is impossible for the table and not confirmed.
    LENGTH_UNIT = 20
    WEIGHT_OFF = 21
    ODD_AGE = 22
    ODD_YEAR = 23
    OTHER_YEAR = 24
    YEAR_TWICE = 25
    ODD_NAME = 26
    AGE_OFF = 27

    @property
    def is_suspicion(self) -> bool:
        return self >= FIRST_SUSPICION

    @property
    def text(self) -> str:
        return _(_REASONS[self])


FIRST_SUSPICION = Why.LENGTH_UNIT
_REASONS = {
    Why.NOT_NUMBER: N_("Unreadable: not a number"),
    Why.NOT_AGE: N_("Unreadable: not a definite age"),
    Why.NOT_SEX: N_("Unreadable: not one of this column's sex codes"),
    Why.NOT_DATE: N_("Unreadable: not a date"),
    Why.NOT_YEAR: N_("Unreadable: not a year"),
    Why.IMPOSSIBLE: N_("Impossible value"),
    Why.UNBORN: N_("Impossible age: the fish would have hatched after its growing season"),
    Why.NO_YEAR: N_("The row has values but no year"),
    Why.OVERLONG: N_("The row has more cells than the header, so its values may have shifted"),
    Why.TURNED_INTO_DATE: N_("Unreadable: the spreadsheet has turned a number into a date"),
    Why.OPEN_CLASS: N_("A class that is open at one end gives no length"),
    Why.OTHER_LENGTH_TYPE: N_("Not a total or a fork length, as the other lengths are"),
    Why.AGE_OFF: N_("Suspicious: far too long for age 0, which may stand for “not readable”"),
    Why.LENGTH_UNIT: N_("Suspicious: the length may be in another unit"),
    Why.WEIGHT_OFF: N_("Suspicious: the weight does not fit the length"),
    Why.ODD_AGE: N_("Suspicious: far older than the other fish"),
    Why.ODD_YEAR: N_("Suspicious: an unlikely year"),
    Why.OTHER_YEAR: N_("Suspicious: the year and the date disagree"),
    Why.ODD_NAME: N_("Suspicious: perhaps a misspelling of another lake"),
    Why.YEAR_TWICE: N_("Suspicious: this series has the year twice"),
}


class Refusal(ValueError):
    """A value that reads well, and still cannot be used."""

    def __init__(self, why: Why) -> None:
        super().__init__(why.name)
        self.why = why


def cell_numbers(rows: np.ndarray, columns: np.ndarray | int) -> np.ndarray:
    """One number for each cell, in the order of the sheet."""
    return rows.astype(np.int64) << 20 | columns


class ProblemList:
    def __init__(self) -> None:
        self._parts = [np.empty((3, 0), np.int32)]

    def add(self, rows: np.ndarray, columns: np.ndarray | int, reasons: np.ndarray | Why) -> None:
        self._parts.append(np.array(np.broadcast_arrays(rows, columns, reasons), np.int32))

    def frame(self) -> pd.DataFrame:
        """In the order of the sheet, with the first reason for each cell."""
        rows, columns, reasons = np.concatenate(self._parts, axis=1)
        _cells, first = np.unique(cell_numbers(rows, columns), return_index=True)
        return pd.DataFrame({"row": rows[first], "column": columns[first], "why": reasons[first]})
