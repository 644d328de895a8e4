"""Adult survival mS for the life table, from the lake's total mortality or as typed."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from core.dataset import Dataset
from core.growth.lengths import DRAWS
from core.growth.life_options import LifeTableOptions
from core.growth.steady_state import MAX_SURVIVAL
from core.i18n import N_
from core.messages import Message, MissingData, caveat, note, phrase
from core.mortality.estimators import METHODS
from core.mortality.total import LakeZ, lake_z
from core.options import Span
from core.statistics import Estimate, Floats, normal_quantile

_MIN_SURVIVAL = 1e-6
# The warnings about total mortality that hold whichever estimator is used.
_COMMON_WARNINGS = {
    "aged_by_length",
    "blank_counts",
    "catch_rises",
    "few_fish",
    "recruitment_varies",
    "two_ages",
    "youngest_partly_caught",
}


@dataclass(frozen=True, eq=False)
class AdultSurvival:
    estimate: Estimate
    values: Floats  # the estimate, followed by its draws if it has an interval
    source: tuple[str, Span] | None  # the estimator's untranslated name and its ages; None if typed
    caveats: tuple[Message, ...]


def adult_survival(fish: pd.DataFrame, options: LifeTableOptions) -> AdultSurvival:
    if (typed := options.survival) is not None:
        said = note("typed_survival", "Adult survival is as typed.")
        return AdultSurvival(Estimate(typed), np.array([typed]), None, (said,))
    found = lake_z(Dataset(fish=fish), options.mortality)
    if found is None:
        raise MissingData(
            "no_survival",
            "Adult survival needs aged fish whose numbers fall from age 1+ on, or a typed value (survival=).",
        )
    z, method, caveats = _chosen(found, options)
    value = float(_as_survival(z.value))
    if z.ci is None:
        caveats.append(
            note("no_survival_interval", "Adult survival has no interval, so it is taken as certain.")
        )
        return AdultSurvival(Estimate(value), np.array([value]), (method, found.ages), tuple(caveats))
    # The draws reproduce Z's own interval, which need be neither normal nor symmetric.
    noise = np.random.default_rng([options.seed, 1]).standard_normal(DRAWS) / normal_quantile()
    draws = z.value + noise * np.where(noise < 0, z.value - z.ci[0], z.ci[1] - z.value)
    high, low = _as_survival(z.ci).tolist()
    values = np.r_[value, _as_survival(draws)]
    return AdultSurvival(Estimate(value, ci=(low, high)), values, (method, found.ages), tuple(caveats))


def _chosen(found: LakeZ, options: LifeTableOptions) -> tuple[Estimate, str, list[Message]]:
    if options.survival_from == "leading":
        return found.estimate, found.label, [one for one in found.caveats if one.severity != "note"]
    caveats = [one for one in found.caveats if one.code in _COMMON_WARNINGS]
    if (z := found.mean_shares) is None:
        instead = note(
            "no_mean_shares",
            "The mean shares give no survival, so this is used: {method}.",
            method=phrase(found.label),
        )
        return found.estimate, found.label, [instead, *caveats]
    if found.method == "cohorts":
        message = caveat if z.excludes(found.estimate.value) else note
        caveats.append(
            message(
                "mean_shares_run_high",
                N_(
                    "The published mean shares overstate adult survival where year classes vary "
                    "much, and so understate the survival that the eggs need. Following year "
                    "classes gives {survival:.0%}."
                ),
                survival=float(_as_survival(found.estimate.value)),
            )
        )
    return z, METHODS["mean_shares"], caveats


def _as_survival(z: ArrayLike) -> Floats:
    return np.exp(-np.clip(z, -math.log(MAX_SURVIVAL), -math.log(_MIN_SURVIVAL)))
