"""The fast simulator. It is tested to give the same numbers as the reference equations in `dynamics`.

Its speed comes from blocks of lanes that fit the processor's cache, buffers that are allocated once,
weights kept as logarithms, single precision for noisy runs, and one step for each stretch of months
without fishing or summer growth.
"""

from collections.abc import Generator
from dataclasses import fields
from functools import cache, partial

import numpy as np

from core.harvest.fleet import Fleet
from core.harvest.history import AgeDetail, History
from core.harvest.lanes import WEIGHT_RANGE, Array, Lanes, Stock, Timeline
from core.harvest.model import LakeModel
from core.harvest.months import (
    AGES,
    MAX_CROWDING,
    RECRUITING_MONTH,
    SPAWNING_MONTH,
)
from core.harvest.noise import recruitment_deviates, survey_errors
from core.harvest.spawning import females_per_male, next_recruits, recruits_from_autumn
from core.harvest.year_plan import Step, aligned, fastest_base, padded, plan_year

BLOCK = 6144  # lanes
_MIN_NOISE_FOR_SINGLE = 0.1  # with less, rounding could pass for variation between years
_YEARS_A_STEP = 10
_SERIES = [item.name for item in fields(History) if item.name != "ages"]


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
            block.run_year(year, is_recorded=year >= timeline.warmup)
            if year >= timeline.warmup:
                series[:, year - timeline.warmup, kept] = block.series[:, : len(part)]
                if ages is not None:
                    ages[:, year - timeline.warmup, :, kept] = block.ages[:, :, : len(part)]
            if year % _YEARS_A_STEP == _YEARS_A_STEP - 1:
                yield (kept.start + len(part) * year / timeline.years) / count
        del block  # its memory is free while the history is scored
    yield History(**dict(zip(_SERIES, series, strict=True)), ages=None if ages is None else AgeDetail(*ages))


class _Rows:
    """The stock of the ages that a step concerns, and room to work on them."""

    def __init__(self, numbers: Array, log_weights: Array, room: Array) -> None:
        self.numbers, self.log_weights = numbers, log_weights
        work = room.ravel()[: len(room) * numbers.size].reshape(-1, *numbers.shape)
        self.shrinkage, self.rate, self.change, self.mean_factor, self.catchable, self.large = work
        self.catchable_and_large = work[-2:]


