"""One step as the learner sees it: the text, the task, a place for the reply, and the feedback."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QButtonGroup, QHBoxLayout, QLabel, QLineEdit, QRadioButton, QVBoxLayout, QWidget

from core.i18n import _
from vendace_gui.lessons.lesson import Step, Text
from vendace_gui.lessons.values import Values
from vendace_gui.widgets.text import plain_label


class _ChoiceRow(QWidget):
    """A radio button with a separate label, since Qt cannot wrap a button's text."""

    def __init__(self, label: QLabel) -> None:
        super().__init__()
        self.button = QRadioButton()
        self.button.setFixedHeight(label.fontMetrics().height() + 2)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(4)
        row.addWidget(self.button, 0, Qt.AlignmentFlag.AlignTop)
        row.addWidget(label, 1)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.button.setFocus()
        self.button.click()


class Card(QWidget):
    submitted = Signal()  # Enter was pressed

    def __init__(self, step: Step) -> None:
        super().__init__()
        self._step = step
        self._worded: list[tuple[QLabel, Text]] = []
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(10, 4, 10, 8)
        self._column.setSpacing(8)
        self._column.addWidget(self._label(step.text))
        self._column.addWidget(self._label(step.task, bold=True))
        self.entry = QLineEdit(placeholderText=_("Your answer"), maxLength=24)
        self.entry.setObjectName("lesson-answer")
        self._add_entry()
        self.choices = QButtonGroup(self)
        for number, choice in enumerate(step.choices):
            row = _ChoiceRow(self._label(choice.text))
            self.choices.addButton(row.button, number)
            self._column.addWidget(row)
        self.outcome = QWidget()
        self._outcome = QVBoxLayout(self.outcome)
        self._outcome.setContentsMargins(0, 0, 0, 0)
        self._outcome.setSpacing(3)
        self._column.addWidget(self.outcome)
        self._column.addStretch()

    @property
    def reply(self) -> tuple[str, int | None]:
        return self.entry.text(), self.choices.checkedId() if self.choices.checkedButton() else None

    def set_reply(self, typed: str, chosen: int | None) -> None:
        self.entry.setText(typed)
        if chosen is not None:
            self.choices.button(chosen).setChecked(True)

    @property
    def field(self) -> QWidget | None:
        """The control that takes the reply; None if no reply is awaited."""
        buttons = [self.choices.checkedButton(), *self.choices.buttons()]
        widgets = [self.entry] if self._step.answer else buttons
        return next((widget for widget in widgets if widget and widget.isEnabled()), None)

    def show_values(self, values: Values) -> None:
        for label, text in self._worded:
            label.setText(text.worded(values))
            label.setVisible(bool(label.text()))
        self.entry.setAccessibleName(self._step.task.worded(values) or _("Your answer"))
        for number, choice in enumerate(self._step.choices):
            self.choices.button(number).setAccessibleName(choice.text.worded(values))

    def tell(self, verdict: str = "", colour: str = "", detail: str = "") -> None:
        for label in self.outcome.findChildren(QLabel):
            label.hide()
            label.deleteLater()
        for label in (plain_label(verdict, bold=True, colour=colour), plain_label(detail)):
            self._outcome.addWidget(label)
            label.setVisible(bool(label.text()))

    def lock(self) -> None:
        for widget in (self.entry, *self.choices.buttons()):
            widget.setEnabled(False)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.submitted.emit()
        else:
            super().keyPressEvent(event)

    def _label(self, text: Text, *, bold: bool = False) -> QLabel:
        self._worded.append((label := plain_label(bold=bold), text))
        return label

    def _add_entry(self) -> None:
        if not (answer := self._step.answer):
            return
        row = QHBoxLayout()
        row.addWidget(self.entry, 1)
        row.addWidget(plain_label("%" if answer.format.endswith("%") else "", wrap=False), 1)
        self._column.addLayout(row)
