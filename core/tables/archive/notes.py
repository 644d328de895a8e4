"""Every decision of an import, in words."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from core.dataset import Dataset, Selection
from core.i18n import N_, plural
from core.messages import Message, caveat, note, phrase
from core.tables.archive.doubts import doubts
from core.tables.archive.pooled import grouping_columns
from core.tables.archive.source_table import SourceTable
from core.tables.detect.roles import REASONS
from core.tables.model.settings import ROLES
from core.tables.typed.reading import STATES, USED
from core.tables.values.classes import is_range
from core.tables.values.headings import read_heading
from core.tables.values.numbers import is_missing
from core.tables.values.sexes import codes_in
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

    def rows(reason: str) -> int:
        return sum(int((reading.states == STATES[reason]).sum()) for reading in readings)

    counted = (
        (
            rows("overlong"),
            caveat,
            "overlong_rows",
            plural(
                "{count:,} row has too many cells, and is set aside.",
                "{count:,} rows have too many cells, and are set aside.",
            ),
        ),
        (
            rows("duplicate"),
            caveat,
            "duplicate_rows",
            plural(
                "{count:,} row had been imported before, and is left out.",
                "{count:,} rows had been imported before, and are left out.",
            ),
        ),
        (
            rows("struck"),
            note,
            "struck_rows",
            plural(
                "{count:,} row is struck through in the sheet, and is left out.",
                "{count:,} rows are struck through in the sheet, and are left out.",
            ),
        ),
        (
            rows("hidden"),
            note,
            "hidden_rows",
            plural(
                "{count:,} row is hidden in the sheet, and is left out.",
                "{count:,} rows are hidden in the sheet, and are left out.",
            ),
        ),
        (
            rows("same_fish"),
            note,
            "same_fish",
            plural(
                "{count:,} row repeats a fish, and is left out.",
                "{count:,} rows repeat a fish, and are left out.",
            ),
        ),
        (
            rows("excluded"),
            note,
            "excluded_rows",
            plural("{count:,} row was excluded by hand.", "{count:,} rows were excluded by hand."),
        ),
        (
            sum(len(table.corrections.cells) for table in tables),
            note,
            "corrected_values",
            plural("{count:,} value was corrected by hand.", "{count:,} values were corrected by hand."),
        ),
        (
            sum(last - first + 1 for table in tables for first, last in table.corrections.confirmed),
            note,
            "confirmed_rows",
            plural(
                "The unlikely values of {count:,} row were confirmed by hand.",
                "The unlikely values of {count:,} rows were confirmed by hand.",
            ),
        ),
        (
            sum(reading.moved for reading in readings),
            note,
            "previous_season",
            plural(
                "{count:,} row from January to April counts to the previous growing season.",
                "{count:,} rows from January to April count to the previous growing season.",
            ),
        ),
    )
    messages = doubts(tables, Selection())
    messages += [make(code, template, count=count) for count, make, code, template in counted if count]
    messages += [message for table in tables for message in _conversions(table)]
    messages += [message for message in notes if message.code == TABLES_PASSED_OVER]
    return tuple(dict.fromkeys([*messages, *_overlaps(tables, data)]))


def _conversions(table: SourceTable) -> Iterator[Message]:
    """Where the numbers in use are not those in the cells."""
    plan = table.plan
    for column in plan.columns:
        if column.variant == "row":
            yield note(
                "weight_of_row", "Each weight is that of all the fish of its row, and is divided among them."
            )
        if column.variant in ("running", "running_by_group"):
            yield note(
                "running_total",
                "The column {header} is a running total. Each row gives what it adds.",
                header=column.header,
            )
        if column.classes or ("length" in column.tags and is_range(column.tags["length"])):
            yield note("length_classes", "Each length is the middle of its class.")
    if plan.gives("sample_size"):
        yield note(
            "shares_of_samples", "Percentages are turned into numbers of fish by the size of each sample."
        )
    if plan.adds_empty_hauls and plan.kind == "logbook" and table.reading.frame.index.has_duplicates:
        yield note("empty_hauls", "A haul that lists only other species counts as effort, with no catch.")
    for place in plan.places("year"):
        short = table.reading.columns[place].map(lambda text: text.isdigit() and len(text) < 3)
        if short[table.reading.states == USED].any():
            yield note("short_years", "Years written with one or two digits are read as 1950 to 2049.")


def _days_and_totals(logbook: pd.DataFrame) -> Iterator[Message]:
    """A month or a year that is given both day by day and as a whole would count twice."""
    rows = logbook[logbook["catch"] > 0].dropna(subset="year")
    is_daily, has_month = rows["date"].notna(), rows["month"].notna()
    for coarse, fine, period in ((has_month & ~is_daily, is_daily, ["month"]), (~has_month, has_month, [])):
        if coarse.any() and fine.any():
            keys = ["lake", "species", "year", *period]
            both = rows[coarse].merge(rows[fine][[*keys, "gear"]].drop_duplicates(), on=keys)
            gears = both[["gear_x", "gear_y"]].astype(str)
            if ((gears["gear_x"] == gears["gear_y"]) | (gears == "").any(axis=1)).any():
                yield caveat(
                    "days_and_totals",
                    "The logbook gives some periods both in detail and as a whole. If these are the same "
                    "catches, they count twice: exclude the totals.",
                )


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
    if (
        len(
            {
                (table.plan.gives("date", "day"), table.plan.gives("month"))
                for table in tables
                if table.plan.kind == "logbook"
            }
        )
        > 1
    ):
        yield from _days_and_totals(data.logbook)
    dated = data.series.dropna(subset="year")
    if conflicts := int(dated.duplicated(["lake", "name", "year"]).sum()):
        yield caveat(
            "series_conflict",
            plural(
                "{count:,} year stands more than once in a series. Exclude the rows that do not hold.",
                "{count:,} years stand more than once in a series. Exclude the rows that do not hold.",
            ),
            count=conflicts,
        )
    unnamed = sum(int((frame["species"] == "").sum()) for frame in (data.fish, data.logbook))
    if unnamed and not all(map(is_vendace, data.species)):
        yield caveat(
            "no_species",
            plural(
                "{count:,} row names no species, although others do.",
                "{count:,} rows name no species, although others do.",
            ),
            count=unnamed,
        )
    for role, message in (
        (
            "lake",
            plural(
                "{count:,} row names no lake, although others do.",
                "{count:,} rows name no lake, although others do.",
            ),
        ),
        (
            "year",
            plural(
                "{count:,} row gives no year, although others do.",
                "{count:,} rows give no year, although others do.",
            ),
        ),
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
    return (*_layout_notes(table), *_rule_notes(table), *_column_notes(table), *_code_notes(table))


def _layout_notes(table: SourceTable) -> Iterator[Message]:
    plan = table.plan
    for role, source in dict.fromkeys((label.role, label.source) for label in plan.labels):
        texts = dict.fromkeys(
            label.text for label in plan.labels if (label.role, label.source) == (role, source)
        )
        yield note("label", _LABEL_SOURCES[source], role=phrase(ROLES[role]), texts=tuple(texts))
    for role in ("lake", "species", "gear", "date", "year", "month", "age", "sex", "length"):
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
    if plan.kind == "fish":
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
