"""A table's plan while it is being made, and as the preview shows it."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from core.tables.detect.blocks import filled_down
from core.tables.model.cells import HEAD_ROWS, Cells, Sheet
from core.tables.model.plan import Plan, Question, rows_in
from core.tables.model.settings import Choices, ImportOptions


@dataclass(frozen=True, eq=False)
class Draft:
    """A table as the preview shows it. It can be imported once no question is left."""

    sheet: Sheet
    choices: Choices
    plan: Plan
    questions: tuple[Question, ...] = ()
    is_table: bool = True  # false for a sheet of notes


@dataclass(eq=False)
class Drafting:
    """What the steps that complete a plan share. Each changes `plan`, or adds to `questions`."""

    sheet: Sheet
    plan: Plan
    used: np.ndarray  # for each row
    options: ImportOptions
    questions: list[Question] = field(default_factory=list)

    @property
    def titles(self) -> list[str]:
        return titles_above(self.sheet, min(self.plan.header_rows, default=self.plan.first_row))

    def cells(self, place: int) -> Cells:
        return self.sheet.columns[place].take(self.used)

    def written_out(self, place: int) -> Cells:
        """With merged cells and blocks filled in."""
        closed = self.sheet.cells_in_rows() == 0
        closed[: self.plan.first_row] = True
        for reason in ("header", "total"):
            closed |= rows_in(self.plan.set_aside.get(reason, ()), self.sheet.height)
        return filled_down(self.sheet, place, self.sheet.columns[place], self.plan, closed).take(self.used)

    def change(self, place: int, **changes: Any) -> None:
        columns = list(self.plan.columns)
        columns[place] = replace(columns[place], **changes)
        self.plan = replace(self.plan, columns=tuple(columns))


def titles_above(sheet: Sheet, top: int) -> list[str]:
    return [title for row in range(min(top, HEAD_ROWS)) if (title := " ".join(filter(None, sheet.row(row))))]


def used_rows(sheet: Sheet, plan: Plan) -> np.ndarray:
    used = sheet.cells_in_rows() > 0
    used[: plan.first_row] = False
    return used & ~rows_in((run for runs in plan.set_aside.values() for run in runs), sheet.height)
