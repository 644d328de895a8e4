"""The class game while it is played. These views are made from the records alone, never from the lake."""

from collections.abc import Sequence

import numpy as np

from core.i18n import N_, _, ngettext
from core.simulated.game import MAX_CLOSED_MONTHS, Hint
from core.simulated.hidden_lake import (
    AGES,
    FIRST_SEASON,
    MONTHS,
    PAST_SEASONS,
    SAMPLE_SIZE,
    SEASONS,
    WEEKS_A_MONTH,
    Choice,
    SeasonRecord,
)
from vendace_gui.presenters.charts import Axis, Bars, Chart, Layer, Line, Points, Rule
from vendace_gui.presenters.harvest.watch import MONTH_NAMES
from vendace_gui.presenters.season import wording
from vendace_gui.presenters.view import Column, Table, View

GAME_TITLE = N_("Class game")

Records = Sequence[SeasonRecord]


def lake_name(number: int) -> str:
    return _("Simulated lake {number}", number=str(number))


def present_plots(records: Records) -> View:
    return View(_news(records), blocks=[_rates(records), _catches(records), _ages(records), _sizes(records)])


def present_tables(records: Records) -> View:
    latest_first = records[::-1]
    return View("", blocks=[_logbook(latest_first), _samples(latest_first), _weeks(records[-1])])


def choice_text(choice: Choice) -> str:
    permits = ngettext("{count} permit", "{count} permits", choice.permits)
    if not choice.stop_under:
        return permits
    return _("{permits}, and a stop under {rate:.0f} kg a haul", permits=permits, rate=choice.stop_under)


def hint_text(hint: Hint) -> str:
    return wording.sentences(
        _("The program would choose {choice}.", choice=choice_text(hint.choice)),
        wording.state_sentences(hint.season),
        hint.season.reasons[-1].text,
    )


def seasons_axis(*, with_past: bool = True) -> Axis:
    first = FIRST_SEASON - PAST_SEASONS * with_past
    return Axis(_("Year"), whole=True, low=first - 0.6, high=FIRST_SEASON + SEASONS - 0.4)


def takeover_line() -> Rule:
    return Rule(x=FIRST_SEASON - 0.5, dash="dot")


def _usual_rate(records: Records) -> float:
    return float(np.mean([each.rate for each in records[:PAST_SEASONS]]))


def _news(records: Records) -> str:
    latest, usual = records[-1], _usual_rate(records)
    if len(records) == PAST_SEASONS:
        return _(
            "The lake is yours for {seasons} seasons. Catch as much as you can, but keep the stock from "
            "running low, and close at most {most} months in all. So far {permits} permits have caught about "
            "{usual:.0f} kg a haul.",
            most=MAX_CLOSED_MONTHS,
            seasons=SEASONS,
            permits=latest.choice.permits,
            usual=usual,
        )
    young = _("Young of the year made up {share:.0%} of the sample.", share=latest.counts[0] / SAMPLE_SIZE)
    if not latest.choice.permits:
        return wording.sentences(_("Nobody fished in {year}.", year=latest.year), young)
    catch = _(
        "The catch of {year} was {tonnes:.1f} t, or {rate:.0f} kg a haul against the usual {usual:.0f}.",
        year=latest.year,
        tonnes=latest.catch.sum() / 1000,
        rate=latest.rate,
        usual=usual,
    )
    stops = ngettext(
        "Fishing was stopped in {count} month.",
        "Fishing was stopped in {count} months.",
        latest.closed_months,
    )
    return wording.sentences(catch, stops if latest.closed_months else "", young)


def _years(records: Records) -> list[int]:
    return [each.year for each in records]


def _rates(records: Records) -> Chart:
    years, rates = _years(records), [each.rate for each in records]
    stopping = [each for each in records if each.choice.stop_under and each.choice.permits]
    layers: list[Layer] = [
        takeover_line(),
        Rule(y=_usual_rate(records), label=_("Usual")),
        Line(years, rates),
        Points(years, rates, size=0.7),
    ]
    if stopping:
        limits = [each.choice.stop_under for each in stopping]
        layers.append(Points(_years(stopping), limits, _("Your stop"), "accent", symbol="triangle", size=0.7))
    return Chart(_("Catch a haul"), seasons_axis(), Axis(_("kg"), low=0), layers)


def _catches(records: Records) -> Chart:
    years, tonnes = _years(records), [each.catch.sum() / 1000 for each in records]
    layers: list[Layer] = [
        takeover_line(),
        Bars(years[:PAST_SEASONS], tonnes[:PAST_SEASONS], _("Before"), "muted"),
    ]
    if len(records) > PAST_SEASONS:
        layers.append(Bars(years[PAST_SEASONS:], tonnes[PAST_SEASONS:], _("You")))
    return Chart(_("Catch"), seasons_axis(), Axis(_("Tonnes"), low=0), layers)


def _ages(records: Records) -> Chart:
    tops = np.cumsum([each.counts for each in records], axis=1)[:, [0, 1, -1]].T / SAMPLE_SIZE
    feet = [np.zeros(len(records)), *tops[:-1]]
    layers = [
        Bars(_years(records), top, label, colour, base=foot)
        for label, colour, foot, top in zip(("0+", "1+", _("Older")), (2, 1, 6), feet, tops, strict=True)
    ]
    share = Axis(_("Share"), percent=True, low=0, high=1)
    return Chart(_("Ages in the October sample"), seasons_axis(), share, [takeover_line(), *layers])


def _sizes(records: Records) -> Chart:
    years, weights = _years(records), [each.weights[1] for each in records]
    layers: list[Layer] = [
        takeover_line(),
        Line(years, weights, colour="accent"),
        Points(years, weights, colour="accent", size=0.7),
    ]
    return Chart(_("Weight at 1+"), seasons_axis(), Axis(_("g")), layers)


def _logbook(records: Records) -> Table:
    columns = [
        Column(_("Year")),
        Column(_("Permits")),
        Column(_("Stop under (kg a haul)"), ".0f"),
        Column(_("Hauls"), ",.0f"),
        Column(_("Catch (kg)"), ",.0f"),
        Column(_("Catch a haul (kg)"), ".0f"),
        Column(_("Closed months")),
    ]
    rows = [
        [
            *(each.year, each.choice.permits, each.choice.stop_under or None),
            *(each.hauls.sum(), each.catch.sum(), each.rate, each.closed_months),
        ]
        for each in records
    ]
    return Table(_("Logbook"), columns, rows)


def _samples(records: Records) -> Table:
    ages = [*(f"{age}+" for age in range(AGES - 1)), _("Older")]
    columns = [Column(_("Year")), *(Column(age, ".0f") for age in ages), Column(_("Weight at 1+ (g)"), ".1f")]
    rows = [[each.year, *each.counts, each.weights[1]] for each in records]
    return Table(_("Ages in the October sample"), columns, rows)


def _weeks(record: SeasonRecord) -> Table:
    rates = [
        catch / hauls if hauls else _("Closed")
        for catch, hauls in zip(record.catch, record.hauls, strict=True)
    ]
    weeks = [Column(_("Week {number}", number=week + 1), ".0f") for week in range(WEEKS_A_MONTH)]
    rows = [
        [_(MONTH_NAMES[month - 1]), *rates[place * WEEKS_A_MONTH :][:WEEKS_A_MONTH]]
        for place, month in enumerate(MONTHS)
    ]
    return Table(_("Kilograms a haul in {year}", year=record.year), [Column(_("Month")), *weeks], rows)
