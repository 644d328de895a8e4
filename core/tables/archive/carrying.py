"""The user's corrections and choices, carried from a table to its next version."""

from collections.abc import Iterable, Mapping
from dataclasses import fields, replace
from typing import NamedTuple

import numpy as np

from core.dataset import name_key
from core.tables.archive.changes import CorrectionOutcome
from core.tables.archive.source_table import SourceTable
from core.tables.detect.drafting import titles_above
from core.tables.detect.layout import find_layout
from core.tables.detect.naming import Siblings, with_labels
from core.tables.detect.planning import Draft
from core.tables.model.cells import Sheet
from core.tables.model.plan import Corrections, Plan, rows_in, runs
from core.tables.model.settings import Choices
from core.tables.values.numbers import number_or_nan

_MARKED_ROWS = tuple(item.name for item in fields(Corrections) if item.name != "cells")
_OF_ONE_IMPORT = ("sheet", "encoding", "delimiter", "duplicates", "same_source", "hidden_rows", "impossible")


class Carried(NamedTuple):
    table: SourceTable
    outcome: CorrectionOutcome


def carry_corrections(
    old: SourceTable, new: SourceTable, new_rows: Mapping[int, int], only_rows: np.ndarray | None
) -> Carried:
    """`new_rows` gives the row that each old one has become. `only_rows` go, if not the whole old table."""
    if old.corrections == Corrections():
        return Carried(new, CorrectionOutcome())
    leaving = (
        np.ones(old.sheet.height, bool) if only_rows is None else np.isin(range(old.sheet.height), only_rows)
    )
    columns = _same_columns(old.plan, new.plan)
    marked = {
        name: np.flatnonzero(rows_in(getattr(old.corrections, name), old.sheet.height) & leaving).tolist()
        for name in _MARKED_ROWS
    }
    cells = [cell for cell in old.corrections.cells if leaving[cell[0]]]
    touched = {row for row, _column, _text in cells}.union(*marked.values())
    new_rows = {**_equal_rows(old, new, touched - new_rows.keys(), new_rows.values(), columns), **new_rows}
    kept = lost = overruling = 0
    edits = {(row, column): text for row, column, text in new.corrections.cells}
    for row, column, text in cells:
        if row not in new_rows or column not in columns:
            lost += 1
        elif not _is_same_value(now := new.sheet.columns[columns[column]][new_rows[row]], text):
            edits[new_rows[row], columns[column]] = text
            kept += 1
            overruling += not _is_same_value(now, old.sheet.columns[column][row])
    stretches = {}
    for name, rows in marked.items():
        chosen = rows_in(getattr(new.corrections, name), new.sheet.height)
        moved = [new_rows[row] for row in rows if row in new_rows]
        chosen[moved] = True
        stretches[name] = runs(chosen)
        kept, lost = kept + len(moved), lost + len(rows) - len(moved)
    corrections = Corrections(tuple(sorted((*place, text) for place, text in edits.items())), **stretches)
    return Carried(replace(new, corrections=corrections), CorrectionOutcome(kept, lost, overruling))


def with_labels_of(old: SourceTable, plan: Plan, choices: Choices) -> Plan:
    """Keep a lake or year that was told from the tables which were imported together with the old one."""
    options = choices.options
    told = {"lake": options.lake_name, "year": options.sample_year, "series": options.series_name}
    kept = [
        label
        for label in old.plan.labels
        if label.source != "user"
        and told.get(label.role) is None
        and not plan.gives(label.role, *(["date"] if label.role in ("year", "month") else []))
    ]
    return replace(plan, labels=tuple(sorted([*plan.labels, *kept], key=lambda label: label.row)))


def without_new_guesses(old: SourceTable, new: SourceTable) -> Plan:
    """Beside other tables more is read into a name or a title. An update must not change its rows by that."""

    def titles(table: SourceTable) -> list[str]:
        return titles_above(table.sheet, min(table.plan.header_rows, default=table.plan.first_row))

    same = {"file": True, "sheet": old.sheet.origin.sheet == new.sheet.origin.sheet}
    same["title"] = titles(old) == titles(new)
    alone = with_labels(Draft(new.sheet, new.choices, new.plan), Siblings()).plan.labels
    kept = [
        label
        for label in new.plan.labels
        if label in alone or old.plan.gives(label.role) or not same.get(label.source)
    ]
    return replace(new.plan, labels=tuple(kept))


def redrafted(old: SourceTable, draft: Draft) -> Draft:
    """A new draft of a table's own cells, with what only the other tables could tell about them."""
    plan = with_labels_of(old, draft.plan, draft.choices)
    if updated := old.plan.set_aside.get("updated"):
        plan = replace(plan, set_aside={**plan.set_aside, "updated": updated})
    return replace(draft, plan=plan)


def earlier_choices(tables: Iterable[SourceTable], sheet: Sheet, told: Choices) -> Choices:
    """What the user chose when this sheet of this file was imported before, under what is `told` now."""
    origin = sheet.origin
    for old in tables:
        before = old.sheet.origin
        if old.choices == Choices() or not origin.path or before.path not in ("", origin.path):
            continue
        if (before.file, before.sheet) != (origin.file, origin.sheet):
            continue
        was, now = (
            [name_key(heading.text) for heading in find_layout(each, old.choices.options.header_row).headings]
            for each in (old.sheet, sheet)
        )
        if 2 * len(set(was) & set(now)) <= len(set(was)):  # another table of the same sheet
            continue
        moved = {
            place: place if was == now[: len(was)] else now.index(header)
            for place, header in enumerate(was)
            if was == now[: len(was)] or now.count(header) == 1
        }
        roles = {
            moved[place]: role
            for place, role in old.choices.roles.items()
            if place in moved and role not in told.roles.values()
        }
        given = {name: value for name, value in told.options.to_json().items() if value is not None}
        options = replace(old.choices.options, **{**dict.fromkeys(_OF_ONE_IMPORT), **given})
        return replace(told, options=options, roles={**roles, **told.roles})
    return told


def _same_columns(old: Plan, new: Plan) -> dict[int, int]:
    """By the header, or else by the role. A correction in one unit does not hold in another."""
    found = {}
    for place, column in enumerate(old.columns):
        same_unit = [other for other, each in enumerate(new.columns) if each.unit == column.unit]
        by_header = [
            other for other in same_unit if name_key(new.columns[other].header) == name_key(column.header)
        ]
        by_role = [
            other
            for other in same_unit
            if column.role
            and (new.columns[other].role, new.columns[other].tags) == (column.role, column.tags)
        ]
        if candidates := [other for other in by_header if other in by_role] or by_role or by_header:
            found[place] = place if place in candidates else candidates[0]
    return found


def _equal_rows(
    old: SourceTable, new: SourceTable, rows: Iterable[int], taken: Iterable[int], columns: Mapping[int, int]
) -> dict[int, int]:
    """Rows that gave no record, such as those set aside, are found again by their text."""
    is_free = np.ones(new.sheet.height, bool)
    is_free[list(taken)] = False
    free: dict[tuple[str, ...], list[int]] = {}
    for row in np.flatnonzero(is_free)[::-1].tolist() if rows else ():
        free.setdefault(tuple(new.sheet.columns[now][row] for now in columns.values()), []).append(row)
    found = {}
    for row in sorted(rows):
        if equal := free.get(tuple(old.sheet.columns[before][row] for before in columns)):
            found[row] = equal.pop()
    return found


def _is_same_value(first: str, second: str) -> bool:
    return first == second or number_or_nan(first) == number_or_nan(second)
