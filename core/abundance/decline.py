"""A falling straight line, and where it reaches zero."""

import math
from dataclasses import dataclass

import numpy as np

from core.analysis import Interval
from core.statistics import Floats, t_quantile

MIN_DAYS = 5
_MAX_AUTOCORRELATION = 0.6


@dataclass(frozen=True, eq=False)
class Decline:
    intercept: float
    slope: float
    covariance: Floats  # of the intercept and the slope
    t: float

    @property
    def falls(self) -> bool:
        return self.slope + self.t * math.sqrt(self.covariance[1, 1]) < 0

    @property
    def root(self) -> float:
        return -self.intercept / self.slope

    def root_interval(self) -> Interval:
        """Fieller's interval for the x at which the line is zero. It is finite when the line `falls`."""
        coefficients = np.array([self.intercept, self.slope])
        (c, b), (_, a) = np.outer(coefficients, coefficients) - self.t**2 * self.covariance
        half = math.sqrt(max(b * b - a * c, 0.0))
        return float((-b - half) / a), float((-b + half) / a)


def fit_decline(x: Floats, y: Floats, other_x: Floats, other_y: Floats) -> Decline | None:
    """Least squares, with errors that allow for uneven scatter, for runs of good days, and for M.

    `other_x` and `other_y` are the same days with M one standard deviation higher.
    """
    n = len(x)
    if n < MIN_DAYS or np.ptp(x) == 0 or np.ptp(y) <= 1e-9 * np.abs(y).max():
        return None
    weights = _coefficient_weights(x)
    coefficients = weights @ y
    residuals = y - coefficients[0] - coefficients[1] * x
    squares = float(residuals @ residuals)
    leverage = weights[0] + weights[1] * x
    even = weights @ weights.T * squares / (n - 2)
    uneven = weights * (residuals / np.maximum(1 - leverage, 1e-6)) ** 2 @ weights.T  # HC3
    covariance = uneven if uneven[1, 1] > even[1, 1] else even
    # Fitting a line lowers the residuals' autocorrelation by about 2 / n.
    lag_one = residuals[1:] @ residuals[:-1] / squares + 2 / n if squares else 0.0
    rho = min(max(lag_one, 0.0), _MAX_AUTOCORRELATION)
    from_m = _coefficient_weights(other_x) @ other_y - coefficients
    covariance = covariance * (1 + rho) / (1 - rho) + np.outer(from_m, from_m)
    return Decline(float(coefficients[0]), float(coefficients[1]), covariance, t_quantile(n - 2))


def _coefficient_weights(x: Floats) -> Floats:
    """The two rows that turn y into the least-squares intercept and slope."""
    centred = x - x.mean()
    of_slope = centred / (centred @ centred)
    return np.stack([1 / len(x) - x.mean() * of_slope, of_slope])
