"""Tables that stand side by side under one row of headers."""

import re
from dataclasses import replace

import numpy as np

from core.tables.model.cells import Cells, Sheet
from core.tables.values.headings import LOOSE, read_heading
from core.tables.values.vocabulary import key

_COPY_SUFFIX = re.compile(r"(?<=[^\W\d])\.\d$")  # R and pandas write a repeated header as "age.1"
_VALUE_ROLES = {"age", "length", "weight", "count", "catch", "effort", "recruits", "stock", "larvae", "index"}
_ROW_ROLES = {"age", "length", "weight", "date", "day", "year"}  # they say what a row is of
_SHARED_ROLES = {"lake", "species", "gear", "date", "year", "month", "day"}


def split_across(sheet: Sheet, header_rows: tuple[int, ...]) -> list[Sheet]:
    """Each table keeps its columns' places and letters, so the columns to its left are there, but blank."""
    if not header_rows:
        return [sheet]
    header = [_COPY_SUFFIX.sub("", cell) for cell in sheet.row(header_rows[-1])]
    blocks = _repeating_blocks(header) or _blocks_between_gaps(sheet, header)
    has_ages_over = sum("age" in read_heading(cell).tags for cell in sheet.row(header_rows[0])) > 1
    is_by_age = len(header_rows) > 1 and has_ages_over and "count" in _roles(header)  # one table of counts
    if len(blocks) < 2 or is_by_age:
        return [sheet]
    shared = range(blocks[0].start)
    sheet = _with_header(sheet, header_rows[-1], header)
    return [_only(sheet, block, shared, blocks[0], header_rows[-1]) for block in blocks]


def _with_header(sheet: Sheet, row: int, header: list[str]) -> Sheet:
    edited = (
        cells if cells[row] == text else cells.edited({row: text})
        for cells, text in zip(sheet.columns, header, strict=True)
    )
    return replace(sheet, columns=tuple(edited))


def _roles(header: list[str]) -> set[str]:
    return {heading.role for heading in map(read_heading, header) if heading.rank != LOOSE} - {""}


def _is_table(header: list[str]) -> bool:
    roles = _roles(header)
    has_counts_across = sum(bool(read_heading(cell).tags) for cell in header) > 1
    return bool(roles & _ROW_ROLES) and (has_counts_across or (len(roles) > 1 and bool(roles & _VALUE_ROLES)))


def _repeating_blocks(header: list[str]) -> list[range]:
    """The same headers again, to the right of a lake or date that all of them may share."""
    names = [key(cell) for cell in header]
    first = next((place for place, name in enumerate(names) if name and name in names[place + 1 :]), None)
    if first is None or not _roles(header[:first]) <= _SHARED_ROLES:
        return []
    starts = [place for place, name in enumerate(names) if name == names[first]]
    blocks = [range(start, stop) for start, stop in zip(starts, [*starts[1:], len(names)], strict=True)]
    roles = [_roles(header[block.start : block.stop]) for block in blocks]
    are_alike = all(each >= roles[0] or each <= roles[0] for each in roles)
    if all(each == {"length"} for each in roles):
        return blocks  # a long list of lengths, folded to fit the page
    return (
        blocks if are_alike and all(_is_table(header[block.start : block.stop]) for block in blocks) else []
    )


def _blocks_between_gaps(sheet: Sheet, header: list[str]) -> list[range]:
    """Tables with an empty column between them. Unless they share a role, they are one table with a gap."""
    is_empty = [
        not cell and not cells.filled.any() for cell, cells in zip(header, sheet.columns, strict=True)
    ]
    starts = [0]
    for place in range(1, len(header)):
        if is_empty[place - 1] and not is_empty[place]:
            stop = next((later for later in range(place, len(header)) if is_empty[later]), len(header))
            left, right = header[starts[-1] : place], header[place:stop]
            if _is_table(left) and _is_table(right) and _roles(left) & _roles(right) & _ROW_ROLES:
                starts.append(place)
    return [range(start, stop) for start, stop in zip(starts, [*starts[1:], len(header)], strict=True)]


def _only(sheet: Sheet, block: range, shared: range, first: range, header_row: int) -> Sheet:
    filled = np.any([sheet.columns[place].filled for place in block], axis=0)
    above = np.arange(sheet.height) < header_row
    columns = []
    for place, cells in enumerate(sheet.columns[: block.stop]):
        if place in block:
            columns.append(cells)
            continue
        # A title over the first table is everyone's, unless this table has its own on that row.
        kept = above & ~filled if place in first else np.zeros(sheet.height, bool)
        kept |= (above | filled) & (place in shared)
        columns.append(Cells(cells.texts, np.where(kept, cells.codes, 0)))
    origin = replace(
        sheet.origin,
        merged=tuple(merged for merged in sheet.origin.merged if merged[0] in block or merged[0] in shared),
        hidden_columns=tuple(place for place in sheet.origin.hidden_columns if place < block.stop),
    )
    return replace(sheet, origin=origin, columns=tuple(columns))
