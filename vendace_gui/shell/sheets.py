"""Saving meeting sheets with one button."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QWidget

from core.i18n import _
from core.messages import note
from core.system.files import saved_note
from vendace_gui.presenters.captions import lake_title
from vendace_gui.session import Session
from vendace_gui.shell.notices import Notices
from vendace_gui.shell.report_writer import ReportWriter
from vendace_gui.widgets.file_dialogs import ask_save_path


class Sheets(QObject):
    def __init__(self, window: QWidget, session: Session, notices: Callable[[], Notices]) -> None:
        super().__init__(window)
        self._window, self._session, self._notices = window, session, notices
        self.writer = ReportWriter(self)
        self.writer.written.connect(self._offer)
        self.writer.failed.connect(session.notify)
        session.sheet_requested.connect(self.save)

    def save(self, lake: str | None) -> None:
        name = f"{_('Meeting sheet')} {lake_title(lake)}"
        if path := ask_save_path(self._window, name, {".pdf": _("PDF document")}):
            project = self._session.project.select(lake=lake or None).change_options(
                "report", layout="meeting"
            )
            self._session.notify(note("saved", "Writing {name}…", name=path.name))
            self.writer.start(project, path)

    def _offer(self, path: Path) -> None:
        self._session.sheet_path = path
        show = partial(QDesktopServices.openUrl, QUrl.fromLocalFile(path))
        self._notices().post(saved_note(path), {_("Open the sheet"): show})
