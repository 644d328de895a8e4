"""Autocorrelation of a yearly series with gaps, as R's `acf` computes it."""

import math
from dataclasses import dataclass

import numpy as np

from core.samples.series import YearlySeries
from core.statistics import Floats, fit_line, log_positive, normal_quantile

MAX_LAG = 8
_MIN_VALUES = 4
_ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class Autocorrelation:
    by_lag: Floats  # from lag 1; NaN where no two years lie that far apart
    band: float  # independent years stay within ± this, 95 times in 100
    of_logs: bool  # False for a series with negative values
    detrended: bool
    zero_years: tuple[int, ...]  # left out, since zero has no logarithm


def autocorrelation(series: YearlySeries, *, detrend: bool = True) -> Autocorrelation | None:
    """Of the logs, by default after removing a linear trend. None if they are too few or do not vary."""
    of_logs = not (series.values < 0).any()
    values = log_positive(series.values) if of_logs else series.values
    count = int(np.count_nonzero(~np.isnan(values)))
    if count < _MIN_VALUES:
        return None
    size = np.nanmax(np.abs(values))
    if detrend and (trend := fit_line(series.years, values)):
        values = values - trend.at(series.years)
    if np.nanstd(values) <= _ROUNDING * size:
        return None
    lags = range(1, min(MAX_LAG, max(4, len(values) // 3), len(values) - 1) + 1)
    return Autocorrelation(
        np.array([at_lag(values, lag) for lag in lags]),
        normal_quantile() / math.sqrt(count),
        of_logs,
        detrend,
        tuple(series.years[series.values == 0].tolist()) if of_logs else (),
    )


def at_lag(values: Floats, lag: int) -> float:
    """About the overall mean; with gaps (NaN), the sum is divided by the complete pairs plus the lag."""
    deviations = values - np.nanmean(values)
    products = deviations[lag:] * deviations[:-lag]
    pairs, variance = np.count_nonzero(~np.isnan(products)), np.nanmean(deviations**2)
    if not pairs or not variance:
        return math.nan
    return float(np.clip(np.nansum(products) / (pairs + lag) / variance, -1, 1))


def correlated_noise(rho: float, shape: tuple[int, int], rng: np.random.Generator) -> Floats:
    """Standard normal series with lag-1 autocorrelation `rho`. Years run along the first axis."""
    noise = rng.standard_normal(shape)
    for year in range(1, len(noise)):
        noise[year] = rho * noise[year - 1] + math.sqrt(1 - rho**2) * noise[year]
    return noise
