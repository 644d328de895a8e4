"""Cells, a plan and corrections, turned into a typed table and its problems. Nothing is guessed here."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from core.dataset import COLUMNS, table
from core.tables.detect.blocks import filled_down
from core.tables.model.cells import Cells, Sheet
from core.tables.model.plan import SET_ASIDE, Corrections, Plan, rows_in
from core.tables.model.problems import Why, cell_numbers
from core.tables.typed.by_kind import READERS
from core.tables.typed.checks import suspects
from core.tables.typed.hauls import with_empty_hauls, with_grades_added_up
from core.tables.typed.role_reader import RoleReader

NOT_DATA, USED = -1, 0  # a row's state; from 1 on, its place in SET_ASIDE
STATES = {reason: state for state, reason in enumerate(SET_ASIDE, 1)}


@dataclass(frozen=True, eq=False)
class Reading:
    frame: pd.DataFrame  # a table of the plan's kind, indexed by the sheet's rows
    columns: list[Cells]  # as `written_out` gives them
    states: np.ndarray  # for each row of the sheet
    problems: pd.DataFrame  # row, column, why
    moved: int  # rows that went to the previous season
    held_back: np.ndarray  # for each problem: whether its value is impossible, and left out until confirmed

    @cached_property
    def problem_cells(self) -> np.ndarray:
        """The problems as plain rows, which are quick to look up one by one."""
        return self.problems.to_numpy()

    @property
    def rows_read(self) -> int:
        return int((self.states != NOT_DATA).sum())

    @property
    def rows_used(self) -> int:
        return int((self.states == USED).sum())


def row_states(sheet: Sheet, plan: Plan, corrections: Corrections) -> np.ndarray:
    is_data = sheet.cells_in_rows() > 0
    is_data[: plan.first_row] = False
    states = np.zeros(sheet.height, np.int8)
    for reason, stretches in plan.set_aside.items():
        states[rows_in(stretches, sheet.height)] = STATES[reason]
    states[rows_in(corrections.restored, sheet.height)] = USED
    states[rows_in(corrections.excluded, sheet.height)] = STATES["excluded"]
    states[~is_data] = NOT_DATA
    return states


def written_out(sheet: Sheet, plan: Plan, corrections: Corrections, states: np.ndarray) -> list[Cells]:
    """The columns as they are read: corrected, and with merged cells and blocks filled in."""
    edits: dict[int, dict[int, str]] = {}
    for row, place, text in corrections.cells:
        edits.setdefault(place, {})[row] = text
    closed = np.isin(states, (NOT_DATA, STATES["header"], STATES["total"]))
    return [
        filled_down(sheet, place, cells.edited(edits.get(place, {})), plan, closed)
        for place, cells in enumerate(sheet.columns)
    ]


def read_table(sheet: Sheet, plan: Plan, corrections: Corrections) -> Reading:
    states = row_states(sheet, plan, corrections)
    reader = RoleReader(written_out(sheet, plan, corrections, states), plan, np.flatnonzero(states == USED))
    fields = READERS[plan.kind](reader)
    frame = table(plan.kind, {name: fields[name] for name in COLUMNS[plan.kind] if name in fields})
    frame.index = pd.Index(reader.rows)
    held_back = _check(reader, frame, rows_in(corrections.confirmed, sheet.height))
    if plan.kind == "series":
        is_placed = frame["year"].notna() | frame["position"].notna()
        frame = frame[frame["value"].notna() & is_placed]
    if plan.gives("grade"):
        frame = with_grades_added_up(frame, reader.cells("haul").codes, reader.cells("grade").codes)
    if plan.adds_empty_hauls and plan.gives("species") and (plan.places("effort") or plan.counts_hauls):
        hauls = reader.cells("haul").codes
        frame = with_empty_hauls(plan.kind, frame, hauls[np.isin(reader.rows, frame.index)])
    reader.problems.add(np.flatnonzero(states == STATES["overlong"]), len(plan.columns) - 1, Why.OVERLONG)
    problems = reader.problems.frame()
    cells = cell_numbers(problems["row"].to_numpy(), problems["column"].to_numpy())
    return Reading(frame, reader.columns, states, problems, reader.moved, np.isin(cells, held_back))


def _check(reader: RoleReader, frame: pd.DataFrame, is_confirmed: np.ndarray) -> np.ndarray:
    """Flag what looks wrong, take impossible values out of the frame, and return the cells of those."""
    held_back = [np.empty(0, np.int64)]
    for role, why, flagged, impossible in list(suspects(reader.plan.kind, frame)):
        if not flagged.any():
            continue
        flagged = flagged & ~is_confirmed[reader.rows]
        reader.report(role, why, flagged)
        if reader.plan.holds_back_impossible and (left_out := flagged & impossible).any():
            frame[role] = frame[role].mask(left_out)
            held_back.append(cell_numbers(reader.rows[left_out], reader.place_of(role, left_out)))
    return np.concatenate(held_back)
