"""Which rows under the header are not data."""

import re
from collections.abc import Sequence

import numpy as np

from core.tables.detect.fish_rows import fish_numbers, further_rows_of_a_fish, prefilled_rows
from core.tables.detect.guessing import is_year
from core.tables.detect.statistic_rows import rows_of_other_quantities, rows_of_statistics
from core.tables.detect.subtotals import subtotals
from core.tables.model.cells import Cells, Sheet
from core.tables.model.plan import NUMBER_ROLES, Plan, rows_in
from core.tables.model.settings import ImportOptions
from core.tables.values.ages import is_age
from core.tables.values.classes import is_open_class, is_range
from core.tables.values.dates import is_date
from core.tables.values.headings import quantity_named, read_heading
from core.tables.values.numbers import is_formula, is_missing, is_number, number_or_nan
from core.tables.values.vocabulary import key, sex_words, word_set, words

_KEY_ROLES = ("date", "year", "year_class", "month", "age", "sex")
_VALUE_LIKE = re.compile(r"""[(<>≥~'="−+-]{0,2} ?[.,]?\d[\d\s.,:/'’-]*(?:\D{0,6}|e[+-]?\d+)""", re.IGNORECASE)


def classify_rows(sheet: Sheet, plan: Plan, options: ImportOptions) -> dict[str, np.ndarray]:
    """For each reason, the rows that it sets aside. A row has at most one."""
    origin, left = sheet.origin, sheet.cells_in_rows() > 0
    left[: plan.first_row] = False
    found: dict[str, np.ndarray] = {}
    for reason, find in (
        ("header", _repeated_headers),
        ("total", _totals),
        ("note", _notes),
        ("overlong", _overlong),
        ("total", subtotals),
        ("total", _unlabelled_total),
        (
            "struck",
            lambda *_: rows_in(() if options.struck_rows == "use" else origin.struck_rows, sheet.height),
        ),
        ("prefilled", prefilled_rows),
        (
            "hidden",
            lambda *_: rows_in(() if options.hidden_rows == "use" else origin.hidden_rows, sheet.height),
        ),
        ("same_fish", further_rows_of_a_fish),
    ):
        rows = find(sheet, plan, left) & left
        found[reason] = found.get(reason, False) | rows
        left &= ~rows
    return {reason: rows for reason, rows in found.items() if rows.any()}


def _with_role(sheet: Sheet, plan: Plan, roles: Sequence[str]) -> list[Cells]:
    return [sheet.columns[place] for place in plan.places(*roles)]


def _repeated_headers(sheet: Sheet, plan: Plan, left: np.ndarray) -> np.ndarray:
    repeated = np.zeros(sheet.height, bool)
    for row in plan.header_rows:
        named = [cells for cells, column in zip(sheet.columns, plan.columns, strict=True) if column.role]
        named = [cells for cells in named if cells[row]]
        same = np.zeros(sheet.height, np.int32)
        for cells in named:
            wanted = cells[row].lower()
            same += np.array([text.lower() == wanted for text in cells.texts])[cells.codes]
        repeated |= same > len(named) * (0.9 if any(is_number(cells[row]) for cells in named) else 0.5)
    return repeated


def _is_total(text: str, *weaker: str) -> bool:
    """`weaker` names the lists of words that also count here."""
    if not text or (text[-1].isdigit() and not text[0].isalpha()):
        return False
    found = [word for word in words(text) if not word[0].isdigit()]
    if not 1 <= len(found) <= 4:
        return False
    if "everything" in weaker and key(text) in word_set("cells", "wholes"):
        return True
    if len(found) <= 2 and any(found[0] in word_set("cells", name) for name in weaker):
        return not is_missing(text)
    return found[0] in word_set("cells", "totals") or found[-1] in word_set("cells", "totals")


def _totals(sheet: Sheet, plan: Plan, left: np.ndarray) -> np.ndarray:
    unkeyed = left & bool(plan.places(*_KEY_ROLES))
    for place in plan.places(*_KEY_ROLES):
        is_key = _is_key if plan.columns[place].role == "sex" else _is_time_or_age
        unkeyed[unkeyed] = ~sheet.columns[place].take(unkeyed).map(is_key)
    is_counted = plan.kind != "fish" or not plan.gives("length", "weight")
    anywhere = ("everything",) if is_counted else ()
    first_value = min(plan.places(*NUMBER_ROLES), default=0)
    totals = np.zeros(sheet.height, bool)
    for place, (cells, column) in enumerate(zip(sheet.columns, plan.columns, strict=True)):
        if column.role == "length_type":
            continue
        if column.role not in ("", "series"):
            labelled = cells.map(lambda text: _is_total(text, *anywhere))
            if column.role == "lake" and labelled.sum() > max(left.sum() / 2, 1):
                continue  # a lake may be called Summa
            totals |= labelled
        elif not column.role and place < first_value and not plan.places(*_KEY_ROLES):
            totals |= cells.map(_is_total)
        if column.role not in ("sex", "series") and (column.role or place < first_value):
            totals[unkeyed] |= cells.take(unkeyed).map(
                lambda text: _is_total(text, "everything", "statistics")
            )
        elif not column.role:
            # Beside a measured fish, a remark such as "total length?" is no label.
            totals[unkeyed] |= cells.take(unkeyed).map(
                lambda text: _is_total(text) and (is_counted or " " not in text)
            )
    for ages in _with_role(sheet, plan, ("age",)) if is_counted else ():
        totals |= ages.map(lambda text: read_heading(text).role == "sample_size")
    totals |= rows_of_other_quantities(sheet, plan, left)
    for cells in _with_role(sheet, plan, ("age", "length")) if plan.gives("count") else ():
        totals |= cells.where_word(lambda text: quantity_named(text) == "size")
    return totals if is_counted else totals | rows_of_statistics(sheet, plan, left)


