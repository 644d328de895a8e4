"""The static life table of Marjomäki et al. (2024): the early survival that keeps a stock steady.

Ages here are growing seasons, so the paper's age 2 is 1+, and lengths are total lengths in mm.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from core.statistics import Floats, ratio

MAX_SURVIVAL = 0.99
_MAX_AGES = 600  # growth has ended by then, and the rest of the sum is geometric
_NEGLIGIBLE = 1e-12  # the sum ends when only this share of the first-time spawners is left

LengthAtSeason = Callable[[Floats], Floats]  # one row a growth curve, one column an age


@dataclass(frozen=True)
class Breeding:
    """Eggs a female = scale × length^power, from the age of maturity on."""

    scale: float = 0.000583
    power: float = 3.0626
    female_share: float = 0.5
    maturity: int = 2

    def female_eggs(self, length: ArrayLike) -> Floats:
        return self.female_share * self.scale * np.asarray(length, float) ** self.power


@dataclass(frozen=True, eq=False)
class SteadyState:
    """One row for each pair of growth curve and adult survival; one column an age, from maturity on."""

    ages: Floats
    survival: Floats  # mS
    lengths: Floats
    female_eggs: Floats
    alive: Floats  # of those that reached maturity; the last age stands for all older ones too

    @cached_property
    def prem_s(self) -> Floats:
        """Survival from egg to first spawning."""
        return ratio(1.0, (self.alive * self.female_eggs).sum(axis=1))

    @property
    def first_s(self) -> Floats:
        """Survival from egg to the first autumn, if the later young die as adults do."""
        return self.prem_s / self.survival ** (self.ages[0] - 1)


def steady_state(length_at: LengthAtSeason, survival: ArrayLike, breeding: Breeding) -> SteadyState:
    """Growth curves and survivals are broadcast against each other. Sums run to convergence."""
    survivals = np.atleast_1d(np.asarray(survival, float))
    years_to_vanish = math.log(_NEGLIGIBLE) / math.log(np.nanmax(survivals))
    years = np.arange(min(math.ceil(years_to_vanish), _MAX_AGES) + 2.0)
    alive = np.exp(years[:, None] * np.log(survivals)).T  # laid out as the lengths are
    alive[:, -1] /= 1 - survivals
    ages = breeding.maturity + years
    lengths, alive = np.broadcast_arrays(length_at(ages), alive)
    return SteadyState(ages, alive[:, 1], lengths, breeding.female_eggs(lengths), alive)
