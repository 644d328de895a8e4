"""Catch per unit effort from logbooks, split by catch samples into spawning stock and recruits."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from core.analysis import Analysis, Result
from core.dataset import Dataset, name_key, table
from core.groups import of_group
from core.i18n import plural
from core.memo import memoised
from core.messages import Message, MissingData, note
from core.samples.catch_split import split_catch
from core.samples.index_options import SUMMER, IndexOptions, Months
from core.statistics import Floats
from core.system.checkpoints import checkpoint

SPAWNING_LAG = 1  # spawning in autumn y gives year class y + 1
GRAMS_PER_KG = 1000


@dataclass(frozen=True, eq=False)
class LakeIndices:
    lake: str
    gear: str
    recruit_age: int
    years: Floats
    catch: Floats  # kg
    effort: Floats
    stock: Floats  # kg of age 1 and older per unit effort
    young: Floats  # fish of `recruit_age` per unit effort, in the year they were caught
    months: Months = SUMMER
    years_from_lengths: tuple[int, ...] = ()  # split by length, for want of aged fish

    @property
    def cpue(self) -> Floats:
        return self.catch / self.effort

    @property
    def year_classes(self) -> Floats:
        return self.years - self.recruit_age

    def series(self) -> pd.DataFrame:
        """Stock by spawning year and recruits by year class or, if it cannot be split, the whole CPUE."""
        parts = [
            ("stock", self.years, self.stock, SPAWNING_LAG),
            ("recruits", self.year_classes, self.young, np.nan),
        ]
        if np.isnan(self.stock).all():
            parts = [("cpue", self.years, self.cpue, np.nan)]
        frames = [
            pd.DataFrame({"lake": self.lake, "name": name, "year": years, "value": values, "lag": lag})
            for name, years, values, lag in parts
        ]
        return table("series", pd.concat(frames, ignore_index=True).dropna(subset="value"))


@dataclass(frozen=True, kw_only=True, eq=False)
class IndexResult(Result):
    lakes: tuple[LakeIndices, ...]

    def as_json(self) -> dict[str, Any]:
        return {"lag": SPAWNING_LAG, "lakes": [_lake_json(lake) for lake in self.lakes]}


def _lake_json(lake: LakeIndices) -> dict[str, Any]:
    years = zip(lake.years.astype(int), lake.catch, lake.effort, lake.cpue, lake.stock, strict=True)
    return {
        "lake": lake.lake,
        "gear": lake.gear,
        "recruit_age": lake.recruit_age,
        "months": lake.months,
        "years_from_lengths": lake.years_from_lengths,
        "years": [dict(zip(("year", "catch", "effort", "cpue", "stock"), row, strict=True)) for row in years],
        "year_classes": [
            {"year": int(year), "recruits": young}
            for year, young in zip(lake.year_classes, lake.young, strict=True)
        ],
    }


@memoised
def indices(data: Dataset, options: IndexOptions) -> IndexResult:
    """Estimate yearly indices of the spawning stock and of recruits from a logbook and catch samples.

        CPUE      = Σ catch / Σ effort over one gear's rows in the chosen months
        Stock     = CPUE × the share of the sample's weight that is of age 1 and older
        Recruits  = CPUE × fish of the recruit age per kg of the sample

    A haul that caught nothing counts as effort. The months are July–October or, where little of a lake's
    fishing is then, November–April or the whole year. Recruits are 0+, or 1+ a year later where the gear
    misses the young. A year without aged fish is split by its lengths (`length_ages`). Spawning in autumn y
    gives year class y + 1.

    Assumes that the catch per unit effort is proportional to abundance, with the same catchability in every
    year, and that the sampled fish are a fair sample of the catch.

    Source: Marjomäki, Valkeajärvi & Karjalainen (2023).
    """
    if data.logbook.empty:
        raise MissingData("no_logbook", "This needs a logbook with a date or year, an effort and a catch.")
    rows, months, caveats = _usable_rows(data.logbook, options)
    lakes = []
    for lake in data.lakes:
        checkpoint()
        if (own := rows[rows["lake"] == lake]).empty:
            continue
        found, notes = _lake_indices(lake, own, months[lake], data.fish[data.fish["lake"] == lake], options)
        lakes.append(found)
        caveats += [of_group(lake, message) if len(data.lakes) > 1 else message for message in notes]
    return IndexResult(lakes=tuple(lakes), caveats=tuple(caveats))


def with_logbook_series(data: Dataset, options: IndexOptions | None = None) -> Dataset:
    """Add the series that the logbooks give, except where a lake has its own series of that name."""
    return add_logbook_series(data, options or IndexOptions())[0]


@memoised
def add_logbook_series(data: Dataset, options: IndexOptions) -> tuple[Dataset, list[LakeIndices]]:
    """As `with_logbook_series`, and with the indices of the lakes that gained a series."""
    try:
        lakes = indices(data, options).lakes
    except MissingData:
        return data, []
    parts, used = [data.series], []
    for lake in lakes:
        checkpoint()
        own = data.series["name"][(data.series["lake"] == lake.lake) & data.series["value"].notna()]
        derived = lake.series()
        parts.append(derived[~derived["name"].isin(set(own))])
        used += [lake] if len(parts[-1]) else []
    return replace(data, series=table("series", pd.concat(parts, ignore_index=True))), used


def _usable_rows(
    logbook: pd.DataFrame, options: IndexOptions
) -> tuple[pd.DataFrame, dict[str, Months], list[Message]]:
    """The complete rows of each lake's months, and those months."""
    if options.gear is not None:
        gears = tuple(logbook["gear"].unique())
        logbook = logbook[logbook["gear"].isin([g for g in gears if name_key(g) == name_key(options.gear)])]
        if logbook.empty:
            raise MissingData(
                "no_such_gear",
                "“{wanted}” is not in the data. The names there are: {names}.",
                wanted=options.gear,
                names=tuple(gear for gear in gears if gear) or None,
            )
    has_months = logbook.groupby("lake", observed=True)["month"].transform("count") > 0
    is_complete = logbook["year"].notna() & (logbook["effort"] > 0) & (logbook["catch"] >= 0)
    is_complete &= logbook["month"].notna() | ~has_months
    month, complete = logbook["month"].to_numpy(), is_complete.to_numpy()
    months, in_months = {}, ~has_months.to_numpy()
    for lake, own in logbook.groupby("lake", observed=True).indices.items():
        months[str(lake)] = options.months_for(month[own][complete[own]])
        in_months[own] |= months[str(lake)].covers(month[own])
    rows = logbook[complete & in_months]
    if rows.empty:
        first, last = next(iter(months.values()))
        raise MissingData(
            "no_logbook_rows",
            "No logbook row in months {first}–{last} has a year, an effort and a catch. Try other months.",
            first=first,
            last=last,
        )
    notes = []
    if incomplete := int((~is_complete).sum()):
        notes.append(
            note(
                "incomplete_rows",
                plural(
                    "{rows:,} logbook row lacks a date, an effort or a catch, and is left out.",
                    "{rows:,} logbook rows lack a date, an effort or a catch, and are left out.",
                ),
                rows=incomplete,
            )
        )
    if not has_months.all():
        notes.append(note("no_months", "Where a logbook has no months, its whole year is used."))
    if absent := sorted(set(logbook["lake"]) - set(rows["lake"])):
        notes.append(
            note("no_rows", "No fishing is recorded in these months in: {lakes}.", lakes=tuple(absent))
        )
    return rows, months, notes


