"""The analysis `natural-mortality`: the published rules of thumb for M side by side, under the lake's Z."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from core.analysis import Analysis, Interval, Progress, Result
from core.dataset import Dataset
from core.groups import first_with_result
from core.growth.fitting import fit_growth
from core.growth.lengths import FORK_TO_TOTAL, comparable_lengths, measured_fish
from core.growth.life_options import k_option, linf_option, typed_option
from core.growth.z_on_effort import ZOnEffort, z_on_effort
from core.i18n import N_
from core.messages import Message, caveat, note, phrase
from core.mortality.total import MortalityOptions, lake_z
from core.options import Options, linked
from core.samples.counts import has_age
from core.samples.index_options import IndexOptions
from core.statistics import Estimate

# Marjomäki (2005), a year, at ages 1+ to 6+.
PAPER_M = 12 * np.array([0.042, 0.058, 0.075, 0.092, 0.108, 0.125])
_PAPER_RANGE = (float(PAPER_M[0]), float(PAPER_M[2]))  # 1+ to 3+, which are nearly all of the adults
METHODS = {
    "then_age": N_("Oldest age (Then et al. 2015)"),
    "hamel_cope": N_("Oldest age (Hamel & Cope 2022)"),
    "then_growth": N_("Growth (Then et al. 2015)"),
    "jensen": N_("Growth (Jensen 1996)"),
    "z_on_effort": N_("Z at zero effort"),
    "paper": N_("Assumed by Marjomäki (2005)"),
}
_FEW_AGED = 200


@dataclass(frozen=True, kw_only=True)
class NaturalMortalityOptions(Options):
    oldest_age: float | None = typed_option(
        N_("Oldest age"),
        unit=N_("years"),
        help=N_("tmax. Best taken from a time when the lake was little fished."),
        low=1,
        high=100,
    )
    growth_linf: float | None = linf_option()
    growth_k: float | None = k_option()
    mortality: MortalityOptions = linked("mortality", MortalityOptions)
    indices: IndexOptions = linked("indices", IndexOptions)


@dataclass(frozen=True)
class Rule:
    """One estimator's M, or why it has none."""

    m: Estimate | None
    reason: Message | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class NaturalMortality(Result):
    lake: str
    rules: dict[str, Rule]  # by the keys of METHODS
    range: Interval | None
    z: Estimate | None
    oldest_age: float | None
    linf: float | None  # mm
    k: float | None
    effort: ZOnEffort

    @property
    def middle(self) -> float | None:
        return self.range and math.sqrt(self.range[0] * self.range[1])

    @property
    def paper_factor(self) -> float | None:
        """What the 2005 paper's values must be multiplied by to give the middle of the range."""
        return self.middle and self.middle / paper_m(self.z)

    @property
    def is_from_the_lake(self) -> bool:
        return any(rule.m for method, rule in self.rules.items() if method != "paper")

    def is_above_z(self, method: str) -> bool:
        m = self.rules[method].m
        return m is not None and self.z is not None and m.value > self.z.value

    def as_json(self) -> dict[str, Any]:
        estimators = {
            method: rule.m and {"m": rule.m.value, "ci": rule.m.ci, "above_z": self.is_above_z(method)}
            for method, rule in self.rules.items()
        }
        return {
            "lake": self.lake,
            "range": self.range,
            "middle": self.middle,
            **estimators,
            "paper_by_age": [{"age": age, "m": m} for age, m in enumerate(PAPER_M, 1)],
            "total": self.z and self.z.as_json("z"),
            "oldest_age": self.oldest_age,
            "linf": self.linf,
            "k": self.k,
        }


def paper_m(z: Estimate | None) -> float:
    """The 2005 paper's M, averaged over the adults of a steady stock with this Z, or else an unfished one."""
    yearly = np.full(len(PAPER_M), z.value) if z else PAPER_M
    return float(np.average(PAPER_M, weights=np.exp(yearly - np.cumsum(yearly))))


