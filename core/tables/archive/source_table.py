"""One imported table: its cells as they were, its plan, and the user's corrections."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from core.tables.archive.duplicates import repeated_rows
from core.tables.model.cells import Sheet
from core.tables.model.plan import Corrections, Plan, rows_in, runs
from core.tables.model.settings import Choices
from core.tables.typed.reading import Reading, read_table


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
