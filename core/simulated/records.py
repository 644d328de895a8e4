"""What an officer would have on file about an invented lake, with the errors of real sampling."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from core.dataset import Dataset, table
from core.harvest.dynamics import gear_selectivity, length_cm
from core.harvest.lanes import Array
from core.harvest.months import AGES
from core.simulated.lake import Past

# SDs of the logarithm.
_SIZE_SPREAD = 0.16  # of weight within an age
_SHAPE_SPREAD = 0.02  # of length at a given weight
_LOGBOOK_ERROR = 0.15  # of a month's catch at a given effort
_INDEX_ERROR = 0.2


def observe(past: Past, fish_a_year: ArrayLike, rng: np.random.Generator) -> Dataset:
    return Dataset(
        fish=catch_samples(past, fish_a_year, rng), logbook=logbook(past, rng), series=indices(past, rng)
    )


def catch_samples(past: Past, fish_a_year: ArrayLike, rng: np.random.Generator) -> pd.DataFrame:
    """A random sample of the late-October catch in each year. Fish of the year cannot be sexed."""
    model = past.lake.model
    catchable = past.numbers * gear_selectivity(model, past.weights)
    sizes = np.broadcast_to(np.asarray(fish_a_year, int), len(catchable))
    counts = rng.multinomial(sizes, catchable / catchable.sum(axis=1, keepdims=True))
    row, age = np.divmod(np.repeat(np.arange(counts.size), counts.ravel()), AGES)
    weight = past.weights[row, age] * _error(_SIZE_SPREAD, len(age), rng)
    length = 10 * length_cm(model, weight) * _error(_SHAPE_SPREAD, len(age), rng)
    odds = model.start_female / (1 - model.start_female) * np.exp(model.d * (age - 1))
    sex = np.where(rng.random(len(age)) < odds / (1 + odds), "female", "male")
    day = rng.integers(18, 32, len(counts))[row]
    return table(
        "fish",
        lake=past.lake.name,
        year=past.years[row],
        month=10,
        date=_dates(past.years[row], 10, day),
        age=age,
        sex=np.where(age > 0, sex, ""),
        length=length.round(),
        weight=weight.round(1),
    )


def logbook(past: Past, rng: np.random.Generator) -> pd.DataFrame:
    """The whole lake's trawl hours and kilograms in each month that was open."""
    row, column = np.nonzero(past.effort)
    year, month, area = past.years[row], past.lake.model.season.first + column, past.lake.area_km2
    return table(
        "logbook",
        lake=past.lake.name,
        year=year,
        month=month,
        date=_dates(year, month, 15),
        gear="trawl",
        effort=(area * past.effort[row, column]).round(1),
        catch=(area * past.catch[row, column] * _error(_LOGBOOK_ERROR, len(row), rng)).round(),
    )


def indices(past: Past, rng: np.random.Generator) -> pd.DataFrame:
    """Survey indices of each year class and of its parents, both with a mean of about 100."""
    truth = np.array([past.recruits, past.parents])
    values = 100 * truth / truth.mean(axis=1, keepdims=True) * _error(_INDEX_ERROR, truth.shape, rng)
    return table(
        "series",
        lake=past.lake.name,
        name=np.repeat(["recruits", "stock"], len(past.years)),
        year=np.tile(past.years, 2),
        value=values.ravel().round(2),
    )


def _error(sd: float, size: int | tuple[int, ...], rng: np.random.Generator) -> Array:
    """Log-normal factors with a mean of 1."""
    return rng.lognormal(-(sd**2) / 2, sd, size)


def _dates(year: Array, month: ArrayLike, day: ArrayLike) -> Array:
    return pd.to_datetime(pd.DataFrame({"year": year, "month": month, "day": day})).to_numpy()
