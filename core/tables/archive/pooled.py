"""Groups of rows, such as basins or stocks, that an unused column tells apart and that are pooled."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from core.messages import Message, caveat
from core.tables.archive.source_table import SourceTable
from core.tables.typed.reading import USED
from core.tables.values.headings import read_heading
from core.tables.values.numbers import is_missing, is_number
from core.tables.values.vocabulary import says

_MAX_GROUPS = 12


def grouping_columns(table: SourceTable) -> Iterator[int]:
    """Unused columns whose few names could be those of lakes or species."""
    plan = table.plan
    for place in plan.places("") if plan.kind in ("fish", "logbook") else ():
        cells, header = table.reading.columns[place], plan.columns[place].header
        if len(cells.texts) > 3 * _MAX_GROUPS or not header or place in table.choices.roles:
            continue
        if read_heading(header).is_unused or says(header, "hints", "other_things"):
            continue
        cells = cells.take(table.reading.states == USED)
        names = {name: rows for name, rows in cells.tally().items() if not is_missing(name)}
        is_full = sum(names.values()) > 0.9 * len(cells) and len(cells) >= 2 * len(names)
        is_counted = plan.gives("count") and not plan.gives("length")
        are_codes = all(map(str.isdigit, names)) and (is_counted or says(header, "headers", "codes"))
        if is_full and 2 <= len(names) <= _MAX_GROUPS and (are_codes or not any(map(is_number, names))):
            yield place


def pooling_caveats(table: SourceTable, inside: np.ndarray) -> Iterator[Message]:
    """For the groups that differ enough to move a result. `inside` tells which rows are selected."""
    for place in grouping_columns(table):
        frame = table.reading.frame
        frame = frame[inside[frame.index]]
        cells = table.reading.columns[place].take(frame.index.to_numpy())
        if _differ(table.plan.kind, frame, cells.codes):
            yield caveat(
                "pooled_groups",
                "The groups of the column {header} ({names}) differ, but are pooled. "
                "If they are lakes or species, give the column that role.",
                header=table.plan.columns[place].header,
                names=tuple(sorted(cells.tally())),
            )


def _differ(kind: str, frame: pd.DataFrame, groups: np.ndarray) -> bool:
    """Whether a group's mean age, length or catch rate is both 10 % and three standard errors from the rest.

    Each value is first divided by the mean of its lake and species, which are never pooled unseen.
    """
    is_fish = kind == "fish"
    weights = np.nan_to_num(frame["count"].to_numpy()) if is_fish else np.ones(len(frame))
    units = frame.groupby(["lake", "species"], observed=True).ngroup().to_numpy()
    for column in (frame["age"] + 1, frame["length"]) if is_fish else (frame["catch"] / frame["effort"],):
        known = np.isfinite(column.to_numpy()) & (weights > 0)
        values, weight, unit, group = column.to_numpy()[known], weights[known], units[known], groups[known]
        means = np.bincount(unit, weight * values)[unit] / np.bincount(unit, weight)[unit]
        values = values / np.where(means > 0, means, np.nan)
        for own in (group == each for each in np.unique(group)):
            if own.all():
                break
            gap = abs(
                np.average(values[own], weights=weight[own]) - np.average(values[~own], weights=weight[~own])
            )
            variance = np.average((values - 1) ** 2, weights=weight) * (
                1 / weight[own].sum() + 1 / weight[~own].sum()
            )
            if gap > max(0.1, 3 * np.sqrt(variance)):
                return True
    return False
