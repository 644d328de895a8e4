"""Text, tables and charts as pieces of a page, each with a known height. Lengths are in 1/96 inch."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from PySide6.QtCore import QPointF, QRect, Qt
from PySide6.QtGui import QFont, QPen, QTextLayout, QTextOption

from core.i18n import _
from core.messages import Message
from vendace_gui.plots.picture import PaperPainter, paper_font
from vendace_gui.presenters.charts import Chart
from vendace_gui.presenters.view import Block, Paragraph, Table, block_rows
from vendace_gui.theme import PAPER
from vendace_gui.views.table_cells import Cells
from vendace_gui.widgets.text import SIGNS

WIDTH, HEIGHT = 674, 985  # of the printed area on A4
BODY, SMALL = 12, 11
_CHART_HEIGHT, _CHART_GAP = 240, 18
_LINE_SPACING = 1.12
_LINES_IN_A_PIECE = 24  # a longer text may continue on the next page


@dataclass(frozen=True)
class Piece:
    """`paint` draws it with the painter's origin at its top left."""

    height: float
    paint: Callable[[PaperPainter], None]
    space_above: float = 6
    keep_with_next: bool = False
    starts_page: bool = False


def text(
    content: str,
    size: int = BODY,
    *,
    bold: bool = False,
    colour: str = "ink",
    indent: int = 0,
    right: int = 0,
) -> list[Piece]:
    font = paper_font(size, bold=bold)
    lines = [line for row in content.splitlines() for line in _wrap(row, font, WIDTH - indent - right)]
    step = size * 1.2 * _LINE_SPACING

    def piece(some: list[str]) -> Piece:
        def paint(painter: PaperPainter) -> None:
            painter.setFont(font)
            painter.setPen(PAPER.colour(colour))
            for number, line in enumerate(some):
                painter.drawText(QPointF(indent, number * step + size), line)

        return Piece(len(some) * step, paint, space_above=3)

    return [piece(lines[at : at + _LINES_IN_A_PIECE]) for at in range(0, len(lines), _LINES_IN_A_PIECE)]


def heading(content: str, size: int = BODY, *, colour: str = "ink", starts_page: bool = False) -> list[Piece]:
    return [
        replace(piece, space_above=size, keep_with_next=True, starts_page=starts_page)
        for piece in text(content, size, bold=True, colour=colour)
    ]


def stack(pieces: Sequence[Piece], space_above: float = 12) -> Piece:
    """Join pieces into one, so that no page break separates them."""
    tops = [0.0]
    for above, below in pairwise(pieces):
        tops.append(tops[-1] + above.height + below.space_above)

    def paint(painter: PaperPainter) -> None:
        for top, piece in zip(tops, pieces, strict=True):
            paint_at(painter, piece, top)

    return Piece(tops[-1] + pieces[-1].height, paint, space_above)


def paint_at(painter: PaperPainter, piece: Piece, top: float) -> None:
    painter.save()
    painter.translate(0, top)
    piece.paint(painter)
    painter.restore()


def message(caveat: Message) -> Piece:
    sign, colour = SIGNS[caveat.severity]
    words = stack(text(caveat.text, SMALL, colour="muted" if caveat.severity == "note" else "ink", indent=16))
    (mark,) = text(sign, SMALL, colour=colour)

    def paint(painter: PaperPainter) -> None:
        mark.paint(painter)
        words.paint(painter)

    return Piece(words.height, paint, space_above=3)


def blocks(content: Sequence[Block]) -> Iterator[Piece]:
    for row in block_rows(content):
        match content[row[0]]:
            case Paragraph() as paragraph:
                yield from heading(paragraph.heading)
                yield from (replace(piece, space_above=5) for piece in text(paragraph.text))
            case Table() as table:
                yield from _table(table)
            case Chart():
                yield _charts([chart for place in row if isinstance(chart := content[place], Chart)])


def _charts(charts: Sequence[Chart]) -> Piece:
    width = (WIDTH - _CHART_GAP * (len(charts) - 1)) // len(charts)
    height = min(max(_CHART_HEIGHT, *(16 * len(chart.y.names) + 80 for chart in charts)), HEIGHT - 100)

    def paint(painter: PaperPainter) -> None:
        for place, chart in enumerate(charts):
            box = QRect(place * (width + _CHART_GAP), 0, width, height)
            painter.draw_chart(chart, box, paper_font(SMALL), beside=charts)

    return Piece(height, paint, space_above=14)


def _table(table: Table) -> Iterator[Piece]:
    """One piece. Only a table taller than a page comes in parts, each with its header."""
    for size in range(SMALL, 4, -1):
        cells = Cells(table, paper_font(size), PAPER)
        widths = cells.widths(WIDTH)
        if sum(widths) <= WIDTH:
            break
    header = [_row(cells, None, widths)] if any(column.title for column in table.columns) else []
    footnote = text(table.footnote, SMALL - 1, colour="muted")
    title = text(table.title, SMALL + 1, bold=True)
    room = HEIGHT - 60 - sum(piece.height + 3 for piece in (*title, *header, *footnote))
    rows: list[Piece] = []
    for row in (_row(cells, number, widths) for number in range(len(table.rows))):
        if rows and sum(each.height for each in rows) + row.height > room:
            yield stack([*title, *header, *rows])
            title, rows = text(_("{title} (continued)", title=table.title), SMALL + 1, bold=True), []
        rows.append(row)
    yield stack([*title, *header, *rows, *footnote], space_above=14)


def _row(cells: Cells, number: int | None, widths: list[int]) -> Piece:
    height = cells.height(number, widths)

    def paint(painter: PaperPainter) -> None:
        painter.setPen(
            QPen(PAPER.colour("muted" if number is None else "line"), 0.8 if number is None else 0.4)
        )
        painter.drawLine(0, height, sum(widths), height)
        for column, width in enumerate(widths):
            cells.paint(painter, QRect(sum(widths[:column]), 0, width, height), number, column)

    return Piece(height, paint, space_above=0)


def _wrap(row: str, font: QFont, width: int) -> Iterator[str]:
    layout = QTextLayout(row, font)
    option = QTextOption(Qt.AlignmentFlag.AlignLeft)
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    layout.setTextOption(option)
    units = row.encode("utf-16-le", "replace")  # Qt counts in UTF-16
    layout.beginLayout()
    while (line := layout.createLine()).isValid():
        line.setLineWidth(width)
        yield units[2 * line.textStart() : 2 * (line.textStart() + line.textLength())].decode("utf-16-le")
    layout.endLayout()
