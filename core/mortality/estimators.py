"""The six estimators of Z applied to one range of ages, and the choice of the one that leads."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from core.i18n import N_
from core.messages import Message, caveat, note
from core.mortality import catch_curves, cohorts
from core.mortality.mean_shares import mean_shares
from core.options import Span
from core.samples.counts import ADULT_AGES, Counts, Yearly
from core.statistics import Estimate, Floats, fit_lines, known_mean, log_positive

METHODS = {
    "cohorts": N_("Following year classes"),
    "chapman_robson": N_("Chapman–Robson"),
    "poisson": N_("Poisson curve"),
    "regression": N_("Regression"),
    "weighted": N_("Weighted regression"),
    "mean_shares": N_("Mean shares"),
}
TWO_AGE_RATIO = N_("Two-age ratio")
YEARS_FOR_COHORTS = 5


def default_ages(counts: Counts) -> Span:
    """From the most numerous age of 1 or more to the last age caught."""
    adults = counts.within(ADULT_AGES)
    if not adults.ages_caught.size:
        return Span(1, 1)
    peak = adults.ages[np.nansum(adults.n, axis=(0, 2)).argmax()]
    return Span(int(peak), int(adults.ages_caught[-1]))


def leading_method(*, consecutive_years: int) -> str:
    return "cohorts" if consecutive_years >= YEARS_FOR_COHORTS else "chapman_robson"


def z_of_counts(
    method: str, counts: Floats, years: Floats | None = None, effort: Floats | None = None
) -> Floats:
    """A leading estimator's value for counts [..., year, age] over the ages in use; NaN where it fails."""
    if method == "cohorts":
        return cohorts.cohort_z(counts, years, effort)
    pooled = counts.sum(-2)
    if method == "chapman_robson":
        return catch_curves.chapman_robson(pooled).z
    return -fit_lines(np.arange(pooled.shape[-1]), log_positive(pooled)).slope


@dataclass(frozen=True, eq=False)
class LakeCohorts:
    """One lake's year classes, followed through the years."""

    lake: str
    years: Floats
    counts: Floats  # [year, age]
    effort: Floats | None
    errors: cohorts.CohortErrors | None = None

    @property
    def abundance(self) -> Floats:
        return cohorts.abundance(self.counts, self.effort)

    @cached_property
    def pairs(self) -> Floats:
        return cohorts.pair_z(self.abundance, self.years)

    @property
    def empty_pairs(self) -> NDArray[np.bool_]:
        return np.isnan(self.pairs) & (np.diff(self.years) == 1)

    @property
    def n_pairs(self) -> int:
        return int(np.isfinite(self.pairs).sum())

    @property
    def consecutive_years(self) -> int:
        return cohorts.longest_run(self.years[np.nansum(self.counts, -1) > 0])


