"""How one table was read, in words: its layout, its columns and its codes."""

from collections.abc import Iterator

import numpy as np

from core.i18n import N_, plural
from core.messages import Message, note, phrase
from core.tables.archive.pooled import grouping_columns
from core.tables.archive.source_table import SourceTable
from core.tables.detect.roles import REASONS
from core.tables.model.settings import ROLES
from core.tables.typed.reading import STATES, USED
from core.tables.values.headings import read_heading
from core.tables.values.numbers import is_missing
from core.tables.values.sexes import codes_in

_LABEL_SOURCES = {
    "title": N_("{role} is taken from a title row: {texts}."),
    "sheet": N_("{role} is taken from the sheet's name: {texts}."),
    "file": N_("{role} is taken from the file's name: {texts}."),
    "user": N_("{role} is as you gave it: {texts}."),
}


def table_notes(table: SourceTable) -> tuple[Message, ...]:
    """The decisions that depend on how this table was written."""
    return (*_layout_notes(table), *_rule_notes(table), *_column_notes(table), *_code_notes(table))


def _layout_notes(table: SourceTable) -> Iterator[Message]:
    plan = table.plan
    for role, source in dict.fromkeys((label.role, label.source) for label in plan.labels):
        texts = dict.fromkeys(
            label.text for label in plan.labels if (label.role, label.source) == (role, source)
        )
        yield note("label", _LABEL_SOURCES[source], role=phrase(ROLES[role]), texts=tuple(texts))
    for role in ("lake", "species", "gear", "date", "year", "month", "year_class", "age", "sex", "length"):
        if headers := tuple(column.header for column in plan.columns if role in column.tags):
            yield note(
                "columns_across",
                "{role} is taken from the headers: {headers}.",
                role=phrase(ROLES[role]),
                headers=headers if len(headers) < 7 else (*headers[:3], "…", headers[-1]),
            )
    if blocks := tuple(column.header for column in plan.columns if column.fill_down):
        yield note("filled_down", "A blank cell repeats the one above it in: {headers}.", headers=blocks)
    aside = np.isin(table.reading.states, [STATES[reason] for reason in ("header", "total", "note")])
    if aside.any():
        yield note(
            "rows_set_aside",
            plural(
                "{count:,} row is a total, a note or a repeated header, and is set aside.",
                "{count:,} rows are totals, notes or repeated headers, and are set aside.",
            ),
            count=int(aside.sum()),
        )
    if empty := int((table.reading.states == STATES["prefilled"]).sum()):
        yield note(
            "prefilled_rows",
            plural(
                "{count:,} row was filled in beforehand, and has no fish.",
                "{count:,} rows were filled in beforehand, and have no fish.",
            ),
            count=empty,
        )
    if unused := unused_headers(table):
        yield note("unused_columns", "Kept, but not used: {headers}.", headers=unused)


def _rule_notes(table: SourceTable) -> Iterator[Message]:
    """Why a column is not read as its header alone would suggest. The other rules speak in tooltips."""
    plan = table.plan
    headers: dict[str, list[str]] = {}
    for column in plan.columns:
        heading = read_heading(column.header)
        is_unexpected = column.role != heading.role or (bool(heading.tags) and not column.role)
        is_unexpected |= column.variant == "rate"
        is_told_elsewhere = column.guessed or column.tags or not plan.header_rows or plan.kind == "series"
        if column.rule in REASONS and is_unexpected and not is_told_elsewhere:
            headers.setdefault(column.rule, []).append(column.header)
    for rule, named in headers.items():
        yield note("reason", "{headers}: {reason}", headers=tuple(named[:8]), reason=phrase(REASONS[rule]))
    for place in grouping_columns(table):
        yield note(
            "unused_groups",
            "The column {header} parts the rows into groups. "
            "If they are lakes or species, give it that role.",
            header=plan.columns[place].header,
        )


def unused_headers(table: SourceTable) -> tuple[str, ...]:
    return tuple(column.header for column in table.plan.columns if column.header and not column.role)


def _column_notes(table: SourceTable) -> Iterator[Message]:
    for column in table.plan.columns:
        if column.unit_from == "values" and column.role in ("length", "weight", "catch"):
            yield note(
                "unit_from_values",
                "The column {header} gives no unit, and is read as {unit}.",
                header=column.header,
                unit=column.unit,
            )
        if column.variant == "fork":
            yield note("fork_length", "The column {header} is fork length.", header=column.header)
        if column.variant == "standard":
            yield note(
                "standard_length",
                "The column {header} is standard length. It is used as it is, in place of total length.",
                header=column.header,
            )
        if column.thousands:
            yield note(
                "thousands",
                "In the column {header}, 1{mark}000 is a thousand.",
                header=column.header,
                mark=column.thousands,
            )
        if column.role == "year_class" and not table.plan.gives("age"):
            yield note("age_from_year_class", "Age is the growing season minus the year class.")


def _code_notes(table: SourceTable) -> Iterator[Message]:
    plan, reading = table.plan, table.reading
    used = reading.states == USED
    for place in plan.places("sex"):
        present = codes_in(table.sheet.columns[place].take(used).tally())
        codes = {
            sex or "unknown": tuple(code.upper() for code in present if plan.sex_codes.get(code) == sex)
            or None
            for sex in ("female", "male", "")
        }
        yield note("sex_meanings", "Female: {female}. Male: {male}. Not sexed: {unknown}.", **codes)
    if plan.kind == "fish" and reading.frame["plus_group"].any():
        yield note("plus_group", "The oldest age includes older fish, and stays out of slope fits.")
    if plan.bare_ages == "seasons" and plan.gives("age"):
        yield note("ages_in_seasons", "Plain ages count growing seasons, so 2 is read as 1+.")
    if plan.kind == "fish" and not any(column.variant == "tick" for column in plan.columns):
        blanks = sum(
            int(table.sheet.columns[place].take(used).map(is_missing).sum()) for place in plan.places("count")
        )
        meanings = {
            "unknown": plural(
                "{count:,} blank count is taken as not known.",
                "{count:,} blank counts are taken as not known.",
            ),
            "zero": plural(
                "{count:,} blank count is taken as no fish.", "{count:,} blank counts are taken as no fish."
            ),
            "one": plural(
                "{count:,} blank count is taken as one fish.",
                "{count:,} blank counts are taken as one fish each.",
            ),
        }
        if blanks:
            yield note("blank_counts", meanings[plan.blanks], count=blanks)
