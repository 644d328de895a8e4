"""The fast simulator. It gives the oracle's numbers, and is tested against it.

Its speed comes from blocks of lanes that fit the processor's cache, buffers that are allocated once,
weights kept as logarithms, quiet months folded into one step, and single precision for noisy runs.
"""

from collections.abc import Generator
from dataclasses import dataclass, fields

import numpy as np

from core.harvest.history import AgeDetail, History
from core.harvest.lanes import Array, Lanes, Stock, Timeline
from core.harvest.model import LakeModel
from core.harvest.months import (
    AGES,
    GROWING_MONTHS,
    LEAST_CATCH_RATE,
    MOST_CROWDING,
    MOST_THINNING,
    RECRUITING_MONTH,
    SPAWNING_MONTH,
    WEIGHT_RANGE,
    month_rates,
)
from core.harvest.noise import recruitment_luck, survey_luck
from core.harvest.spawning import females_per_male, next_recruits, recruits_behind

BLOCK = 4096  # lanes
_LEAST_NOISE_FOR_SINGLE = 0.1  # with less, rounding could pass for variation between years
_YEARS_A_STEP = 10
_SERIES = [item.name for item in fields(History) if item.name != "ages"]
_EVENT_MONTHS = (1, RECRUITING_MONTH, SPAWNING_MONTH)


