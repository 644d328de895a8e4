"""A decision's reasons and what has changed in a year, in words for a water owner."""

import math
from collections.abc import Iterator
from typing import Literal

import numpy as np

from core.i18n import N_
from core.messages import Message, note, phrase
from core.season.proposal import Proposal, Signs, judged_mortality
from core.season.rule import bearable_z
from core.stock.assessment import Stock
from core.stock.estimates import Range

STATE_WORDS = {
    "good": N_("good"),
    "fair": N_("fair"),
    "weak": N_("weak"),
    "critical": N_("critical"),
    "unknown": N_("not known"),
}
PRESSURE_WORDS = {
    "light": N_("light"),
    "moderate": N_("moderate"),
    "heavy": N_("heavy"),
    "unknown": N_("not known"),
}
ACTION_WORDS = {
    "increase": N_("fish more"),
    "keep": N_("fish as before"),
    "reduce": N_("fish less"),
    "close": N_("close the fishery"),
    "sample": N_("gather data first"),
}
_WEAK_CLASS, _STRONG_CLASS = 0.5, 1.4  # of the mean
_TOO_UNSURE = 8  # the ratio of an interval's ends
_REAL_CHANGE = math.log(1.25)

_GROUNDS = {
    "no_index": note(
        "no_index",
        "The data cannot yet tell whether the stock is large or small, so fishing should not grow.",
    ),
    "old_index": note(
        "old_index", "The stock has not been measured for three seasons or more, so fishing should not grow."
    ),
    "last_seen_low": note(
        "last_seen_low",
        "The stock was low when it was last measured, three seasons ago or more. Until it is measured again, "
        "fishing stays low.",
    ),
    "reopening": note(
        "reopening",
        "Nothing has measured the stock since fishing stopped. A little trial fishing will show it.",
    ),
    "collapse": note(
        "collapse",
        "So few spawners are left that all of them are needed. The survey will show when the stock is back.",
    ),
    "low_stock": note("low_stock", "With the stock this low, less fishing leaves more fish to spawn."),
    "high_mortality": note(
        "high_mortality", "Today's fishing takes more than the lake bears in the long run."
    ),
    "room": note(
        "room",
        "The lake bears more fishing. It is raised by a fifth a year at most, so that its effect shows in "
        "time.",
    ),
    "recovery": note(
        "recovery", "Fishing has lately been under its usual level, and can return by a fifth a year at most."
    ),
    "held_back": note(
        "held_back",
        "More fishing must wait for a season with a sound stock, good catches and moderate mortality.",
    ),
    "already_cut": note("already_cut", "Fishing has already been cut as far as the stock calls for."),
    "no_evidence": note("no_evidence", "Nothing calls clearly for a change."),
}


def dying(z: float) -> float:
    """The share of the adults that die in a year."""
    return 1 - math.exp(-z)


def class_strength(young: Range) -> Literal["weak", "usual", "strong", "unknown"]:
    if young.high > _TOO_UNSURE * young.low and young.high > _WEAK_CLASS:
        return "unknown"
    return "weak" if young.value < _WEAK_CLASS else "strong" if young.value > _STRONG_CLASS else "usual"


def reasons(stock: Stock, signs: Signs, proposal: Proposal) -> Iterator[Message]:
    if signs.state != "unknown":
        yield from _of_the_stock(stock, signs)
    else:
        yield from _of_thin_data(stock)
    if mortality := judged_mortality(stock):
        yield note(
            f"{signs.pressure}_fishing",
            "Each year {dying:.0%} of the adult fish are caught or die. A lake like this bears about "
            "{bearable:.0%}.",
            dying=dying(mortality.recent.value),
            bearable=dying(bearable_z(mortality.m)),
        )
    if signs.state in ("weak", "critical") and signs.pressure == "light":
        yield note(
            "not_from_fishing", "The fall seems to come from poor year classes more than from fishing."
        )
    if proposal.ground == "no_evidence" and signs.state in ("weak", "critical"):
        yield note(
            "bearable_dip", "A dip like this, with what is expected next season, does not yet call for a cut."
        )
    else:
        yield _GROUNDS[proposal.ground]
    if signs.state == "critical" and proposal.action != "close" and proposal.closing_rate:
        yield note(
            "keep_measuring",
            "A little fishing is left, because only the logbook will show when the stock is back.",
        )
    expected_rate = stock.forecast.catch_rate if stock.forecast else None
    if expected_rate and expected_rate.value < (proposal.closing_rate or 0):
        yield note(
            "often_stopped",
            "Catches are expected to be under the limit, so fishing will probably stop early in most months.",
        )


