"""The plot area of a chart: its marks and axes, and what the pointer can do there."""

from itertools import islice

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QFont, QFontMetrics, QMouseEvent, QPainter, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QGraphicsItem, QGraphicsSimpleTextItem, QToolTip

from vendace_gui.plots.axes import Axes
from vendace_gui.plots.handles import Handles
from vendace_gui.plots.marks import Marks, draw_all
from vendace_gui.plots.scale import Floats, Scale
from vendace_gui.presenters.charts import Axis, Chart, Points
from vendace_gui.theme import Look, scaled_font
from vendace_gui.widgets.text import tooltip

_REACH_PIXELS = 14
_MAX_NAMES = 120


class Canvas(pg.GraphicsView):
    picked = Signal(object)  # the key of a clicked point
    dragged = Signal(object, object)  # as in `Handles`

    def __init__(self, font: QFont, look: Look) -> None:
        self._has_chart = False
        super().__init__(background=look.colour("paper"))
        self.setCacheMode(self.CacheModeFlag.CacheNone)  # or each plot keeps a megabyte of blank background
        self.text_font, self._look = font, look
        self._chart = Chart("", Axis(""), Axis(""))
        self._marks: list[Marks] = []
        self._names: list[QGraphicsItem] = []
        self.view = pg.ViewBox(enableMouse=False, enableMenu=False, defaultPadding=0)
        self.view.disableAutoRange()
        self.handles = Handles(self.view, look, self)
        self.handles.dragged.connect(self.dragged)
        self._axes = Axes(self.view, font, look)
        self.addItem(self._axes)
        self.addItem(self.view)
        self.setAntialiasing(True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    def set_chart(self, chart: Chart) -> None:
        self._chart, self._has_chart = chart, True
        for item in (item for marks in self._marks for item in marks.items):
            self.view.removeItem(item)
        self._marks = draw_all(chart.layers, Scale(chart.x), Scale(chart.y), self._look)
        for depth, item in enumerate(item for marks in self._marks for item in marks.items):
            self.view.addItem(item, ignoreBounds=True)
            item.setZValue(depth)
        x = [each for marks in self._marks for each in (marks.x, marks.x_reach)]
        y = [each for marks in self._marks for each in (marks.y, marks.y_reach)]
        self.view.setRange(
            xRange=Scale(chart.x).limits(x + self.handles.place(chart.drag)), yRange=Scale(chart.y).limits(y)
        )
        self._arrange()

    def paint_vectors(self, painter: QPainter, target: QRectF) -> None:
        """Paint lines and shapes rather than cached pixels. After this the canvas is of no use on screen."""
        items = [item for item in self.scene().items() if hasattr(item, "setExportMode")]
        for item in items:
            item.setExportMode(True, {"antialias": True, "painter": painter})
        self.handles.prepare_for_paper()
        self.scene().prepareForPaint()
        self.scene().render(painter, target, QRectF(self.rect()))

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if self._has_chart:
            self._arrange()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # the page scrolls

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        hit = None if event.buttons() else self._nearest(event.position())
        QToolTip.showText(event.globalPosition().toPoint(), tooltip(self.hover_text(event.position())), self)
        is_clickable = hit is not None and isinstance(hit[0].layer, Points) and len(hit[0].layer.keys) > 0
        self.setCursor(Qt.CursorShape.PointingHandCursor if is_clickable else Qt.CursorShape.ArrowCursor)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        hit = self._nearest(event.position()) if event.button() == Qt.MouseButton.LeftButton else None
        if hit and isinstance(layer := hit[0].layer, Points) and len(layer.keys):
            self.picked.emit(layer.keys[hit[1]])

    def hover_text(self, pointer: QPointF) -> str:
        if not (hit := self._nearest(pointer)):
            return ""
        (marks, index), chart = hit, self._chart
        layer = marks.layer
        name = layer.names[index] if isinstance(layer, Points) and len(layer.names) else ""
        values = [
            f"{axis.title}: {Scale(axis).text(at[index])}".removeprefix(": ")
            for axis, at in ((chart.x, marks.x), (chart.y, marks.y))
        ]
        return "\n".join(filter(None, [layer.label, name, *values]))

    def pixels(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """Where positions on the axes fall in the widget."""
        (left, right), (bottom, top) = self.view.viewRange()
        plot = self.view.geometry()
        return (
            plot.left() + (x - left) / (right - left) * plot.width(),
            plot.bottom() - (y - bottom) / (top - bottom) * plot.height(),
        )

    def _nearest(self, pointer: QPointF) -> tuple[Marks, int] | None:
        best, best_distance = None, _REACH_PIXELS * self._look.scale
        for marks in self._marks:
            x, y = self.pixels(marks.x, marks.y)
            distances = np.nan_to_num(np.hypot(x - pointer.x(), y - pointer.y()), nan=np.inf)
            if isinstance(marks.layer, Points):  # a point wins over the line through it
                distances -= 8 if len(marks.layer.keys) else 4
            if distances.size and distances.min() <= best_distance:
                best, best_distance = (marks, int(distances.argmin())), distances.min()
        return best

    def _arrange(self) -> None:
        self._axes.setGeometry(QRectF(self.rect()))
        self._axes.arrange(Scale(self._chart.x), Scale(self._chart.y))
        self._write_names()

    def _write_names(self) -> None:
        """Write each name beside its point, unless it would cover another name or point."""
        for item in self._names:
            self.scene().removeItem(item)
        self._names = []
        font = scaled_font(self.text_font, 0.8)
        metrics, plot = QFontMetrics(font), self.view.geometry()
        taken: list[QRectF] = []
        for marks in reversed(self._marks):
            if not (isinstance(marks.layer, Points) and marks.layer.show_names):
                continue
            dots = islice(zip(*self.pixels(marks.x, marks.y), strict=True), _MAX_NAMES)
            taken += [QRectF(x - 2, y - 2, 4, 4) for x, y in dots if not np.isnan(x + y)]
            for name, x, y in zip(
                marks.layer.names[:_MAX_NAMES], *self.pixels(marks.x, marks.y), strict=False
            ):
                width, height = metrics.horizontalAdvance(name), metrics.height()
                boxes = (
                    QRectF(x + dx, y + dy, width, height) for dy in (-height, 0) for dx in (5, -width - 5)
                )
                free = (box for box in boxes if plot.contains(box) and not any(map(box.intersects, taken)))
                if not np.isnan(x + y) and (box := next(free, None)):
                    taken.append(box)
                    item = QGraphicsSimpleTextItem(name)
                    item.setFont(font)
                    item.setBrush(self._look.colour("muted"))
                    item.setPos(box.topLeft())
                    self.addItem(item)
                    self._names.append(item)
