"""Progress and Stop for jobs that last long enough to be noticed."""

from collections.abc import Sequence

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QPushButton, QWidget

from core.i18n import _
from vendace_gui.jobs import JobRunner
from vendace_gui.widgets.text import plain_label

_NOTICED_AFTER_MS = 300
_BAR_STEPS = 200


class ProgressStrip(QWidget):
    def __init__(self, runners: Sequence[JobRunner]) -> None:
        super().__init__()
        self._runners = runners
        self._bar = QProgressBar(textVisible=False)
        self._bar.setFixedHeight(8)
        stop = QPushButton(_("Stop"))
        stop.setObjectName("stop")
        stop.clicked.connect(self._stop)
        row = QHBoxLayout(self)
        row.setContentsMargins(16, 3, 8, 3)
        row.addWidget(plain_label(_("Working…"), wrap=False))
        row.addWidget(self._bar, 1)
        row.addWidget(stop)
        self._delay = QTimer(self, singleShot=True, interval=_NOTICED_AFTER_MS)
        self._delay.timeout.connect(self.show)
        for runner in runners:
            runner.started.connect(self._begin)
            runner.progressed.connect(self._advance)
            runner.ended.connect(self._end)
        self.hide()

    def _begin(self) -> None:
        self._bar.setRange(0, 0)
        self._delay.start()

    def _advance(self, progress: float) -> None:
        if progress < 1:
            self._bar.setRange(0, _BAR_STEPS)
            self._bar.setValue(round(progress * _BAR_STEPS))

    def _end(self) -> None:
        if not any(runner.is_busy for runner in self._runners):
            self._delay.stop()
            self.hide()

    def _stop(self) -> None:
        for runner in self._runners:
            runner.stop()
