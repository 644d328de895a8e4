"""D as the slope of the log odds of being female, with one intercept for each unit.

A constant difference in catchability between the sexes moves only the intercepts. Checked against
R's glm and statsmodels.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import expit

from core.statistics import Estimate, Floats, ratio, zero_for_nan

_NEWTON_STEPS = 200
_TOLERANCE = 1e-10
_LONGEST_STEP = 1.5  # in log odds


@dataclass(frozen=True, eq=False)
class LogisticFit:
    """One fit for each position along the leading axes; NaN where the slope is undefined."""

    slope: Floats
    sampling_se: Floats
    dispersion: Floats  # Pearson's, at least 1
    separation: Floats  # 1 if no male is older than a female of his unit, -1 for the reverse, else 0
    log_odds: Floats  # of being female, as fitted in each cell; NaN in units that drop out

    @property
    def se(self) -> Floats:
        return self.sampling_se * np.sqrt(self.dispersion)

    @property
    def estimate(self) -> Estimate | None:
        return Estimate.from_se(self.slope, self.se) if np.isfinite(self.slope) else None


def fit_logistic(females: Floats, males: Floats, x: ArrayLike | None = None) -> LogisticFit:
    """Fit counts [..., unit, age]. Ages are consecutive unless `x` gives them. Units of one sex drop out."""
    x = np.arange(females.shape[-1], dtype=float) if x is None else np.asarray(x, float)
    known = ~np.isnan(females + males)
    females, males = (np.where(known, fish, 0.0) for fish in (females, males))
    is_mixed = (females.sum(-1, keepdims=True) > 0) & (males.sum(-1, keepdims=True) > 0)
    females, males = females * is_mixed, males * is_mixed
    males_outlive, females_outlive = _outlives(males, females, x), _outlives(females, males, x)
    is_defined = males_outlive & females_outlive
    females, n = females * is_defined[..., None, None], (females + males) * is_defined[..., None, None]

    start = np.log((females.sum(-1, keepdims=True) + 0.5) / ((n - females).sum(-1, keepdims=True) + 0.5))
    log_odds, slope = start + np.zeros(n.shape), np.zeros(is_defined.shape)
    for _ in range(_NEWTON_STEPS):
        share = expit(log_odds)
        weight, residual = n * share * (1 - share), females - n * share
        # Centring age within each unit takes the intercepts out of the equation for the slope.
        unit_weight = weight.sum(-1, keepdims=True)
        centred = x - zero_for_nan(ratio((weight * x).sum(-1, keepdims=True), unit_weight))
        information = (weight * centred**2).sum((-2, -1))
        slope_step = zero_for_nan(ratio((residual * centred).sum((-2, -1)), information))
        step = zero_for_nan(ratio(residual.sum(-1, keepdims=True), unit_weight))
        step = step + slope_step[..., None, None] * centred
        longest = np.abs(step).max((-2, -1), where=n > 0, initial=0.0)
        damping = _LONGEST_STEP / np.maximum(longest, _LONGEST_STEP)
        log_odds, slope = log_odds + damping[..., None, None] * step, slope + damping * slope_step
        if (longest < _TOLERANCE).all():
            break

    is_fitted = is_defined & (longest < np.sqrt(_TOLERANCE))
    df = np.maximum((n > 0).sum((-2, -1)) - is_mixed.sum((-2, -1)) - 1, 0)
    return LogisticFit(
        slope=np.where(is_fitted, slope, np.nan),
        sampling_se=np.sqrt(ratio(1.0, information)),
        dispersion=np.fmax(1.0, ratio(np.nansum(ratio(residual**2, weight), (-2, -1)), df)),
        separation=females_outlive.astype(float) - males_outlive,
        log_odds=np.where(is_mixed & is_fitted[..., None, None], log_odds, np.nan),
    )


def _outlives(one: Floats, other: Floats, x: Floats) -> NDArray[np.bool_]:
    """Whether in some unit a fish of one sex is older than a fish of the other."""
    oldest = np.where(one > 0, x, -np.inf).max(-1, initial=-np.inf)
    youngest = np.where(other > 0, x, np.inf).min(-1, initial=np.inf)
    return (oldest > youngest).any(-1)
