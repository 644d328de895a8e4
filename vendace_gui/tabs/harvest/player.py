"""The page that plays a lake. A month takes a fraction of a millisecond, so no job is needed."""

from collections.abc import Callable
from functools import cached_property

from PySide6.QtCore import QTimer
from PySide6.QtGui import QHideEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QBoxLayout, QComboBox, QHBoxLayout, QPushButton, QWidget

from core.harvest.watch import Watch
from core.i18n import N_, _
from vendace_gui.presenters.harvest.watch import present_watch
from vendace_gui.session import Session
from vendace_gui.tabs.harvest.dashboard import Dashboard
from vendace_gui.views.save_tables import export_views
from vendace_gui.widgets.buttons import button
from vendace_gui.widgets.layouts import column_in
from vendace_gui.widgets.text import tooltip

# Milliseconds between frames, and months in a frame.
_SPEEDS = {N_("Slow"): (500, 1), N_("Normal"): (160, 1), N_("Fast"): (120, 3), N_("Fastest"): (120, 12)}
_OPENING_MS = 15


class Player(QWidget):
    """Each control's object name is watch-NAME, by which lessons and tests find it."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.dashboard = Dashboard()
        self._clock = QTimer(self)
        self._clock.timeout.connect(self._tick)
        column = column_in(self, spacing=0)
        self._controls = self._make_controls()
        column.addLayout(self._controls)
        column.addWidget(self.dashboard, 1)
        session.changed.connect(self._follow_options)
        # The warm-up and the first plots get a turn of their own, after the page is built.
        self.opening = QTimer(self, singleShot=True, interval=_OPENING_MS)
        self.opening.timeout.connect(self._show)
        self.opening.start()

    @cached_property
    def watch(self) -> Watch:
        return Watch(self._session.options("watch"))

    def resume(self, watch: Watch) -> None:
        self._set_playing(False)
        self.watch = watch
        self._show()

    def showEvent(self, event: QShowEvent) -> None:
        self._follow_options()

    def hideEvent(self, event: QHideEvent) -> None:
        self._set_playing(False)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Two rows of controls, where one would cut their texts."""
        needed = sum(row.sizeHint().width() for row in self._controls.findChildren(QHBoxLayout)) + 24
        direction = QBoxLayout.Direction
        self._controls.setDirection(
            direction.LeftToRight if needed <= self.width() else direction.TopToBottom
        )
        self._controls.setStretch(0, int(needed <= self.width()))

    def _make_controls(self) -> QBoxLayout:
        playing, others = QHBoxLayout(), QHBoxLayout()
        self._play = _button(
            playing, "play", _("Play"), "", lambda: self._set_playing(not self._clock.isActive())
        )
        self._speed = QComboBox()
        self._speed.setObjectName("watch-speed")
        self._speed.setAccessibleName(_("Speed"))
        self._speed.setToolTip(_("Speed"))
        self._speed.addItems([_(name) for name in _SPEEDS])
        self._speed.setCurrentIndex(1)
        self._speed.currentIndexChanged.connect(lambda: self._set_playing(self._clock.isActive()))
        playing.addWidget(self._speed)
        self._steps = [
            _button(playing, "month", _("+ Month"), _("Step one month on"), lambda: self._step(1)),
            _button(playing, "year", _("+ Year"), _("Step one year on"), lambda: self._step(12)),
        ]
        _button(playing, "restart", _("Restart"), "", self._restart)
        self._fail = _button(
            others, "fail", _("Fail a year class"), _("Next July's recruits nearly all die."), self._force
        )
        about = _("Manage the paper's lake for 20 years, and compare your score with fixed rules.")
        self._exercise = _button(others, "exercise", _("Class exercise"), about, self._switch_exercise)
        self._exercise.setCheckable(True)
        _button(others, "export", _("Export…"), _("Export the tables…"), self._export)
        playing.addStretch()
        both = QHBoxLayout()
        both.setContentsMargins(8, 6, 8, 6)
        both.setSpacing(4)
        both.addLayout(playing)
        both.addLayout(others)
        return both

    def _set_playing(self, is_playing: bool) -> None:
        if is_playing:
            self._clock.start(self._pace()[0])
        else:
            self._clock.stop()
        self._play.setText(_("Pause") if is_playing else _("Play"))

    def _pace(self) -> tuple[int, int]:
        return list(_SPEEDS.values())[self._speed.currentIndex()]

    def _tick(self) -> None:
        if not self.dashboard.is_drawing:  # a slow computer plays more slowly, and skips nothing
            self.watch.advance(self._pace()[1])
            self._show()

    def _step(self, months: int) -> None:
        self._set_playing(False)
        self.watch.advance(months)
        self._show()

    def _force(self) -> None:
        self.watch.fail_next_year_class()
        self._show()

    def _restart(self) -> None:
        self.resume(Watch(self._session.options("watch")))

    def _switch_exercise(self) -> None:
        self._session.change_options("watch", exercise=self._exercise.isChecked())

    def _follow_options(self) -> None:
        if "watch" not in vars(self):  # it will begin with the present options
            return
        if not self.isVisible() or (options := self._session.options("watch")) == self.watch.options:
            return
        if options.same_lake(self.watch.options):
            self.watch.change_rule(options)
            self._show()
        else:
            self._restart()

    def _show(self) -> None:
        has_time_left = self.watch.progress < 1
        if not has_time_left:
            self._set_playing(False)
        for control in (self._play, *self._steps):
            control.setEnabled(has_time_left)
        self._fail.setEnabled(self.watch.can_fail)
        self._exercise.setChecked(self.watch.options.exercise)
        self.dashboard.set_view(present_watch(self.watch.result()))

    def _export(self) -> None:
        self._set_playing(False)
        title = _("Watch a lake")
        export_views(self, title, [(title, self.dashboard.view)])


def _button(row: QBoxLayout, name: str, text: str, tip: str, act: Callable[[], None]) -> QPushButton:
    made = button(f"watch-{name}", text, act)
    made.setToolTip(tooltip(tip))
    row.addWidget(made)
    return made
