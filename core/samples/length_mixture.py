"""A mixture of age groups fitted to all of a lake's length samples at once.

Log length is normal within each of four age groups: 0+, 1+, 2+ and older. Each sample has its own shares,
means and spreads. The means scatter around the lake's usual ones, which follow the growth within a season,
so a group that is scarce in one sample is placed by the others. The fit is by expectation-maximisation.

Arrays have the axes [start, sample, group, length class], as far as they apply: several starting points are
fitted side by side, because one alone can take the 1+ for the 0+.
"""

from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from core.samples.length_classes import LengthClasses
from core.statistics import Floats

GROUPS = 4
YOUNG, YEARLINGS, TWO_YEAR_OLDS = 0, 1, 2

# Vendace in general, in log mm at the end of the growing season: the 0+, then the step to each next age.
USUAL_STEPS = np.array([np.log(100.0), 0.36, 0.14, 0.09])
STEP_SD = np.array([0.25, 0.12, 0.04, 0.03])
# How much shorter each group is, in log length, with a whole season's growth still to come.
SEASON_SLOPES = np.array([-0.9, -0.3, -0.12, -0.08])
_SEASON_SLOPE_SD = np.array([0.5, 0.2, 0.1, 0.1])
# The groups' means vary between years partly together, partly each by itself.
_YEAR_COVARIANCE = 0.08**2 + np.diag(np.array([0.05, 0.035, 0.035, 0.035]) ** 2)
_YEAR_COVARIANCE_WEIGHT = 20  # in samples
_USUAL_SPREAD = 0.065  # the standard deviation of log length within a group
_LAKE_SPREAD_WEIGHT = 20  # in fish
_SAMPLE_SPREAD_WEIGHT = 100  # in fish
_SPREAD_LIMITS = (0.025, 0.14)
_STRAY_DENSITY = 1e-3  # lets a mistyped length belong to no group
_AGEING_ERROR = 0.01
_SHARE_PRIOR = 0.05  # in fish a group
_MIN_LOG_ODDS_SD = 2.0
# No sample counts for more fish than this, or its small departures from the model would outweigh the lake.
_MAX_SAMPLE_WEIGHT = 120
_ODD_GROWTH = 0.14  # in log length
_MIN_FIRST_STEP = 0.14
DECISIVE_LOG_ODDS = 3.0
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

_CUMULATIVE = np.tril(np.ones((GROUPS, GROUPS)))
_PRIOR_MEAN = np.concatenate([_CUMULATIVE @ USUAL_STEPS, SEASON_SLOPES])
_PRIOR_PRECISION = np.diag(np.concatenate([np.zeros(GROUPS), _SEASON_SLOPE_SD**-2]))
_PRIOR_PRECISION[:GROUPS, :GROUPS] = np.linalg.inv(_CUMULATIVE * STEP_SD**2 @ _CUMULATIVE.T)
# The chance of each reading (not aged, aged 0+, aged older) for a fish of each group.
_READINGS = np.array(
    [
        [1.0] * GROUPS,
        [1 - _AGEING_ERROR] + [_AGEING_ERROR] * (GROUPS - 1),
        [_AGEING_ERROR] + [1 - _AGEING_ERROR] * (GROUPS - 1),
    ]
)


@dataclass(frozen=True, eq=False)
class Mixture:
    shares: Floats  # [start, sample, group]
    means: Floats  # of log length
    variances: Floats
    usual_means: Floats  # what the lake's other samples lead one to expect
    covariance: Floats  # [start, group, group] of the means around the usual ones
    lake_variances: Floats  # [start, 1, group], without what rounding to classes adds

    def take(self, start: int) -> Self:
        return type(self)(*(values[start : start + 1] for values in vars(self).values()))

    def densities(self, log_lengths: Floats) -> Floats:
        """Each group's share times its density at these log lengths."""
        precision = 1 / self.variances
        constant = np.log(self.shares * np.sqrt(precision / (2 * np.pi))) - self.means**2 * precision / 2
        terms = np.stack([constant, self.means * precision, -precision / 2], axis=-1)
        exponent = terms.reshape(-1, 3) @ _powers(log_lengths).T
        # Far tails would otherwise underflow, which is slow.
        return np.exp(np.maximum(exponent, -60.0)).reshape(*self.means.shape, -1)


