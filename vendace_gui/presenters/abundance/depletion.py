"""Depletion: one season's fall in the catch rate, and the stock at the start of each season."""

import math

from core.abundance.depletion import Depletion
from core.abundance.leslie import NoEstimate, SeasonDepletion, StockEstimate
from core.analysis import Interval
from core.i18n import _
from core.statistics import Estimate
from vendace_gui.presenters.charts import Axis, Bars, Chart, Layer, Line, Points
from vendace_gui.presenters.mortality.shared import estimate_points, with_interval
from vendace_gui.presenters.view import Block, Column, Table, View, interval_text, without_empty_columns


def present_depletion(result: Depletion) -> View:
    season = result.open_season
    blocks: list[Block] = [_leslie_chart(season, result.options.m)] if len(season.rates) > 1 else []
    if len(result.seasons) > 1 and any(each.leslie for each in result.seasons):
        blocks.append(_seasons_chart(result))
    return View(_finding(result), result.caveats, [*blocks, without_empty_columns(_table(result))])


def rounded(value: float, digits: int = 2) -> float:
    """To as many figures as an estimate of a stock can bear."""
    return round(value, digits - 1 - math.floor(math.log10(value))) if value > 0 else value


def rough_text(value: float, ci: Interval) -> str:
    return with_interval(Estimate(rounded(value), ci=(rounded(ci[0]), rounded(ci[1]))), ",")


def _finding(result: Depletion) -> str:
    season, estimated = result.open_season, sum(each.leslie is not None for each in result.seasons)
    if not estimated:
        return _("The logbook gives no estimate of the stock.")
    if season.leslie is None:
        text = _("The season {year} gives no estimate of the stock.", year=season.year)
    elif season.year is None:
        text = _(
            "The stock at the start, in the unit of the catch, was about {stock}. The fishing took "
            "{taken:.0%} of it.",
            stock=rough_text(season.leslie.stock, season.leslie.ci),
            taken=season.taken,
        )
    else:
        text = _(
            "When the season {year} began, the stock was about {stock:,} kg (95 % interval {interval}). The "
            "fishing took {taken:.0%} of it.",
            year=season.year,
            stock=rounded(season.leslie.stock),
            interval=interval_text([rounded(end) for end in season.leslie.ci], ","),
            taken=season.taken,
        )
    if len(result.seasons) == 1:
        return text
    count = _(
        "There is an estimate for {number} of the {seasons} seasons.",
        number=estimated,
        seasons=len(result.seasons),
    )
    return f"{text} {count}"


def _leslie_chart(season: SeasonDepletion, m: float) -> Chart:
    label = _("Corrected for natural deaths") if m and season.days.is_dated else _("Observed")
    layers: list[Layer] = [
        Points(season.taken_before, season.rates, label, size=0.7, hollow=not season.leslie)
    ]
    if fit := season.leslie:
        layers.append(Line([0, fit.stock], [fit.q * fit.stock, 0], _("Leslie's line"), "accent"))
        layers.append(Points([fit.stock], [0], _("Stock at the start"), "accent", symbol="diamond", size=1.3))
    if season.year is None:
        return Chart(
            _("Fall in the catch rate"),
            Axis(_("Catch so far"), low=0),
            Axis(_("Catch per unit effort"), low=0),
            layers,
        )
    title = _("Fall in the catch rate, season {year}", year=season.year)
    return Chart(title, Axis(_("Catch so far (kg)"), low=0), Axis(_("kg per unit effort"), low=0), layers)


def _seasons_chart(result: Depletion) -> Chart:
    years = [season.year or 0 for season in result.seasons]
    estimates = [
        Estimate(each.leslie.stock, ci=each.leslie.ci) if each.leslie else None for each in result.seasons
    ]
    layers: list[Layer] = [
        Bars(years, [season.catch for season in result.seasons], _("Catch"), "muted"),
        estimate_points(years, estimates, label=_("Stock at the start"), colour="accent", keys=years),
    ]
    # One barely bounded interval would flatten everything else.
    top = min(
        max(one.ci[1] for one in estimates if one and one.ci), 2 * max(one.value for one in estimates if one)
    )
    top = 1.05 * max(top, *(season.catch for season in result.seasons))
    return Chart(
        _("Stock and catch by season"), Axis(_("Season"), whole=True), Axis(_("kg"), low=0, high=top), layers
    )


def _cells(estimate: StockEstimate | None) -> tuple[float | None, Interval | None]:
    if estimate is None:
        return None, None
    return rounded(estimate.stock, 3), (rounded(estimate.ci[0], 3), rounded(estimate.ci[1], 3))


def _table(result: Depletion) -> Table:
    remarks = {
        NoEstimate.TOO_FEW_DAYS: _("Too few days"),
        NoEstimate.NO_FALL: _("No clear fall"),
        NoEstimate.GROWING: _("Growing season"),
        NoEstimate.BELOW_CATCH: _("Too steep a fall"),
    }
    columns = (
        Column(_("Season")),
        Column(_("Days")),
        Column(_("Catch"), ",.0f"),
        Column(_("Stock (Leslie)"), ","),
        Column(_("95 % interval"), ",", interval=True),
        Column(_("Share taken"), ".0%"),
        Column(_("Stock (DeLury)"), ","),
        Column(_("Remark")),
    )
    rows = [
        (
            season.year,
            len(season.rates),
            season.catch,
            *_cells(season.leslie),
            season.taken,
            _cells(season.delury)[0],
            remarks[season.withheld] if season.withheld else "",
        )
        for season in result.seasons
    ]
    return Table(
        _("Seasons"),
        columns,
        rows,
        strong_rows=[result.seasons.index(result.open_season)],
        keys=[season.year for season in result.seasons],
        footnote=_(
            "A season runs from May to April, and is named by the year in which it begins. The stock is "
            "what the gear can catch. Seasons with a clear fall are often those of a small stock."
        ),
    )
