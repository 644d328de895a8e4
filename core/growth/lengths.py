"""Mean length at age from a table of fish, with its bootstrap, and the size at 1+ through the years."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np
import pandas as pd

from core.messages import Message, note
from core.statistics import Estimate, Floats, normal_quantile, ratio, t_quantile

Basis = Literal["fish", "means"]

FORK_TO_TOTAL = 1.1  # Marjomäki et al. (2024)
DRAWS = 1000
MIN_YEARS = 5  # for an old age to enter the grand means, and for resampling whole years
_MIN_KEPT_AGES = 3
_MIN_DISTINCT_FISH = 10
_MAX_CLUSTERS = 200
_MAX_AGES = 1000


def comparable_lengths(
    fish: pd.DataFrame, to_total: float | None = None
) -> tuple[pd.DataFrame, list[Message]]:
    """The fish that have a length, all measured one way.

    Fork lengths are multiplied by `to_total`. Without it they stay as measured, unless total lengths stand
    among them.
    """
    is_measured = (fish["length"].to_numpy() > 0) & (fish["count"].to_numpy() > 0)
    columns = ["lake", "year", "age", "sex", "length", "weight", "count", "plus_group", "fork_length"]
    fish = fish if is_measured.all() else fish[columns][is_measured]
    fork, notes = fish["fork_length"], []
    if fish["plus_group"].any():
        notes.append(
            note("plus_group_left_out", "The plus group mixes ages, so growth is fitted without it.")
        )
    if fork.any() and (to_total or not fork.all()):
        factor = to_total or FORK_TO_TOTAL
        fish = fish.assign(length=fish["length"] * np.where(fork, factor, 1.0), fork_length=False)
        notes.append(
            note(
                "fork_to_total",
                "Fork lengths were multiplied by {factor} to give total lengths.",
                factor=factor,
            )
        )
    elif fork.any():
        notes.append(note("fork_lengths", "The lengths are fork lengths, as measured."))
    return fish, notes


def measured_fish(fish: pd.DataFrame) -> pd.DataFrame:
    """Of the rows that `comparable_lengths` gave, those with one definite age."""
    is_aged = (fish["age"].to_numpy() >= 0) & ~fish["plus_group"].to_numpy()
    return fish if is_aged.all() else fish[is_aged]


@dataclass(frozen=True, eq=False)
class LengthAtAge:
    """What a growth curve is fitted to. Row 0 of `means` and `weights` is the data; the rest are draws."""

    ages: Floats
    means: Floats  # mm
    weights: Floats
    fish: Floats  # by age
    years: Floats  # by age: the number of years in which it was caught
    used: np.ndarray  # False at an old age seen in too few years
    resampled: Literal["years", "fish"] | None


def length_at_age(fish: pd.DataFrame, basis: Basis, seed: int) -> LengthAtAge:
    """Means of single fish, or grand means: each age's yearly means averaged over the years.

    Growth differs far more between years than sampling explains, so whole years are resampled if there are
    enough of them.
    """
    columns = np.array([fish[name].to_numpy() for name in ("count", "length", "age", "year")])
    count, length, age, year = columns[:, np.lexsort(columns)]  # the order of rows must not move an interval
    age_of, ages = _age_classes(age, basis)
    year_of, years = pd.factorize(year, use_na_sentinel=False)
    caught = _cross_sum(year_of, age_of, count, len(ages))
    years_caught = np.count_nonzero(caught, axis=0)
    share = count if basis == "fish" else count / caught[year_of, age_of]

    resampled: Literal["years", "fish"] | None = "years"
    cluster_of, rows = year_of, np.arange(len(fish))
    if len(years) >= MIN_YEARS:
        clusters = len(years)
        picks = _picks_of_years(clusters, seed)
    else:
        rng = np.random.default_rng(seed)
        resampled = "fish" if _has_spread(age_of, length, count) else None
        rows, cluster_of, part = _random_clusters(count, rng)
        share, clusters = share[rows] * part, int(cluster_of.max()) + 1
        picks = _picks(clusters, rng) if resampled else np.ones((1, clusters))
    weight_sums, length_sums = (
        _cross_sum(cluster_of, age_of[rows], values, len(ages)) for values in (share, share * length[rows])
    )
    weights = picks @ weight_sums
    means = ratio(picks @ length_sums, weights)
    if resampled:
        # A plain bootstrap of a few clusters is too narrow; this gives it Student's width.
        widening = t_quantile(clusters - 1) / normal_quantile() * math.sqrt(clusters / (clusters - 1))
        means = means[0] + widening * (means - means[0])
    used = np.ones(len(ages), bool)
    if basis == "means":
        weights = (weights > 0).astype(float)
        if np.count_nonzero(well_seen := years_caught >= MIN_YEARS) >= _MIN_KEPT_AGES:
            used = ages <= ages[well_seen].max()
    return LengthAtAge(ages, means, weights, caught.sum(axis=0), years_caught.astype(float), used, resampled)


def _picks(clusters: int, rng: np.random.Generator) -> Floats:
    """How many times each cluster is counted: once in the data, and then in each draw."""
    return np.vstack([np.ones(clusters), rng.multinomial(clusters, np.full(clusters, 1 / clusters), DRAWS)])


@lru_cache(maxsize=16)  # lakes with as many years share them
def _picks_of_years(years: int, seed: int) -> Floats:
    return _picks(years, np.random.default_rng(seed))


def _age_classes(ages: Floats, basis: Basis) -> tuple[np.ndarray, Floats]:
    age_of, classes = pd.factorize(np.floor(ages) if basis == "means" else ages, sort=True)
    if len(classes) > _MAX_AGES:  # classes of 1/50 year are as good, and keep the bootstrap small
        age_of, classes = pd.factorize(np.round(ages * 50) / 50, sort=True)
    return age_of, classes


def _cross_sum(row_of: np.ndarray, column_of: np.ndarray, values: Floats, columns: int) -> Floats:
    size = (int(row_of.max()) + 1) * columns
    return np.bincount(row_of * columns + column_of, values, size).astype(float).reshape(-1, columns)


def _has_spread(age_of: np.ndarray, length: Floats, count: Floats) -> bool:
    """False for a handful of fish, or a table that gives only one mean length an age."""
    varies = pd.Series(length).groupby(age_of).agg(["min", "max"])
    one_row_an_age = (varies["min"] == varies["max"]).all() and (count > 1).any()
    return max(len(length), count.sum()) >= _MIN_DISTINCT_FISH and not one_row_an_age


def _random_clusters(count: Floats, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray, Floats]:
    """Assign the fish to random clusters, which are as good to resample as single fish, and cheaper.

    A row of several fish is split. Returns each piece's row, its cluster, and its part of the row.
    """
    pieces = np.clip(np.round(count), 1, max(1, 2_000_000 // len(count))).astype(int).clip(max=_MAX_CLUSTERS)
    rows = np.repeat(np.arange(len(count)), pieces)
    return rows, rng.permutation(len(rows)) % _MAX_CLUSTERS, 1 / pieces[rows]


@dataclass(frozen=True, eq=False)
class YearlySize:
    """The mean length (mm) or weight (g) of one age in each year that has it."""

    years: Floats
    means: Floats
    se: Floats  # NaN with one fish
    fish: Floats
    overall: Estimate  # the mean of the yearly means; of the fish, if there is one year or none is given

    def unbroken(self) -> tuple[Floats, Floats]:
        """Years and means with a NaN in each gap, so that a line is not drawn across it."""
        gaps = np.flatnonzero(np.diff(self.years) > 1) + 1
        return np.insert(self.years, gaps, self.years[gaps] - 1), np.insert(self.means, gaps, np.nan)


def size_by_year(fish: pd.DataFrame, column: Literal["length", "weight"], age: int = 1) -> YearlySize | None:
    """Size at one age (1+ by default) through the years, or None if no such fish was measured."""
    of_age = (np.floor(fish["age"]) == age) & ~fish["plus_group"] & (fish[column] > 0) & (fish["count"] > 0)
    if not of_age.any():
        return None
    size, count, year = (fish.loc[of_age, name].to_numpy() for name in (column, "count", "year"))
    years, year_of = np.unique(year, return_inverse=True)
    numbers = np.bincount(year_of, count).astype(float)
    means = np.bincount(year_of, count * size) / numbers
    squares = np.bincount(year_of, count * (size - means[year_of]) ** 2)
    se = np.sqrt(ratio(squares, numbers * np.maximum(numbers - 1, 0)))
    dated = ~np.isnan(years)
    if dated.sum() > 1:
        overall = Estimate.of_mean(means[dated])
    else:
        overall = Estimate.from_se(means[0], se[0], numbers[0] - 1)
    return YearlySize(years[dated], means[dated], se[dated], numbers[dated], overall)
