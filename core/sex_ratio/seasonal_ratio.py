"""Mortality from the sex ratio through the year, under yearly recruitment (Hoenig 1995)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import expit

from core.analysis import Analysis, Result
from core.dataset import Dataset
from core.i18n import N_
from core.messages import InputError, Message, caveat
from core.options import Options, Span, option, seed_option
from core.sex_ratio.logistic import fit_logistic
from core.sex_ratio.sexed import sexed_fish
from core.sex_ratio.standing_ratio import counted_ages_option, recruit_ratio_option
from core.statistics import UPPER, Estimate, Floats, log_positive, ratio

_DRAWS = 4000
_SHORTEST_SPAN = 1 / 12  # of a year; samples closer together than this give no usable slope
_TYPED = N_("Counts typed in")


def _typed_option(label: str, high: float, **spec: Any) -> Any:
    return option(None, label, low=0, high=high, unset=N_("from the data"), group=_TYPED, **spec)


@dataclass(frozen=True, kw_only=True)
class SeasonalOptions(Options):
    recruit_month: int = option(
        5,
        N_("Month of recruitment"),
        help=N_("When a new year class joins the fish that are counted. Ages change at the start of May."),
        low=1,
        high=12,
    )
    recruit_ratio: float = recruit_ratio_option()
    delay: int = option(
        0,
        N_("From recruitment to first capture"),
        unit=N_("years"),
        low=0,
        high=20,
        advanced=True,
        help=N_("How long the sexes have died at different rates before the gear first catches them."),
    )
    ages: Span | None = counted_ages_option()
    times: tuple[float, ...] | None = _typed_option(N_("Part of the year since recruitment"), 1)
    females: tuple[float, ...] | None = _typed_option(N_("Females"), 1e9)
    males: tuple[float, ...] | None = _typed_option(N_("Males"), 1e9)
    seed: int = seed_option()


@dataclass(frozen=True, kw_only=True, eq=False)
class SeasonalResult(Result):
    times: Floats
    females: Floats
    males: Floats
    d: Estimate | None = None
    start: float = math.nan  # females per male at α = 0
    z_female: Estimate | None = None  # an upper end is infinite where the data set no limit
    z_male: Estimate | None = None
    unsolvable: float = math.nan  # the share of samples like these that would have no solution

    def as_json(self) -> dict[str, Any]:
        rates = {"female": self.z_female, "male": self.z_male}
        return {
            "slope": self.d.as_json("d") if self.d else None,
            **{sex: z and {"z": z.value, "ci": z.ci} for sex, z in rates.items()},
            "unsolvable": self.unsolvable,
            "samples": [
                {"time": time, "females": females, "males": males}
                for time, females, males in zip(self.times, self.females, self.males, strict=True)
            ],
        }


def ratio_at_recruitment(z_female: float, z_male: float) -> float:
    """Females per male just after a year class with even sexes has recruited."""
    return math.expm1(-z_male) / math.expm1(-z_female)


def solve_z(d: Floats, k: Floats) -> Floats:
    """Zf and Zm from D and k = (1 − exp(−Zm)) / (1 − exp(−Zf)); NaN unless both are positive."""
    survival = ratio(k - 1, k - np.exp(-d))
    z_female = -log_positive(survival)
    return np.where((z_female > 0) & (z_female + d > 0), [z_female, z_female + d], np.nan)


def seasonal_ratio(data: Dataset, options: SeasonalOptions) -> SeasonalResult:
    """Estimate each sex's total mortality, Zf and Zm, from how the sex ratio drifts within the year.

    With R in females per male, R0 its value among recruits, α the part of the year since recruitment, tc − tr
    the whole years from recruitment to first capture, and D = Zm − Zf:

        R(α) = R0 exp(D (α + tc − tr)) (1 − exp(−Zm)) / (1 − exp(−Zf))

    A logistic regression of the female share on α gives D as its slope, and its intercept then gives both Z.
    Their intervals come from normal draws of the line. Often no positive solution exists.

    Assumes that a year class of the same strength recruits at one moment each year, that mortality is
    constant, and that the sexes are equally catchable. Varying recruitment can move Z several-fold.

    Source: Hoenig (1995), equations 6 to 9.
    """
    is_typed = any((options.times, options.females, options.males))
    (times, females, males), notes = (
        (_typed_counts(options), []) if is_typed else _monthly_counts(data, options)
    )
    fit = fit_logistic(females[None], males[None], times)
    if (d := fit.estimate) is None or np.ptp(times) < _SHORTEST_SPAN:
        reason = caveat(
            "no_seasons",
            "This needs females and males counted at two or more times of the year, over a month apart. "
            "Open fish with a date and a sex, or type the counts in.",
        )
        return SeasonalResult(times=times, females=females, males=males, caveats=(reason, *notes))
    # At the weighted mean time, the errors of the level and of the slope are independent.
    share = expit(fit.log_odds[0])
    weights = (females + males) * share * (1 - share)
    middle, level = (float(np.average(values, weights=weights)) for values in (times, fit.log_odds[0]))
    errors = np.random.default_rng(options.seed).standard_normal((2, _DRAWS))
    errors[:, 0] = 0  # the first draw is the estimate itself
    slopes = d.value + d.se * errors[0]
    levels = level + np.sqrt(fit.dispersion / weights.sum()) * errors[1]
    log_k = levels - slopes * (middle + options.delay) - math.log(options.recruit_ratio)
    z = solve_z(slopes, np.exp(np.clip(log_k, -50, 50)))
    # A draw without a solution counts as Z = ∞ (the limit as k nears 1), or as 0 if its D has the other sign.
    beyond = np.where(slopes * d.value > 0, np.inf, 0.0)
    ends = np.quantile(np.where(np.isnan(z), beyond, z), [1 - UPPER, UPPER], axis=1, method="nearest")
    z_female, z_male = (
        None if math.isnan(value) else Estimate(value, ci=(low, high))
        for value, low, high in zip(z[:, 0].tolist(), *ends.tolist(), strict=True)
    )
    unsolvable = float(np.isnan(z[0]).mean())
    return SeasonalResult(
        times=times,
        females=females,
        males=males,
        d=d,
        start=math.exp(min(level - d.value * middle, 50)),
        z_female=z_female,
        z_male=z_male,
        unsolvable=unsolvable,
        caveats=(*_warnings(unsolvable, is_solved=z_female is not None), *notes),
    )


def _typed_counts(options: SeasonalOptions) -> Floats:
    lists = (options.times or (), options.females or (), options.males or ())
    if len({len(values) for values in lists}) > 1:
        raise InputError("unequal_lists", "Type as many times as counts of females and counts of males.")
    return np.array(lists)


def _monthly_counts(data: Dataset, options: SeasonalOptions) -> tuple[Floats, list[Message]]:
    """Time, females and males for each month of the year, over all lakes and years."""
    fish, notes = sexed_fish(data.fish, options.ages)
    fish = fish[fish["month"].notna() & (fish["count"] > 0)]
    day = ((fish["date"].dt.day - 0.5) / fish["date"].dt.days_in_month).fillna(0.5)
    time = ((fish["month"] - options.recruit_month) % 12 + day) / 12
    months = fish.assign(time=time * fish["count"]).groupby("month")[["time", "female", "male"]].sum()
    months["time"] /= months["female"] + months["male"]
    return months.sort_values("time").to_numpy().T, notes


def _warnings(unsolvable: float, *, is_solved: bool) -> Iterator[Message]:
    if not is_solved:
        yield caveat("no_solution", "No pair of positive mortalities fits these ratios.")
    yield caveat(
        "fragile",
        "This method is fragile. Samples like these have no solution {share:.0%} of the time, and "
        "varying recruitment alone can move Z several-fold, which the interval does not show.",
        share=unsolvable,
    )


ANALYSIS = Analysis(SeasonalOptions, seasonal_ratio)
