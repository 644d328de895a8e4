"""One imported table: its cells as they were, its plan, and the user's corrections."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np

from core.tables.model.cells import Sheet
from core.tables.model.plan import Corrections, Plan, rows_in, runs
from core.tables.model.settings import Choices
from core.tables.typed.reading import Reading, read_table

RULES_VERSION = 2  # raise it when detection changes, so that saved projects are offered the new reading


@dataclass(frozen=True)
class SourceTable:
    """One table of one file."""

    sheet: Sheet
    plan: Plan
    choices: Choices = field(default_factory=Choices)  # kept so that the preview can be opened again
    corrections: Corrections = field(default_factory=Corrections)
    rules: int = RULES_VERSION  # by which the plan was made, or last confirmed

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

    def with_rows_set_aside(self, rows: np.ndarray, reason: str) -> Self:
        if not len(rows):
            return self
        chosen = rows_in(self.plan.set_aside.get(reason, ()), self.sheet.height)
        chosen[rows] = True
        return replace(self, plan=replace(self.plan, set_aside={**self.plan.set_aside, reason: runs(chosen)}))

    def without_reason(self, reason: str) -> Self:
        """With the rows that were set aside for this reason back in use."""
        if reason not in self.plan.set_aside:
            return self
        others = {name: rows for name, rows in self.plan.set_aside.items() if name != reason}
        return replace(self, plan=replace(self.plan, set_aside=others))
