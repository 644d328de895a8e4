"""Waiting on the real window, and taking screenshots of it."""

import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

from PySide6.QtCore import QEventLoop, QPoint, QTimer
from PySide6.QtGui import QImage, QRegion
from PySide6.QtWidgets import QWidget

from core.messages import Message
from core.system.files import PICTURE_MARK
from vendace_gui.shell.window import MainWindow

_TIMEOUT_S = 300
_POLL_MS = 20
_STRIP_HEIGHT = 400


class Driver:
    def __init__(
        self, window: MainWindow, folder: Path, check_path: Callable[[Path], None] | None = None
    ) -> None:
        """`check_path` raises if a screenshot may not be saved there."""
        self._check_path = check_path
        self.window, self.folder = window, folder
        self.failures: list[str] = []
        self._writer = ThreadPoolExecutor(1)
        self._pictures: dict[str, Future[bool]] = {}
        self._loop, self._poll = QEventLoop(), QTimer(interval=_POLL_MS)
        self._poll.timeout.connect(self._loop.quit)
        self._poll.start()
        window.erred.connect(self._record)

    def check(self, holds: bool, failure: str) -> None:
        if not holds:
            self.failures.append(failure)

    def wait(self, is_met: Callable[[], object], what: str) -> None:
        """Raises TimeoutError."""
        deadline = time.monotonic() + _TIMEOUT_S
        self._loop.exec()
        while not is_met():
            if time.monotonic() > deadline:
                raise TimeoutError(what)
            self._loop.exec()

    def settle(self) -> None:
        window = self.window
        runners = (window.documents.runner, window.documents.saver.runner)
        for _again in range(2):  # one turn more lets the layouts finish
            self.wait(
                lambda: not any(each.is_busy for each in (*runners, window.workspace.current)), "results"
            )

    def screenshot(self, name: str, widget: QWidget | None = None) -> None:
        self._keep(name, (widget or self.window).grab().toImage())

    def screenshot_tall(self, name: str, widget: QWidget) -> None:
        """Paint in strips: painting a long page at once would count as a stall, though no user meets it."""
        ratio = widget.devicePixelRatioF()
        image = QImage(widget.size() * ratio, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(ratio)
        for top in range(0, widget.height(), _STRIP_HEIGHT):
            widget.render(image, QPoint(0, top), QRegion(0, top, widget.width(), _STRIP_HEIGHT))
            self._loop.exec()
        self._keep(name, image)

    def finish(self) -> None:
        """Close the window, discarding unsaved changes, and wait for the pictures."""
        if self.window.is_ready:
            self.window.session.open(self.window.session.project)
        self.window.close()
        self._poll.stop()
        self._writer.shutdown()
        for name, saved in self._pictures.items():
            self.check(saved.result(), f"the screenshot {name} could not be saved")

    def _record(self, message: Message) -> None:
        self.failures.append(dict(message.values).get("details") or message.text)

    def _keep(self, name: str, image: QImage) -> None:
        path = self.folder / f"{name}.png"
        if self._check_path:
            self._check_path(path)
        image.setText(*PICTURE_MARK)
        self._pictures[name] = self._writer.submit(lambda: image.save(str(path)))
        self._loop.exec()