@dataclass(frozen=True, eq=False)
class Estimates:
    """Every estimate of Z for one group of fish. The cohort estimate has no interval until `with_errors`."""

    counts: Counts  # over the ages in use
    curves: Mapping[str, Estimate]  # the catch-curve estimates that the data support
    followed: tuple[LakeCohorts, ...]
    withheld: tuple[Message, ...]

    @property
    def by_method(self) -> dict[str, Estimate | None]:
        return {method: self.curves.get(method) for method in METHODS} | {"cohorts": self.cohorts}

    @cached_property
    def cohorts(self) -> Estimate | None:
        """The mean over all pairs of years, in all lakes."""
        if not self.followed:
            return None
        z = float(known_mean(np.concatenate([lake.pairs for lake in self.followed])))
        if not z > 0:
            return None
        se = math.sqrt(self.over_lakes([self._variance(lake) for lake in self.followed], power=2))
        return cohorts.cohort_estimate(z, se, sum(lake.n_pairs for lake in self.followed))

    @cached_property
    def method(self) -> str | None:
        """The estimator that leads."""
        run = max((lake.consecutive_years for lake in self.followed), default=0)
        available = self.by_method
        order = (leading_method(consecutive_years=run), "chapman_robson", "poisson", "regression", "cohorts")
        return next((method for method in order if available[method]), None)

    @property
    def leading(self) -> Estimate | None:
        return self.by_method[method] if (method := self.method) else None

    @property
    def is_two_age_ratio(self) -> bool:
        return _known_ages(self.counts) == 2

    def label(self, method: str) -> str:
        """The estimator's name, not yet translated."""
        return TWO_AGE_RATIO if method == "regression" and self.is_two_age_ratio else METHODS[method]

    def over_lakes(self, values: list[float], power: int = 1) -> float:
        """Weigh each lake by its pairs of years: a mean, or with power 2 the variance of that mean."""
        weights = np.array([lake.n_pairs for lake in self.followed])
        return float((weights / weights.sum()) ** power @ values)

    def with_errors(self, seed: int, likely_sigma: float = 0.0) -> Iterator[Self]:
        """Simulate the cohort errors, one lake a step. A lake's errors do not depend on the other lakes."""
        followed = list(self.followed)
        for index, lake in enumerate(followed):
            errors = cohorts.simulate_errors(
                lake.counts,
                lake.years,
                lake.effort,
                np.random.default_rng(seed),
                is_counted=self.counts.is_counted,
                likely_sigma=likely_sigma,
            )
            followed[index] = replace(lake, errors=errors)
            yield replace(self, followed=tuple(followed))

    def completed(self, seed: int, likely_sigma: float = 0.0) -> Self:
        return [self, *self.with_errors(seed, likely_sigma)][-1]

    def _variance(self, lake: LakeCohorts) -> float:
        if lake.errors is not None:
            return lake.errors.se**2
        if not any(other.errors for other in self.followed):
            return math.nan
        # Too short to simulate: its pairs count as independent, with the scatter of all the lakes' pairs.
        return float(np.nanvar(np.concatenate([other.pairs for other in self.followed]))) / lake.n_pairs


def estimate_z(counts: Counts, unit: str = "none", *, with_curves: bool = True) -> Estimates:
    """Apply every estimator to counts that are already cut to the ages in use."""
    followed = tuple(lake for lake in map(_follow, counts.yearly()) if lake.n_pairs)
    curves, withheld = _fit_curves(counts, unit) if with_curves else ({}, [])
    supported = {method: fit for method, fit in curves.items() if fit is not None and fit.value > 0}
    return Estimates(counts, supported, followed, tuple(withheld))


def _follow(lake: Yearly) -> LakeCohorts:
    """One lake's year classes, from the youngest age caught in that lake."""
    fish = lake.n.sum(-1)
    youngest = np.argmax(np.nansum(fish, 0) > 0) if fish.size else 0
    return LakeCohorts(lake.lake, lake.years, fish[:, youngest:], lake.effort)


def _known_ages(counts: Counts) -> int:
    return int(np.isfinite(counts.by_age).sum())


def _fit_curves(counts: Counts, unit: str) -> tuple[dict[str, Estimate | None], list[Message]]:
    by_age = counts.by_age
    line = catch_curves.regression(by_age)
    if line is None:
        reason = caveat(
            "too_few_ages", "A catch curve needs fish of at least two ages within the range of ages."
        )
        return {}, [reason]
    if line.value <= 1e-12:
        reason = caveat(
            "catch_rises",
            "The catch does not fall with age, so the catch curves are withheld. "
            "The young fish may escape the gear, or an old year class may be unusually strong.",
        )
        return {}, [reason]
    if _known_ages(counts) == 2:
        reason = caveat(
            "two_ages", "With only two ages the catch curve is a two-age ratio, and cannot be checked."
        )
        return {"regression": catch_curves.two_age_ratio(by_age, is_counted=counts.is_counted)}, [reason]
    curves = {"regression": line, "mean_shares": mean_shares(counts.n.sum(-1), counts.seasons)}
    if not counts.is_counted:
        reason = note(
            "not_counts",
            "These are rates, not counts of fish, so the weighted, Chapman–Robson and Poisson estimates "
            "are withheld.",
        )
        return curves, [reason]
    curves["weighted"] = catch_curves.weighted_regression(by_age)
    curves["chapman_robson"] = catch_curves.chapman_robson(by_age).estimate
    curves["poisson"] = catch_curves.poisson(counts.by_unit(unit).sum(-1))
    return curves, []
