"""Axes whose ticks come from a `Scale`, and whose titles wrap and are never read as markup."""

import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPainter

from vendace_gui.plots.scale import Scale
from vendace_gui.theme import Look, scaled_font

_TICK = 4
_CENTRED = Qt.AlignmentFlag.AlignHCenter | Qt.TextFlag.TextWordWrap | Qt.TextFlag.TextDontClip


class Axes(pg.GraphicsWidget):
    """The grid, ticks and titles around a view box, which it gives the room that is left."""

    def __init__(self, view: pg.ViewBox, font: QFont, look: Look) -> None:
        super().__init__()
        self._view, self._look = view, look
        self._font = scaled_font(font, 0.92)
        self._metrics = QFontMetrics(self._font)
        self._titles = ("", "")
        self._x_ticks: list[tuple[float, str]] = []
        self._y_ticks: list[tuple[float, str]] = []
        self._x_slot = self._x_text_height = 0
        self.setZValue(-1000)

    def arrange(self, across: Scale, up: Scale) -> None:
        """Choose ticks for the view's range and this item's size, and place the view."""
        (left, right), (bottom, top) = self._view.viewRange()
        width, height, line = int(self.width()), int(self.height()), self._metrics.height()
        self._titles = (across.axis.title, up.axis.title)
        y_ticks = up.ticks(bottom, top, max(3, (height - 2 * line) // round(2.3 * line)))
        y_ticks = [(at, self._shortened(text, round(width * 0.45))) for at, text in y_ticks]
        margin = self._text_height(up.axis.title, height) + self._widest(y_ticks) + 3 * _TICK
        room = max(width - margin - line, 20)
        x_ticks = across.ticks(left, right, 8)
        if across.axis.names:
            self._x_slot = round(room / (right - left)) - 2
            x_ticks = [
                (at, self._shortened_words(self._shortened(text, 3 * self._x_slot), self._x_slot))
                for at, text in x_ticks
            ]
        else:
            self._x_slot = self._widest(x_ticks) + round(1.2 * line)
            x_ticks = across.ticks(left, right, min(max(2, room // self._x_slot), 12))
        self._x_text_height = max((self._text_height(text, self._x_slot) for _at, text in x_ticks), default=0)
        self._x_text_height = self._x_text_height if across.axis.names else line
        foot = self._x_text_height + self._text_height(across.axis.title, room) + 2 * _TICK
        self._view.setGeometry(QRectF(margin, line / 2, room, max(height - foot - line / 2, 20)))
        self._x_ticks = [((at - left) / (right - left), text) for at, text in x_ticks]
        self._y_ticks = [((at - bottom) / (top - bottom), text) for at, text in y_ticks]
        self.update()

    def paint(self, painter: QPainter, *_rest: object) -> None:
        plot, line = self._view.geometry(), self._metrics.height()
        grid, ink = pg.mkPen(self._look.colour("line", 0.55)), pg.mkPen(self._look.colour("ink"))
        frame = pg.mkPen(self._look.colour("muted"))
        painter.setFont(self._font)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, on=False)
        for share, text in self._y_ticks:
            y = plot.bottom() - share * plot.height()
            painter.setPen(grid)
            painter.drawLine(QPointF(plot.left(), y), QPointF(plot.right(), y))
            painter.setPen(ink)
            painter.drawText(
                QRectF(0, y - line / 2, plot.left() - _TICK, line), Qt.AlignmentFlag.AlignRight, text
            )
        for share, text in self._x_ticks:
            x = plot.left() + share * plot.width()
            painter.setPen(frame)
            painter.drawLine(QPointF(x, plot.bottom()), QPointF(x, plot.bottom() + _TICK))
            painter.setPen(ink)
            centre = min(x, self.width() - min(self._metrics.horizontalAdvance(text), self._x_slot) / 2 - 1)
            box = QRectF(centre - self._x_slot / 2, plot.bottom() + _TICK, self._x_slot, self._x_text_height)
            painter.drawText(box, _CENTRED, text)
        painter.setPen(frame)
        painter.drawLine(plot.bottomLeft(), plot.bottomRight())
        self._paint_titles(painter, plot)

    def _paint_titles(self, painter: QPainter, plot: QRectF) -> None:
        painter.setPen(self._look.colour("ink"))
        top = plot.bottom() + self._x_text_height + 1.5 * _TICK
        painter.drawText(
            QRectF(plot.left(), top, plot.width(), self.height() - top), _CENTRED, self._titles[0]
        )
        fits = self._metrics.horizontalAdvance(self._titles[1]) < plot.height()
        length = plot.bottom() if fits else self.height()
        painter.rotate(-90)
        painter.drawText(QRectF(-length, 0, length, plot.left()), _CENTRED, self._titles[1])

    def _widest(self, ticks: list[tuple[float, str]]) -> int:
        return max((self._metrics.horizontalAdvance(text) for _at, text in ticks), default=0)

    def _text_height(self, text: str, width: int) -> int:
        return self._metrics.boundingRect(QRect(0, 0, width, 0), _CENTRED, text).height() if text else 0

    def _shortened(self, text: str, width: int) -> str:
        return self._metrics.elidedText(text, Qt.TextElideMode.ElideRight, width)

    def _shortened_words(self, text: str, width: int) -> str:
        return " ".join(
            "-".join(self._shortened(bit, width) for bit in word.split("-")) for word in text.split()
        )
