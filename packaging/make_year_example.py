"""Write the simulated workbooks of the lesson on the officer's year: `python packaging/make_year_example.py`.

The lake is one of the class game's, chosen because its stock has just fallen.
"""

import sys
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime
from pathlib import Path

import numpy as np
import xlsxwriter

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from core.simulated.hidden_lake import MONTHS, WEEKS_A_MONTH, HiddenLake, SeasonRecord  # noqa: E402

NAME, NUMBER = "Syysjärvi (sim.)", 56
YEARS_EARLIER = 1  # so that the records end when the district's do
SIZE_SPREAD = 0.13  # SD of the log weight within an age


def fish(records: Sequence[SeasonRecord]) -> Iterator[list[object]]:
    rng = np.random.default_rng(NUMBER)
    for record in records:
        for age in rng.permutation(np.repeat(np.arange(record.counts.size), record.counts.astype(int))):
            weight = float(record.weights[age]) * rng.lognormal(0, SIZE_SPREAD)
            length = 140 * (weight / 20) ** (1 / 3) * rng.lognormal(0, 0.015)
            yield [
                NAME,
                date(record.year - YEARS_EARLIER, 10, 24),
                round(length),
                round(weight, 1),
                f"{age}+",
            ]


def hauls(records: Sequence[SeasonRecord]) -> Iterator[list[object]]:
    for record in records:
        for week, (effort, catch) in enumerate(zip(record.hauls, record.catch, strict=True)):
            month, day = MONTHS[week // WEEKS_A_MONTH], 1 + 7 * (week % WEEKS_A_MONTH)
            yield [NAME, date(record.year - YEARS_EARLIER, month, day), effort, catch]


def write(name: str, sheet_name: str, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    path = ROOT / "resources" / "examples" / f"simulated-{name}.xlsx"
    with xlsxwriter.Workbook(path, {"default_date_format": "d.m.yyyy"}) as book:
        book.set_properties({"title": "Simulated data", "created": datetime(2026, 1, 1)})  # the same each run
        sheet = book.add_worksheet(sheet_name)
        sheet.set_column(0, len(headings) - 1, 16)
        sheet.write_row(0, 0, headings, book.add_format({"bold": True}))
        for number, row in enumerate(rows, 1):
            sheet.write_row(number, 0, row)


def main() -> None:
    records = HiddenLake.numbered(NUMBER).records
    aged, headings = list(fish(records)), ("Lake", "Date", "Length (mm)", "Weight (g)", "Age")
    latest_day = aged[-1][1]
    write("october", "Samples", headings, (row[:-1] if row[1] == latest_day else row for row in aged))
    write("february", "Samples", headings, aged)
    write("hauls", "Logbook", ("Lake", "Date", "Hauls", "Catch (kg)"), hauls(records))


if __name__ == "__main__":
    main()
