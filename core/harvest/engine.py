"""The fast simulator. It is tested to give the same numbers as the reference equations in `dynamics`.

Its speed comes from blocks of lanes that fit the processor's cache, buffers that are allocated once,
weights kept as logarithms, single precision for noisy runs, and one step for each stretch of months
without fishing or summer growth.
"""

from collections.abc import Generator
from dataclasses import fields

import numpy as np

from core.harvest.history import AgeDetail, History
from core.harvest.lanes import WEIGHT_RANGE, Array, Lanes, Stock, Timeline
from core.harvest.model import LakeModel
from core.harvest.months import (
    AGES,
    MAX_CROWDING,
    MAX_DEPLETION,
    MIN_CATCH_RATE,
    RECRUITING_MONTH,
    SPAWNING_MONTH,
)
from core.harvest.noise import recruitment_deviates, survey_errors
from core.harvest.spawning import females_per_male, next_recruits, recruits_from_autumn
from core.harvest.year_plan import Step, aligned, fastest_base, padded, plan_year

BLOCK = 4096  # lanes
_MIN_NOISE_FOR_SINGLE = 0.1  # with less, rounding could pass for variation between years
_YEARS_A_STEP = 10
_SERIES = [item.name for item in fields(History) if item.name != "ages"]
_SUMS = _SERIES.index("biomass")  # the series before it start from zero each year


def precision(model: LakeModel) -> type:
    return np.float32 if model.sigma >= _MIN_NOISE_FOR_SINGLE else np.float64


def simulate(
    model: LakeModel, lanes: Lanes, timeline: Timeline, *, by_age: bool = False, dtype: type | None = None
) -> History:
    *_, history = simulating(model, lanes, timeline, by_age=by_age, dtype=dtype)
    assert isinstance(history, History)
    return history


