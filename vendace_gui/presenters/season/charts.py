"""The charts of a stock."""

from collections.abc import Iterator, Sequence

import numpy as np

from core.i18n import _
from core.season.proposal import judged_mortality
from core.season.reasons import dying
from core.season.rule import STATE_LIMITS, bearable_z
from core.statistics import Floats, known_mean
from core.stock.assessment import Stock
from core.stock.estimates import Range
from vendace_gui.presenters.charts import Axis, Band, Bars, Chart, Layer, Line, Points, Rule
from vendace_gui.presenters.view import Block


def _columns(ranges: Sequence[Range | None]) -> Floats:
    """Values, lows and highs."""
    return np.array([(each.value, each.low, each.high) if each else [np.nan] * 3 for each in ranges]).T


def stock_chart(stock: Stock, *, wide: bool = False, plain: bool = False) -> Chart:
    """`plain` words it for a reader who knows no statistics."""
    years = stock.record.years
    values, low, high = _columns([year.spawners for year in stock.years])
    layers: list[Layer] = [
        Band(years, low, high, _("Likely range") if plain else _("Likely range (80 %)")),
        Rule(y=1.0, label=_("Usual")),
        Rule(y=STATE_LIMITS["fair"], label=_("Weak below"), colour="bad", dash="dot"),
        Line(years, values, _("Spawning stock"), width=1.4),
        Points(years, values, _("Spawning stock"), size=0.6),
    ]
    if wide and stock.index and stock.method != "index":
        relative = stock.index.values / known_mean(stock.index.values)
        layers.append(Points(years, relative, str(stock.index.label), "muted", symbol="square", size=0.6))
    if stock.forecast and (ahead := stock.forecast.spawners):
        year = stock.forecast.year
        layers += [
            Line([years[-1], year], [values[-1], ahead.value], colour="accent", dash="dash"),
            Points(
                [year],
                [ahead.value],
                _("Forecast"),
                "accent",
                symbol="diamond",
                low=[ahead.low],
                high=[ahead.high],
            ),
        ]
    axis = Axis(_("Share of the usual"), percent=True, low=0)
    return Chart(_("Spawning stock through the years"), Axis(_("Year"), whole=True), axis, layers, wide=wide)


def year_class_chart(stock: Stock) -> Iterator[Chart]:
    values, low, high = _columns([year.year_class for year in stock.years])
    if np.isfinite(values).any():
        years = stock.record.years
        yield Chart(
            _("Strength of the year classes"),
            Axis(_("Year class"), whole=True),
            Axis(_("Share of the usual"), percent=True, low=0),
            [
                Bars(years, values, _("Year class")),
                Points(years, values, _("Likely range (80 %)"), "ink", size=0.4, low=low, high=high),
                Rule(y=1.0, label=_("Usual")),
            ],
        )


def mortality_chart(stock: Stock) -> Iterator[Chart]:
    if stock.mortality and any(year.z for year in stock.years):
        shares = [dying(year.z or 0.0) for year in stock.years]
        layers: list[Layer] = [Line(stock.record.years, shares, _("Adults caught or dying"), width=1.4)]
        if judged := judged_mortality(stock):
            layers.append(Rule(y=dying(bearable_z(judged.m)), label=_("What the lake bears"), colour="bad"))
            layers.append(Rule(y=dying(judged.m), label=_("Without fishing (assumed)")))
        axis = Axis(_("Share of the adults, a year"), percent=True, low=0, high=1)
        yield Chart(_("Mortality through the years"), Axis(_("Year"), whole=True), axis, layers)


def hindcast_chart(stock: Stock) -> Iterator[Chart]:
    if (trials := stock.hindcast.trials) and stock.index:
        years = np.array([trial.year for trial in trials])
        values, low, high = _columns([trial.forecast for trial in trials])
        yield Chart(
            _("Past forecasts, and what came"),
            Axis(_("Year"), whole=True),
            Axis(str(stock.index.label), low=0),
            [
                Points(years, values, _("Forecast"), "accent", symbol="diamond", low=low, high=high),
                Points(
                    years - 0.2,
                    [each.last_year for each in trials],
                    _("Same as last year"),
                    "muted",
                    symbol="square",
                    size=0.6,
                ),
                Points(years, [each.observed for each in trials], _("What came"), "ink"),
            ],
        )


def sample_blocks(stock: Stock, *, with_rates: bool = True) -> list[Block]:
    """What can be shown of a lake whose stock cannot be followed."""
    blocks: list[Block] = []
    if stock.samples and (shares := stock.samples.age_shares) is not None:
        names = [str(age) for age in range(shares.size - 1)] + [_("older")]
        title = (
            _("Ages in the samples of {year}", year=stock.samples.year)
            if stock.samples.year
            else _("Ages in the samples")
        )
        axis = Axis(_("Share of the fish"), percent=True, low=0)
        blocks.append(Chart(title, Axis(_("Age"), names=names), axis, [Bars(np.arange(shares.size), shares)]))
    if with_rates and np.isfinite(rates := stock.record.current_rate).any():
        title = _("Catch per unit effort")
        blocks.append(
            Chart(title, Axis(_("Year"), whole=True), Axis(title, low=0), [Bars(stock.record.years, rates)])
        )
    return blocks
