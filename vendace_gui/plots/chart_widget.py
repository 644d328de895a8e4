"""A chart on the screen."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import (
    QAction,
    QGuiApplication,
    QKeyEvent,
    QKeySequence,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import QSizePolicy, QWidget

from core.i18n import _
from vendace_gui.plots.canvas import Canvas
from vendace_gui.plots.heading import Heading
from vendace_gui.plots.picture import chart_image, save_chart
from vendace_gui.presenters.charts import Axis, Chart, DragLine
from vendace_gui.theme import look
from vendace_gui.widgets.file_dialogs import save_as
from vendace_gui.widgets.menu_button import MenuButton


class ChartWidget(QWidget):
    """Call `set_chart` as often as the result changes."""

    picked = Signal(object)  # the key of a clicked point
    dragged = Signal(object, object)  # as in `Handles`

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.chart = Chart("", Axis(""), Axis(""))
        self._neighbour: Chart | None = None
        self.canvas = Canvas(self.font(), look())
        self.canvas.setParent(self)
        self.canvas.picked.connect(self.picked)
        self.canvas.dragged.connect(self.dragged)
        copy = QAction(_("Copy the plot"), self)
        copy.setObjectName("copy-plot")
        copy.setShortcut(QKeySequence.StandardKey.Copy)
        copy.triggered.connect(self._copy)
        save = QAction(_("Save the plot…"), self)
        save.setObjectName("save-plot")
        save.triggered.connect(self._save)
        self._menu = MenuButton(self, [copy, save])
        self.canvas.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumSize(180, 130)

    def set_chart(self, chart: Chart) -> None:
        self.chart = chart
        self.setAccessibleName(chart.title)
        # With the focus, Ctrl+C copies the plot and the arrow keys move its line.
        has_line = isinstance(chart.drag, DragLine)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus if has_line else Qt.FocusPolicy.ClickFocus)
        self._arrange()
        self.canvas.set_chart(chart)
        self.update()

    def stand_beside(self, neighbour: Chart | None) -> None:
        """Leave as much room for the heading as the chart alongside needs, so that the two plots line up."""
        if neighbour is not self._neighbour:
            self._neighbour = neighbour
            self._arrange()

    def sizeHint(self) -> QSize:
        return QSize(380, 260)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if isinstance(self.chart.drag, DragLine) and event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            self.canvas.handles.nudge(-1 if event.key() == Qt.Key.Key_Left else 1)
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), look().colour("paper"))
            Heading(self.chart, self.font(), look()).paint(painter, self._heading_width())

    def _heading_width(self) -> int:
        return self.width() - self._menu.sizeHint().width()

    def _arrange(self) -> None:
        button = self._menu.sizeHint()
        headings = (Heading(chart, self.font(), look()) for chart in (self.chart, self._neighbour) if chart)
        top = max(button.height(), *(heading.height(self._heading_width()) for heading in headings))
        self._menu.setGeometry(self._heading_width(), 0, button.width(), button.height())
        self.canvas.setGeometry(0, top, self.width(), max(self.height() - top, 60))

    def _copy(self) -> None:
        QGuiApplication.clipboard().setImage(chart_image(self.chart, self._caption()))

    def _save(self) -> None:
        kinds = {".png": _("PNG image"), ".svg": _("SVG drawing")}
        chart, caption = self.chart, self._caption()
        save_as(self, chart.title, kinds, lambda path: save_chart(chart, path, caption))

    def _caption(self) -> str:
        """Which data are drawn: the `caption` of the enclosing tab."""
        owner = self.parentWidget()
        while owner and not hasattr(owner, "caption"):
            owner = owner.parentWidget()
        return getattr(owner, "caption", "")
