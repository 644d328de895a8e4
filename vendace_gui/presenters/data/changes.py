"""What an incoming table does to the earlier ones: the rows that are new, changed and gone."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice

import pandas as pd

from core.i18n import NO_VALUE, _
from core.messages import Message, caveat, note
from core.tables.archive.changes import Arrival, Changes, Part, update_caveats
from core.tables.preview import Preview
from vendace_gui.presenters.data.rows import record_parts
from vendace_gui.presenters.view import Column, Table, View

_MAX_LISTED = 100  # of each kind


def with_update(view: View, preview: Preview, place: int) -> View:
    """The preview's finding, led by what the table updates or by the question whether it does."""
    messages = [*view.caveats, *preview.entries[place].draft.sheet.notes]
    arrival = preview.arrivals.get(place)
    if arrival is None:
        return replace(view, caveats=messages)
    if preview.asking == [place]:
        messages = [message for message in messages if message.code != "other_question"]
    if arrival.question:
        question = caveat(
            "update_or_add",
            "Is this a new version of {earlier}, or does it hold other rows? An update replaces the earlier "
            "rows, and adding keeps both.",
            earlier=dict(arrival.question.message.values)["earlier"],
        )
        return View(
            _("Your answer is needed before this can be imported."),
            [question, *_outcomes(preview, place), *messages],
        )
    changes = arrival.changes
    on_update = [each for each in update_caveats([changes]) if each.code not in ("updated", "duplicate_rows")]
    finding = _finding(changes) if changes.updated else view.finding
    if kept := sum(outcome.kept for outcome in changes.corrections):
        finding += " " + _("The update keeps {count:,} of your corrections.", count=kept)
    return View(finding, [*on_update, *messages])


def present_changes(arrival: Arrival | None) -> View | None:
    if arrival is None or not any(arrival.changes.counts.values()):
        return None
    changes = arrival.changes
    kinds = (
        ([_("Gone"), row, values, ""] for part in changes.gone for row, values in _described(part)),
        (row for before, after in changes.changed for row in _changed(before, after)),
        ([_("New"), row, "", values] for part in changes.new for row, values in _described(part)),
    )
    listed = [list(islice(rows, _MAX_LISTED + 1)) for rows in kinds]
    is_cut = any(len(rows) > _MAX_LISTED for rows in listed)
    table = Table(
        _("Rows"),
        [Column(_("Change")), Column(_("Row")), Column(_("Before")), Column(_("Now"))],
        list(chain.from_iterable(rows[:_MAX_LISTED] for rows in listed)),
        footnote=_("The first {count} of each kind are listed.", count=_MAX_LISTED) if is_cut else "",
    )
    return View("", blocks=[table])


def _outcomes(preview: Preview, place: int) -> Iterator[Message]:
    kind, totals = preview.drafts[place].plan.kind, {}
    for answer in ("update", "add"):
        if not (archive := preview.with_same_source(place, answer).archive):
            return
        data = archive.dataset
        totals[answer] = data.fish["count"].sum() if kind == "fish" else data.logbook["catch"].sum()
    if kind == "fish":
        yield note(
            "outcomes", "An update gives {update:,.0f} fish in all, and adding gives {add:,.0f}.", **totals
        )
    elif kind == "logbook":
        yield note(
            "outcomes", "An update gives {update:,.0f} kg in all, and adding gives {add:,.0f} kg.", **totals
        )


def _finding(changes: Changes) -> str:
    earlier = tuple(dict.fromkeys(changes.updated))
    if not any(changes.counts.values()):
        return _("This updates {earlier}. No row has changed.", earlier=earlier)
    return _(
        "This updates {earlier}. Rows new: {new:,}, changed: {changed:,}, gone: {gone:,}, "
        "unchanged: {unchanged:,}.",
        earlier=earlier,
        unchanged=changes.unchanged,
        **changes.counts,
    )


def _records(part: Part) -> Iterator[tuple[int, pd.Series]]:
    return ((int(part.records.index[place]), part.records.iloc[place]) for place in range(len(part.records)))


def _described(part: Part) -> Iterator[tuple[int, str]]:
    return ((row, " · ".join(record_parts(record))) for row, record in _records(part))


def _changed(before: Part, after: Part) -> Iterator[list[object]]:
    """Only the values that differ, or the columns would be too wide to compare."""
    for (_row, old), (row, new) in zip(_records(before), _records(after), strict=True):
        was, now = record_parts(old), record_parts(new)
        yield [
            _("Changed"),
            row,
            " · ".join(text for text in was if text not in now) or NO_VALUE,
            " · ".join(text for text in now if text not in was) or NO_VALUE,
        ]
