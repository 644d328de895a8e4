"""Strategies compared: each criterion against mean revenue, as in the paper's Figures 3 to 7."""

from collections.abc import Iterator, Sequence
from typing import Any

from core.harvest.criteria import cycles_by_chance
from core.harvest.strategies import Comparison, Point
from core.i18n import N_, _
from core.messages import note
from vendace_gui.presenters import terms
from vendace_gui.presenters.charts import Chart, Dash, Layer, Line, Points, Rule
from vendace_gui.presenters.harvest.wording import (
    CRITERIA,
    earnings,
    lake_notes,
    shown_criteria,
    strategy_name,
    value_of,
)
from vendace_gui.presenters.view import Block, Column, Table, View

_DASHES: tuple[Dash, ...] = ("solid", "dash", "dot")
_CHARTS = {
    "objective": N_("Revenue weighed against its variation"),
    "risk_mean": N_("Risk of a low stock"),
    "revenue_cv": N_("Variation of revenue"),
    "profit": N_("Profit"),
    "effort": N_("Effort"),
    "effort_max": N_("Busiest month"),
    "effort_cv": N_("Variation of effort"),
    "biomass": N_("Spawning stock"),
    "biomass_cv": N_("Variation of the spawning stock"),
    "closed": N_("Closures"),
    "females_per_male": N_("Females per male"),
    "cycles": N_("Two-year cycles"),
}
_MAIN_CRITERIA = ("revenue", "revenue_cv", "objective", "risk_mean", "effort")


def present_strategies(result: Comparison) -> View:
    shown = shown_criteria(result.options.lake)
    charts = [_chart(result, name) for name in _CHARTS if name in shown]
    points = [point for curve in result.curves for point in curve.points]
    everything = Table(_("All rules"), **_cells(points, list(shown)), folded=True)
    notes = lake_notes(result.options.lake)
    if result.options.lake.cost:
        notes.append(note("cost_not_weighed", "The best is picked by revenue, whatever the fishing costs."))
    if result.progress < 1:
        notes = [note("so_far", "A first look, from {runs:,} futures.", runs=result.runs)]
    blocks: list[Block] = [*charts[:2], _leaders(result), *charts[2:], everything]
    return View(_finding(result), (*result.caveats, *notes), blocks)


def _finding(result: Comparison) -> str:
    if (best := result.best) is None:
        return _(
            "No rule keeps low-stock years within {limit:.0%}. The safest one tried has {risk:.1%}.",
            limit=result.options.max_risk,
            risk=min(point.criteria.risk_mean for curve in result.curves for point in curve.points),
        )
    name, hours = strategy_name(best.strategy), best.criteria.median["effort"]
    if (today := result.today) and (usual := today.criteria.median["effort"]):
        # A fitted lake's hours are only nominal.
        choice = _(
            "Best within your risk limit: {share:.0%} of today's effort ({name}).",
            share=hours / usual,
            name=name,
        )
    else:
        choice = _(
            "Best within your risk limit: {hours:,.3g} trawl hours per km² a year ({name}).",
            hours=hours,
            name=name,
        )
    return f"{choice} {earnings(best.criteria)}"


def _chart(result: Comparison, name: str) -> Chart:
    across = "biomass" if name == "cycles" else "revenue"
    layers = [*_curves(result, across, name)]
    if name == "risk_mean":
        layers.append(Rule(y=result.options.max_risk, label=_("Your limit"), colour="bad"))
    if name == "cycles":
        layers.append(Rule(y=cycles_by_chance(result.options.horizon), label=_("By chance")))
    if today := result.today:
        layers.append(_points([today], across, name, label=_("Today"), colour="ink", symbol="star", size=1.6))
    if best := result.best:
        layers.append(
            _points([best], across, name, label=_("Best"), colour="bad", symbol="diamond", size=1.3)
        )
    low = None if name in ("objective", "profit", "cycles", "females_per_male") else 0
    return Chart(_(_CHARTS[name]), CRITERIA[across].axis(), CRITERIA[name].axis(low), layers)


def _curves(result: Comparison, across: str, up: str) -> Iterator[Layer]:
    """Colour shows b, and the dash pattern shows the threshold."""
    shapes = list(dict.fromkeys(result.options.b))
    dashes = {each: _DASHES[place % 3] for place, each in enumerate(dict.fromkeys(result.options.threshold))}
    for curve in result.curves:
        colour, dash = shapes.index(curve.b), dashes[curve.threshold]
        yield Line(*_positions(curve.points, across, up), colour=colour, dash=dash, width=0.55)
    for colour, b in enumerate(shapes):
        points = [point for curve in result.curves if curve.b == b for point in curve.points]
        yield _points(points, across, up, label=_("b = {b}", b=b), colour=colour, size=0.45)
    for threshold, dash in dashes.items():
        yield Line([], [], _("T = {threshold}", threshold=threshold), "muted", dash, 0.7)


def _positions(points: Sequence[Point], across: str, up: str) -> tuple[list[float], list[float]]:
    return [value_of(each.criteria, across) for each in points], [
        value_of(each.criteria, up) for each in points
    ]


def _points(points: Sequence[Point], across: str, up: str, **style: Any) -> Points:
    strategies = [point.strategy for point in points]
    names = [strategy_name(strategy) for strategy in strategies]
    return Points(*_positions(points, across, up), names=names, keys=strategies, **style)


def _leaders(result: Comparison) -> Table:
    leaders = [best for curve in result.curves if (best := result.best_of(curve))]
    leaders.sort(key=lambda point: -point.criteria.median["objective"])
    cells = _cells([*leaders, *filter(None, [result.today])], _MAIN_CRITERIA)
    ranks = [*range(1, len(leaders) + 1), _("Today")]
    cells["columns"].insert(0, Column(_("Rank")))
    cells["rows"] = [[rank, *row] for rank, row in zip(ranks, cells["rows"], strict=False)]
    return Table(
        _("The best of each curve, within the risk limit"),
        **cells,
        strong_rows=[0] if leaders else [],
        footnote=terms.explained(
            terms.REVENUE,
            after=_(
                "Click a point on a chart to see its futures. Along a curve the intensity a grows, and the "
                "curve turns back where the lake is overfished. b is how much effort rises as catches fall, "
                "and T is the revenue per hour at which fishing stops."
            ),
        ),
    )


def _cells(points: Sequence[Point], criteria: Sequence[str]) -> dict[str, Any]:
    columns = [Column(_(CRITERIA[name].title), CRITERIA[name].format) for name in criteria]
    return {
        "columns": [Column("a"), Column("b"), Column("T"), *columns],
        "rows": [
            [*each.strategy[:3], *(value_of(each.criteria, name) for name in criteria)] for each in points
        ],
        "keys": [point.strategy for point in points],
    }
