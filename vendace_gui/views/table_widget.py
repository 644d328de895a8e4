"""A result table on the screen."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, QRect, Qt, Signal
from PySide6.QtGui import (
    QAction,
    QGuiApplication,
    QKeyEvent,
    QKeySequence,
    QPainter,
    QResizeEvent,
    QShowEvent,
)
from PySide6.QtWidgets import (
    QFrame,
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from core.i18n import _
from vendace_gui.export.spreadsheets import clipboard_text
from vendace_gui.presenters.view import Table
from vendace_gui.theme import look, scaled_font
from vendace_gui.views.table_cells import Cells
from vendace_gui.widgets.fold import Fold
from vendace_gui.widgets.layouts import column_in
from vendace_gui.widgets.menu_button import MenuButton
from vendace_gui.widgets.text import plain_label

Index = QModelIndex | QPersistentModelIndex
_ROWS_IN_VIEW = 22  # a longer table scrolls
_ROWS_FITTED = 80  # a longer table gives all rows one height
_FONT_SCALES = (1.0, 0.92, 0.85)  # tried in turn, before a wide table is left to scroll sideways


class TableWidget(QWidget):
    picked = Signal(object)  # the key of a clicked row

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.table = Table("", (), ())
        self.grid = _Grid()
        self.grid.clicked.connect(self._pick)
        self.grid.entered_row.connect(self._pick)
        self._footnote = plain_label(size=0.92, colour="muted")
        body = QWidget()
        inside = column_in(body)
        inside.addWidget(self.grid)
        inside.addWidget(self._footnote)
        self.fold = Fold("", body, is_open=True)
        copy = QAction(_("Copy the table"), self)
        copy.setObjectName("copy-table")
        copy.setShortcut(QKeySequence.StandardKey.Copy)
        copy.triggered.connect(self._copy)
        self.fold.heading.addWidget(MenuButton(self, [copy]))
        column = column_in(self)
        column.addWidget(self.fold)

    def set_table(self, table: Table) -> None:
        if (table.title, table.folded) != (self.table.title, self.table.folded):
            self.fold.button.setChecked(not table.folded)
        self.table = table
        self.fold.set_title(table.title)
        hint = _("Click a row to open it.") if len(table.keys) else ""
        self._footnote.setText(f"{hint} {table.footnote}".strip())
        self._footnote.setVisible(bool(self._footnote.text()))
        self.grid.set_table(table)

    def _pick(self, index: QModelIndex) -> None:
        if len(self.table.keys) and index.isValid():
            self.picked.emit(self.table.keys[index.row()])

    def _copy(self) -> None:
        QGuiApplication.clipboard().setText(clipboard_text(self.table))


class _Model(QAbstractTableModel):
    """Holds the text for screen readers and tests; `Cells` paints it."""

    def __init__(self, cells: Cells, parent: QWidget) -> None:
        super().__init__(parent)
        self.cells = cells

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.cells.table.rows)

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self.cells.table.columns)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        return self.cells.text(index.row(), index.column()) if role == Qt.ItemDataRole.DisplayRole else None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        is_title = orientation == Qt.Orientation.Horizontal and role == Qt.ItemDataRole.DisplayRole
        return self.cells.text(None, section) if is_title and section < self.columnCount() else None


class _Painter(QStyledItemDelegate):
    def __init__(self, model: _Model) -> None:
        super().__init__(model)
        self._model = model

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, look().colour("selected", 0.2))
        self._model.cells.paint(painter, option.rect, index.row(), index.column())


class _Header(QHeaderView):
    def __init__(self, model: _Model) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._model = model
        self.setMinimumSectionSize(10)
        self.setStyleSheet("QHeaderView { background: transparent; }")

    def paintSection(self, painter: QPainter, rect: QRect, logicalIndex: int) -> None:
        painter.fillRect(rect, look().colour("window"))
        self._model.cells.paint(painter, rect, None, logicalIndex)


class _Grid(QTableView):
    entered_row = Signal(QModelIndex)

    def __init__(self) -> None:
        super().__init__()
        self._model = _Model(Cells(Table("", (), ()), self.font(), look()), self)
        self._fitted_width = 0
        self.setHorizontalHeader(_Header(self._model))
        self.setModel(self._model)
        self.setItemDelegate(_Painter(self._model))
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(10)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setShowGrid(False)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)

    def set_table(self, table: Table) -> None:
        model, scrolled, current = self._model, self.verticalScrollBar().value(), self.currentIndex().row()
        is_same_shape = len(table.rows) == model.rowCount()
        model.beginResetModel()
        model.cells = Cells(table, self.font(), look())
        model.endResetModel()
        self.setAccessibleName(table.title)
        is_clickable = len(table.keys) > 0
        self.viewport().setCursor(
            Qt.CursorShape.PointingHandCursor if is_clickable else Qt.CursorShape.ArrowCursor
        )
        self._fitted_width = 0
        self._fit()
        if is_same_shape:
            self.setCurrentIndex(model.index(current, 0))
            self.verticalScrollBar().setValue(scrolled)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def showEvent(self, event: QShowEvent) -> None:
        self._fit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            self.entered_row.emit(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def _fit(self) -> None:
        cells, rows = self._model.cells, self._model.rowCount()
        if not self.isVisible() or self.width() == self._fitted_width or not cells.table.columns:
            return
        self._fitted_width = self.width()
        bar = self.verticalScrollBar().sizeHint().width()
        room = self.width() - bar * (rows > _ROWS_IN_VIEW)
        for scale in _FONT_SCALES:
            cells = self._model.cells = Cells(cells.table, scaled_font(self.font(), scale), look())
            widths = cells.widths(room)
            if sum(widths) <= room:
                break
        for column, width in enumerate(widths):
            self.setColumnWidth(column, width)
        header = cells.height(None, widths)
        self.horizontalHeader().setFixedHeight(header)
        heights = [cells.height(row, widths) for row in range(min(rows, _ROWS_FITTED))]
        self.verticalHeader().setDefaultSectionSize(max(heights, default=header))
        for row, height in enumerate(heights if rows <= _ROWS_FITTED else ()):
            self.setRowHeight(row, height)
        in_view = sum(map(self.rowHeight, range(min(rows, _ROWS_IN_VIEW))))
        self.setFixedHeight(header + in_view + bar * (sum(widths) > room) + 2)
