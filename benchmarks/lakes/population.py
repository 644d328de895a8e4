"""A test lake through the years, in weekly steps while it is fished.

A season runs from May to April and has 48 weeks. Fish spawn at the start of November, from age 1.
All chance is drawn when the lake is made, so a copy meets the same chance however it is fished.
"""

import copy
import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from benchmarks.lakes.traits import TRAWLING, Traits, draw_traits

Array = NDArray[np.float64]

AGES = np.arange(9)
FIRST_YEAR = 1980
LOW_STOCK = 0.15  # of the unfished spawning stock
WEEKS = 48
DAYS_FISHED = 3  # in a week
_SPAWNING_WEEK = 24
_GROWING_WEEKS = 20
_WARM_UP, _MAX_YEARS = 15, 70
_USUAL_EFFORT = 600.0  # hours or hauls a year
_UNFISHED_KG_HA = 20.0
_MAX_WEEKLY_F = 0.2
_SPARSE = 0.1  # of the usual stock; below it the fish are too few to shoal any tighter
_CONDITION = 7e-6  # g / mm³


@dataclass(frozen=True, eq=False)
class Week:
    month: int
    number: int  # within the month, 0-3
    effort: float
    catch_kg: float
    logged_kg: Array  # by day, as the whole fleet would write it down
    stock_kg: float  # that the gear can catch, at the start of the week
    catchable: Array  # fish by age
    lengths: Array  # mean mm by age


@dataclass(frozen=True, eq=False)
class Season:
    year: int
    spawners_kg: float
    recruits: float  # at the start of May
    effort_allowed: float
    weeks: tuple[Week, ...]  # those that were open
    closed_months: int
    z: float  # of adults
    f: float
    at_sampling: Week  # in October for trawling and in February for seining, whether open or not

    @property
    def catch_kg(self) -> float:
        return sum(week.catch_kg for week in self.weeks)

    @property
    def effort(self) -> float:
        return sum(week.effort for week in self.weeks)


def weight_g(length_mm: Array) -> Array:
    return _CONDITION * length_mm**3


def week_of(month: int) -> int:
    return (month - 5) % 12 * 4


