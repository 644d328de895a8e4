"""Small statistical routines on `scipy.special`, which loads much faster than `scipy.stats`.

Intervals are 95 % and tests two-sided. Tail areas take and return arrays as well as numbers.
"""

import math
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from core.analysis import Interval

Floats = NDArray[np.float64]

CONFIDENCE = 0.95
UPPER = (1 + CONFIDENCE) / 2  # the quantile at the upper end of an interval


def normal_quantile(probability: float = UPPER) -> float:
    return float(special.ndtri(probability))


def t_quantile(df: float, probability: float = UPPER) -> float:
    """Student's t; the normal for infinite `df`, and NaN without degrees of freedom."""
    if math.isinf(df):
        return normal_quantile(probability)
    return float(special.stdtrit(df, probability)) if df > 0 else math.nan


def t_p(t: ArrayLike, df: ArrayLike) -> Any:
    return 2 * special.stdtr(np.asarray(df, float), -np.abs(t))


def chi_square_tail(x: ArrayLike, df: ArrayLike) -> Any:
    """The probability of `x` or more."""
    return special.chdtrc(np.asarray(df, float), np.asarray(x, float))


def ratio(above: ArrayLike, below: ArrayLike) -> Floats:
    """Division that gives NaN, and no warning, where the divisor is zero."""
    below = np.asarray(below, float)
    if np.count_nonzero(is_zero := below == 0):
        below = np.where(is_zero, np.nan, below)
    return np.asarray(np.asarray(above, float) / below)


def zero_for_nan(values: Floats) -> Floats:
    """Far quicker than `np.nan_to_num`, which also looks for infinities. It may return `values` itself."""
    return np.where(unknown, 0.0, values) if np.count_nonzero(unknown := np.isnan(values)) else values


def log_positive(values: ArrayLike) -> Floats:
    """The natural log, with NaN for whatever is not above zero."""
    values = np.asarray(values, float)
    return np.asarray(np.log(np.where(values > 0, values, np.nan)))


def known_mean(values: ArrayLike, axis: int = -1) -> Floats:
    """The mean of the values that are not NaN; NaN, and no warning, where there are none."""
    values = np.asarray(values, float)
    if not np.count_nonzero(unknown := np.isnan(values)):
        return ratio(values.sum(axis), values.shape[axis] if values.ndim else 1)
    return ratio(np.where(unknown, 0.0, values).sum(axis), (~unknown).sum(axis))


def known_variance(values: ArrayLike, axis: int = -1) -> Floats:
    """The sample variance of the values that are not NaN; NaN where there are fewer than two."""
    values = np.asarray(values, float)
    if values.shape[axis] > 1 and not np.count_nonzero(np.isnan(values)):
        deviations = values - values.sum(axis, keepdims=True) / values.shape[axis]
        return np.asarray((deviations**2).sum(axis) / (values.shape[axis] - 1))
    squares = (values - np.expand_dims(known_mean(values, axis), axis)) ** 2
    return ratio(np.nansum(squares, axis), np.maximum((~np.isnan(values)).sum(axis) - 1, 0))


def percentile_interval(draws: ArrayLike, min_usable: float = 0.5) -> Interval | None:
    """The middle 95 % of the finite draws, or None when under the share `min_usable` of them are finite."""
    draws = np.asarray(draws, float).ravel()
    usable = draws[np.isfinite(draws)]
    if usable.size < max(2, min_usable * draws.size):
        return None
    usable.sort()  # several times quicker than `np.quantile`, and with the same result
    return _quantile_of_sorted(usable, 1 - UPPER), _quantile_of_sorted(usable, UPPER)


def _quantile_of_sorted(values: Floats, share: float) -> float:
    place, part = divmod((values.size - 1) * share, 1)
    below, above = values[int(place) : int(place) + 2].tolist()
    return below + (above - below) * part if part < 0.5 else above - (above - below) * (1 - part)


