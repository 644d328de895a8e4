"""What the preview says of one table: its open questions, or what importing it would give."""

import re
from collections.abc import Sequence
from dataclasses import replace

from core.i18n import _
from core.messages import Message, caveat, note
from core.tables.archive.archive import Archive
from core.tables.archive.source_table import SourceTable
from core.tables.archive.table_notes import table_notes
from core.tables.detect.drafting import Draft
from core.tables.model.cells import Sheet, column_letter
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


def first_column_beside(draft: Draft, drafts: Sequence[Draft]) -> str:
    """The letter at which a table begins, if another stands to the left of it."""
    sheet = draft.sheet
    widths = [len(other.sheet.columns) for other in drafts if _place(other.sheet) == _place(sheet)]
    start = max((width for width in widths if width < len(sheet.columns)), default=0)
    return column_letter(start) if start else ""


def _place(sheet: Sheet) -> tuple[str, int]:
    return sheet.origin.name, sheet.origin.first_row
