"""Everything that has been imported: the cells as they were, what they mean, and the user's corrections."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import pandas as pd

from core.dataset import COLUMNS, Dataset
from core.messages import Message
from core.tables.archive.changes import UPDATE_CODES, Arrival, Changes, update_caveats, update_notes
from core.tables.archive.notes import archive_caveats
from core.tables.archive.source_table import SourceTable
from core.tables.archive.storage import pack, unpack
from core.tables.archive.summary import ImportSummary, summarise
from core.tables.values.names import loose_key, species_key, unify


@dataclass(frozen=True)
class Archive:
    tables: tuple[SourceTable, ...] = ()
    notes: tuple[Message, ...] = field(default=(), compare=False)  # on what the last import did

    @property
    def source_names(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(table.sheet.origin.file for table in self.tables))

    @property
    def source_files(self) -> dict[str, set[str]]:
        """By the full path of each imported file, the digests of the versions that its tables came from."""
        files: dict[str, set[str]] = {}
        for origin in (table.sheet.origin for table in self.tables if table.sheet.origin.path):
            files.setdefault(origin.path, set()).add(origin.digest)
        return files

    @cached_property
    def dataset(self) -> Dataset:
        frames = [table.reading.frame.reset_index(drop=True) for table in self.tables]
        for name in ("lake", "species", "gear", "name"):
            having = [frame for frame in frames if name in frame]
            unified = unify(
                [frame[name] for frame in having], species_key if name == "species" else loose_key
            )
            for frame, column in zip(having, unified, strict=True):
                frame[name] = column
        by_kind: dict[str, list[pd.DataFrame]] = {}
        for table, frame in zip(self.tables, frames, strict=True):
            same_kind = by_kind.setdefault(table.plan.kind, [])
            if "position" in frame:  # rows of different tables are no pairs
                frame["position"] += sum(len(other) for other in same_kind if other["position"].notna().any())
            if "position" in frame and same_kind:  # a row that brings one new value may repeat its others
                known = pd.concat([*same_kind, frame]).duplicated(
                    ["lake", "name", "year", "position", "value"]
                )
                frame = frame[~known.to_numpy()[len(known) - len(frame) :]]
            same_kind.append(frame)
        return Dataset(
            **{kind: pd.concat(by_kind[kind], ignore_index=True) for kind in COLUMNS if kind in by_kind}
        )

    @cached_property
    def caveats(self) -> tuple[Message, ...]:
        """What every analysis of these data should say. They name no file, encoding or row."""
        on_updates = [message for message in self.notes if message.code in UPDATE_CODES]
        return (*archive_caveats(self.tables, self.dataset, self.notes), *on_updates)

    def prepared(self) -> Self:
        """With its dataset and caveats worked out, so that the window need not wait for them."""
        data = self.dataset
        _ = data.lakes, data.species, data.gears, data.years, self.caveats
        return self

    def release(self, keeping: Iterable["Archive"]) -> None:
        """Free what can be worked out again, or a long history of corrections would fill the memory."""
        kept = {id(part) for archive in keeping for part in (archive, *archive.tables)}
        for part, cached in ((self, "dataset"), *((table, "reading") for table in self.tables)):
            if id(part) not in kept:
                vars(part).pop(cached, None)

    def summary(self) -> ImportSummary:
        return summarise(self.tables, self.dataset, (*self.caveats, *self.notes))

    def adding(self, tables: Iterable[SourceTable], notes: Iterable[Message] = ()) -> Self:
        """With more tables, which may update earlier ones. Raises the question where that cannot be told."""
        archive, arrivals = self.joined_by(tables, notes)
        for arrival in arrivals:
            if arrival.question:
                raise arrival.question
        return archive

    def joined_by(
        self, tables: Iterable[SourceTable], notes: Iterable[Message] = ()
    ) -> tuple[Self, list[Arrival]]:
        incoming = tuple(tables)
        if len(incoming) == 1 and not self.tables:  # nothing to compare, so the start is spared the imports
            alone = Arrival(incoming[0], Changes(incoming[0].sheet.origin.name), None, has_choice=False)
            return type(self)(incoming, tuple(notes)), [alone]
        from core.tables.archive.joining import join

        joined, arrivals = join(self.tables, incoming)
        changes = [arrival.changes for arrival in arrivals]
        return type(self)(joined, (*notes, *update_caveats(changes), *update_notes(changes))), arrivals

    def replacing(self, place: int, table: SourceTable) -> Self:
        return type(self)((*self.tables[:place], table, *self.tables[place + 1 :]))

    def without(self, place: int) -> Self:
        """Without one table. Rows that repeated it come back into use."""
        from core.tables.archive.joining import without_repeats

        kept = list(self.tables[:place])
        for table in self.tables[place + 1 :]:
            kept.append(without_repeats(table, kept) if "duplicate" in table.plan.set_aside else table)
        return type(self)(tuple(kept))

    def with_file_moved(self, path: str, to: str) -> Self:
        def moved(table: SourceTable) -> SourceTable:
            sheet = replace(table.sheet, origin=replace(table.sheet.origin, path=to))
            return replace(table, sheet=sheet) if table.sheet.origin.path == path != to else table

        return type(self)(tuple(map(moved, self.tables)))

    def to_members(self) -> dict[str, bytes]:
        return pack(self.tables)

    @classmethod
    def from_members(cls, members: Mapping[str, bytes]) -> Self:
        return cls(unpack(members))
