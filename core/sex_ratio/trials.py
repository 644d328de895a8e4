"""Simulated lakes with known mortality, and how the estimators do on them.

After Appendix 2 of Marjomäki, Valkeajärvi & Karjalainen (2023): log-normal recruitment at age 1,
half of it female, constant mortality, and a sample of fixed size each year.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from core.mortality.estimators import estimate_z
from core.options import Span
from core.samples.counts import FEMALE, MALE, Counts, Samples
from core.sex_ratio import published
from core.sex_ratio.logistic import fit_logistic
from core.statistics import (
    CONFIDENCE,
    Estimate,
    Floats,
    known_mean,
    known_variance,
    percentile_interval,
    ratio,
)

_MAX_CUMULATIVE_Z = 7.0  # ages run on until Z has added up to this, and one fish in a thousand is left
_MAX_AGES = 40


@dataclass(frozen=True, kw_only=True)
class Survey:
    z: float  # of females
    d: float
    sigma: float
    years: int
    fish: int  # a year
    youngest_caught: float = 1.0  # the catchability of age 1, against 1 for the older fish
    rounded: bool = False  # expected counts rounded, as in the paper, instead of random samples

    def sample(self, rng: np.random.Generator, lakes: int = 1) -> Floats:
        """Counts [lake, year, age from 1, sex]."""
        lived = np.arange(min(math.ceil(_MAX_CUMULATIVE_Z / min(self.z, self.z + self.d)) + 1, _MAX_AGES))
        strength = np.exp(self.sigma * rng.standard_normal((lakes, self.years + lived.size - 1)))
        year_class = np.arange(self.years)[:, None] - lived + lived[-1]
        stock = strength[:, year_class, None] * np.exp(-lived[:, None] * np.array([self.z, self.z + self.d]))
        stock[:, :, 0] *= self.youngest_caught
        shares = (stock / stock.sum((-2, -1), keepdims=True)).reshape(lakes, self.years, -1)
        counts = np.round(shares * self.fish) if self.rounded else rng.multinomial(self.fish, shares)
        return counts.reshape(stock.shape).astype(float)


def z_estimates(sample: Floats, ages: Span, seed: int, sigma: float = 0.0) -> dict[str, Estimate | None]:
    """The six estimates of Z, exactly as for a real lake, from counts [year, age from 1, sex]."""
    years = np.arange(len(sample), dtype=float)
    unnamed = np.full(years.size, "")
    samples = Samples(lake=unnamed, year=years, gear=unnamed, effort=years * np.nan)
    counts = Counts(sample, first_age=1, samples=samples, is_counted=True).over(ages)
    return estimate_z(counts, "year").completed(seed, likely_sigma=sigma).by_method


def d_estimates(
    sample: Floats, ages: Span, curve_ages: Span, proportion_ages: Span, rng: np.random.Generator
) -> dict[str, Estimate | None]:
    """The three estimates of D, with the years as units."""
    used = sample[:, ages.first - 1 : ages.last]
    estimates = {"logistic": fit_logistic(used[..., FEMALE], used[..., MALE]).estimate}
    units = published.large_units(sample, published.MIN_IN_UNIT)
    if units is None:
        units = sample.sum(0, keepdims=True)
    own, drawn = published.unit_means(units), published.bootstrap_means(units, rng)
    for method, found in {
        "proportions": published.proportions_d(np.vstack([own.female, drawn.female]), proportion_ages),
        "catch_curves": published.curve_d(np.vstack([own.ages[None], drawn.ages]), curve_ages),
    }.items():
        value, draws = found[0], found[1:]
        estimates[method] = (
            Estimate(float(value), ci=percentile_interval(draws)) if np.isfinite(value) else None
        )
    return estimates


@dataclass(frozen=True)
class Performance:
    """One estimator over many lakes. NaN where it never gave the figure."""

    bias: float
    sd: float
    rmse: float
    coverage: float  # of the intervals given
    width: float  # their mean
    needed_width: float  # of an interval of fixed width that would cover 95 %
    withheld: float  # the share of lakes without an estimate

    @classmethod
    def of(cls, estimates: list[Estimate | None], truth: float) -> Self:
        errors = np.array([one.value - truth for one in estimates if one])
        low, high = np.array([one.ci for one in estimates if one and one.ci]).reshape(-1, 2).T
        return cls(
            bias=float(known_mean(errors)),
            sd=float(np.sqrt(known_variance(errors))),
            rmse=float(np.sqrt(known_mean(errors**2))),
            coverage=float(known_mean((low <= truth) & (truth <= high))),
            width=float(known_mean(high - low)),
            needed_width=2 * float(np.quantile(np.abs(errors), CONFIDENCE)) if errors.size else math.nan,
            withheld=1 - errors.size / len(estimates),
        )

    @property
    def width_ratio(self) -> float:
        return float(ratio(self.width, self.needed_width))
