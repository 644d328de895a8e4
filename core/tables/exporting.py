"""The cleaned tables and the blank template, written so that importing them gives the same data."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from core.analysis import Progress
from core.cell_text import csv_marks, escape_formula
from core.dataset import Dataset
from core.i18n import N_, _
from core.system.files import replacing
from core.system.temporary import scratch_folder
from core.tables.model.settings import KINDS
from core.tables.values.vocabulary import written

_SHEET_ROWS = 1_048_575  # what Excel holds under a header
_ROWS_A_STEP = 2_000
_TEMPLATE_ROWS = 5_000
_TEMPLATE = {
    "fish": ("lake", "date", "gear", "age", "sex", "length", "weight", "notes"),
    "logbook": ("lake", "date", "gear", "effort", "catch", "notes"),
    "series": ("lake", "year", "recruits", "stock", "larvae"),
}
_PROMPTS = {
    "lake": N_("Spell the lake the same way every time."),
    "date": N_("The day of fishing."),
    "age": N_("Completed winters and a plus: 0+ in the first autumn, 1+ in the second."),
    "sex": N_("Leave blank if not known."),
    "length": N_("Total length in millimetres."),
    "effort": N_("Hours or hauls: the same unit on every row of a gear."),
}


def cleaned_tables(data: Dataset) -> list[tuple[str, pd.DataFrame]]:
    """A title and a table for each kind. Fork lengths, and series without years, stand apart."""
    tables = []
    for kind, frame in data.tables.items():
        if kind == "fish":
            parts = [_fish(part, is_fork=bool(is_fork)) for is_fork, part in frame.groupby("fork_length")]
        elif kind == "series":
            parts = [_series(part) for _dated, part in frame.groupby(frame["year"].isna())]
        else:
            parts = [frame.rename(columns={"year": "season", "female": "female_share"})] if len(frame) else []
        tables += [(_(KINDS[kind]), _headed(part)) for part in parts]
    return tables


def fits_one_table(data: Dataset) -> bool:
    parts = data.fish["fork_length"].nunique() + data.series["year"].isna().nunique()
    return (
        parts + sum(len(frame) > 0 for frame in (data.logbook, data.female_shares, data.cycle_summaries)) == 1
    )


def _fish(fish: pd.DataFrame, *, is_fork: bool) -> pd.DataFrame:
    ages = fish["age"].astype("category").map(lambda age: f"{age:.12g}+", na_action="ignore").astype(object)
    fish = fish.assign(
        age=ages.mask(fish["plus_group"] & ages.notna(), "≥" + ages.fillna("")),
        sex=fish["sex"].map({"": "", "female": written("female"), "male": written("male")}),
    ).drop(columns=["plus_group", "fork_length", *(["count"] if (fish["count"] == 1).all() else [])])
    return fish.rename(columns={"year": "season", "length": "fork_length" if is_fork else "length"})


def _series(series: pd.DataFrame) -> pd.DataFrame:
    if series["year"].notna().any():
        return series[["lake", "year", "name", "value", "lag"]]
    paired = series.pivot_table("value", ["lake", "position"], "name", observed=True)
    return paired.rename(columns=lambda name: f"{name} ").reset_index("lake")


def _headed(frame: pd.DataFrame) -> pd.DataFrame:
    """Without empty columns, and with headers. A name that ends in a space is the user's own."""
    if "date" in frame and (frame["date"].notna() == frame["month"].notna()).all():
        frame = frame.drop(columns="month")
    if "effort_unit" in frame:
        frame = frame.assign(
            effort_unit=frame["effort_unit"].astype(str).map(lambda unit: unit and written(unit))
        )
    kept = [name for name in frame if (frame[name].notna() & (frame[name] != "")).any()]
    return frame[kept].rename(columns=lambda name: name.strip() if name.endswith(" ") else written(name))


