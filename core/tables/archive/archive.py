"""Everything that has been imported: the cells as they were, what they mean, and the user's corrections."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Self

import numpy as np
import pandas as pd

from core.dataset import COLUMNS, Dataset
from core.messages import Message
from core.tables.archive.duplicates import repeated_rows
from core.tables.model.cells import Sheet
from core.tables.model.plan import Corrections, Plan, rows_in, runs
from core.tables.model.settings import Choices
from core.tables.typed.reading import Reading, read_table
from core.tables.values.names import loose_key, species_key, unify

if TYPE_CHECKING:
    from core.tables.archive.summary import ImportSummary


@dataclass(frozen=True)
class SourceTable:
    """One table of one file."""

    sheet: Sheet
    plan: Plan
    choices: Choices = field(default_factory=Choices)  # kept so that the preview can be opened again
    corrections: Corrections = field(default_factory=Corrections)

    @cached_property
    def reading(self) -> Reading:
        return read_table(self.sheet, self.plan, self.corrections)

    def with_cell(self, row: int, column: int, text: str) -> Self:
        others = [cell for cell in self.corrections.cells if cell[:2] != (row, column)]
        changed = [(row, column, text.strip())] if text.strip() != self.sheet.columns[column][row] else []
        return replace(self, corrections=replace(self.corrections, cells=tuple(sorted(others + changed))))

    def with_rows(self, rows: Sequence[int] | np.ndarray, *, used: bool) -> Self:
        """Exclude the rows, or use them although they were excluded or set aside."""
        height = self.sheet.height
        excluded, restored = (
            rows_in(self.corrections.excluded, height),
            rows_in(self.corrections.restored, height),
        )
        excluded[rows], restored[rows] = not used, used
        restored &= rows_in((run for stretches in self.plan.set_aside.values() for run in stretches), height)
        return replace(
            self, corrections=replace(self.corrections, excluded=runs(excluded), restored=runs(restored))
        )

    def without_repeats_of(self, earlier: Iterable["SourceTable"]) -> Self:
        # The rows as they came are compared, so that a typo which was corrected does not come back.
        fellows = [table for table in earlier if table.plan.kind == self.plan.kind]
        if not fellows or self.choices.options.duplicates == "keep":
            return self
        repeated = np.zeros(self.sheet.height, bool)
        frames = [frame for table in fellows for frame in table._versions()]
        repeated[repeated_rows(self.plan.kind, self._versions()[0], frames)] = True
        if not repeated.any():
            return self
        return replace(
            self, plan=replace(self.plan, set_aside={**self.plan.set_aside, "duplicate": runs(repeated)})
        )

    def _versions(self) -> list[pd.DataFrame]:
        """The records as they came and, if different, as they are now."""
        aside = {reason: rows for reason, rows in self.plan.set_aside.items() if reason != "duplicate"}
        if self.corrections == Corrections() and aside == self.plan.set_aside:
            return [self.reading.frame]
        return [
            read_table(self.sheet, replace(self.plan, set_aside=aside), Corrections()).frame,
            self.reading.frame,
        ]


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
        from core.tables.archive.notes import archive_caveats

        return archive_caveats(self)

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

    def summary(self) -> "ImportSummary":
        from core.tables.archive.summary import summarise

        return summarise(self)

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
        from core.tables.archive.storage import pack

        return pack(self.tables)

    @classmethod
    def from_members(cls, members: Mapping[str, bytes]) -> Self:
        from core.tables.archive.storage import unpack

        return cls(unpack(members))
