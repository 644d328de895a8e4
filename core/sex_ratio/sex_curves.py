"""The first published method in full: a catch curve for each sex, and D as their difference."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from core.messages import Message, note
from core.options import Span
from core.sex_ratio import published
from core.statistics import Estimate, Floats


@dataclass(frozen=True, eq=False)
class SexCurves:
    d: Estimate
    z_female: float
    z_male: float
    ages: Span
    shares: Floats  # [age from 1, sex]


def fit_sex_curves(units: Floats, ages: Span) -> SexCurves | None:
    """From counts [unit, age from 1, sex]."""
    shares = published.unit_means(units).ages
    z_female, z_male = published.curve_z(shares, ages).tolist()
    if np.isnan(z_female + z_male):
        return None
    return SexCurves(Estimate(z_male - z_female), z_female, z_male, ages, shares)


def curve_notes(curves: SexCurves | None, ages: Span) -> Iterator[Message]:
    if curves is None:
        yield note(
            "no_sex_curves",
            "The catch-curve method needs a catch that falls over ages {first}–{last} in both sexes.",
            **ages._asdict(),
        )
    elif (lacking := np.flatnonzero((curves.shares[ages.first - 1 : ages.last] == 0).any(-1))).size:
        yield note(
            "sex_curve_zeros",
            "The catch curves leave out the ages where a sex has no fish: {ages}.",
            ages=tuple((ages.first + lacking).tolist()),
        )
