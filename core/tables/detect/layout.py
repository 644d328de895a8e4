"""Where a sheet's header is, and where another table begins."""

from dataclasses import dataclass

import numpy as np

from core.tables.model.cells import HEAD_ROWS, Sheet
from core.tables.values.dates import is_date
from core.tables.values.headings import (
    LOOSE,
    Heading,
    header_score,
    is_label_run,
    is_unit,
    read_heading,
    read_stacked,
)
from core.tables.values.numbers import is_missing, is_number

_MAX_TABLES = 200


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
        is_run = is_label_run(list(dict.fromkeys(labels)))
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
    """Cut the sheet wherever a different header follows data. The same header again cuts nothing."""
    filled = sheet.cells_in_rows()
    starts = [0]
    header: list[str] = []
    header_row = 0
    for row in _header_like_rows(sheet):
        cells = sheet.row(row)
        if header_score(cells) < 4:
            continue
        meaning = [
            heading.role + heading.unit or heading.text.lower() for heading in map(read_heading, cells)
        ]
        between = range(header_row + 1, min(row, header_row + 6))
        if header and meaning != header and any(_is_data(sheet.row(other)) for other in between):
            start = row
            while start > header_row + 2 and filled[start - 1] <= 1:  # its titles go with it
                start -= 1
            starts.append(start)
        elif header and row - header_row < 3:
            continue
        header, header_row = meaning, row
    if not 1 < len(starts) <= _MAX_TABLES:
        return [sheet]
    return [sheet.part(start, stop) for start, stop in zip(starts, [*starts[1:], sheet.height], strict=True)]


def _header_like_rows(sheet: Sheet) -> list[int]:
    def names_role(text: str) -> bool:
        if not text or not text[0].isalpha() or text[-1].isdigit():
            return False
        return bool((heading := read_heading(text)).role) and heading.rank != LOOSE

    roles = np.zeros(sheet.height, np.int32)
    for cells in sheet.columns:
        if len(cells.texts) < 20_000 and sum(text[:1].isalpha() for text in cells.texts) < 1_000:  # not notes
            roles += cells.map(names_role)
    return np.flatnonzero(roles >= 2)[: 10 * _MAX_TABLES].tolist()