class Lake:
    def __init__(self, traits: Traits) -> None:
        self.traits = traits
        self.seasons: list[Season] = []
        self._step = 0
        self._draw_chance()
        at_one = (traits.weight / _CONDITION) ** (1 / 3)
        self._usual_lengths = at_one * np.append(traits.young_length, 1.3 - 0.3 * 0.55 ** (AGES[1:] - 1))
        self._half_selected = traits.half_selected * at_one
        self._m = traits.m * np.append(1.2, 1 + traits.m_rise * (AGES[1:] - 1))
        alive = np.exp(self._m - np.cumsum(self._m))
        per_recruit = (alive * np.exp(-self._m / 2) * weight_g(self._usual_lengths))[1:].sum() / 1000
        self._nominal_kg = _UNFISHED_KG_HA * traits.area_ha
        self._nominal_recruits = self._nominal_kg / per_recruit
        self._numbers, self._lengths = self._nominal_recruits * alive, self._usual_lengths
        self._usual_density = 0.6 * float(self._numbers @ self._usual_lengths**2)
        self._spawners = self._nominal_kg
        selected = self._selected(self._lengths) * weight_g(self._lengths) / 1000
        self._usual_stock = 0.5 * float(self._numbers * np.exp(-self._m / 2) @ selected)
        self.unfished_kg = self._mean_unfished()
        for _year in range(_WARM_UP):
            self.advance()
        self.seasons.clear()

    @classmethod
    def on_file(cls, seed: int) -> Self:
        """The lake after the years of unadvised fishing that its office has records of."""
        return cls(draw_traits(seed)).run()

    def run(self, years: int | None = None) -> Self:
        for _year in range(self.traits.years if years is None else years):
            self.advance()
        return self

    def fork(self) -> Self:
        twin = copy.copy(self)
        twin.seasons = list(self.seasons)
        return twin

    @property
    def unadvised_effort(self) -> float:
        return _USUAL_EFFORT * float(self._effort[self._step])

    def advance(self, effort: float | None = None, closing_rate: float = 0.0) -> Season:
        """Fish one season. A week whose logged rate is under `closing_rate` closes the rest of its month."""
        traits, step = self.traits, self._step
        allowed = self.unadvised_effort if effort is None else effort
        weekly_effort = allowed / (4 * len(traits.months))
        m = self._m * self._m_years[step] / WEEKS
        numbers = np.append(self._recruits(), self._numbers[:-1]) if step else self._numbers
        recruits, adults = float(numbers[0]), float(numbers[1:].sum())
        spring = np.append(0.2 * self._usual_lengths[0], self._lengths[:-1])
        autumn = self._autumn_lengths(numbers, spring)
        power = traits.f / _USUAL_EFFORT * (1 + traits.creep) ** (step - _WARM_UP) * self._power[step]
        sampling_week = week_of(10 if traits.months == TRAWLING else 2)

        weeks, closed, now, spawners, at_sampling = [], set(), 0, None, None
        for month, number in ((month, number) for month in traits.months for number in range(4)):
            week = week_of(month) + number
            if spawners is None and week >= _SPAWNING_WEEK:
                spawners = numbers * np.exp(-m * (_SPAWNING_WEEK - now))
            numbers, now = numbers * np.exp(-m * (week - now)), week
            lengths = spring + (autumn - spring) * min(1.0, week / _GROWING_WEEKS)
            selected = self._selected(lengths)
            catchable, kilograms = numbers * selected, weight_g(lengths) / 1000
            stock = float(catchable @ kilograms)
            spent = 0.0 if month in closed else weekly_effort
            f = power * spent * max(stock / self._usual_stock, _SPARSE) ** (traits.hyperstability - 1)
            caught = numbers * -np.expm1(-min(f, _MAX_WEEKLY_F) * selected)
            catch = float(caught @ kilograms)
            logged = catch / DAYS_FISHED * self._days[step, week]
            record = Week(month, number, spent, catch, logged, stock, catchable, lengths)
            at_sampling = record if week == sampling_week else at_sampling
            numbers = numbers - caught
            if spent:
                weeks.append(record)
                if number < 3 and logged.sum() < closing_rate * spent:
                    closed.add(month)
        if spawners is None:
            spawners = numbers * np.exp(-m * (_SPAWNING_WEEK - now))
        self._numbers, self._lengths = numbers * np.exp(-m * (WEEKS - now)), autumn
        self._spawners = float(spawners[1:] @ weight_g(autumn[1:])) / 1000
        self._step += 1

        z = math.log(adults / self._numbers[1:].sum())
        natural = float(np.average(m[1:], weights=spawners[1:])) * WEEKS
        assert at_sampling is not None
        season = Season(
            year=FIRST_YEAR + step - _WARM_UP,
            spawners_kg=self._spawners,
            recruits=recruits,
            effort_allowed=allowed,
            weeks=tuple(weeks),
            closed_months=len(closed) if allowed else len(traits.months),
            z=z,
            f=max(z - natural, 0.0),
            at_sampling=at_sampling,
        )
        self.seasons.append(season)
        return season

    def _draw_chance(self) -> None:
        traits, rng = self.traits, np.random.default_rng([self.traits.seed, 1])

        def lognormal(sd: float, *shape: int) -> Array:
            return np.exp(sd * rng.standard_normal((_MAX_YEARS, *shape)) - sd**2 / 2)

        def correlated(rho: float) -> Array:
            values = rng.standard_normal(_MAX_YEARS)
            for year in range(1, _MAX_YEARS):
                values[year] = rho * values[year - 1] + math.sqrt(1 - rho**2) * values[year]
            return values

        self._classes = np.exp(traits.sigma * correlated(traits.autocorrelation) - traits.sigma**2 / 2)
        self.in_slump = np.zeros(_MAX_YEARS, bool)
        for start in np.flatnonzero(rng.random(_MAX_YEARS) < traits.slump_chance):
            self.in_slump[start : start + rng.integers(5, 13)] = True
        self._classes[self.in_slump] *= traits.slump_depth
        self._effort = np.exp(traits.effort_drift * 3.2 * correlated(0.95)) * lognormal(0.07)
        self._m_years, self._growth = lognormal(traits.m_sd), lognormal(0.04)
        self._power = lognormal(traits.catchability_sd)
        self._days = lognormal(traits.day_sd, WEEKS, DAYS_FISHED)

    def _recruits(self) -> float:
        stock, ratio = self._spawners / self._nominal_kg, self.traits.compensation
        if self.traits.curve == "ricker":
            expected = stock * ratio ** (1 - stock)
        else:
            expected = stock * ratio / (1 + (ratio - 1) * stock)
        # A few fish always come in from other basins, so no lake dies out.
        return self._nominal_recruits * max(expected, 0.005) * float(self._classes[self._step])

    def _autumn_lengths(self, numbers: Array, spring: Array) -> Array:
        density = max(float(numbers @ self._usual_lengths**2) / self._usual_density, 0.15)
        attainable = self._usual_lengths * density**-self.traits.crowding * self._growth[self._step]
        grown = attainable + 0.4 * (spring - np.append(spring[0], self._usual_lengths[:-1]))
        return np.maximum(grown, spring + 1)

    def _selected(self, lengths: Array) -> Array:
        return 1 / (1 + (self._half_selected / lengths) ** 9)

    def _mean_unfished(self) -> float:
        unfished = self.fork()
        return float(np.mean([unfished.advance(0.0).spawners_kg for _year in range(_MAX_YEARS)][5:]))
