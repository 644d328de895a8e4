"""Measuring and painting a table's cells, the same way on screen and on paper."""

import re
from itertools import pairwise
from numbers import Real
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QPen

from vendace_gui.plots.scale import Scale
from vendace_gui.presenters.charts import Axis
from vendace_gui.presenters.view import Flag, Sparkline, Table
from vendace_gui.theme import Look, scaled_font

PADDING = 5
_EXTRA_WIDTH = 18  # added to each column where there is room
_HEADER_SHARE = 0.45  # of its length, at which a header takes about three lines
_ROWS_MEASURED = 60
_FLAG_COLOURS = {"good": "good", "warning": "warning", "bad": "bad", "unknown": "muted"}
_ZEROS = str.maketrans("123456789", "0" * 9)
_BREAKS = re.compile(r"(?<=[-/])|[ \n]")


class Cells:
    def __init__(self, table: Table, font: QFont, look: Look) -> None:
        self.table, self._look = table, look
        self._fonts = {False: font, True: scaled_font(font, bold=True)}
        self._metrics = {is_bold: QFontMetrics(each) for is_bold, each in self._fonts.items()}
        self._heights: dict[tuple[str, int, bool], int] = {}
        self._strong = set(table.strong_rows)
        stride = len(table.rows) // _ROWS_MEASURED + 1
        self._sample = sorted({*range(0, len(table.rows), stride), *list(self._strong)[:5]})
        self._is_numeric = [
            column.interval or any(isinstance(table.rows[row][place], Real) for row in self._sample)
            for place, column in enumerate(table.columns)
        ]
        # Text that follows a right-aligned number would nearly touch it.
        pairs = pairwise([False, *self._is_numeric])
        self._indents = [PADDING * (1 + 2 * (before and not this)) for before, this in pairs]

    def text(self, row: int | None, column: int) -> str:
        """Row None is the header."""
        heading = self.table.columns[column]
        return heading.title if row is None else heading.text(self.table.rows[row][column])

    def widths(self, room: int) -> list[int]:
        """Headers wrap first, then text. If even the words do not fit, the sum is more than `room`."""
        needs = np.array([self._needs(column) for column in range(len(self.table.columns))], dtype=float).T
        tight, *looser = needs + np.array(self._indents) + PADDING + 2
        for loose in (*looser, looser[-1] + _EXTRA_WIDTH):
            spare, wanted = room - tight.sum(), (loose - tight).sum()
            tight = tight + (loose - tight) * np.clip(spare / max(wanted, 1), 0, 1)
        return [int(width) for width in tight]

    def height(self, row: int | None, widths: list[int]) -> int:
        is_bold = row is None or row in self._strong
        metrics = self._metrics[is_bold]
        tallest = metrics.height()
        for column, width in enumerate(widths):
            if isinstance(self._cell(row, column), Sparkline):
                tallest = max(tallest, round(1.6 * metrics.height()))
            elif row is None or not isinstance(self._cell(row, column), Real):
                room = width - self._indents[column] - PADDING
                tallest = max(tallest, self._text_height(self._shape(row, column), room, is_bold))
        return tallest + PADDING + 1

    def paint(self, painter: QPainter, box: QRect, row: int | None, column: int) -> None:
        cell, inner = self._cell(row, column), box.adjusted(self._indents[column], 0, -PADDING, 0)
        painter.save()
        if isinstance(cell, Sparkline):
            self._paint_sparkline(painter, QRectF(inner.adjusted(0, 3, 0, -3)), cell)
        else:
            side = Qt.AlignmentFlag.AlignRight if self._is_numeric[column] else Qt.AlignmentFlag.AlignLeft
            level = Qt.AlignmentFlag.AlignBottom if row is None else Qt.AlignmentFlag.AlignVCenter
            wrap = Qt.TextFlag.TextSingleLine if isinstance(cell, Real) else Qt.TextFlag.TextWordWrap
            painter.setFont(self._fonts[row is None or row in self._strong])
            painter.setPen(self._look.colour(_FLAG_COLOURS[cell.level] if isinstance(cell, Flag) else "ink"))
            painter.drawText(
                inner.adjusted(0, 0, 0, -3 * (row is None)), side | level | wrap, self.text(row, column)
            )
        painter.restore()

    def _text_height(self, text: str, width: int, is_bold: bool) -> int:
        if (key := (text, width, is_bold)) not in self._heights:
            box = self._metrics[is_bold].boundingRect(QRect(0, 0, width, 0), Qt.TextFlag.TextWordWrap, text)
            self._heights[key] = box.height()
        return self._heights[key]

    def _cell(self, row: int | None, column: int) -> Any:
        return None if row is None else self.table.rows[row][column]

    def _shape(self, row: int | None, column: int) -> str:
        """The text with every digit a zero. It takes the same room, and leaves few texts to measure."""
        return self.text(row, column).translate(_ZEROS)

    def _needs(self, column: int) -> tuple[int, int, int, int]:
        """The width for the longest word, a header of few lines, unwrapped cells, and no wrapping at all."""
        bold, title = self._metrics[True], self.text(None, column)
        word, whole = max(map(bold.horizontalAdvance, _BREAKS.split(title))), 0
        if any(isinstance(self._cell(row, column), Sparkline) for row in self._sample):
            word, whole = max(word, 6 * bold.height()), 14 * bold.height()
        for is_bold, text in {(row in self._strong, self._shape(row, column)) for row in self._sample}:
            measure = self._metrics[is_bold].horizontalAdvance
            pieces = [text] if self.table.columns[column].interval else _BREAKS.split(text)
            word, whole = max(word, *map(measure, pieces)), max(whole, measure(text))
        word = min(word, 16 * bold.height())
        header = bold.horizontalAdvance(title)
        low_header = max(word, round(_HEADER_SHARE * header))
        return word, low_header, max(low_header, whole), max(word, whole, header)

    def _paint_sparkline(self, painter: QPainter, box: QRectF, sparkline: Sparkline) -> None:
        scale = Scale(Axis("", log=sparkline.log))
        values = scale.positions(sparkline.values)
        low, high = scale.limits([values])
        x = np.linspace(box.left(), box.right(), len(values))
        y = box.bottom() - (values - low) / (high - low) * box.height()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        stretches = [(slice(None), "main", 0.6)]
        if sparkline.marked:
            stretches.append((slice(sparkline.marked[0], sparkline.marked[1] + 1), "accent", 1.0))
        for stretch, colour, width in stretches:
            pen = QPen(self._look.colour(colour), width * self._look.line_width)
            painter.strokePath(pg.arrayToQPath(x[stretch], y[stretch], connect="finite"), pen)
