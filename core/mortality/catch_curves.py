"""Total mortality Z from the fall in catch with age.

All assume steady recruitment, and the same mortality and catchability at every age used. Counts stand
at consecutive ages along the last axis, with NaN for "not known". Checked against the R packages FSA
and fishmethods, and against Miranda & Bettoli (2007).
"""

from dataclasses import dataclass

import numpy as np

from core.statistics import Estimate, Floats, fit_line, fit_lines, log_positive, ratio

_NEWTON_STEPS = 100
_TOLERANCE = 1e-11


def regression(counts: Floats, weights: Floats | float = 1.0) -> Estimate | None:
    """Least squares of ln(count) on age, without the zeros (Ricker 1975)."""
    line = fit_line(np.arange(counts.size), log_positive(counts), weights)
    return None if line is None else Estimate.from_se(-line.slope, line.slope_se, line.df)


def curve_weights(counts: Floats) -> Floats:
    """The unweighted line's fitted ln(count), and zero where that is negative."""
    ages = np.arange(counts.size)
    line = fit_lines(ages, log_positive(counts))
    return np.maximum(line.intercept + line.slope * ages, 0.0)


def weighted_regression(counts: Floats) -> Estimate | None:
    """The regression again, with less weight on the scarce old ages, as FSA does it."""
    return regression(counts, curve_weights(counts))


def two_age_ratio(counts: Floats, *, is_counted: bool) -> Estimate | None:
    """The log ratio of the only two known counts, for each year between them."""
    fit = regression(counts)
    if fit is None or not is_counted:
        return fit
    first, last = np.flatnonzero(counts > 0)
    return Estimate.from_se(fit.value, np.sqrt(1 / counts[first] + 1 / counts[last]) / (last - first))


@dataclass(frozen=True, eq=False)
class ChapmanRobson:
    """Z from the mean age of the catch, for each position along the leading axes; NaN where undefined.

    Chapman & Robson (1960), with the bias correction and the allowance for overdispersion that the R
    package fishmethods uses. Assumes that no old fish are cut off.
    """

    z: Floats
    survival: Floats
    sampling_se: Floats
    dispersion: Floats  # at least 1

    @property
    def se(self) -> Floats:
        return self.sampling_se * np.sqrt(self.dispersion)

    @property
    def estimate(self) -> Estimate | None:
        return Estimate.from_se(self.z, self.se) if self.z > 0 else None


def chapman_robson(counts: Floats) -> ChapmanRobson:
    years = np.arange(counts.shape[-1])
    n, age_sum = counts.sum(-1), (counts * years).sum(-1)
    survival = np.where((n > 1) & (age_sum > 0), ratio(age_sum, n + age_sum - 1), np.nan)
    z = -np.log(survival) - ratio((n - 1) * (n - 2), n * (age_sum + 1) * (n + age_sum - 1))
    expected = (n * (1 - survival))[..., None] * survival[..., None] ** years
    dispersion = ratio(np.nansum(ratio((counts - expected) ** 2, expected), -1), years.size - 1)
    return ChapmanRobson(z, survival, (1 - survival) / np.sqrt(n * survival), np.fmax(1.0, dispersion))


def poisson(counts: Floats) -> Estimate | None:
    """Log-linear fit to counts [unit, age], zeros kept, with one intercept a unit.

    Given its total, a unit's fish are multinomial over the ages, which leaves one equation in Z.
    """
    counts = counts[np.nansum(counts, -1) > 0]
    known = ~np.isnan(counts)
    fish, ages = np.nan_to_num(counts), np.arange(counts.shape[-1])
    totals, observed = fish.sum(-1), (fish * ages).sum()
    youngest = known.argmax(-1)
    oldest = ages[-1] - known[:, ::-1].argmax(-1)
    if not totals @ youngest + _TOLERANCE < observed < totals @ oldest - _TOLERANCE:
        return None
    z = 0.0
    for _ in range(_NEWTON_STEPS):
        shares = known * np.exp(-z * (ages - youngest[:, None]))
        shares /= shares.sum(-1, keepdims=True)
        mean_age = shares @ ages
        information = totals @ (shares * (ages - mean_age[:, None]) ** 2).sum(-1)
        step = (totals @ mean_age - observed) / information
        z += np.clip(step, -0.5, 0.5)
        if abs(step) < _TOLERANCE:
            break
    else:
        return None
    expected = totals[:, None] * shares
    dispersion = ratio(np.nansum(ratio((fish - expected) ** 2, expected)), known.sum() - totals.size - 1)
    return Estimate.from_se(z, np.sqrt(np.fmax(1.0, dispersion) / information))
