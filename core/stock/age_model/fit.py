"""Fitting the catch-at-age model of `equations` to a lake's record.

M, hyperstability and the noise in the data cannot be estimated well, so the model is filtered once for each
combination of a few values, and these variants are weighed by how well they forecast the data.
"""

from dataclasses import dataclass, replace
from functools import partial
from itertools import product

import numpy as np

from core.options import Span
from core.statistics import Floats, known_mean, log_positive, ratio
from core.stock.age_model import kalman
from core.stock.age_model.equations import FISH, Model, State, Year
from core.stock.age_model.kalman import Gaussian
from core.stock.catch_samples import CatchSamples
from core.stock.estimates import Estimates, Logs, Mortality, Range
from core.stock.index_method import has_rates, main_index
from core.stock.options import StockOptions
from core.stock.record import Record, log_index
from core.stock.surveys import MIN_YEARS, Survey

# Standard deviations are of logs. They were chosen on the tuning lakes of benchmarks/stock.py.
_INDEX_SDS = (0.15, 0.32)
_SAMPLE_SDS = (0.25, 0.55)
_SURVEY_NOISE = {"spawners": 1.2, "biomass": 1.3, "recruits": 2.0, "larvae": 3.5}  # times the index's SD
_CATCH_SD = 0.12
_RECRUIT_SD = 0.85
_SURVIVAL_SD = 0.18
_YEARLY_SDS = {
    State.MEAN_RECRUITS: 0.15,
    State.FISHING: 0.25,
    State.RATE_SCALE: 0.03,
    State.YOUNG_THIS_YEAR: 0.25,
}
_USUAL_F = 0.5
_USUAL_CATCH = 0.35  # in the model's own unit, in which the usual stock is about 1
_CLOSED = -6.0  # the log of relative effort in a closed season
_NEIGHBOUR_CORRELATION = 0.4  # of the sampling errors of adjacent ages: shoals sort by size
_EVIDENCE_WEIGHT = 0.6  # the model is never quite true, so the likelihood counts for less than in full
_WIDENING = 1.08  # of the intervals, for the same reason
_MAX_MISFIT = 0.6  # the root mean square of the index's log residuals
_MIN_TONNES_MARGIN = 0.85  # of the log, to either side
_FORECAST_YEARS = 12


class NotConverged(ArithmeticError):
    """The model broke down, or cannot follow the lake's index."""


@dataclass(frozen=True, eq=False)
class _Data:
    """A record in the model's own units."""

    record: Record
    samples: CatchSamples
    surveys: tuple[Survey, ...]
    series: Floats  # [year, series]: the logs of the catch, the catch rate and each survey, less `levels`
    levels: Floats
    years: list[Year]  # as they turned out, and next season as expected
    expected: list[Year]  # as they looked a year ahead


def can_fit(record: Record) -> bool:
    index = main_index(record)
    has_index = index is not None and index.measure != "catch"
    return bool(record.samples and record.samples.is_sampled.sum() >= MIN_YEARS and has_index)


def fit_age_model(record: Record, options: StockOptions, lake: str = "") -> Estimates:
    """Raises `NotConverged`."""
    try:
        with np.errstate(over="raise", divide="raise", invalid="raise", under="ignore"):
            return _fit(record, options, options.mortality.ages_in(lake))
    except (FloatingPointError, np.linalg.LinAlgError) as error:
        raise NotConverged from error


