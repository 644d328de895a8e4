"""The live results of a page: each part runs when what it depends on has changed, and only while in view."""

from functools import partial
from typing import Any

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QMenu, QPushButton, QWidget

from core.analyses import ANALYSES
from core.examples import EXAMPLES
from core.i18n import _
from core.messages import InputError
from core.tables.archive.doubts import ABOUT_CELLS
from vendace_gui.presenters.captions import lake_title
from vendace_gui.session import Session
from vendace_gui.tabs.live_part import LivePart
from vendace_gui.tabs.pages import Page
from vendace_gui.views.save_tables import export_views
from vendace_gui.views.view_pane import ViewPane
from vendace_gui.widgets.layouts import column_in
from vendace_gui.widgets.progress import ProgressStrip
from vendace_gui.widgets.text import without_mnemonic

_REFRESH_MS = 60  # while a slider moves, a new job starts at most this often
_TO_BE_TYPED = ("no_area", "no_catch")  # errors that the form can mend, so no example is offered


class Results(QWidget):
    settled = Signal()  # a job has started or ended

    def __init__(self, session: Session, page: Page) -> None:
        super().__init__()
        self._session, self._page = session, page
        self.parts = [LivePart(session, part, self) for part in page.parts]
        self.pane = ViewPane(len(self.parts))
        self.pane.picked.connect(self._pick)
        self.pane.dragged.connect(self._drag)
        for index, part in enumerate(self.parts):
            part.shown.connect(partial(self.pane.set_view, index=index))
            part.runner.started.connect(self._update_recovery_buttons)
            part.runner.ended.connect(self._update_recovery_buttons)
        self._add_recovery_buttons()
        column = column_in(self, spacing=0)
        column.addWidget(self.pane, 1)
        column.addWidget(ProgressStrip([part.runner for part in self.parts]))
        self._timer = QTimer(self, singleShot=True, interval=_REFRESH_MS)
        self._timer.timeout.connect(self._refresh)
        session.changed.connect(self._schedule)

    @property
    def is_busy(self) -> bool:
        is_running = any(part.runner.is_busy for part in self.parts)
        return is_running or self._timer.isActive() or self.pane.is_drawing

    @property
    def results(self) -> dict[str, Any]:
        """The whole results, by analysis. Parts that have none are left out."""
        return {live.part.analysis: live.result for live in self.parts if live.result is not None}

    @property
    def can_export(self) -> bool:
        """While a part runs, its tables are unfinished or still those of the options before."""
        is_running = any(part.runner.is_busy for part in self.parts)
        return not is_running and any(view.blocks for view in self.pane.views)

    def export(self) -> None:
        titles = [_(ANALYSES[part.analysis].title) for part in self._page.parts]
        views = list(zip(titles, self.pane.views, strict=True))
        project = self._session.project
        export_views(self, _(self._page.title), views, project.origin_notes, self._page.caption(project))

    def showEvent(self, event: QShowEvent) -> None:
        self._schedule()
        for part in self.parts:
            part.set_in_view(True)

    def hideEvent(self, event: QHideEvent) -> None:
        self._timer.stop()
        for part in self.parts:
            part.set_in_view(False)

    def _add_recovery_buttons(self) -> None:
        example = _("Open the example “{title}”", title=_(EXAMPLES[self._page.example].title))
        self._example = QPushButton(without_mnemonic(example))
        self._example.setObjectName("open-example")
        self._example.setVisible(False)
        self._example.clicked.connect(lambda: self._session.example_requested.emit(self._page.example))
        self._add = QPushButton(_("Add data…"))
        self._add.setObjectName("add-data")
        self._add.setVisible(False)
        self._add.clicked.connect(lambda: self._session.command_requested.emit("add"))
        self._choose = QPushButton(_("Choose a lake"))
        self._choose.setObjectName("choose-lake")
        self._choose.setVisible(False)
        self._lakes = QMenu(self._choose)
        self._lakes.aboutToShow.connect(self._list_lakes)
        self._choose.setMenu(self._lakes)
        self._again = QPushButton(_("Run again"))
        self._again.setObjectName("run-again")
        self._again.setVisible(False)
        self._again.clicked.connect(self._run_again)
        self._cells = QPushButton(_("Show the doubtful values"))
        self._cells.setObjectName("show-doubted-cells")
        self._cells.setVisible(False)
        self._cells.clicked.connect(self._show_doubted_cells)
        row = QHBoxLayout()
        row.addWidget(self._cells)
        row.addWidget(self._again)
        row.addWidget(self._choose)
        row.addWidget(self._add)
        row.addWidget(self._example)
        row.addStretch()
        self.pane.column.insertLayout(len(self.parts), row)

    def _update_recovery_buttons(self) -> None:
        errors = [part.error for part in self.parts if part.error]
        lacks_data = any(error.lacks_data and error.code not in _TO_BE_TYPED for error in errors)
        self._choose.setVisible(any(error.code == "several_lakes" for error in errors))
        self._add.setVisible(lacks_data)
        self._example.setVisible(lacks_data and self._session.project.example != self._page.example)
        self._again.setVisible(any(part.may_finish_if_rerun for part in self.parts))
        caveats = (message for result in self.results.values() for message in result.caveats)
        self._cells.setVisible(any(message.code in ABOUT_CELLS for message in caveats))
        self.settled.emit()

    def _list_lakes(self) -> None:
        self._lakes.clear()
        for lake in self._session.project.archive.dataset.lakes:
            action = self._lakes.addAction(without_mnemonic(lake_title(lake)))
            action.triggered.connect(partial(self._choose_lake, lake))

    def _choose_lake(self, lake: str) -> None:
        self._session.select(lake=lake)

    def _show_doubted_cells(self) -> None:
        self._session.navigation_requested.emit("data", "table")
        self._session.doubted_cell_requested.emit()

    def _run_again(self) -> None:
        for part in self.parts:
            part.refresh(again=part.may_finish_if_rerun)

    def _schedule(self) -> None:
        if self.isVisible() and not self._timer.isActive():
            self._timer.start()

    def _refresh(self) -> None:
        if not all([part.refresh() for part in self.parts]):  # noqa: C419 (every part must be asked)
            self._schedule()

    def _pick(self, index: int, key: object) -> None:
        if on_pick := self._page.parts[index].on_pick:
            on_pick(self._session, key)

    def _drag(self, index: int, key: Any, value: object) -> None:
        part = self._page.parts[index]
        try:
            if part.on_drag:
                part.on_drag(self._session, key, value)
            else:
                self._session.change_options(part.analysis, **{key: value})
        except InputError as error:
            self._session.notify(error.message)
