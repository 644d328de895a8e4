"""An invented lake that is seined under the ice, and whose fish are measured but never aged.

The harvest simulator moves a month at a time and this logbook needs days, so the lake has its own model.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from core.dataset import Dataset, table
from core.options import Span
from core.statistics import Floats

_LENGTHS = np.array([97.0, 138, 158, 170, 177, 181])  # mm in winter, by age
_CONDITION = 7e-6  # g / mm³
_SELECTED = np.array([0.75, 1, 1, 1, 1, 1])
_RECRUITS_PER_KM2 = 60_000  # at the start of the seining, from a large spawning stock
_HALF_RECRUITS_KG_KM2 = 120
_WARMUP = 20
_SEASON_DAYS = 95
_SAMPLE_DAY = 35
# SDs of the logarithm.
_YEAR_CLASS_SPREAD, _GROWTH_SPREAD, _LENGTH_SPREAD, _HAUL_SPREAD = 0.7, 0.035, 0.06, 0.55


@dataclass(frozen=True, kw_only=True)
class SeinedLake:
    name: str
    area_km2: float
    years: Span  # seasons, each seined from January to April of the next year
    m: float = 0.7
    f: float = 0.7
    hauls_a_day: float = 4.0
    fish_a_year: int = 150
    seed: int = 1


@dataclass(frozen=True, eq=False)
class SeinedPast:
    records: Dataset
    stock_kg: Floats  # that the seine can catch, when each season begins
    young_share: Floats  # of each season's sample

    @classmethod
    def of(cls, lake: SeinedLake) -> Self:
        rng = np.random.default_rng(lake.seed)
        numbers = _RECRUITS_PER_KM2 * lake.area_km2 * np.exp(-np.arange(len(_LENGTHS)))
        winters = []
        for year in range(lake.years.first - _WARMUP, lake.years.last + 1):
            lengths = _LENGTHS * rng.lognormal(0, _GROWTH_SPREAD)
            kilograms = _CONDITION * lengths**3 / 1000
            spawners = numbers[1:] @ kilograms[1:] / lake.area_km2
            sample = _sample(lake, year, numbers, lengths, rng)
            logbook, left = _seine(lake, year, numbers, kilograms, rng)
            winters.append((sample, logbook, numbers * _SELECTED @ kilograms))
            recruits = _RECRUITS_PER_KM2 * lake.area_km2 * spawners / (spawners + _HALF_RECRUITS_KG_KM2)
            numbers = np.append(recruits * rng.lognormal(0, _YEAR_CLASS_SPREAD), left[:-1])
        samples, logbooks, stocks = zip(*winters[_WARMUP:], strict=True)
        records = Dataset(
            fish=table("fish", pd.concat(samples, ignore_index=True).drop(columns="age"), lake=lake.name),
            logbook=table("logbook", pd.concat(logbooks, ignore_index=True), lake=lake.name, gear="seine"),
        )
        return cls(records, np.array(stocks), np.array([(each["age"] == 0).mean() for each in samples]))


def _seine(
    lake: SeinedLake, year: int, numbers: Floats, kilograms: Floats, rng: np.random.Generator
) -> tuple[pd.DataFrame, Floats]:
    """A winter's logbook, and the fish that are left a year later. About every other day is fished."""
    catchability = lake.f / (lake.hauls_a_day * _SEASON_DAYS / 2)
    rows = []
    for day in range(_SEASON_DAYS):
        if day == 0 or rng.random() < 0.5:
            hauls = 1 + rng.poisson(lake.hauls_a_day - 1)
            chance = rng.lognormal(-(_HAUL_SPREAD**2) / 2, _HAUL_SPREAD, hauls).sum()
            caught = numbers * -np.expm1(-catchability * chance * _SELECTED)
            rows.append((_date(year, day), hauls, round(caught @ kilograms)))
            numbers = numbers - caught
        numbers = numbers * np.exp(-lake.m / 365)
    logbook = pd.DataFrame(rows, columns=["date", "effort", "catch"])
    return _dated(logbook, year), numbers * np.exp(-lake.m * (1 - _SEASON_DAYS / 365))


def _sample(
    lake: SeinedLake, year: int, numbers: Floats, lengths: Floats, rng: np.random.Generator
) -> pd.DataFrame:
    catchable = numbers * _SELECTED
    ages = rng.choice(len(numbers), lake.fish_a_year, p=catchable / catchable.sum())
    measured = (lengths[ages] * rng.lognormal(0, _LENGTH_SPREAD, len(ages))).round()
    return _dated(pd.DataFrame({"date": _date(year, _SAMPLE_DAY), "age": ages, "length": measured}), year)


def _date(year: int, day: int) -> pd.Timestamp:
    return pd.Timestamp(year + 1, 1, 8) + pd.Timedelta(days=day)


def _dated(rows: pd.DataFrame, year: int) -> pd.DataFrame:
    return rows.assign(year=year, month=rows["date"].dt.month)
