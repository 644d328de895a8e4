"""What `vendace run import` prints."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

from core.analysis import Result
from core.dataset import Dataset
from core.i18n import _
from core.messages import Message
from core.tables.archive.source_table import SourceTable
from core.tables.archive.table_notes import table_notes, unused_headers
from core.tables.model.plan import SET_ASIDE, runs
from core.tables.model.problems import Why
from core.tables.typed.reading import STATES, Reading
from core.tables.values.dates import number_behind_date
from core.tables.values.numbers import is_formula

MAX_PROBLEMS_LISTED = 10_000


@dataclass(frozen=True, kw_only=True)
class ImportSummary(Result):
    tables: Sequence[SourceTable]
    data: Dataset

    def as_json(self) -> dict[str, Any]:
        tables, data = self.tables, self.data
        kinds = list(dict.fromkeys(table.plan.kind for table in tables))
        read = sum(table.reading.rows_read for table in tables)
        used = sum(table.reading.rows_used for table in tables)
        columns: dict[str, str] = {}
        for column in (column for table in tables for column in table.plan.columns if column.role):
            columns.setdefault(column.role, column.header)
        problems = (problem for table in tables for problem in _problems(table))
        return {
            "kind": kinds[0] if len(kinds) == 1 else "mixed" if kinds else None,
            "rows": used,
            "rows_read": read,
            "rows_set_aside": read - used,
            "columns": columns,
            "unused_columns": list(
                dict.fromkeys(header for table in tables for header in unused_headers(table))
            ),
            "fish": _plain(float(data.fish["count"].sum())),
            "lakes": [lake for lake in data.lakes if lake],
            "species": data.species,
            "years": data.years,
            "moved_to_previous_season": sum(table.reading.moved for table in tables),
            "problem_count": sum(len(table.reading.problems) for table in tables),
            "problems": list(islice(problems, MAX_PROBLEMS_LISTED)),
            "tables": [_table(table) for table in tables],
        }


def summarise(tables: Sequence[SourceTable], data: Dataset, caveats: Sequence[Message]) -> ImportSummary:
    notes = [message for table in tables for message in table_notes(table)]
    return ImportSummary(tables=tables, data=data, caveats=tuple(dict.fromkeys([*caveats, *notes])))


def _plain(number: float) -> float | int:
    return int(number) if number.is_integer() else number


def problem_text(reading: Reading, number: int) -> str:
    """The reason for one of a table's problems, with what follows from it or would mend it."""
    row, place, why = reading.problem_cells[number].tolist()
    text = reading.columns[place][row]
    if why == Why.TURNED_INTO_DATE:
        return _("{reason}. It was probably {number}", reason=Why(why).text, number=number_behind_date(text))
    if is_formula(text):
        return _("A formula that was never calculated: open and save the file in a spreadsheet program")
    if reading.held_back[number]:
        return _("{reason}. Left out until corrected or confirmed", reason=Why(why).text)
    return Why(why).text


def _problems(table: SourceTable) -> list[dict[str, Any]]:
    origin = table.sheet.origin
    columns = table.reading.columns
    return [
        {
            "file": origin.file,
            "sheet": origin.sheet or None,
            "row": origin.first_row + row,
            "column": table.plan.columns[place].header or None,
            "value": columns[place][row],
            "reason": problem_text(table.reading, number),
            "code": Why(why).name.lower(),
            "used": Why(why).is_suspicion and not table.reading.held_back[number],
        }
        for number, (row, place, why) in enumerate(
            table.reading.problems[:MAX_PROBLEMS_LISTED].to_numpy().tolist()
        )
    ]


def _table(table: SourceTable) -> dict[str, Any]:
    origin, plan, reading = table.sheet.origin, table.plan, table.reading
    return {
        "file": origin.file,
        "sheet": origin.sheet or None,
        "encoding": origin.encoding or None,
        "delimiter": origin.delimiter or None,
        "kind": plan.kind,
        "header_rows": [origin.first_row + row for row in plan.header_rows],
        "rows": reading.rows_used,
        "columns": [
            {
                "header": column.header,
                "role": column.role or None,
                "unit": column.unit or None,
                "rule": column.rule or None,
                **column.tags,
            }
            for column in plan.columns
            if column.header
        ],
        "set_aside": [
            {"rows": [origin.first_row + first, origin.first_row + last], "code": reason, "reason": _(text)}
            for reason, text in SET_ASIDE.items()
            for first, last in runs(reading.states == STATES[reason])[:MAX_PROBLEMS_LISTED]
        ],
    }
