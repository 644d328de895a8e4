"""Views on the screen: the findings first, then charts and tables, in one scrolling column."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QPalette, QResizeEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QScrollArea, QSizePolicy, QVBoxLayout, QWidget

from vendace_gui.plots.chart_widget import ChartWidget
from vendace_gui.presenters.charts import Chart
from vendace_gui.presenters.view import Block, Paragraph, Table, View, block_rows
from vendace_gui.theme import look
from vendace_gui.views.table_widget import TableWidget
from vendace_gui.widgets.layouts import column_in
from vendace_gui.widgets.text import MessageList, plain_label

Slot = tuple[int, type, int]  # which view, which kind of block, and its index among that kind
_PAUSE_MS = 15  # between blocks, so that Qt can paint and handle input
_NARROWEST_CHART = 340


class Finding(QWidget):
    """The answer in a sentence, with its caveats right below."""

    def __init__(self) -> None:
        super().__init__()
        self.label = plain_label(size=1.15)
        self.label.setObjectName("finding")
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.caveats = MessageList()
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 2)
        column.setSpacing(4)
        column.addWidget(self.label)
        column.addWidget(self.caveats)
        self.hide()

    def set_view(self, view: View) -> None:
        self.label.setText(view.finding)
        self.label.setVisible(bool(view.finding))
        self.caveats.set_messages(view.caveats)
        self.setVisible(bool(view.finding or view.caveats))


class _Prose(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._heading, self._text = plain_label(bold=True), plain_label()
        self._text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        column = column_in(self, spacing=2)
        column.addWidget(self._heading)
        column.addWidget(self._text)

    def set_paragraph(self, paragraph: Paragraph) -> None:
        self._heading.setText(paragraph.heading)
        self._heading.setVisible(bool(paragraph.heading))
        self._text.setText(paragraph.text)


class ViewPane(QScrollArea):
    """Shows `count` views together. Blocks are drawn one per turn of the event loop, so nothing stalls."""

    picked = Signal(int, object)  # which view, and the key of the point or row
    dragged = Signal(int, object, object)  # which view, what was dragged, and to where

    def __init__(self, count: int = 1) -> None:
        super().__init__()
        self.views = [View("")] * count
        self.findings = [Finding() for _view in self.views]
        self.widgets: dict[Slot, QWidget] = {}
        self._waiting: dict[Slot, Block] = {}
        self._placed: list[tuple[Slot, int, int, int]] = []
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._draw_next)
        page = QWidget()
        self.column = QVBoxLayout(page)
        self.column.setContentsMargins(16, 12, 14, 12)
        self.column.setSpacing(8)
        self._grid = QGridLayout()
        self._grid.setHorizontalSpacing(18)
        self._grid.setVerticalSpacing(12)
        for column in (0, 1):
            self._grid.setColumnStretch(column, 1)
        for finding in self.findings:
            self.column.addWidget(finding)
        self.column.addLayout(self._grid)
        self.column.addStretch(1)
        self.setWidget(page)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        page.setBackgroundRole(QPalette.ColorRole.Base)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    @property
    def is_drawing(self) -> bool:
        return bool(self._waiting)

    def set_view(self, view: View, index: int = 0) -> None:
        self.views[index] = view
        self.findings[index].set_view(view)
        blocks = dict(_slots(index, view.blocks))
        for slot in [
            slot for slot in {*self.widgets, *self._waiting} if slot[0] == index and slot not in blocks
        ]:
            self._waiting.pop(slot, None)
            if widget := self.widgets.pop(slot, None):
                self._grid.removeWidget(widget)
                widget.hide()
                widget.deleteLater()
                self._placed = []
        self._waiting.update(blocks)
        if not self._timer.isActive():
            self._timer.start(0)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._arrange()

    def _draw_next(self) -> None:
        if self._waiting:
            slot = next(iter(self._waiting))
            if slot not in self.widgets:  # making it is work enough for one turn
                self.widgets[slot] = self._make(slot[0], self._waiting[slot])
                self._timer.start(0)
                return
            block = self._waiting.pop(slot)
            match self.widgets[slot], block:
                case ChartWidget() as widget, Chart():
                    widget.set_chart(block)
                case TableWidget() as widget, Table():
                    widget.set_table(block)
                case _Prose() as widget, Paragraph():
                    widget.set_paragraph(block)
            self._arrange()
        if self._waiting:
            self._timer.start(_PAUSE_MS)

    def _make(self, index: int, block: Block) -> QWidget:
        if isinstance(block, Paragraph):
            return _Prose()
        widget = ChartWidget() if isinstance(block, Chart) else TableWidget()
        widget.picked.connect(lambda key: self.picked.emit(index, key))
        if isinstance(widget, ChartWidget):
            widget.dragged.connect(lambda key, value: self.dragged.emit(index, key, value))
        widget.setSizePolicy(QSizePolicy.Policy.Ignored, widget.sizePolicy().verticalPolicy())
        return widget

    def _arrange(self) -> None:
        scale = look().scale
        places = self._places(side_by_side=self.width() > 2 * _NARROWEST_CHART * min(scale, 1.2))
        height = round(min(max(self.height() * 0.45, 270 * min(scale, 1.2)), 420 * scale))
        charts = {
            (row, column): widget
            for slot, row, column, _span in places
            if isinstance(widget := self.widgets[slot], ChartWidget)
        }
        for (row, column), widget in charts.items():
            neighbour = charts.get((row, 1 - column), widget).chart
            lines = max(len(chart.y.names) for chart in (widget.chart, neighbour)) + 5
            widget.setFixedHeight(max(height, lines * (self.fontMetrics().height() + 2)))
            widget.stand_beside(neighbour)
        if places == self._placed:
            return
        self._placed = places
        for slot, row, column, span in places:
            self._grid.removeWidget(self.widgets[slot])
            self._grid.addWidget(self.widgets[slot], row, column, 1, span)
            self.widgets[slot].show()

    def _places(self, *, side_by_side: bool) -> list[tuple[Slot, int, int, int]]:
        """Slot, row, column and span. The chart that opens each view comes first."""
        leading, rest = [], []
        for index, view in enumerate(self.views):
            slots = _slots(index, view.blocks)
            opens_with_chart = bool(slots) and isinstance(slots[0][1], Chart)
            leading += slots[:opens_with_chart]
            rest += slots[opens_with_chart:]
        slots = [*leading, *rest]
        rows = block_rows([block for _slot, block in slots], side_by_side=side_by_side)
        return [
            (slots[place][0], number, column, 2 // len(row))
            for number, row in enumerate(rows)
            for column, place in enumerate(row)
            if slots[place][0] in self.widgets
        ]


def _slots(index: int, blocks: Sequence[Block]) -> list[tuple[Slot, Block]]:
    kinds = [type(block) for block in blocks]
    return [((index, kind, kinds[:place].count(kind)), blocks[place]) for place, kind in enumerate(kinds)]
