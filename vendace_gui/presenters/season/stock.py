"""The stock through the years, next season's forecast, and how such forecasts have done."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from core.i18n import N_, _, format_value
from core.season.proposal import judged_mortality
from core.season.reasons import dying
from core.season.rule import STATE_LIMITS, bearable_z
from core.statistics import Floats, known_mean
from core.stock.assessment import Stock
from core.stock.estimates import Range
from vendace_gui.presenters.charts import Axis, Band, Bars, Chart, Layer, Line, Points, Rule
from vendace_gui.presenters.season.wording import how_sure, listed, rate_text, rounded, sentences, years_text
from vendace_gui.presenters.view import Block, Column, Paragraph, Table, View, interval_text

_METHODS = {
    "catch_at_age": N_(
        "A catch-at-age model follows each year class through the samples, the catches and the catch rate "
        "or survey."
    ),
    "catch_survey": N_(
        "The catch-survey analysis of Collie and Sissenwine (1983) follows two groups, the young of the year "
        "and older fish, through the catches and the catch rate or survey."
    ),
    "index": N_("The lake's own index stands for the stock, relative to its mean."),
}
_BASES = {
    "survey": N_("The survey gives the tonnes."),
    "depletion": N_("The fall of the catch rate within seasons gives the tonnes."),
    "natural_mortality": N_(
        "Nothing anchors the tonnes, so they rest on the assumed range of natural mortality."
    ),
}


def present_stock(stock: Stock) -> View:
    blocks: list[Block] = []
    if stock.method:
        blocks += [
            stock_chart(stock, wide=True),
            *_hindcast_chart(stock),
            *year_class_chart(stock),
            *mortality_chart(stock),
        ]
        blocks.append(Paragraph(sentences(how_sure(stock), _errors(stock)), _("How sure")))
        blocks += _tonnes(stock)
        blocks.append(Paragraph(_(_METHODS[stock.method]), _("Method")))
    else:
        blocks += sample_blocks(stock)
    blocks += closing_blocks(stock)
    blocks += [_yearly_table(stock)] if stock.method else []
    return View(_finding(stock), stock.caveats, blocks)


def _finding(stock: Stock) -> str:
    if not (stock.present and (now := stock.present.spawners)):
        return sentences(_("These data cannot show how large the stock is."), *_sample_sentences(stock))
    parts = [
        _(
            "In {year} the spawning stock was {share:.0%} of the lake's usual (likely {interval}).",
            year=stock.present.year,
            share=now.value,
            interval=interval_text((now.low, now.high), ".0%"),
        )
    ]
    if stock.forecast and (ahead := stock.forecast.spawners):
        parts.append(
            _(
                "The forecast for {year} is {share:.0%} ({interval}).",
                year=stock.forecast.year,
                share=ahead.value,
                interval=interval_text((ahead.low, ahead.high), ".0%"),
            )
        )
    if stock.forecast and (rate := stock.forecast.catch_rate) and stock.record.logbook:
        parts.append(
            _(
                "Expect about {rate} ({low}–{high}).",
                rate=rate_text(stock, rate.value),
                low=rounded(rate.low),
                high=rounded(rate.high),
            )
        )
    return sentences(*parts)


def _sample_sentences(stock: Stock) -> Iterator[str]:
    if stock.mortality:
        yield _(
            "Each year {dying:.0%} of the adult fish are caught or die.",
            dying=dying(stock.mortality.recent.value),
        )
    if stock.samples and stock.samples.yearling_weight:
        yield _("A fish of age 1+ weighs {weight:.0f} g.", weight=stock.samples.yearling_weight)
    elif stock.samples and stock.samples.mean_length:
        yield _(
            "The fish of the latest samples were {length:.0f} mm long on average.",
            length=stock.samples.mean_length,
        )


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


def _hindcast_chart(stock: Stock) -> Iterator[Chart]:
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


def _errors(stock: Stock) -> str:
    past = stock.hindcast
    if past.error is None or past.error_as_last_year is None:
        return ""
    return _(
        "It was typically off by a factor of {error:.2f}, and last year's value by {plain:.2f}.",
        error=math.exp(past.error),
        plain=math.exp(past.error_as_last_year),
    )


def _tonnes(stock: Stock) -> Iterator[Paragraph]:
    if not (stock.tonnes and stock.present and (now := stock.present.spawners)):
        return
    size = stock.tonnes.mean.times(now.value)
    spread = np.hypot(
        np.log([size.low / size.value, size.high / size.value]),
        np.log([now.low / now.value, now.high / now.value]),
    )
    low, high = size.value * np.exp(spread * [-1, 1])
    text = sentences(
        _(
            "In {year} the spawning stock was roughly {low}–{high} tonnes.",
            year=stock.present.year,
            low=rounded(low),
            high=rounded(high),
        ),
        _(_BASES[stock.tonnes.basis]),
        ""
        if stock.tonnes.is_whole_lake
        else _("That holds if the logbook has the whole catch; if not, type in the lake's yearly catch."),
    )
    yield Paragraph(text, _("In tonnes"))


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


def closing_blocks(stock: Stock) -> Iterator[Block]:
    if stock.wishes:
        yield Paragraph(listed(stock.wishes), _("What would help most"))
    if stock.sources:
        rows = [
            (
                str(each.label),
                years_text(range(each.span.first, each.span.last + 1)),
                format_value(each.missing or None),
                _("yes") if each.is_used else _("only in part"),
            )
            for each in stock.sources
        ]
        yield Table(
            _("Data used"),
            [Column(title) for title in (_("Data"), _("Years"), _("Missing years"), _("Used"))],
            rows,
        )


def _yearly_table(stock: Stock) -> Table:
    def cells(value: Range | None) -> tuple[object, object]:
        return (value.value, (value.low, value.high)) if value else (None, None)

    likely, book = Column(_("Likely range (80 %)"), ".0%", interval=True), stock.record.logbook
    columns = [
        Column(_("Year")),
        Column(_("Spawning stock"), ".0%"),
        likely,
        Column(_("Year class"), ".0%"),
        likely,
    ]
    columns += [
        Column(_("Mortality Z"), ".2f"),
        Column(_("Catch per unit effort"), ",.3g"),
        Column(_("Effort"), ",.4g"),
    ]
    rows = [
        (
            year.year,
            *cells(year.spawners),
            *cells(year.year_class),
            year.z,
            stock.record.rate[place],
            book and book.effort[place],
        )
        for place, year in enumerate(stock.years)
    ]
    return Table(
        _("The stock year by year"),
        columns,
        rows,
        folded=True,
        footnote=_("A year is the season from May to the next April."),
    )
