"""The random deviates of the model. The noise of run i depends only on the seed and on i."""

import numpy as np

from core.harvest.lanes import Array, Lanes, Timeline
from core.harvest.model import LakeModel

_RUNS_A_GENERATOR = 32  # seeding a generator for each run would cost more than its draws
_RECRUITMENT, _SURVEY = range(2)


def recruitment_deviates(model: LakeModel, lanes: Lanes, timeline: Timeline, dtype: type = float) -> Array:
    """The factor exp(ε) on each year's expected recruits, forced failures included: (years, lanes)."""
    # Strategies share their runs, so the noise is worked out once for each distinct lane.
    kinds = np.stack([lanes.run, lanes.sigma, lanes.autocorrelation])
    if np.ptp(kinds[1:], axis=1).any():
        distinct, columns = np.arange(len(lanes)), np.arange(len(lanes))
    else:
        _, distinct, columns = np.unique(lanes.run, return_index=True, return_inverse=True)
    _, sigma, rho = kinds[:, distinct]
    noise = _standard_normal(timeline, _RECRUITMENT, lanes.run[distinct])
    if rho.any():
        innovation_sd = np.sqrt(1 - rho**2)
        for year in range(1, timeline.years):
            noise[year] = rho * noise[year - 1] + innovation_sd * noise[year]
    deviates = np.exp(_truncated(model, noise, sigma))
    first_failure = timeline.warmup + model.failure_year - 1
    deviates[first_failure : first_failure + model.failed_classes] *= model.failure_share
    return deviates.astype(dtype).take(columns, axis=1)


def survey_errors(model: LakeModel, lanes: Lanes, timeline: Timeline) -> Array:
    """Surveyed over true spawning stock, in the November before each year: (years, lanes)."""
    if model.survey_error == 0:
        return np.broadcast_to(1.0, (timeline.years, len(lanes)))
    return np.exp(model.survey_error * _standard_normal(timeline, _SURVEY, lanes.run))


def _standard_normal(timeline: Timeline, stream: int, runs: Array) -> Array:
    groups, group_of_run = np.unique(runs // _RUNS_A_GENERATOR, return_inverse=True)
    shape = (timeline.years, _RUNS_A_GENERATOR)
    draws = [np.random.default_rng([timeline.seed, stream, group]).standard_normal(shape) for group in groups]
    return np.hstack(draws).take(group_of_run * _RUNS_A_GENERATOR + runs % _RUNS_A_GENERATOR, axis=1)


def _truncated(model: LakeModel, standard: Array, sigma: Array) -> Array:
    limit = model.noise_limit
    if model.truncation == "redraw":
        from scipy.special import ndtr, ndtri

        # Mapping the draw to the same quantile of the truncated normal is equivalent to redrawing.
        tail = ndtr(-limit / np.maximum(sigma, limit / 30))
        standard = np.clip(ndtri(tail + ndtr(standard) * (1 - 2 * tail)), -30, 30)
    return np.clip(sigma * standard, -limit, limit)
