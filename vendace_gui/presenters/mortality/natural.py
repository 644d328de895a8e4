"""Natural mortality: the estimators side by side, their range, and the lake's Z."""

import math

from core.growth.natural_mortality import METHODS, PAPER_M, NaturalMortality
from core.growth.z_on_effort import ZOnEffort
from core.i18n import _, format_value
from vendace_gui.presenters.charts import Axis, Chart, Layer, Line, Points, Rule, Shade
from vendace_gui.presenters.view import Block, Column, Table, View, interval_text


def present_natural_mortality(result: NaturalMortality) -> View:
    blocks: list[Block] = [_chart(result), _table(result)]
    if len(result.effort.years) > 2:
        blocks.append(_effort_chart(result.effort))
    return View(_finding(result), result.caveats, blocks)


def _finding(result: NaturalMortality) -> str:
    if result.range is None:
        return _("The estimates of natural mortality do not fit this lake.")
    found = _(
        "Natural mortality M is roughly {range} a year: without fishing, {deaths} of the adults would die "
        "each year.",
        range=interval_text(result.range, ".1f"),
        deaths=interval_text([-math.expm1(-m) for m in result.range], ".0%"),
    )
    if result.z is None:
        return found
    return found + " " + _("With fishing, total mortality Z is {z:.2f}.", z=result.z.value)


def _chart(result: NaturalMortality) -> Chart:
    shown = [(method, rule.m) for method, rule in reversed(result.rules.items()) if rule.m]
    layers: list[Layer] = [Shade([result.range], _("Range"))] if result.range else []
    if result.z:
        layers.append(Rule(x=result.z.value, label=_("Total mortality Z"), colour="ink"))
    for row, (method, m) in enumerate(shown):
        if m.ci:
            layers.append(Line((max(m.ci[0], 0), m.ci[1]), (row, row), width=1.3))
        name = _(METHODS[method])
        layers.append(Points([m.value], [row], size=1.2, hollow=result.is_above_z(method), names=[name]))
    names = Axis("", names=[_(METHODS[method]) for method, _m in shown], low=-0.6, high=len(shown) - 0.4)
    return Chart(_("Estimates of natural mortality"), Axis(_("M (a year)"), low=0), names, layers, wide=True)


def _table(result: NaturalMortality) -> Table:
    oldest = _("Oldest age {age}", age=result.oldest_age)
    basis = {
        "then_age": oldest,
        "hamel_cope": oldest,
        "then_growth": f"K {format_value(result.k, '.2f')}; L∞ {format_value(result.linf, '.0f')} mm",
        "jensen": f"K {format_value(result.k, '.2f')}",
        "z_on_effort": _("Pairs of years: {pairs}", pairs=len(result.effort.years)),
        "paper": _("At 2+; {first:.2f} at 1+ and {last:.2f} at 3+", first=PAPER_M[0], last=PAPER_M[2]),
    }
    rows = [
        (_(METHODS[method]), rule.m and rule.m.value, rule.reason.text if rule.reason else basis[method])
        for method, rule in result.rules.items()
    ]
    return Table(
        _("Estimators"),
        (Column(_("Method")), Column(_("M (a year)"), ".2f"), Column(_("Based on"))),
        rows,
        footnote=_("The range shows how far the methods disagree. It is not a confidence interval."),
    )


def _effort_chart(found: ZOnEffort) -> Chart:
    names = [f"{year:.0f}–{year + 1:.0f}" for year in found.years]
    layers: list[Layer] = [Points(found.effort, found.z, names=names, hollow=found.line is None, size=0.8)]
    if found.line:
        ends = [0, found.effort.max()]
        layers.append(Line(ends, found.line.at(ends), colour="accent"))
    return Chart(_("Yearly Z against effort"), Axis(_("Effort"), low=0), Axis(_("Z (a year)")), layers)
