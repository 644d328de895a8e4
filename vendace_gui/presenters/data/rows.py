"""One imported table in words: how many rows it gives, and what a row or a column is read as."""

import numpy as np
import pandas as pd

from core.i18n import _, format_value
from core.tables.archive.archive import Archive
from core.tables.archive.source_table import SourceTable
from core.tables.archive.summary import problem_text
from core.tables.detect.roles import REASONS
from core.tables.model.cells import column_letter
from core.tables.model.plan import SET_ASIDE, VALUE_ROLES, ColumnPlan
from core.tables.model.settings import KINDS, ROLES
from core.tables.typed.reading import NOT_DATA, USED
from vendace_gui.presenters.view import Column, Table

_MAX_RECORDS = 2
_MAX_LISTED = 30


def series_label(name: str) -> str:
    return _(ROLES[name]) if name in VALUE_ROLES else name


def column_meaning(column: ColumnPlan) -> str:
    """Such as "Length (cm)" or "Number of fish (female, 2021)"."""
    if not column.role:
        return _("Not used")
    details = [
        _sex(tag) if name == "sex" else tag for name, tag in column.tags.items() if name != "sample_size"
    ]
    details += ["%"] if column.variant == "share" and column.unit != "%" else []
    details += [column.unit] if column.unit not in ("", "fraction", "kpl") else []
    return f"{_(ROLES[column.role])} ({', '.join(details)})" if details else _(ROLES[column.role])


def column_reason(column: ColumnPlan) -> str:
    """Why the column has its role, or none."""
    if column.rule in REASONS:
        return _(REASONS[column.rule])
    return _("Its header, or your choice, gives this role.") if column.role else ""


def table_finding(table: SourceTable) -> str:
    reading = table.reading
    return _(
        "{kind}. Rows read: {read:,}. Used: {used:,}. Set aside: {aside:,}. Problems: {problems:,}.",
        kind=_(KINDS[table.plan.kind]),
        read=reading.rows_read,
        used=reading.rows_used,
        aside=reading.rows_read - reading.rows_used,
        problems=len(reading.problems),
    )


def state_text(state: int) -> str:
    """Why a row is set aside, if it is."""
    return _(list(SET_ASIDE.values())[state - 1]) if state > USED else ""


def row_meaning(table: SourceTable, row: int) -> str:
    """What the analyses get from one row."""
    number, state = table.sheet.origin.first_row + row, int(table.reading.states[row])
    if state == NOT_DATA:
        return _("Row {row} holds no data.", row=number)
    if state != USED:
        return _("Row {row} is set aside: {reason}.", row=number, reason=state_text(state))
    frame = table.reading.frame
    places = np.flatnonzero(frame.index.to_numpy() == row)
    if "count" in frame and (has_fish := frame["count"].to_numpy()[places] > 0).any():
        places = places[has_fish]
    records = [" · ".join(record_parts(frame.iloc[place])) for place in places[:_MAX_RECORDS]]
    records += ["…"] * (len(places) > _MAX_RECORDS)
    return _("Row {row} is read as: {values}", row=number, values="  |  ".join(records) or None)


def _sex(sex: str) -> str:
    return {"female": _("female"), "male": _("male"), "": _("not sexed")}[sex]


def record_parts(record: pd.Series) -> list[str]:
    known = {name: value for name, value in record.items() if pd.notna(value) and value != ""}
    wordings = {
        "lake": str,
        "species": str,
        "name": series_label,
        "date": lambda date: format_value(date.date()),
        "year": lambda year: _("season {year}", year=year) if "month" in record else format_value(year),
        "age": lambda age: ("≥ " if known.get("plus_group") else "") + f"{format_value(age)}+",
        "sex": _sex,
        "length": lambda length: f"{format_value(length)} mm",
        "weight": lambda weight: f"{format_value(weight)} g",
        "count": lambda count: _("{count:,} fish", count=count) if count != 1 else "",
        "effort": lambda effort: _("effort {effort:,}", effort=effort),
        "catch": lambda catch: f"{format_value(catch, ',')} kg",
        "value": format_value,
        "female": lambda share: format_value(share, ".1%"),
        "lw": lambda lw: f"LW {format_value(lw)}",
        "turns": lambda turns: f"N {format_value(turns)}",
    }
    return [text for name, wording in wordings.items() if name in known and (text := wording(known[name]))]  # type: ignore[operator]


def problem_table(archive: Archive) -> Table | None:
    """Where each doubtful value stands in the files, for a report."""
    found = [
        (table, number)
        for table in archive.tables
        for number in range(min(len(table.reading.problems), _MAX_LISTED))
    ]
    rows = []
    for table, number in found[:_MAX_LISTED]:
        origin, (row, place, _why) = table.sheet.origin, table.reading.problem_cells[number].tolist()
        cell = f"{column_letter(place)}{origin.first_row + row}"
        value = table.reading.columns[place][row][:40]
        rows.append(
            (origin.name, cell, table.plan.columns[place].header, value, problem_text(table.reading, number))
        )
    more = sum(len(table.reading.problems) for table in archive.tables) - len(rows)
    titles = (_("File"), _("Cell"), _("Column"), _("Value"), _("Problem"))
    footnote = _("The Data tab lists {count:,} more.", count=more) if more else ""
    return Table(_("Doubtful values"), tuple(map(Column, titles)), rows, footnote=footnote) if rows else None
