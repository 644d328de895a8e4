"""What an office would have on file about a test lake. A year's records never change as years are added."""

from functools import lru_cache
from typing import Any, Literal

import numpy as np
import pandas as pd

from benchmarks.lakes.population import AGES, DAYS_FISHED, Lake, Season, weight_g
from benchmarks.lakes.traits import Traits
from core.dataset import Dataset, table

Samples = Literal["aged", "measured", "none"]
Columns = dict[str, Any]


def records(lake: Lake, samples: Samples = "aged") -> Dataset:
    """A daily logbook and, unless `samples` is "none", a sample a year. Some years lack either."""
    name = f"Lake {lake.traits.seed} (sim.)"
    logbook = _joined([_logbook(lake.traits, season) for season in lake.seasons])
    data = {"logbook": table("logbook", logbook, lake=name, gear=lake.traits.gear)}
    if samples != "none":
        fish = _joined([sample(lake.traits, season) for season in lake.seasons])
        fish = fish.drop(columns=["true_age", *(["age", "weight"] if samples == "measured" else [])])
        data["fish"] = table("fish", fish, lake=name, gear=lake.traits.gear)
    return Dataset(**data)


@lru_cache(maxsize=256)
def sample(traits: Traits, season: Season) -> Columns:
    """Fish from a few shoals, each of which leans toward young or old fish, aged with errors."""
    rng, week = np.random.default_rng([traits.seed, 2, season.year]), season.at_sampling
    size = 0 if rng.random() < traits.missing else traits.sample_size // traits.shoals
    leaning = rng.standard_normal((traits.shoals, 1)) * (np.minimum(AGES, 3) - 1) / 2
    noise = leaning + rng.standard_normal((traits.shoals, AGES.size))
    shoals = week.catchable * np.exp(traits.shoal_sd * noise / np.sqrt(2))
    ages = np.repeat(AGES, rng.multinomial(size, shoals / shoals.sum(1, keepdims=True)).sum(0))
    lengths = week.lengths[ages] * np.exp(traits.length_cv * rng.standard_normal(ages.size))
    is_misread = rng.random(ages.size) < traits.ageing_error * np.minimum(ages, 2) / 2
    return {
        **_when(season.year, np.full(ages.size, week.month), np.full(ages.size, 3)),
        "true_age": ages,
        "age": ages + is_misread * rng.choice([-1, 1], ages.size),
        "length": lengths.round(),
        "weight": (weight_g(lengths) * np.exp(0.07 * rng.standard_normal(ages.size))).round(1),
    }


@lru_cache(maxsize=256)
def _logbook(traits: Traits, season: Season) -> Columns:
    rng = np.random.default_rng([traits.seed, 3, season.year])
    weeks = () if rng.random() < traits.missing / 3 else season.weeks
    share = min(1.0, traits.reported * float(np.exp(0.05 * rng.standard_normal())))
    days = np.array([1 + 7 * week.number + 2 * day for week in weeks for day in range(DAYS_FISHED)], int)
    return {
        **_when(season.year, np.repeat([week.month for week in weeks], DAYS_FISHED).astype(int), days),
        "effort": share * np.repeat([week.effort / DAYS_FISHED for week in weeks], DAYS_FISHED),
        "catch": share * np.ravel([week.logged_kg for week in weeks]),
    }


def _when(season: int, months: np.ndarray, days: np.ndarray) -> Columns:
    firsts = np.datetime64(f"{season}-01") + (months - 1 + 12 * (months < 5)).astype("timedelta64[M]")
    dates = firsts.astype("datetime64[D]") + (days - 1).astype("timedelta64[D]")
    return {"year": np.full(months.size, season), "month": months, "date": dates.astype("datetime64[s]")}


def _joined(years: list[Columns]) -> pd.DataFrame:
    return pd.DataFrame({name: np.concatenate([year[name] for year in years]) for name in years[0]})
