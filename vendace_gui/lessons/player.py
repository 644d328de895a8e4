"""Playing one lesson, step by step."""

from collections.abc import Callable

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QHideEvent, QKeySequence, QShortcut, QShowEvent
from PySide6.QtWidgets import (
    QApplication,
    QFrame,
    QHBoxLayout,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from core.i18n import _
from core.messages import InputError, Message, phrase
from vendace_gui.lessons.card import Card
from vendace_gui.lessons.lesson import PREVIEW, Attempt, fault
from vendace_gui.lessons.live import LiveValues
from vendace_gui.lessons.marking import Mark, mark
from vendace_gui.lessons.pointer import Pointer
from vendace_gui.lessons.step_setup import StepSetup
from vendace_gui.tabs.host import TabHost
from vendace_gui.widgets.text import plain_label, tooltip

_MAX_LINES = 30  # keeps the buttons near the task on a tall screen
_POLL_MS = 80
_LAYOUT_TICKS = 3  # layouts go on moving for a moment after the last result is drawn


class LessonPlayer(QWidget):
    """Each button's object name is lesson-NAME."""

    left = Signal()  # the lesson is over, or the learner wants the list

    def __init__(self, host: TabHost, attempt: Attempt) -> None:
        super().__init__()
        self.attempt, self.pointer = attempt, Pointer(host)
        self.setup = StepSetup(host, attempt, self)
        self.setup.failed.connect(self._tell_fault)
        self._live = LiveValues(host)
        self._ticks_left = 0  # timer ticks during which the control is still scrolled into view
        self._is_checking = self._wants_outcome = False
        self._count = plain_label(colour="muted", wrap=False)
        self._scroller = QScrollArea(widgetResizable=True)
        self._scroller.setFrameShape(QFrame.Shape.NoFrame)
        self._scroller.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._scroller.setMaximumHeight(_MAX_LINES * self.fontMetrics().height())
        self._scroller.verticalScrollBar().rangeChanged.connect(self._show_outcome)
        self._arrange()
        self._poll = QTimer(self, interval=_POLL_MS)
        self._poll.timeout.connect(self._tick)
        QShortcut(QKeySequence("F6"), self).activated.connect(self._swap_focus)
        self._show_step()

    @property
    def is_busy(self) -> bool:
        return self._is_checking or self._ticks_left > 0

    def keep_reply(self) -> None:
        self.attempt.replies[self.attempt.step_index] = self.card.reply

    def showEvent(self, event: QShowEvent) -> None:
        self._ticks_left = _LAYOUT_TICKS
        self._poll.start()

    def hideEvent(self, event: QHideEvent) -> None:
        self._poll.stop()
        self.pointer.clear()

    def _arrange(self) -> None:
        def button(name: str, text: str, act: Callable[[], object]) -> QPushButton:
            made = QPushButton(text, autoDefault=True)  # so that Enter presses it
            made.setObjectName(f"lesson-{name}")
            made.setMinimumWidth(40)
            made.clicked.connect(lambda: act())
            return made

        top, actions, moves = QHBoxLayout(), QHBoxLayout(), QHBoxLayout()
        top.addWidget(plain_label(self.attempt.lesson.title.worded(), bold=True, colour="main"), 1)
        top.addWidget(self._count, 0, Qt.AlignmentFlag.AlignTop)
        self._check = button("check", _("Check"), self._ask_check)
        self._show = button("show", _("Show me"), self._show_me)
        self._show.setToolTip(tooltip(_("Bring this step's page and control back into view.")))
        self._next = button("next", "", lambda: self._move(1))
        self._back = button("back", _("Previous"), lambda: self._move(-1))
        leave = button("list", _("All lessons"), self.left.emit)
        for widget in (self._check, self._show):
            actions.addWidget(widget)
        for widget in (leave, self._back, self._next):
            moves.addWidget(widget)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 8, 0, 8)
        column.setSpacing(4)
        column.addLayout(top)
        column.addWidget(self._scroller, 1)
        column.addLayout(actions)
        column.addLayout(moves)
        column.addStretch()
        for row in (top, actions, moves):
            row.setContentsMargins(10, 0, 10, 0)

    def _show_step(self) -> None:
        attempt = self.attempt
        self._is_checking = self._wants_outcome = False
        self._ticks_left = _LAYOUT_TICKS
        self.card = Card(attempt.step)
        self.card.submitted.connect(self._ask_check)
        self.card.set_reply(*attempt.replies.get(attempt.step_index, ("", None)))
        self.card.show_values(attempt.solved.get(attempt.step_index, {}))
        if old := self._scroller.takeWidget():
            old.deleteLater()  # not at once: this may be running in one of its event handlers
        self._scroller.setWidget(self.card)
        self._count.setText(f"{attempt.step_index + 1} / {len(attempt.lesson.steps)}")
        self._back.setEnabled(attempt.step_index > 0)
        self._show_state()

    def _show_state(self) -> None:
        attempt, step = self.attempt, self.attempt.step
        is_open = step.is_checked and attempt.step_index not in attempt.solved
        if attempt.step_index in attempt.solved:
            self.card.lock()
            self.card.tell(
                "✓ " + _("Right."), "good", step.explain.worded(attempt.solved[attempt.step_index])
            )
        is_last = attempt.step_index + 1 == len(attempt.lesson.steps)
        self._next.setText(_("Skip") if is_open else _("Finish") if is_last else _("Next"))
        self._check.setEnabled(is_open)
        self._check.setDefault(is_open)
        self._next.setDefault(not is_open)
        self.setFocusProxy(self.card.field or (self._check if is_open else self._next))

    def _move(self, by: int) -> None:
        self.keep_reply()
        self.attempt.step_index += by
        if self.attempt.is_over:
            self.left.emit()
        elif self.setup.enter():
            self._show_step()
            self.setFocus()
        else:
            self.attempt.step_index -= by

    def _show_me(self) -> None:
        if self.setup.is_set or self.setup.enter():
            self._tell()
            self._ticks_left = _LAYOUT_TICKS

    def _swap_focus(self) -> None:
        if (focused := QApplication.focusWidget()) and self.isAncestorOf(focused):
            self.pointer.focus()
        else:
            self.setFocus()

    def _ask_check(self) -> None:
        if self._check.isEnabled():
            self._is_checking = True
            self._tell(_("Waiting for the result…") if self.setup.is_busy else "", "muted")

    def _tick(self) -> None:
        if self.attempt.is_over or QApplication.activeModalWidget():
            return
        step, is_set, is_busy = self.attempt.step, self.setup.is_set, self.setup.is_busy
        is_new = self._ticks_left > 0
        self.pointer.follow(step.point if is_set else "", unfold=is_new, scroll=is_new and not is_busy)
        if is_new:
            self._ticks_left = _LAYOUT_TICKS if is_busy else self._ticks_left - 1
            if not self._ticks_left and is_set:
                self._after_layout()
        if is_set and not is_busy and self.attempt.step_index not in self.attempt.solved:
            self.card.show_values(self._live.read(step.paths))
        if self._is_checking and not is_busy:
            self._is_checking = False
            self._mark_reply()

    def _after_layout(self) -> None:
        step = self.attempt.step
        if step.page == PREVIEW:
            self.setFocus()  # take the focus from the preview's button, or Enter would press that
        elif step.point and not self.pointer.target:
            self._tell_fault(phrase("The page has no control “{name}” now.", name=step.point))

    def _mark_reply(self) -> None:
        step = self.attempt.step
        if not self.setup.is_set:
            self._tell(_("The window has moved away from this step. Press “Show me” to go back."), "warning")
            return
        values = self._live.read(step.paths)
        try:
            outcome = mark(step, values, *self.card.reply)
        except InputError as error:
            self._tell_fault(error.message)
            return
        if outcome is Mark.RIGHT:
            self.attempt.solved[self.attempt.step_index] = values
            self._wants_outcome = True
            self._show_state()
            self.setFocus()
            return
        verdict, hint = {
            Mark.WRONG: (_("Not quite."), step.hint.worded(values)),
            Mark.UNDONE: (_("Not there yet."), step.hint.worded(values)),
            Mark.NO_NUMBER: (_("Type one number, such as {number}.", number=1.5), ""),
            Mark.NO_CHOICE: (_("Choose an answer first."), ""),
        }[outcome]
        self._tell(verdict, "warning", hint)
        self.card.entry.selectAll()

    def _tell(self, verdict: str = "", colour: str = "", detail: str = "") -> None:
        if self.attempt.step_index not in self.attempt.solved:
            self._wants_outcome = bool(verdict)
            self.card.tell(verdict, colour, detail)
            self._show_outcome()

    def _tell_fault(self, cause: Message) -> None:
        self._tell(str(fault(self.attempt.lesson.path, self.attempt.step_index + 1, cause)), "bad")

    def _show_outcome(self) -> None:
        """Called again when the card has grown. The start of a long explanation stays in view."""
        if self._wants_outcome:
            self._scroller.verticalScrollBar().setValue(self.card.outcome.y())
