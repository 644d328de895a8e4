"""Length at age: the von Bertalanffy curve by least squares, or the mean lengths where no curve fits.

L(t) = L∞ (1 − exp(−K (t − t0))). For a given K it is a straight line in (1 − exp(−K t))/K, so only K is
searched and no starting values are needed. Checked against R's `nls`.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from core.search import minimise
from core.statistics import Floats, log_positive, ratio, zero_for_nan

MIN_AGES = 3
LOWEST_K, HIGHEST_K = 0.002, 10.0  # at these the curve is a straight line, or a single step
_ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class Curves:
    """One curve, or one for each bootstrap draw. NaN where length does not rise with age."""

    linf: Floats  # mm
    k: Floats  # per year
    t0: Floats  # years

    def length(self, ages: ArrayLike) -> Floats:
        """One row a curve. Before t0 a fish has no length."""
        # With a row an age and no temporary arrays, a thousand draws are several times quicker.
        values = np.asarray(ages, float).reshape(-1, 1) - self.t0
        values[values < 0] = 0
        values *= -self.k
        np.expm1(values, out=values)
        values *= -self.linf
        return values.T

    @property
    def is_straight(self) -> np.ndarray:
        return self.k < LOWEST_K * 1.05

    @property
    def is_step(self) -> np.ndarray:
        return self.k > HIGHEST_K * 0.95


@dataclass(frozen=True, eq=False)
class MeanLengths:
    """Replaces `Curves` where none fits: linear between the ages caught, and constant beyond them."""

    ages: Floats
    means: Floats  # one row a draw

    def length(self, ages: ArrayLike) -> Floats:
        shares = [np.interp(np.asarray(ages, float), self.ages, unit) for unit in np.eye(len(self.ages))]
        return np.maximum(self.means @ np.array(shares), 0.0)


def fit_curves(ages: Floats, means: Floats, weights: Floats, steps: int = 40) -> Curves:
    """Fit each row of mean lengths at `ages`. Weighted by numbers, this equals a fit to single fish."""
    weights = np.where(np.isnan(means), 0.0, weights)
    enough = np.count_nonzero(weights, axis=1) >= MIN_AGES
    weights = ratio(weights, weights.sum(axis=1, keepdims=True))
    mean_length = (weights * np.nan_to_num(means)).sum(axis=1)
    # With a row an age, sums over the few ages are several times quicker.
    deviations, weights = (np.nan_to_num(means) - mean_length[:, None]).T.copy(), weights.T.copy()
    since = (ages - ages[0])[:, None]

    def line(log_k: Floats) -> tuple[Floats, Floats, Floats]:
        minus_k = -np.exp(log_k)
        x = np.expm1(minus_k * since) / minus_k
        mean_x = np.add.reduce(weights * x)
        x = x - mean_x
        weighted = weights * x
        slope = zero_for_nan(ratio(np.add.reduce(weighted * deviations), np.add.reduce(weighted * x)))
        squares = np.add.reduce(weights * (deviations - slope * x) ** 2)
        return squares, mean_length - slope * mean_x, slope

    def unexplained(log_ks: Floats) -> Floats:
        """The sum of squares, less a constant. It loses digits, which is of no matter on a coarse grid."""
        x = np.exp(-np.exp(log_ks)[:, None] * since.T)
        spread = x**2 @ weights - (x @ weights) ** 2
        return -zero_for_nan(ratio((x @ (weights * deviations)) ** 2, spread))

    log_k = minimise(
        lambda trial: line(trial)[0], math.log(LOWEST_K), math.log(HIGHEST_K), steps, unexplained
    )
    _, first_length, first_growth = line(log_k)
    k = np.where(enough & (first_growth > _ROUNDING * mean_length), np.exp(log_k), np.nan)
    linf = first_length + first_growth / k
    return Curves(linf, k, ages[0] + log_positive(ratio(first_growth, k * linf)) / k)
