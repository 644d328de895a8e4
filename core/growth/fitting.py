"""The growth of one group of fish: length at age with its intervals, and weight on length."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from core.growth.bertalanffy import MIN_AGES, Curves, MeanLengths, fit_curves
from core.growth.lengths import Basis, LengthAtAge, length_at_age
from core.messages import Message, caveat, note
from core.statistics import UPPER, Estimate, Floats, fit_line, known_variance, percentile_interval

_EXTRAPOLATED_LINF = 1.5  # times the greatest mean length
_MIN_WEIGHED = 3


@dataclass(frozen=True, eq=False)
class GrowthFit:
    """Row 0 of `model` is the estimate, and the other rows are its bootstrap."""

    data: LengthAtAge
    model: Curves | MeanLengths
    caveats: tuple[Message, ...]

    @property
    def parameters(self) -> tuple[Estimate, Estimate, Estimate] | None:
        """L∞, K and t0, or None where the mean lengths stand in for a curve."""
        if not isinstance(curves := self.model, Curves):
            return None
        linf, k, t0 = (estimate(values) for values in (curves.linf, curves.k, curves.t0))
        if linf.ci and k.ci and curves.is_straight.mean() > 1 - UPPER:
            # So many draws are straight lines that L∞ has no upper limit.
            linf, k = Estimate(linf.value, ci=(linf.ci[0], math.inf)), Estimate(k.value, k.se, (0.0, k.ci[1]))
        if k.ci and curves.is_step.mean() > 1 - UPPER:
            k = Estimate(
                k.value, ci=(k.ci[0], math.inf)
            )  # K has no upper limit: the draws only hit the search's bound
        return linf, k, t0

    def length_at(self, age: float) -> Estimate | None:
        """None where no curve fits and no fish of that age or on both sides of it were measured."""
        model = self.model
        if isinstance(model, MeanLengths) and not model.ages[0] <= age <= model.ages[-1]:
            return None
        return estimate(model.length([age])[:, 0])

    @property
    def yearling_length(self) -> Estimate | None:
        """The length at 1+, if such fish were measured. With decimal ages, at their mean age."""
        ages, fish = self.data.ages, self.data.fish
        if not (of_age := np.floor(ages) == 1).any():
            return None
        ages = ages[of_age]
        # Rounding must not carry the mean outside the ages caught.
        return self.length_at(np.clip(np.average(ages, weights=fish[of_age]), ages[0], ages[-1]))


def estimate(values: Floats) -> Estimate:
    """From a value followed by its bootstrap draws. Draws that do not vary give no interval."""
    interval = percentile_interval(values[1:]) if (values != values[0]).any() else None
    se = math.sqrt(known_variance(values[1:])) if interval else math.nan
    return Estimate(float(values[0]), se, interval)


def fit_growth(fish: pd.DataFrame, basis: Basis, seed: int) -> GrowthFit:
    """From rows that `measured_fish` has passed. Where no curve fits, the mean lengths are used."""
    data = length_at_age(fish, basis, seed)
    ages, means, weights = data.ages[data.used], data.means[:, data.used], data.weights[:, data.used]
    caveats = []
    if not data.used.all():
        caveats.append(
            note(
                "old_ages_left_out",
                "Old ages caught in under five years are left out of the grand means: {ages}.",
                ages=tuple(data.ages[~data.used].astype(int).tolist()),
            )
        )
    if data.resampled is None:
        caveats.append(note("no_growth_intervals", "Intervals for growth need at least ten single fish."))
    best = fit_curves(ages, means[:1], weights[:1])
    if reason := _why_no_curve(best, len(ages)):
        # A draw that happens to lack an age keeps the mean observed there.
        return GrowthFit(
            data, MeanLengths(ages, np.where(np.isnan(means), means[0], means)), (reason, *caveats)
        )
    if best.linf[0] > _EXTRAPOLATED_LINF * means[0].max():
        caveats.append(
            caveat(
                "linf_extrapolated",
                "L∞ lies far beyond the fish measured. Trust the curve only within the ages caught.",
            )
        )
    draws = fit_curves(ages, means[1:], weights[1:], steps=16)
    curves = Curves(np.r_[best.linf, draws.linf], np.r_[best.k, draws.k], np.r_[best.t0, draws.t0])
    return GrowthFit(data, curves, tuple(caveats))


def _why_no_curve(curve: Curves, ages: int) -> Message | None:
    if ages < MIN_AGES:
        return caveat("few_ages", "A growth curve needs at least three ages, so the mean lengths are used.")
    if curve.is_straight[0]:
        return caveat(
            "no_levelling_off",
            "The lengths do not level off with age, so no growth curve fits and the mean lengths are used.",
        )
    if np.isnan(curve.t0[0]) or curve.is_step[0]:
        return caveat(
            "no_growth",
            "The lengths do not keep rising with age, so no growth curve fits and the mean lengths are used.",
        )
    return None


@dataclass(frozen=True, eq=False)
class WeightFit:
    """W = a L^b in g and mm, by least squares on the logs, with no correction for back-transformation."""

    a: float
    b: Estimate
    sigma: float  # of ln W
    fish: float
    lengths: tuple[float, float]  # the shortest and longest weighed

    def at(self, length: Floats | float) -> Any:
        return self.a * length**self.b.value

    def as_json(self) -> dict[str, Any]:
        return {"a": self.a, "b": self.b.value, "b_ci": self.b.ci, "sigma": self.sigma, "fish": self.fish}


def weighed_fish(fish: pd.DataFrame) -> pd.DataFrame:
    return fish[(fish["length"] > 0) & (fish["weight"] > 0) & (fish["count"] > 0)]


def fit_weight(weighed: pd.DataFrame) -> WeightFit | None:
    """None with under three fish, or if all have one length."""
    if len(weighed) < _MIN_WEIGHED:
        return None
    length, weight, count = (weighed[name].to_numpy() for name in ("length", "weight", "count"))
    line = fit_line(np.log(length), np.log(weight), count / count.mean())
    if line is None or abs(line.slope) > 50:  # only lengths that barely differ give such a slope
        return None
    b = Estimate(line.slope, line.slope_se, line.slope_ci)
    return WeightFit(math.exp(line.intercept), b, line.residual_sd, count.sum(), (length.min(), length.max()))
