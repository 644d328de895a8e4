"""What the preview says of one table: its open questions, or what importing it would give."""

import re
from dataclasses import replace

from core.i18n import _
from core.messages import Message, caveat, note
from core.tables.archive.archive import Archive
from core.tables.archive.notes import table_notes
from core.tables.archive.source_table import SourceTable
from core.tables.preview import Preview
from vendace_gui.presenters.data.rows import table_finding
from vendace_gui.presenters.view import View

_COMMAND_LINE_HINT = re.compile(r" \([^()]*=[^()]*\)(?=\.$)")
_SHOWN_IN_THE_FORM = ("sex_meanings", "unused_columns", "fork_length", "ages_in_seasons")


def present_entry(preview: Preview, place: int, table: SourceTable | None) -> View:
    entry = preview.entries[place]
    messages = [_for_the_window(question.error.message) for question in entry.draft.questions]
    if entry.remembered:
        messages.append(note("remembered", "Your earlier choices for this header are used again."))
    if not entry.included:
        return View(
            _("This table is not imported. Tick it in the list to import it."),
            [entry.reason] if entry.reason else [],
        )
    if table is None:
        return View(_("Your answer is needed before this can be imported."), messages)
    if preview.asking:
        messages.append(caveat("other_question", "Another table in the list, marked ✖, needs your answer."))
    messages += map(_for_the_window, Archive((table,)).caveats)
    if preview.archive:  # what only shows when the tables are put together
        messages += [
            each
            for each in preview.archive.caveats
            if each.code in ("no_lake", "no_year", "counted_and_single")
        ]
    messages += [each for each in table_notes(table) if each.code not in _SHOWN_IN_THE_FORM]
    return View(
        table_finding(table),
        list(
            {message.code + message.template + str(message.values): message for message in messages}.values()
        ),
    )


def _for_the_window(question: Message) -> Message:
    """Without the closing "(name=value)", since here there are menus to answer with."""
    if not _COMMAND_LINE_HINT.search(question.text):
        return question
    return replace(question, template="{text}", values=(("text", _COMMAND_LINE_HINT.sub("", question.text)),))
