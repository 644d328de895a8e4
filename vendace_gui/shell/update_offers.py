"""Offers to update the open project: when a source file has changed, or today's rules read a table better."""

from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Qt, QTimer
from shiboken6 import isValid

from core.i18n import _
from core.messages import Message, caveat
from core.tables.archive.archive import Archive
from core.tables.archive.source_table import RULES_VERSION
from core.tables.detect.planning import Draft
from core.tables.preview import Preview
from core.tables.rereading import keeping_readings, newer_readings
from core.tables.sources import read_file
from core.tables.watching import OnDisk, SourceWatch
from vendace_gui.jobs import JobRunner
from vendace_gui.session import Session
from vendace_gui.shell.application import start_application
from vendace_gui.shell.notices import Notice, Notices
from vendace_gui.tabs.data.tab import DataTab

_LOOK_EVERY_MS, _POLL_MS = 30_000, 200
_MAX_NAMED = 5


class UpdateOffers(QObject):
    def __init__(
        self,
        session: Session,
        notices: Callable[[], Notices],
        data_tab: Callable[[], DataTab],
        parent: QObject,
    ) -> None:
        super().__init__(parent)
        self._session, self._notices, self._data_tab = session, notices, data_tab
        self._watch = SourceWatch()
        self._files: dict[str, set[str]] = {}
        self._shown: dict[frozenset[object], Notice] = {}  # by what each one offers
        self._offered: set[object] = set()  # each version of a file is offered once
        self.rereader = JobRunner(self)
        self.rereader.done.connect(self._offer_reading)
        self._timer, self._poll = QTimer(self, interval=_LOOK_EVERY_MS), QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self.look_again)
        self._poll.timeout.connect(self._offer_files)
        self._timer.start()
        session.data_changed.connect(self._follow_data)
        start_application().applicationStateChanged.connect(self._follow_activation)

    def look_again(self) -> None:
        session, archive = self._session, self._session.project.archive
        if not (session.has_own_data and self._timer.isActive()):
            return
        self._watch.look(archive.source_files, session.path and session.path.parent)
        if not self._poll.isActive():
            self._poll.start()
        old = frozenset(table.sheet.origin for table in archive.tables if table.rules < RULES_VERSION)
        if old and old not in self._offered and not self.rereader.is_busy:
            self.rereader.start(lambda: (old, newer_readings(archive)))

    def withdraw(self) -> None:
        """Take back the offers that are still open. They are made again if they still hold."""
        self.rereader.stop()
        for offered, notice in self._shown.items():
            if isValid(notice) and not notice.isHidden():
                notice.dismiss()
                self._offered -= offered
        self._shown = {}

    def stop(self) -> None:
        self._timer.stop()
        self._poll.stop()

    def _follow_data(self) -> None:
        self.withdraw()
        if not self._session.can_undo and not self._session.can_redo:  # a project has just been opened
            self._offered = set()
        if (files := self._session.project.archive.source_files) != self._files:
            self._files = files
            self._watch.found.clear()  # what was seen before an import may be older than what was imported
        self.look_again()

    def _follow_activation(self, state: Qt.ApplicationState) -> None:
        if state == Qt.ApplicationState.ApplicationActive:  # perhaps back from the spreadsheet program
            self.look_again()

    def _offer_files(self) -> None:
        if not self._watch.is_looking:
            self._poll.stop()
        changed = self._watch.changed(self._session.project.archive.source_files)
        versions = frozenset((path, found.digest) for path, found in changed.items())
        if versions <= self._offered:
            return
        names = [found.path.name for found in changed.values()]
        message = caveat(
            "source_changed",
            "Changed on disk since the import: {files}.",
            files=(*names[:_MAX_NAMED], *["…"] * (len(names) > _MAX_NAMED)),
        )
        self._post(versions, message, {_("Preview the update"): partial(self._preview_files, changed)})

    def _offer_reading(self, compared: tuple[object, list[Draft]]) -> None:
        tables, drafts = compared
        self._offered.add(tables)
        if not drafts:
            return
        archive = self._session.project.archive
        message = caveat(
            "newer_reading",
            "This version of Vendace would read {files} differently. The project keeps its reading until you "
            "accept the new one.",
            files=tuple(dict.fromkeys(draft.sheet.origin.file for draft in drafts))[:_MAX_NAMED],
        )
        answers = {
            _("Preview the new reading"): lambda: self._data_tab().show_update(
                partial(Preview.of_drafts, drafts, archive)
            ),
            _("Keep the old one"): lambda: self._session.change_archive(keeping_readings(archive)),
        }
        self._post(frozenset([tables]), message, answers)

    def _post(
        self, offered: frozenset[object], message: Message, answers: Mapping[str, Callable[[], object]]
    ) -> None:
        for notice in self._notices().shown:
            if notice.message.code == message.code:
                notice.dismiss()
        self._offered |= offered
        self._shown[offered] = self._notices().post(message, answers)

    def _preview_files(self, changed: Mapping[str, OnDisk]) -> None:
        archive = self._session.project.archive
        self._data_tab().show_update(
            partial(_preview_of_files, archive, {old: new.path for old, new in changed.items()})
        )


def _preview_of_files(archive: Archive, paths: Mapping[str, Path]) -> Preview:
    for imported_from, path in paths.items():
        archive = archive.with_file_moved(imported_from, str(path))
    return Preview.of_sources([partial(read_file, path) for path in paths.values()], archive)
