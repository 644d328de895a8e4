"""How each column writes its numbers, and in which unit."""

import re

import numpy as np

from core.messages import InputError
from core.tables.detect.drafting import Drafting
from core.tables.detect.guessing import sample_rows
from core.tables.model.plan import NUMBER_ROLES, ColumnPlan, Question
from core.tables.values.ages import age_or_nan
from core.tables.values.classes import class_or_nan, is_class, is_lower_end, is_range
from core.tables.values.dates import (
    number_behind_date,
)
from core.tables.values.headings import read_heading, says_tonnes
from core.tables.values.numbers import Marks, number_or_nan
from core.tables.values.units import (
    LARGER_UNIT,
    SIZES,
    guess_units,
    has_two_units,
    typical,
    unit_boundary,
    weighs_whole_rows,
)

_HOURS_DOT_MINUTES = re.compile(r"\b(?:hh?|tt?|tim)[.,] ?(?:mm|min)\b", re.IGNORECASE)
_OTHER_MARK = {",": ".", ".": ","}


def decide_marks(table: Drafting) -> None:
    found = {place: Marks(table.cells(place).tally()) for place in table.plan.places(*NUMBER_ROLES)}
    for place, marks in found.items():
        # A workbook's own numbers arrive with a point, whatever the screen showed.
        for mark in ",." if table.sheet.origin.delimiter else ",":
            if example := marks.doubtful(mark):
                groups = _groups_thousands(table, mark, marks, list(found.values()))
                if groups:
                    table.change(place, thousands=mark)
                elif groups is None:
                    error = _decimal_or_thousands(table.plan.columns[place].header, example)
                    table.questions.append(Question(error, "decimal", (place,)))


def _groups_thousands(table: Drafting, mark: str, own: Marks, every: list[Marks]) -> bool | None:
    other, delimiter = _OTHER_MARK[mark], table.sheet.origin.delimiter
    if table.options.decimal:
        return mark != {"comma": ",", "point": "."}[table.options.decimal]
    decimal = own.is_decimal(mark) or own.is_grouping(other)
    grouping = own.is_grouping(mark)
    if decimal != grouping:
        return grouping
    if own.is_decimal(other):
        return bool(delimiter)  # in a workbook, it is text typed among real numbers
    if own.has_ungrouped_thousands:
        return False
    is_other_decimal = any(each.is_decimal(other) for each in every)
    is_decimal = any(each.is_decimal(mark) for each in every)
    is_customary = is_decimal or (delimiter, mark) in ((";", ","), (",", "."))
    if is_customary and not is_other_decimal and not own.whole_numbers_stand_out(mark):
        return False
    return True if delimiter and is_other_decimal and not is_decimal else None


def _decimal_or_thousands(header: str, example: str) -> InputError:
    return InputError(
        "decimal_mark",
        "In the column {header}, {example} could have decimals or thousands. "
        "Say which mark is the decimal one (decimal=comma or decimal=point).",
        header=header,
        example=example,
    )


def _sample(table: Drafting, role: str) -> np.ndarray:
    rows = np.flatnonzero(table.used)
    for place in table.plan.places("weight")[:1]:  # often only some of the fish are weighed
        weighed = rows[table.sheet.columns[place].map(lambda text: text[:1].isdigit())[rows]]
        rows = weighed if len(weighed) >= 5 else rows
    rows = sample_rows(rows)
    return _numbers(table, role, rows)


def _numbers(table: Drafting, role: str, rows: np.ndarray) -> np.ndarray:
    """In the column's own unit."""
    for place in table.plan.places(role)[:1]:
        column = table.plan.columns[place]

        def read(text: str, column: ColumnPlan = column) -> float:
            text = (column.from_dates and number_behind_date(text)) or text
            number = (class_or_nan if column.classes else number_or_nan)(text, column.thousands)
            return number * SIZES[role][LARGER_UNIT[role]] if number < column.larger_unit_below else number

        return table.sheet.columns[place].take(rows).map(read, float)
    return np.full(len(rows), np.nan)


def decide_notations(table: Drafting) -> None:
    """Length classes, a logbook's words and clock times, and numbers that were turned into dates."""
    for place in table.plan.places("length"):
        tally = table.cells(place).tally()
        in_classes = sum(rows for text, rows in tally.items() if is_range(text) or is_lower_end(text))
        table.change(place, classes=2 * in_classes > sum(tally.values()))
    for place in table.plan.places("catch", "effort") if table.plan.kind == "logbook" else ():
        table.change(place, in_words=True)
        if _HOURS_DOT_MINUTES.search(table.plan.columns[place].header):
            table.change(place, variant="clock", unit="h")
    for place in table.plan.places(*NUMBER_ROLES) if table.options.dates_as_numbers else ():
        table.change(place, from_dates=True)


def decide_mixed_units(table: Drafting) -> None:
    """One column may go on in mm where it began in cm. The other sizes or the ages show whether it does."""
    rows = np.flatnonzero(table.used)
    for role, told in (("length", table.options.length_unit), ("weight", table.options.weight_unit)):
        if not table.plan.places(role) or told not in (None, "mixed"):
            continue
        if role == "weight" and table.plan.places("count") and not told:
            continue  # the weight of a whole row may be anything
        place, values = table.plan.places(role)[0], _numbers(table, role, rows)
        if not (told or has_two_units(role, values)):
            continue
        boundary = unit_boundary(role, values)
        verdict = True if told else _are_alike_otherwise(table, role, values < boundary, rows)
        if verdict is None and role == "length":
            # With lengths alone, the samples in mm can still be used. The others are flagged, with a caveat.
            table.change(place, unit="mm", unit_from="values")
        elif verdict is None:
            table.questions.append(_one_unit_or_two(table, place, values, boundary))
        elif verdict:
            unit = next(iter(SIZES[role]))
            below = float(np.nan_to_num(boundary, nan=1e9))  # with no large value, all are in the larger unit
            table.change(place, unit=unit, unit_from="user" if told else "values", larger_unit_below=below)


