"""The lake of the class game: what is true in it, and the records that its fishers and officer keep.

Six age groups are seined week by week from June to October, and spawn in November from age 1.

    N(a, week + 1) = N(a, week) exp(−M / 52 − s(a) F)      F = q × hauls × (B / usual B)^(β − 1) × chance
    R = K R0 S / (S0 + (K − 1) S) × chance                 Beverton-Holt, with the compensation ratio K

B is the catchable biomass and S the spawners' biomass. R0 and S0 are those of the unfished lake.

All chance is drawn before the first season, so no choice can shift it. It comes from `random.random` alone,
whose stream Python promises to keep, so a lake's number means the same lake in every version.
"""

import random
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, Self

import numpy as np
from scipy.special import ndtri

from core.statistics import Floats

FIRST_SEASON, PAST_SEASONS, SEASONS = 2027, 12, 10
MONTHS, WEEKS_A_MONTH = (6, 7, 8, 9, 10), 4
AGES = 6  # the last takes in all older fish
SAMPLE_SIZE = 200
LOW_STOCK = 0.15  # of the unfished spawning stock

Past = Literal["light", "moderate", "heavy"]

_HAULS_A_WEEK = 2  # on one permit
_WARMUP = 3  # seasons before the records begin
_FIRST_YEAR = FIRST_SEASON - PAST_SEASONS - _WARMUP
_YEARS, _WEEKS = _WARMUP + PAST_SEASONS + SEASONS, len(MONTHS) * WEEKS_A_MONTH
_WEIGHT_BY_AGE = np.array([0.4, 1.0, 1.35, 1.6, 1.75, 1.85])  # times that at 1+
_YOUNG_SELECTIVITY = np.repeat([0.0, 0.0, 0.1, 0.3, 0.5], WEEKS_A_MONTH)  # they grow into the seine
_CROWDING = 0.15  # weight goes with the number of fish to minus this power
_MAX_WEEKLY_F = 0.3
_SLUMP_CHANCE, _SLUMP_SHARE = 0.4, 0.3
# The spawning stock that the past fishing leaves in the long run, as a share of the unfished.
_STOCK_LEFT: dict[Past, tuple[float, float]] = {
    "light": (0.5, 0.65),
    "moderate": (0.27, 0.38),
    "heavy": (0.12, 0.17),
}
# SDs of the logarithm.
_SEASON_SD, _WEEK_SD = 0.1, 0.2  # of catchability
_SHOAL_SD = 0.2  # of an age's share in the shoal that is sampled
_GROWTH_SD = 0.04


class Choice(NamedTuple):
    permits: int
    stop_under: float = 0.0  # kg a haul: a poorer week closes the rest of its month


@dataclass(frozen=True, eq=False)
class SeasonRecord:
    """All that the players learn of a season."""

    year: int
    choice: Choice
    hauls: Floats  # by week
    catch: Floats  # kg by week
    closed_months: int  # closed or cut short
    counts: Floats  # fish by age in the October sample
    weights: Floats  # g by age, NaN where the sample has none

    @property
    def rate(self) -> float:
        """Kilograms a haul, or NaN if nobody fished."""
        return float(self.catch.sum() / self.hauls.sum()) if self.hauls.any() else np.nan


@dataclass(frozen=True, eq=False)
class Traits:
    """What a lake's number decides. Arrays are by year, from the first of the warm-up."""

    permits: int
    past: Past
    stock_left: float
    m: float
    compensation: float
    hyperstability: float
    weight: float  # g at 1+
    unfished_kg: float
    slump: range  # the year classes that fail
    recruitment: Floats  # factors on the expected
    growth: Floats
    catchability: Floats  # [year, week]
    shoals: Floats  # [year, age]
    picks: Floats  # [year, fish]: uniform numbers that choose the fish of the sample


def draw_traits(number: int) -> Traits:
    stream = random.Random(number)

    def between(low: float, high: float) -> float:
        return low + (high - low) * stream.random()

    def uniform(*shape: int) -> Floats:
        return np.array([stream.random() for _ in range(np.prod(shape))]).reshape(shape)

    def factors(sd: float, *shape: int) -> Floats:
        return np.exp(sd * np.clip(ndtri(uniform(*shape)), -2.2, 2.2) - sd**2 / 2)

    past = list(_STOCK_LEFT)[int(between(0, 3))]
    start, length = FIRST_SEASON + int(between(0, 5)), int(between(3, 5))
    slump = range(start, start + (length if between(0, 1) < _SLUMP_CHANCE else 0))
    recruitment = factors(between(0.45, 0.7), _YEARS)
    recruitment[slump.start - _FIRST_YEAR : slump.stop - _FIRST_YEAR] *= _SLUMP_SHARE
    return Traits(
        permits=int(between(12, 21)),
        past=past,
        stock_left=between(*_STOCK_LEFT[past]),
        m=between(0.6, 0.9),
        compensation=between(8, 14),
        hyperstability=between(0.65, 0.9),
        weight=between(12, 24),
        unfished_kg=between(90_000, 160_000),
        slump=slump,
        recruitment=recruitment,
        growth=factors(_GROWTH_SD, _YEARS),
        catchability=factors(_SEASON_SD, _YEARS, 1) * factors(_WEEK_SD, _YEARS, _WEEKS),
        shoals=factors(_SHOAL_SD, _YEARS, AGES),
        picks=uniform(_YEARS, SAMPLE_SIZE),
    )


class _Equilibrium(NamedTuple):
    """The lake under its past fishing, without chance."""

    f: float  # a season
    numbers: Floats  # by age on 1 June
    catchable_kg: float  # in the middle of the season
    unfished_recruits: float


