"""Catch per unit effort from logbooks, split by catch samples into spawning stock and recruits.

As in Marjomäki, Valkeajärvi & Karjalainen (2023). Assumes that the catch per unit effort follows
abundance, and that the aged fish are a fair sample of the catch.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from core.analysis import Analysis, Result
from core.dataset import Dataset, name_key, table
from core.groups import of_group
from core.i18n import N_
from core.messages import Message, MissingData, caveat, note
from core.options import Options, option
from core.samples.counts import has_age, one_sex_caveats
from core.statistics import Floats, fit_line, log_positive, ratio

SPAWNING_LAG = 1  # spawning in autumn y gives year class y + 1
GRAMS_PER_KG = 1000
_YEARS_WITH_YOUNG = 0.5  # the share of sampled years in which the gear must catch age 0 to index it


@dataclass(frozen=True, kw_only=True)
class IndexOptions(Options):
    gear: str | None = option(
        None, N_("Gear"), help=N_("Efforts of different gears do not add up. By default the most used gear.")
    )
    first_month: int = option(7, N_("From month"), low=1, high=12)
    last_month: int = option(
        10, N_("To month"), help=N_("May be in the new year: 11 to 4 is the winter."), low=1, high=12
    )
    recruit_age: str | None = option(
        None,
        N_("Count recruits at"),
        help=N_("Age 1, a year later, suits a gear that misses the young of the year."),
        choices={"0": N_("Age 0"), "1": N_("Age 1")},
    )

    def covers(self, months: pd.Series) -> pd.Series:
        return (months - self.first_month) % 12 <= (self.last_month - self.first_month) % 12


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
        "years": [dict(zip(("year", "catch", "effort", "cpue", "stock"), row, strict=True)) for row in years],
        "year_classes": [
            {"year": int(year), "recruits": young}
            for year, young in zip(lake.year_classes, lake.young, strict=True)
        ],
    }


def indices(data: Dataset, options: IndexOptions) -> IndexResult:
    if data.logbook.empty:
        raise MissingData("no_logbook", "This needs a logbook with a date or year, an effort and a catch.")
    rows, caveats = _usable_rows(data.logbook, options)
    lakes = []
    for lake in data.lakes:
        if (own := rows[rows["lake"] == lake]).empty:
            continue
        found, notes = _lake_indices(lake, own, data.fish[data.fish["lake"] == lake], options)
        lakes.append(found)
        caveats += [of_group(lake, message) if len(data.lakes) > 1 else message for message in notes]
    return IndexResult(lakes=tuple(lakes), caveats=tuple(caveats))


def with_logbook_series(data: Dataset, options: IndexOptions | None = None) -> Dataset:
    """Add the series that the logbooks give, except where a lake has its own series of that name."""
    try:
        lakes = indices(data, options or IndexOptions()).lakes
    except MissingData:
        return data
    parts = [data.series]
    for lake in lakes:
        own = data.series["name"][(data.series["lake"] == lake.lake) & data.series["value"].notna()]
        derived = lake.series()
        parts.append(derived[~derived["name"].isin(set(own))])
    return replace(data, series=table("series", pd.concat(parts, ignore_index=True)))


def _usable_rows(logbook: pd.DataFrame, options: IndexOptions) -> tuple[pd.DataFrame, list[Message]]:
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
    rows = logbook[is_complete & (options.covers(logbook["month"]) | ~has_months)]
    if rows.empty:
        raise MissingData(
            "no_logbook_rows",
            "No logbook row in months {first}–{last} has a year, an effort and a catch. Try other months.",
            first=options.first_month,
            last=options.last_month,
        )
    notes = []
    if incomplete := int((~is_complete).sum()):
        notes.append(
            note(
                "incomplete_rows",
                "Logbook rows without a date, an effort or a catch are left out: {rows:,}.",
                rows=incomplete,
            )
        )
    if not has_months.all():
        notes.append(note("no_months", "Where a logbook has no months, its whole year is used."))
    if absent := sorted(set(logbook["lake"]) - set(rows["lake"])):
        notes.append(
            note("no_rows", "No fishing is recorded in these months in: {lakes}.", lakes=tuple(absent))
        )
    return rows, notes


def _lake_indices(
    lake: str, rows: pd.DataFrame, fish: pd.DataFrame, options: IndexOptions
) -> tuple[LakeIndices, list[Message]]:
    gear = rows["gear"].value_counts().idxmax()
    notes = []
    if others := tuple(name for name in rows["gear"].unique() if name != gear):
        notes.append(
            note("one_gear", "Only the gear “{gear}” is used, not: {others}.", gear=gear, others=others)
        )
    totals = rows[rows["gear"] == gear].groupby("year")[["catch", "effort"]].sum()
    years, catch, effort = totals.index.to_numpy(), totals["catch"].to_numpy(), totals["effort"].to_numpy()
    samples, unmatched = _matching_samples(fish, str(gear), options)
    samples = samples.assign(mass=samples["count"] * _weights(samples))

    def yearly(column: str, kept: pd.Series) -> Floats:
        values = samples[column].where(kept, 0.0)
        return values.groupby(samples["year"]).sum(skipna=False).reindex(years).to_numpy()

    age = samples["age"]
    mass = yearly("mass", age >= 0)
    has_young = yearly("count", age == 0)[mass > 0] > 0
    catches_young = has_young.sum() >= _YEARS_WITH_YOUNG * has_young.size
    recruit_age = int(options.recruit_age or (0 if catches_young else 1))
    stock = catch / effort * ratio(yearly("mass", age >= 1), mass)
    young = catch / effort * GRAMS_PER_KG * ratio(yearly("count", age == recruit_age), mass)
    notes += [*_split_notes(years, stock, unmatched), *one_sex_caveats(samples)]
    return LakeIndices(lake, str(gear), recruit_age, years, catch, effort, stock, young), notes


def _matching_samples(fish: pd.DataFrame, gear: str, options: IndexOptions) -> tuple[pd.DataFrame, Floats]:
    """Each year's aged fish from that gear and those months; failing that all of them, and those years."""
    fish = fish[has_age(fish) & fish["year"].notna()]
    fish = fish.assign(age=np.floor(fish["age"]))
    same_gear = [name for name in fish["gear"].unique() if not gear or name_key(name) in ("", name_key(gear))]
    matches = fish["gear"].isin(same_gear) & (options.covers(fish["month"]) | fish["month"].isna())
    has_match = fish["year"].isin(fish["year"][matches].unique())
    return fish[matches | ~has_match], fish["year"][~has_match].unique()


