"""A verdict's shape and colour, and a small curve of the stock: the same on the screen and on paper."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QPolygonF

from core.season.rule import State
from core.statistics import Floats
from vendace_gui.theme import Look

_COLOURS = {"good": "good", "fair": "main", "weak": "warning", "critical": "bad", "unknown": "muted"}
_OCTAGON = [(0.3, 0), (0.7, 0), (1, 0.3), (1, 0.7), (0.7, 1), (0.3, 1), (0, 0.7), (0, 0.3)]
# Strokes within the shape, in a unit square.
_STROKES = {
    "good": [[(0.27, 0.52), (0.44, 0.68), (0.73, 0.34)]],
    "fair": [[(0.3, 0.39), (0.7, 0.39)], [(0.3, 0.61), (0.7, 0.61)]],
    "weak": [],
    "critical": [[(0.32, 0.32), (0.68, 0.68)], [(0.68, 0.32), (0.32, 0.68)]],
    "unknown": [
        [(0.36, 0.37), (0.42, 0.27), (0.57, 0.26), (0.64, 0.37), (0.5, 0.5), (0.5, 0.57)],
        [(0.5, 0.73), (0.5, 0.74)],
    ],
}


def verdict_colour(state: State, look: Look, opacity: float = 1.0) -> QColor:
    return look.colour(_COLOURS[state], opacity)


def paint_verdict(painter: QPainter, box: QRectF, state: State, look: Look) -> None:
    """Shapes, not letters, so that they differ without colour and need no font."""

    def line(points: list[tuple[float, float]] | list[tuple[int, float]]) -> QPolygonF:
        return QPolygonF(
            [QPointF(box.left() + x * box.width(), box.top() + y * box.height()) for x, y in points]
        )

    colour, is_hollow = verdict_colour(state, look), state == "unknown"
    pen = QPen(colour if is_hollow else look.colour("paper"), box.width() * (0.08 if is_hollow else 0.12))
    pen.setCapStyle(Qt.PenCapStyle.RoundCap)
    pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(pen if is_hollow else Qt.PenStyle.NoPen)
    painter.setBrush(Qt.BrushStyle.NoBrush if is_hollow else colour)
    inset = 0.06 * box.width()
    if state in ("good", "unknown"):
        painter.drawEllipse(box.adjusted(inset, inset, -inset, -inset) if is_hollow else box)
    elif state == "fair":
        painter.drawRect(box.adjusted(inset, inset, -inset, -inset))
    else:
        painter.drawPolygon(line(_OCTAGON if state == "critical" else [(0, 0.08), (1, 0.08), (0.5, 0.98)]))
    painter.setPen(pen)
    for stroke in _STROKES[state]:
        painter.drawPolyline(line(stroke))
    painter.restore()


def paint_curve(painter: QPainter, box: QRectF, values: Floats, state: State, look: Look) -> None:
    """The stock from zero up, with its usual level dashed and its last value marked."""
    if not np.isfinite(values).any():
        return
    top = max(float(np.nanmax(values)), 1.2)
    xs = np.linspace(box.left(), box.right(), max(values.size, 2))
    path, last, is_drawing = QPainterPath(), QPointF(), False
    for x, value in zip(xs, values, strict=False):
        if np.isfinite(value):
            last = QPointF(x, box.bottom() - box.height() * value / top)
            (path.lineTo if is_drawing else path.moveTo)(last)
        is_drawing = bool(np.isfinite(value))
    usual = box.bottom() - box.height() / top
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(look.colour("muted", 0.6), 1, Qt.PenStyle.DashLine))
    painter.drawLine(QPointF(box.left(), usual), QPointF(box.right(), usual))
    painter.setPen(QPen(look.colour("ink", 0.8), 1.4 * look.scale))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawPath(path)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(verdict_colour(state, look))
    painter.drawEllipse(last, 3.5 * look.scale, 3.5 * look.scale)
    painter.restore()