@dataclass(frozen=True, eq=False)
class MixtureFit:
    mixture: Mixture  # with one start
    doubt: Floats  # by sample: the chance of another reading, with a quite different share of 0+


def fit_mixture(classes: LengthClasses) -> MixtureFit:
    """Find the lake's usual lengths, then each sample's best reading, and settle both together."""
    classes = classes.at_most(_MAX_SAMPLE_WEIGHT)
    mixture = _improved(_lake_starts(classes), classes, _STEPS_TO_CHOOSE)
    evidence = _log_evidence(mixture, classes).sum(-1)
    mixture = mixture.take(int(np.lexsort((evidence, _grows_like_vendace(mixture, classes)))[-1]))
    readings = _improved(_sample_starts(mixture), classes, _STEPS_TO_CHOOSE, learn=False)
    evidence = _log_evidence(readings, classes) + _log_share_prior(readings, mixture, classes)
    best = np.argmax(evidence, axis=0), np.arange(evidence.shape[1])
    chosen = replace(
        mixture,
        shares=readings.shares[best][None],
        means=readings.means[best][None],
        variances=readings.variances[best][None],
    )
    differs = np.abs(readings.shares - chosen.shares)[..., YOUNG] > 0.3
    odds = np.where(differs, np.exp(evidence - evidence[best]), 0.0).max(0)
    return MixtureFit(_improved(chosen, classes, _STEPS_TO_SETTLE), odds / (1 + odds))


def expected_fish(mixture: Mixture, classes: LengthClasses) -> Floats:
    """The fish of each length class, shared out among the groups."""
    densities = mixture.densities(classes.log_lengths)
    if classes.counts.shape[1] == 1:
        return densities * (classes.counts / (densities.sum(-2, keepdims=True) + _STRAY_DENSITY))
    return densities * (_READINGS.T @ (classes.counts / (_READINGS @ densities + _STRAY_DENSITY)))


def log_odds_of_yearlings(mixture: Mixture, classes: LengthClasses, group: int) -> Floats:
    """The odds that a group is 1+ and not 0+, by its length and the step to the next: 0+ grow much more."""
    usual = mixture.usual_means.mean(1)[:, group : group + 2]

    def log_density(age: int, expected: Floats, sd: Floats) -> Floats:
        length, next_length = (usual - classes.growth_left.mean() * SEASON_SLOPES[age : age + 2]).T
        seen = np.stack([length, next_length - length], axis=-1)
        return -(((seen - expected) / sd) ** 2 / 2 + np.log(sd)).sum(-1)

    as_yearlings = np.array([USUAL_STEPS[:2].sum(), USUAL_STEPS[2]]), STEP_SD[[0, 2]]
    return log_density(YEARLINGS, *as_yearlings) - log_density(YOUNG, USUAL_STEPS[:2], STEP_SD[:2])


def _powers(log_lengths: Floats) -> Floats:
    return log_lengths[:, None] ** np.arange(3)


def _grows_like_vendace(mixture: Mixture, classes: LengthClasses) -> NDArray[np.bool_]:
    """Rules out starts that ended with two groups on the 0+, or with the 1+ as the youngest."""
    steps = np.diff(mixture.usual_means.mean(1))
    slows_down = (steps[:, 0] > _MIN_FIRST_STEP) & (steps[:, 0] > steps[:, 1])
    is_aged = classes.counts.shape[1] > 1
    return slows_down & (is_aged | (log_odds_of_yearlings(mixture, classes, YOUNG) < DECISIVE_LOG_ODDS))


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
        covariance=np.broadcast_to(_YEAR_COVARIANCE, (len(young), GROUPS, GROUPS)),
        lake_variances=np.full((len(young), 1, GROUPS), _USUAL_SPREAD**2),
    )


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