def precision(model: LakeModel) -> type:
    return np.float32 if model.sigma >= _LEAST_NOISE_FOR_SINGLE else np.float64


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
    series = np.zeros((len(_SERIES), timeline.horizon, count), dtype)
    ages = np.zeros((3, timeline.horizon, AGES, count), dtype) if by_age else None
    stock = timeline.first_stock(lanes)
    for part in np.array_split(np.arange(count), -(-count // BLOCK)):
        kept = slice(part[0], part[-1] + 1)
        # NumPy adds up a lone column in another order, which would change the last digit.
        columns = part if len(part) > 1 else part.repeat(2)
        start = Stock(stock.numbers[:, columns], stock.weights[:, columns])
        block = _Block(model, lanes[columns], timeline, start, dtype, by_age)
        for year in range(timeline.years):
            block.live_year(year)
            if year >= timeline.warmup:
                series[:, year - timeline.warmup, kept] = block.series[:, : len(part)]
                if ages is not None:
                    ages[:, year - timeline.warmup, :, kept] = block.ages[:, :, : len(part)]
            if year % _YEARS_A_STEP == _YEARS_A_STEP - 1:
                yield (kept.start + len(part) * year / timeline.years) / count
    yield History(*series, ages=None if ages is None else AgeDetail(*ages))


@dataclass(frozen=True, eq=False)
class _Step:
    """One month, or several in which nothing depends on the stock. Arrays are (ages, lanes)."""

    month: int
    ages: slice
    fished: bool
    growing: bool
    alpha: Array
    beta: Array
    shrinkage: Array  # −ln GR, outside the growing season
    log_survival: Array  # −M
    survival: Array


def _aligned(shape: tuple[int, ...], dtype: type, fill: Array | float = 0.0) -> Array:
    """An array that starts on a cache line, which vector instructions read faster."""
    size = int(np.prod(shape)) * np.dtype(dtype).itemsize
    raw = np.empty(size + 64, np.uint8)
    offset = -raw.ctypes.data % 64
    array = raw[offset : offset + size].view(dtype).reshape(shape)
    array[...] = fill
    return array


def _plan_year(model: LakeModel, lanes: Lanes, dtype: type) -> list[_Step]:
    def is_quiet(month: int) -> bool:
        return month not in GROWING_MONTHS and month not in model.season_months

    stretches: list[list[int]] = []
    for month in range(1, 13):
        if month not in _EVENT_MONTHS and is_quiet(month) and is_quiet(month - 1):
            stretches[-1].append(month)
        else:
            stretches.append([month])
    steps = []
    for months in stretches:
        month, rates = months[0], [month_rates(model, month) for month in months]
        ages = slice(0 if month >= RECRUITING_MONTH else 1, AGES)
        mortality = sum(each.mortality for each in rates) * lanes.mortality_factor
        shrinkage = -model.growth_exponent * sum(np.log(each.beta) for each in rates)
        # Whole arrays, because NumPy is slower when it has to broadcast.
        tables = (rates[0].alpha, rates[0].beta, shrinkage, -mortality, np.exp(-mortality))
        whole = [_aligned((AGES, len(lanes)), dtype, table)[ages] for table in tables]
        steps.append(_Step(month, ages, month in model.season_months, month in GROWING_MONTHS, *whole))
    return steps


class _Block:
    """Lanes that go through the years together. `series` and `ages` hold the latest year."""

    def __init__(
        self, model: LakeModel, lanes: Lanes, timeline: Timeline, start: Stock, dtype: type, by_age: bool
    ) -> None:
        self.model, self.by_age = model, by_age
        self.lanes = Lanes(**{name: values.astype(dtype) for name, values in vars(lanes).items()})
        self.luck = recruitment_luck(model, lanes, timeline).astype(dtype)
        self.survey = survey_luck(model, lanes, timeline) if lanes.closing_stock.any() else None
        self.steps = _plan_year(model, lanes, dtype)
        shape = (AGES, len(lanes))
        self.numbers = _aligned(shape, dtype, start.numbers)
        self.log_weights = _aligned(shape, dtype, np.log(start.weights.clip(*WEIGHT_RANGE)))
        self.scratch = _aligned((6, *shape), dtype)
        self.series = _aligned((len(_SERIES), len(lanes)), dtype)
        self.year = History(*self.series)
        self.ages = np.zeros((3, *shape), dtype)
        self.threshold = self.lanes.threshold
        self.scales_growth = bool((lanes.growth_factor != 1).any())
        self.year.recruits[:] = recruits_behind(model, lanes, start.numbers[0])
        for step in self.steps:
            if step.month >= SPAWNING_MONTH:
                self._live(step, -1)

    def live_year(self, year: int) -> None:
        with np.errstate():  # restores the buffer size
            np.setbufsize(16)  # a larger one makes NumPy copy each row that it broadcasts
            for step in self.steps:
                self._live(step, year)

    def _live(self, step: _Step, year: int) -> None:
        if step.month == 1:
            self._begin_year(year)
        elif step.month == RECRUITING_MONTH:
            self._recruit(year)
        elif step.month == SPAWNING_MONTH:
            self._spawn()
        shrinkage = self._summer_shrinkage(step) if step.growing else step.shrinkage
        self.numbers[step.ages] *= self._fish(step, shrinkage) if step.fished else step.survival
        self.log_weights[step.ages] -= shrinkage

    def _begin_year(self, year: int) -> None:
        self.numbers[1:] = self.numbers[:-1]
        self.log_weights[1:] = self.log_weights[:-1]
        self.log_weights.clip(*np.log(WEIGHT_RANGE).tolist(), out=self.log_weights)
        if self.survey is not None:
            banned = self.year.biomass * self.survey[year] < self.lanes.closing_stock
            self.threshold = np.where(banned, np.inf, self.lanes.threshold)
        self.series[: _SERIES.index("biomass")] = 0
        if self.by_age:
            self.ages[2] = 0

    def _recruit(self, year: int) -> None:
        last = self.year
        last.recruits[:] = self.numbers[0] = next_recruits(
            self.model, self.lanes, last.biomass, last.females_per_male, last.recruits, self.luck[year]
        )
        self.log_weights[0] = np.log(self.model.recruit_weight)

    def _spawn(self) -> None:
        weights = np.exp(self.log_weights, self.scratch[0])
        if self.by_age:
            self.ages[:2] = self.numbers, weights
        weights *= self.numbers
        np.divide(np.add.reduce(weights[1:]), 1000, self.year.biomass)
        self.year.females_per_male[:] = females_per_male(self.model, self.numbers)

    def _summer_shrinkage(self, step: _Step) -> Array:
        """−ln GR."""
        model, work = self.model, self.scratch[0, step.ages]
        crowding = np.add.reduce(self.numbers[1:])
        crowding *= model.tau
        if step.month >= RECRUITING_MONTH:
            crowding += model.kappa * self.numbers[0]
        crowding *= self.lanes.crowding_factor
        np.multiply(self.log_weights[step.ages], -1 / model.growth_exponent, work)
        np.exp(work, work)
        work *= step.alpha
        work += step.beta
        np.log(work, work)
        work *= -model.growth_exponent
        np.exp(work, work)
        work += np.minimum(crowding, MOST_CROWDING)
        np.log(work, work)
        if self.scales_growth:
            work *= self.lanes.growth_factor
        return work

    def _fish(self, step: _Step, shrinkage: Array) -> Array:
        """Add the month's fishing to the year's, and return the survival."""
        model, log_weights = self.model, self.log_weights[step.ages]
        rate, catchable, value, work, mean_factor = self.scratch[1:, step.ages]
        inverse_selectivity = self._inverse_selectivity(log_weights, out=rate)
        np.exp(log_weights, catchable)
        catchable *= self.numbers[step.ages]
        catchable /= inverse_selectivity  # g/km²
        np.copyto(value, log_weights >= float(np.log(model.large_weight)))
        value *= model.price - model.small_price
        value += model.small_price
        value *= catchable
        full_mortality = self._choose_effort(catchable, value)

        np.divide(full_mortality, inverse_selectivity, rate)  # F
        if self.by_age:
            self.ages[2, step.ages] += rate
        if model.escape_mortality:
            rate *= 1 - model.escape_mortality
            rate += model.escape_mortality * full_mortality
        np.subtract(step.log_survival, rate, rate)  # −Z

        np.subtract(rate, shrinkage, work)
        work += 1e-30  # turns 0/0 into its limit, and changes nothing else
        np.expm1(work, mean_factor)
        mean_factor /= work
        catchable *= mean_factor
        value *= mean_factor
        full_mortality /= 1000
        self.year.catch[:] += full_mortality * np.add.reduce(catchable)
        self.year.revenue[:] += full_mortality * np.add.reduce(value)
        return np.exp(rate, rate)

    def _inverse_selectivity(self, log_weights: Array, out: Array) -> Array:
        model = self.model
        np.multiply(log_weights, model.length_exponent, out)
        out += float(np.log(model.selection_steepness * model.length_factor**model.length_exponent))
        np.exp(out, out)
        np.subtract(model.selection_steepness * model.selection_length, out, out)
        np.exp(out, out)
        out += 1
        return out

    def _choose_effort(self, catchable: Array, value: Array) -> Array:
        """Apply the harvest rule. Return q f, the F of fully selected fish."""
        model, lanes, year = self.model, self.lanes, self.year
        q = lanes.catchability
        if model.hyperstability:
            relative_stock = np.add.reduce(catchable) / (1000 * model.usual_stock)
            q = q * np.maximum(relative_stock, 1 / MOST_THINNING) ** -model.hyperstability
        catch_rate = np.add.reduce(value) * q / 1000
        closed = catch_rate <= self.threshold
        effort = lanes.a / np.exp(lanes.b * np.log(np.maximum(catch_rate, LEAST_CATCH_RATE)))
        np.minimum(effort, lanes.effort_cap, out=effort)
        effort *= ~closed
        year.effort[:] += effort
        year.closed_months[:] += closed
        year.catch_rate[:] += catch_rate / len(model.season_months)
        np.maximum(year.effort_max, effort, out=year.effort_max)
        return q * effort
