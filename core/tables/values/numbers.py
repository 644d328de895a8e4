"""Numbers as offices write them."""

import math
import re
from collections.abc import Iterable, Mapping
from statistics import median

import numpy as np
import pandas as pd

from core.tables.values.vocabulary import key, marks, unit_words

_PLAIN = re.compile(r"-?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?", re.ASCII | re.IGNORECASE)
_GROUPED = re.compile(r"(-?[1-9]\d{0,2}([ '’.,])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?", re.ASCII)
_WITH_UNIT = re.compile(r"(.*\d) ?([^\W\d]+|%)\.?")
_CLOCK = re.compile(r"(\d{1,4}):([0-5]\d)(?::00)?", re.ASCII)
_HOURS_AND_MINUTES = re.compile(
    r"(\d{1,3}) ?(?:h|t|tim) ?([0-5]?\d) ?(?:min|m)?\.?", re.ASCII | re.IGNORECASE
)
_DOTTED_CLOCK = re.compile(r"(\d{1,3})[.,]([0-5]\d?)", re.ASCII)
FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_LARGEST = 1e18


def is_missing(text: str) -> bool:
    return not text or text.lower() in marks("missing")


def is_formula(text: str) -> bool:
    """One that was never calculated, unlike ="175", which only keeps a number as text."""
    return len(text) > 1 and text[0] == "=" and text[1] != '"' and not is_number(text)


def unwrapped(text: str) -> str:
    """Without the marks that make a spreadsheet keep a number as text: '175 and ="175"."""
    return text.lstrip("'=").strip('"') if text[:1] in "'=" else text


def read_number(text: str, thousands: str = "", units: Mapping[str, float] | None = None) -> float:
    """NaN for a missing value. Raises ValueError for anything else that is not a number.

    `thousands` is the mark that makes 1,234 or 1.234 a whole number in this column. A unit written in the
    cell counts if it is among `units`, which gives its size in the column's own unit.
    """
    plain = text.replace(",", ".")
    if plain.replace(".", "", 1).isdecimal() and plain.isascii() and len(plain) < 16 and not thousands:
        return float(plain)  # nearly every cell, so it is spared the patterns below
    if is_missing(text):
        return math.nan
    if thousands or not _PLAIN.fullmatch(text):
        text = " ".join(unwrapped(text).translate(FULL_WIDTH).split()).replace("−", "-").removeprefix("+")
        if units and (written := _WITH_UNIT.fullmatch(text)):
            size = units.get(unit_words().get(key(written[2]), ""))
            if size is not None:
                return read_number(written[1], thousands) * size
        if units and "h" in units and (clock := _CLOCK.fullmatch(text)):
            return (int(clock[1]) + int(clock[2]) / 60) * units["h"]
        grouped = _GROUPED.fullmatch(text)
        if grouped and (grouped[2] == thousands or not _PLAIN.fullmatch(text)):
            text = f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}"
        elif not _PLAIN.fullmatch(text):
            raise ValueError(text)
    number = float(text.replace(",", "."))
    if abs(number) > _LARGEST:
        raise ValueError(text)
    return math.nan if number == -9 else number


def written_hours(text: str, is_dotted: bool) -> float | None:
    """Of "1 h 30 min", and where the header says that it is meant so, of 1.30."""
    if written := _HOURS_AND_MINUTES.fullmatch(text):
        return int(written[1]) + int(written[2]) / 60
    if is_dotted and (written := _DOTTED_CLOCK.fullmatch(text)):
        return int(written[1]) + int(written[2].ljust(2, "0")) / 60
    return None


def number_or_nan(text: str, thousands: str = "") -> float:
    try:
        return read_number(text, thousands)
    except ValueError:
        return math.nan


def is_number(text: str) -> bool:
    return not math.isnan(number_or_nan(text))


class Marks:
    """What the numbers of a column show about its commas and points."""

    def __init__(self, texts: Iterable[str]) -> None:
        self._lines = "\n".join(texts)

    def doubtful(self, mark: str) -> str | None:
        """A number such as 1,234, in which the mark could be either."""
        return self._find(rf"-?[1-9]\d{{0,2}}[{mark}]\d{{3}}", mark)

    def is_decimal(self, mark: str) -> bool:
        fraction = rf"\d*[{mark}](\d\d?|\d{{4,}})|(0|\d{{4,}}|\d[^\n{mark}]*[^\d\n{mark}]\d{{3}})[{mark}]\d+"
        return bool(self._find(rf"-?({fraction})", mark))

    def is_grouping(self, mark: str) -> bool:
        return bool(self._find(rf"-?[1-9]\d{{0,2}}[{mark}]\d{{3}}([.,]\d{{3}}|[^\d\n{mark}]\d+)+", mark))

    @property
    def has_ungrouped_thousands(self) -> bool:
        return bool(self._find(r"[1-9]\d{3,}", ""))

    def whole_numbers_stand_out(self, mark: str) -> bool:
        """Whether they would be far larger than the rest if the mark were a decimal one."""
        whole = re.findall(r"(?m)^[1-9]\d{0,2}$", self._lines)
        marked = re.findall(rf"(?m)^([1-9]\d{{0,2}})[{mark}]\d{{3}}", self._lines)
        return bool(whole and marked) and median(map(int, whole)) > 8 * median(map(int, marked))

    def _find(self, pattern: str, mark: str) -> str | None:
        found = mark in self._lines and re.search(rf"(?m)^{pattern}(?= ?[a-z%]*$)", self._lines)
        return found[0] if found else None


def increments(totals: np.ndarray, groups: np.ndarray) -> np.ndarray:
    """What each row adds to its group's running total. A total that falls has started again."""
    before = pd.Series(totals).groupby(groups).ffill().groupby(groups).shift().fillna(0).to_numpy()
    return np.round(np.where(totals < before, totals, totals - before), 9)
