"""The problems of all the imported tables, in one list that leads to each cell."""

from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from core.i18n import N_, _
from core.tables.archive.archive import Archive
from core.tables.archive.summary import problem_text
from core.tables.model.cells import column_letter
from core.tables.model.problems import Why
from vendace_gui.tabs.data.grid import Index, Role, problem_sign
from vendace_gui.theme import look

_TITLES = (N_("File"), N_("Row"), N_("Column"), N_("Value"), N_("Problem"))
_WIDTHS = (24, 8, 16, 14)  # in digits


class _Problems(QAbstractTableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.archive = Archive()
        self.places = np.empty((0, 5), np.int64)  # row, column, why, table, and its number in the table

    def show(self, archive: Archive) -> None:
        self.beginResetModel()
        self.archive = archive
        found = [
            table.reading.problems.assign(
                table=place, number=np.arange(len(table.reading.problems))
            ).to_numpy()
            for place, table in enumerate(archive.tables)
        ]
        self.places = np.concatenate([self.places[:0], *found])
        self.endResetModel()

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.places)

    def columnCount(self, parent: Index | None = None) -> int:
        return len(_TITLES)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role not in (Role.DisplayRole, Role.ForegroundRole):
            return None
        row, column, why, place, number = self.places[index.row()].tolist()
        table = self.archive.tables[place]
        sign, colour = problem_sign(Why(why))
        if role == Role.ForegroundRole:
            return look().colour(colour) if index.column() == len(_TITLES) - 1 else None
        return (
            table.sheet.origin.name,
            str(table.sheet.origin.first_row + row),
            table.plan.columns[column].header or column_letter(column),
            table.reading.columns[column][row][:80],
            f"{sign} {problem_text(table.reading, number)}",
        )[index.column()]

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        is_title = orientation == Qt.Orientation.Horizontal and role == Role.DisplayRole
        return _(_TITLES[section]) if is_title else None


class ProblemList(QTableView):
    picked = Signal(int, int, int)  # table, row, column

    def __init__(self) -> None:
        super().__init__()
        self._problems = _Problems(self)
        self.setModel(self._problems)
        self.setObjectName("problems")
        self.setAccessibleName(_("Problems"))
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setMinimumSectionSize(10)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 4)
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        for column, digits in enumerate(_WIDTHS):
            self.setColumnWidth(column, self.fontMetrics().horizontalAdvance("0" * digits))
        self.clicked.connect(self._pick)

    def show_archive(self, archive: Archive) -> None:
        if archive is not self._problems.archive:
            scrolled = self.verticalScrollBar().value()
            self._problems.show(archive)
            self.setColumnHidden(0, len(archive.tables) < 2)
            self.verticalScrollBar().setValue(scrolled)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            self._pick(self.currentIndex())
        else:
            super().keyPressEvent(event)

    def _pick(self, index: QModelIndex) -> None:
        if index.isValid():
            row, column, _why, table, _number = self._problems.places[index.row()].tolist()
            self.picked.emit(table, row, column)