def _of_the_stock(stock: Stock, signs: Signs) -> Iterator[Message]:
    present = stock.present
    assert present
    assert present.spawners
    yield note(
        f"{signs.state}_stock",
        "In {year} the spawning stock was {share:.0%} of the lake's usual.",
        year=present.year,
        share=present.spawners.value,
    )
    if (
        signs.index is not None
        and signs.index < 0.8
        and not math.isclose(signs.index, present.spawners.value)
    ):
        yield note(
            "poor_catches",
            "The latest catch rate or survey was only {share:.0%} of the usual.",
            share=signs.index,
        )
    failed = [
        each.year
        for each in stock.years[-4:-1]
        if each.year_class and class_strength(each.year_class) == "weak"
    ]
    if len(failed) > 1 and signs.state in ("weak", "critical"):
        yield note("failed_classes", "These year classes were weak: {years}.", years=tuple(failed))
    if young := stock.years[-1].year_class:
        year = stock.years[-1].year
        strength = class_strength(young)
        if strength == "unknown":
            yield note("young_unknown", "The strength of the {year} year class is not yet known.", year=year)
        elif strength == "weak":
            yield note("weak_class", "The {year} year class is weak.", year=year)
        elif strength == "strong":
            yield note("strong_class", "The {year} year class is strong.", year=year)
        else:
            yield note("usual_class", "The {year} year class is of ordinary strength.", year=year)
    if stock.forecast and (ahead := stock.forecast.spawners):
        yield note(
            "outlook",
            "At today's fishing, the spawning stock of {year} is expected at about {share:.0%} of the usual.",
            year=stock.forecast.year,
            share=round(ahead.value * 20) / 20 if ahead.value > 0.2 else ahead.value,
        )


def _of_thin_data(stock: Stock) -> Iterator[Message]:
    rates = stock.record.current_rate
    if (known := np.flatnonzero(np.isfinite(rates))).size == 2:
        yield note(
            "two_rates",
            "The catch rate was {before:,.3g} in {first} and {after:,.3g} in {last}.",
            before=rates[known[0]],
            after=rates[known[1]],
            first=int(stock.record.years[known[0]]),
            last=int(stock.record.years[known[1]]),
        )
    if stock.wishes and stock.method is None:
        yield stock.wishes[0]


def changes(
    stock: Stock, now: tuple[Signs, Proposal], before: tuple[Signs, Proposal] | None
) -> Iterator[Message]:
    """`before` is the answer from the data that there were a year ago."""
    latest = [year.spawners.value for year in stock.years[-2:] if year.spawners]
    if len(latest) == 2:
        was, is_now = latest
        if math.log(is_now / was) > _REAL_CHANGE:
            yield note(
                "stock_rose",
                "The spawning stock rose from {was:.0%} to {now:.0%} of the usual.",
                was=was,
                now=is_now,
            )
        elif math.log(is_now / was) < -_REAL_CHANGE:
            yield note(
                "stock_fell",
                "The spawning stock fell from {was:.0%} to {now:.0%} of the usual.",
                was=was,
                now=is_now,
            )
        else:
            yield note("stock_steady", "The spawning stock is about as it was a year before.")
    if before is None:
        return
    (signs, proposal), (old_signs, old_proposal) = now, before
    if signs.state != old_signs.state:
        yield note(
            "state_changed",
            "A year ago the stock's state was {was}; now it is {now}.",
            was=phrase(STATE_WORDS[old_signs.state]),
            now=phrase(STATE_WORDS[signs.state]),
        )
    if signs.pressure != old_signs.pressure:
        yield note(
            "pressure_changed",
            "A year ago the fishing pressure was {was}; now it is {now}.",
            was=phrase(PRESSURE_WORDS[old_signs.pressure]),
            now=phrase(PRESSURE_WORDS[signs.pressure]),
        )
    if proposal.action != old_proposal.action:
        yield note(
            "action_changed",
            "A year ago the data said: {was}.",
            was=phrase(ACTION_WORDS[old_proposal.action]),
        )
    else:
        yield note(
            "action_same",
            "A year ago the data said the same: {was}.",
            was=phrase(ACTION_WORDS[proposal.action]),
        )
