"""Leslie's and DeLury's regressions for each season of one lake's logbook."""

import math
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np
import pandas as pd

from core.abundance.decline import MIN_DAYS, Decline, fit_decline
from core.abundance.fishing_days import FishingDays, fishing_days
from core.analysis import Interval
from core.statistics import Floats

HYPERSTABILITY = 0.4  # the lowest power of the stock that the catch rate is taken to follow
M_UNCERTAINTY = 0.35  # the standard deviation of M, as a share of it
_SHARE_ERROR = 1.15  # the factor by which a stated share of the catch may be wrong
_MAX_CREDIBLE_RATIO = 4  # of the ends of Fieller's interval
_MARGIN_WITH_GROWTH = 2  # times the usual, for a fall to count while the fish are growing


class NoEstimate(StrEnum):
    TOO_FEW_DAYS = "too_few_days"
    NO_FALL = "no_fall"
    GROWING = "growing"
    BELOW_CATCH = "below_catch"


@dataclass(frozen=True)
class StockEstimate:
    stock: float  # at the start of the first day, in the catch's unit
    ci: Interval  # also allows for a rate that falls more slowly than the stock, and for the logged share
    proportional_ci: Interval  # if the catch rate is proportional to the stock
    q: float  # the share of the stock that one unit of effort takes


@dataclass(frozen=True, eq=False)
class SeasonDepletion:
    days: FishingDays
    catch: float  # of all the fishing, in the logbook or not
    taken_before: Floats  # by day with a rate; this and `rates` are corrected for natural deaths
    effort_before: Floats
    rates: Floats
    leslie: StockEstimate | None = None
    delury: StockEstimate | None = None
    withheld: NoEstimate | None = None

    @property
    def year(self) -> int | None:
        return self.days.year

    @property
    def taken(self) -> float | None:
        """The share of the stock at the start that was caught."""
        return self.catch / self.leslie.stock if self.leslie else None

    @property
    def is_credible(self) -> bool:
        """Dated, outside the growing season and narrow enough to say how many tonnes the lake holds."""
        if self.leslie is None or self.days.in_growing_season or not self.days.is_dated:
            return False
        return self.leslie.proportional_ci[1] <= _MAX_CREDIBLE_RATIO * self.leslie.proportional_ci[0]


def deplete_seasons(
    logbook: pd.DataFrame,
    m: float,
    *,
    logged_share: float = 1.0,
    hyperstability: float = HYPERSTABILITY,
    months: tuple[int, ...] | None = None,
) -> list[SeasonDepletion]:
    """Each season of one lake's logbook, which covers `logged_share` of the catch. It never refuses."""
    return [_deplete(days, m, logged_share, hyperstability) for days in fishing_days(logbook, months)]


def _deplete(days: FishingDays, m: float, logged_share: float, hyperstability: float) -> SeasonDepletion:
    fished = days.effort > 0
    catch = float(days.removed.sum()) / logged_share

    # Catches and rates are put as they would stand on the first day, before any fish died naturally.
    def taken_before(mortality: float) -> Floats:
        return _before(days.removed * np.exp(mortality * days.time))[fished] / logged_share

    def rates(mortality: float) -> Floats:
        return days.catch[fished] / days.effort[fished] * np.exp(mortality * days.time[fished])

    # Other gears count as the effort that the followed gear would have needed for their catch.
    effort_before = _before(days.effort)[fished] * (catch / days.catch.sum() if days.catch.any() else 1.0)
    season = SeasonDepletion(days, catch, taken_before(m), effort_before, rates(m))
    if fished.sum() < MIN_DAYS:
        return replace(season, withheld=NoEstimate.TOO_FEW_DAYS)
    high_m = m * (1 + M_UNCERTAINTY)
    line = fit_decline(season.taken_before, season.rates, taken_before(high_m), rates(high_m))
    if line is None or not line.falls:
        return replace(season, withheld=NoEstimate.NO_FALL)
    if days.in_growing_season and not replace(line, t=_MARGIN_WITH_GROWTH * line.t).falls:
        return replace(season, withheld=NoEstimate.GROWING)
    if line.root < catch:
        return replace(season, withheld=NoEstimate.BELOW_CATCH)

    # A rate that follows the stock only weakly is also lowered less by natural deaths.
    slow = fit_decline(
        season.taken_before, rates(m * hyperstability), taken_before(high_m), rates(high_m * hyperstability)
    )
    lowest = _true_stock((slow if slow and slow.falls else line).root_interval()[0], catch, hyperstability)
    if days.in_growing_season:
        lowest = 0.0  # growth hides an unknown part of the fall, so only the upper limit holds
    delury = _delury(effort_before, season.rates, rates(high_m))
    error = _SHARE_ERROR if logged_share < 1 else 1.0
    return replace(
        season,
        leslie=_estimate(line, catch, lowest, error),
        delury=_estimate(delury, catch, lowest, error) if delury else None,
    )


def _before(values: Floats) -> Floats:
    return np.cumsum(values) - values


def _delury(effort: Floats, rates: Floats, other_rates: Floats) -> Decline | None:
    """DeLury's line, recast so that its root is the stock. A day without a catch has no logarithm."""
    caught = rates > 0
    line = fit_decline(effort[caught], np.log(rates[caught]), effort[caught], np.log(other_rates[caught]))
    if line is None or not line.falls:
        return None
    scale = np.array([math.exp(line.intercept), 1.0])
    return Decline(float(scale[0]), line.slope, line.covariance * np.outer(scale, scale), line.t)


def _true_stock(apparent: float, catch: float, hyperstability: float) -> float:
    """If the rate goes with the stock to the power b, a fall to the share s means that s^(1/b) is left."""
    return catch / (1 - (1 - catch / apparent) ** (1 / hyperstability)) if apparent > catch else catch


def _estimate(line: Decline, catch: float, lowest: float, error: float) -> StockEstimate:
    low, high = line.root_interval()
    low = min(max(low, catch), line.root)
    return StockEstimate(line.root, (min(lowest, low) / error, high * error), (low, high), -line.slope)
