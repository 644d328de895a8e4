"""The decisions of an import that bear on the numbers, in words."""

from collections.abc import Iterator, Sequence

import pandas as pd

from core.dataset import Dataset, Selection
from core.i18n import plural
from core.messages import Message, caveat, note
from core.tables.archive.doubts import doubts
from core.tables.archive.pooled import share_numbered_fish
from core.tables.archive.source_table import SourceTable
from core.tables.model.plan import RUNNING
from core.tables.typed.reading import STATES, USED
from core.tables.values.classes import is_range
from core.tables.values.vocabulary import is_vendace

TABLES_PASSED_OVER = "tables_passed_over"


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
        if column.variant in RUNNING:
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
    if share_numbered_fish(tables):
        yield caveat(
            "same_numbered_fish",
            "Two tables give different things about the same numbered fish, and each such fish counts twice. "
            "Put all of a fish's values on one row, or remove one table.",
        )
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
