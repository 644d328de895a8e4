"""The pyqtgraph items that draw each kind of layer."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pyqtgraph as pg
from pyqtgraph.graphicsItems.ScatterPlotItem import Symbols
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPainterPath, QPen, QPolygonF, QTransform
from PySide6.QtWidgets import QGraphicsItem, QGraphicsPathItem

from vendace_gui.plots.scale import Floats, Scale
from vendace_gui.presenters.charts import Band, Bars, Layer, Line, Points, Rule, Shade
from vendace_gui.theme import Look

SYMBOLS = {"circle": "o", "square": "s", "triangle": "t1", "diamond": "d", "star": "star"}
SHADE_OPACITY = 0.16
_DASHES = {"solid": Qt.PenStyle.SolidLine, "dash": Qt.PenStyle.DashLine, "dot": Qt.PenStyle.DotLine}
_POINT_SIZE = 8
_MAX_SEPARATE = 40  # layers
_FAR_BELOW = -30.0  # where a bar from zero begins on a log axis


def _nothing() -> Floats:
    return np.empty(0)


@dataclass(frozen=True, eq=False)
class Marks:
    layer: Layer
    items: list[QGraphicsItem]
    x: Floats = field(default_factory=_nothing)  # the positions that show their values on hover
    y: Floats = field(default_factory=_nothing)
    x_reach: Floats = field(default_factory=_nothing)  # further positions that must be in view
    y_reach: Floats = field(default_factory=_nothing)


def plot_pen(colour: QColor, width: float, look: Look, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> QPen:
    """Qt measures these pens in device pixels, which would thin them on a sharp screen or a large image."""
    return pg.mkPen(colour, width=width * look.pixel_ratio, style=style)


def line_pen(layer: Line | Rule, look: Look) -> QPen:
    width = look.line_width * (layer.width if isinstance(layer, Line) else 0.7)
    return plot_pen(look.colour(layer.colour), width, look, _DASHES[layer.dash])


def outline_and_fill(layer: Points | Bars, look: Look) -> tuple[QPen, QBrush]:
    colour = look.colour(layer.colour)
    if layer.hollow:
        return plot_pen(colour, 1.3 * look.scale, look), QBrush(look.colour("paper"))
    return QPen(Qt.PenStyle.NoPen), QBrush(look.colour(layer.colour, 0.85))


def point_size(layer: Points, look: Look) -> float:
    return _POINT_SIZE * layer.size * look.scale * (1.0 if layer.symbol in ("circle", "square") else 1.25)


def draw_all(layers: Sequence[Layer], across: Scale, up: Scale, look: Look) -> list[Marks]:
    """In a crowded chart, as of a hundred lakes, lines are thin and layers that look alike share an item."""
    if len(layers) <= _MAX_SEPARATE:
        return [draw(layer, across, up, look) for layer in layers]
    marks: list[Marks] = []
    alike: dict[tuple[object, ...], list[Marks]] = defaultdict(list)
    for layer in layers:
        if isinstance(layer, Line):
            style: tuple[object, ...] = (layer.dash,)
        elif isinstance(layer, Points) and layer.low is None:
            style = (layer.hollow, layer.symbol, layer.size)
        else:
            marks.append(draw(layer, across, up, look))
            continue
        marks.append(Marks(layer, [], across.positions(layer.x), up.positions(layer.y)))
        alike[look.colour(layer.colour).rgba(), *style].append(marks[-1])
    for group in alike.values():
        first = group[0].layer
        assert isinstance(first, Line | Points)
        x, y = np.hstack([np.c_[np.array([each.x, each.y]), [np.nan, np.nan]] for each in group])
        if isinstance(first, Line):
            pen = plot_pen(look.colour(first.colour), 1, look, _DASHES[first.dash])
            group[0].items.append(pg.PlotCurveItem(x, y, pen=pen, connect="finite", antialias=True))
        else:
            group[0].items.append(_dots(first, x, y, look))
    return marks


def draw(layer: Layer, across: Scale, up: Scale, look: Look) -> Marks:
    match layer:
        case Line():
            x, y = across.positions(layer.x), up.positions(layer.y)
            curve = pg.PlotCurveItem(x, y, pen=line_pen(layer, look), connect="finite", antialias=True)
            return Marks(layer, [curve], x, y)
        case Points():
            return _points(layer, across, up, look)
        case Band():
            return _band(layer, across, up, look)
        case Bars():
            return _bars(layer, across, up, look)
        case Rule():
            return _rule(layer, across, up, look)
        case Shade():
            return _shade(layer, across, look)


def _dots(layer: Points, x: Floats, y: Floats, look: Look) -> QGraphicsItem:
    shown = ~np.isnan(x + y)
    pen, brush = outline_and_fill(layer, look)
    style = {"symbol": SYMBOLS[layer.symbol], "size": point_size(layer, look), "pen": pen, "brush": brush}
    return _Dots(x[shown], y[shown], antialias=True, **style)


def _points(layer: Points, across: Scale, up: Scale, look: Look) -> Marks:
    x, y = across.positions(layer.x), up.positions(layer.y)
    shown, dots = ~np.isnan(x + y), _dots(layer, x, y, look)
    if layer.low is None or layer.high is None:
        return Marks(layer, [dots], x, y)
    ends = np.column_stack([up.positions(layer.low), up.positions(layer.high)]).ravel()
    is_drawn = np.repeat(shown, 2)
    whiskers = pg.PlotCurveItem(
        np.repeat(x, 2)[is_drawn],
        np.where(np.isnan(ends), np.repeat(y, 2), ends)[is_drawn],
        connect="pairs",
        pen=plot_pen(look.colour(layer.colour, 0.75), look.line_width * 0.7, look),
        antialias=True,
    )
    return Marks(layer, [whiskers, dots], x, y, y_reach=ends)


def _band(layer: Band, across: Scale, up: Scale, look: Look) -> Marks:
    x, low, high = np.broadcast_arrays(
        across.positions(layer.x), up.positions(layer.low), up.positions(layer.high)
    )
    known = np.flatnonzero(~np.isnan(x + low + high))
    path = QPainterPath()
    for run in np.split(known, np.flatnonzero(np.diff(known) > 1) + 1):
        outline = zip(np.r_[x[run], x[run][::-1]], np.r_[low[run], high[run][::-1]], strict=True)
        path.addPolygon(QPolygonF([QPointF(*corner) for corner in outline]))
    area = QGraphicsPathItem(path)
    area.setPen(QPen(Qt.PenStyle.NoPen))
    area.setBrush(look.colour(layer.colour, layer.opacity))
    return Marks(layer, [area], x_reach=x[known], y_reach=np.r_[low[known], high[known]])


def _bars(layer: Bars, across: Scale, up: Scale, look: Look) -> Marks:
    x, top, base = np.broadcast_arrays(
        across.positions(layer.x), up.positions(layer.y), up.positions(layer.base)
    )
    shown = ~np.isnan(x + top)
    pen, brush = outline_and_fill(layer, look)
    foot = np.nan_to_num(base, nan=_FAR_BELOW)
    bars = (
        [pg.BarGraphItem(x=x[shown], y0=foot[shown], y1=top[shown], width=layer.width, pen=pen, brush=brush)]
        if shown.any()
        else []
    )
    return Marks(layer, bars, x, top, np.r_[x - layer.width / 2, x + layer.width / 2], base)


def _rule(layer: Rule, across: Scale, up: Scale, look: Look) -> Marks:
    is_upright = layer.x is not None
    at = across.positions(np.array(layer.x, float)) if is_upright else up.positions(np.array(layer.y, float))
    if np.isnan(at[0]):
        return Marks(layer, [])
    line = pg.InfiniteLine(at[0], angle=90 if is_upright else 0, pen=line_pen(layer, look))
    return Marks(layer, [line], x_reach=at) if is_upright else Marks(layer, [line], y_reach=at)


def _shade(layer: Shade, across: Scale, look: Look) -> Marks:
    return Marks(layer, [_Stripes([tuple(across.positions(ends)) for ends in layer.stretches], layer, look)])


class _Dots(pg.ScatterPlotItem):
    """Points that look alike. pyqtgraph would look up each one's style, which thousands make slow."""

    def updateSpots(self, dataSet: np.ndarray | None = None) -> None:
        spots = self.data if dataSet is None else dataSet
        super().updateSpots(spots[:1])
        spots["sourceRect"] = spots["sourceRect"][:1].copy()

    def paint(self, painter: QPainter, *rest: object) -> None:
        if self._exportOpts is False:
            super().paint(painter, *rest)
            return
        size, on_paper = self.opts["size"], painter.transform()
        shape = QTransform.fromScale(size, size).map(Symbols[self.opts["symbol"]])
        shown = self.data[self._maskAt(self.viewRect())]
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(self.opts["pen"])
        painter.setBrush(self.opts["brush"])
        painter.resetTransform()
        for x, y in zip(shown["x"].tolist(), shown["y"].tolist(), strict=True):
            painter.drawPath(shape.translated(on_paper.map(QPointF(x, y))))


class _Stripes(pg.GraphicsObject):
    """Stretches of x that reach from the top of the view to its bottom."""

    def __init__(self, stretches: list[tuple[float, ...]], layer: Shade, look: Look) -> None:
        super().__init__()
        self._stretches, self._colour = stretches, look.colour(layer.colour, SHADE_OPACITY)

    def viewRangeChanged(self) -> None:
        self.prepareGeometryChange()

    def boundingRect(self) -> QRectF:
        return self.viewRect() or QRectF()

    def paint(self, painter: QPainter, *_rest: object) -> None:
        view = self.boundingRect()
        for first, last in self._stretches:
            painter.fillRect(QRectF(first, view.top(), last - first, view.height()), self._colour)