def _are_alike_otherwise(table: Drafting, role: str, is_small: np.ndarray, rows: np.ndarray) -> bool | None:
    """Whether the fish with small values are as large, or as old, as the rest. None if nothing tells."""
    other = _numbers(table, "weight" if role == "length" else "length", rows)
    apart = abs(np.log(typical(other[is_small]) / typical(other[~is_small])))
    if apart < np.log(5 if role == "length" else 2.5):
        return True
    if role == "weight":
        return False if np.isfinite(apart) else None
    # Very short and light fish are larvae, unless they are as old as the others: then the weights are in kg.
    for place in table.plan.places("age"):
        ages = table.cells(place).map(age_or_nan, float)
        if np.isfinite(ages[is_small]).any():
            return bool((ages[is_small] >= 1).any())
    return None


def _one_unit_or_two(table: Drafting, place: int, values: np.ndarray, boundary: float) -> Question:
    column = table.plan.columns[place]
    small, large = next(iter(SIZES[column.role])), LARGER_UNIT[column.role]
    low, high = typical(values[values < boundary]), typical(values[values >= boundary])
    error = InputError(
        "mixed_units",
        "In the column {header}, some values are about {low} and the others about {high}. "
        "Is that {low} {small}, or {converted} {small} written in {large}? "
        "Say which ({option}={small} or {option}=mixed).",
        header=column.header,
        low=low,
        high=high,
        converted=float(f"{low * SIZES[column.role][large]:.6g}"),
        small=small,
        large=large,
        option=f"{column.role}_unit",
    )
    return Question(error, f"{column.role}_unit", (place,))


def decide_unit_of_classes(table: Drafting) -> None:
    """Length classes across the top get their unit written into their tags."""
    places = [place for place, column in enumerate(table.plan.columns) if "length" in column.tags]
    if not places:
        return
    labels = [table.plan.columns[place].tags["length"] for place in places]
    stated = {
        read_heading(text).unit for text in (*table.titles, *(each.header for each in table.plan.columns))
    }
    stated &= {"mm", "cm"}
    told = table.options.length_unit if table.options.length_unit in SIZES["length"] else None
    by_size = guess_units(
        np.array([class_or_nan(label) for label in labels]), np.full(len(labels), np.nan), "", "g"
    )[0]
    unit = told or (stated.pop() if len(stated) == 1 else by_size)
    for place, label in zip(places, labels, strict=True):
        if is_class(label):
            label = f"{label.rstrip('cm ')} {'inch' if unit == 'in' else unit}"
        table.change(place, tags={**table.plan.columns[place].tags, "length": label})


def decide_units(table: Drafting) -> None:
    options = table.options
    told = {"length": options.length_unit, "weight": options.weight_unit, "catch": options.catch_unit}
    told = {role: unit for role, unit in told.items() if unit != "mixed"}
    known = {}
    for place, column in enumerate(table.plan.columns):
        if column.unit_from:  # settled as a column of two units
            known[column.role] = column.unit
            continue
        sizes = {} if table.plan.kind == "series" else SIZES.get(column.role, {})
        unit = (sizes and told.get(column.role)) or (column.unit if column.unit in sizes else "")
        known[column.role] = unit
        table.change(place, unit=unit, unit_from=unit and ("user" if told.get(column.role) else "header"))
    in_tonnes = any(map(says_tonnes, [table.sheet.origin.sheet, *table.titles]))
    guessed = {"catch": "t" if in_tonnes else "kg"} if table.plan.kind == "logbook" else {}
    if table.plan.gives("length", "weight"):
        lengths, weights = _sample(table, "length"), _weights_of_one(table, known.get("weight", ""))
        guessed["length"], guessed["weight"] = guess_units(
            lengths, weights, known.get("length", ""), known.get("weight", "")
        )
    for place in table.plan.places(*guessed):
        if not table.plan.columns[place].unit:
            table.change(place, unit=guessed[table.plan.columns[place].role], unit_from="values")
    for place in table.plan.places("female", "se"):
        # Cells formatted as percentages hold fractions, whatever the header says.
        unit = "%" if (_sample(table, "female") > 1).mean() > 0.25 else "fraction"
        table.change(place, unit=unit, unit_from="values")
    shares = [place for place in table.plan.places("count") if table.plan.columns[place].variant == "share"]
    if table.plan.gives("sample_size") and not any(
        (table.cells(place).map(number_or_nan, float) > 1).any() for place in shares
    ):
        for place in shares:
            table.change(place, variant="fraction")
    for place in table.plan.places("length") if options.length_type else ():
        table.change(place, variant="" if options.length_type == "total" else options.length_type)


def _weights_of_one(table: Drafting, unit: str) -> np.ndarray:
    """A sample of single fish's weights, once it is decided whether the column gives those."""
    weights = _sample(table, "weight")
    if len(table.plan.places("count")) != 1 or not table.plan.places("weight"):
        return weights
    counts, told = _sample(table, "count"), table.options.weight_of
    grams = weights * SIZES["weight"][unit or "g"]
    if told == "row" or (not told and weighs_whole_rows(_sample(table, "length"), grams, counts)):
        table.change(table.plan.places("weight")[0], variant="row")
        return weights / np.where(counts > 0, counts, np.nan)
    return weights
