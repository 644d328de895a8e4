"""Length classes, such as 140-149 or 14,0–14,9 cm."""

import math
import re
from collections.abc import Mapping, Sequence

import numpy as np

from core.tables.values.numbers import read_number
from core.tables.values.units import SIZES

_RANGE = re.compile(
    r"\[?(\d+(?:[.,]\d+)?) ?(?:[-–—−]+ ?<?|\.\.+|to) ?(\d+(?:[.,]\d+)?)[)\]]? ?([a-z]*)", re.ASCII
)
_OPEN_END = re.compile(
    r"(?:[<>≤≥]=?|-|alle|yli|under|över|over) ?\d+(?:[.,]\d+)? ?[a-z]*|\d+ ?[+-]", re.IGNORECASE
)
_LONGEST = 1500  # mm; anything more is a year or a code


def is_range(text: str) -> bool:
    return bool(_RANGE.fullmatch(text))


def is_lower_end(text: str) -> bool:
    """As in 110-, 120-, 130-."""
    return text.endswith(("-", "–")) and text[:-1].strip().isdecimal()


def is_open_class(text: str) -> bool:
    """Such as <100 or 200+, which have no middle."""
    return bool(_OPEN_END.fullmatch(text))


def read_class(text: str, thousands: str = "", units: Mapping[str, float] | None = None) -> float:
    """The middle of a range, or a number as it is. Raises ValueError."""
    if is_lower_end(text):
        return read_number(text[:-1].strip())
    if text.isdigit() or not (ends := _RANGE.fullmatch(text)):
        return read_number(text, thousands, units)
    low, high = (read_number(f"{end} {ends[3]}".strip(), thousands, units) for end in ends.group(1, 2))
    if not low < high:
        raise ValueError(text)
    return (low + high) / 2


def class_or_nan(text: str, thousands: str = "") -> float:
    """As written, whatever unit stands in the cell."""
    try:
        return read_class(text, thousands, dict.fromkeys(SIZES["length"], 1.0))
    except ValueError:
        return math.nan


def is_class(text: str) -> bool:
    return 0 < class_or_nan(text) < _LONGEST


def is_class_run(cells: Sequence[str]) -> bool:
    """Whether these rise in mostly even steps, as length classes do. Empty classes may be left out."""
    if len(cells) < (3 if all(map(is_range, cells)) else 4) or not all(map(is_class, cells)):
        return False
    middles = np.array([class_or_nan(cell) for cell in cells])
    steps = np.diff(middles)
    return bool(middles[0] >= 3 and steps.min() > 0 and np.isclose(steps, steps.min()).mean() >= 0.5)