def _is_value(text: str) -> bool:
    return bool(_VALUE_LIKE.fullmatch(text)) or is_range(text) or is_open_class(text)


def _is_key(text: str) -> bool:
    return _is_sex(text) or _is_time_or_age(text)


def _is_time_or_age(text: str) -> bool:
    return _is_value(text) or is_age(text) or is_date(text)


def _is_sex(text: str) -> bool:
    return (len(text) == 1 and text.isalnum()) or key(text) in sex_words()


def _notes(sheet: Sheet, plan: Plan, left: np.ndarray) -> np.ndarray:
    """Rows with nothing that an analysis could read."""
    has_values = np.zeros(sheet.height, bool)
    for cells, column in zip(sheet.columns, plan.columns, strict=True):
        rows = left & ~has_values
        if column.role in NUMBER_ROLES or (column.role in ("year", "year_class") and _needs_only_year(plan)):
            has_values[rows] = cells.take(rows).map(lambda text: _is_value(text) or is_formula(text))
        elif column.role == "age":
            has_values[rows] = cells.take(rows).map(
                lambda text: _is_value(text) or is_age(text) or is_formula(text)
            )
        elif column.role == "sex":
            has_values[rows] = cells.take(rows).map(lambda text: _is_sex(text) and not is_missing(text))
    if plan.kind in ("fish", "logbook"):  # a dated record whose measurements are all missing
        rows = left & ~has_values
        known = sum(cells.take(rows).map(lambda text: not is_missing(text), int) for cells in sheet.columns)
        for cells in _with_role(sheet, plan, ("year", "date")):
            has_values[rows] |= (known >= 3) & cells.take(rows).map(_is_value)
    for place in (
        fish_numbers(plan)[:1] if plan.kind == "fish" else ()
    ):  # a numbered fish that was not measured
        rows = left & ~has_values
        is_numbered = sheet.columns[place].take(rows).map(lambda text: text[-1:].isdigit() and text.isalnum())
        has_values[rows] = is_numbered & ~(
            sheet.columns[place].take(rows).map(is_year) & (not plan.gives("year", "date"))
        )
        has_values &= ~sheet.columns[place].where_word(_is_example)
    if plan.kind != "series" and left.any():
        # A year or a date alone on its row, over the rows that it names, may stand in any column.
        alone = left & (sheet.cells_in_rows() == 1)
        for cells in _with_role(sheet, plan, ("age", "length", "count", "effort", "catch"))[:1]:
            if not plan.gives("year", "date") and len(plan.places(*NUMBER_ROLES, "age", "sex")) > 1:
                has_values[alone] &= ~cells.take(alone).map(lambda text: is_year(text) or is_date(text))
    return ~has_values


def _is_example(text: str) -> bool:
    return not text[-1].isdigit() and key(text) in word_set("cells", "examples")


def _needs_only_year(plan: Plan) -> bool:
    """A year without values is a gap in a series, and a year class is as good as an age."""
    return plan.kind == "series" or (plan.gives("year_class") and not plan.gives("age"))


def _overlong(sheet: Sheet, plan: Plan, left: np.ndarray) -> np.ndarray:
    """In a text file, a decimal comma or a stray separator moves every later value one column on."""
    overlong = np.zeros(sheet.height, bool)
    widths = sheet.origin.widths
    if plan.header_rows and plan.header_rows[-1] < len(widths):
        width = max(widths[row] for row in plan.header_rows)
        for cells in sheet.columns[width:]:
            overlong |= cells.filled if sheet.origin.delimiter in ", " else cells.map(is_number)
    return overlong


def _unlabelled_total(sheet: Sheet, plan: Plan, left: np.ndarray) -> np.ndarray:
    """Last rows that say nothing of age or time, and whose numbers are sums or means of the rest."""
    totals = np.zeros(sheet.height, bool)
    rows = np.flatnonzero(left)
    keys = _with_role(sheet, plan, _KEY_ROLES)
    end = len(rows)
    while (
        keys and end > max(2, len(rows) - 3) and not any(_names_a_fish(cells, rows[:end]) for cells in keys)
    ):
        end -= 1
    for row in rows[end:]:
        verdicts = []
        is_apart = not left[row - 1] or any(cells[row] for cells in keys)
        is_apart |= any(
            cells[rows[end - 1]] and not cells[row] for cells in _with_role(sheet, plan, ("year", "date"))
        )
        for cells in _with_role(sheet, plan, NUMBER_ROLES):
            value, above = number_or_nan(cells[row]), cells.take(rows[:end]).map(number_or_nan, float)
            if not np.isnan(value) and not np.isnan(above).all():
                stands_out = is_apart or (value % 1 != 0 and value not in above)
                is_mean = stands_out and np.isclose(value, np.nanmean(above), rtol=0.004)
                verdicts.append(is_mean or np.isclose(value, np.nansum(above), rtol=0.001))
        totals[row] = bool(verdicts) and all(verdicts)
    return totals


def _names_a_fish(cells: Cells, rows: np.ndarray) -> bool:
    """Whether the last of the rows has a date, age or sex. A lone fraction under whole ages is their mean."""
    if number_or_nan(text := cells[rows[-1]]) % 1 > 0:
        return any(number_or_nan(other) % 1 > 0 for other in cells.take(rows[:-1]).tally())
    return _is_key(text)