@dataclass(frozen=True)
class Estimate:
    """A value with its standard error (NaN if unknown) and interval (None if unknown)."""

    value: float
    se: float = math.nan
    ci: Interval | None = None

    @classmethod
    def from_se(cls, value: ArrayLike, se: ArrayLike, df: ArrayLike = math.inf) -> Self:
        centre, error, freedom = (float(np.asarray(number)) for number in (value, se, df))
        margin = t_quantile(freedom) * error
        return cls(centre, error, (centre - margin, centre + margin) if math.isfinite(margin) else None)

    @classmethod
    def of_mean(cls, values: ArrayLike) -> Self:
        """The mean of the known values, with its t interval."""
        n = np.count_nonzero(~np.isnan(np.asarray(values, float)))
        return cls.from_se(known_mean(values), np.sqrt(ratio(known_variance(values), n)), n - 1)

    def excludes(self, value: float) -> bool:
        return self.ci is not None and not self.ci[0] <= value <= self.ci[1]

    def disagrees_with(self, other: "Estimate") -> bool:
        """Whether the two intervals fail to overlap."""
        if self.ci is None or other.ci is None:
            return False
        return self.ci[0] > other.ci[1] or other.ci[0] > self.ci[1]

    def as_json(self, name: str) -> dict[str, Any]:
        return {name: self.value, "se": self.se, "ci": self.ci}


@dataclass(frozen=True, eq=False)
class Lines:
    """Least-squares lines, one for each position along the leading axes."""

    slope: Floats
    intercept: Floats
    slope_se: Floats
    df: Floats
    residual_variance: Floats


def fit_lines(x: ArrayLike, y: ArrayLike, weights: ArrayLike = 1.0) -> Lines:
    """Fit along the last axis. Points with a NaN or no weight are left out, also from the df."""
    x, y, weights = np.broadcast_arrays(*(np.asarray(values, float) for values in (x, y, weights)))
    used = np.isfinite(x) & np.isfinite(y) & (weights > 0)
    x, y, weights = (np.where(used, values, 0.0) for values in (x, y, weights))
    mean_x, mean_y = (ratio((weights * values).sum(-1), weights.sum(-1)) for values in (x, y))
    dx, dy = x - mean_x[..., None], y - mean_y[..., None]
    # Rounding in the mean would otherwise give a slope to points that share one x.
    varies = x.max(-1, where=used, initial=-np.inf) > x.min(-1, where=used, initial=np.inf)
    spread = np.where(varies, (weights * dx**2).sum(-1), 0.0)
    slope = ratio((weights * dx * dy).sum(-1), spread)
    df = np.maximum(used.sum(-1) - 2.0, 0.0)
    variance = ratio((weights * (dy - slope[..., None] * dx) ** 2).sum(-1), df)
    return Lines(slope, mean_y - slope * mean_x, np.sqrt(ratio(variance, spread)), df, variance)


def slopes_by_step(y: Floats) -> Floats:
    """The slopes of `fit_lines` on x = 0, 1, 2, …, several times quicker."""
    x, used = np.arange(float(y.shape[-1])), np.isfinite(y)
    y = np.where(used, y, 0.0)
    n, sum_x, sum_squares = (used @ x**power for power in range(3))
    return ratio(n * (y @ x) - sum_x * y.sum(-1), n * sum_squares - sum_x**2)


@dataclass(frozen=True)
class LineFit:
    slope: float
    intercept: float
    slope_se: float  # NaN with only two points
    slope_ci: Interval | None
    p: float  # against a slope of zero
    df: int
    residual_sd: float

    def at(self, x: ArrayLike) -> Floats:
        return self.intercept + self.slope * np.asarray(x, float)


def fit_line(x: ArrayLike, y: ArrayLike, weights: ArrayLike = 1.0) -> LineFit | None:
    """One least-squares line, or None without two distinct values of x."""
    line = fit_lines(x, y, weights)
    if np.isnan(line.slope):
        return None
    slope = Estimate.from_se(line.slope, line.slope_se, line.df)
    p = float(slope.value == 0) if slope.se == 0 else float(t_p(slope.value / slope.se, line.df))
    residual_sd = float(np.sqrt(line.residual_variance))
    return LineFit(slope.value, float(line.intercept), slope.se, slope.ci, p, int(line.df), residual_sd)
