"""Where a sheet's header is, and where another table begins."""

from dataclasses import dataclass

import numpy as np

from core.tables.detect.labels import is_form_header, stated_labels
from core.tables.detect.side_by_side import split_across
from core.tables.model.cells import HEAD_ROWS, Sheet
from core.tables.values.classes import is_class, is_class_run
from core.tables.values.dates import is_date
from core.tables.values.headings import (
    LOOSE,
    Heading,
    header_score,
    is_label_run,
    is_unit,
    quantity_named,
    read_heading,
    read_stacked,
)
from core.tables.values.numbers import is_missing, is_number

_MAX_TABLES = 200
_FORM_ROWS = 12


@dataclass(frozen=True)
class Layout:
    header_rows: tuple[int, ...]  # none, one or two
    first_row: int  # of the data
    headings: tuple[Heading, ...]


def find_layout(sheet: Sheet, header_row: int | None = None) -> Layout:
    """`header_row` is the user's choice, by the file's own numbers; 0 means that there is no header."""
    filled = sheet.cells_in_rows()
    head = np.flatnonzero(filled)[:HEAD_ROWS].tolist()
    if header_row is None:
        main = _main_header(sheet, head)
    else:
        main = header_row - sheet.origin.first_row if header_row else None
    if main is None or not 0 <= main < sheet.height:
        first = next((row for row in head if filled[row] > filled[head].max() / 2), 0)
        return Layout((), first, (Heading(),) * len(sheet.columns))
    if _continues_header(sheet, main):
        rows: tuple[int, ...] = (main, main + 1)
    elif main and _spans_columns(sheet.row(main - 1), sheet.row(main)):
        rows = (main - 1, main)
    else:
        return Layout((main,), main + 1, tuple(map(read_heading, sheet.row(main))))
    return Layout(rows, rows[1] + 1, _stacked(sheet.row(rows[0]), sheet.row(rows[1])))


