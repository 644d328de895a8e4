"""A lake's record in the model's own units, in which the usual stock and the usual effort are about 1."""

from dataclasses import dataclass

import numpy as np

from core.statistics import Floats, known_mean, log_positive, ratio
from core.stock.age_model.equations import Year
from core.stock.catch_samples import CatchSamples
from core.stock.index_method import has_rates, main_index
from core.stock.record import Record, log_index
from core.stock.surveys import Survey

CATCH, RATE = 0, 1  # places among the series; the surveys follow
_USUAL_CATCH = 0.35
_CLOSED = np.exp(-6.0)  # the relative effort that stands for a closed season
_MIN_WEIGHED = 5
_WEIGHT_PRIOR = 3  # fish that the expected weight is worth
# How much of a year's departure from the usual weight lasts: at the same age, and in the same fish.
_LASTING_GROWTH, _LASTING_WEIGHT = 0.3, 0.35


@dataclass(frozen=True, eq=False)
class Inputs:
    record: Record
    samples: CatchSamples
    ages: int  # the number of groups
    surveys: tuple[Survey, ...]
    series: Floats  # [year, series]: the logs of the catch, the catch rate and each survey, less `levels`
    levels: Floats
    years: list[Year]  # as they turned out, and next season as expected
    expected: list[Year]  # as they looked a year ahead

    @property
    def target(self) -> int:
        """The series that is forecast: the catch rate, or failing that the main survey."""
        if has_rates(self.record):
            return RATE
        index = main_index(self.record)
        return RATE + 1 + [each.name for each in self.surveys].index(index.name if index else "")

    def share_before(self, month: int) -> float:
        """Of the season's fishing; a half where the logbook does not tell."""
        share = self.record.logbook.share_before(month) if self.record.logbook else None
        return 0.5 if share is None else share


def model_inputs(record: Record, samples: CatchSamples) -> Inputs:
    ages = int(samples.oldest[samples.is_sampled].max()) + 1
    surveys = tuple(each for each in record.surveys if each.measure not in ("catch", "catch_rate"))
    effort, rate = _effort_and_rate(record)
    logs = np.array(
        [log_positive(record.catch), log_index(rate), *(log_index(each.values) for each in surveys)]
    )
    levels = known_mean(logs)
    levels[CATCH] -= np.log(_USUAL_CATCH)
    return Inputs(record, samples, ages, surveys, logs.T - levels, levels, *_years(effort, samples, ages))


def _effort_and_rate(record: Record) -> tuple[Floats, Floats]:
    """Effort relative to the mean of its period, and the rates of earlier periods on today's scale."""
    catch, rate = record.catch, record.rate.copy()
    effort = record.logbook.effort.copy() if record.logbook else np.full(catch.size, np.nan)
    now = record.period == record.period[-1]
    for period in np.unique(record.period):
        own = record.period == period
        effort[own] = ratio(effort[own], known_mean(np.where(effort[own] > 0, effort[own], np.nan)))
        if period != record.period[-1]:  # only a starting point: the filter frees the scale at the change
            rate[own] *= ratio(known_mean(rate[now]), known_mean(rate[own]))
    return np.where((catch == 0) & ~(effort > 0), 0.0, effort), rate


def _years(effort: Floats, samples: CatchSamples, ages: int) -> tuple[list[Year], list[Year]]:
    """Each year's effort and weights as they turned out, and as expected a year ahead."""
    usual, weighed = samples.usual_weights[:ages], samples.weighed[:, :ages]
    measured = log_positive(samples.weights[:, :ages] / usual)
    measured -= np.nan_to_num(known_mean(np.where(weighed >= _MIN_WEIGHED, measured, np.nan), 0))
    measured -= 0 if np.isnan(measured).all() else np.nanmedian(measured)
    trust = weighed / (weighed + _WEIGHT_PRIOR)
    years, expected, departure = [], [], np.zeros(ages)
    for place in range(effort.size + 1):
        departure = _LASTING_GROWTH * departure + _LASTING_WEIGHT * np.append(0.0, departure[:-1])
        recent = effort[:place][effort[:place] > 0][-3:]
        spent = float(np.log(recent.mean())) if recent.size else 0.0
        expected.append(Year(spent, usual * np.exp(departure), departure[0]))
        if place < effort.size:
            departure = departure + trust[place] * np.nan_to_num(np.clip(measured[place], -1, 1) - departure)
            spent = spent if np.isnan(effort[place]) else float(np.log(effort[place] + _CLOSED))
        years.append(Year(spent, usual * np.exp(departure), departure[0]))
    return years, expected
