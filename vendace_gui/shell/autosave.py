"""A copy of unsaved work, kept until it is saved or knowingly given up, and found again after a crash."""

import secrets
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from core.messages import InputError, Message, caveat
from core.project import Project
from core.project_file import SUFFIX, save_project
from core.system.files import replacing
from core.system.home import home_folder
from core.system.temporary import clear_leftovers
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
            return Path(name) if (name := self._note.read_text("utf-8", "surrogateescape")) else None
        return None

    def claim(self) -> QLockFile | None:
        """The lock, unless a running window has it.

        A roaming profile brings along the lock file of another computer, which Qt never takes as stale. The
        system refuses to remove one that is really held.
        """
        lock = QLockFile(str(self.path.with_suffix(".lock")))
        lock.setStaleLockTime(0)
        return lock if lock.tryLock(0) or (lock.removeStaleLockFile() and lock.tryLock(0)) else None

    def write(self, project: Project, original: Path | None) -> None:
        """In this order, a kill can leave the copy with no note, but never with the wrong one."""
        is_renamed = original != self.original
        if is_renamed:
            with suppress(OSError):
                self._note.unlink()
        save_project(project, self.path)
        if is_renamed and original:
            with suppress(InputError), replacing(self._note) as draft:
                draft.write_text(str(original), "utf-8", "surrogateescape")

    def remove(self) -> None:
        for path in (self.path, self._note):
            with suppress(OSError):
                path.unlink()

    @property
    def _note(self) -> Path:
        return self.path.with_suffix(".txt")


def orphans() -> list[Copy]:
    """The copies whose windows have gone, newest first. Whatever else those windows left is cleared away."""
    clear_leftovers(_folder())
    found = []
    for stem in {path.stem for suffix in (SUFFIX, ".lock") for path in _folder().glob(f"*{suffix}")}:
        copy = Copy(_folder() / f"{stem}{SUFFIX}")
        if lock := copy.claim():
            if copy.path.exists():
                found.append(copy)
            else:
                copy.remove()
            lock.unlock()
    return sorted(found, key=lambda copy: copy.saved_at, reverse=True)


class Autosave(QObject):
    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self.copy = Copy(_folder() / f"{secrets.token_hex(6)}{SUFFIX}")
        self._lock: QLockFile | None = None
        self._has_copy = self._has_warned = False
        self.runner = JobRunner(self)
        self.runner.failed.connect(self._warn)
        self.runner.ended.connect(self._drop_if_needless)
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self.save_now)
        session.changed.connect(self._follow)
        session.saved.connect(self._follow)
        session.saved.connect(self.save_now)  # after edits during a save, the copy must not be the older

    def save_now(self) -> None:
        if self._session.has_unsaved_work:
            self._take_lock()
            self.runner.start(partial(self.copy.write, self._session.project, self._session.path))

    def adopt(self, orphan: Copy) -> None:
        """Carry on in a recovered copy, so that at no moment is there none."""
        self.close()
        self.copy = orphan
        self._take_lock()

    def close(self) -> None:
        self._timer.stop()
        self.runner.shut_down()
        self._drop()

    def _take_lock(self) -> None:
        with suppress(OSError):  # the save that follows says what is wrong
            _folder().mkdir(parents=True, exist_ok=True)
        self._has_copy, self._lock = True, self._lock or self.copy.claim()

    def _follow(self) -> None:
        self._drop_if_needless()
        if self._session.has_unsaved_work and not self._timer.isActive():
            self._timer.start()

    def _drop_if_needless(self) -> None:
        """A copy that is being written is dropped when that ends, so the window does not wait for it."""
        if not (self._session.has_unsaved_work or self.runner.is_busy):
            self._timer.stop()
            self._drop()

    def _drop(self) -> None:
        if self._has_copy:
            self.runner.shut_down()  # a stopped job may still be writing
            self.copy.remove()
        if self._lock:
            self._lock.unlock()
        self._has_copy, self._lock = False, None

    def _warn(self, cause: Message) -> None:
        if not self._has_warned:
            self._has_warned = True
            self._session.notify(caveat("no_autosave", "Autosave is not working. {cause}", cause=cause))


def _folder() -> Path:
    return home_folder() / "autosave"
