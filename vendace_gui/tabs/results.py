"""The live results of a page: each part runs when what it depends on has changed, and only while in view."""

from functools import partial
from typing import Any

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from core.analyses import ANALYSES
from core.examples import EXAMPLES
from core.i18n import _
from core.messages import InputError
from core.options import Span
from vendace_gui.reports.export import export_views
from vendace_gui.session import Session
from vendace_gui.tabs.live_part import LivePart
from vendace_gui.tabs.pages import Page
from vendace_gui.widgets.progress import ProgressStrip
from vendace_gui.widgets.text import without_mnemonic
from vendace_gui.widgets.view_pane import ViewPane

_REFRESH_MS = 60  # while a slider moves, a new job starts at most this often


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
            part.runner.started.connect(self._update_remedies)
            part.runner.ended.connect(self._update_remedies)
        self._add_remedies()
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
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

    def export(self) -> None:
        titles = [_(ANALYSES[part.analysis].title) for part in self._page.parts]
        views = list(zip(titles, self.pane.views, strict=True))
        export_views(self, _(self._page.title), views, self._session.project.origin_notes)

    def showEvent(self, event: QShowEvent) -> None:
        self._schedule()

    def hideEvent(self, event: QHideEvent) -> None:
        self._timer.stop()

    def _add_remedies(self) -> None:
        example = _("Open the example “{title}”", title=_(EXAMPLES[self._page.example].title))
        self._example = QPushButton(without_mnemonic(example))
        self._example.setObjectName("open-example")
        self._example.setVisible(False)
        self._example.clicked.connect(lambda: self._session.example_requested.emit(self._page.example))
        self._again = QPushButton(_("Run again"))
        self._again.setObjectName("run-again")
        self._again.setVisible(False)
        self._again.clicked.connect(self._run_again)
        row = QHBoxLayout()
        row.addWidget(self._again)
        row.addWidget(self._example)
        row.addStretch()
        self.pane.column.insertLayout(len(self.parts), row)

    def _update_remedies(self) -> None:
        lacks_data = [bool(part.error and part.error.lacks_data) for part in self.parts]
        self._example.setVisible(any(lacks_data) and self._session.project.example != self._page.example)
        stuck = (part.is_unfinished and not lacks for part, lacks in zip(self.parts, lacks_data, strict=True))
        self._again.setVisible(any(stuck))
        self.settled.emit()

    def _run_again(self) -> None:
        for part in self.parts:
            part.refresh(again=part.is_unfinished)

    def _schedule(self) -> None:
        if self.isVisible() and not self._timer.isActive():
            self._timer.start()

    def _refresh(self) -> None:
        if not all([part.refresh() for part in self.parts]):  # noqa: C419 (every part must be asked)
            self._schedule()

    def _pick(self, index: int, key: object) -> None:
        if on_pick := self._page.parts[index].on_pick:
            on_pick(self._session, key)

    def _drag(self, index: int, option: str, span: Span) -> None:
        try:
            self._session.change_options(self._page.parts[index].analysis, **{option: span})
        except InputError as error:
            self._session.notify(error.message)