def export_tables(data: Dataset, path: Path) -> Iterator[Progress]:
    """As a workbook, or as CSV if the name ends so and there is just one table."""
    tables = cleaned_tables(data)
    with replacing(path) as draft:
        if path.suffix.lower() == ".csv":
            [(_title, frame)] = tables
            _write_csv(frame, draft)
            return
        with _workbook(draft) as book:
            yield from _fill(book, tables)


def _write_csv(frame: pd.DataFrame, path: Path) -> None:
    texts = {str(name): frame[name].map(escape_formula) for name in frame if frame[name].dtype == "category"}
    separator, mark = csv_marks()
    frame.assign(**texts).rename(columns=escape_formula).to_csv(
        path,
        sep=separator,
        decimal=mark,
        index=False,
        float_format="%.12g",
        encoding="utf-8-sig",
        lineterminator="\r\n",
    )


@contextmanager
def _workbook(path: Path) -> Iterator[Any]:
    import xlsxwriter

    options = {"constant_memory": True, "default_date_format": "yyyy-mm-dd"}
    try:
        with scratch_folder() as rows:
            book = xlsxwriter.Workbook(path, options | {"tmpdir": rows})
            try:
                with book:
                    yield book
            finally:  # a failure leaves these open, and Windows cannot remove an open file
                for sheet in book.worksheets():
                    sheet.row_data_fh.close()
    except xlsxwriter.exceptions.FileCreateError as error:
        raise (
            error.args[0] if isinstance(error.args[0], OSError) else OSError(errno.EIO, str(error))
        ) from error


def _add_sheet(book: Any, title: str, headers: list[str]) -> Any:
    is_taken = any(sheet.name == title[:31] for sheet in book.worksheets())
    sheet = book.add_worksheet(f"{title[:26]} ({len(book.worksheets()) + 1})" if is_taken else title[:31])
    bold = book.add_format({"bold": True, "bottom": 1})
    sheet.set_column(0, len(headers) - 1, 17)
    sheet.freeze_panes(1, 0)
    for column, header in enumerate(headers):
        sheet.write_string(0, column, header, bold)
    return sheet


def _fill(book: Any, tables: list[tuple[str, pd.DataFrame]]) -> Iterator[Progress]:
    done, total = 0, sum(len(frame) for _title, frame in tables)
    for title, frame in tables:
        for number, cells in enumerate(frame.itertuples(index=False, name=None)):
            if (row := number % _SHEET_ROWS + 1) == 1:
                sheet = _add_sheet(book, title, list(frame.columns))
            for column, cell in enumerate(cells):
                if isinstance(cell, str):
                    if cell:
                        sheet.write_string(row, column, cell)
                elif isinstance(cell, float):
                    if np.isfinite(cell):
                        sheet.write_number(row, column, cell)
                elif isinstance(cell, datetime) and cell is not pd.NaT:
                    if cell.year > 1900:
                        sheet.write_datetime(row, column, cell)
                    else:  # before Excel's calendar begins
                        sheet.write_string(row, column, cell.isoformat()[:10])
            if (done := done + 1) % _ROWS_A_STEP == 0:
                yield Progress(done / total)


def write_template(path: Path) -> None:
    """An empty workbook for field staff, with hints and a list for the sex."""
    with replacing(path) as draft, _workbook(draft) as book:
        for kind, names in _TEMPLATE.items():
            sheet = _add_sheet(book, _(KINDS[kind]), [written(name) for name in names])
            for column, name in enumerate(names):
                rule: dict[str, Any] = {"validate": "any"}
                if name == "sex":
                    rule = {"validate": "list", "source": [written("female"), written("male")]}
                elif name in ("length", "weight", "effort", "catch"):
                    rule = {"validate": "decimal", "criteria": ">=", "value": 0}
                elif name in ("age", "date"):  # as text, Excel cannot turn an age into a date
                    style = book.add_format({"num_format": "@" if name == "age" else "yyyy-mm-dd"})
                    sheet.set_column(column, column, 17, style)
                if name in _PROMPTS:
                    rule["input_message"] = _(_PROMPTS[name])
                if len(rule) > 1:
                    sheet.data_validation(1, column, _TEMPLATE_ROWS, column, rule)