class _Block:
    """Lanes that go through the years together. `series` and `ages` hold the latest year."""

    def __init__(
        self, model: LakeModel, lanes: Lanes, timeline: Timeline, start: Stock, dtype: type, by_age: bool
    ) -> None:
        self.model, self.by_age, self.base = model, by_age, fastest_base()
        # NumPy would convert a Python number anew in each call, and its limits are slow without a whole row.
        self.number = cache(partial(np.array, dtype=dtype))
        self.row = cache(partial(aligned, (len(lanes),), dtype))
        self.lanes = Lanes(
            **{name: aligned((len(lanes),), dtype, each) for name, each in vars(lanes).items()}
        )
        self.deviates = recruitment_deviates(model, lanes, timeline, dtype)
        self.survey = survey_errors(model, lanes, timeline) if lanes.closing_stock.any() else None
        self.steps = plan_year(model, lanes, dtype, self.base)
        shape = (AGES, len(lanes))
        self.numbers = aligned(shape, dtype, start.numbers)
        self.log_weights = aligned(shape, dtype, self.base.log(start.weights))
        self.scratch = aligned((6, *shape), dtype)
        self.from_age = [_Rows(self.numbers[age:], self.log_weights[age:], self.scratch) for age in (0, 1)]
        self.series = aligned((len(_SERIES), len(lanes)), dtype)
        self.year = History(*self.series)
        self.ages = aligned((3, *shape), dtype)
        self.is_recorded = False
        self.fleet = Fleet(model, self.lanes, self.base)
        self.unit = self.number(self.base.unit)
        self.scales_growth = bool((lanes.growth_factor != 1).any())
        self.log_weight_range = self.base.log(WEIGHT_RANGE).astype(dtype)
        self.log_large_weight = self.number(self.base.log(model.large_weight))
        steepness = model.selection_steepness * self.base.unit
        self.half_selection = self.number(steepness * model.selection_length)
        self.log_length_factor = self.number(
            self.base.log(steepness * model.length_factor**model.length_exponent)
        )
        self.year.recruits[:] = recruits_from_autumn(model, lanes, start.numbers[0])
        for step in self.steps:
            if step.month >= SPAWNING_MONTH:
                self._run_step(step, -1)

    def run_year(self, year: int, *, is_recorded: bool) -> None:
        """A year that is not recorded gets only what the next year depends on."""
        self.is_recorded = is_recorded
        with np.errstate():  # restores the buffer size
            np.setbufsize(256)  # with a buffer longer than a row, NumPy copies each row that it broadcasts
            for step in self.steps:
                self._run_step(step, year)
        if is_recorded:
            self.fleet.record(self.year)
            if self.by_age:
                self.ages[2] /= self.unit

    def _run_step(self, step: Step, year: int) -> None:
        if step.month == 1:
            self._begin_year(year)
        elif step.month == RECRUITING_MONTH:
            self._recruit(year)
        elif step.month == SPAWNING_MONTH:
            self._spawn()
        rows = self.from_age[step.ages.start]
        shrinkage = self._summer_shrinkage(step, rows) if step.growing else step.shrinkage
        rows.numbers *= self._fish(step, rows, shrinkage) if step.fished else step.survival
        rows.log_weights -= shrinkage

    def _begin_year(self, year: int) -> None:
        self.numbers[1:] = self.numbers[:-1]
        self.log_weights[1:] = self.log_weights[:-1].clip(*self.log_weight_range, out=self.scratch[0, 1:])
        if self.survey is not None:
            banned = self.year.biomass * self.survey[year] < self.lanes.closing_stock
            self.fleet.threshold = np.where(banned, np.inf, self.lanes.threshold)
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
            self.ages[0], self.ages[1] = self.numbers, weights
        weights *= self.numbers
        np.divide(np.add.reduce(weights[1:]), self.number(1000), self.year.biomass)
        if self.is_recorded or self.model.male_shortage:
            self.year.females_per_male[:] = females_per_male(self.model, self.numbers)

    def _summer_shrinkage(self, step: Step, rows: _Rows) -> Array:
        """Minus the logarithm of the month's growth ratio GR, by which weight is multiplied."""
        model, (exp, log, _unit), number, work = self.model, self.base, self.number, rows.shrinkage
        crowding = np.add.reduce(self.from_age[1].numbers)
        crowding *= number(model.tau)
        if step.month >= RECRUITING_MONTH:
            crowding += number(model.kappa) * self.numbers[0]
        crowding *= self.lanes.crowding_factor
        np.multiply(rows.log_weights, number(-1 / model.growth_exponent), work)
        exp(work, work)
        work *= step.alpha
        work += step.beta
        log(work, work)
        work *= number(-model.growth_exponent)
        exp(work, work)
        work += np.minimum(crowding, self.row(MAX_CROWDING), out=crowding)
        log(work, work)
        if self.scales_growth:
            work *= self.lanes.growth_factor
        return work

    def _fish(self, step: Step, rows: _Rows, shrinkage: Array) -> Array:
        """Add the month's fishing to the year's, and return the survival."""
        model, (exp, _log, unit), fleet = self.model, self.base, self.fleet
        inverse_selectivity = self._inverse_selectivity(rows.log_weights, out=rows.rate)
        exp(rows.log_weights, rows.catchable)
        rows.catchable *= rows.numbers
        rows.catchable /= inverse_selectivity  # g/km²
        rows.large[...] = rows.log_weights >= self.log_large_weight
        rows.large *= rows.catchable
        full_mortality = fleet.fish(rows.catchable_and_large)

        rate = np.divide(self.unit * full_mortality, inverse_selectivity, rows.rate)
        if self.by_age and self.is_recorded:
            self.ages[2, step.ages] += rate
        if model.escape_mortality:
            rate *= 1 - model.escape_mortality
            rate += unit * model.escape_mortality * full_mortality
        log_survival = np.subtract(step.log_survival, rate, rate)
        if self.is_recorded:
            rows.catchable_and_large *= self._mean_over_month(rows, log_survival, shrinkage)
            fleet.land(rows.catchable_and_large)
        return exp(log_survival, rate)

    def _mean_over_month(self, rows: _Rows, log_survival: Array, shrinkage: Array) -> Array:
        """The biomass, as a share of that on the first day."""
        change = np.subtract(log_survival, shrinkage, rows.change)
        if self.base.unit != 1:
            change *= self.number(1 / self.base.unit)  # x = ln GR − M − F
        change += self.number(1e-30)  # turns 0/0 into its limit, and changes nothing else
        np.expm1(change, rows.mean_factor)
        rows.mean_factor /= change
        return rows.mean_factor

    def _inverse_selectivity(self, log_weights: Array, out: Array) -> Array:
        np.multiply(log_weights, self.number(self.model.length_exponent), out)
        out += self.log_length_factor
        self.base.exp(out, out)
        np.subtract(self.half_selection, out, out)
        self.base.exp(out, out)
        out += self.number(1)
        return out