def simulating(
    model: LakeModel, lanes: Lanes, timeline: Timeline, *, by_age: bool = False, dtype: type | None = None
) -> Generator[float | History, None, None]:
    """Yield the share that is done every few hundredths of a second, and last the history."""
    dtype, count = dtype or precision(model), len(lanes)
    series: Array = np.empty((len(_SERIES), timeline.horizon, count), dtype)
    ages: Array | None = np.empty((3, timeline.horizon, AGES, count), dtype) if by_age else None
    stock = timeline.first_stock(lanes)
    for part in np.array_split(np.arange(count), -(-count // BLOCK)):
        kept = slice(part[0], part[-1] + 1)
        columns = padded(part)
        start = Stock(stock.numbers[:, columns], stock.weights[:, columns])
        block = _Block(model, lanes[columns], timeline, start, dtype, by_age)
        for year in range(timeline.years):
            block.run_year(year)
            if year >= timeline.warmup:
                series[:, year - timeline.warmup, kept] = block.series[:, : len(part)]
                if ages is not None:
                    ages[:, year - timeline.warmup, :, kept] = block.ages[:, :, : len(part)]
            if year % _YEARS_A_STEP == _YEARS_A_STEP - 1:
                yield (kept.start + len(part) * year / timeline.years) / count
    yield History(**dict(zip(_SERIES, series, strict=True)), ages=None if ages is None else AgeDetail(*ages))


class _Block:
    """Lanes that go through the years together. `series` and `ages` hold the latest year."""

    def __init__(
        self, model: LakeModel, lanes: Lanes, timeline: Timeline, start: Stock, dtype: type, by_age: bool
    ) -> None:
        self.model, self.by_age, self.base = model, by_age, fastest_base()
        self.lanes = Lanes(**{name: values.astype(dtype) for name, values in vars(lanes).items()})
        self.deviates: Array = recruitment_deviates(model, lanes, timeline).astype(dtype)
        self.survey = survey_errors(model, lanes, timeline) if lanes.closing_stock.any() else None
        self.steps = plan_year(model, lanes, dtype, self.base)
        shape = (AGES, len(lanes))
        self.numbers = aligned(shape, dtype, start.numbers)
        self.log_weights = aligned(shape, dtype, self.base.log(start.weights))
        self.scratch = aligned((6, *shape), dtype)
        self.series = aligned((len(_SERIES), len(lanes)), dtype)
        self.year = History(*self.series)
        self.ages = aligned((3, *shape), dtype)
        self.threshold = self.lanes.threshold
        self.scales_growth = bool((lanes.growth_factor != 1).any())
        self.log_weight_range = self.base.log(WEIGHT_RANGE).tolist()
        self.log_large_weight = float(self.base.log(model.large_weight))
        steepness = model.selection_steepness * self.base.unit
        self.half_selection = steepness * model.selection_length
        self.log_length_factor = float(self.base.log(steepness * model.length_factor**model.length_exponent))
        self.year.recruits[:] = recruits_from_autumn(model, lanes, start.numbers[0])
        for step in self.steps:
            if step.month >= SPAWNING_MONTH:
                self._run_step(step, -1)

    def run_year(self, year: int) -> None:
        with np.errstate():  # restores the buffer size
            np.setbufsize(256)  # with a buffer longer than a row, NumPy copies each row that it broadcasts
            for step in self.steps:
                self._run_step(step, year)

    def _run_step(self, step: Step, year: int) -> None:
        if step.month == 1:
            self._begin_year(year)
        elif step.month == RECRUITING_MONTH:
            self._recruit(year)
        elif step.month == SPAWNING_MONTH:
            self._spawn()
        numbers, log_weights = self.numbers[step.ages], self.log_weights[step.ages]
        shrinkage = self._summer_shrinkage(step, log_weights) if step.growing else step.shrinkage
        numbers *= self._fish(step, numbers, log_weights, shrinkage) if step.fished else step.survival
        log_weights -= shrinkage

    def _begin_year(self, year: int) -> None:
        self.numbers[1:] = self.numbers[:-1]
        self.log_weights[1:] = self.log_weights[:-1].clip(*self.log_weight_range, out=self.scratch[0, 1:])
        if self.survey is not None:
            banned = self.year.biomass * self.survey[year] < self.lanes.closing_stock
            self.threshold = np.where(banned, np.inf, self.lanes.threshold)
        self.series[:_SUMS] = 0
        if self.by_age:
            self.ages[2] = 0

    def _recruit(self, year: int) -> None:
        last = self.year
        last.recruits[:] = self.numbers[0] = next_recruits(
            self.model, self.lanes, last.biomass, last.females_per_male, last.recruits, self.deviates[year]
        )
        self.log_weights[0] = self.base.log(self.model.recruit_weight)

    def _spawn(self) -> None:
        weights = self.base.exp(self.log_weights, self.scratch[0])
        if self.by_age:
            self.ages[:2] = self.numbers, weights
        weights *= self.numbers
        np.divide(np.add.reduce(weights[1:]), 1000, self.year.biomass)
        self.year.females_per_male[:] = females_per_male(self.model, self.numbers)

    def _summer_shrinkage(self, step: Step, log_weights: Array) -> Array:
        """Minus the logarithm of the month's growth ratio GR, by which weight is multiplied."""
        model, (exp, log, _unit), work = self.model, self.base, self.scratch[0, step.ages]
        crowding = np.add.reduce(self.numbers[1:])
        crowding *= model.tau
        if step.month >= RECRUITING_MONTH:
            crowding += model.kappa * self.numbers[0]
        crowding *= self.lanes.crowding_factor
        np.multiply(log_weights, -1 / model.growth_exponent, work)
        exp(work, work)
        work *= step.alpha
        work += step.beta
        log(work, work)
        work *= -model.growth_exponent
        exp(work, work)
        work += np.minimum(crowding, MAX_CROWDING)
        log(work, work)
        if self.scales_growth:
            work *= self.lanes.growth_factor
        return work

    def _fish(self, step: Step, numbers: Array, log_weights: Array, shrinkage: Array) -> Array:
        """Add the month's fishing to the year's, and return the survival."""
        model, (exp, _log, unit) = self.model, self.base
        rate, catchable, large, change, mean_factor = self.scratch[1:, step.ages]
        inverse_selectivity = self._inverse_selectivity(log_weights, out=rate)
        exp(log_weights, catchable)
        catchable *= numbers
        catchable /= inverse_selectivity  # g/km²
        np.copyto(large, log_weights >= self.log_large_weight)
        large *= catchable
        full_mortality = self._choose_effort(*self._weight_and_value(catchable, large))

        np.divide(unit * full_mortality, inverse_selectivity, rate)
        if self.by_age:
            self.ages[2, step.ages] += rate / unit
        if model.escape_mortality:
            rate *= 1 - model.escape_mortality
            rate += unit * model.escape_mortality * full_mortality
        log_survival = np.subtract(step.log_survival, rate, rate)

        np.subtract(log_survival, shrinkage, change)
        if unit != 1:
            change *= 1 / unit  # x = ln GR − M − F
        change += 1e-30  # turns 0/0 into its limit, and changes nothing else
        np.expm1(change, mean_factor)
        mean_factor /= change
        catchable *= mean_factor
        large *= mean_factor
        weight, value = self._weight_and_value(catchable, large)
        _add(self.year.catch, full_mortality * weight)
        _add(self.year.revenue, full_mortality * value)
        return exp(log_survival, rate)

    def _inverse_selectivity(self, log_weights: Array, out: Array) -> Array:
        np.multiply(log_weights, self.model.length_exponent, out)
        out += self.log_length_factor
        self.base.exp(out, out)
        np.subtract(self.half_selection, out, out)
        self.base.exp(out, out)
        out += 1
        return out

    def _weight_and_value(self, grams: Array, large_grams: Array) -> tuple[Array, Array]:
        """In kg and revenue units, over all ages."""
        weight, value = np.add.reduce(grams), np.add.reduce(large_grams)
        weight *= 0.001
        value *= 0.001 * (self.model.price - self.model.small_price)
        value += self.model.small_price * weight
        return weight, value

    def _choose_effort(self, stock: Array, value: Array) -> Array:
        """Apply the harvest rule to the catchable stock. Return q f, the F of fully selected fish."""
        model, lanes, year, (exp, log, _unit) = self.model, self.lanes, self.year, self.base
        q = lanes.catchability
        if model.hyperstability:
            q = q * np.maximum(stock / model.usual_stock, 1 / MAX_DEPLETION) ** -model.hyperstability
        catch_rate = value * q
        closed = (catch_rate <= self.threshold).astype(value.dtype)
        effort = lanes.a / exp(lanes.b * log(np.maximum(catch_rate, MIN_CATCH_RATE)))
        np.minimum(effort, lanes.effort_cap, out=effort)
        effort *= 1 - closed
        _add(year.effort, effort)
        _add(year.closed_months, closed)
        _add(year.catch_rate, catch_rate / len(model.season_months))
        np.maximum(year.effort_max, effort, out=year.effort_max)
        return q * effort


def _add(total: Array, amount: Array) -> None:
    total += amount
