"""A view whose charts all share the space in sight, so that they can be watched together."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QPalette, QResizeEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QScrollArea, QSizePolicy, QVBoxLayout, QWidget

from vendace_gui.plots.chart_widget import ChartWidget
from vendace_gui.presenters.charts import Chart
from vendace_gui.presenters.view import Table, View
from vendace_gui.theme import look
from vendace_gui.views.table_widget import TableWidget
from vendace_gui.views.view_pane import Finding

_SMALLEST_CHART = (240, 165)


class Dashboard(QScrollArea):
    """Shows the finding, the one table that is not folded, and the charts."""

    def __init__(self, most_columns: int = 3) -> None:
        super().__init__()
        self._most_columns = most_columns
        self.view = View("")
        self.finding, self.table = Finding(), TableWidget()
        self.charts: list[ChartWidget] = []
        self._waiting: dict[int, Chart] = {}
        self._timer = QTimer(self, interval=0)
        self._timer.timeout.connect(self._draw_next)
        self._grid = QGridLayout()
        self._grid.setHorizontalSpacing(12)
        page = QWidget()
        column = QVBoxLayout(page)
        column.setContentsMargins(16, 6, 10, 4)
        column.setSpacing(4)
        column.addWidget(self.finding)
        column.addWidget(self.table)
        column.addLayout(self._grid, 1)
        self.table.hide()
        self.setWidget(page)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        for widget in (self, page):
            widget.setBackgroundRole(QPalette.ColorRole.Base)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    @property
    def is_drawing(self) -> bool:
        return bool(self._waiting)

    def set_view(self, view: View) -> None:
        self.view = view
        self.finding.set_view(view)
        table = next((each for each in view.blocks if isinstance(each, Table) and not each.folded), None)
        if table:
            self.table.set_table(table)
        self.table.setVisible(table is not None)
        self._waiting.update(enumerate(block for block in view.blocks if isinstance(block, Chart)))
        self._timer.start()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._arrange()

    def _draw_next(self) -> None:
        """One chart for each turn of the event loop, so that the window never stalls."""
        place = next(iter(self._waiting))
        if place == len(self.charts):
            chart = ChartWidget()
            chart.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
            chart.setMinimumHeight(round(_SMALLEST_CHART[1] * look().scale))
            self.charts.append(chart)
            self._arrange()
        self.charts[place].set_chart(self._waiting.pop(place))
        if not self._waiting:
            self._timer.stop()

    def _arrange(self) -> None:
        columns = self._most_columns if self.width() >= 3 * _SMALLEST_CHART[0] * look().scale else 2
        for place, chart in enumerate(self.charts):
            self._grid.removeWidget(chart)
            self._grid.addWidget(chart, *divmod(place, columns))