def _per_recruit(traits: Traits, f: float) -> tuple[Floats, float]:
    """The fish by age on 1 June, and the kilograms that spawn, for each yearly recruit."""
    fishing = f * _selectivity(_YOUNG_SELECTIVITY.mean())
    survival = np.exp(-traits.m - fishing)
    numbers = np.cumprod([1.0, *survival[:-1]])
    numbers[-1] /= 1 - survival[-1]
    spawning = numbers * np.exp(-traits.m * _WEEKS / 52 - fishing)
    return numbers, float(spawning[1:] @ _WEIGHT_BY_AGE[1:]) * traits.weight / 1000


def _equilibrium(traits: Traits) -> _Equilibrium:
    trials = np.linspace(0, 3, 31)
    spawning = np.array([_per_recruit(traits, f)[1] for f in trials])
    needed = (1 + (traits.compensation - 1) * traits.stock_left) / traits.compensation
    f = float(np.interp(-needed, -spawning / spawning[0], trials))
    numbers, spawners = _per_recruit(traits, f)
    numbers *= traits.stock_left * traits.unfished_kg / spawners
    selectivity = _selectivity(_YOUNG_SELECTIVITY.mean())
    midway = numbers * np.exp(-(traits.m * _WEEKS / 52 + f * selectivity) / 2)
    catchable = float(midway @ (selectivity * _WEIGHT_BY_AGE)) * traits.weight / 1000
    return _Equilibrium(f, numbers, catchable, traits.unfished_kg / spawning[0])


def _selectivity(of_young: float) -> Floats:
    return np.array([of_young, *[1.0] * (AGES - 1)])


@dataclass(frozen=True, eq=False)
class HiddenLake:
    """A lake between two seasons. Only `records` may be shown before the game is over."""

    traits: Traits
    usual: _Equilibrium
    numbers: Floats  # by age on the coming 1 June
    year: int = _FIRST_YEAR  # of the coming season
    records: tuple[SeasonRecord, ...] = ()
    spawners_kg: tuple[float, ...] = ()  # in the November of each record

    @classmethod
    def numbered(cls, number: int) -> Self:
        """The lake as the players take it over, with its past seasons on file."""
        traits = draw_traits(number)
        usual = _equilibrium(traits)
        lake = cls(traits, usual, usual.numbers)
        while lake.year < FIRST_SEASON:
            lake = lake.fished(Choice(traits.permits))
        return replace(lake, records=lake.records[_WARMUP:], spawners_kg=lake.spawners_kg[_WARMUP:])

    def fished(self, choice: Choice) -> Self:
        """The lake a year later."""
        traits, row = self.traits, self.year - _FIRST_YEAR
        numbers = self.numbers.copy()
        numbers[0] *= traits.recruitment[row]
        crowding = np.clip(numbers.sum() / self.usual.numbers.sum(), 0.1, 10) ** -_CROWDING
        weights = traits.weight * _WEIGHT_BY_AGE * crowding * traits.growth[row]
        numbers, hauls, catch = self._seine(numbers, weights / 1000, choice)
        counts = self._sample(numbers)
        record = SeasonRecord(
            self.year,
            choice,
            hauls,
            catch,
            closed_months=int((hauls.reshape(-1, WEEKS_A_MONTH) == 0).any(axis=1).sum()),
            counts=counts,
            weights=np.where(counts > 0, weights.round(1), np.nan),
        )
        spawners = float(numbers[1:] @ weights[1:]) / 1000
        return replace(
            self,
            numbers=self._next_june(numbers, spawners),
            year=self.year + 1,
            records=(*self.records, record),
            spawners_kg=(*self.spawners_kg, spawners),
        )

    def _seine(self, numbers: Floats, kg_each: Floats, choice: Choice) -> tuple[Floats, Floats, Floats]:
        """The fish that are left, and the hauls and catch of each week."""
        traits = self.traits
        hauls, catch, is_open = np.zeros(_WEEKS), np.zeros(_WEEKS), True
        f_a_permit = self.usual.f / _WEEKS / traits.permits * traits.catchability[self.year - _FIRST_YEAR]
        for week in range(_WEEKS):
            is_open = is_open or week % WEEKS_A_MONTH == 0
            permits, selectivity = choice.permits * is_open, _selectivity(_YOUNG_SELECTIVITY[week])
            density = float(numbers @ (selectivity * kg_each)) / self.usual.catchable_kg
            f = permits * f_a_permit[week] * density ** (traits.hyperstability - 1)
            fishing = min(f, _MAX_WEEKLY_F) * selectivity
            total = fishing + traits.m / 52
            hauls[week] = permits * _HAULS_A_WEEK
            catch[week] = round(float((numbers * fishing / total * -np.expm1(-total)) @ kg_each))
            numbers = numbers * np.exp(-total)
            is_open = is_open and catch[week] >= choice.stop_under * hauls[week]
        return numbers, hauls, catch

    def _sample(self, numbers: Floats) -> Floats:
        """The officer takes it with the same seine, even in a closed season."""
        row = self.year - _FIRST_YEAR
        shares = np.cumsum(numbers * _selectivity(_YOUNG_SELECTIVITY[-1]) * self.traits.shoals[row])
        ages = np.searchsorted(shares / shares[-1], self.traits.picks[row])
        return np.bincount(ages, minlength=AGES).astype(float)

    def _next_june(self, numbers: Floats, spawners_kg: float) -> Floats:
        k, stock = self.traits.compensation, spawners_kg / self.traits.unfished_kg
        recruits = self.usual.unfished_recruits * k * stock / (1 + (k - 1) * stock)
        survivors = numbers * np.exp(-self.traits.m * (1 - _WEEKS / 52))
        return np.array([recruits, *survivors[:-2], survivors[-2:].sum()])
