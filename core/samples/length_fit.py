"""Choosing among the ways in which a lake's lengths can be read as age groups.

A mixture fitted from one starting point can take the 1+ for the 0+. So several are fitted side by side, first
for the whole lake and then for each sample, and the one that the data and vendace biology favour is kept.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from core.samples.length_classes import AGED_OLDER, AGED_YOUNG, LengthClasses
from core.samples.length_mixture import (
    GROUPS,
    SEASON_SLOPES,
    STEP_SD,
    USUAL_SPREAD,
    USUAL_STEPS,
    YEAR_COVARIANCE,
    YEARLINGS,
    YOUNG,
    Mixture,
    improved,
    log_evidence,
)
from core.statistics import Floats

DECISIVE_LOG_ODDS = 3.0
# No sample counts for more fish than this, or its small departures from the model would outweigh the lake.
_MAX_SAMPLE_WEIGHT = 120
_ODD_GROWTH = 0.14  # in log length
_MIN_FIRST_STEP = 0.14  # in log length, from the 0+ to the 1+
_MAX_DISAGREEMENT = 0.3  # of the aged fish
_FEW_YOUNG = 0.05  # of a sample
_NO_YOUNG_LOG_ODDS = 6.0  # against a gear that never catches more 0+ than that
_YEARLING_WEIGHT = 12  # in fish, of the prior that older fish are mostly 1+
_MIN_LOG_ODDS_SD = 2.0  # of the share of 0+ between a lake's samples
_DIFFERENT_SHARE = 0.3
# Where the 0+ start: a quantile of the lake's lengths, an offset from it, and the step to the 1+, in log mm.
_LAKE_STARTS = np.array(
    [
        [0.004, 0.0, 0.42],  # the gear catches few of them
        [0.06, 0.0, 0.32],
        [0.2, 0.0, 0.5],  # they are most of the catch
        [0.2, -0.42, 0.42],  # the gear catches none
    ]
)
_STEPS_TO_CHOOSE, _STEPS_TO_SETTLE = 8, 10


@dataclass(frozen=True, eq=False)
class MixtureFit:
    mixture: Mixture  # with one start
    doubt: Floats  # by sample: the chance of another reading, with a quite different share of 0+


def fit_mixture(classes: LengthClasses) -> MixtureFit:
    """Find the lake's usual lengths, then each sample's best reading, and settle both together."""
    classes = classes.at_most(_MAX_SAMPLE_WEIGHT)
    mixture = improved(_lake_starts(classes), classes, _STEPS_TO_CHOOSE)
    evidence = log_evidence(mixture, classes).sum(-1) + _log_lake_prior(mixture, classes)
    ranks = np.lexsort((evidence, _grows_like_vendace(mixture, classes), _agrees_with_ages(mixture, classes)))
    mixture = mixture.take(int(ranks[-1]))
    readings = improved(_sample_starts(mixture), classes, _STEPS_TO_CHOOSE, learn=False)
    evidence = log_evidence(readings, classes) + _log_share_prior(readings, mixture, classes)
    best = np.argmax(evidence, axis=0), np.arange(evidence.shape[1])
    chosen = replace(
        mixture,
        shares=readings.shares[best][None],
        means=readings.means[best][None],
        variances=readings.variances[best][None],
    )
    differs = np.abs(readings.shares - chosen.shares)[..., YOUNG] > _DIFFERENT_SHARE
    odds = np.where(differs, np.exp(evidence - evidence[best]), 0.0).max(0)
    return MixtureFit(improved(chosen, classes, _STEPS_TO_SETTLE), odds / (1 + odds))


def log_odds_of_yearlings(mixture: Mixture, classes: LengthClasses, group: int) -> Floats:
    """The odds that a group is 1+ and not 0+, by its length and the step to the next: 0+ grow much more."""
    usual = mixture.usual_means.mean(1)[:, group : group + 2]

    def log_density(age: int, expected: Floats, sd: Floats) -> Floats:
        length, next_length = (usual - classes.growth_left.mean() * SEASON_SLOPES[age : age + 2]).T
        seen = np.stack([length, next_length - length], axis=-1)
        return -(((seen - expected) / sd) ** 2 / 2 + np.log(sd)).sum(-1)

    as_yearlings = np.array([USUAL_STEPS[:2].sum(), USUAL_STEPS[2]]), STEP_SD[[0, 2]]
    return log_density(YEARLINGS, *as_yearlings) - log_density(YOUNG, USUAL_STEPS[:2], STEP_SD[:2])


def _lake_starts(classes: LengthClasses) -> Mixture:
    season = classes.growth_left[:, None] * SEASON_SLOPES
    by_sample = classes.counts.sum(1)
    at_season_end = (classes.log_lengths - season[:, :1]).ravel()
    order = np.argsort(at_season_end)
    below = np.cumsum(by_sample.ravel()[order]) / by_sample.sum()
    quantile, offset, first_step = _LAKE_STARTS.T
    young = at_season_end[order][np.searchsorted(below, quantile)] + offset
    steps = np.cumsum([[0, step, *USUAL_STEPS[2:]] for step in first_step], axis=1)
    means = (young[:, None] + steps)[:, None] + season
    return Mixture(
        shares=np.broadcast_to([0.35, 0.5, 0.12, 0.03], means.shape),
        means=means,
        variances=np.full(means.shape, 0.1**2),
        usual_means=means,
        covariance=np.broadcast_to(YEAR_COVARIANCE, (len(young), GROUPS, GROUPS)),
        lake_variances=np.full((len(young), 1, GROUPS), USUAL_SPREAD**2),
    )


def _agrees_with_ages(mixture: Mixture, classes: LengthClasses) -> NDArray[np.bool_]:
    """Rules out starts whose usual lengths put far more of the aged fish in the wrong group than the best."""
    if classes.counts.shape[1] == 1:
        return np.full(len(mixture.means), True)
    is_short = classes.log_lengths < mixture.usual_means[..., : YEARLINGS + 1].mean(-1, keepdims=True)
    wrong = np.where(is_short, classes.counts[:, AGED_OLDER], classes.counts[:, AGED_YOUNG]).sum((1, 2))
    return wrong <= wrong.min() + _MAX_DISAGREEMENT * classes.counts[:, AGED_YOUNG:].sum()


def _grows_like_vendace(mixture: Mixture, classes: LengthClasses) -> NDArray[np.bool_]:
    """Rules out starts that ended with two groups on the 0+, or with the 1+ as the youngest."""
    steps = np.diff(mixture.usual_means.mean(1))
    slows_down = (steps[:, 0] > _MIN_FIRST_STEP) & (steps[:, 0] > steps[:, 1])
    is_aged = classes.counts.shape[1] > 1
    return slows_down & (is_aged | (log_odds_of_yearlings(mixture, classes, YOUNG) < DECISIVE_LOG_ODDS))


def _log_lake_prior(mixture: Mixture, classes: LengthClasses) -> Floats:
    """How usual the lake's lengths at age are among vendace.

    Also, most gears catch some 0+, and over the years most of the older fish are 1+.
    """
    at_season_end = mixture.usual_means.mean(1) - classes.growth_left.mean() * SEASON_SLOPES
    steps = np.diff(at_season_end, prepend=0.0)
    has_no_young = mixture.shares[..., YOUNG].max(1) < _FEW_YOUNG
    older = mixture.shares[..., YEARLINGS:].mean(1) + np.array([_FEW_YOUNG, 0, 0])
    of_shares = _YEARLING_WEIGHT * np.log(older[:, 0] / older.sum(-1)) - _NO_YOUNG_LOG_ODDS * has_no_young
    return of_shares - (((steps - USUAL_STEPS) / STEP_SD) ** 2).sum(-1) / 2


def _sample_starts(mixture: Mixture) -> Mixture:
    """Each sample as it stands, and as if its fish had grown much worse or much better than usual."""
    usual = mixture.usual_means
    even = np.full(usual.shape, 1 / GROUPS)
    return replace(
        mixture,
        shares=np.concatenate([mixture.shares, even, even]),
        means=np.concatenate([mixture.means, usual - _ODD_GROWTH, usual + _ODD_GROWTH]),
        variances=np.repeat(mixture.variances, 3, axis=0),
    )


def _log_share_prior(readings: Mixture, lake: Mixture, classes: LengthClasses) -> Floats:
    """How usual each share of 0+ is in this lake. It helps to tell which group a lone one is."""

    def log_odds(mixture: Mixture) -> Floats:
        young = mixture.shares[..., YOUNG] * classes.fish
        return np.log((young + 1) / (classes.fish - young + 1))

    usual = log_odds(lake)
    return -(((log_odds(readings) - usual.mean()) / max(usual.std(), _MIN_LOG_ODDS_SD)) ** 2) / 2
