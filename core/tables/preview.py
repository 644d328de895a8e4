"""An import that the user can still change. Each change gives a new preview."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

from core.messages import Message, note
from core.tables.archive.archive import Archive
from core.tables.archive.carrying import earlier_choices, redrafted
from core.tables.archive.changes import Arrival
from core.tables.archive.joining import without_repeats
from core.tables.archive.source_table import SourceTable
from core.tables.detect.planning import Draft, draft_table
from core.tables.importing import reasons_to_pass_over
from core.tables.model.cells import Sheet
from core.tables.model.settings import Choices, ImportOptions
from core.tables.passing_over import read_together
from core.tables.remembered import OF_ONE_FILE, header_key, recall, remember

Source = Callable[[ImportOptions], list[Sheet]]  # reads a file, or what was pasted


@dataclass(frozen=True, eq=False)
class Entry:
    draft: Draft
    header: str  # from `header_key`
    source: Source | None = None  # none once the table is in the project
    included: bool = True
    reason: Message | None = None  # why it was not included at first
    remembered: bool = False


@dataclass(frozen=True, eq=False)
class Preview:
    entries: tuple[Entry, ...]
    base: Archive  # what the tables join
    reviewed: int | None = None  # the table of `base` that is being looked at again

    @classmethod
    def of_sources(cls, sources: Sequence[Source], base: Archive) -> Self:
        return cls(
            tuple(entry for source in sources for entry in _entries(source, ImportOptions(), base)), base
        )

    @classmethod
    def of_drafts(cls, drafts: Sequence[Draft], base: Archive) -> Self:
        """Tables of the project, read again."""
        return cls(tuple(Entry(draft, header_key(draft.sheet)) for draft in drafts), base)

    @classmethod
    def of_table(cls, archive: Archive, place: int) -> Self:
        table = archive.tables[place]
        draft = Draft(table.sheet, table.choices, table.plan)
        return cls((Entry(draft, header_key(table.sheet)),), archive, place)

    @cached_property
    def drafts(self) -> list[Draft]:
        """Each entry's draft, with the lake or year that its name gives among the others."""
        if not any(entry.source for entry in self.entries):
            return [entry.draft for entry in self.entries]
        included = [entry.draft for entry in self.entries if entry.included]
        named = iter(read_together(included, adding=bool(self.base.tables)))
        return [next(named) if entry.included else entry.draft for entry in self.entries]

    @property
    def asking(self) -> list[int]:
        """The included entries that have a question open."""
        return self._asking_of_cells or [place for place, each in self.arrivals.items() if each.question]

    @property
    def archive(self) -> Archive | None:
        """What accepting would give. None while a question is open or nothing is included."""
        return None if self.asking else self._joined[0]

    @property
    def arrivals(self) -> dict[int, Arrival]:
        """By entry, how it joins the tables before it. Empty until every entry can be read."""
        return self._joined[1]

    def table(self, place: int) -> SourceTable | None:
        """An entry as it would be imported."""
        if place in self.arrivals:
            return self.arrivals[place].table
        if self.reviewed is not None and self.archive:
            return self.archive.tables[self.reviewed]
        draft = self.drafts[place]
        return None if draft.questions else SourceTable(draft.sheet, draft.plan, draft.choices)

    @property
    def _asking_of_cells(self) -> list[int]:
        return [place for place, entry in enumerate(self.entries) if entry.included and entry.draft.questions]

    @cached_property
    def _joined(self) -> tuple[Archive | None, dict[int, Arrival]]:
        drafts = {place: draft for place, draft in enumerate(self.drafts) if self.entries[place].included}
        if self._asking_of_cells or not drafts:
            return None, {}
        tables = [SourceTable(draft.sheet, draft.plan, draft.choices) for draft in drafts.values()]
        if self.reviewed is None:
            notes = [message for entry in self.entries for message in entry.draft.sheet.notes]
            archive, arrivals = self.base.joined_by(tables, notes)
            return archive, dict(zip(drafts, arrivals, strict=True))
        old = self.base.tables[self.reviewed]
        if tables[0].plan is old.plan:
            return self.base, {}
        table = replace(tables[0], corrections=old.corrections)
        return self.base.replacing(
            self.reviewed, without_repeats(table, self.base.tables[: self.reviewed])
        ), {}

    def including(self, place: int, included: bool) -> Self:
        entries = list(self.entries)
        entries[place] = replace(entries[place], included=included)
        return replace(self, entries=tuple(entries))

    def with_options(self, place: int, **changes: Any) -> Self:
        entry = self.entries[place]
        if entry.source and changes.keys() & {"encoding", "delimiter"}:
            again = _entries(entry.source, replace(entry.draft.choices.options, **changes), self.base)
            others = [other for other in self.entries if other.source is not entry.source]
            first = [other.source for other in self.entries].index(entry.source)
            return replace(self, entries=(*others[:first], *again, *others[first:]))
        return self._changed(
            place,
            lambda choices: replace(choices, options=replace(choices.options, **changes)),
            alone=bool(changes.keys() & {*OF_ONE_FILE, "series_name"}),
        )

    def with_same_source(self, place: int, answer: str) -> Self:
        """Update or add, for all the tables of this file that the choice concerns."""
        source, entries = self.entries[place].source, list(self.entries)
        for other, arrival in self.arrivals.items():
            if other == place or (source and entries[other].source is source and arrival.has_choice):
                draft = entries[other].draft
                choices = replace(draft.choices, options=replace(draft.choices.options, same_source=answer))
                entries[other] = replace(entries[other], draft=replace(draft, choices=choices))
        return replace(self, entries=tuple(entries))

    def with_role(self, place: int, column: int, role: str) -> Self:
        """A role that only one column can have moves to this one."""
        is_shared = role in ("", "index") or (
            role == "count" and self.drafts[place].plan.columns[column].tags
        )

        def change(choices: Choices) -> Choices:
            others = {
                other: "" if has == role and not is_shared else has for other, has in choices.roles.items()
            }
            return replace(choices, roles={**others, column: role})

        return self._changed(place, change)

    def afresh(self, place: int) -> Self:
        """Forget the user's choices, and go by the file."""

        def change(choices: Choices) -> Choices:
            return Choices(
                ImportOptions(encoding=choices.options.encoding, delimiter=choices.options.delimiter)
            )

        return self._changed(place, change)

    def remember_choices(self) -> None:
        for entry in self.entries:
            if entry.included:
                remember(entry.header, entry.draft.choices)

    def _changed(self, place: int, change: Callable[[Choices], Choices], *, alone: bool = False) -> Self:
        """The change also reaches the other tables with the same header."""
        chosen = self.entries[place]

        def changed(entry: Entry) -> Entry:
            if entry is not chosen and (alone or not entry.header or entry.header != chosen.header):
                return entry
            draft = draft_table(entry.draft.sheet, change(entry.draft.choices))
            if self.reviewed is not None:
                draft = redrafted(self.base.tables[self.reviewed], draft)
            has_become_table = draft.is_table and not entry.draft.is_table
            return replace(entry, draft=draft, included=entry.included or has_become_table, remembered=False)

        return replace(self, entries=tuple(map(changed, self.entries)))


