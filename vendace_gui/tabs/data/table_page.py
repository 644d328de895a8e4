"""The page on which the imported rows are sorted, filtered, corrected and excluded."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QSplitter, QVBoxLayout, QWidget

from core.i18n import _
from core.tables.archive.archive import Archive
from core.tables.archive.browsing import Query, rows_for
from core.tables.archive.doubts import confirming, first_doubted_cell, flagged_rows
from core.tables.archive.source_table import SourceTable
from vendace_gui.jobs import JobRunner
from vendace_gui.presenters.data.rows import row_meaning, table_finding
from vendace_gui.session import Session
from vendace_gui.tabs.data.controls import combo, one_line_label
from vendace_gui.tabs.data.grid import CellGrid
from vendace_gui.tabs.data.problem_list import ProblemList
from vendace_gui.widgets.buttons import button
from vendace_gui.widgets.layouts import stacked
from vendace_gui.widgets.text import plain_label


class TablePage(QWidget):
    review_requested = Signal(int)  # a table whose columns are to be looked at again

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._query = Query()
        self._shown: tuple[Archive, int, Query] | None = None
        self._target: tuple[int, int] | None = None  # the cell to go to once its table is shown
        self._changes: list[Callable[[Archive], Archive]] = []  # made, but not yet in the project
        self._browser, self._corrector = JobRunner(self), JobRunner(self)
        self.grid, self.problems = CellGrid(editable=True), ProblemList()
        self._finding, self._meaning = plain_label(size=1.15), one_line_label("row-meaning")
        self._finding.setObjectName("data-finding")
        self._problems_title = plain_label(bold=True)
        self.controls = self._make_controls()
        self._lay_out()
        self._browser.done.connect(self._show_rows)
        self._corrector.done.connect(self._commit)
        for runner in (self._browser, self._corrector):
            runner.failed.connect(session.notify)
        self._corrector.failed.connect(self._drop_changes)
        self.grid.cells.edited.connect(self._correct)
        self.grid.horizontalHeader().sortIndicatorChanged.connect(self._sort)
        self.grid.selectionModel().selectionChanged.connect(self._follow_cursor)
        self.problems.picked.connect(self.show_cell)
        session.data_changed.connect(self._drop_changes)
        session.changed.connect(self._refresh)
        session.doubted_cell_requested.connect(self._show_doubted_cell)

    def show_cell(self, table: int, row: int | None, column: int | None) -> None:
        self._list_tables()
        self._tables.setCurrentIndex(table)
        self._query = replace(self._query, also=row)
        self._target = None if row is None else (row, column or 0)
        self._shown = None
        self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _show_doubted_cell(self) -> None:
        project = self._session.project
        if cell := first_doubted_cell(project.archive.tables, project.selection):
            self.show_cell(*cell)

    def _make_controls(self) -> QWidget:
        self._tables = combo("data-table-choice", _("Table"))
        self._tables.currentIndexChanged.connect(self._turn_to_table)
        self._exclude = button("exclude-rows", _("Exclude the selected rows"), partial(self._use_rows, False))
        self._restore = button("use-rows", _("Use the selected rows"), partial(self._use_rows, True))
        self._confirm = button("confirm-values", _("The value is right"), self._confirm_values)
        self._undo = button("undo-correction", _("Undo"), self._session.undo)
        self._review = button("review-columns", _("Columns and units…"), self._ask_for_review)
        self._remove = button("remove-table", _("Remove this table"), self._remove_table)
        controls = QWidget()
        column = QVBoxLayout(controls)
        column.setContentsMargins(0, 0, 0, 8)
        for widget in (self._tables, self._review, self._remove):
            column.addWidget(widget)
        column.addWidget(
            plain_label(_("Double-click a cell to correct it. Your file is never changed."), colour="muted")
        )
        for widget in (self._confirm, self._exclude, self._restore, self._undo):
            column.addWidget(widget)
        return controls

    def _lay_out(self) -> None:
        self._filter = QLineEdit(placeholderText=_("Filter the rows"), clearButtonEnabled=True)
        self._filter.setObjectName("row-filter")
        self._filter.setAccessibleName(_("Filter the rows"))
        self._filter.textChanged.connect(self._apply_filter)
        self._only = combo("rows-shown", _("Rows"))
        for name, label in (
            ("", _("All rows")),
            ("problems", _("Rows with problems")),
            ("set_aside", _("Rows set aside")),
        ):
            self._only.addItem(label, name)
        self._only.currentIndexChanged.connect(self._apply_filter)
        self._count = plain_label(colour="muted", wrap=False)
        self.grid.setObjectName("data-table")
        header = self.grid.horizontalHeader()
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorShown(True)
        header.setSortIndicatorClearable(True)
        header.sectionPressed.disconnect()  # a click sorts, and does not select the column
        filters = QHBoxLayout()
        filters.addWidget(self._filter, 2)
        filters.addWidget(self._only, 1)
        filters.addWidget(self._count)
        self._lower = stacked(self._problems_title, self.problems)
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        splitter.addWidget(stacked(self.grid, self._meaning))
        splitter.addWidget(self._lower)
        splitter.setSizes([700, 340])
        column = QVBoxLayout(self)
        column.setContentsMargins(8, 10, 10, 8)
        column.addWidget(self._finding)
        column.addLayout(filters)
        column.addWidget(splitter, 1)

    @property
    def _table(self) -> SourceTable | None:
        return self._shown[0].tables[self._shown[1]] if self._shown and self._shown[0].tables else None

    def _list_tables(self) -> None:
        names = [table.sheet.origin.name for table in self._session.project.archive.tables]
        if names != [self._tables.itemText(place) for place in range(self._tables.count())]:
            with QSignalBlocker(self._tables):
                self._tables.clear()
                self._tables.addItems(names)
            self._turn_to_table()

    def _turn_to_table(self) -> None:
        with QSignalBlocker(self.grid.horizontalHeader()):
            self.grid.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self._query = replace(self._query, sort_by=None, also=None)
        self._refresh()

    def _apply_filter(self) -> None:
        self._query = replace(self._query, text=self._filter.text(), only=self._only.currentData(), also=None)
        self._refresh()

    def _sort(self, column: int, order: Qt.SortOrder) -> None:
        descending = order == Qt.SortOrder.DescendingOrder
        self._query = replace(self._query, sort_by=column if column >= 0 else None, descending=descending)
        self._refresh()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        self._list_tables()
        self._undo.setEnabled(self._session.can_undo)
        archive, place = self._session.project.archive, self._tables.currentIndex()
        query = replace(self._query, selection=self._session.project.selection)
        if self._shown and self._shown[0] is archive and self._shown[1:] == (place, query):
            self._browser.stop()
        elif archive.tables:
            self._browser.start(lambda: (archive, place, query, rows_for(archive.tables[place], query)))
        else:
            self._browser.stop()
            self._show_rows((archive, place, query, np.arange(0)))

    def _show_rows(self, found: tuple[Archive, int, Query, np.ndarray]) -> None:
        archive, place, query, rows = found
        self._shown = archive, place, query
        table, model = self._table, self.grid.cells
        for widget in (self._tables, self._review, self._remove, self._filter, self._only):
            widget.setEnabled(table is not None)
        if table is None:
            model.clear()
        else:
            is_new = table.sheet is not model.sheet or table.plan is not model.plan
            cursor = self.grid.current_row, self.grid.currentIndex().column()
            is_reshaped = len(rows) != len(model.rows)
            model.show(table.sheet, table.plan, table.reading, table.corrections, rows)
            if is_new:
                self.grid.fit_columns(self.fontMetrics().height())
            elif is_reshaped and cursor[0] is not None:
                self.grid.go_to(cursor[0], cursor[1])
        finding = table_finding(table) if table else _("No data are open.")
        if table and not len(rows) and not (query.text or query.only):
            elsewhere = _("None of its rows is of the lake and years chosen above. Choose another table.")
            finding = f"{finding} {elsewhere}"
        self._finding.setText(finding)
        self._count.setText(_("Shown: {count:,}", count=len(rows)))
        self.problems.show_archive(archive)
        problems = self.problems.model().rowCount()
        self._problems_title.setText(_("Problems: {count:,}. Click one to go to its cell.", count=problems))
        self._lower.setVisible(problems > 0)
        if self._target:
            self.grid.go_to(*self._target)
            self.grid.setFocus()
            self._target = None
        self._follow_cursor()

    def _follow_cursor(self) -> None:
        table, row, rows = self._table, self.grid.current_row, self.grid.selected_rows()
        self._meaning.setText(row_meaning(table, row) if table and row is not None else "")
        is_aside = table.reading.states[rows] > 0 if table else np.zeros(0, bool)
        self._exclude.setEnabled(bool((~is_aside).any()))
        self._restore.setEnabled(bool(is_aside.any()))
        flagged = flagged_rows(table) if table else np.arange(0)
        self._confirm.setVisible(bool(flagged.size))
        self._confirm.setEnabled(bool(np.isin(flagged, rows).any()))

    def _confirm_values(self) -> None:
        self._change_table(partial(confirming, rows=self.grid.selected_rows()))

    def _correct(self, row: int, column: int, text: str) -> None:
        self._change_table(lambda table: table.with_cell(row, column, text))

    def _use_rows(self, used: bool) -> None:
        rows = self.grid.selected_rows()
        self._change_table(lambda table: table.with_rows(rows, used=used))

    def _change_table(self, change: Callable[[SourceTable], SourceTable]) -> None:
        if self._shown and (shown := self._table):
            place = self._shown[1]

            def apply(archive: Archive) -> Archive:
                is_there = place < len(archive.tables) and archive.tables[place].sheet is shown.sheet
                return archive.replacing(place, change(archive.tables[place])) if is_there else archive

            self._change(apply)

    def _remove_table(self) -> None:
        if not self._changes:
            self._change(partial(Archive.without, place=self._tables.currentIndex()))

    def _change(self, change: Callable[[Archive], Archive]) -> None:
        """The tables are read again on the worker. A change made meanwhile joins those that wait."""
        self._changes.append(change)
        self._corrector.start(partial(_changed, self._session.project.archive, tuple(self._changes)))

    def _commit(self, archive: Archive) -> None:
        self._changes = []
        self._session.change_archive(archive)

    def _drop_changes(self) -> None:
        self._changes = []
        self._corrector.stop()

    def _ask_for_review(self) -> None:
        self.review_requested.emit(self._tables.currentIndex())


def _changed(archive: Archive, changes: tuple[Callable[[Archive], Archive], ...]) -> Archive:
    for change in changes:
        archive = change(archive)
    return archive.prepared()
