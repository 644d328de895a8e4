"""The life table of one stock, from its fish or from typed values, with intervals."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from core.growth.bertalanffy import Curves, MeanLengths
from core.growth.fitting import estimate, fit_growth
from core.growth.lengths import Basis, comparable_lengths, measured_fish
from core.growth.life_options import LifeTableOptions
from core.growth.steady_state import Breeding, SteadyState, steady_state
from core.growth.survival import adult_survival
from core.messages import InputError, Message, MissingData, caveat, note
from core.options import Span
from core.statistics import Estimate, Floats

_SHOWN_EGG_SHARE = 0.995
_MAX_SHOWN_AGES = 30


@dataclass(frozen=True)
class AgeRow:
    age: int  # growing seasons
    length: Estimate
    female_eggs: Estimate
    survivorship: Estimate  # from the egg
    egg_share: Estimate


@dataclass(frozen=True, eq=False)
class LifeHistory:
    growth: Curves | MeanLengths  # the estimate alone, with ages in growing seasons
    growth_basis: Basis | None  # None if growth was typed
    breeding: Breeding
    survival: Estimate  # mS
    survival_source: tuple[str, Span] | None  # the estimator and its ages; None if mS was typed
    prem_s: Estimate
    first_s: Estimate
    rows: tuple[AgeRow, ...]  # until nearly all eggs are accounted for
    prem_s_draws: Floats
    caveats: tuple[Message, ...]

    @property
    def length_at_maturity(self) -> Estimate:
        return self.rows[0].length

    @property
    def parameters(self) -> tuple[float, float, float]:
        """L∞, K and t0; NaN where the mean lengths stand in for a curve."""
        if isinstance(growth := self.growth, Curves):
            return float(growth.linf[0]), float(growth.k[0]), float(growth.t0[0])
        return math.nan, math.nan, math.nan

    @property
    def first_year_z(self) -> Estimate:
        interval = self.first_s.ci and (-math.log(self.first_s.ci[1]), -math.log(self.first_s.ci[0]))
        return Estimate(-math.log(self.first_s.value), ci=interval)

    def as_json(self) -> dict[str, Any]:
        estimates = {
            "length_at_maturity": self.length_at_maturity,
            "female_eggs": self.rows[0].female_eggs,
            "survival": self.survival,
            "prem_s": self.prem_s,
            "first_s": self.first_s,
        }
        keys: dict[str, Any] = dict(zip(("linf", "k", "t0"), self.parameters, strict=True))
        for name, found in estimates.items():
            keys |= {name: found.value, f"{name}_ci": found.ci}
        return keys


def life_history(fish: pd.DataFrame, options: LifeTableOptions) -> LifeHistory:
    """Growth and survival are drawn independently for the intervals. Typed values count as certain."""
    growth, growth_caveats = _growth(fish, options)
    survival = adult_survival(fish, options)
    table = steady_state(growth.length, survival.values, options.breeding)
    if not table.lengths[0, 0] > 0:
        raise InputError(
            "no_length_at_maturity", "By this growth curve, the fish have no length at first spawning."
        )
    caveats = [*growth_caveats, *survival.caveats]
    if table.first_s[0] > 1:
        caveats.append(
            caveat("no_steady_state", "Even if every egg survived its first year, this stock would shrink.")
        )
    return LifeHistory(
        _first_row(growth),
        None if options.typed_growth else options.fit,
        options.breeding,
        survival.estimate,
        survival.source,
        _survival(table.prem_s),
        _survival(table.first_s),
        _rows(table),
        table.prem_s[1:],
        tuple(caveats),
    )


def _survival(values: Floats) -> Estimate:
    """Cap the draws at 1. If the estimate itself is above 1, it is left as it is and gets a caveat."""
    return estimate(np.minimum(values, 1.0) if values[0] <= 1 else values)


def _growth(fish: pd.DataFrame, options: LifeTableOptions) -> tuple[Curves | MeanLengths, list[Message]]:
    if typed := options.typed_growth:
        return Curves(*np.array(typed, float)[:, None]), [note("typed_growth", "Growth is as typed.")]
    fish, caveats = comparable_lengths(fish, options.fork_factor)
    if (aged := measured_fish(fish)).empty:
        raise MissingData(
            "no_lengths",
            "The life table needs fish with an age and a length, or typed L∞, K and t0 (linf= k= t0=).",
        )
    if any(value is not None for value in (options.linf, options.k, options.t0)):
        caveats.append(
            caveat("partly_typed", "Typed growth needs all of L∞, K and t0, so the data are used.")
        )
    # The paper's ages are whole growing seasons, counted from 1.
    fit = fit_growth(aged.assign(age=np.floor(aged["age"])), options.fit, options.seed)
    caveats += fit.caveats
    ages, first_spawning = fit.data.ages[fit.data.used], options.maturity - 1
    if fit.length_at(first_spawning) is None:
        raise InputError(
            "no_length_at_maturity",
            "No growth curve fits and no fish of age {age}+ were measured. Type L∞, K and t0 (linf= k= t0=).",
            age=first_spawning,
        )
    if not ages[0] <= first_spawning <= ages[-1]:
        caveats.append(
            caveat(
                "maturity_extrapolated",
                "No fish of age {age}+ were measured, so their length is extrapolated.",
                age=first_spawning,
            )
        )
    model = fit.model
    if isinstance(model, Curves):
        return Curves(model.linf, model.k, model.t0 + 1), caveats
    return MeanLengths(model.ages + 1, model.means), caveats


def _first_row(growth: Curves | MeanLengths) -> Curves | MeanLengths:
    if isinstance(growth, Curves):
        return Curves(growth.linf[:1], growth.k[:1], growth.t0[:1])
    return MeanLengths(growth.ages, growth.means[:1])


def _rows(table: SteadyState) -> tuple[AgeRow, ...]:
    first_shares = table.alive[0] * table.female_eggs[0] * table.prem_s[0]
    shown = min(int(np.searchsorted(first_shares.cumsum(), _SHOWN_EGG_SHARE)) + 1, _MAX_SHOWN_AGES)
    lengths, eggs, alive = (values[:, :shown] for values in (table.lengths, table.female_eggs, table.alive))
    columns = (lengths, eggs, alive * table.prem_s[:, None], alive * eggs * table.prem_s[:, None])
    return tuple(
        AgeRow(int(table.ages[age]), *(estimate(values[:, age]) for values in columns))
        for age in range(shown)
    )
