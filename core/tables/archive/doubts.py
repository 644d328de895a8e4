"""What may be wrong in the imported data: flagged values, unsure guesses and groups that are pooled."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from core.dataset import Selection
from core.i18n import plural
from core.messages import Message, caveat, phrase
from core.tables.archive.browsing import outside
from core.tables.archive.pooled import pooling_caveats, species_in_remarks
from core.tables.archive.source_table import SourceTable
from core.tables.detect.guessing import mostly
from core.tables.model.cells import HEAD_ROWS
from core.tables.model.plan import rows_in, runs
from core.tables.model.problems import FIRST_SUSPICION, Why
from core.tables.model.settings import ROLES
from core.tables.typed.parsing import number_reader
from core.tables.typed.reading import USED
from core.tables.values.dates import number_behind_date
from core.tables.values.headings import read_heading
from core.tables.values.numbers import is_number
from core.tables.values.units import LARGER_UNIT, condition, has_two_units, is_fishlike, typical

# By kind of table, the roles that an analysis does not read. A kind that is absent is not read at all.
Reads = Mapping[str, Collection[str]]

ABOUT_CELLS = ("impossible_values", "suspicious_values", "numbers_as_dates", "values_set_aside")
_VALUES_NAMED = 5
_UNLIKELY_LENGTH = 800  # mm; vendace in mm under a header that says cm are longer still
_UNITS = {"length": "mm", "weight": "g"}


def doubts(tables: Sequence[SourceTable], selection: Selection, reads: Reads | None = None) -> list[Message]:
    """Those that bear on the selected rows, and on the columns that are read. They name no file or row."""
    relevant = [
        _Part.of(table, selection, reads) for table in tables if reads is None or table.plan.kind in reads
    ]
    parts = [part for part in relevant if part.inside.any()]
    messages = list(_on_cells(parts))
    for part in parts:
        messages += [message for role, message in _on_table(part.table) if role not in part.unread]
        messages += pooling_caveats(part.table, part.inside)
        messages += species_in_remarks(part.table, part.inside)
    return list(dict.fromkeys(messages))


def confirming(table: SourceTable, rows: np.ndarray) -> SourceTable:
    """With the flagged values of these rows taken as right: used, and no longer listed."""
    confirmed = rows_in(table.corrections.confirmed, table.sheet.height)
    confirmed[np.intersect1d(rows, flagged_rows(table))] = True
    return replace(table, corrections=replace(table.corrections, confirmed=runs(confirmed)))


def flagged_rows(table: SourceTable) -> np.ndarray:
    """Those that can be confirmed. A year that stands twice, or against its date, must be mended."""
    rows, _columns, reasons = table.reading.problem_cells.T
    return rows[(reasons >= FIRST_SUSPICION) & ~np.isin(reasons, (Why.YEAR_TWICE, Why.OTHER_YEAR))]


def first_doubted_cell(tables: Sequence[SourceTable], selection: Selection) -> tuple[int, int, int] | None:
    """The table, row and column of the gravest problem in the selected rows."""
    found = []
    for place, table in enumerate(tables):
        problems = _Part.of(table, selection, None).problems()
        gravity = problems["held_back"] * 2 + (problems["why"] >= FIRST_SUSPICION)
        for row, column in problems[gravity == gravity.max()][["row", "column"]][:1].to_numpy().tolist():
            found.append((-gravity.max(), place, row, column))
    return min(found)[1:] if found else None


class _Part(NamedTuple):
    """What an analysis sees of one table."""

    table: SourceTable
    inside: np.ndarray  # for each row
    unread: Collection[str]  # roles

    @classmethod
    def of(cls, table: SourceTable, selection: Selection, reads: Reads | None) -> "_Part":
        inside = table.reading.states == USED
        if selection != Selection():
            inside &= ~outside(table, selection)
        return cls(table, inside, reads[table.plan.kind] if reads else ())

    def problems(self) -> pd.DataFrame:
        reading = self.table.reading
        problems = reading.problems.assign(held_back=reading.held_back)
        is_read = np.array([column.role not in self.unread for column in self.table.plan.columns])
        return problems[self.inside[problems["row"]] & is_read[problems["column"]]]


def _on_cells(parts: list[_Part]) -> Iterator[Message]:
    found = [(part.table, part.problems()) for part in parts if len(part.table.reading.problems)]
    if unreadable := sum(int((problems["why"] < FIRST_SUSPICION).sum()) for _table, problems in found):
        yield caveat(
            "values_set_aside",
            plural(
                "{count:,} value could not be read, and was set aside.",
                "{count:,} values could not be read, and were set aside.",
            ),
            count=unreadable,
        )
    dates = [(table, problems[problems["why"] == Why.TURNED_INTO_DATE]) for table, problems in found]
    for table, problems in [each for each in dates if len(each[1])][:1]:
        text = table.reading.columns[problems["column"].iloc[0]][problems["row"].iloc[0]]
        yield caveat(
            "numbers_as_dates",
            "The spreadsheet has turned numbers into dates: {date} was probably {number}. They can all be "
            "turned back under Columns and units (dates_as_numbers=true).",
            date=text,
            number=number_behind_date(text),
        )
    for code, is_held_back, template in (
        (
            "impossible_values",
            True,
            plural(
                "{count:,} value is impossible ({values}). It is left out until you correct or confirm it.",
                "{count:,} values are impossible ({values}). They are left out until you correct "
                "or confirm them.",
            ),
        ),
        (
            "suspicious_values",
            False,
            plural(
                "{count:,} value looks wrong ({values}). It is used until you correct or exclude it.",
                "{count:,} values look wrong ({values}). They are used until you correct or exclude them.",
            ),
        ),
    ):
        flagged = [
            (table, problems[(problems["why"] >= FIRST_SUSPICION) & (problems["held_back"] == is_held_back)])
            for table, problems in found
        ]
        if count := sum(len(problems) for _table, problems in flagged):
            named = dict.fromkeys(
                _named(table, row, place)
                for table, problems in flagged
                for row, place in problems[["row", "column"]][: 10 * _VALUES_NAMED].to_numpy().tolist()
            )
            values = (*list(named)[:_VALUES_NAMED], *(["…"] if len(named) > _VALUES_NAMED else []))
            yield caveat(code, template, count=count, values=values)


def _named(table: SourceTable, row: int, place: int) -> Message:
    """Sizes are given in mm and g, so that they read the same however the file wrote them."""
    column, text = table.plan.columns[place], table.reading.columns[place][row]
    label = phrase(ROLES[column.role]) if column.role else column.header
    if column.role in _UNITS:
        value = number_reader(column, table.plan)(text)
        return phrase("{label} {value} {unit}", label=label, value=value, unit=_UNITS[column.role])
    return phrase("{label} {value}", label=label, value=text[:30])


def _on_table(table: SourceTable) -> Iterator[tuple[str, Message]]:
    """Each with the role that it concerns, if it concerns only one."""
    plan, frame = table.plan, table.reading.frame
    if not plan.header_rows and not table.choices.roles:
        roles = tuple(phrase(ROLES[column.role]) for column in plan.columns if column.role)
        yield (
            "",
            caveat(
                "no_header",
                "A table has no header, so its columns were recognised from their values: {roles}.",
                roles=roles,
            ),
        )
    for place in range(len(plan.columns)):
        yield from ((plan.columns[place].role, message) for message in _on_column(table, place))
    if plan.kind == "fish" and not plan.gives("count") and _looks_like_age_table(frame):
        yield (
            "",
            caveat(
                "one_fish_a_row", "Each age stands only once. With no column of counts, each row is one fish."
            ),
        )
    if plan.date_order_assumed:
        yield "", caveat("day_first", "The dates could be read both ways. The day is taken to come first.")
    if plan.kind == "fish":
        yield from (("length", message) for message in _on_units(frame))


def _on_units(fish: pd.DataFrame) -> Iterator[Message]:
    lengths = fish["length"].to_numpy()
    if (k := condition(lengths, fish["weight"].to_numpy())) > 0 and not is_fishlike(k):
        yield caveat("units_disagree", "The weights do not fit the lengths. Check the units of both.")
    elif not k > 0 and has_two_units("length", lengths):
        yield caveat(
            "two_length_units",
            "Some lengths are a tenth of the others, as if in centimetres. They are used as millimetres, "
            "unless you set the unit to both mm and cm (length_unit=mixed).",
        )
    elif (usual := typical(lengths)) > _UNLIKELY_LENGTH:
        yield caveat(
            "long_fish", "The usual fish is {length:,.0f} mm long. Check the unit of length.", length=usual
        )


def _on_column(table: SourceTable, place: int) -> Iterator[Message]:
    plan, column = table.plan, table.plan.columns[place]
    is_found = place not in table.choices.roles
    if column.guessed and column.header:
        yield caveat(
            "role_from_values",
            "The column {header} is taken as “{role}” because of its values.",
            header=column.header,
            role=phrase(ROLES[column.role]),
        )
    if column.variant == "share" and not plan.gives("sample_size"):
        yield caveat(
            "shares_as_counts", "Percentages are read as numbers of fish, so the intervals do not hold."
        )
    if column.larger_unit_below and column.unit_from != "user":
        yield caveat(
            "mixed_units",
            "The column {header} changes its unit: values under {boundary} are read as {unit}.",
            header=column.header,
            boundary=column.larger_unit_below,
            unit=LARGER_UNIT[column.role],
        )
    if column.blank_name and table.choices.options.blank_species is None:
        yield caveat(
            "blank_species", "Rows that name no species are taken as “{name}”.", name=column.blank_name
        )
    if column.role and is_found and place in table.sheet.origin.hidden_columns:
        yield caveat(
            "hidden_column", "The column {header} is hidden in the sheet, but is used.", header=column.header
        )
    if plan.kind == "logbook" and column.role == "catch" and read_heading(column.header).unit == "kpl":
        yield caveat(
            "catch_in_numbers",
            "The column {header} counts fish, but is shown as kilograms.",
            header=column.header,
        )
    if plan.kind == "fish" and is_found and not column.role:
        yield from _on_overruled_header(table, place)


def _on_overruled_header(table: SourceTable, place: int) -> Iterator[Message]:
    """A column that is left unused because its values do not fit what its header says."""
    plan, header = table.plan, table.plan.columns[place].header
    heading = read_heading(header)
    if not heading.role or plan.gives(heading.role):
        return
    if not mostly(
        table.sheet.columns[place].take(slice(plan.first_row, plan.first_row + HEAD_ROWS)), is_number
    ):
        return
    if heading.role == "count":
        yield caveat(
            "not_a_count",
            "The column {header} looks like a running number or a sample's size, "
            "so each row is read as one fish.",
            header=header,
        )
    if heading.is_site:
        yield caveat(
            "numbered_sites",
            "The numbers in the column {header} are taken as places within one lake. "
            "If they are lakes, give the column that role.",
            header=header,
        )


def _looks_like_age_table(fish: pd.DataFrame) -> bool:
    if not 2 < len(fish) < 1000:
        return False
    ages = fish.groupby(["lake", "year", "sex"], observed=True, dropna=False)["age"]
    return bool(((ages.nunique() == ages.size()) & (ages.size() > 2)).all())
