"""Running the model through the years: what is assumed before the data, and how noisy the data are.

M, hyperstability and the noise cannot be estimated well, so the model is filtered once for each combination
of a few values, and these variants are weighed by how well they forecast the data.
"""

from dataclasses import dataclass
from functools import partial
from itertools import product

import numpy as np

from core.options import Span
from core.statistics import Floats
from core.stock.age_model import kalman
from core.stock.age_model.equations import FISH, Model, State
from core.stock.age_model.inputs import CATCH, Inputs
from core.stock.age_model.kalman import Gaussian
from core.stock.estimates import Logs
from core.stock.options import StockOptions
from core.stock.record import Record
from core.stock.surveys import MIN_YEARS
from core.system.checkpoints import checkpoint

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
_NEIGHBOUR_CORRELATION = 0.4  # of the sampling errors of adjacent ages: shoals sort by size
_EVIDENCE_WEIGHT = 0.6  # the model is never quite true, so the likelihood counts for less than in full
_FORECAST_YEARS = 12


@dataclass(frozen=True, eq=False)
class Filtered:
    model: Model
    smoothed: list[Gaussian]  # by year, ending with next season
    gains: list[Floats]
    evidence: Floats  # each variant's log-likelihood
    forecasts: Logs  # of the target series, each from the years before it


def run_filter(data: Inputs, options: StockOptions, fully_caught: Span | None) -> Filtered:
    thirds = np.array([1, 3, 5]) / 6  # the middle of each third of a range
    ms = options.m_low + thirds * (options.m_high - options.m_low)
    betas = options.beta_low + thirds * (options.beta_high - options.beta_low)
    m, beta, index_sd, sample_sd = np.array(list(product(ms, betas, _INDEX_SDS, _SAMPLE_SDS))).T
    model = Model(
        ages=data.ages,
        m=m[:, None],
        beta=beta[:, None],
        surveys=tuple(each.measure for each in data.surveys),
        before_spawning=data.share_before(11),
        before_sampling=data.share_before(data.samples.month or 10),
    )
    record, target = data.record, data.target
    priors, filtered, gains = [_first_state(model, data, fully_caught)], [], []
    evidence, forecasts = np.zeros(m.size), np.full((2, len(data.years)), np.nan)
    for place, year in enumerate(data.years):
        checkpoint()
        if place >= max(MIN_YEARS, len(data.years) - _FORECAST_YEARS - 1):
            ahead = priors[-1].through(partial(model.observations, year=data.expected[place]))
            variance = ahead.variance[:, target] + _series_sds(model, index_sd)[:, target] ** 2
            forecasts[:, place] = mixed(ahead.mean[:, target], variance, variant_weights(evidence))
        state, likelihood = _observe(priors[-1], model, data, place, index_sd, sample_sd)
        evidence += likelihood
        filtered.append(state)
        if place < record.years.size:
            noise = _yearly_noise(model, record, place + 1)
            prior, gain = kalman.predict(state, partial(model.next_state, year=year), noise)
            priors.append(prior)
            gains.append(gain)
    return Filtered(model, kalman.smooth(priors, filtered, gains), gains, evidence, Logs(*forecasts))


def _first_state(model: Model, data: Inputs, fully_caught: Span | None) -> Gaussian:
    """A steady stock at the usual F, with wide doubts."""
    early = data.share_before(9) if data.samples.month not in (5, 6, 7, 8) else 0.0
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
    elif record.logbook and place == record.logbook.assumed_link:
        sd[[State.RATE_SCALE, State.FISHING]] = 0.5
    survival = np.zeros(model.size)  # a good or bad year is so for all ages
    survival[FISH + 1 : FISH + model.ages] = _SURVIVAL_SD
    return np.diag(sd**2) + np.outer(survival, survival)


def _series_sds(model: Model, index_sd: Floats) -> Floats:
    sds = np.outer(index_sd, [0, 1, *(_SURVEY_NOISE[measure] for measure in model.surveys)])
    sds[:, CATCH] = _CATCH_SD
    return sds


def _observe(
    prior: Gaussian, model: Model, data: Inputs, place: int, index_sd: Floats, sample_sd: Floats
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


def variant_weights(evidence: Floats) -> Floats:
    weights = np.exp(_EVIDENCE_WEIGHT * (evidence - evidence.max()))
    return np.asarray(weights / weights.sum())


def mixed(means: Floats, variances: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """The mean and SD over the variants, which are on the last axis."""
    mean = means @ weights
    return mean, np.sqrt((variances + (means - mean[..., None]) ** 2) @ weights)
