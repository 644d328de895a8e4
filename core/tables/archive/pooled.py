"""What unused columns show: groups that are pooled, such as basins, and fish that are in two tables."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np
import pandas as pd

from core.messages import Message, caveat
from core.tables.archive.source_table import SourceTable
from core.tables.detect.fish_rows import fish_numbers
from core.tables.model.cells import column_letter
from core.tables.typed.reading import USED
from core.tables.values.headings import read_heading
from core.tables.values.names import species_key
from core.tables.values.numbers import is_missing, is_number
from core.tables.values.vocabulary import is_species, is_vendace, says

_MAX_GROUPS = 12
_MAX_REMARKS = 2_000
_MIN_SHARED_FISH = 5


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


def species_in_remarks(table: SourceTable, inside: np.ndarray) -> Iterator[Message]:
    """In a table without a column of species, bycatch may be told only by a remark beside it."""
    plan = table.plan
    own = {species_key(label.text) for label in plan.labels if label.role == "species"}
    for place in plan.places("") if plan.kind == "fish" and not plan.places("species") else ():
        cells = table.reading.columns[place]
        if len(cells.texts) > _MAX_REMARKS or place in table.choices.roles:
            continue
        if says(plan.columns[place].header, "hints", "other_things"):  # such as what was in the stomach
            continue
        others = {
            name: rows
            for name, rows in cells.take(inside).tally().items()
            if is_species(name) and not is_vendace(name) and species_key(name) not in own
        }
        if others:
            yield caveat(
                "species_in_remarks",
                "The column {header} names another species ({names}), but those rows are used with the rest. "
                "Exclude them, or give the column the role of species.",
                header=plan.columns[place].header or column_letter(place),
                names=tuple(others),
            )


def share_numbered_fish(tables: Sequence[SourceTable]) -> bool:
    """Whether a table gives, say, the ages of the fish that another gives the weights of."""
    by_roles: dict[frozenset[str], list[SourceTable]] = {}
    for table in tables:
        if table.plan.kind == "fish" and fish_numbers(table.plan) and not table.plan.gives("count"):
            roles = frozenset(filter(table.plan.gives, ("age", "length", "weight")))
            by_roles.setdefault(roles, []).append(table)
    for pair in combinations(by_roles, 2):
        shared = sorted(pair[0] & pair[1] - {"age"}) or ["lake", "date"]
        one, other = (pd.concat(_numbered_fish(each, shared) for each in by_roles[roles]) for roles in pair)
        found = one.drop_duplicates().merge(other.drop_duplicates())
        if len(found) >= max(_MIN_SHARED_FISH, 0.5 * min(len(one), len(other))):
            return True
    return False


def _numbered_fish(table: SourceTable, fields: list[str]) -> pd.DataFrame:
    frame = table.reading.frame
    numbers = table.reading.columns[fish_numbers(table.plan)[0]].take(frame.index.to_numpy())
    return frame[fields].assign(number=numbers.map(str, object))[numbers.filled].dropna()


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
