"""The reference equations of the model: whole arrays, double precision, one month at a time.

The fast `engine` is tested and timed against this module, so keep it close to the paper.
"""

from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from core.harvest.history import AgeDetail, History
from core.harvest.lanes import WEIGHT_RANGE, Array, Lanes, Timeline
from core.harvest.model import LakeModel
from core.harvest.months import (
    GROWING_MONTHS,
    MAX_CROWDING,
    MAX_DEPLETION,
    MIN_CATCH_RATE,
    RECRUITING_MONTH,
    SPAWNING_MONTH,
    month_rates,
)
from core.harvest.noise import recruitment_deviates, survey_errors
from core.harvest.spawning import females_per_male, next_recruits, recruits_from_autumn


@dataclass(frozen=True, eq=False)
class Fishing:
    """A month's fishing, per km². Arrays by age are (ages, lanes), the others (lanes,)."""

    catch_rate: Array  # U, revenue per hour on the first day
    effort: Array  # hours
    closed: Array
    mortality: Array  # F by age
    total_mortality: Array  # Z by age
    catch: Array  # kg by age
    revenue: Array


@dataclass(frozen=True, eq=False)
class Month:
    year: int  # 0 is the first year after the warm-up
    month: int  # 1 to 12
    numbers: Array  # fish/km² on the first day: (ages, lanes)
    weights: Array  # g on the first day
    fishing: Fishing | None  # None outside the season


def length_cm(model: LakeModel, weights: Array) -> Array:
    return (model.length_factor * weights) ** model.length_exponent


def gear_selectivity(model: LakeModel, weights: Array) -> Array:
    return 1 / (1 + np.exp(model.selection_steepness * (model.selection_length - length_cm(model, weights))))


def spawning_biomass(numbers: Array, weights: Array) -> Array:
    return (numbers[1:] * weights[1:]).sum(axis=0) / 1000


def wanted_effort(lanes: Lanes, catch_rate: Array) -> Array:
    """The harvest rule: hours per km² in a month that begins with this revenue per hour."""
    effort = lanes.a * np.maximum(catch_rate, MIN_CATCH_RATE) ** -lanes.b
    return np.where(catch_rate > lanes.threshold, np.minimum(effort, lanes.effort_cap), 0.0)


