"""The two estimators of D in Marjomäki, Valkeajärvi & Karjalainen (2023), and a bootstrap for them.

Counts are [..., unit, age, sex], with ages from 1 and the sexes female, male. Checked against the
paper's Table 1.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit

from core.options import Span
from core.samples.blanks import with_blanks_estimated
from core.samples.counts import FEMALE, MALE
from core.statistics import Floats, known_mean, log_positive, ratio, slopes_by_step, zero_for_nan

MIN_IN_UNIT = 50
BOOTSTRAP_DRAWS = 1000
UNITS_TO_RESAMPLE = 8  # with fewer, the bootstrap is over fish
_D_GRID = np.linspace(-5.0, 5.0, 21)
_BISECTIONS = 24
_FLAT = 1e-12  # a smaller slope is rounding


def large_units(counts: Floats, least: int) -> Floats | None:
    """The units with at least `least` fish, or None if there are none."""
    large = counts[np.nansum(counts, (-2, -1)) >= least]
    return large if len(large) else None


class UnitMeans(NamedTuple):
    """Plain means over the units, which is all that either method uses."""

    ages: Floats  # each sex's age distribution, [..., age, sex]
    female: Floats  # the female share, [..., age]


def age_distributions(counts: Floats) -> Floats:
    totals = with_blanks_estimated(np.moveaxis(counts, -1, 0)).sum(-1, keepdims=True)
    return ratio(counts, np.moveaxis(totals, 0, -1))


def female_shares(counts: Floats) -> Floats:
    """The female share of each unit and age; NaN where there are no fish."""
    return ratio(counts[..., FEMALE], counts.sum(-1))


def unit_means(counts: Floats) -> UnitMeans:
    return UnitMeans(known_mean(age_distributions(counts), -3), known_mean(female_shares(counts), -2))


def bootstrap_means(counts: Floats, rng: np.random.Generator) -> UnitMeans:
    """Draws of the means, from resampling the units or, when they are few, the fish within each."""
    n = len(counts)
    if n < UNITS_TO_RESAMPLE:
        fish = np.nan_to_num(counts).reshape(n, -1)
        totals = fish.sum(-1)
        drawn = rng.multinomial(totals.round().astype(int), fish / totals[:, None], (BOOTSTRAP_DRAWS, n))
        return unit_means(np.where(np.isnan(counts), np.nan, drawn.reshape(-1, *counts.shape)))
    times_drawn = rng.multinomial(n, np.full(n, 1 / n), BOOTSTRAP_DRAWS).astype(float)

    def means(values: Floats) -> Floats:
        return ratio(
            *(np.tensordot(times_drawn, part, 1) for part in (np.nan_to_num(values), ~np.isnan(values)))
        )

    return UnitMeans(means(age_distributions(counts)), means(female_shares(counts)))


def curve_z(distributions: Floats, ages: Span) -> Floats:
    """Method 1: Z of each sex, [..., sex], from the mean age distributions. NaN unless the curve falls."""
    shares = np.swapaxes(distributions, -1, -2)[..., ages.first - 1 : ages.last]
    z = -slopes_by_step(log_positive(shares))
    return np.where(z > _FLAT, z, np.nan)


def curve_d(distributions: Floats, ages: Span) -> Floats:
    z = curve_z(distributions, ages)
    return z[..., MALE] - z[..., FEMALE]


def adjusted(shares: Floats, start: float | None) -> Floats:
    """Scale every age's male share so that the first age has the female share `start`."""
    if start is None:
        return shares
    return np.clip(1 - (1 - shares) * ratio(1 - start, 1 - shares[..., :1]), 0.0, 1.0)


def predicted_shares(start: Floats | float, d: Floats | float, years: ArrayLike) -> Floats:
    """The female share `years` after the age at which it is `start`."""
    return expit(log_positive(ratio(start, 1 - start)) + d * np.asarray(years))


def proportions_d(shares: Floats, ages: Span, start: float | None = None) -> Floats:
    """Method 2: least squares on female shares [..., age from 1], with the first age used held fixed."""
    shares = shares[..., ages.first - 1 : ages.last]
    if shares.shape[-1] < 2:
        return np.full(shares.shape[:-1], np.nan)
    shares = adjusted(shares, start)
    # With the ages first, sums over them are several times quicker.
    by_age = np.moveaxis(shares, -1, 0).copy()
    first_odds, later = log_positive(ratio(by_age[0], 1 - by_age[0])), by_age[1:]
    years = np.arange(1.0, len(by_age)).reshape(-1, *[1] * first_odds.ndim)
    # The sum of squares can have two minima, so a grid finds the lower one and bisection refines it.
    males_per_female = np.exp(-first_odds)
    on_grid = (1 / (1 + males_per_female * np.exp(-d * years)) for d in _D_GRID)
    best = np.argmin([zero_for_nan((fitted - later) ** 2).sum(0) for fitted in on_grid], 0)
    is_inside = (best > 0) & (best < _D_GRID.size - 1)
    d, step = _D_GRID[best], _D_GRID[1] - _D_GRID[0]
    for _ in range(_BISECTIONS):
        step /= 2
        fitted = expit(first_odds + d * years)
        d = d - step * np.sign(zero_for_nan((fitted - later) * fitted * (1 - fitted) * years).sum(0))
    return np.where(is_inside, d, np.nan)