def _improved(mixture: Mixture, classes: LengthClasses, steps: int, *, learn: bool = True) -> Mixture:
    """Steps of expectation-maximisation. Without `learn`, what is usual in the lake stays as it is."""
    powers = _powers(classes.log_lengths)
    for _ in range(steps):
        sums = expected_fish(mixture, classes) @ powers
        n = sums[..., 0] + 1e-9
        observed = sums[..., 1] / n
        covariance = mixture.covariance[:, None]
        weights: Any = np.linalg.inv(covariance + (mixture.variances / n)[..., None] * np.eye(GROUPS))
        usual = _usual_means(observed, weights, classes.growth_left) if learn else mixture.usual_means
        gain = covariance @ weights
        deviations = (gain @ (observed - usual)[..., None])[..., 0]
        means = usual + deviations
        rounding = classes.widths[:, None] ** 2 * np.exp(-2 * means) / 12
        squares = sums[..., 2] - 2 * means * sums[..., 1] + n * (means**2 - rounding)
        lake_covariance, lake_variances = mixture.covariance, mixture.lake_variances
        if learn:
            scatter = deviations.swapaxes(1, 2) @ deviations + (covariance - gain @ covariance).sum(1)
            lake_covariance = _shrunk(scatter, n.shape[1], _YEAR_COVARIANCE, _YEAR_COVARIANCE_WEIGHT)
            lake_variances = _shrunk(
                squares.sum(1, keepdims=True), n.sum(1, keepdims=True), _USUAL_SPREAD**2, _LAKE_SPREAD_WEIGHT
            ).clip(*np.square(_SPREAD_LIMITS))
        variances = _shrunk(squares, n, lake_variances, _SAMPLE_SPREAD_WEIGHT)
        # A group narrower than its class would have a density without bound.
        variances = np.maximum(variances + rounding, np.maximum(2.5 * rounding, _SPREAD_LIMITS[0] ** 2))
        shares = (n + _SHARE_PRIOR) / (n + _SHARE_PRIOR).sum(-1, keepdims=True)
        mixture = Mixture(shares, means, variances, usual, lake_covariance, lake_variances)
    return mixture


def _shrunk(total: Floats, n: Floats | int, prior: Floats | float, prior_weight: float) -> Floats:
    return (total + prior_weight * prior) / (n + prior_weight)


def _usual_means(observed: Floats, weights: Floats, growth_left: Floats) -> Floats:
    """Generalised least squares of the groups' means on the growth that is left of the season."""
    identity = np.eye(GROUPS)
    design = np.concatenate(
        [
            np.broadcast_to(identity, (len(growth_left), GROUPS, GROUPS)),
            growth_left[:, None, None] * identity,
        ],
        axis=-1,
    )
    stacked = design.reshape(-1, 2 * GROUPS)
    weighted = (weights @ design).reshape(len(weights), -1, 2 * GROUPS).swapaxes(1, 2)
    coefficients = np.linalg.solve(
        weighted @ stacked + _PRIOR_PRECISION,
        weighted @ observed.reshape(len(weights), -1, 1) + (_PRIOR_PRECISION @ _PRIOR_MEAN)[:, None],
    )
    return (stacked @ coefficients).reshape(observed.shape)


def _log_evidence(mixture: Mixture, classes: LengthClasses) -> Floats:
    """Laplace's approximation to each sample's likelihood, with its means integrated out."""
    by_reading = _READINGS[: classes.counts.shape[1]] @ mixture.densities(classes.log_lengths)
    likelihood = (classes.counts * np.log(by_reading + _STRAY_DENSITY)).sum((-2, -1))
    deviations = mixture.means - mixture.usual_means
    distance = (deviations @ np.linalg.inv(mixture.covariance) * deviations).sum(-1)
    information = mixture.shares * classes.fish[:, None] / mixture.variances
    narrowing = np.linalg.slogdet(np.eye(GROUPS) + mixture.covariance[:, None] * information[..., None, :])[1]
    return likelihood - (distance + narrowing) / 2


def _log_share_prior(readings: Mixture, lake: Mixture, classes: LengthClasses) -> Floats:
    """How usual each share of 0+ is in this lake. It helps to tell which group a lone one is."""

    def log_odds(mixture: Mixture) -> Floats:
        young = mixture.shares[..., YOUNG] * classes.fish
        return np.log((young + 1) / (classes.fish - young + 1))

    usual = log_odds(lake)
    return -(((log_odds(readings) - usual.mean()) / max(usual.std(), _MIN_LOG_ODDS_SD)) ** 2) / 2
