"""What the list of lakes and a lake's page share: the welcome strip, and working only while in view."""

from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtGui import QHideEvent, QPalette, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QVBoxLayout, QWidget

from core.i18n import _
from vendace_gui.jobs import JobRunner
from vendace_gui.session import Session
from vendace_gui.theme import look
from vendace_gui.widgets.buttons import button
from vendace_gui.widgets.layouts import column_in
from vendace_gui.widgets.progress import ProgressStrip
from vendace_gui.widgets.text import plain_label

_REFRESH_MS = 40
_WIDEST = 1400  # pixels; a wider window gets margins


class HomePage(QWidget):
    """A subclass fills `column`, and starts `runner` in `refresh`."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session, self.runner = session, JobRunner(self)
        self.setAutoFillBackground(True)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self._welcome, self.column = _Welcome(session), QVBoxLayout()
        self.column.setSpacing(8)
        outer = column_in(self, self._welcome, spacing=0)
        outer.addLayout(self.column, 1)
        outer.addWidget(ProgressStrip([self.runner]))
        self._timer = QTimer(self, singleShot=True, interval=_REFRESH_MS)
        self._timer.timeout.connect(self.refresh)
        session.changed.connect(self._schedule)

    @property
    def is_busy(self) -> bool:
        return self._timer.isActive() or self.runner.is_busy

    @property
    def is_welcoming(self) -> bool:
        project = self.session.project
        return project.example is not None or not project.archive.tables

    def refresh(self) -> None:
        raise NotImplementedError

    def pause(self) -> None:
        """The page has gone out of view."""

    def resizeEvent(self, event: QResizeEvent) -> None:
        side = max(0, round(self.width() - _WIDEST * look().scale) // 2)
        self.column.setContentsMargins(16 + side, 8, 10 + side, 0)

    def showEvent(self, event: QShowEvent) -> None:
        self._schedule()

    def hideEvent(self, event: QHideEvent) -> None:
        self._timer.stop()
        self.pause()

    def _schedule(self) -> None:
        if self.isVisible():
            self._welcome.setVisible(self.is_welcoming)
            self._welcome.follow(self.session)
            self._timer.start()


class _Welcome(QFrame):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.setObjectName("welcome")
        tint = look().colour("main")
        self.setStyleSheet(
            f"#welcome {{ background: rgba({tint.red()}, {tint.green()}, {tint.blue()}, 30); }}"
        )
        self._text = plain_label()
        row = QHBoxLayout(self)
        row.setContentsMargins(16, 8, 16, 8)
        row.addWidget(self._text, 1)
        for command, label in (
            ("open", _("Open your file")),
            ("type-in", _("Type in fish")),
            ("lessons", _("Take a lesson")),
        ):
            made = button(f"welcome-{command}", label, partial(session.command_requested.emit, command))
            made.setMinimumWidth(made.sizeHint().width())
            row.addWidget(made)

    def follow(self, session: Session) -> None:
        if session.project.is_simulated:
            self._text.setText(
                _("These lakes are simulated. Click one to look around, or begin with your own.")
            )
        else:
            self._text.setText(_("Begin with your own samples or logbook."))
