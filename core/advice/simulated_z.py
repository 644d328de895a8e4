"""Z in simulated lakes, estimated as it was in the real one, so that the estimator's bias cancels."""

import math

import numpy as np

from core.harvest.dynamics import gear_selectivity
from core.harvest.history import AgeDetail
from core.harvest.lanes import Array, Timeline
from core.harvest.model import LakeModel
from core.harvest.months import AGES
from core.mortality.estimators import z_of_counts
from core.mortality.total import LakeZ
from core.options import Span
from core.statistics import known_mean, ratio, zero_for_nan

_MAX_FISH = 400  # in a simulated sample; larger samples, and rates, have no small-sample bias to copy
_MIN_COUNT = 5  # if no year has this many fish, the values are rates
_MAX_STRETCHES = 4  # how many times the survey is repeated within one run


def catchable_fish(model: LakeModel, stock: AgeDetail, ages: Span) -> Array:
    """(lanes, years, ages), with none at the ages that the model lacks."""
    fish = (stock.numbers * gear_selectivity(model, stock.weights)).astype(float)
    fish = np.pad(fish, ((0, 0), (0, max(ages.last + 1 - AGES, 0)), (0, 0)))
    return np.moveaxis(fish[:, ages.first : ages.last + 1], -1, 0)


class SurveyCopy:
    """Samples each run in the same years, of the same ages and with as many fish in all as the real survey.

    Each fish's random number is fixed, so the counts move smoothly as the lake is changed.
    """

    def __init__(self, survey: LakeZ, timeline: Timeline, runs: int) -> None:
        has_fish = np.nansum(survey.counts, axis=1) > 0
        years, counts = np.nan_to_num(survey.years)[has_fish], survey.counts[has_fish]
        rows = np.append(0, np.diff(years).clip(max=AGES).cumsum()).astype(int)
        kept = rows > rows[-1] - timeline.horizon
        rows = rows[kept] - rows[kept][0]
        starts = np.arange(0, timeline.horizon - rows[-1], rows[-1] + 1)[:_MAX_STRETCHES]
        self._survey = survey
        self._years, self._counts = years[kept], counts[kept]
        self._rows = starts[:, None] + rows
        totals = np.nansum(self._counts, axis=1)
        # A real sample holds few adults when they are scarce and old. Copying its size into a year when they
        # are not would exaggerate the bias, so every sample has the mean size.
        is_rates = totals.max() < _MIN_COUNT
        self._size = _MAX_FISH if is_rates else math.ceil(totals.clip(max=_MAX_FISH).mean())

        # A sorted row for each run holds its fish: the number of the sample, plus a place in (0, 1).
        self._samples = np.arange(runs * self._rows.size).reshape(runs, *self._rows.shape)
        places = np.random.default_rng(timeline.seed).random((self._samples.size, self._size))
        self._fish = (self._samples.reshape(-1, 1) + np.sort(places)).reshape(runs, -1)

    def z(self, model: LakeModel, ages: AgeDetail) -> Array:
        """For each lane, the mean estimate over its stretches of years; NaN if none gives one."""
        catchable = catchable_fish(model, ages, self._survey.ages)[:, self._rows]
        stock = catchable.reshape(-1, *self._samples.shape, catchable.shape[-1])
        total = stock.sum(axis=-1)
        counts = self._counted(zero_for_nan(ratio(stock[..., :-1].cumsum(axis=-1), total[..., None])))
        counts[~(total > 0)] = 0
        counts[..., np.isnan(self._counts)] = np.nan
        effort = None if self._survey.effort is None else ratio(1.0, total)
        z = z_of_counts(self._survey.method, counts, self._years, effort)
        return known_mean(np.where(np.isfinite(z), z, np.nan)).ravel()

    def _counted(self, edges: Array) -> Array:
        """The fish of each age, from the cumulative shares that part the ages."""
        edges += self._samples[..., None]
        below = np.zeros((*edges.shape[:-1], edges.shape[-1] + 2))
        for run, fish in enumerate(self._fish):
            below[:, run, ..., 1:-1] = fish.searchsorted(edges[:, run])
        below[..., 0] = self._samples[0] * self._size
        below[..., -1] = below[..., 0] + self._size
        return np.diff(below)


def exact_z(ages: AgeDetail) -> Array:
    """The true Z of ages 1+ and older in each lane."""
    return z_of_counts("cohorts", np.moveaxis(ages.numbers[:, 1:], -1, 0), effort=np.ones(len(ages.numbers)))
