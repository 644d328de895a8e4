"""The `recruitment` analysis: each lake's stock-recruit curves, compared by AICc."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from core.analysis import Analysis, Progress, Result
from core.cycles.pairing import Paired, no_stock_and_recruits, pair_series, take
from core.cycles.stock_recruit import MODELS, CurveDraws, CurveFit, Model, Pairs, draw_curves, fit_curve
from core.dataset import Dataset, name_key
from core.groups import left_out, one_lake_shown
from core.i18n import N_
from core.messages import InputError, Message, caveat, note, phrase
from core.options import Options, linked, option, seed_option
from core.samples.indices import IndexOptions
from core.samples.logbook_series import with_logbook_indices
from core.statistics import percentile_interval

MODEL_NAMES: dict[str, str] = {
    "ricker": N_("Ricker"),
    "cushing": N_("Cushing"),
    "beverton_holt": N_("Beverton-Holt"),
    "constant": N_("Constant recruitment"),
}
CURVES = MODELS[:3]
DRAWS = 2000
CLEAR_LEAD = 2.0  # in AICc
_MIN_COMPARED = 6  # AICc of a curve with the delayed effect is undefined for fewer pairs
_FEW_PAIRS = 10
_MANY_LAKES = 20


@dataclass(frozen=True, kw_only=True)
class RecruitmentOptions(Options):
    lag: int | None = option(
        None,
        N_("Years from spawning to recruits"),
        help=N_(
            "0 if each row already pairs a stock with its own offspring; 1 if autumn spawners give next "
            "year's recruits. Indices from logbooks know their own lag."
        ),
        low=0,
        high=10,
    )
    curve: Model | None = option(
        None,
        N_("Curve whose interval is drawn"),
        choices=MODEL_NAMES,
        unset=N_("the best curve"),
        advanced=True,
        help=N_(
            "Ricker's curve falls again at a large stock, Beverton and Holt's levels off, and Cushing's"
            " rises ever more slowly."
        ),
    )
    open_lake: str | None = option(None, N_("Lake to show"), hidden=True)
    seed: int = seed_option()
    indices: IndexOptions = linked("indices", IndexOptions)


@dataclass(frozen=True, eq=False)
class LakeCurves:
    lake: str
    paired: Paired
    plain: dict[Model, CurveFit]  # on every pair, without the previous year's effect
    compared: tuple[CurveFit, ...]  # all on the same pairs, best first

    @property
    def usable(self) -> list[CurveFit]:
        """The plain curves that the simulator may be given, best first."""
        return _ranked([fit for fit in self.plain.values() if fit.model in CURVES and fit.compensates])

    @property
    def weights(self) -> np.ndarray:
        """Akaike weights of the compared curves: each one's share of the evidence."""
        aicc = np.array([fit.aicc for fit in self.compared])
        if np.isnan(aicc).any():
            return np.full(len(aicc), np.nan)
        support = np.exp((aicc[0] - aicc) / 2)
        return support / support.sum()

    @property
    def delayed_lead(self) -> float:
        """By how much, in AICc, the best curve with the previous year's effect beats the best without."""
        with_it, without = (self.best(delayed=delayed) for delayed in (True, False))
        return without.aicc - with_it.aicc if with_it and without else math.nan

    def best(self, *, delayed: bool, model: Model | None = None) -> CurveFit | None:
        fits = (fit for fit in self.compared if fit.delayed == delayed and model in (None, fit.model))
        return next(fits, None)

    def as_json(self) -> dict[str, Any]:
        return {
            "lake": self.lake,
            "pairs": len(self.paired.pairs),
            "lag": self.paired.lag,
            **{model: _fit_json(self.plain[model]) if model in self.plain else None for model in CURVES},
        }


@dataclass(frozen=True, eq=False)
class Drawn:
    """A curve with the bootstrap that gives its bands and intervals."""

    fit: CurveFit
    draws: CurveDraws


@dataclass(frozen=True, kw_only=True, eq=False)
class Recruitment(Result):
    lakes: tuple[LakeCurves, ...]
    opened: LakeCurves
    plain: dict[Model, Drawn]
    banded: Model
    delayed: Drawn | None  # the best curve with the previous year's effect, or the chosen one

    def as_json(self) -> dict[str, Any]:
        opened = self.opened.as_json()
        for model in set(CURVES) & set(self.plain):
            draws = self.plain[model].draws
            opened[model] |= {"a_ci": percentile_interval(draws.a), "b_ci": percentile_interval(draws.b)}
        comparison = [
            {
                "model": fit.model,
                "delayed": fit.delayed,
                "pairs": len(fit.pairs),
                "c": fit.c,
                "weight": weight,
            }
            | _fit_json(fit)
            for fit, weight in zip(self.opened.compared, self.opened.weights, strict=True)
        ]
        return {**opened, "comparison": comparison, "lakes": [lake.as_json() for lake in self.lakes]}


def _fit_json(fit: CurveFit) -> dict[str, Any]:
    return {
        name: getattr(fit, name) for name in ("a", "b", "sigma", "aicc", "autocorrelation", "compensates")
    }


def fit_lake(series: pd.DataFrame, lag: int | None = None, lake: str = "") -> LakeCurves:
    """All curves from one lake's rows of the series table. Raises `InputError` if they give none."""
    paired = pair_series(series, lag)
    plain = {model: fit for model in MODELS if (fit := fit_curve(model, paired.pairs))}
    common = _with_previous_year(paired.pairs)
    if common is None:
        compared = list(plain.values())
    else:
        fits = (fit_curve(model, common, delayed=delayed) for delayed in (False, True) for model in MODELS)
        compared = [fit for fit in fits if fit]
    return LakeCurves(lake, paired, plain, tuple(_ranked(compared)))


