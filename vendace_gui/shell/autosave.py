"""A copy of unsaved work, kept until it is saved or knowingly given up, and found again after a crash."""

import secrets
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from core.home import home_folder
from core.messages import Message, caveat
from core.project import Project
from core.project_file import SUFFIX, save_project
from vendace_gui.jobs import JobRunner
from vendace_gui.session import Session

_DELAY_MS = 10_000


@dataclass(frozen=True)
class Copy:
    """An autosaved project, with a note of the file it belongs to. Its window holds a lock while it lives."""

    path: Path

    @property
    def saved_at(self) -> datetime:
        return datetime.fromtimestamp(self.path.stat().st_mtime)

    @property
    def original(self) -> Path | None:
        with suppress(OSError, ValueError):
            return Path(name) if (name := self._note.read_text(encoding="utf-8")) else None
        return None

    def lock(self) -> QLockFile:
        lock = QLockFile(str(self.path.with_suffix(".lock")))
        lock.setStaleLockTime(0)  # stale only when its process has gone
        return lock

    def write(self, project: Project, original: Path | None) -> None:
        save_project(project, self.path)
        with suppress(OSError):
            self._note.write_text(str(original or ""), encoding="utf-8")

    def remove(self) -> None:
        for path in (self.path, self._note):
            with suppress(OSError):
                path.unlink()

    @property
    def _note(self) -> Path:
        return self.path.with_suffix(".txt")


def orphans() -> list[Copy]:
    """The copies whose windows have gone, newest first."""
    copies = [Copy(path) for path in _folder().glob(f"*{SUFFIX}")]
    return sorted(filter(_is_orphan, copies), key=lambda copy: copy.saved_at, reverse=True)


class Autosave(QObject):
    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self.copy = Copy(_folder() / f"{secrets.token_hex(6)}{SUFFIX}")
        self._lock = self.copy.lock()
        self._has_warned = False
        self.runner = JobRunner(self)
        self.runner.failed.connect(self._warn)
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self.save_now)
        session.changed.connect(self._follow)
        session.saved.connect(self._follow)

    def save_now(self) -> None:
        if self._session.has_unsaved_work:
            self._take_lock()
            self.runner.start(partial(self.copy.write, self._session.project, self._session.path))

    def adopt(self, orphan: Copy) -> None:
        """Carry on in a recovered copy, so that at no moment is there none."""
        self.close()
        self.copy, self._lock = orphan, orphan.lock()
        self._take_lock()

    def close(self) -> None:
        self._timer.stop()
        self.runner.shut_down()
        self.copy.remove()
        self._lock.unlock()

    def _take_lock(self) -> None:
        with suppress(OSError):  # the save that follows says what is wrong
            _folder().mkdir(parents=True, exist_ok=True)
        if not self._lock.isLocked():
            self._lock.tryLock(0)

    def _follow(self) -> None:
        if not self._session.has_unsaved_work:
            self.close()
        elif not self._timer.isActive():
            self._timer.start()

    def _warn(self, cause: Message) -> None:
        if not self._has_warned:
            self._has_warned = True
            self._session.notify(caveat("no_autosave", "Autosave is not working. {cause}", cause=cause))


def _is_orphan(copy: Copy) -> bool:
    lock = copy.lock()
    is_free = lock.tryLock(0)
    lock.unlock()
    return is_free


def _folder() -> Path:
    return home_folder() / "autosave"
