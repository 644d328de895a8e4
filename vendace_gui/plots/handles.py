"""What can be dragged on a chart: a range of whole numbers, or one line."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QObject, Qt, Signal

from core.options import Span
from vendace_gui.plots.marks import SHADE_OPACITY, plot_pen
from vendace_gui.plots.scale import Floats
from vendace_gui.presenters.charts import DragLine, DragRange
from vendace_gui.theme import Look


class Handles(QObject):
    """Each item is made when a chart first needs it, and kept, so that a new result does not end a drag."""

    dragged = Signal(object, object)  # an option and its new Span, or a line's key and its new x

    def __init__(self, view: pg.ViewBox, look: Look, parent: QObject) -> None:
        super().__init__(parent)
        self._view, self._look = view, look
        self._drag: DragRange | DragLine | None = None
        self.range: pg.LinearRegionItem | None = None
        self.line: pg.InfiniteLine | None = None

    def place(self, drag: DragRange | DragLine | None) -> list[Floats]:
        """Show the handles, and give the x that the axis must reach for them."""
        self._drag = drag
        for item, kind in ((self.range, DragRange), (self.line, DragLine)):
            if item is not None:
                item.setVisible(isinstance(drag, kind))
        if isinstance(drag, DragLine):
            self.line = self.line or self._make_line()
            if not self.line.moving:
                self.line.setValue(drag.x)
            return [np.array([drag.x])]
        if drag is None:
            return []
        self.range = self.range or self._make_range()
        ends = np.array([drag.first - 0.5, drag.last + 0.5])
        if not (self.range.moving or any(line.moving for line in self.range.lines)):
            self.range.blockSignals(True)
            self.range.setRegion(ends)
            self.range.blockSignals(False)
        return [ends]

    def nudge(self, step: int) -> None:
        """Move the line from the keyboard."""
        if self.line is not None:
            self.line.setValue(self.line.value() + step)
            self._announce_line()

    def prepare_for_paper(self) -> None:
        """Nothing can be dragged on paper. The tint still shows a range, and a line loses only its grip."""
        for line in self.range.lines if self.range else ():
            line.hide()
        if self.line is not None:
            self.line.clearMarkers()

    def _add_grip(self, line: pg.InfiniteLine) -> None:
        line.addMarker("<|>", position=0.94, size=7 * self._look.scale)
        line.setCursor(Qt.CursorShape.SizeHorCursor)

    def _make_range(self) -> pg.LinearRegionItem:
        look = self._look
        item = pg.LinearRegionItem(
            brush=look.colour("muted", SHADE_OPACITY / 2),
            hoverBrush=look.colour("muted", SHADE_OPACITY),
            pen=plot_pen(look.colour("muted"), look.line_width, look),
            hoverPen=plot_pen(look.colour("main"), 2 * look.line_width, look),
        )
        for line in item.lines:
            self._add_grip(line)
        self._view.addItem(item, ignoreBounds=True)
        item.setZValue(-10)
        item.sigRegionChangeFinished.connect(self._announce_range)
        return item

    def _make_line(self) -> pg.InfiniteLine:
        look = self._look
        line = pg.InfiniteLine(
            movable=True,
            pen=plot_pen(look.colour("ink"), look.line_width, look),
            hoverPen=plot_pen(look.colour("main"), 2 * look.line_width, look),
        )
        self._add_grip(line)
        self._view.addItem(line, ignoreBounds=True)
        line.setZValue(1000)
        line.sigPositionChangeFinished.connect(self._announce_line)
        return line

    def _announce_range(self) -> None:
        if isinstance(drag := self._drag, DragRange) and self.range is not None:
            low, high = self.range.getRegion()
            first = max(round(low + 0.5), 0)
            self.place(drag)  # back to the range in force, until the new result arrives
            self.dragged.emit(drag.option, Span(first, max(round(high - 0.5), first)))

    def _announce_line(self) -> None:
        if isinstance(drag := self._drag, DragLine) and self.line is not None:
            self.dragged.emit(drag.key, round(self.line.value()))