def _fit(record: Record, options: StockOptions, fully_caught: Span | None) -> Estimates:
    assert record.samples
    ages = int(record.samples.oldest[record.samples.is_sampled].max()) + 1
    data = _in_model_units(record, record.samples, ages)
    thirds = np.array([1, 3, 5]) / 6
    m, beta, index_sd, sample_sd = np.array(
        list(
            product(
                options.m_low + thirds * (options.m_high - options.m_low),
                options.beta_low + thirds * (options.beta_high - options.beta_low),
                _INDEX_SDS,
                _SAMPLE_SDS,
            )
        )
    ).T
    shares = [_share_before(record, month) for month in (11, data.samples.month or 10)]
    model = Model(ages, m[:, None], beta[:, None], tuple(each.measure for each in data.surveys), *shares)
    target = _target(data)

    priors, filtered, gains = [_first_state(model, data, fully_caught)], [], []
    evidence, forecasts = np.zeros(m.size), np.full((2, len(data.years)), np.nan)
    for place, year in enumerate(data.years):
        if place >= max(MIN_YEARS, len(data.years) - _FORECAST_YEARS - 1):
            ahead = priors[-1].through(partial(model.observations, year=data.expected[place]))
            variance = ahead.variance[:, target] + _series_sds(model, index_sd)[:, target] ** 2
            forecasts[:, place] = _mixed(ahead.mean[:, target], variance, _weights(evidence))
        state, likelihood = _observe(priors[-1], model, data, place, index_sd, sample_sd)
        evidence += likelihood
        filtered.append(state)
        if place < record.years.size:
            noise = _yearly_noise(model, record, place + 1)
            prior, gain = kalman.predict(state, partial(model.next_state, year=year), noise)
            priors.append(prior)
            gains.append(gain)
    smoothed, weights = kalman.smooth(priors, filtered, gains), _weights(evidence)

    fitted = [
        model.observations(state.mean[:, None], year)[:, 0, target]
        for state, year in zip(smoothed, data.years, strict=True)
    ]
    if not np.sqrt(known_mean((np.array(fitted)[:-1] @ weights - data.series[:, target]) ** 2)) < _MAX_MISFIT:
        raise NotConverged
    more_effort = replace(data.years[-1], effort=data.years[-1].effort + 0.1)
    response = model.observations(smoothed[-1].mean[:, None], more_effort)[:, 0, target] - fitted[-1]

    pairs = [
        kalman.linearise(partial(model.quantities, year=year), state.mean)
        for state, year in zip(smoothed, data.years, strict=True)
    ]
    values, slopes = (np.array(part) for part in zip(*pairs, strict=True))
    spawners, classes = (
        _relative(values[..., each], slopes[:, :, each], smoothed, gains, weights) for each in (0, 1)
    )
    covariances = np.array([state.covariance for state in smoothed])
    z, z_sd = _mixed(
        values[..., 3], np.einsum("tvi,tvij,tvj->tv", slopes[:, :, 3], covariances, slopes[:, :, 3]), weights
    )
    is_comparable = record.period == record.period[-1] if target == 1 else True
    return Estimates(
        method="catch_survey" if ages == 2 else "catch_at_age",
        spawners=spawners,
        year_classes=classes,
        forecasts=Logs(forecasts[0] + data.levels[target], forecasts[1]),
        observed=np.where(is_comparable, data.series[:, target] + data.levels[target], np.nan),
        mortality=Mortality(z[:-1], z_sd[:-1], z[:-1] - m @ weights, float(m @ weights)),
        mean_spawners_kg=_mean_spawners(values[:-1, :, 0], m, evidence, data.levels[0]),
        effort_response=float(response @ weights / 0.1),
    )