def _lake_indices(
    lake: str, rows: pd.DataFrame, months: Months, fish: pd.DataFrame, options: IndexOptions
) -> tuple[LakeIndices, list[Message]]:
    gear = str(rows["gear"].value_counts().idxmax())
    notes = []
    if months != SUMMER and options.first_month is None and options.last_month is None:
        notes.append(
            note(
                "months_chosen",
                "Little of the fishing is in July–October, so months {first}–{last} are used.",
                first=months.first,
                last=months.last,
            )
        )
    if others := tuple(name for name in rows["gear"].unique() if name != gear):
        notes.append(
            note("one_gear", "Only the gear “{gear}” is used, not: {others}.", gear=gear, others=others)
        )
    totals = rows[rows["gear"] == gear].groupby("year")[["catch", "effort"]].sum()
    years, catch, effort = totals.index.to_numpy(), totals["catch"].to_numpy(), totals["effort"].to_numpy()
    split, split_notes = split_catch(fish, years, gear, months, options)
    found = LakeIndices(
        lake=lake,
        gear=gear,
        recruit_age=split.recruit_age,
        years=years,
        catch=catch,
        effort=effort,
        stock=catch / effort * split.adult_share,
        young=catch / effort * GRAMS_PER_KG * split.recruits_per_gram,
        months=months,
        years_from_lengths=split.years_from_lengths,
    )
    return found, notes + split_notes


ANALYSIS = Analysis(IndexOptions, indices)