def _entries(source: Source, options: ImportOptions, base: Archive) -> list[Entry]:
    entries = []
    for sheet in source(options):
        header = header_key(sheet)
        of_this_file = earlier_choices(base.tables, sheet, Choices())
        known = recall(header) if of_this_file == Choices() else of_this_file
        read_as = {"encoding": options.encoding, "delimiter": options.delimiter}
        choices = known or Choices()
        choices = replace(choices, options=replace(choices.options, **read_as))  # type: ignore[arg-type]
        entries.append(Entry(draft_table(sheet, choices), header, source, remembered=known is not None))
    reasons = reasons_to_pass_over([entry.draft for entry in entries])
    return [
        _as_before(replace(entry, included=not reason, reason=reason), base)
        for entry, reason in zip(entries, reasons, strict=True)
    ]


def _as_before(entry: Entry, base: Archive) -> Entry:
    """A new version of a workbook starts with the sheets that were ticked the last time."""
    origin = entry.draft.sheet.origin
    earlier = [
        table.sheet.origin for table in base.tables if origin.path and table.sheet.origin.path == origin.path
    ]
    if not any(origin.sheet in was.all_sheets and was.digest != origin.digest for was in earlier):
        return entry
    if not any(was.sheet == origin.sheet for was in earlier):
        reason = note("left_out_before", "This sheet was left out when the file was imported before.")
        return replace(entry, included=False, reason=entry.reason or reason)
    is_whole_sheet = origin.first_row == 1 and entry.draft.is_table
    return replace(entry, included=True) if is_whole_sheet else entry