def natural_mortality(
    data: Dataset, options: NaturalMortalityOptions
) -> Iterator[NaturalMortality | Progress]:
    """Estimate the adults' natural mortality M, per year, by several rules, and give their range.

        M = 4.899 tmax^−0.916            tmax is the oldest age caught
        M = 5.4 / tmax
        M = 4.118 K^0.73 L∞^−0.33        von Bertalanffy's K, and L∞ as total length in cm
        M = 1.5 K
        Z = M + q E                      the intercept of yearly Z on effort E, if E has varied twofold

    The 2005 simulator's values at ages 1+ to 3+ stand beside them. The range runs from the lowest to the
    highest, but not above the lake's total mortality Z. It is a spread of opinions, not a confidence
    interval.

    Assumes that the lake's fish resemble the many species behind the first four rules, which are often wrong
    by half or more. Fishing lowers the oldest age, and so makes M too high. The intercept assumes constant
    catchability, and a logbook that covers the same share of the fishing every year.

    Sources: Then, Hoenig, Hall & Hewitt (2015) for the first and third; Hamel & Cope (2022); Jensen (1996);
    Marjomäki (2005). Checked by simulation, in docs/validation/natural-mortality.md.
    """
    aged_lakes = Dataset(fish=data.fish[has_age(data.fish)]).lakes
    lakes = sorted(data.lakes, key=lambda lake: lake not in aged_lakes) or [""]
    lake, own, caveats = yield from first_with_result(lakes, data.of_lake)
    total = lake_z(own, options.mortality)
    z = total.estimate if total and total.estimate.value > 0 else None
    yield Progress(0.5)
    aged = own.fish[has_age(own.fish) & (own.fish["count"] > 0)]
    oldest = options.oldest_age or (float(aged["age"].max()) if (aged["age"] >= 1).any() else None)
    linf, k = _growth(own.fish, options)
    effort = z_on_effort(own, total.ages if total else None, options.indices)
    no_age = phrase("It needs aged fish, or a typed oldest age.")
    no_growth = phrase("It needs a growth curve, or typed growth.")
    rules = {
        "then_age": _rule(oldest and 4.899 * oldest**-0.916, no_age),
        "hamel_cope": _rule(oldest and 5.4 / oldest, no_age),
        "then_growth": _rule(k and linf and 4.118 * k**0.73 * (linf / 10) ** -0.33, no_growth),
        "jensen": _rule(k and 1.5 * k, no_growth),
        "z_on_effort": Rule(effort.m, effort.reason),
        "paper": Rule(Estimate(float(PAPER_M[1]), ci=_PAPER_RANGE)),
    }
    span, said = _range([rule.m.value for name, rule in rules.items() if rule.m and name != "paper"], z)
    caveats += said
    if oldest and options.oldest_age is None:
        caveats += _oldest_age_caveats(aged, oldest)
    yield NaturalMortality(
        lake=lake,
        rules=rules,
        range=span,
        z=z,
        oldest_age=oldest,
        linf=linf,
        k=k,
        effort=effort,
        caveats=tuple(caveats),
    )


def _rule(m: float | None, reason: Message) -> Rule:
    return Rule(Estimate(m)) if m else Rule(None, reason)


def _growth(fish: pd.DataFrame, options: NaturalMortalityOptions) -> tuple[float | None, float | None]:
    linf, k = options.growth_linf, options.growth_k
    aged = measured_fish(comparable_lengths(fish, FORK_TO_TOTAL)[0])
    if (
        not (linf and k)
        and not aged.empty
        and (fitted := fit_growth(aged, "fish", options.mortality.seed).parameters)
    ):
        return linf or fitted[0].value, k or fitted[1].value
    return linf, k


def _range(values: list[float], z: Estimate | None) -> tuple[Interval | None, list[Message]]:
    said = []
    if not values:
        said.append(
            caveat(
                "paper_only",
                "Nothing in these data tells M, so the range is what the 2005 paper assumes at ages 1+ to "
                "3+. Type the oldest age or the growth if you know them.",
            )
        )
    elif z is None:
        said.append(note("no_ceiling", "Without a total mortality Z, nothing limits the range from above."))
    low, high = min(*values, *_PAPER_RANGE), max(*values, *_PAPER_RANGE)
    if z is None or high <= z.value:
        return (low, high), said
    if low >= z.value:
        reason = caveat(
            "all_above_z",
            "Every estimate is above the lake's total mortality, {z:.2f}, which M cannot be. Either M is low "
            "here, or Z is underestimated.",
            z=z.value,
        )
        return None, [*said, reason]
    return (low, z.value), [
        *said,
        note("above_z", "M cannot be above the total mortality Z, so the range ends there."),
    ]


def _oldest_age_caveats(aged: pd.DataFrame, oldest: float) -> Iterator[Message]:
    yield note(
        "fished_oldest_age", "These rules are rough, and a fished stock's oldest age makes M too high."
    )
    if aged["plus_group"][aged["age"] == oldest].any():
        yield caveat("oldest_is_plus_group", "The oldest age is a plus group. Type the true oldest age.")
    elif (fish := aged["count"].sum()) < _FEW_AGED and (aged["count"] % 1 == 0).all():
        yield caveat(
            "few_fish", "Only {fish:,.0f} fish are aged, so the oldest ones were probably missed.", fish=fish
        )


ANALYSIS = Analysis(NaturalMortalityOptions, natural_mortality)
