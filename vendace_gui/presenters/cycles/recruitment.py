"""Stock-recruit curves, with and without the previous year's effect."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from core.cycles.recruitment import CLEAR_LEAD, CURVES, MODEL_NAMES, Drawn, LakeCurves, Recruitment
from core.cycles.stock_recruit import MODELS, CurveFit, Pairs
from core.i18n import _, ngettext
from core.statistics import UPPER, Floats, percentile_interval
from vendace_gui.presenters import terms
from vendace_gui.presenters.charts import Axis, Band, Chart, Layer, Line, Points
from vendace_gui.presenters.view import Block, Column, Table, View

_CURVE_POINTS = 80


def present_recruitment(result: Recruitment) -> View:
    curves = result.opened
    blocks: list[Block] = [_stock_chart(result), _comparison_table(curves)]
    if result.delayed:
        blocks.append(_previous_year_chart(result.delayed))
    blocks.append(_parameter_table(result))
    if len(result.lakes) > 1:
        blocks.append(_lakes_table(result))
    return View(" ".join(_finding(result)), result.caveats, blocks)


def _finding(result: Recruitment) -> Iterator[str]:
    curves = result.opened
    best = curves.compared[0]
    flat = curves.best(delayed=best.delayed, model="constant")
    if not curves.usable:
        yield _("No density dependence is visible: recruits keep rising with the spawning stock.")
    elif math.isnan(best.aicc):
        yield _("There are too few years to compare the curves.")
    elif flat and flat.aicc - best.aicc < CLEAR_LEAD:
        yield _(
            "Within the stocks seen so far, constant recruitment fits as well as any curve. "
            "That does not mean that a smaller stock would be safe."
        )
    else:
        close_models = {fit.model for fit in curves.compared if fit.aicc - best.aicc < CLEAR_LEAD} - {
            best.model
        }
        name = _(MODEL_NAMES[best.model])
        yield (
            _(
                "Recruitment depends on the spawning stock. The {curve} curve fits best, but not clearly.",
                curve=name,
            )
            if close_models
            else _("Recruitment depends on the spawning stock, and the {curve} curve fits best.", curve=name)
        )
    if (delayed := curves.best(delayed=True)) and curves.delayed_lead >= CLEAR_LEAD:
        yield (
            _(
                "A strong year class weakens the next one (AICc better by {lead:.1f}).",
                lead=curves.delayed_lead,
            )
            if delayed.c > 0
            else _(
                "Strong year classes follow one another (AICc better by {lead:.1f}).",
                lead=curves.delayed_lead,
            )
        )
    elif delayed:
        yield _("The previous year class has no clear effect.")
    if math.isnan(best.aicc):
        return  # so few years say nothing of the scatter either
    yield _(
        "Two years in three, recruitment falls within a factor of {factor:.1f} of the curve.",
        factor=math.exp(min(best.sigma, 50)),
    )


def _band(x: Floats, log_draws: Floats, colour: int) -> Band:
    low, high = np.exp(np.clip(np.quantile(log_draws, [1 - UPPER, UPPER], axis=0), -700, 700))
    return Band(x, low, high, _("95 % interval"), colour)


def _year_points(x: Floats, y: Floats, pairs: Pairs) -> Points:
    names = () if pairs.years is None else [f"{year:.0f}" for year in pairs.years]
    return Points(x, y, _("Year class"), "ink", names=names, show_names=True)


def _log_axis(title: str, values: Floats) -> Axis:
    """The points set the range, since on a log axis the curves fall without limit near a stock of zero."""
    return Axis(_("{name} (log scale)", name=title), log=True, low=values.min() / 2, high=values.max() * 2)


def _stock_chart(result: Recruitment) -> Chart:
    pairs = result.opened.paired.pairs
    stock = np.geomspace(pairs.stock.min() / 2, pairs.stock.max() * 1.05, _CURVE_POINTS)
    banded = result.plain[result.banded]
    layers: list[Layer] = [_band(stock, banded.draws.log_at(stock), MODELS.index(result.banded))]
    for model, drawn in result.plain.items():
        line = Line(stock, drawn.fit.at(stock), _(MODEL_NAMES[model]), MODELS.index(model), width=1.3)
        layers.append(line if model == result.banded else replace(line, dash="dash", width=0.8))
    layers.append(_year_points(pairs.stock, pairs.recruits, pairs))
    return Chart(
        _("Recruits against their spawning stock"),
        Axis(_stock_title(result.opened.paired.lag), low=0),
        _log_axis(_("Recruits"), pairs.recruits),
        layers,
        wide=True,
    )


def _stock_title(lag: int) -> str:
    if lag == 0:
        return _("Spawning stock, paired as in the table")
    return ngettext("Spawning stock {count} year earlier", "Spawning stock {count} years earlier", lag)


def _previous_year_chart(drawn: Drawn) -> Chart:
    fit, pairs = drawn.fit, drawn.fit.pairs
    assert pairs.previous is not None
    stock = np.median(pairs.stock)
    previous = np.linspace(0, pairs.previous.max() * 1.05, _CURVE_POINTS)
    adjusted = fit.at(stock, pairs.previous) * np.exp(fit.residuals)
    colour = MODELS.index(fit.model)
    return Chart(
        _("Recruits against the year class before, at a median stock"),
        Axis(_("Recruits the year before"), low=0),
        _log_axis(_("Recruits"), adjusted),
        [
            _band(previous, drawn.draws.log_at(stock, previous), colour),
            Line(previous, fit.at(stock, previous), _curve_name(fit), colour, width=1.3),
            _year_points(pairs.previous, adjusted, pairs),
        ],
        wide=True,
    )


def _curve_name(fit: CurveFit) -> str:
    name = _(MODEL_NAMES[fit.model])
    return _("{curve} + previous year", curve=name) if fit.delayed else name


def _comparison_table(curves: LakeCurves) -> Table:
    best = curves.compared[0]
    return Table(
        _("The curves compared on the same {pairs} years", pairs=len(best.pairs)),
        [
            Column(_("Curve")),
            Column("AICc", ".1f"),
            Column("ΔAICc", ".1f"),
            Column(_("Share of the evidence"), ".0%"),
            Column("σ", ".2f"),
            Column(_("Autocorrelation left"), ".2f"),
        ],
        [
            (_curve_name(fit), fit.aicc, fit.aicc - best.aicc, float(weight), fit.sigma, fit.autocorrelation)
            for fit, weight in zip(curves.compared, curves.weights, strict=True)
        ],
        strong_rows=[] if math.isnan(best.aicc) else [0],
        footnote=_(
            "A lower AICc is better, and curves within 2 of the best fit about as well. σ is the SD of ln R. "
            "Beverton-Holt is left out where it reduces to a straight line."
        ),
    )


def _parameter_table(result: Recruitment) -> Table:
    rows = []
    for drawn in filter(None, [*result.plain.values(), result.delayed]):
        fit = drawn.fit
        for name in ["a", *["b"] * (fit.model in CURVES), *["c"] * fit.delayed]:
            interval = percentile_interval(getattr(drawn.draws, name))
            rows.append((_curve_name(fit), name, getattr(fit, name), interval, len(fit.pairs)))
    return Table(
        _("Parameters"),
        [
            Column(_("Curve")),
            Column(_("Parameter")),
            Column(_("Estimate"), ".4g"),
            Column(_("95 % interval"), ".3g", interval=True),
            Column(_("Years")),
        ],
        rows,
        folded=True,
        footnote=_(
            "Ricker a S exp(−b S); Cushing a S^b; Beverton-Holt a S/(1 + b S); "
            "the previous year's effect is the factor exp(−c R)."
        ),
    )


def _lakes_table(result: Recruitment) -> Table:
    return Table(
        _("All lakes"),
        [Column(_("Lake")), Column(_("Years")), Column(_("Best curve")), Column("σ", ".2f")],
        [
            (lake.lake, len(lake.paired.pairs), _curve_name(lake.compared[0]), lake.compared[0].sigma)
            for lake in result.lakes
        ],
        strong_rows=[result.lakes.index(result.opened)],
        keys=[lake.lake for lake in result.lakes],
        footnote=terms.explained(terms.SCATTER),
    )
