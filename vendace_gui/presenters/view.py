"""What a result looks like, as plain data: a finding, its caveats, then charts and tables.

Every text is plain and already translated. Nothing here is read as markup.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

from numpy.typing import ArrayLike

from core.i18n import NO_VALUE, _, format_value
from core.messages import Message
from vendace_gui.presenters.charts import Chart


@dataclass(frozen=True, eq=False)
class Sparkline:
    """A table cell that is a small line plot. NaN breaks the line."""

    values: ArrayLike  # evenly spaced
    marked: tuple[int, int] | None = None  # first and last index of a stretch to stand out
    log: bool = False


@dataclass(frozen=True)
class Flag:
    """A table cell that carries a verdict, shown by a sign as well as a colour."""

    text: str
    level: Literal["good", "warning", "bad", "unknown"]

    def __str__(self) -> str:
        return f"{_FLAG_SIGNS[self.level]}\u00a0{self.text}"


_FLAG_SIGNS = {"good": "✓", "warning": "▲", "bad": "✖", "unknown": "?"}


@dataclass(frozen=True)
class Column:
    title: str
    format: str = ""  # a spec for `format_value`, such as ".2f", ".0%", ",.0f" or "p"
    interval: bool = False  # cells are (low, high) or None

    def text(self, cell: Any) -> str:
        if isinstance(cell, Sparkline):
            return ""
        if not self.interval or isinstance(cell, str):
            return format_value(cell, self.format)
        return NO_VALUE if cell is None else interval_text(cell, self.format)


@dataclass(frozen=True, eq=False)
class Table:
    """Cells keep their type (number, text, None, `Flag`, `Sparkline`), so a workbook gets real numbers."""

    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Any]]
    strong_rows: Sequence[int] = ()  # shown bold: the leading estimate, a flagged year
    keys: Sequence[object] = ()  # one a row; makes the rows clickable
    folded: bool = False  # detail that the window shows on request
    footnote: str = ""


@dataclass(frozen=True)
class Paragraph:
    text: str
    heading: str = ""


Block = Chart | Table | Paragraph


@dataclass(frozen=True, eq=False)
class View:
    finding: str  # the answer, in a sentence or two, with its uncertainty
    caveats: Sequence[Message] = ()
    blocks: Sequence[Block] = ()


def block_rows(blocks: Sequence[Block], *, side_by_side: bool = True) -> list[list[int]]:
    """The blocks' indices, row by row. Two consecutive charts share a row, unless either is wide."""
    shares = [side_by_side and isinstance(block, Chart) and not block.wide for block in blocks]
    rows: list[list[int]] = []
    for place in range(len(blocks)):
        if rows and len(rows[-1]) == 1 and shares[place - 1] and shares[place]:
            rows[-1].append(place)
        else:
            rows.append([place])
    return rows


def without_empty_columns(table: Table) -> Table:
    """For a table with columns that only some lakes fill."""

    def is_blank(cell: Any) -> bool:
        return cell is None or cell == "" or (isinstance(cell, float) and math.isnan(cell))

    kept = [
        place for place in range(len(table.columns)) if not all(is_blank(row[place]) for row in table.rows)
    ]
    return replace(
        table,
        columns=[table.columns[place] for place in kept],
        rows=[[row[place] for place in kept] for row in table.rows],
    )


def interval_text(interval: Sequence[float | None], spec: str = ".2f") -> str:
    """Write "0.31–0.52", or with a word between when a dash could be read as a minus."""
    low, high = (format_value(end, spec) for end in interval)
    if "−" in low + high or NO_VALUE in (low, high):
        return _("{low} to {high}", low=low, high=high)
    return f"{low.removesuffix('%').rstrip()}–{high}"
