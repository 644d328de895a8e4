"""From the filtered model to the stock, the year classes and the mortality of each year."""

from dataclasses import replace
from functools import partial

import numpy as np

from core.statistics import Floats, known_mean
from core.stock.age_model import kalman
from core.stock.age_model.equations import Year
from core.stock.age_model.filtering import Filtered, mixed, run_filter, variant_weights
from core.stock.age_model.inputs import CATCH, RATE, Inputs, model_inputs
from core.stock.age_model.kalman import Gaussian
from core.stock.estimates import Estimates, Logs, Mortality, Range
from core.stock.index_method import main_index
from core.stock.options import StockOptions
from core.stock.record import Record
from core.stock.surveys import MIN_YEARS

_WIDENING = 1.08  # of the intervals, since the model is never quite true
_PAST_WIDENING = 1.17  # more for the spawners on file, which a creeping catch rate biases
_MAX_MISFIT = 0.6  # the root mean square of the index's log residuals
_MIN_TONNES_MARGIN = 0.85  # of the log, to either side
_MORE_EFFORT = 0.1  # of the log
_SPAWNERS, _YEAR_CLASS, _Z = range(3)  # as `Model.quantities` gives them


class NotConverged(ArithmeticError):
    """The model broke down, or cannot follow the lake's index."""


def can_fit(record: Record) -> bool:
    index = main_index(record)
    has_index = index is not None and index.measure != "catch"
    return bool(record.samples and record.samples.is_sampled.sum() >= MIN_YEARS and has_index)


def fit_age_model(record: Record, options: StockOptions, lake: str = "") -> Estimates:
    """Raises `NotConverged`."""
    assert record.samples
    try:
        with np.errstate(over="raise", divide="raise", invalid="raise", under="ignore"):
            data = model_inputs(record, record.samples)
            return _estimates(data, run_filter(data, options, options.mortality.ages_in(lake)))
    except (FloatingPointError, np.linalg.LinAlgError) as error:
        raise NotConverged from error


def _estimates(data: Inputs, run: Filtered) -> Estimates:
    model, target, weights = run.model, data.target, variant_weights(run.evidence)
    years = list(zip(run.smoothed, data.years, strict=True))

    def fitted(state: Gaussian, year: Year) -> float:
        return float(model.observations(state.mean[:, None], year)[:, 0, target] @ weights)

    *past, next_season = (fitted(*each) for each in years)
    if not np.sqrt(known_mean((past - data.series[:, target]) ** 2)) < _MAX_MISFIT:
        raise NotConverged
    fished_harder = fitted(
        run.smoothed[-1], replace(data.years[-1], effort=data.years[-1].effort + _MORE_EFFORT)
    )

    pairs = [kalman.linearise(partial(model.quantities, year=year), state.mean) for state, year in years]
    values, slopes = (np.array(part) for part in zip(*pairs, strict=True))  # [year, variant, quantity]
    covariances, z_slopes = np.array([state.covariance for state in run.smoothed]), slopes[:, :, _Z]
    z, z_sd = mixed(values[..., _Z], np.einsum("tvi,tvij,tvj->tv", z_slopes, covariances, z_slopes), weights)
    m, level, period = model.m[:, 0], data.levels[target], data.record.period
    spawners = _relative(values[..., _SPAWNERS], slopes[:, :, _SPAWNERS], run, weights)
    spawners.sd[:-1] *= _PAST_WIDENING
    return Estimates(
        method="catch_survey" if data.ages == 2 else "catch_at_age",
        spawners=spawners,
        year_classes=_relative(values[..., _YEAR_CLASS], slopes[:, :, _YEAR_CLASS], run, weights),
        forecasts=Logs(run.forecasts.mean + level, run.forecasts.sd),
        observed=np.where((target != RATE) | (period == period[-1]), data.series[:, target] + level, np.nan),
        mortality=Mortality(z[:-1], z_sd[:-1], float(m @ weights)),
        mean_spawners_kg=_mean_spawners(values[:-1, :, _SPAWNERS], m, run.evidence, data.levels[CATCH]),
        effort_response=(fished_harder - next_season) / _MORE_EFFORT,
    )


def _relative(logs: Floats, slopes: Floats, run: Filtered, weights: Floats) -> Logs:
    """Relative to the mean of the years on file, which leaves out the last, next season."""
    past = np.exp(logs[:-1])
    shares = np.vstack([past / past.sum(0), np.zeros(weights.size)])
    variances = kalman.variance_about_mean(run.smoothed, run.gains, slopes, shares)
    mean, sd = mixed(logs - np.log(past.mean(0)), variances, weights)
    return Logs(mean - np.log(np.exp(mean[:-1]).mean()), _WIDENING * sd)


def _mean_spawners(logs: Floats, m: Floats, evidence: Floats, catch_level: float) -> Range | None:
    """In kg, over the range of M, with a margin for the errors that M does not explain."""
    if np.isnan(catch_level):
        return None
    means = np.log(np.exp(logs).mean(0)) + catch_level
    by_m = [means[m == value] @ variant_weights(evidence[m == value]) for value in np.unique(m)]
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
