"""Whether the files that a project was imported from have changed on disk."""

import threading
import time
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from core.messages import InputError
from core.tables.sources import file_digest


class OnDisk(NamedTuple):
    path: Path  # where the file is now
    stamp: tuple[int, int]  # size and time of change
    digest: str


class SourceWatch:
    """Each file is read on a thread that nothing waits for: a lost network share may block for minutes."""

    def __init__(self) -> None:
        self.found: dict[str, OnDisk] = {}  # by the path that the file was imported from
        self._threads: dict[str, threading.Thread] = {}

    @property
    def is_looking(self) -> bool:
        return any(thread.is_alive() for thread in self._threads.values())

    def look(self, paths: Iterable[str], project_folder: Path | None) -> None:
        """Returns at once. A file that is not in its old place may have moved together with the project."""
        for path in paths:
            if path not in self._threads or not self._threads[path].is_alive():
                beside = [project_folder / PureWindowsPath(path).name] if project_folder else []
                self._threads[path] = threading.Thread(
                    target=self._look_at,
                    args=(path, [Path(path), *beside]),
                    name="vendace-watch",
                    daemon=True,
                )
                self._threads[path].start()

    def wait(self, seconds: float) -> None:
        deadline = time.monotonic() + seconds
        for thread in self._threads.values():
            thread.join(max(deadline - time.monotonic(), 0))

    def changed(self, files: Mapping[str, Collection[str]]) -> dict[str, OnDisk]:
        """Of the files, each with the digests that were imported, those that have been seen to differ."""
        return {
            path: found
            for path, digests in files.items()
            if (found := self.found.get(path)) and found.digest not in digests
        }

    def _look_at(self, path: str, places: list[Path]) -> None:
        for place in places:
            with suppress(OSError, ValueError, InputError):  # out of reach, or being written just now
                status = place.stat()
                stamp = status.st_size, status.st_mtime_ns
                known = self.found.get(path)
                if place.is_file() and (not known or (known.path, known.stamp) != (place, stamp)):
                    self.found[path] = OnDisk(place, stamp, file_digest(place))
                return
        self.found.pop(path, None)
