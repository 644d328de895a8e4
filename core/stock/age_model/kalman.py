"""An iterated extended Kalman filter and its smoother, for several variants of a model at once.

Arrays have the variant first. Derivatives are numerical, so a model only states its equations.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from core.statistics import Floats

Equation = Callable[[Floats], Floats]  # [variant, point, state] to [variant, point, value]

_STEP = 1e-6
_ITERATIONS = 3


@dataclass(frozen=True, eq=False)
class Gaussian:
    mean: Floats  # [variant, state]
    covariance: Floats  # [variant, state, state]

    def through(self, equation: Equation) -> "Gaussian":
        values, slopes = linearise(equation, self.mean)
        return Gaussian(values, slopes @ self.covariance @ slopes.mT)

    @property
    def variance(self) -> Floats:
        return np.diagonal(self.covariance, axis1=-2, axis2=-1)


def linearise(equation: Equation, at: Floats) -> tuple[Floats, Floats]:
    """The values [variant, value] and their Jacobian [variant, value, state]."""
    size = at.shape[-1]
    values = equation(at[:, None] + _STEP * np.eye(size + 1, size, -1))
    return values[:, 0], ((values[:, 1:] - values[:, :1]) / _STEP).mT


def predict(state: Gaussian, transition: Equation, noise: Floats) -> tuple[Gaussian, Floats]:
    """Next year's state, and the gain that carries later knowledge of it back to this year."""
    mean, slopes = linearise(transition, state.mean)
    moved = slopes @ state.covariance
    covariance = moved @ slopes.mT + noise
    return Gaussian(mean, covariance), np.asarray(np.linalg.solve(covariance, moved).mT, float)


def update(prior: Gaussian, equation: Equation, observed: Floats, noise: Floats) -> tuple[Gaussian, Floats]:
    """The state given the observations, and their log-likelihood in each variant, up to a constant."""
    mean = prior.mean
    for _iteration in range(_ITERATIONS):
        expected, slopes = linearise(equation, mean)
        surprise = (observed - expected)[..., None] + slopes @ (mean - prior.mean)[..., None]
        shared = slopes @ prior.covariance
        spread = shared @ slopes.mT + noise
        precision = np.linalg.inv(spread)
        gain = shared.mT @ precision
        mean = prior.mean + (gain @ surprise)[..., 0]
    covariance = prior.covariance - gain @ shared
    misfit = (surprise.mT @ precision @ surprise)[:, 0, 0]
    return Gaussian(mean, (covariance + covariance.mT) / 2), -(misfit + np.linalg.slogdet(spread)[1]) / 2


def smooth(
    priors: Sequence[Gaussian], filtered: Sequence[Gaussian], gains: Sequence[Floats]
) -> list[Gaussian]:
    """Each year's state given all the years (Rauch, Tung & Striebel 1965)."""
    smoothed = [filtered[-1]]
    for year in reversed(range(len(filtered) - 1)):
        later, prior, gain = smoothed[-1], priors[year + 1], gains[year]
        mean = filtered[year].mean + (gain @ (later.mean - prior.mean)[..., None])[..., 0]
        change = gain @ (later.covariance - prior.covariance) @ gain.mT
        smoothed.append(Gaussian(mean, filtered[year].covariance + change))
    return smoothed[::-1]


def variance_about_mean(
    smoothed: Sequence[Gaussian], gains: Sequence[Floats], slopes: Floats, shares: Floats
) -> Floats:
    """The variance of each year's value less the weighted mean of all years, as [year, variant].

    `slopes` [year, variant, state] linearise the value, and `shares` [year, variant] weigh the years.
    The error that all years have in common, such as that of the stock's absolute size, drops out.
    """
    columns, weighted = slopes[..., None], (slopes * shares[..., None])[..., None]
    covariances = np.array([state.covariance for state in smoothed])
    # The covariance of years s < t is gains[s] @ ... @ gains[t - 1] @ covariances[t].
    later, earlier = covariances @ weighted, np.zeros_like(weighted)
    for year in reversed(range(len(smoothed) - 1)):
        later[year] += gains[year] @ later[year + 1]
    for year in range(1, len(smoothed)):
        earlier[year] = gains[year - 1].mT @ (earlier[year - 1] + weighted[year - 1])
    with_mean = (columns.mT @ (later + covariances @ earlier))[..., 0, 0]
    own = (columns.mT @ covariances @ columns)[..., 0, 0]
    return np.maximum(own - 2 * with_mean + (shares * with_mean).sum(0), 0.0)
