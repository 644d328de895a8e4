"""Typing in fish or a logbook, for an office that has them only on paper."""

import csv
import io
from datetime import date

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QComboBox,
    QDialog,
    QHBoxLayout,
    QHeaderView,
    QLineEdit,
    QStackedWidget,
    QTableWidget,
    QVBoxLayout,
    QWidget,
)

from core.i18n import N_, _, format_value
from vendace_gui.widgets.buttons import button
from vendace_gui.widgets.layouts import column_in
from vendace_gui.widgets.text import plain_label

# Each column's title, and the header by which the importer knows it in any language.
_FISH = {N_("Length (mm)"): "length (mm)", N_("Weight (g)"): "weight (g)", N_("Age"): "age", N_("Sex"): "sex"}
_LOGBOOK = {N_("Date or year"): "date", N_("Hauls or hours"): "effort", N_("Catch (kg)"): "catch (kg)"}
_SPARE_ROWS = 20


class Grid(QTableWidget):
    """Enter moves down, and there are always empty rows at the end."""

    def __init__(self, name: str, columns: dict[str, str]) -> None:
        super().__init__(_SPARE_ROWS, len(columns))
        self.setObjectName(name)
        self.headers = list(columns.values())
        self.setHorizontalHeaderLabels([_(title) for title in columns])
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.cellChanged.connect(
            lambda row, _column: self.setRowCount(max(self.rowCount(), row + _SPARE_ROWS))
        )
        self.setStyleSheet("QTableWidget { gridline-color: palette(mid); }")
        self.setCurrentCell(0, 0)

    @property
    def typed(self) -> list[list[str]]:
        rows = (
            [
                item.text().strip() if (item := self.item(row, column)) else ""
                for column in range(self.columnCount())
            ]
            for row in range(self.rowCount())
        )
        return [row for row in rows if any(row)]

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        super().closeEditor(editor, hint)
        if hint == QAbstractItemDelegate.EndEditHint.SubmitModelCache:
            self.setCurrentCell(self.currentRow() + 1, 0)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Delete:
            for item in self.selectedItems():
                item.setText("")
        else:
            super().keyPressEvent(event)


class TypeIn(QDialog):
    """What was typed stays here until `clear`, so closing the dialog or the preview loses nothing."""

    entered = Signal(bytes)  # a table for the importer

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Type in fish"))
        self._kind, self.lake = QComboBox(), QLineEdit()
        self._date = QLineEdit(format_value(date.today()))
        self._kind.addItems([_("Fish samples"), _("Logbook")])
        self._grids = [Grid("typed-fish", _FISH), Grid("typed-logbook", _LOGBOOK)]
        top, stack = QHBoxLayout(), QStackedWidget()
        for name, title, control in (
            ("kind", _("Kind of table"), self._kind),
            ("lake", _("Lake"), self.lake),
            ("date", _("Date"), self._date),
        ):
            control.setObjectName(f"typed-{name}")
            control.setAccessibleName(title)
            column_in(holder := QWidget(), plain_label(title), control, spacing=2)
            top.addWidget(holder, 1)
        for grid in self._grids:
            stack.addWidget(grid)
            grid.cellChanged.connect(self._follow)
        self._kind.currentIndexChanged.connect(stack.setCurrentIndex)
        self._kind.currentIndexChanged.connect(self._follow)
        self._hint = plain_label(colour="muted")
        self._done = button("typed-done", _("Check and import"), self._hand_over)
        close = button("typed-close", _("Close"), self.reject)
        bottom = QHBoxLayout()
        bottom.addWidget(self._hint, 1)
        for each in (self._done, close):
            each.setAutoDefault(False)  # Enter belongs to the grid
            each.setMinimumWidth(each.sizeHint().width())
            bottom.addWidget(each)
        column = QVBoxLayout(self)
        column.addLayout(top)
        column.addWidget(stack, 1)
        column.addLayout(bottom)
        self.resize(44 * self.fontMetrics().height(), 30 * self.fontMetrics().height())
        self._follow()

    @property
    def grid(self) -> Grid:
        return self._grids[self._kind.currentIndex()]

    def clear(self) -> None:
        self.grid.clearContents()
        self.grid.setCurrentCell(0, 0)
        self._follow()

    def _follow(self) -> None:
        is_fish = self._kind.currentIndex() == 0
        self._date.setEnabled(is_fish)
        self._done.setEnabled(bool(self.grid.typed))
        self._hint.setText(
            _(
                "One fish a row. Tab moves right and Enter down. A length is enough; write the sex as "
                "female or male, or leave it out."
            )
            if is_fish
            else _("One day, month or year a row. Tab moves right and Enter down.")
        )

    def _hand_over(self) -> None:
        same = {
            "lake": self.lake.text().strip(),
            "date": self._date.text().strip() if self._date.isEnabled() else "",
        }
        same = {header: text for header, text in same.items() if text}
        rows = self.grid.typed
        used = [place for place in range(self.grid.columnCount()) if any(row[place] for row in rows)]
        text = io.StringIO()
        writer = csv.writer(text, delimiter="\t")
        writer.writerow([*same, *(self.grid.headers[place] for place in used)])
        writer.writerows([*same.values(), *(row[place] for place in used)] for row in rows)
        self.accept()
        self.entered.emit(text.getvalue().encode(errors="replace"))