def _in_model_units(record: Record, samples: CatchSamples, ages: int) -> _Data:
    surveys = tuple(each for each in record.surveys if each.measure in _SURVEY_NOISE)
    catch, rate = record.catch, record.rate.copy()
    effort = record.logbook.effort.copy() if record.logbook else np.where(catch == 0, 0.0, np.nan)
    now = record.period == record.period[-1]
    for period in np.unique(record.period):
        own = record.period == period
        effort[own] = ratio(effort[own], known_mean(np.where(effort[own] > 0, effort[own], np.nan)))
        rate[own] *= ratio(known_mean(rate[now]), known_mean(rate[own])) if period != record.period[-1] else 1
    effort = np.where((catch == 0) & ~(effort > 0), 0.0, effort)
    logs = np.array([log_positive(catch), log_index(rate), *(log_index(each.values) for each in surveys)])
    levels = known_mean(logs)
    levels[0] -= np.log(_USUAL_CATCH)

    usual = samples.usual_weights[:ages]
    measured = log_positive(samples.weights[:, :ages] / usual)
    measured -= np.nan_to_num(known_mean(np.where(samples.weighed[:, :ages] >= 5, measured, np.nan), 0))
    measured -= 0 if np.isnan(measured).all() else np.nanmedian(measured)
    trust = samples.weighed[:, :ages] / (samples.weighed[:, :ages] + 3)
    years, expected, departure = [], [], np.zeros(ages)
    for place in range(record.years.size + 1):
        # Fish that were light for their age stay so, and growth conditions last a little.
        departure = 0.3 * departure + 0.35 * np.append(0.0, departure[:-1])
        recent = effort[:place][effort[:place] > 0][-3:]
        expected.append(
            Year(
                float(np.log(recent.mean())) if recent.size else 0.0, usual * np.exp(departure), departure[0]
            )
        )
        spent = expected[-1].effort
        if place < record.years.size:
            departure = departure + trust[place] * np.nan_to_num(np.clip(measured[place], -1, 1) - departure)
            spent = spent if np.isnan(effort[place]) else float(np.log(effort[place] + np.exp(_CLOSED)))
        years.append(Year(spent, usual * np.exp(departure), departure[0]))
    return _Data(record, samples, surveys, logs.T - levels, levels, years, expected)


def _share_before(record: Record, month: int) -> float:
    share = record.logbook.share_before(month) if record.logbook else None
    return 0.5 if share is None else share


def _target(data: _Data) -> int:
    """The series that is forecast: the catch rate, or failing that the main survey."""
    if has_rates(data.record):
        return 1
    index = main_index(data.record)
    return next((place for place, each in enumerate(data.surveys, 2) if index and each.name == index.name), 0)


def _first_state(model: Model, data: _Data, fully_caught: Span | None) -> Gaussian:
    """A steady stock at the usual F, with wide doubts."""
    early = _share_before(data.record, 9) if data.samples.month not in (5, 6, 7, 8) else 0.0
    priors = {
        State.MEAN_RECRUITS: (0.0, 0.9),
        State.FISHING: (np.log(_USUAL_F), 0.7),
        State.RATE_SCALE: (0.0, 1.5),
        State.YOUNG_SELECTED: (-0.9, 0.9),
        State.YOUNG_IN_FISHERY: (-2.0 * early, 0.2 + 0.8 * early),  # 0+ are too small for most of the summer
        State.YOUNG_BY_WEIGHT: (1.3, 0.7),
        State.YOUNG_THIS_YEAR: (0.0, _YEARLY_SDS[State.YOUNG_THIS_YEAR]),
        State.YEARLINGS_SELECTED: (-0.8, 0.6) if fully_caught and fully_caught.first > 1 else (-0.15, 0.2),
    }
    mean, sd = np.zeros((model.m.size, model.size)), np.full(model.size, 2.0)
    mean[:, :FISH], sd[:FISH] = np.array([priors[each] for each in State]).T
    fish = slice(FISH, FISH + model.ages)
    ages, z = np.arange(model.ages), model.m + _USUAL_F
    steady = -z * ages + 0.7 * _USUAL_F * (ages > 0)
    steady[:, -1:] -= np.log1p(-np.exp(-z))
    catchable = np.exp(steady) * np.append(np.exp(priors[State.YOUNG_SELECTED][0]), np.ones(model.ages - 1))
    level = -np.log(catchable @ data.samples.usual_weights[: model.ages]) - 0.2
    mean[:, fish], mean[:, State.MEAN_RECRUITS] = steady + level[:, None], level
    sd[fish] = _RECRUIT_SD
    loadings = np.diag(sd)
    loadings[fish, State.MEAN_RECRUITS] = sd[State.MEAN_RECRUITS]
    loadings[fish, State.FISHING] = -_USUAL_F * sd[State.FISHING] * np.maximum(ages - 0.7, 0)
    return Gaussian(mean, np.tile(loadings @ loadings.T, (model.m.size, 1, 1)))


