"""Stock-recruit curves by least squares on ln R, each with or without the previous year class's effect.

Ricker a S exp(−b S), Cushing a S^b, Beverton-Holt a S/(1 + b S) and a constant a; the effect is the factor
exp(−c R(previous year)). All are linear in ln a and c, and only Beverton-Holt's b needs a search.
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from core.cycles.autocorrelation import at_lag, correlated_noise
from core.search import minimise
from core.statistics import Floats

Model = Literal["ricker", "cushing", "beverton_holt", "constant"]
MODELS: tuple[Model, ...] = ("ricker", "cushing", "beverton_holt", "constant")

_MAX_LOG_B = 10.0  # Beverton-Holt's b times the mean stock is sought within exp(± this)
_AT_EDGE = _MAX_LOG_B - 0.01
_ROUNDING = 1e-9


@dataclass(frozen=True, eq=False)
class Pairs:
    """Spawning stocks and the recruits they gave, both above zero, in order of time."""

    stock: Floats
    recruits: Floats
    years: Floats | None = None  # of the recruits; None if the order is not known
    previous: Floats | None = None  # the recruits of the year before

    def __len__(self) -> int:
        return len(self.stock)


def expected_log(
    model: Model, a: ArrayLike, b: ArrayLike, c: ArrayLike, stock: ArrayLike, previous: ArrayLike = 0.0
) -> Floats:
    """ln R on the curve, that is, its median."""
    a, b, c, stock, previous = (np.asarray(values, float) for values in (a, b, c, stock, previous))
    match model:
        case "ricker":
            shape = np.log(stock) - b * stock
        case "cushing":
            shape = b * np.log(stock)
        case "beverton_holt":
            shape = np.log(stock) - np.log1p(b * stock)
        case "constant":
            shape = np.zeros_like(stock)
    return np.log(a) + shape - c * previous


def compensates(model: Model, b: ArrayLike) -> np.ndarray:
    """Whether recruits per spawner fall as the stock grows. No other curve may be simulated."""
    b = np.asarray(b, float)
    return np.full(b.shape, True) if model == "constant" else b < 1 if model == "cushing" else b > 0


@dataclass(frozen=True, eq=False)
class CurveFit:
    model: Model
    delayed: bool  # has the previous year class's effect
    a: float
    b: float  # 0 in the constant model
    c: float  # 0 unless delayed
    sigma: float  # SD of ln R about the curve
    aicc: float  # NaN with too few pairs
    autocorrelation: float  # of the residuals at lag 1; NaN without years
    residuals: Floats
    pairs: Pairs

    @property
    def compensates(self) -> bool:
        return bool(compensates(self.model, self.b))

    @property
    def df(self) -> int:
        return len(self.pairs) - _parameter_count(self.model, self.delayed)

    @property
    def fitted(self) -> Floats:
        return self.pairs.recruits * np.exp(-self.residuals)

    def at(self, stock: ArrayLike, previous: ArrayLike = 0.0) -> Floats:
        return np.exp(expected_log(self.model, self.a, self.b, self.c, stock, previous))


def fit_curve(model: Model, pairs: Pairs, *, delayed: bool = False) -> CurveFit | None:
    """None if the pairs cannot fix the curve: too few, too alike, or Beverton-Holt without a finite b."""
    n, parameters = len(pairs), _parameter_count(model, delayed)
    if n <= parameters:
        return None
    design = _design(model, pairs, delayed)
    if np.linalg.matrix_rank(design / _column_sizes(design), tol=1e-6) < design.shape[1]:
        return None
    log_recruits = np.log(pairs.recruits)
    a, b, c = (float(values[0]) for values in _solve(model, pairs, delayed, log_recruits[None], steps=40))
    if model == "beverton_holt" and abs(math.log(b * pairs.stock.mean())) > _AT_EDGE:
        return None
    b = _without_rounding(model, b, pairs)
    if not 0 < a < math.inf:
        return None
    residuals = log_recruits - expected_log(model, a, b, c, pairs.stock, _previous(pairs, delayed))
    # A floor keeps AICc finite, and equal among curves, where the points lie exactly on them.
    rss = max(float(residuals @ residuals), n * _ROUNDING**2)
    k = parameters + 1  # sigma counts too
    aic = n * (math.log(2 * math.pi * rss / n) + 1) + 2 * k
    aicc = aic + 2 * k * (k + 1) / (n - k - 1) if n > k + 1 else math.nan
    sigma = math.sqrt(rss / (n - parameters))
    return CurveFit(model, delayed, a, b, c, sigma, aicc, _lag_one(pairs, residuals), residuals, pairs)


def _without_rounding(model: Model, b: float, pairs: Pairs) -> float:
    """Round b, so that recruits exactly proportional to the stock do not look density dependent."""
    if model == "ricker" and abs(b) * pairs.stock.max() < _ROUNDING:
        return 0.0
    return 1.0 if model == "cushing" and abs(b - 1) < _ROUNDING else b


@dataclass(frozen=True, eq=False)
class CurveDraws:
    """Bootstrap draws of a curve. Each array has one value for each draw."""

    model: Model
    a: Floats
    b: Floats
    c: Floats
    sigma: Floats
    autocorrelation: Floats

    @property
    def compensates(self) -> np.ndarray:
        return compensates(self.model, self.b)

    def log_at(self, stock: ArrayLike, previous: ArrayLike = 0.0) -> Floats:
        """ln R, with one row a draw."""
        return expected_log(self.model, self.a[:, None], self.b[:, None], self.c[:, None], stock, previous)


def draw_curves(fit: CurveFit, draws: int, rng: np.random.Generator) -> CurveDraws:
    """A parametric bootstrap: new log-normal recruits about the curve, fitted again.

    Each draw has its own sigma, so that intervals have Student's width in short series. Runs of good or bad
    years (positive autocorrelation) are kept, since they widen the intervals. Beverton-Holt draws without a
    finite b stay at the edge of the search, where the curve is flat or straight.
    """
    pairs = fit.pairs
    rho = float(np.clip(np.nan_to_num(fit.autocorrelation), -0.95, 0.95))
    sigma = fit.sigma * np.sqrt(fit.df / rng.chisquare(fit.df, draws))
    positions = _positions(pairs)
    noise = correlated_noise(max(rho, 0.0), (positions[-1] + 1, draws), rng)[positions].T
    log_recruits = np.log(fit.fitted) + sigma[:, None] * noise
    a, b, c = _solve(fit.model, pairs, fit.delayed, log_recruits, steps=16)
    rhos = np.tanh(math.atanh(rho) + rng.standard_normal(draws) / math.sqrt(max(len(pairs) - 3, 1)))
    return CurveDraws(fit.model, a, b, c, sigma, rhos)


def _solve(
    model: Model, pairs: Pairs, delayed: bool, log_recruits: Floats, steps: int
) -> tuple[Floats, Floats, Floats]:
    """a, b and c for each row of `log_recruits`."""
    design = _design(model, pairs, delayed)
    sizes = _column_sizes(design)
    inverse = (np.linalg.pinv(design / sizes) / sizes[:, None]).T
    response = log_recruits - np.log(pairs.stock) if model in ("ricker", "beverton_holt") else log_recruits
    b = np.zeros(len(response))
    if model == "beverton_holt":
        relative_stock = pairs.stock / pairs.stock.mean()

        def loss(log_b: Floats) -> Floats:
            straightened = response + np.log1p(np.exp(log_b)[..., None] * relative_stock)
            return ((straightened - straightened @ inverse @ design.T) ** 2).sum(axis=1)

        b = np.exp(minimise(loss, -_MAX_LOG_B, _MAX_LOG_B, steps)) / pairs.stock.mean()
        response = response + np.log1p(b[:, None] * pairs.stock)
    coefficients = response @ inverse
    if model in ("ricker", "cushing"):
        b = coefficients[:, 1]
    a = np.exp(np.clip(coefficients[:, 0], -700, 700))  # beyond that a float overflows
    return a, b, coefficients[:, -1] if delayed else np.zeros(len(response))


def _design(model: Model, pairs: Pairs, delayed: bool) -> Floats:
    columns = [np.ones(len(pairs))]
    if model in ("ricker", "cushing"):
        columns.append(-pairs.stock if model == "ricker" else np.log(pairs.stock))
    if delayed:
        columns.append(-_previous(pairs, delayed))
    return np.column_stack(columns)


def _column_sizes(design: Floats) -> Floats:
    """Dividing by these makes the solution independent of the units."""
    sizes = np.abs(design).max(axis=0)
    return np.where(sizes > 0, sizes, 1.0)


def _previous(pairs: Pairs, delayed: bool) -> Floats:
    if not delayed:
        return np.zeros(len(pairs))
    if pairs.previous is None:
        raise ValueError("the delayed effect needs the previous year's recruits")
    return pairs.previous


def _parameter_count(model: Model, delayed: bool) -> int:
    return (1 if model == "constant" else 2) + delayed


def _positions(pairs: Pairs) -> np.ndarray:
    return np.arange(len(pairs)) if pairs.years is None else (pairs.years - pairs.years[0]).astype(int)


def _lag_one(pairs: Pairs, residuals: Floats) -> float:
    if pairs.years is None or np.abs(residuals).max() < _ROUNDING:
        return math.nan
    positions = _positions(pairs)
    by_year = np.full(positions[-1] + 1, np.nan)
    by_year[positions] = residuals
    return at_lag(by_year, 1)
