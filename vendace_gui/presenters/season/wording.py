"""The sentences that the stock's and the season's views share."""

from collections.abc import Iterable, Sequence

from core.i18n import N_, NO_VALUE, _, format_value, ngettext
from core.messages import Message
from core.season.decision import Season
from core.season.proposal import Proposal
from core.season.reasons import STATE_WORDS
from core.season.rule import State
from core.stock.assessment import Stock
from core.stock.estimates import Range
from vendace_gui.presenters.view import Flag, interval_text

_STATE_SENTENCES = {
    "good": N_("The stock is good."),
    "fair": N_("The stock is fair."),
    "weak": N_("The stock is weak."),
    "critical": N_("The stock is critical."),
    "unknown": N_("The state of the stock is not known."),
}
_PRESSURE_SENTENCES = {
    "light": N_("It is lightly fished."),
    "moderate": N_("It is moderately fished."),
    "heavy": N_("It is heavily fished."),
    "unknown": "",
}
_CHANGES = {
    1.2: N_("Fishing can grow by a fifth."),
    1.1: N_("Fishing can grow by a tenth."),
    0.8: N_("Cut fishing by a fifth."),
    0.75: N_("Cut fishing by a quarter."),
    0.5: N_("Cut fishing by half."),
    0.25: N_("Cut fishing to a quarter."),
    0.2: N_("Cut fishing to a fifth."),
}
# By the logbook's unit of effort: an amount of it, and a catch rate in it.
_UNITS = {
    "hour": (N_("{amount} hours"), N_("{rate} kg an hour")),
    "haul": (N_("{amount} hauls"), N_("{rate} kg a haul")),
    "net": (N_("{amount} nets"), N_("{rate} kg a net")),
    "day": (N_("{amount} days"), N_("{rate} kg a day")),
    "": (N_("{amount} units of effort"), N_("{rate} kg per unit of effort")),
}


def sentences(*parts: str) -> str:
    return " ".join(filter(None, parts))


def listed(messages: Iterable[Message]) -> str:
    return "\n".join(f"•\u00a0{message.text}" for message in messages)


def rounded(value: float) -> str:
    """To what the data can bear."""
    return format_value(float(f"{value:.2g}"), ",")


def range_text(value: Range | None, spec: str) -> str:
    if value is None:
        return NO_VALUE
    return f"{format_value(value.value, spec)} ({interval_text((value.low, value.high), spec)})"


def years_text(years: Sequence[int]) -> str:
    is_run = len(years) > 1 and years[-1] - years[0] == len(years) - 1
    return f"{years[0]}–{years[-1]}" if is_run else format_value(tuple(years))


def _unit(stock: Stock) -> tuple[str, str]:
    book = stock.record.logbook
    return _UNITS.get(book.effort_unit if book else "", _UNITS[""])


def effort_text(stock: Stock, amount: float) -> str:
    return _(
        _unit(stock)[0],
        amount=format_value(float(f"{amount:.3g}") if amount >= 100 else float(f"{amount:.2g}"), ","),
    )


def rate_text(stock: Stock, rate: float) -> str:
    return _(_unit(stock)[1], rate=rounded(rate))


def state_flag(state: State) -> Flag:
    text = _(STATE_WORDS[state]).capitalize()
    return Flag(
        text,
        "bad"
        if state == "critical"
        else "warning"
        if state == "weak"
        else "unknown"
        if state == "unknown"
        else "good",
    )


def state_sentences(season: Season) -> str:
    return sentences(_(_STATE_SENTENCES[season.state]), _(_PRESSURE_SENTENCES[season.pressure]))


def action_sentence(proposal: Proposal) -> str:
    share = round(proposal.effort_share, 2)
    if proposal.action == "close":
        return _("Close the fishery.")
    if proposal.ground == "reopening":
        return _("Allow only trial fishing.")
    if proposal.action == "sample" and share == 1:
        return _("Do not increase fishing until more is known.")
    if proposal.action == "keep":
        return _("Keep fishing as it is.")
    if share < 1 and proposal.ground in ("already_cut", "recovery", "last_seen_low"):
        return _("Hold fishing at {share:.0%} of its earlier level.", share=share)
    if share in _CHANGES:
        return _(_CHANGES[share])
    if share > 1:
        return _("Fishing can grow by {change:.0%}.", change=share - 1)
    return _("Cut fishing by {change:.0%}.", change=1 - share)


def permit_sentence(season: Season) -> str:
    if (permits := season.permits) is None or season.action == "close":
        return ""
    count, kind = permits.proposed, season.options.facts.permit_kind
    amount = {
        "permits": ngettext("{count} permit", "{count} permits", count),
        "seines": ngettext("{count} seine", "{count} seines", count),
        "trawls": ngettext("{count} trawl", "{count} trawls", count),
        "units": ngettext("{count} gear unit", "{count} gear units", count),
    }[kind]
    if permits.season_share != 1:
        return _(
            "Allow {amount}, on {share:.0%} of the usual fishing days.",
            amount=amount,
            share=permits.season_share,
        )
    if count == permits.today:
        return _("Allow {amount}, as before.", amount=amount)
    return _("Allow {amount} instead of {today}.", amount=amount, today=permits.today)


def _amounts(catch: Range) -> dict[str, str]:
    return {"value": rounded(catch.value), "low": rounded(catch.low), "high": rounded(catch.high)}


def catch_title(season: Season) -> str:
    return _("Expected catch") if season.is_whole_catch else _("Expected catch in the logbook")


def catch_text(proposal: Proposal) -> str:
    if (catch := proposal.catch_kg) is None:
        return NO_VALUE
    if not catch.high:
        return _("none")
    return _("{value} kg ({low}–{high})", **_amounts(catch))


def catch_sentence(season: Season) -> str:
    if (catch := season.proposal.catch_kg) is None or not catch.high:
        return ""
    if season.is_whole_catch:
        return _("Expect a catch of about {value} kg ({low}–{high}).", **_amounts(catch))
    return _("The logbook's fishers can expect about {value} kg ({low}–{high}).", **_amounts(catch))


def effort_sentence(season: Season) -> str:
    fishing, years = season.signs.fishing, years_text(season.reference_years)
    if season.action == "close" or (season.action == "sample" and season.effort_share == 1):
        return ""
    if fishing is None or season.effort is None:
        return (
            _("That is measured against the usual fishing of {years}.", years=years)
            if season.effort_share != 1
            else ""
        )
    effort, before = (effort_text(season.stock, each) for each in (season.effort, fishing.reference))
    if season.effort_share == 1:
        return _("In the logbook that is {effort} a season, as in {years}.", effort=effort, years=years)
    return _(
        "In the logbook that is {effort} a season, against {before} in {years}.",
        effort=effort,
        before=before,
        years=years,
    )


def closing_sentence(season: Season) -> str:
    if (rate := season.proposal.closing_rate) is None:
        return ""
    return _(
        "If a week brings under {rate}, stop for the rest of the month.", rate=rate_text(season.stock, rate)
    )


def how_sure(stock: Stock) -> str:
    past = stock.hindcast
    if not past.trials or past.error is None or past.error_as_last_year is None:
        return _("There are too few years to try the forecast on this lake's past.")
    hits = _(
        "Tried on this lake's past, the forecast hit its likely range in {inside} years of {years}. It aims "
        "at 8 of 10.",
        inside=past.inside,
        years=len(past.trials),
    )
    if past.error < 0.95 * past.error_as_last_year:
        return sentences(hits, _("It came closer than “the same as last year”."))
    return sentences(hits, _("It came no closer than “the same as last year”."))
