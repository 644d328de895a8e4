"""The cells of a file on the screen. Only the cells in view are ever looked at, so size does not matter."""

from typing import Any, cast

import numpy as np
from PySide6.QtCore import (
    QAbstractTableModel,
    QEvent,
    QItemSelectionModel,
    QItemSelectionRange,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QFont, QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QHeaderView, QTableView

from core.cell_text import escape_formula
from core.i18n import _
from core.tables.archive.summary import problem_text
from core.tables.model.cells import Origin, Sheet, column_letter
from core.tables.model.plan import NUMBER_ROLES, Corrections, Plan, rows_in
from core.tables.model.problems import Why
from core.tables.typed.reading import USED, Reading, row_states
from vendace_gui.presenters.data.rows import column_meaning, state_text
from vendace_gui.theme import look
from vendace_gui.widgets.text import SIGNS, tooltip

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_ROLES_SERVED = {
    Role.EditRole,
    Role.DisplayRole,
    Role.BackgroundRole,
    Role.ForegroundRole,
    Role.FontRole,
    Role.TextAlignmentRole,
    Role.ToolTipRole,
}
_LONGEST_SHOWN = 200
_ROWS_MEASURED = 30


def problem_sign(why: Why) -> tuple[str, str]:
    """A sign and a colour."""
    return SIGNS["warning" if why.is_suspicion else "error"]


class CellModel(QAbstractTableModel):
    edited = Signal(int, int, str)  # row of the sheet, column, text

    def __init__(self, parent: QObject, *, editable: bool) -> None:
        super().__init__(parent)
        self.editable = editable
        self.sheet, self.rows = Sheet(Origin(""), ()), np.arange(0)
        self.clear()

    def clear(self) -> None:
        self.show(Sheet(Origin(""), ()), Plan("", (), 0, ()), None, Corrections(), np.arange(0))

    def show(
        self, sheet: Sheet, plan: Plan, reading: Reading | None, corrections: Corrections, rows: np.ndarray
    ) -> None:
        """`rows` are the sheet's rows to show, in order."""
        # In another order, the selection and an open editor would pass to other fish.
        is_same = sheet is self.sheet and np.array_equal(rows, self.rows)
        if not is_same:
            self.beginResetModel()
        self._take(sheet, plan, reading, corrections, rows)
        if not is_same:
            self.endResetModel()
        elif len(rows):  # keeps the cursor, and a cell that is being typed in
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, len(rows) - 1)
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(sheet.columns) - 1)
            self.dataChanged.emit(self.index(0, 0), self.index(len(rows) - 1, len(sheet.columns) - 1))

    def _take(
        self, sheet: Sheet, plan: Plan, reading: Reading | None, corrections: Corrections, rows: np.ndarray
    ) -> None:
        self.sheet, self.plan, self.rows, self._reading = sheet, plan, rows, reading
        self._states = reading.states if reading else row_states(sheet, plan, corrections)
        self._edits = {(row, column): text for row, column, text in corrections.cells}
        problems = reading.problems.to_numpy().astype(np.int64) if reading else np.empty((0, 3), np.int64)
        self._problem_cells, self._reasons = (
            problems[:, 0] * len(sheet.columns) + problems[:, 1],
            problems[:, 2],
        )

    def rowCount(self, parent: Index | None = None) -> int:
        return len(self.rows)

    def columnCount(self, parent: Index | None = None) -> int:
        return len(self.sheet.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        return flags | Qt.ItemFlag.ItemIsEditable if self.editable else flags

    def text(self, row: int, column: int) -> str:
        """A preview shows the file as it is. For correcting, blocks are filled in."""
        if self.editable and self._reading:
            return self._reading.columns[column][row]
        return self._edits.get((row, column), self.sheet.columns[column][row])

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role not in _ROLES_SERVED:
            return None
        row, column = int(self.rows[index.row()]), index.column()
        if role == Role.EditRole:
            return self.text(row, column)
        if role == Role.DisplayRole:
            text = " ".join(self.text(row, column)[:_LONGEST_SHOWN].split())
            return f"{problem_sign(why)[0]} {text}" if (why := self._why(row, column)) else text
        if role == Role.BackgroundRole:
            if why := self._why(row, column):
                return look().colour("accent" if why.is_suspicion else "bad", 0.25)
            return look().colour("good", 0.2) if (row, column) in self._edits else None
        if role == Role.ForegroundRole:
            is_written = bool(self.sheet.columns[column][row]) or (row, column) in self._edits
            is_read = is_written and self.plan.columns[column].role and self._state(row) == USED
            return None if is_read or row in self.plan.header_rows else look().colour("muted")
        if role == Role.FontRole:
            return self._font(row)
        if role == Role.TextAlignmentRole and self.plan.columns[column].role in NUMBER_ROLES:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        return self._hint(row, column) if role == Role.ToolTipRole else None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        row, column = int(self.rows[index.row()]), index.column()
        if value != self.text(row, column):
            self.edited.emit(row, column, value)
        return True

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role != Role.DisplayRole:
            return None
        if orientation == Qt.Orientation.Vertical:
            return str(self.sheet.origin.first_row + self.rows[section]) if section < len(self.rows) else None
        if section >= len(self.plan.columns):
            return None
        column = self.plan.columns[section]
        header, meaning = column.header[:40] or column_letter(section), column_meaning(column)
        return header if header == meaning else f"{header}\n{meaning}"

    def _state(self, row: int) -> int:
        return int(self._states[row])

    def _problem(self, row: int, column: int) -> int | None:
        """The cell's place among the table's problems."""
        cell = row * len(self.sheet.columns) + column
        place = int(self._problem_cells.searchsorted(cell))
        return place if place < len(self._reasons) and self._problem_cells[place] == cell else None

    def _why(self, row: int, column: int) -> Why | None:
        return None if (place := self._problem(row, column)) is None else Why(self._reasons[place])

    def _font(self, row: int) -> QFont | None:
        is_header, is_aside = row in self.plan.header_rows, self._state(row) > USED
        if not (is_header or is_aside):
            return None
        font = QGuiApplication.font()
        font.setBold(is_header)
        font.setStrikeOut(is_aside)
        return font

    def _hint(self, row: int, column: int) -> str:
        place = self._problem(row, column)
        reason = problem_text(self._reading, place) if self._reading and place is not None else ""
        lines = [reason, state_text(self._state(row))]
        if (row, column) in self._edits:
            lines.append(_("In the file: {text}", text=self.sheet.columns[column][row] or None))
        return tooltip("\n".join(filter(None, lines)) or self.text(row, column)[: 5 * _LONGEST_SHOWN])


class CellGrid(QTableView):
    def __init__(self, *, editable: bool) -> None:
        super().__init__()
        self.cells = CellModel(self, editable=editable)
        self.setModel(self.cells)
        self.setAccessibleName(_("Table"))
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setCornerButtonEnabled(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setMinimumSectionSize(10)
        self.horizontalHeader().setMinimumSectionSize(0)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        # A header that saw the selection would ask the model about every row of a selected column.
        self.horizontalHeader().setSelectionModel(QItemSelectionModel(self.cells, self))

    @property
    def current_row(self) -> int | None:
        """The row of the sheet that the cursor is on."""
        index = self.currentIndex()
        return int(self.cells.rows[index.row()]) if index.isValid() else None

    def selected_rows(self) -> np.ndarray:
        spans = ((span.top(), span.bottom()) for span in self._selected_spans())
        return self.cells.rows[rows_in(spans, len(self.cells.rows))]

    def _selected_spans(self) -> list[QItemSelectionRange]:
        selection = self.selectionModel().selection()
        return [selection.at(place) for place in range(selection.count())]

    def go_to(self, row: int, column: int) -> None:
        for place in np.flatnonzero(self.cells.rows == row)[:1]:
            index = self.cells.index(int(place), column)
            self.setCurrentIndex(index)
            self.scrollTo(index, QTableView.ScrollHint.PositionAtCenter)

    def fit_columns(self, extra: int) -> None:
        """To the first rows of data and the column's meaning, with `extra` pixels beside the latter."""
        model, metrics = self.cells, self.fontMetrics()
        first, digit = model.plan.first_row, metrics.horizontalAdvance("0")
        rows = range(first, min(first + _ROWS_MEASURED, model.sheet.height))
        self.verticalHeader().setFixedWidth(digit * (len(str(model.sheet.height)) + 2))
        for place, column in enumerate(model.plan.columns[:200]):
            longest = max([column.header + "..", *(model.text(row, place) for row in rows)], key=len)
            widths = (
                metrics.horizontalAdvance(longest[:24]) + 2 * digit,
                metrics.horizontalAdvance(column_meaning(column)[:40]) + extra,
            )
            # The columns of a table that stands beside this one are blank here.
            is_blank = not column.header and not model.sheet.columns[place].filled.any()
            self.setColumnWidth(place, 0 if is_blank else max(widths))

    def spread_titles(self) -> None:
        """Let a title run across its row, as it does in a spreadsheet."""
        self.clearSpans()
        sheet, plan = self.cells.sheet, self.cells.plan
        for row in range(min(*plan.header_rows, plan.first_row, _ROWS_MEASURED)):
            filled = [column for column, text in enumerate(sheet.row(row)) if text]
            if len(filled) == 1 and filled[0] < len(sheet.columns) - 1:
                self.setSpan(row, filled[0], 1, len(sheet.columns) - filled[0])

    def event(self, event: QEvent) -> bool:
        # F2 edits the cell, as in any spreadsheet, whatever the window uses it for.
        is_offered = event.type() == QEvent.Type.ShortcutOverride
        if is_offered and self.cells.editable and cast(QKeyEvent, event).key() == Qt.Key.Key_F2:
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not event.matches(QKeySequence.StandardKey.Copy):
            return super().keyPressEvent(event)
        for span in self._selected_spans()[:1]:
            rows = self.cells.rows[span.top() : span.bottom() + 1].tolist()
            columns = range(span.left(), span.right() + 1)
            lines = ("\t".join(_one_cell(self.cells.text(row, column)) for column in columns) for row in rows)
            QGuiApplication.clipboard().setText("\n".join(lines))
        return None


def _one_cell(text: str) -> str:
    """Text that stays one cell in a spreadsheet, and is not run as a formula."""
    text = " ".join(text.split())
    return escape_formula(text) if text.strip("+-0123456789., ") else text