def _with_previous_year(pairs: Pairs) -> Pairs | None:
    if pairs.previous is None:
        return None
    common = take(pairs, pairs.previous >= 0)
    return common if len(common) >= _MIN_COMPARED else None


def _ranked(fits: Sequence[CurveFit]) -> list[CurveFit]:
    if any(math.isnan(fit.aicc) for fit in fits):
        return sorted(fits, key=lambda fit: fit.sigma)
    return sorted(fits, key=lambda fit: fit.aicc)


def fit_recruitment(data: Dataset, options: RecruitmentOptions) -> Iterator[Recruitment | Progress]:
    """Fit curves of recruits R on spawning stock S for each lake, and compare them by AICc.

        Ricker          R = a S exp(−b S)
        Cushing         R = a S^b
        Beverton-Holt   R = a S / (1 + b S)
        Constant        R = a

    Each is fitted by least squares on ln R, so it gives the median of R, both with and without the factor
    exp(−c R(previous year)). All are compared on the same pairs, and pairs with a zero are left out. The
    bands come from a parametric bootstrap.

    Assumes log-normal scatter of constant variance, a curve that does not change over the years, and a stock
    measured without error. AICc also assumes independent residuals.

    Source: Marjomäki (2005), equations 15 to 17, for the Ricker and Cushing curves and the previous year's
    effect. The fits are checked in docs/validation/cycles.md.
    """
    data, notes = with_logbook_indices(data, options.indices)
    series = data.series[data.series["name"].isin(["stock", "recruits"])]
    rows_of = series.groupby("lake", observed=True).indices
    names = [lake for lake in data.lakes if lake in rows_of]
    wanted = name_key(options.open_lake or "")
    fitted: dict[str, LakeCurves] = {}
    failures: list[tuple[str, InputError]] = []
    result = None
    # The lake to open goes first, so that it is shown while the many others are fitted.
    for done, lake in enumerate(sorted(names, key=lambda lake: name_key(lake) != wanted)):
        yield Progress(done / len(names))
        try:
            fitted[lake] = fit_lake(series.iloc[rows_of[lake]], options.lag, lake)
        except InputError as error:
            failures.append((lake, error))
            continue
        if result is None:
            result = _open(fitted[lake], options)
            if len(names) > _MANY_LAKES:
                yield replace(
                    result, caveats=(one_lake_shown(lake), *result.caveats), progress=done / len(names)
                )
    if result is None:
        raise failures[0][1] if failures else no_stock_and_recruits()
    choice = [one_lake_shown(result.opened.lake)] if len(names) > 1 else []
    yield replace(
        result,
        lakes=tuple(fitted[lake] for lake in names if lake in fitted),
        caveats=(*choice, *result.caveats, *(left_out(*failure) for failure in failures), *notes),
    )


def _open(curves: LakeCurves, options: RecruitmentOptions) -> Recruitment:
    rng = np.random.default_rng(options.seed)
    plain = {model: Drawn(fit, draw_curves(fit, DRAWS, rng)) for model, fit in curves.plain.items()}
    chosen = options.curve if options.curve in plain else None
    delayed = curves.best(delayed=True, model=chosen)
    return Recruitment(
        lakes=(curves,),
        opened=curves,
        plain=plain,
        banded=chosen or next((fit.model for fit in curves.usable), "constant"),
        delayed=Drawn(delayed, draw_curves(delayed, DRAWS, rng)) if delayed else None,
        caveats=tuple(_caveats(curves)),
    )


def _caveats(curves: LakeCurves) -> Iterator[Message]:
    pairs, compared = curves.paired.pairs, curves.compared[0].pairs
    if not curves.usable:
        yield caveat(
            "no_density_dependence",
            "No density dependence is visible: recruits per spawner do not fall as the stock grows. "
            "These curves cannot be used in the simulator.",
        )
    elif unusable := [fit for fit in curves.plain.values() if not fit.compensates]:
        yield caveat(
            "curve_not_usable",
            "No density dependence is visible in these curves, so the simulator cannot use them: {curves}.",
            curves=tuple(phrase(MODEL_NAMES[fit.model]) for fit in unusable),
        )
    if "beverton_holt" not in curves.plain:
        yield note(
            "no_beverton_holt",
            "Beverton-Holt is withheld: its best fit is a straight line, with no finite b above zero.",
        )
    if len(pairs) < _FEW_PAIRS:
        yield caveat(
            "few_pairs",
            "With only {pairs} years, the curve's shape is little more than a guess.",
            pairs=len(pairs),
        )
    if curves.best(delayed=True) is None:
        yield note(
            "no_delayed_effect",
            "The previous year's effect was not tested: it needs {least} dated pairs whose previous year's "
            "recruits are known and vary.",
            least=_MIN_COMPARED,
        )
    elif len(compared) < len(pairs):
        yield note(
            "compared_on_fewer",
            "The curves are compared on the {compared} of {pairs} years whose previous year is known.",
            compared=len(compared),
            pairs=len(pairs),
        )
    yield from curves.paired.caveats


ANALYSIS = Analysis(RecruitmentOptions, fit_recruitment)
