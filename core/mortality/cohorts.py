"""Z from following the same year classes from one year to the next, so that their strength cancels.

Counts are [..., year, age], over the ages in use. With effort, abundance is fish per unit effort;
without, it is the age's share of that year's fish, which assumes no trend in the stock.
"""

from dataclasses import dataclass

import numpy as np

from core.mortality.mean_shares import age_shares
from core.statistics import Estimate, Floats, known_mean, known_variance, log_positive, ratio

_SIMULATED_LAKES = 200
_VARIABILITIES = np.array([0.0, 0.3, 0.6, 1.0, 1.5, 2.2])  # log-scale SDs to simulate
_ASSUMED_SIGMA = 0.75  # recruitment variability, where effort is known and catchability is varied instead
_ASSUMED_SAMPLE = 100  # sample size a year, where the data are rates and give none


def abundance(counts: Floats, effort: Floats | None = None) -> Floats:
    return age_shares(counts) if effort is None else counts / effort[..., None]


def pair_z(abundances: Floats, years: Floats | None = None) -> Floats:
    """Z from each year to the next; NaN across a gap and where either year lacks those fish."""
    before, after = abundances[..., :-1, :-1], abundances[..., 1:, 1:]
    known = ~np.isnan(before + after)
    z = log_positive(ratio(np.where(known, before, 0.0).sum(-1), np.where(known, after, 0.0).sum(-1)))
    return z if years is None else np.where(np.diff(years) == 1, z, np.nan)


def cohort_z(counts: Floats, years: Floats | None = None, effort: Floats | None = None) -> Floats:
    """The mean over the pairs of years. Rows are consecutive years unless `years` says otherwise."""
    return known_mean(pair_z(abundance(counts, effort), years))


def longest_run(years: Floats) -> int:
    """The most consecutive years among these, which are in order."""
    breaks = np.flatnonzero(np.diff(years) != 1) + 1
    return int(np.diff([0, *breaks, years.size]).max())


@dataclass(frozen=True)
class CohortErrors:
    """How the estimator behaves in lakes like this one."""

    se: float
    bias: float
    shift: float  # the expected change in Z on starting one age later,
    shift_se: float  # and its standard error


def simulate_errors(
    counts: Floats, years: Floats, effort: Floats | None, rng: np.random.Generator, *, is_counted: bool = True
) -> CohortErrors | None:
    """Simulate lakes with the fitted Z, the real sample sizes, and pairs that scatter as the real ones do.

    The error of one pair returns in the next with the opposite sign, so a t interval over the pairs
    would be far too wide. Without two pairs there is no scatter to match.
    """
    pairs = pair_z(abundance(counts, effort), years)
    z, scatter = float(known_mean(pairs)), np.sqrt(known_variance(pairs))
    if not z > 0 or np.isnan(scatter):
        return None
    sizes = np.nansum(counts, -1)
    variability = _VARIABILITIES[:, None, None, None]
    # On shares the scatter comes from recruitment; with effort, from yearly changes in catchability.
    stock = _stocks(z, variability if effort is None else _ASSUMED_SIGMA, years, counts.shape[-1], rng)
    sampled = np.ceil(sizes).astype(int) if is_counted else _ASSUMED_SAMPLE
    shares = age_shares(rng.multinomial(sampled, age_shares(stock)).astype(float))
    shares = np.where(np.isnan(counts) | (sizes == 0)[:, None], np.nan, shares)
    if effort is None:
        simulated, older = shares, age_shares(shares[..., 1:])
    else:
        catchability = np.exp(variability * rng.standard_normal((_SIMULATED_LAKES, years.size, 1)))
        simulated = shares * stock.sum(-1, keepdims=True) * catchability
        older = simulated[..., 1:]
    simulated_pairs = pair_z(simulated, years)
    scatters = np.maximum.accumulate(np.nan_to_num(known_mean(np.sqrt(known_variance(simulated_pairs)))))
    estimates = known_mean(simulated_pairs)
    shifts = known_mean(pair_z(older, years)) - estimates

    def matched(values: Floats) -> float:
        return float(np.interp(scatter, scatters, values))

    # Outside the simulated range of scatter, scale the errors in proportion. Rates that scatter less
    # than the assumed sample size allows must come from larger samples.
    scale_down = 1.0 if is_counted else min(1.0, float(ratio(scatter, scatters[0])))
    scale_up = max(1.0, float(ratio(scatter, scatters[-1])))
    return CohortErrors(
        se=matched(np.sqrt(known_variance(estimates))) * scale_down * scale_up,
        bias=(matched(known_mean(estimates)) - z) * scale_down,
        shift=matched(known_mean(shifts)) * scale_down,
        shift_se=matched(np.sqrt(known_variance(shifts))) * scale_down,
    )


def _stocks(z: float, sigma: Floats | float, years: Floats, n_ages: int, rng: np.random.Generator) -> Floats:
    ages = np.arange(n_ages)
    classes, class_of_cell = np.unique(years[:, None] - ages, return_inverse=True)
    strength = rng.standard_normal((_SIMULATED_LAKES, classes.size))
    return np.exp(sigma * strength[:, class_of_cell.reshape(years.size, n_ages)] - z * ages)


def cohort_estimate(z: float, se: float, pairs: int) -> Estimate:
    """The interval uses Student's t, because the SE rests on a scatter estimated from the pairs."""
    return Estimate.from_se(z, se, pairs)