class Lake:
    """Steps through the months, warm-up included. `lanes` and `deviates` may be changed between steps."""

    def __init__(self, model: LakeModel, lanes: Lanes, timeline: Timeline) -> None:
        self.model, self.lanes, self.timeline = model, lanes, timeline
        self.deviates = recruitment_deviates(model, lanes, timeline)
        self._survey = survey_errors(model, lanes, timeline)
        self._rates = {month: month_rates(model, month) for month in range(1, 13)}
        stock = timeline.first_stock(lanes)
        self.numbers, self.weights = stock.numbers, stock.weights
        self.recruits = recruits_from_autumn(model, lanes, self.numbers[0])
        self._banned = np.zeros(len(lanes), bool)
        self.year, self.month = -timeline.warmup - 1, SPAWNING_MONTH  # the month that comes next
        while self.month != 1:
            self.step()

    def warm_up(self, keep: int = 0) -> tuple[Month, ...]:
        """Simulate the warm-up, and return its last `keep` months."""
        return tuple(deque((self.step() for _ in range(12 * self.timeline.warmup)), maxlen=keep))

    def step(self) -> Month:
        self._begin_month()
        rates = self._rates[self.month]
        log_growth = self._log_growth()
        deaths = rates.mortality * self.lanes.mortality_factor
        fishing = None
        if self.month in self.model.season_months:
            fishing = self._fish(log_growth, deaths)
            deaths = fishing.total_mortality
        record = Month(self.year, self.month, self.numbers, self.weights, fishing)
        self.numbers = self.numbers * np.exp(-deaths)
        self.weights = self.weights * np.exp(log_growth)
        self.year, self.month = self.year + self.month // 12, self.month % 12 + 1
        return record

    def _begin_month(self) -> None:
        model, row = self.model, self.timeline.warmup + self.year
        if self.month == 1:
            self.numbers = np.vstack([np.zeros(len(self.lanes)), self.numbers[:-1]])
            self.weights = np.vstack([self.weights[:1], self.weights[:-1]]).clip(*WEIGHT_RANGE)
            self._banned = self.biomass * self._survey[row] < self.lanes.closing_stock
        elif self.month == RECRUITING_MONTH:
            self.recruits = next_recruits(
                model, self.lanes, self.biomass, self.females_per_male, self.recruits, self.deviates[row]
            )
            self.numbers[0], self.weights[0] = self.recruits, model.recruit_weight
        elif self.month == SPAWNING_MONTH:
            self.biomass: Array = spawning_biomass(self.numbers, self.weights)
            self.females_per_male: Array = females_per_male(model, self.numbers)

    def _log_growth(self) -> Array:
        rates, exponent = self._rates[self.month], self.model.growth_exponent
        crowding = rates.kappa * self.numbers[0] + rates.tau * self.numbers[1:].sum(axis=0)
        crowding = np.minimum(crowding * self.lanes.crowding_factor, MAX_CROWDING)
        growth = 1 / ((rates.alpha * self.weights ** (-1 / exponent) + rates.beta) ** -exponent + crowding)
        return np.log(growth) * self.lanes.growth_factor if self.month in GROWING_MONTHS else np.log(growth)

    def _fish(self, log_growth: Array, natural: Array) -> Fishing:
        model, lanes = self.model, self.lanes
        biomass = self.numbers * self.weights / 1000
        selectivity = gear_selectivity(model, self.weights)
        if self.month < RECRUITING_MONTH:
            selectivity[0] = 0  # there is no age 0+ yet
        price = np.where(self.weights >= model.large_weight, model.price, model.small_price)
        q = lanes.catchability
        if model.hyperstability:
            relative_stock = (selectivity * biomass).sum(axis=0) / model.usual_stock
            q = q * np.maximum(relative_stock, 1 / MAX_DEPLETION) ** -model.hyperstability
        catch_rate = (price * q * selectivity * biomass).sum(axis=0)
        closed = (catch_rate <= lanes.threshold) | self._banned
        effort = np.where(closed, 0.0, wanted_effort(lanes, catch_rate))
        mortality = q * selectivity * effort
        total = natural + mortality
        if model.escape_mortality:
            total = total + model.escape_mortality * q * (1 - selectivity) * effort
        catch = mortality * biomass * _mean_over_month(log_growth - total)
        revenue = (price * catch).sum(axis=0)
        return Fishing(catch_rate, effort, closed, mortality, total, catch, revenue)


def _mean_over_month(rate: Array) -> Array:
    """The mean of exp(rate × t) for t from 0 to 1."""
    return np.divide(np.expm1(rate), rate, out=np.ones_like(rate), where=rate != 0)


def history_of(model: LakeModel, years: Iterable[Sequence[Month]], *, by_age: bool = False) -> History:
    """Add up whole years of twelve months."""
    totals, ages = [], []
    for months in years:
        season = [month.fishing for month in months if month.fishing]
        autumn = months[SPAWNING_MONTH - 1]
        totals.append(
            {
                "revenue": sum(fishing.revenue for fishing in season),
                "catch": sum(fishing.catch.sum(axis=0) for fishing in season),
                "effort": sum(fishing.effort for fishing in season),
                "effort_max": np.max([fishing.effort for fishing in season], axis=0),
                "closed_months": sum(fishing.closed.astype(float) for fishing in season),
                "catch_rate": sum(fishing.catch_rate for fishing in season) / len(season),
                "biomass": spawning_biomass(autumn.numbers, autumn.weights),
                "recruits": months[RECRUITING_MONTH - 1].numbers[0].copy(),
                "females_per_male": females_per_male(model, autumn.numbers),
            }
        )
        if by_age:
            ages.append((autumn.numbers, autumn.weights, sum(fishing.mortality for fishing in season)))
    series = {name: np.array([year[name] for year in totals]) for name in totals[0]}
    return History(**series, ages=AgeDetail(*np.array(ages).swapaxes(0, 1)) if by_age else None)


def simulate_reference(
    model: LakeModel, lanes: Lanes, timeline: Timeline, *, by_age: bool = False
) -> History:
    lake = Lake(model, lanes, timeline)
    lake.warm_up()
    years = ([lake.step() for _ in range(12)] for _ in range(timeline.horizon))
    return history_of(model, years, by_age=by_age)