def _weights(fish: pd.DataFrame) -> pd.Series:
    """Each fish's weight, else that for its length, else the mean of its age in that year or in all years."""
    weight = fish["weight"].where(fish["weight"] > 0)
    if weight.isna().any() and (line := fit_line(log_positive(fish["length"]), log_positive(weight))):
        weight = weight.fillna(pd.Series(np.exp(line.at(log_positive(fish["length"]))), index=fish.index))
    for keys in ([fish["year"], fish["age"]], [fish["age"]]):
        if weight.isna().any():
            weighed = fish["count"].where(weight.notna())
            mass, number = (part.groupby(keys).transform("sum") for part in (weight * weighed, weighed))
            weight = weight.fillna(mass / number)
    return weight.where(fish["count"] != 0, 0.0)


def _split_notes(years: Floats, stock: Floats, unmatched: Floats) -> Iterator[Message]:
    if np.isnan(stock).all():
        yield caveat(
            "no_split", "Splitting the catch into spawners and recruits needs samples with ages and weights."
        )
        return
    if np.isnan(stock).any():
        yield note(
            "years_not_split",
            "These years have no sample with ages and weights, and are not split: {years}.",
            years=tuple(years[np.isnan(stock)].tolist()),
        )
    if (borrowed := years[np.isin(years, unmatched) & np.isfinite(stock)]).size:
        yield caveat(
            "other_samples",
            "These years are split by samples from another gear or other months: {years}.",
            years=tuple(borrowed.tolist()),
        )


ANALYSIS = Analysis(IndexOptions, indices)
