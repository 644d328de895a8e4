"""The equations of the catch-at-age model. Everything in the state is a natural logarithm.

With N fish of an age before the fishing season, w their weight and s their selectivity:

    catch            C = N (1 − exp(−s F))
    next year        N(age + 1) = (N − C) exp(−M), the oldest group keeping its own survivors
    catch rate       U = q (Σ w C / F)^β
    spawning stock   S = Σ w N exp(−s F τ) over ages 1 and older, τ being the fishing done by November

With two groups, recruits and older fish, this is the catch-survey analysis of Collie & Sissenwine (1983).
"""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from core.statistics import Floats
from core.stock.surveys import Measure

_AUTOCORRELATION = 0.15  # of one year class with the one before
_MAX_LOG_F = np.log(5.0)
_MISREAD = 0.06  # the share of adults that are aged a year wrong


class State(IntEnum):
    """Places in the state vector. The fish by age follow, and then the scale of each survey."""

    MEAN_RECRUITS = 0
    FISHING = 1  # F at the usual effort and the usual stock
    RATE_SCALE = 2  # q
    YOUNG_SELECTED = 3  # 0+ in the samples, relative to adults
    YOUNG_IN_FISHERY = 4  # 0+ in the whole season's catch, relative to the samples
    YOUNG_BY_WEIGHT = 5  # the power of their weight with which 0+ are selected
    YOUNG_THIS_YEAR = 6  # this year's departure
    YEARLINGS_SELECTED = 7  # 1+, relative to older fish


FISH = len(State)


@dataclass(frozen=True, eq=False)
class Year:
    """What the model takes as given in one year."""

    effort: float  # the log of effort relative to the usual
    weights: Floats  # by age, relative to the usual weight at 1+
    young_weight: float  # the log of the weight at 0+ relative to its usual


@dataclass(frozen=True, eq=False)
class Model:
    ages: int  # the number of groups
    m: Floats  # [variant, 1]
    beta: Floats  # [variant, 1]
    surveys: tuple[Measure, ...]
    before_spawning: float  # shares of the season's fishing
    before_sampling: float

    @property
    def size(self) -> int:
        return FISH + self.ages + len(self.surveys)

    def next_state(self, state: Floats, year: Year) -> Floats:
        numbers, f, _in_samples, in_fishery = self._stock(state, year)
        survivors = numbers * np.exp(-f[..., None] * in_fishery - self.m[..., None])
        survivors[..., -2] += survivors[..., -1]
        following, mean = state.copy(), state[..., State.MEAN_RECRUITS]
        following[..., FISH + 1 : FISH + self.ages] = np.log(survivors[..., :-1])
        following[..., FISH] = mean + _AUTOCORRELATION * (state[..., FISH] - mean)
        following[..., State.YOUNG_THIS_YEAR] = 0
        return following

    def observations(
        self, state: Floats, year: Year, groups: Floats | None = None, fish: float = 0
    ) -> Floats:
        """The logs of the catch, the catch rate, each survey and, given `groups`, the sample's counts.

        `groups` [age, group] lumps the ages as the sample does, and `fish` is its size.
        """
        numbers, f, in_samples, in_fishery = self._stock(state, year)
        mortality = f[..., None] * in_fishery
        catch = (numbers * -np.expm1(-mortality)) @ year.weights
        values = [np.log(catch), state[..., State.RATE_SCALE] + self.beta * np.log(catch / f)]
        for place, measure in enumerate(self.surveys, FISH + self.ages):
            values.append(state[..., place] + np.log(self._surveyed(measure, numbers, mortality, year)))
        if groups is None:
            return np.stack(values, -1)
        sampled = (numbers * in_samples * np.exp(-self.before_sampling * mortality)) @ groups
        # Half a fish is added to each group, here and in the data, so that a count of zero has a log.
        counts = np.log(fish * sampled / sampled.sum(-1, keepdims=True) + 0.5)
        return np.concatenate([np.stack(values, -1), counts], -1)

    def quantities(self, state: Floats, year: Year) -> Floats:
        """The logs of the spawning stock and the year class, and the adults' Z as it is."""
        numbers, f, _in_samples, in_fishery = self._stock(state, year)
        mortality = f[..., None] * in_fishery
        spawners = self._surveyed("spawners", numbers, mortality, year)
        survival = (numbers * np.exp(-mortality))[..., 1:].sum(-1) / numbers[..., 1:].sum(-1)
        return np.stack([np.log(spawners), state[..., FISH], self.m - np.log(survival)], -1)

    def grouping(self, known: np.ndarray, oldest: int, *, is_aged: bool) -> Floats:
        """[true age, group in the sample], for the `known` groups of a sample that lumps from `oldest` on."""
        read = np.eye(self.ages)
        for age in range(1, self.ages - 1) if is_aged else ():
            read[age, [age, age + 1]] += [-_MISREAD / 2, _MISREAD / 2]
            read[age + 1, [age + 1, age]] += [-_MISREAD / 2, _MISREAD / 2]
        return (read @ np.eye(self.ages)[np.minimum(np.arange(self.ages), oldest)])[:, known]

    def _stock(self, state: Floats, year: Year) -> tuple[Floats, Floats, Floats, Floats]:
        numbers = np.exp(state[..., FISH : FISH + self.ages])
        young = state[..., State.YOUNG_SELECTED] + state[..., State.YOUNG_THIS_YEAR]
        in_samples = np.ones_like(numbers)
        in_samples[..., 0] = np.exp(young + state[..., State.YOUNG_BY_WEIGHT] * year.young_weight)
        if self.ages > 2:
            in_samples[..., 1] = np.exp(state[..., State.YEARLINGS_SELECTED])
        in_fishery = in_samples.copy()
        in_fishery[..., 0] *= np.exp(state[..., State.YOUNG_IN_FISHERY])
        # Where the catch rate is hyperstable, the same effort takes a larger share of a smaller stock.
        shoaling = (self.beta - 1) * np.log((numbers * in_fishery) @ year.weights)
        f = np.exp(-np.logaddexp(-(state[..., State.FISHING] + year.effort + shoaling), -_MAX_LOG_F))
        return numbers, f, in_samples, in_fishery

    def _surveyed(self, measure: Measure, numbers: Floats, mortality: Floats, year: Year) -> Floats:
        if measure in ("recruits", "larvae"):
            return numbers[..., 0]
        first = 1 if measure == "spawners" else 0
        return (numbers * np.exp(-self.before_spawning * mortality))[..., first:] @ year.weights[first:]
