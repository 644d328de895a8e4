"""Roles from the values alone, for a table without a header and for headers that can mean two things."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from core.tables.model.cells import Cells
from core.tables.values.ages import age_or_nan, is_age
from core.tables.values.dates import is_date
from core.tables.values.headings import quantity_named
from core.tables.values.numbers import is_missing, is_number, number_or_nan
from core.tables.values.sexes import codes_in, settle
from core.tables.values.vocabulary import key, numbered, sex_words, word_set

_SAMPLE = 2_000


def sample_rows(rows: np.ndarray) -> np.ndarray:
    """Rows from all through the table, few enough to look at closely."""
    if len(rows) <= _SAMPLE:
        return rows
    return rows[np.linspace(0, len(rows) - 1, _SAMPLE).astype(int)]


def is_empty(cells: Cells) -> bool:
    return all(map(is_missing, cells.tally()))


def mostly(cells: Cells, test: Callable[[str], bool], share: float = 0.7) -> bool:
    """Of the cells that hold a value. The label of a total or a mean is none."""
    tally = {text: rows for text, rows in cells.tally().items() if not (is_missing(text) or _is_label(text))}
    return sum(rows for text, rows in tally.items() if test(text)) > share * sum(tally.values())


def _is_label(text: str) -> bool:
    return text[0].isalpha() and key(text) in word_set("cells", "totals")


def is_year(text: str) -> bool:
    return number_or_nan(text) in range(1850, 2100)


def holds_sexes(cells: Cells) -> bool:
    return mostly(cells, lambda text: len(text) == 1 or key(text) in sex_words())


def holds_size_grades(cells: Cells) -> bool:
    return mostly(cells, lambda text: key(text) in word_set("names", "size_grades"))


def names_quantities(cells: Cells) -> bool:
    """Whether the column says of each row what it gives: "n" on some, "%" or "mean length" on others."""
    labels = cells.tally()
    named = {quantity_named(label) for label in labels} if len(labels) < 10 else {""}
    return "count" in named and "" not in named and len(named) > 1


def is_running_number(values: np.ndarray) -> bool:
    """The fish's own numbers, which may skip a few or start again with each sample."""
    known = values[~np.isnan(values)]
    return len(known) >= 5 and bool((np.diff(known) == 1).mean() >= 0.75)


def is_identifier(values: np.ndarray) -> bool:
    """Tag numbers and the like: large, all different, and closer together than counts ever are."""
    known = values[~np.isnan(values)]
    if len(known) < 8 or len(np.unique(known)) < len(known) or (known % 1).any():
        return False
    return bool((np.diff(known) > 0).all() or known.min() > max(1000, known.max() / 2))


def correlation(one: np.ndarray, other: np.ndarray) -> float:
    """Of the rows that have both. NaN where they are too few, or all alike, to tell."""
    both = ~np.isnan(one + other)
    if both.sum() < 4 or not np.ptp(one[both]) or not np.ptp(other[both]):
        return np.nan
    ranks = [
        pd.Series(values[both]).rank() for values in (one, other)
    ]  # so that a typing error has no weight
    return float(np.corrcoef(np.array(ranks))[0, 1])


def is_sample_size(values: np.ndarray) -> bool:
    """The number of fish in a whole sample or net, written again on the row of each."""
    known = values[~np.isnan(values)]
    if len(known) < 4:
        return False
    starts = np.flatnonzero(np.diff(known, prepend=np.nan) != 0)
    sizes, rows = known[starts], np.diff(starts, append=len(known))
    fits = ((sizes == rows) & (rows >= 3)) | ((sizes > rows) & (rows >= 5))
    return bool(rows[fits].sum() > 0.7 * len(known))


def roles_from_values(columns: Sequence[Cells]) -> list[str]:
    """Two columns that could be ages are both given that role, so that the user is asked."""
    roles = [_plain_role(cells) for cells in columns]
    numbers = {
        place: columns[place].map(number_or_nan, float)
        for place, role in enumerate(roles)
        if role == "number"
    }
    roles = ["" if role == "number" else role for role in roles]
    if "year" in roles and not {"age", "sex"} & set(roles) and _is_one_row_a_year(columns, roles):
        return ["index" if place in numbers else role for place, role in enumerate(roles)]
    for place, values in list(numbers.items()):
        known = values[~np.isnan(values)]
        if len(known) > 20 and is_running_number(known):
            del numbers[place]
        elif (known % 1 == 0).all() and np.median(known) <= 12 and np.quantile(known, 0.9) <= 20:
            roles[place] = "age"
            del numbers[place]
    for place, role in _measures(numbers, columns, roles).items():
        roles[place] = role
    return roles


def _plain_role(cells: Cells) -> str:
    if mostly(cells, is_date):
        return "date"
    if mostly(cells, is_year):
        return "year"
    if mostly(cells, is_number):
        return "number"
    if holds_sexes(cells) and settle(codes_in(cells.tally())) != {}:
        return "sex"
    if mostly(cells, is_age):
        return "age"
    if mostly(cells, lambda text: key(text) in numbered("names", "species")):
        return "species"
    return "lake" if cells.filled.mean() > 0.9 and not is_empty(cells) else ""


def _is_one_row_a_year(columns: Sequence[Cells], roles: list[str]) -> bool:
    return is_unique([cells for cells, role in zip(columns, roles, strict=True) if role in ("lake", "year")])


def is_unique(columns: Sequence[Cells]) -> bool:
    """Whether no two full rows are alike."""
    codes = np.column_stack([cells.codes for cells in columns])
    codes = codes[codes.all(axis=1)]
    return len(codes) > 1 and len(np.unique(codes, axis=0)) == len(codes)


def _measures(numbers: dict[int, np.ndarray], columns: Sequence[Cells], roles: list[str]) -> dict[int, str]:
    if len(numbers) == 1 and roles.count("age") == 1:
        place = next(iter(numbers))
        if is_unique([cells for cells, role in zip(columns, roles, strict=True) if role]):
            return {place: "count"}
        return {place: "length"} if _grows_like_length(numbers[place], columns[roles.index("age")]) else {}
    for length, lengths in numbers.items():
        for weight, weights in numbers.items():
            both = (lengths > 0) & (weights > 0)
            if length != weight and both.sum() > 2 and np.ptp(lengths[both]) and np.ptp(weights[both]):
                x, y = np.log(lengths[both]), np.log(weights[both])
                if np.corrcoef(x, y)[0, 1] > 0.5 and 1.8 < y.std() / x.std() < 4.5:  # weight ∝ length³
                    return {length: "length", weight: "weight"}
    return {}


def _grows_like_length(values: np.ndarray, ages: Cells) -> bool:
    age = ages.map(age_or_nan, float)
    both = (values > 0) & (age >= 0)
    if both.sum() < 5 or not np.ptp(age[both]) or not np.ptp(values[both]):
        return False
    return bool(np.corrcoef(age[both], values[both])[0, 1] > 0.3 and np.median(values[both]) > 60)
