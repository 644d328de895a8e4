"""Z from the mean age distribution, as in Marjomäki et al. (2024). It runs low when recruitment varies."""

import numpy as np

from core.mortality.catch_curves import regression
from core.samples.blanks import with_blanks_estimated
from core.samples.counts import Ints, sum_groups
from core.statistics import Estimate, Floats, fit_lines, known_mean, log_positive, ratio

SMALLEST_SHARE = 0.01
_SEASONS_FOR_JACKKNIFE = 5


def age_shares(counts: Floats) -> Floats:
    """Each age's share in counts [..., sample, age]; NaN for a blank, and where there are no fish."""
    return ratio(counts, with_blanks_estimated(counts).sum(-1, keepdims=True))


def mean_shares(counts: Floats, seasons: Ints) -> Estimate | None:
    """From counts [sample, age] and each sample's season.

    The interval is a jackknife over the seasons or, when they are few, the line's own.
    """
    shares = age_shares(counts)
    by_season = ratio(sum_groups(np.nan_to_num(shares), seasons), sum_groups(~np.isnan(shares), seasons))
    by_season = by_season[~np.isnan(by_season).all(-1)]
    mean = known_mean(by_season, 0)
    used = np.arange(mean.size) <= np.flatnonzero(mean >= SMALLEST_SHARE).max(initial=-1)
    fit = regression(mean[used])
    n = len(by_season)
    if fit is None or n < _SEASONS_FOR_JACKKNIFE:
        return fit
    known = ~np.isnan(by_season)
    without_one = ratio(np.nansum(by_season, 0) - np.nan_to_num(by_season), known.sum(0) - known)
    slopes = fit_lines(np.arange(used.sum()), log_positive(without_one[:, used])).slope
    return Estimate.from_se(fit.value, np.sqrt((n - 1) * slopes.var()), n - 1)