def _main_header(sheet: Sheet, head: list[int]) -> int | None:
    rows = {row: sheet.row(row) for row in head}
    widths = {row: sum(map(bool, cells)) for row, cells in rows.items()}
    usual = float(np.median(list(widths.values())))
    scores = {}
    data_rows = 0
    for row, cells in rows.items():
        scores[row] = header_score(cells) - (1.5 if widths[row] == 1 < usual else 0)
        if is_form(sheet, row):
            scores[row] = min(scores[row], 1.9)
        data_rows += _is_data(cells) and widths[row] >= usual and not cells[0].endswith(":")
        if data_rows >= 3 and max(scores.values()) >= 4:
            break
    best = max(scores, key=lambda row: (scores[row] // 1, widths[row] >= usual, -row))
    if scores[best] >= 2:
        return best
    # No word is known: a full row of text that stands over the first numbers is still a header.
    first = next((place for place, row in enumerate(head) if _is_data(rows[row])), 0)
    above = head[first - 1]
    return above if first and widths[above] >= max(usual - 1, min(usual, 2)) else None


def is_form(sheet: Sheet, row: int) -> bool:
    """Whether the row is of a form above the table: "Lake | Puula | Date | 14.10.2021", or just the names."""
    cells = sheet.row(row)
    if _names_values(cells) or not (is_form_header(cells) or any(stated_labels(cells, row))):
        return False
    below = [sheet.row(other) for other in range(row + 1, min(row + _FORM_ROWS, sheet.height - 1))]
    header = next((place for place, other in enumerate(below) if _names_values(other)), None)
    return header is not None and (not is_form_header(cells) or sum(map(_is_data, below[:header])) <= 1)


def _names_values(cells: list[str]) -> bool:
    headings = [read_heading(cell) for cell in cells if len(cell) > 1]
    roles = {heading.role for heading in headings if heading.rank != LOOSE}
    is_across = sum(bool(heading.tags) for heading in headings) > 1
    return header_score(cells) >= 2 and (
        is_across or bool(roles & {"age", "length", "weight", "count", "catch"})
    )


def _is_data(cells: list[str]) -> bool:
    return any(is_number(cell) or is_date(cell) for cell in cells)


def _continues_header(sheet: Sheet, main: int) -> bool:
    """Whether the next row holds units, or the lower half of the header."""
    if main + 2 >= sheet.height:
        return False
    upper, lower = sheet.row(main), sheet.row(main + 1)
    places = [column for column, cell in enumerate(lower) if not is_missing(cell)]
    cells = [lower[column] for column in places]
    first = next((column for column, cell in enumerate(upper) if cell), 0)
    is_spanned = any(not upper[column] for column in places)
    if _is_data(cells):
        labels = [cell for cell in cells if is_number(cell.rstrip("+"))]
        is_run = is_label_run(list(dict.fromkeys(labels))) or is_class_run(list(filter(is_class, cells)))
        return is_run and is_spanned and (not lower[first] or bool(read_heading(lower[first]).role))
    if (
        places == [first]
        and sum(map(bool, upper)) > 1
        and not (is_unit(cells[0]) or read_heading(cells[0]).role)
    ):
        return False  # the title of the first block of rows
    below = [sheet.row(row) for row in range(main + 2, min(main + 12, sheet.height))]
    over_numbers = [lower[column] for column in places if any(_is_data([row[column]]) for row in below)]
    known = [
        cell for cell in over_numbers if is_unit(cell) or read_heading(cell).role or read_heading(cell).tags
    ]
    return bool(over_numbers) and (2 * len(known) >= len(over_numbers) or (is_spanned and len(cells) > 1))


def _spans_columns(upper: list[str], lower: list[str]) -> bool:
    """Whether the row above the header groups its columns, and is not a title."""
    places = [column for column, cell in enumerate(upper) if cell]
    first = next((column for column, cell in enumerate(lower) if cell), 0)
    if not places or places[-1] <= first or any(upper[column].endswith(":") for column in places):
        return False
    if any(stated_labels(upper, 0)):
        return False
    named = [cell for cell in lower if cell]
    return (
        len(set(named)) < len(named)
        or any(read_heading(upper[column]).role and not lower[column] for column in places)
        or (not upper[first] and not any(is_date(upper[column]) for column in places))
    )


def _stacked(upper: list[str], lower: list[str]) -> tuple[Heading, ...]:
    headings = []
    spanning = ""
    for above, below in zip(upper, lower, strict=True):
        # A cell that is merged across columns is written only in the first of them.
        spanning = above or (spanning if below and not is_unit(below) else "")
        below = "" if is_missing(below) else below
        own, whole = read_heading(below), read_stacked(spanning, below)
        headings.append(own if own.is_total and whole.role not in ("length", "weight") else whole)
    return tuple(headings)


def split_tables(sheet: Sheet) -> list[Sheet]:
    """The tables of a sheet, one under another or side by side."""
    return [
        table for part in _split_down(sheet) for table in split_across(part, find_layout(part).header_rows)
    ]


def _split_down(sheet: Sheet) -> list[Sheet]:
    """Cut the sheet wherever a different header follows data.

    The same header does so only under a new form, or under a title that turns from numbers of fish to their
    shares or sizes.
    """
    filled = sheet.cells_in_rows()
    starts = [0]
    header: list[str] = []
    header_row, quantity = 0, ""
    for row in _header_like_rows(sheet, filled):
        cells = sheet.row(row)
        is_of_counts = _heads_counts(sheet, row)
        if (header_score(cells) < 4 and not is_of_counts) or is_form(sheet, row):
            continue
        if header and all(is_unit(cell) for cell in cells if cell) and row - header_row < 4:
            continue
        meaning = [
            heading.role + heading.unit or heading.text.lower() for heading in map(read_heading, cells)
        ]
        between = range(header_row + 1, min(row, header_row + 6))
        start = _first_row_of_titles(sheet, filled, row, header_row + 2) if header else row
        is_another = meaning != header or any(is_form(sheet, above) for above in range(start, row))
        titled = _quantity_in_titles(sheet, range(start if header else 0, row)) if is_of_counts else ""
        is_another |= titled != quantity
        if header and is_another and any(_is_data(sheet.row(other)) for other in between):
            starts.append(start)
        elif header and row - header_row < 3:
            continue
        header, header_row, quantity = meaning, row, titled
    if not 1 < len(starts) <= _MAX_TABLES:
        return [sheet]
    return [sheet.part(start, stop) for start, stop in zip(starts, [*starts[1:], sheet.height], strict=True)]


def _heads_counts(sheet: Sheet, row: int) -> bool:
    """Whether the row is a header such as "Age | 2020 | 2021" or "Year | 0+ | 1+", with one role or none."""
    corner, *others = [cell for cell in sheet.row(row) if cell] or [""]
    role = read_heading(corner).role
    if not role and not sheet.columns[0][row]:
        others.insert(0, corner)
    elif role not in ("age", "year", "length", "sex", "lake", "year_class"):
        return False
    if row + 1 >= sheet.height or not _is_data(sheet.row(row + 1)):
        return False
    if labels := [cell for cell in others if is_number(cell.rstrip("+"))]:
        return is_label_run(labels) and (bool(role) or not is_number(labels[0]) or len(labels[0]) == 4)
    headings = [read_heading(cell) for cell in others]
    return role == "age" and any("sex" in each.tags or quantity_named(each.text) for each in headings)


def _quantity_in_titles(sheet: Sheet, rows: range) -> str:
    """That of the nearest title that names one. Numbers of fish need no saying."""
    named = [quantity_named(" ".join(sheet.row(row))) for row in rows[-3:]]
    return next((each for each in reversed(named) if each), "").replace("count", "")


def _first_row_of_titles(sheet: Sheet, filled: np.ndarray, header_row: int, earliest: int) -> int:
    """Where the titles and the form over a header begin."""
    start = header_row
    while start > earliest and (
        filled[start - 1] <= 1
        or is_form(sheet, start - 1)
        or (is_form_header(sheet.row(start - 2)) and is_form(sheet, start - 2))
    ):
        start -= 1
    return start


def _header_like_rows(sheet: Sheet, filled: np.ndarray) -> list[int]:
    def names_role(text: str) -> bool:
        if not text or not text[0].isalpha() or text[-1].isdigit():
            return False
        return bool((heading := read_heading(text)).role) and heading.rank != LOOSE

    roles = np.zeros(sheet.height, np.int32)
    for cells in sheet.columns:
        if len(cells.texts) < 20_000 and sum(text[:1].isalpha() for text in cells.texts) < 1_000:  # not notes
            roles += cells.map(names_role)
    opens_block = np.append(True, filled[:-1] <= 1)
    weaker = np.flatnonzero((filled > 1) & (roles < 2) & ((roles == 1) | opens_block))[:_MAX_TABLES]
    return np.union1d(np.flatnonzero(roles >= 2)[: 10 * _MAX_TABLES], weaker).tolist()
