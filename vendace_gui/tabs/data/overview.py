"""The page that shows what data there are."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent

from core.messages import Message
from vendace_gui.jobs import JobRunner
from vendace_gui.presenters.data.overview import present_data
from vendace_gui.presenters.view import View
from vendace_gui.session import Session
from vendace_gui.views.view_pane import ViewPane


class Overview(ViewPane):
    cell_picked = Signal(object, object, object)  # a table, and perhaps a row and a column of it

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._shown: tuple[object, object] = (None, None)
        self._runner = JobRunner(self)
        self._runner.done.connect(self.set_view)
        self._runner.failed.connect(self._show_failure)
        self.picked.connect(self._pick)
        session.changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        project = self._session.project
        is_current = project.archive is self._shown[0] and project.selection == self._shown[1]
        if self.isVisible() and not is_current:
            self._shown = project.archive, project.selection
            self._runner.start(partial(present_data, project.archive, project.selection))

    def _show_failure(self, message: Message) -> None:
        self.set_view(View("", [message]))

    def _pick(self, _view: int, key: tuple[int, int | None, int | None]) -> None:
        self.cell_picked.emit(*key)
