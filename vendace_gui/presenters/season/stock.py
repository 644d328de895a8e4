"""The stock through the years, next season's forecast, and how such forecasts have done."""

import math
from collections.abc import Collection, Iterator

import numpy as np

from core.i18n import N_, _, format_value
from core.messages import Message
from core.season.reasons import dying
from core.stock.assessment import Stock
from core.stock.estimates import Range
from vendace_gui.presenters.season.charts import (
    hindcast_chart,
    mortality_chart,
    sample_blocks,
    stock_chart,
    year_class_chart,
)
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
            *hindcast_chart(stock),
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


def closing_blocks(stock: Stock, said: Collection[Message] = ()) -> Iterator[Block]:
    if wishes := [wish for wish in stock.wishes if wish not in said]:
        yield Paragraph(listed(wishes), _("What would help most"))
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
