"""One strategy, many futures: fan charts, and every criterion with its spread."""

from dataclasses import replace

import numpy as np

from core.harvest.criteria import cycles_by_chance
from core.harvest.futures import FAN_SHARES, Futures
from core.i18n import N_, _, format_value
from vendace_gui.presenters import terms
from vendace_gui.presenters.charts import Axis, Band, Chart, Layer, Line, Rule
from vendace_gui.presenters.harvest.curves import rule_chart, rule_line
from vendace_gui.presenters.harvest.wording import (
    CRITERIA,
    earnings,
    lake_notes,
    shown_criteria,
    strategy_name,
    value_of,
)
from vendace_gui.presenters.view import Column, Table, View, interval_text

_FANS = {"biomass": N_("Spawning stock"), "revenue": N_("Revenue"), "recruits": N_("Recruits")}


def present_futures(result: Futures) -> View:
    options = result.options
    charts = [*(_fan(result, series) for series in _FANS), _rules(result)]
    return View(
        earnings(result.criteria),
        (*result.caveats, *lake_notes(options.lake)),
        (*charts, _summary(result), _all_figures(result), _years(result)),
    )


def _pin_name(number: int) -> str:
    return _("Pin {number}", number=number)


def _fan(result: Futures, series: str) -> Chart:
    years = np.arange(1, result.options.horizon + 1)
    lowest, low, median, high, highest = result.chosen.fans[series]
    layers: list[Layer] = [
        Line(years, median, _("Median")),
        Band(years, low, high, format_value(0.5, ".0%"), opacity=0.3),
        Band(years, lowest, highest, format_value(0.9, ".0%"), opacity=0.15),
    ]
    if not result.pinned:
        layers.append(Line(years, result.chosen.example[series], _("One future"), "muted", width=0.5))
    for number, pin in enumerate(result.pinned, start=1):
        lowest, _low, median, _high, highest = pin.fans[series]
        layers += [Line(years, edge, colour=number, dash="dot", width=0.55) for edge in (lowest, highest)]
        layers.append(Line(years, median, _pin_name(number), number))
    if series == "biomass":
        layers.append(Rule(y=result.options.lake.low_stock, label=_("Low stock"), colour="bad"))
    across = Axis(_("Year"), whole=True, low=1, high=len(years))
    return Chart(_(_FANS[series]), across, CRITERIA[series].axis(), layers)


def _rules(result: Futures) -> Chart:
    lake, highest_rate = result.options.lake, 2.5 * result.criteria.median["catch_rate"]
    lines: list[Layer] = []
    for number, future in enumerate((result.chosen, *result.pinned)):
        strategy = future.outcome.strategy
        name = _pin_name(number) if number else _("This rule")
        label = f"{name}: {strategy_name(strategy)}"
        lines.append(replace(rule_line(lake, strategy, highest_rate, number), label=label))
    return rule_chart(lines)


def _summary(result: Futures) -> Table:
    """Rows differ in their units, so the cells are text. The numbers are in the folded tables."""
    options, chosen = result.options, result.criteria
    pins = [pin.outcome.criteria(options.penalty) for pin in result.pinned]
    shown = shown_criteria(options.lake)
    rows = [
        [
            _(title),
            format_value(value_of(chosen, name), spec),
            interval_text(chosen.spread[name], spec) if name in chosen.spread else None,
            *(format_value(value_of(pin, name), spec) for pin in pins),
        ]
        for name, (title, spec) in shown.items()
    ]
    titles = [
        _("Criterion"),
        _("This rule"),
        _("Range (90 %)"),
        *map(_pin_name, range(1, len(pins) + 1)),
    ]
    return Table(
        _("Criteria"),
        [Column(title) for title in titles],
        rows,
        strong_rows=[list(shown).index(name) for name in ("revenue", "revenue_cv", "risk_mean")],
        footnote=terms.explained(
            terms.REVENUE,
            after=_(
                "Medians over the futures (n = {runs:,}), each of {years} years. "
                "By chance alone, the cycle count would be {chance:.1f}.",
                runs=result.runs,
                years=options.horizon,
                chance=cycles_by_chance(options.horizon),
            ),
        ),
    )


def _all_figures(result: Futures) -> Table:
    rows = []
    for future in (result.chosen, *result.pinned):
        name, criteria = (
            strategy_name(future.outcome.strategy),
            future.outcome.criteria(result.options.penalty),
        )
        for key, criterion in shown_criteria(result.options.lake).items():
            rows.append([name, _(criterion.title), value_of(criteria, key), criteria.spread.get(key)])
    columns = [
        Column(_("Rule")),
        Column(_("Criterion")),
        Column(_("Value"), ",.3f"),
        Column(_("Range (90 %)"), ",.3f", interval=True),
    ]
    return Table(_("All figures"), columns, rows, folded=True)


def _years(result: Futures) -> Table:
    columns = [
        Column(_("Year")),
        Column(_("Series")),
        *(Column(format_value(p, ".0%"), ",.0f") for p in FAN_SHARES),
    ]
    rows = [
        [year, _(CRITERIA[series].title), *values]
        for series in _FANS
        for year, values in enumerate(result.chosen.fans[series].T.tolist(), start=1)
    ]
    return Table(_("Percentiles by year"), columns, rows, folded=True)
