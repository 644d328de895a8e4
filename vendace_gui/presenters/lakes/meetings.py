"""Past decisions beside what was proposed and forecast, and what then happened."""

from collections.abc import Sequence

from core.i18n import NO_VALUE, _
from core.meeting import Meeting
from core.season.meetings import Outcome, outcome_of
from core.season.reasons import ACTION_WORDS
from core.stock.assessment import Stock
from core.stock.estimates import Range
from vendace_gui.presenters.season.wording import range_text, rate_text, years_text
from vendace_gui.presenters.view import Column, Table


def meetings_table(meetings: Sequence[Meeting], stock: Stock) -> Table:
    titles = (_("Season"), _("Proposed"), _("Decided"), _("Forecast"), _("What happened"))
    rows = [
        (
            str(each.year),
            _proposed(each),
            _decided(each),
            _forecast(each, stock),
            _happened(outcome_of(each, stock), stock),
        )
        for each in reversed(meetings)
    ]
    footnote = _(
        "The stock is a share of the lake's usual, and the fishing a share of that in the seasons before "
        "the proposal."
    )
    return Table(_("Past decisions"), [Column(title) for title in titles], rows, footnote=footnote)


def _proposed(meeting: Meeting) -> str:
    action = _(ACTION_WORDS[meeting.proposed]).capitalize()
    if meeting.proposed_share in (0, 1):
        return action
    return _(
        "{action}: {share:.0%} of {years}",
        action=action,
        share=meeting.proposed_share,
        years=years_text(meeting.reference_years),
    )


def _decided(meeting: Meeting) -> str:
    return "\n".join(filter(None, [_(ACTION_WORDS[meeting.decided]).capitalize(), meeting.remark]))


def _forecast(meeting: Meeting, stock: Stock) -> str:
    lines = [
        meeting.spawners and _("Stock {share}", share=range_text(Range(*meeting.spawners), ".0%")),
        meeting.catch_rate and rate_text(stock, meeting.catch_rate[0]),
    ]
    return "\n".join(line for line in lines if line) or NO_VALUE


def _happened(outcome: Outcome, stock: Stock) -> str:
    lines = []
    if outcome.spawners is not None:
        lines.append(_("Stock {share:.0%}", share=outcome.spawners))
    if outcome.catch_rate is not None:
        lines.append(rate_text(stock, outcome.catch_rate))
    if outcome.effort_share is not None:
        lines.append(_("Fishing {share:.0%}", share=outcome.effort_share))
    return "\n".join(lines) or _("Not yet known")
