"""Z from following the same year classes from one year to the next, so that their strength cancels.

Counts are [..., year, age], over the ages in use. With effort, abundance is fish per unit effort;
without, it is the age's share of that year's fish, which assumes no trend in the stock.
"""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from core.mortality.mean_shares import age_shares
from core.statistics import Estimate, Floats, known_mean, known_variance, log_positive, ratio, zero_for_nan
from core.system.checkpoints import checkpoint

_SIMULATED_LAKES = 200
_VARIABILITIES = np.array([0.0, 0.3, 0.6, 1.0, 1.5, 2.2])  # log-scale SDs to simulate
_ASSUMED_SIGMA = 0.75  # recruitment variability, where effort is known and catchability is varied instead
_ASSUMED_SAMPLE = 100  # sample size a year, where the data are rates and give none


def abundance(counts: Floats, effort: Floats | None = None) -> Floats:
    return age_shares(counts) if effort is None else counts / effort[..., None]


def pair_z(abundances: Floats, years: Floats | None = None) -> Floats:
    """Z from each year to the next; NaN across a gap and where either year lacks those fish."""
    before, after = abundances[..., :-1, :-1], abundances[..., 1:, 1:]
    if np.isnan(abundances).any():
        known = ~np.isnan(before + after)
        before, after = np.where(known, before, 0.0), np.where(known, after, 0.0)
    z = log_positive(ratio(before.sum(-1), after.sum(-1)))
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
    counts: Floats,
    years: Floats,
    effort: Floats | None,
    rng: np.random.Generator,
    *,
    is_counted: bool = True,
    likely_sigma: float = 0.0,
) -> CohortErrors | None:
    """Simulate lakes with the fitted Z, the real sample sizes, and pairs that scatter as the real ones do.

    The error of one pair returns in the next with the opposite sign, so a t interval over the pairs
    would be far too wide. Without two pairs there is no scatter to match. A `likely_sigma` of recruitment
    only saves time, by passing over the lowest levels of variability unless they prove to be needed.
    """
    pairs = pair_z(abundance(counts, effort), years)
    z, scatter = float(known_mean(pairs)), np.sqrt(known_variance(pairs))
    if not z > 0 or np.isnan(scatter):
        return None
    # Variability rises level by level, and only the levels on both sides of the real scatter are needed.
    scatters: list[float] = []
    levels: deque[tuple[Floats, Floats]] = deque(maxlen=2)
    level_under = _VARIABILITIES.searchsorted(likely_sigma) - 1
    sigmas = _VARIABILITIES[np.clip(level_under, 0, _VARIABILITIES.size - 2) :]
    for simulated in _simulated_abundances(z, counts, years, effort, rng, sigmas, is_counted=is_counted):
        checkpoint()
        simulated_pairs = np.ascontiguousarray(pair_z(simulated, years))
        own = float(zero_for_nan(known_mean(np.sqrt(known_variance(simulated_pairs)))))
        scatters.append(max([own, *scatters]))
        levels.append((simulated_pairs, simulated[..., 1:]))
        if scatters[-1] > scatter:
            break
    if scatters[0] > scatter and sigmas[0] > 0:
        return simulate_errors(counts, years, effort, rng, is_counted=is_counted, likely_sigma=sigmas[0])
    estimates = np.array([known_mean(simulated_pairs) for simulated_pairs, _ in levels])
    later = (pair_z(age_shares(older) if effort is None else older, years) for _, older in levels)
    shifts = np.array([known_mean(np.ascontiguousarray(each)) for each in later]) - estimates

    def matched(values: Floats) -> float:
        return float(np.interp(scatter, scatters[-2:], values))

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


def _simulated_abundances(
    z: float,
    counts: Floats,
    years: Floats,
    effort: Floats | None,
    rng: np.random.Generator,
    sigmas: Floats,
    *,
    is_counted: bool,
) -> Iterator[Floats]:
    """[lake, year, age] for each variability: of recruitment or, with effort, of yearly catchability."""
    ages, sizes = np.arange(counts.shape[-1]), np.nansum(counts, -1)
    sampled = np.ceil(sizes).astype(int) if is_counted else _ASSUMED_SAMPLE
    is_blank = np.isnan(counts) | (sizes == 0)[:, None]
    classes, class_of_cell = np.unique(years[:, None] - ages, return_inverse=True)
    strength = rng.standard_normal((_SIMULATED_LAKES, classes.size))[:, class_of_cell.reshape(counts.shape)]

    def shares_in_samples(stock: Floats) -> Floats:
        # With the lakes innermost in memory, sums over the few ages or years are several times quicker.
        fish = np.asfortranarray(rng.multinomial(sampled, age_shares(stock)), float)
        shares = age_shares(fish)
        shares[:, is_blank] = np.nan
        return shares

    if effort is None:
        for sigma in sigmas:
            yield shares_in_samples(np.exp(sigma * strength - z * ages))
        return
    stock = np.exp(_ASSUMED_SIGMA * strength - z * ages)
    abundances = shares_in_samples(stock) * stock.sum(-1, keepdims=True)
    deviates = rng.standard_normal((_SIMULATED_LAKES, years.size, 1))
    for sigma in sigmas:
        yield abundances * np.exp(sigma * deviates)


def cohort_estimate(z: float, se: float, pairs: int) -> Estimate:
    """The interval uses Student's t, because the SE rests on a scatter estimated from the pairs."""
    return Estimate.from_se(z, se, pairs)
