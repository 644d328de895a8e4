"""Every decision of an import, in words."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from core.dataset import Dataset
from core.i18n import N_
from core.messages import Message, caveat, note, phrase
from core.tables.archive.source_table import SourceTable
from core.tables.detect.guessing import mostly
from core.tables.model.cells import HEAD_ROWS
from core.tables.model.problems import FIRST_SUSPICION, Why
from core.tables.model.settings import ROLES
from core.tables.typed.reading import STATES, USED
from core.tables.values.headings import read_heading
from core.tables.values.numbers import is_missing, is_number
from core.tables.values.sexes import codes_in
from core.tables.values.units import condition, is_fishlike
from core.tables.values.vocabulary import is_vendace

TABLES_PASSED_OVER = "tables_passed_over"
_LABEL_SOURCES = {
    "title": N_("{role} is taken from a title row: {texts}."),
    "sheet": N_("{role} is taken from the sheet's name: {texts}."),
    "file": N_("{role} is taken from the file's name: {texts}."),
    "user": N_("{role} is as you gave it: {texts}."),
}


def archive_caveats(
    tables: Sequence[SourceTable], data: Dataset, notes: Sequence[Message]
) -> tuple[Message, ...]:
    """What bears on the numbers, whichever way the tables were saved."""
    readings = [table.reading for table in tables]
    whys = np.concatenate([[], *(reading.problems["why"] for reading in readings)])

    def rows(reason: str) -> int:
        return sum(int((reading.states == STATES[reason]).sum()) for reading in readings)

    counted = (
        (
            int(((whys < FIRST_SUSPICION) & (whys != Why.OVERLONG)).sum()),
            caveat,
            "values_set_aside",
            N_("Values that could not be read, and were set aside: {count:,}."),
        ),
        (
            int((whys >= FIRST_SUSPICION).sum()),
            caveat,
            "suspicious_values",
            N_("Values that look wrong, and are used until corrected or excluded: {count:,}."),
        ),
        (
            rows("overlong"),
            caveat,
            "overlong_rows",
            N_("Rows set aside for having too many cells: {count:,}."),
        ),
        (rows("duplicate"), caveat, "duplicate_rows", N_("Rows left out as imported before: {count:,}.")),
        (rows("excluded"), note, "excluded_rows", N_("Rows excluded by hand: {count:,}.")),
        (
            sum(len(table.corrections.cells) for table in tables),
            note,
            "corrected_values",
            N_("Values corrected by hand: {count:,}."),
        ),
        (
            sum(reading.moved for reading in readings),
            note,
            "previous_season",
            N_("Rows from January to April, moved to the previous growing season: {count:,}."),
        ),
    )
    messages = [make(code, template, count=count) for count, make, code, template in counted if count]
    messages += [message for table in tables for message in _doubts(table)]
    messages += [message for message in notes if message.code == TABLES_PASSED_OVER]
    return tuple(dict.fromkeys([*messages, *_overlaps(tables, data)]))


def _doubts(table: SourceTable) -> Iterator[Message]:
    plan, frame = table.plan, table.reading.frame
    if not plan.header_rows and not table.choices.roles:
        yield caveat(
            "no_header",
            "A table has no header, so its columns were recognised from their values: {roles}.",
            roles=tuple(phrase(ROLES[column.role]) for column in plan.columns if column.role),
        )
    for column in plan.columns:
        if column.guessed and column.header:
            yield caveat(
                "role_from_values",
                "The column {header} is taken as “{role}” because of its values.",
                header=column.header,
                role=phrase(ROLES[column.role]),
            )
        if column.variant == "share":
            yield caveat(
                "shares_as_counts", "Percentages are read as numbers of fish, so the intervals do not hold."
            )
        if column.variant == "row":
            yield note(
                "weight_of_row", "Each weight is that of all the fish of its row, and is divided among them."
            )
    yield from _headers_overruled(table)
    for place in plan.places("year"):
        short = table.reading.columns[place].map(lambda text: text.isdigit() and len(text) < 3)
        if short[table.reading.states == USED].any():
            yield note("short_years", "Years written with one or two digits are read as 1950 to 2049.")
    if plan.kind == "fish" and not plan.gives("count") and _looks_like_age_table(frame):
        yield caveat(
            "one_fish_a_row", "Each age stands only once. With no column of counts, each row is one fish."
        )
    if plan.date_order_assumed:
        yield caveat("day_first", "The dates could be read both ways. The day is taken to come first.")
    if plan.kind == "fish":
        k = condition(frame["length"].to_numpy(), frame["weight"].to_numpy())
        if k > 0 and not is_fishlike(k):
            yield caveat("units_disagree", "The weights do not fit the lengths. Check the units of both.")


def _headers_overruled(table: SourceTable) -> Iterator[Message]:
    """Columns that are left unused because their values do not fit what their headers say."""
    plan = table.plan
    for place, column in enumerate(plan.columns if plan.kind == "fish" else ()):
        heading = read_heading(column.header)
        if column.role or place in table.choices.roles or not heading.role or plan.gives(heading.role):
            continue
        if not mostly(
            table.sheet.columns[place].take(slice(plan.first_row, plan.first_row + HEAD_ROWS)), is_number
        ):
            continue
        if heading.role == "count":
            yield caveat(
                "not_a_count",
                "The column {header} looks like a running number or a sample's size, "
                "so each row is read as one fish.",
                header=column.header,
            )
        if heading.is_site:
            yield caveat(
                "numbered_sites",
                "The numbers in the column {header} are taken as places within one lake. "
                "If they are lakes, give the column that role.",
                header=column.header,
            )


def _looks_like_age_table(fish: pd.DataFrame) -> bool:
    if not 2 < len(fish) < 1000:
        return False
    ages = fish.groupby(["lake", "year", "sex"], observed=True, dropna=False)["age"]
    return bool(((ages.nunique() == ages.size()) & (ages.size() > 2)).all())


def _overlaps(tables: Sequence[SourceTable], data: Dataset) -> Iterator[Message]:
    counted: set[tuple[str, float]] = set()
    single: set[tuple[str, float]] = set()
    fish = [table for table in tables if table.plan.kind == "fish" and table.plan.gives("age")]
    if len({table.plan.gives("count") for table in fish}) > 1:
        for table in fish:
            samples = table.reading.frame[["lake", "year"]].fillna({"year": 0}).drop_duplicates()
            (counted if table.plan.gives("count") else single).update(
                samples.itertuples(index=False, name=None)
            )
    if counted & single:
        yield caveat(
            "counted_and_single",
            "Some samples are here both as single fish and as counts. If they are the same, remove one.",
        )
    dated = data.series.dropna(subset="year")
    if conflicts := int(dated.duplicated(["lake", "name", "year"]).sum()):
        yield caveat(
            "series_conflict",
            "Years that a series has more than once: {count:,}. Exclude the rows that do not hold.",
            count=conflicts,
        )
    unnamed = sum(int((frame["species"] == "").sum()) for frame in (data.fish, data.logbook))
    if unnamed and not all(map(is_vendace, data.species)):
        yield caveat("no_species", "Rows that name no species, although others do: {count:,}.", count=unnamed)
    for role, message in (
        ("lake", N_("Rows that name no lake, although others do: {count:,}.")),
        ("year", N_("Rows that give no year, although others do: {count:,}.")),
    ):
        frames = [
            frame
            for frame in (data.fish, data.logbook, data.series)
            if role == "lake" or frame is not data.series
        ]
        lacking = sum(
            int((frame[role] == "").sum() if role == "lake" else frame[role].isna().sum()) for frame in frames
        )
        if 0 < lacking < sum(map(len, frames)):
            yield caveat(f"no_{role}", message, count=lacking)


def table_notes(table: SourceTable) -> tuple[Message, ...]:
    """The decisions that depend on how this table was written."""
    return (*_layout_notes(table), *_column_notes(table), *_code_notes(table))


def _layout_notes(table: SourceTable) -> Iterator[Message]:
    plan = table.plan
    for role, source in dict.fromkeys((label.role, label.source) for label in plan.labels):
        texts = dict.fromkeys(
            label.text for label in plan.labels if (label.role, label.source) == (role, source)
        )
        yield note("label", _LABEL_SOURCES[source], role=phrase(ROLES[role]), texts=tuple(texts))
    for role in ("lake", "species", "gear", "date", "year", "month", "age", "sex"):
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
            "Totals, notes and repeated headers set aside: {count:,}.",
            count=int(aside.sum()),
        )
    if unused := unused_headers(table):
        yield note("unused_columns", "Kept, but not used: {headers}.", headers=unused)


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
    if plan.kind == "fish":
        blanks = sum(
            int(table.sheet.columns[place].take(used).map(is_missing).sum()) for place in plan.places("count")
        )
        meanings = {
            "unknown": N_("Blank counts, taken as not known: {count:,}."),
            "zero": N_("Blank counts, taken as no fish: {count:,}."),
            "one": N_("Blank counts, taken as one fish: {count:,}."),
        }
        if blanks:
            yield note("blank_counts", meanings[plan.blanks], count=blanks)
