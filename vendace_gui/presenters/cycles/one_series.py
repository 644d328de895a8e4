"""One series: its longest saw blade, the two tests, their power and the autocorrelation."""

from collections.abc import Iterator

import numpy as np

from core.cycles.autocorrelation import Autocorrelation
from core.cycles.saw_blade import Cycles, Opened, SeriesResult
from core.cycles.significance import SHUFFLES
from core.cycles.turns import find_turns
from core.i18n import _
from core.messages import Message, note
from core.samples.series import YearlySeries
from vendace_gui.presenters import terms
from vendace_gui.presenters.charts import Axis, Band, Bars, Chart, Layer, Line, Points, Rule, Shade
from vendace_gui.presenters.cycles.verdict import series_title, stage_title, verdict
from vendace_gui.presenters.view import Block, Column, Table, View


def present_series(result: Cycles) -> View:
    opened = result.opened
    tested = opened.tested
    blocks: list[Block] = []
    if tested.test.series:
        blocks.append(series_chart(tested, tested.test.series))
    blocks.append(_tests_table(opened))
    if opened.autocorrelation:
        blocks.append(_autocorrelation_chart(opened.autocorrelation))
    if tested.test.series:
        blocks.append(_values_table(tested.name, tested.test.series))
    return View(verdict(result), tuple(_notes(opened, result)), blocks)


def has_logs(series: YearlySeries) -> bool:
    return bool(np.nanmin(series.values) > 0)


def series_chart(tested: SeriesResult, series: YearlySeries) -> Chart:
    years, values = series.years, series.values
    layers: list[Layer] = [Line(years, values), Points(years, values, _("Yearly value"))]
    if blade := tested.test.blade:
        label, inside = _("Longest saw blade"), (years >= blade.first) & (years <= blade.last)
        layers = [
            Shade([(blade.first - 0.4, blade.last + 0.4)], label),
            *layers,
            Line(years[inside], values[inside], label, "accent", width=1.4),
            Points(years[inside], values[inside], label, "accent"),
        ]
    title = (
        _("{name} (log scale)", name=stage_title(tested.name))
        if has_logs(series)
        else stage_title(tested.name)
    )
    return Chart(
        series_title(tested.lake, tested.name),
        Axis(_("Year"), whole=True),
        Axis(title, log=has_logs(series)),
        layers,
        wide=True,
    )


def _tests_table(opened: Opened) -> Table:
    test, power, ranges = opened.tested.test, opened.power, opened.tested.ranges
    columns = [
        Column(_("Indicator")),
        Column(_("Found")),
        Column("p", "p"),
        Column(_("Needed for p ≤ 0.05")),
        Column(_("Power"), ".0%"),
    ]
    rows: list[list[object]] = [
        [_("Longest saw blade LW (years)"), test.lw, test.p_lw, power.lw_needed, power.lw],
        [_("Turns N"), test.turns, test.p_turns, power.turns_needed, power.turns],
    ]
    if ranges:
        columns.append(Column(_("If no year were missing"), interval=True))
        rows = [
            [*row, str(span.first) if span.first == span.last else tuple(span)]
            for row, span in zip(rows, ranges, strict=True)
        ]
    return Table(
        _("The two tests"),
        columns,
        rows,
        footnote=terms.explained(
            terms.SAW_BLADE,
            terms.P_VALUE,
            after=_(
                "Power is how often the test finds a real cycle (autocorrelation {rho}) in {years} "
                "years like these.",
                rho=power.against,
                years=test.years,
            ),
        ),
    )


def _autocorrelation_chart(correlation: Autocorrelation) -> Chart:
    lags = np.arange(1, len(correlation.by_lag) + 1)
    ends, band = [0.4, len(lags) + 0.6], np.full(2, correlation.band)
    return Chart(
        _("Autocorrelation: a two-year cycle points down at 1 and up at 2"),
        Axis(_("Years apart"), whole=True, low=ends[0], high=ends[1]),
        Axis(_("Autocorrelation"), low=-1, high=1),
        [
            Band(ends, -band, band, _("Range of chance (95 %)"), "muted"),
            Rule(y=0, dash="solid"),
            Bars(
                lags,
                correlation.by_lag,
                _("Without the trend") if correlation.detrended else _("Observed"),
                width=0.5,
            ),
        ],
        wide=True,
    )


def _values_table(name: str, series: YearlySeries) -> Table:
    turns = np.r_[False, find_turns(series.values), False]
    rises = np.r_[False, series.values[1:] > series.values[:-1]]
    rows = [
        (int(year), float(value), (_("Peak") if rise else _("Trough")) if turn else "")
        for year, value, turn, rise in zip(series.years, series.values, turns, rises, strict=True)
    ]
    columns = [Column(_("Year")), Column(stage_title(name), ",.4g"), Column(_("Turn"))]
    return Table(_("Year by year"), columns, rows, folded=True)


def _notes(opened: Opened, result: Cycles) -> Iterator[Message]:
    test, correlation = opened.tested.test, opened.autocorrelation
    if test.series is None:
        yield note(
            "summary_only", "Only LW, N and the number of years are given, and p assumes no gaps or ties."
        )
        return
    if test.series.missing_years:
        yield note(
            "missing_years",
            "A missing year breaks a saw blade. These years are missing: {years}.",
            years=test.series.missing_years,
        )
    if test.shuffled:
        yield note("ties", "Some values are equal, so p comes from {shuffles:,} shuffles.", shuffles=SHUFFLES)
    if correlation is None:
        yield note("no_autocorrelation", "Too few values vary about the trend to give an autocorrelation.")
    elif correlation.zero_years:
        yield note(
            "zeros_left_out",
            "The autocorrelation is of logarithms, so it leaves out the zeros of {years}.",
            years=correlation.zero_years,
        )
    elif not correlation.of_logs:
        yield note(
            "not_logged", "Some values are negative, so the autocorrelation is of the values, not their logs."
        )
    if result.options.open_series is None and len(result.series) > 1:
        yield note("choose_series", "The other series are under “All series”.")
    if (test.has_cycle or test.turns_often) and len(result.series) > 1:
        yield note(
            "one_of_many",
            "This is one of {count} series tested. By chance alone, up to 1 in 20 passes each test.",
            count=len(result.series),
        )
