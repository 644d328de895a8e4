"""The preview of an import: the cells as they are in the file, and every decision."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QApplication,
    QFrame,
    QHBoxLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from core.i18n import _
from core.messages import Message
from core.tables.model.plan import Corrections
from core.tables.model.settings import Choices
from core.tables.preview import Preview
from core.tables.typed.reading import USED
from vendace_gui.jobs import JobRunner
from vendace_gui.presenters.data.preview import first_column_beside
from vendace_gui.presenters.data.rows import row_meaning
from vendace_gui.presenters.data.shown_preview import Shown
from vendace_gui.tabs.data.controls import one_line_label
from vendace_gui.tabs.data.decisions import DecisionForm
from vendace_gui.tabs.data.grid import CellGrid
from vendace_gui.tabs.data.role_bar import RoleBar
from vendace_gui.tabs.data.update_panel import UpdatePanel
from vendace_gui.theme import look
from vendace_gui.views.view_pane import Finding
from vendace_gui.widgets.buttons import button
from vendace_gui.widgets.layouts import stacked
from vendace_gui.widgets.text import plain_label

_SIDE_WIDTH = 268
_SHEETS_IN_VIEW = 5


class PreviewPage(QWidget):
    accepted = Signal(object)  # a Preview without open questions
    cancelled = Signal()
    failed = Signal(object)  # a Message

    def __init__(self) -> None:
        super().__init__()
        self.shown: Shown | None = None
        self.runner = JobRunner(self)
        self._changes: list[Callable[[Preview], Preview]] = []  # made, but not yet shown
        self._is_accepted = False
        self._form: DecisionForm | None = None
        self.finding, self.grid = Finding(), CellGrid(editable=False)
        self._roles, self._meaning = RoleBar(self.grid), one_line_label("import-row-meaning")
        self._update = UpdatePanel(stacked(self._roles, self.grid))
        self._title = plain_label(bold=True)
        self._sheets = QListWidget()
        self._afresh = button("import-afresh", _("Go by the file again"), partial(self._ask, Preview.afresh))
        self._accept = button("import-accept", _("Import"), self._accept_when_ready)
        self._accept.setDefault(True)
        self._lay_out()
        self.runner.done.connect(self.show_preview)
        self.runner.failed.connect(self._fail)
        self._roles.chosen.connect(self._choose_role)
        self._update.answered.connect(self._answer_update)
        self._sheets.currentRowChanged.connect(self._turn_to)
        self._sheets.itemChanged.connect(self._include)
        self.grid.selectionModel().currentChanged.connect(self._follow_cursor)

    def begin(self, shown: Shown) -> None:
        self.clear()
        self._update.reset()
        self.show_preview(shown)
        self._accept.setFocus()

    def clear(self) -> None:
        self.runner.stop()
        self.shown, self._changes, self._is_accepted = None, [], False
        self.grid.cells.clear()

    def show_preview(self, shown: Shown) -> None:
        self.shown, self._changes = shown, []
        preview, table = shown.preview, shown.table
        draft = preview.drafts[shown.place]
        self._title.setText(draft.sheet.origin.name)
        self.finding.set_view(shown.view)
        self._list_sheets(shown)
        self._replace_form(shown)
        reading, corrections = (table.reading, table.corrections) if table else (None, Corrections())
        self.grid.cells.show(draft.sheet, draft.plan, reading, corrections, np.arange(draft.sheet.height))
        self.grid.fit_columns(self.fontMetrics().height() * 2 + 4)
        self.grid.spread_titles()
        self._roles.show_plan(draft.plan)
        self._update.show_arrival(preview.arrivals.get(shown.place), shown.changes)
        self._accept.setText(shown.accept_label)
        self._afresh.setVisible(draft.choices != Choices())
        self._accept.setEnabled(preview.archive is not None)
        self._follow_cursor()
        if self._is_accepted:
            self._accept_when_ready()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.cancelled.emit()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self._accept.hasFocus():
            self._accept.click()
        else:
            super().keyPressEvent(event)

    def _lay_out(self) -> None:
        self._sheets.setObjectName("import-sheets")
        self._sheets.setAccessibleName(_("Tables to import"))
        self._sheets.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._sheets.setTextElideMode(Qt.TextElideMode.ElideLeft)
        self.finding.setObjectName("import-finding")
        self.finding.caveats.setObjectName("import-notes")
        self.grid.setObjectName("import-cells")
        self.grid.horizontalHeader().hide()
        side = QWidget()
        side.setObjectName("import-decisions")
        self._side = QVBoxLayout(side)
        self._side.setContentsMargins(8, 10, 8, 8)
        for widget in (self._title, self._sheets, self._afresh):
            self._side.addWidget(widget)
        self._side.addStretch(1)
        scroller = QScrollArea(widgetResizable=True)
        scroller.setWidget(side)
        scroller.setFrameShape(QFrame.Shape.NoFrame)
        scroller.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroller.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroller.setFixedWidth(round(_SIDE_WIDTH * look().scale))
        foot = QHBoxLayout()
        foot.addWidget(self._meaning, 1)
        for each in (self._accept, button("import-cancel", _("Cancel"), self.cancelled.emit)):
            each.setMinimumWidth(0)
            foot.addWidget(each)
        main = QVBoxLayout()
        main.setContentsMargins(8, 10, 10, 8)
        main.setSpacing(4)
        main.addWidget(self.finding)
        main.addWidget(self._update, 1)
        main.addLayout(foot)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(0)
        row.addWidget(scroller)
        row.addLayout(main, 1)

    def _list_sheets(self, shown: Shown) -> None:
        entries, sheets = shown.preview.entries, self._sheets
        is_one_file = len({entry.draft.sheet.origin.file for entry in entries}) == 1
        with QSignalBlocker(sheets):
            while sheets.count() > len(entries):
                sheets.takeItem(0)
            for place, entry in enumerate(entries):
                origin = entry.draft.sheet.origin
                name = (is_one_file and origin.sheet) or origin.name
                if origin.first_row > 2:
                    name = _("{file}, row {row}", file=name, row=origin.first_row)
                if start := first_column_beside(entry.draft, [each.draft for each in entries]):
                    name = _("{file}, column {letter}", file=name, letter=start)
                item = sheets.item(place) or QListWidgetItem(sheets)
                item.setText(f"{name} ✖" if place in shown.preview.asking else name)
                item.setCheckState(Qt.CheckState.Checked if entry.included else Qt.CheckState.Unchecked)
            sheets.setCurrentRow(shown.place)
        sheets.setFixedHeight(sheets.sizeHintForRow(0) * min(len(entries), _SHEETS_IN_VIEW) + 6)
        sheets.setVisible(len(entries) > 1)

    def _replace_form(self, shown: Shown) -> None:
        """The form is built anew, and whoever is typing in it can go on."""
        old, focused = self._form, QApplication.focusWidget()
        self._form = DecisionForm(
            shown.preview.drafts[shown.place],
            can_reread=shown.preview.entries[shown.place].source is not None,
            shows_rare=bool(old and old.rare.button.isChecked()),
        )
        self._form.changed.connect(self._change_options)
        self._form.role_chosen.connect(self._choose_role)
        self._side.insertWidget(2, self._form)
        if old is None:
            return
        old.blockSignals(True)
        self._form.show()
        if (
            focused
            and old.isAncestorOf(focused)
            and (twin := self._form.findChild(QWidget, focused.objectName()))
        ):
            twin.setFocus()
            if isinstance(twin, QLineEdit) and isinstance(focused, QLineEdit):
                twin.setText(focused.text())
                twin.setModified(focused.isModified())
        old.hide()
        old.setParent(None)
        old.deleteLater()

    def _follow_cursor(self) -> None:
        table = self.shown.table if self.shown else None
        row = self.grid.current_row
        if table and row is None:
            row = int(np.argmax(table.reading.states == USED))
        self._meaning.setText(row_meaning(table, row) if table and row is not None else "")

    def _turn_to(self, _place: int) -> None:
        self._ask(lambda preview, _place: preview)

    def _include(self, item: QListWidgetItem) -> None:
        place, included = self._sheets.row(item), item.checkState() == Qt.CheckState.Checked
        self._ask(lambda preview, _place: preview.including(place, included))

    def _change_options(self, changes: dict[str, Any]) -> None:
        self._ask(lambda preview, place: preview.with_options(place, **changes))

    def _answer_update(self, answer: str) -> None:
        self._ask(lambda preview, place: preview.with_same_source(place, answer))

    def _choose_role(self, column: int, role: str) -> None:
        self._ask(lambda preview, place: preview.with_role(place, column, role))

    def _ask(self, change: Callable[[Preview, int], Preview]) -> None:
        if shown := self.shown:
            self._changes.append(lambda preview: change(preview, shown.place))
            self.runner.start(
                partial(_changed, shown.preview, tuple(self._changes), self._sheets.currentRow())
            )

    def _fail(self, message: Message) -> None:
        self._is_accepted = False
        if self.shown:
            self.show_preview(self.shown)
        self.failed.emit(message)

    def _accept_when_ready(self) -> None:
        """A change that is still being worked out is waited for."""
        self._is_accepted = bool(self._changes)
        if self.shown and not self._changes and self.shown.preview.archive is not None:
            self.accepted.emit(self.shown.preview)


def _changed(preview: Preview, changes: tuple[Callable[[Preview], Preview], ...], place: int) -> Shown:
    for change in changes:
        preview = change(preview)
    return Shown.of(preview, place)
