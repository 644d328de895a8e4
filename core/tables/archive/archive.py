"""Everything that has been imported: the cells as they were, what they mean, and the user's corrections."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import pandas as pd

from core.dataset import COLUMNS, Dataset
from core.messages import Message
from core.tables.archive.notes import archive_caveats
from core.tables.archive.source_table import SourceTable
from core.tables.archive.storage import pack, unpack
from core.tables.archive.summary import ImportSummary, summarise
from core.tables.values.names import loose_key, species_key, unify


@dataclass(frozen=True)
class Archive:
    tables: tuple[SourceTable, ...] = ()
    notes: tuple[Message, ...] = field(default=(), compare=False)  # on sheets that this import passed over

    @property
    def source_names(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(table.sheet.origin.file for table in self.tables))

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
            fellows = by_kind.setdefault(table.plan.kind, [])
            if "position" in frame:  # rows of different tables are no pairs
                frame["position"] += sum(len(other) for other in fellows if other["position"].notna().any())
            if "position" in frame and fellows:  # a row that brings one new value may repeat its others
                known = pd.concat([*fellows, frame]).duplicated(["lake", "name", "year", "position", "value"])
                frame = frame[~known.to_numpy()[len(known) - len(frame) :]]
            fellows.append(frame)
        return Dataset(
            **{kind: pd.concat(by_kind[kind], ignore_index=True) for kind in COLUMNS if kind in by_kind}
        )

    @cached_property
    def caveats(self) -> tuple[Message, ...]:
        """What every analysis of these data should say. They name no file, encoding or row."""
        return archive_caveats(self.tables, self.dataset, self.notes)

    def prepared(self) -> Self:
        """With its dataset and caveats worked out, so that the window need not wait for them."""
        _ = self.dataset, self.caveats
        return self

    def release(self, keeping: Iterable["Archive"]) -> None:
        """Free what can be worked out again, or a long history of corrections would fill the memory."""
        kept = {id(part) for archive in keeping for part in (archive, *archive.tables)}
        for part, cached in ((self, "dataset"), *((table, "reading") for table in self.tables)):
            if id(part) not in kept:
                vars(part).pop(cached, None)

    def summary(self) -> ImportSummary:
        return summarise(self.tables, self.dataset, (*self.caveats, *self.notes))

    def adding(self, tables: Iterable[SourceTable]) -> Self:
        """With more tables. Rows that are here already are set aside."""
        joined = list(self.tables)
        for table in tables:
            joined.append(table.without_repeats_of(joined))
        return type(self)(tuple(joined))

    def replacing(self, place: int, table: SourceTable) -> Self:
        return type(self)((*self.tables[:place], table, *self.tables[place + 1 :]))

    def without(self, place: int) -> Self:
        """Without one table. Rows that repeated it come back into use."""
        later = []
        for table in self.tables[place + 1 :]:
            if "duplicate" in table.plan.set_aside:
                aside = {
                    reason: rows for reason, rows in table.plan.set_aside.items() if reason != "duplicate"
                }
                table = replace(table, plan=replace(table.plan, set_aside=aside))
            later.append(table)
        return type(self)(self.tables[:place]).adding(later)

    def to_members(self) -> dict[str, bytes]:
        return pack(self.tables)

    @classmethod
    def from_members(cls, members: Mapping[str, bytes]) -> Self:
        return cls(unpack(members))
