"""The saw-blade test of one series (Marjomäki et al. 2021), and Fisher's combination over lakes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from core.cycles import significance
from core.cycles.turns import END_YEARS, count_indicators, piece_lengths
from core.messages import InputError
from core.options import Span
from core.samples.series import YearlySeries
from core.statistics import chi_square_tail

MIN_YEARS = 4
LEVEL = 0.05


@dataclass(frozen=True, eq=False)
class BladeTest:
    """LW and N, each with the probability of at least that value in independent random years."""

    years: int  # from the first to the last, missing years included
    lw: int | None  # None only where a published table leaves it blank
    turns: int | None
    p_lw: float  # NaN without the indicator
    p_turns: float
    series: YearlySeries | None = None  # None when only the indicators were given
    blade: Span | None = None  # the years of the longest saw blade
    tied: bool = False  # two values are equal, so the exact p is only an upper bound
    shuffled: bool = False  # p comes from shuffling the values

    @property
    def has_cycle(self) -> bool:
        """LW alone decides, since taking the better of two tests gives more false alarms than `LEVEL`."""
        return self.p_lw <= LEVEL

    @property
    def turns_often(self) -> bool:
        return self.p_turns <= LEVEL

    @property
    def next_year_rises(self) -> bool | None:
        """Which way next year goes if the saw blade holds; None unless it runs to the last year."""
        if self.series is None or self.blade is None or self.blade.last != self.series.last_year:
            return None
        return bool(self.series.values[-1] < self.series.values[-2])

    def with_ties_shuffled(self, seed: int) -> Self:
        if not self.tied or self.series is None:
            return self
        p_lw, p_turns = significance.p_by_shuffling(self.series.values, seed)
        # A tie can only take a turn away, so whatever exceeds the exact p is simulation error.
        return replace(self, p_lw=min(p_lw, self.p_lw), p_turns=min(p_turns, self.p_turns), shuffled=True)


def blade_test(series: YearlySeries, seed: int = 1) -> BladeTest:
    """Test one series. Raises `InputError` if it is too short or constant."""
    return exact_test(series).with_ties_shuffled(seed)


def exact_test(series: YearlySeries) -> BladeTest:
    """The test as if no two values were equal, which is quick."""
    known = series.values[series.known]
    _require_years(len(known))
    distinct = len(np.unique(known))
    if distinct == 1:
        raise InputError("constant_series", "The series is constant, so it can neither rise nor fall.")
    if not (pieces := piece_lengths(series.known)):
        raise InputError("no_consecutive_years", "The series has no three years in a row.")
    lw, turns, start = count_indicators(series.values)
    blade = None if start is None else Span(series.first_year + start, series.first_year + start + lw - 1)
    p_lw, p_turns = significance.p_lw(lw, pieces), significance.p_turns(turns, pieces)
    return BladeTest(len(series.values), lw, turns, p_lw, p_turns, series, blade, distinct < len(known))


def summary_test(years: float, lw: float, turns: float, max_years: int) -> BladeTest:
    """The test from a published LW, N and length, taken as an unbroken series. NaN is a blank."""
    given = [number for number in (years, lw, turns) if not math.isnan(number)]
    if math.isnan(years) or len(given) < 2:
        raise InputError("incomplete_summary", "The row needs the number of years, and LW or N.")
    _require_years(years)
    impossible = (
        any(number % 1 or number < 0 for number in given)
        or years > max_years
        or lw < END_YEARS
        or lw > years
        or turns > years - END_YEARS
        or turns < lw - END_YEARS
        or (lw == END_YEARS and turns > 0)
    )
    if impossible:
        raise InputError(
            "impossible_summary",
            "No series of {years} years (at most {most}) has LW = {lw} and N = {turns}. Check the row.",
            years=years,
            most=max_years,
            lw=lw,
            turns=turns,
        )
    pieces = (int(years),)
    whole_lw, whole_turns = (None if math.isnan(number) else int(number) for number in (lw, turns))
    return BladeTest(
        int(years),
        whole_lw,
        whole_turns,
        math.nan if whole_lw is None else significance.p_lw(whole_lw, pieces),
        math.nan if whole_turns is None else significance.p_turns(whole_turns, pieces),
    )


def _require_years(years: float) -> None:
    if years < MIN_YEARS:
        raise InputError(
            "short_series",
            "The series is too short: the test needs at least {least} years, and it has {years}.",
            least=MIN_YEARS,
            years=years,
        )


@dataclass(frozen=True)
class Combined:
    """Fisher's X = −2 Σ ln p, which is chi-square on 2k df for k independent series."""

    x: float
    df: int
    p: float


def combine(p_values: Sequence[float]) -> Combined | None:
    known = [p for p in p_values if not math.isnan(p)]
    if not known:
        return None
    x = abs(2 * sum(math.log(p) for p in known))
    return Combined(x, 2 * len(known), float(chi_square_tail(x, 2 * len(known))))