def _yearly_noise(model: Model, record: Record, place: int) -> Floats:
    """What is new in the state in year `place`."""
    sd = np.full(model.size, 0.01)
    sd[list(_YEARLY_SDS)] = list(_YEARLY_SDS.values())
    sd[FISH], sd[FISH + 1 : FISH + model.ages] = _RECRUIT_SD, _SURVIVAL_SD / 2
    if place < record.years.size and record.period[place] != record.period[place - 1]:
        sd[[State.RATE_SCALE, State.FISHING]] = 1.5, 0.7
    survival = np.zeros(model.size)  # a good or bad year is so for all ages
    survival[FISH + 1 : FISH + model.ages] = _SURVIVAL_SD
    return np.diag(sd**2) + np.outer(survival, survival)


def _series_sds(model: Model, index_sd: Floats) -> Floats:
    sds = np.outer(index_sd, [0, 1, *(_SURVEY_NOISE[measure] for measure in model.surveys)])
    sds[:, 0] = _CATCH_SD
    return sds


def _observe(
    prior: Gaussian, model: Model, data: _Data, place: int, index_sd: Floats, sample_sd: Floats
) -> tuple[Gaussian, Floats]:
    if place == len(data.series):
        return prior, np.zeros(index_sd.size)
    observed, variances, groups, fish = (
        data.series[place],
        _series_sds(model, index_sd) ** 2,
        None,
        np.zeros(0),
    )
    if data.samples.is_sampled[place]:
        known = np.flatnonzero(np.isfinite(data.samples.fish[place]))
        fish = data.samples.fish[place, known]
        groups = model.grouping(
            known, data.samples.oldest[place], is_aged=not data.samples.from_lengths[place]
        )
        observed = np.append(observed, np.log(fish + 0.5))
        variances = np.hstack([variances, np.tile(1 / (fish + 1), (index_sd.size, 1))])
    noise = variances[..., None] * np.eye(observed.size)
    if fish.size:
        apart = np.abs(np.subtract.outer(known, known))
        # The 1 frees the sample's total, which says nothing of the stock.
        noise[:, -fish.size :, -fish.size :] += (
            1 + sample_sd[:, None, None] ** 2 * _NEIGHBOUR_CORRELATION**apart
        )
    used = np.flatnonzero(np.isfinite(observed))
    if not used.size:
        return prior, np.zeros(index_sd.size)

    def expected(state: Floats) -> Floats:
        return model.observations(state, data.years[place], groups, fish.sum())[..., used]

    return kalman.update(prior, expected, observed[used], noise[:, used[:, None], used])


def _weights(evidence: Floats) -> Floats:
    weights = np.exp(_EVIDENCE_WEIGHT * (evidence - evidence.max()))
    return np.asarray(weights / weights.sum())


def _mixed(means: Floats, variances: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """The mean and SD over the variants, which are on the last axis."""
    mean = means @ weights
    return mean, np.sqrt((variances + (means - mean[..., None]) ** 2) @ weights)


def _relative(
    logs: Floats, slopes: Floats, smoothed: list[Gaussian], gains: list[Floats], weights: Floats
) -> Logs:
    """Relative to the mean of the years on file, which leaves out the last, next season."""
    past = np.exp(logs[:-1])
    shares = np.vstack([past / past.sum(0), np.zeros(weights.size)])
    variances = kalman.variance_about_mean(smoothed, gains, slopes, shares)
    mean, sd = _mixed(logs - np.log(past.mean(0)), variances, weights)
    return Logs(mean - np.log(np.exp(mean[:-1]).mean()), _WIDENING * sd)


def _mean_spawners(logs: Floats, m: Floats, evidence: Floats, catch_level: float) -> Range | None:
    if np.isnan(catch_level):
        return None
    means = np.log(np.exp(logs).mean(0)) + catch_level
    by_m = [means[m == value] @ _weights(evidence[m == value]) for value in np.unique(m)]
    middle = np.median(by_m)
    return Range(
        *np.exp(
            [
                middle,
                min(min(by_m) - 0.3, middle - _MIN_TONNES_MARGIN),
                max(max(by_m) + 0.3, middle + _MIN_TONNES_MARGIN),
            ]
        ).tolist()
    )
