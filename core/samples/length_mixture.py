"""A mixture of age groups fitted to all of a lake's length samples at once.

Log length is normal within each of four age groups: 0+, 1+, 2+ and older. Each sample has its own shares,
means and spreads. The means scatter around the lake's usual ones, which follow the growth within a season,
so a group that is scarce in one sample is placed by the others. The fit is by expectation-maximisation.

Arrays have the axes [start, sample, group, length class], as far as they apply; `length_fit` sets the starts.
"""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from core.samples.length_classes import LengthClasses
from core.statistics import Floats
from core.system.checkpoints import checkpoint

GROUPS = 4
YOUNG, YEARLINGS, TWO_YEAR_OLDS = 0, 1, 2

# Vendace in general, in log mm at the end of the growing season: the 0+, then the step to each next age.
USUAL_STEPS = np.array([np.log(100.0), 0.36, 0.14, 0.09])
STEP_SD = np.array([0.25, 0.12, 0.04, 0.03])
# How much shorter each group is, in log length, with a whole season's growth still to come.
SEASON_SLOPES = np.array([-0.9, -0.3, -0.12, -0.08])
_SEASON_SLOPE_SD = np.array([0.5, 0.2, 0.1, 0.1])
# The groups' means vary between years partly together, partly each by itself.
YEAR_COVARIANCE = 0.08**2 + np.diag(np.array([0.05, 0.035, 0.035, 0.035]) ** 2)
_YEAR_COVARIANCE_WEIGHT = 20  # in samples
USUAL_SPREAD = 0.065  # the standard deviation of log length within a group
_LAKE_SPREAD_WEIGHT = 20  # in fish
_SAMPLE_SPREAD_WEIGHT = 100  # in fish
_SPREAD_LIMITS = (0.025, 0.14)
_STRAY_DENSITY = 1e-3  # lets a mistyped length belong to no group
_AGEING_ERROR = 0.01
_SHARE_PRIOR = 0.05  # in fish a group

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


def expected_fish(mixture: Mixture, classes: LengthClasses) -> Floats:
    """The fish of each length class, shared out among the groups."""
    densities = mixture.densities(classes.log_lengths)
    if classes.counts.shape[1] == 1:
        return densities * (classes.counts / (densities.sum(-2, keepdims=True) + _STRAY_DENSITY))
    return densities * (_READINGS.T @ (classes.counts / (_READINGS @ densities + _STRAY_DENSITY)))


def _powers(log_lengths: Floats) -> Floats:
    return log_lengths[:, None] ** np.arange(3)


def improved(mixture: Mixture, classes: LengthClasses, steps: int, *, learn: bool = True) -> Mixture:
    """Steps of expectation-maximisation. Without `learn`, what is usual in the lake stays as it is."""
    powers = _powers(classes.log_lengths)
    for _ in range(steps):
        checkpoint()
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
            lake_covariance = _shrunk(scatter, n.shape[1], YEAR_COVARIANCE, _YEAR_COVARIANCE_WEIGHT)
            lake_variances = _shrunk(
                squares.sum(1, keepdims=True), n.sum(1, keepdims=True), USUAL_SPREAD**2, _LAKE_SPREAD_WEIGHT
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


def log_evidence(mixture: Mixture, classes: LengthClasses) -> Floats:
    """Laplace's approximation to each sample's likelihood, with its means integrated out."""
    by_reading = _READINGS[: classes.counts.shape[1]] @ mixture.densities(classes.log_lengths)
    likelihood = (classes.counts * np.log(by_reading + _STRAY_DENSITY)).sum((-2, -1))
    deviations = mixture.means - mixture.usual_means
    distance = (deviations @ np.linalg.inv(mixture.covariance) * deviations).sum(-1)
    information = mixture.shares * classes.fish[:, None] / mixture.variances
    narrowing = np.linalg.slogdet(np.eye(GROUPS) + mixture.covariance[:, None] * information[..., None, :])[1]
    return likelihood - (distance + narrowing) / 2
