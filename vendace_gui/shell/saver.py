"""Saving the project on a worker, while the user works on."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEventLoop, QObject
from PySide6.QtWidgets import QWidget

from core.i18n import _
from core.messages import Message
from core.project import Project
from core.project_file import SUFFIX, save_project
from core.system.files import saved_note
from vendace_gui.jobs import JobRunner
from vendace_gui.session import Session
from vendace_gui.settings import remember_file
from vendace_gui.widgets.file_dialogs import ask, ask_save_path


class Saver(QObject):
    """One save at a time. The work counts as unsaved, and keeps its autosave, until the file is in place."""

    def __init__(self, window: QWidget, session: Session, name: Callable[[], str]) -> None:
        """`name` gives the file name to propose."""
        super().__init__(window)
        self._window, self._session, self._name = window, session, name
        self._path = Path()
        self._project: Project | None = None  # being saved; None once another has been opened in its place
        self.runner = JobRunner(self)
        self.runner.done.connect(self._finish)
        self.runner.failed.connect(self._offer_another_place)
        session.opened.connect(self._let_go)

    def save(self) -> None:
        self.wait()
        if self._session.path is None:
            self.save_as()
        else:
            self.write(self._session.path)

    def save_as(self) -> None:
        if path := ask_save_path(self._window, self._name(), {SUFFIX: _("Vendace project")}):
            self.write(path)

    def write(self, path: Path) -> None:
        self.wait()
        self._project, self._path = self._session.project, path
        self.runner.start(partial(save_project, self._project, path))

    def wait(self) -> None:
        """Until the save under way has ended. The window is drawn meanwhile, and keys and clicks are kept."""
        loop = QEventLoop()
        self.runner.ended.connect(loop.quit)
        while self.runner.is_busy:
            loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        self.runner.ended.disconnect(loop.quit)

    def _let_go(self) -> None:
        self._project = None

    def _finish(self) -> None:
        remember_file(self._path)
        if self._project:
            self._session.mark_saved(self._project, self._path)
        self._session.notify(saved_note(self._path))

    def _offer_another_place(self, cause: Message) -> None:
        if self._project is None:
            self._session.notify(cause)
        elif self._path != self._session.path:
            ask(self._window, cause.text, {"ok": _("OK")})
            self.save_as()
        elif ask(self._window, cause.text, {"elsewhere": _("Save as…"), "cancel": _("Cancel")}) != "cancel":
            self.save_as()
