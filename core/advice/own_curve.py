"""A lake's own stock-recruit curve in the simulator's units.

Indices have no units, so they give only the shape: how recruitment changes as the stock moves from its mean.
The fit finds the stock and the recruitment at which that mean lies.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from core.advice.fit_options import LakeFitOptions
from core.cycles.recruitment import CLEAR_LEAD, fit_lake
from core.cycles.stock_recruit import CurveFit, draw_curves, expected_log
from core.harvest.lanes import Array
from core.harvest.model import LakeModel
from core.messages import InputError, Message, MissingData, caveat, note

MIN_PAIRS = 10
_SPARE_DRAWS = 20  # times the runs, since draws without density dependence are set aside
_MAX_AUTOCORRELATION = 0.9
_MAX_SIGMA = 3.0
_LIMIT_OVER_SD = 1.5  # the noise limit widens for a lake that varies more than the published one allows


@dataclass(frozen=True, eq=False)
class OwnCurve:
    """Arrays hold the fit itself first, and then one bootstrap draw a run."""

    fit: CurveFit
    a: Array
    b: Array
    sigma: Array  # before clipping
    autocorrelation: Array
    noise_limit: float

    @property
    def model(self) -> str:
        return self.fit.model.replace("_", "-")

    def parameters(self, stock: ArrayLike, recruits: ArrayLike) -> tuple[Array, Array]:
        """a and b when the mean stock index stands for `stock`, at which each curve gives `recruits`."""
        mean_index = self.fit.pairs.stock.mean()
        index_per_kg = mean_index / np.asarray(stock)
        a = self.a * recruits / np.exp(expected_log(self.fit.model, self.a, self.b, 0.0, mean_index))
        if self.fit.model == "cushing":
            return a * index_per_kg**self.b, self.b * np.ones_like(index_per_kg)
        return a * index_per_kg, self.b * index_per_kg


def own_curve(series: pd.DataFrame, options: LakeFitOptions, caveats: list[Message]) -> OwnCurve | None:
    """None, with the reason added to `caveats`, if the series cannot give a curve."""
    try:
        curves = fit_lake(series, options.recruitment.lag)
    except InputError as error:
        is_scant = isinstance(error, MissingData) or error.message.code == "few_pairs"
        caveats.append(_too_few_pairs() if is_scant else _unusable(error.message))
        return None
    if len(curves.paired.pairs) < MIN_PAIRS:
        caveats.append(_too_few_pairs())
        return None
    caveats += curves.paired.caveats
    fit = _chosen([fit for fit in curves.usable if fit.b > 0], options.model)
    if fit is None:
        caveats.append(_unusable(note("no_density_dependence", "They show no usable density dependence.")))
        return None
    draws = draw_curves(fit, _SPARE_DRAWS * options.runs, np.random.default_rng(options.seed))
    kept = np.resize(np.flatnonzero(draws.compensates & (draws.b > 0)), options.runs)
    a, b, sd, rho = (
        np.append(np.nan_to_num(getattr(fit, name)), getattr(draws, name)[kept])
        for name in ("a", "b", "sigma", "autocorrelation")
    )
    limit = float(np.clip(_LIMIT_OVER_SD * fit.sigma, LakeModel().noise_limit, 2 * _MAX_SIGMA))
    rho = rho.clip(-_MAX_AUTOCORRELATION, _MAX_AUTOCORRELATION)
    return OwnCurve(fit, a, b, sigma_before_clipping(sd, limit), rho, limit)


def sigma_before_clipping(sd: ArrayLike, limit: float) -> Array:
    """The σ of normal noise that has this SD once it is clipped to ±`limit`."""
    sigma = np.linspace(0.01, _MAX_SIGMA, 300)
    edge = limit / sigma
    beyond = 2 * special.ndtr(-edge)
    density = np.exp(-(edge**2) / 2) / np.sqrt(2 * np.pi)
    variance = sigma**2 * (1 - beyond - 2 * edge * density) + limit**2 * beyond
    return np.interp(np.asarray(sd, float), np.sqrt(variance), sigma)


def _chosen(usable: list[CurveFit], wanted: str | None) -> CurveFit | None:
    """Short series seldom tell the curves apart, so the paper's Ricker stays unless it is clearly beaten."""
    by_name = {fit.model.replace("_", "-"): fit for fit in usable}
    if wanted is not None:
        return by_name.get(wanted)
    ricker = by_name.get("ricker")
    return ricker if ricker and ricker.aicc - usable[0].aicc <= CLEAR_LEAD else next(iter(usable), None)


def _too_few_pairs() -> Message:
    return caveat(
        "published_recruitment",
        "Recruitment is as published: the lake's own needs {least} years of spawning stock and recruits.",
        least=MIN_PAIRS,
    )


def _unusable(reason: Message) -> Message:
    return caveat(
        "published_recruitment",
        "Recruitment is as published, since the lake's series give no curve. {reason}",
        reason=reason,
    )
