import textwrap
from pathlib import Path

import numpy as np
import pytest
import xlsxwriter

from core.messages import InputError
from core.tables.importing import import_files


@pytest.fixture(scope="session")
def field_files():
    """One invented sample of 270 fish, saved in the ways offices save files."""
    return Path(__file__).with_name("field-files")


@pytest.fixture
def write(tmp_path):
    def text_file(content, name="data.csv"):
        path = tmp_path / name
        is_text = isinstance(content, str)
        path.write_bytes(textwrap.dedent(content).lstrip("\n").encode() if is_text else content)
        return path

    return text_file


@pytest.fixture
def workbook(tmp_path):
    def xlsx(sheets, name="book.xlsx", finish=lambda sheet: None):
        with xlsxwriter.Workbook(tmp_path / name, {"default_date_format": "d.m.yyyy"}) as book:
            for title, rows in sheets.items():
                sheet = book.add_worksheet(title)
                for number, row in enumerate(rows):
                    sheet.write_row(number, 0, row)
                finish(sheet)
        return tmp_path / name

    return xlsx


@pytest.fixture
def load(write):
    """Import text, with options as keywords: column_age= stands for column.age=."""

    def archive(content, **settings):
        typed = {name.replace("column_", "column."): str(value) for name, value in settings.items()}
        return import_files([content if isinstance(content, Path) else write(content)], typed)

    return archive


@pytest.fixture
def refusal(load):
    def error(content, **settings):
        with pytest.raises(InputError) as caught:
            load(content, **settings)
        return caught.value.message

    return error


@pytest.fixture(scope="session")
def records():
    """The named columns of a table as plain tuples, or as values for one name, with None for NaN."""

    def plain(frame, names):
        rows = [
            tuple(None if isinstance(cell, float) and np.isnan(cell) else cell for cell in row)
            for row in frame[names.split()].itertuples(index=False)
        ]
        return rows if " " in names else [row[0] for row in rows]

    return plain


@pytest.fixture(scope="session")
def problems():
    return lambda archive: [
        (problem["row"], problem["value"], problem["code"])
        for problem in archive.summary().as_json()["problems"]
    ]
