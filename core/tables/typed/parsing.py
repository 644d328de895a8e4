"""A column of cells as values in the program's units, with what could not be read set aside."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from core.tables.model.cells import Cells
from core.tables.model.plan import ColumnPlan, Plan
from core.tables.model.problems import Refusal, Why
from core.tables.values.classes import is_open_class, read_class
from core.tables.values.dates import number_behind_date
from core.tables.values.numbers import read_number, written_hours
from core.tables.values.units import LARGER_UNIT, MIN_SIZE, SIZES
from core.tables.values.vocabulary import marks


def parse(cells: Cells, read: Callable[[str], Any], why: Why) -> tuple[np.ndarray, np.ndarray]:
    """The values, and for each the reason why it was set aside, or 0."""
    blank = read("")
    refused = {}

    def attempt(text: str) -> Any:
        try:
            return read(text)
        except ValueError as error:
            refused[text] = error.why if isinstance(error, Refusal) else why
            return blank if isinstance(blank, tuple | int) else math.nan

    values = cells.map(attempt, float)
    reasons = (
        cells.map(lambda text: refused.get(text, 0), np.int8) if refused else np.zeros(len(cells), np.int8)
    )
    return values, reasons


def number_reader(column: ColumnPlan, plan: Plan) -> Callable[[str], float]:
    role = column.role
    sizes = {} if plan.kind == "series" else SIZES.get(role, {})
    size = sizes.get(column.unit, 1.0)
    relative = {unit: other / size for unit, other in sizes.items()}
    if column.variant in ("share", "fraction"):
        relative["%"] = 1.0 if column.variant == "share" else 0.01
    is_count = role == "count" and plan.kind == "fish"
    blank = {"zero": 0.0, "one": 1.0}.get(plan.blanks, math.nan) if is_count else math.nan

    read_written = read_class if column.classes else read_number

    def read(text: str) -> float:
        if column.variant == "tick" and text.lower() in marks("yes"):
            return 1.0
        if column.in_words and role == "catch" and text.lower() in marks("no_catch"):
            return 0.0
        if column.in_words and role == "effort" and (hours := written_hours(text, column.variant == "clock")):
            return hours
        try:
            number = read_written(text, column.thousands, relative)
        except ValueError:
            if column.classes and is_open_class(text):
                raise Refusal(Why.OPEN_CLASS) from None
            if not (typed := number_behind_date(text)):
                raise
            if not column.from_dates:
                raise Refusal(Why.TURNED_INTO_DATE) from None
            number = float(typed)
        if 0 < number < column.larger_unit_below and not text[-1].isalpha():
            number = float(f"{number * sizes[LARGER_UNIT[role]]:.12g}")
        if number > 0:
            # Rounding makes 17.3 cm exactly the 173 mm of another file.
            number = number if size == 1 and text[-1].isdigit() else float(f"{number * size:.12g}")
            if (role == "female" and number > 1) or (role in ("length", "weight") and number < MIN_SIZE):
                raise Refusal(Why.IMPOSSIBLE)
        elif math.isnan(number):
            return blank
        elif (
            number in (-99, -999, -9999)
            or (number < 0 and (plan.kind != "series" or role != "index"))
            or role in ("length", "weight")
        ):
            raise Refusal(Why.IMPOSSIBLE)
        return number

    return read
