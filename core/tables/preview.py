"""An import that the user can still change. Each change gives a new preview."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

from core.messages import Message
from core.tables.archive.archive import Archive
from core.tables.archive.source_table import SourceTable
from core.tables.detect.naming import label_together
from core.tables.detect.planning import Draft, draft_table
from core.tables.importing import reasons_to_pass_over
from core.tables.model.cells import Sheet
from core.tables.model.settings import Choices, ImportOptions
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
        return cls(tuple(entry for source in sources for entry in _entries(source, ImportOptions())), base)

    @classmethod
    def of_table(cls, archive: Archive, place: int) -> Self:
        table = archive.tables[place]
        draft = Draft(table.sheet, table.choices, table.plan)
        return cls((Entry(draft, header_key(table.sheet)),), archive, place)

    @cached_property
    def drafts(self) -> list[Draft]:
        """Each entry's draft, with the lake or year that its name gives among the others."""
        if self.reviewed is not None:
            return [entry.draft for entry in self.entries]
        included = [entry.draft for entry in self.entries if entry.included]
        named = iter(label_together(included, adding=bool(self.base.tables)))
        return [next(named) if entry.included else entry.draft for entry in self.entries]

    @property
    def asking(self) -> list[int]:
        """The included entries that have a question open."""
        return [place for place, entry in enumerate(self.entries) if entry.included and entry.draft.questions]

    @cached_property
    def archive(self) -> Archive | None:
        """What accepting would give. None while a question is open or nothing is included."""
        drafts = [draft for draft, entry in zip(self.drafts, self.entries, strict=True) if entry.included]
        if self.asking or not drafts:
            return None
        tables = [SourceTable(draft.sheet, draft.plan, draft.choices) for draft in drafts]
        if self.reviewed is None:
            return self.base.adding(tables)
        old = self.base.tables[self.reviewed]
        if tables[0].plan is old.plan:
            return self.base
        table = replace(tables[0], corrections=old.corrections)
        return self.base.replacing(self.reviewed, table.without_repeats_of(self.base.tables[: self.reviewed]))

    def table(self, place: int) -> SourceTable | None:
        """An entry as it would be imported."""
        entry, draft = self.entries[place], self.drafts[place]
        if self.archive is None or not entry.included:
            return None if draft.questions else SourceTable(draft.sheet, draft.plan, draft.choices)
        before = sum(other.included for other in self.entries[:place])
        return self.archive.tables[len(self.base.tables) + before if self.reviewed is None else self.reviewed]

    def including(self, place: int, included: bool) -> Self:
        entries = list(self.entries)
        entries[place] = replace(entries[place], included=included)
        return replace(self, entries=tuple(entries))

    def with_options(self, place: int, **changes: Any) -> Self:
        entry = self.entries[place]
        if entry.source and changes.keys() & {"encoding", "delimiter"}:
            again = _entries(entry.source, replace(entry.draft.choices.options, **changes))
            others = [other for other in self.entries if other.source is not entry.source]
            first = [other.source for other in self.entries].index(entry.source)
            return replace(self, entries=(*others[:first], *again, *others[first:]))
        return self._changed(
            place,
            lambda choices: replace(choices, options=replace(choices.options, **changes)),
            alone=bool(changes.keys() & {*OF_ONE_FILE, "series_name"}),
        )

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
                draft = _with_old_names(draft, self.base.tables[self.reviewed])
            has_become_table = draft.is_table and not entry.draft.is_table
            return replace(entry, draft=draft, included=entry.included or has_become_table, remembered=False)

        return replace(self, entries=tuple(map(changed, self.entries)))


def _entries(source: Source, options: ImportOptions) -> list[Entry]:
    entries = []
    for sheet in source(options):
        header = header_key(sheet)
        known = recall(header)
        read_as = {"encoding": options.encoding, "delimiter": options.delimiter}
        choices = known or Choices()
        choices = replace(choices, options=replace(choices.options, **read_as))  # type: ignore[arg-type]
        entries.append(Entry(draft_table(sheet, choices), header, source, remembered=known is not None))
    reasons = reasons_to_pass_over([entry.draft for entry in entries])
    return [
        replace(entry, included=not reason, reason=reason)
        for entry, reason in zip(entries, reasons, strict=True)
    ]


def _with_old_names(draft: Draft, old: SourceTable) -> Draft:
    """Keep a lake or year that was told from the tables which were imported together with this one."""
    options = draft.choices.options
    told = {"lake": options.lake_name, "year": options.sample_year, "series": options.series_name}
    kept = [
        label
        for label in old.plan.labels
        if label.source != "user" and told.get(label.role) is None and not draft.plan.gives(label.role)
    ]
    labels = sorted([*draft.plan.labels, *kept], key=lambda label: label.row)
    return replace(draft, plan=replace(draft.plan, labels=tuple(labels)))
