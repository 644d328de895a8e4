"""One control for each kind of option."""

import math
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QEvent, QObject, QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QMouseEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QHBoxLayout, QLineEdit, QSlider, QWidget

from core.i18n import _, language, parse_number
from core.messages import InputError, Message
from core.options import OptionField
from vendace_gui.presenters.option_text import option_text
from vendace_gui.widgets.layouts import column_in
from vendace_gui.widgets.text import plain_label, tooltip

_TYPING_PAUSE_MS = 700


class Editor(QWidget):
    """A label and a control. `control` is what takes the focus."""

    edited = Signal(object)
    refused = Signal(object)  # a Message

    def __init__(self, declared: OptionField, control: QWidget) -> None:
        super().__init__()
        self.declared, self.control = declared, control
        spec = declared.spec
        self.label = plain_label(_(spec.label))
        self.row = QHBoxLayout()
        self.column = column_in(self, spacing=2)
        self._error = plain_label(colour="bad")
        self._error.hide()
        self.setToolTip(tooltip(_(spec.help)))
        self.setFocusProxy(control)
        control.setAccessibleName(_(spec.label))
        control.setAccessibleDescription(_(spec.help))
        self._arrange()
        self.column.addWidget(self._error)
        self.refused.connect(self.show_error)

    def _arrange(self) -> None:
        self.row.addWidget(self.control, 1)
        self.column.addWidget(self.label)
        self.column.addLayout(self.row)

    def set_value(self, value: Any) -> None:
        raise NotImplementedError

    def show_error(self, message: Message | None) -> None:
        self._error.setText(message.text if message else "")
        self._error.setVisible(message is not None)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        # Scrolling the form must not change the values that pass under the pointer.
        if event.type() == QEvent.Type.Wheel and isinstance(watched, QWidget) and not watched.hasFocus():
            event.ignore()
            return True
        return False

    def _ignore_passing_wheel(self, widget: QWidget) -> None:
        widget.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        widget.installEventFilter(self)


class CheckBoxEditor(Editor):
    control: QCheckBox

    def __init__(self, declared: OptionField) -> None:
        super().__init__(declared, QCheckBox())
        self.control.clicked.connect(lambda: self.edited.emit(self.control.isChecked()))

    def _arrange(self) -> None:
        # A check box cannot wrap its own text.
        self.row.addWidget(self.control, 0, Qt.AlignmentFlag.AlignTop)
        self.row.addWidget(self.label, 1)
        self.row.setSpacing(4)
        self.column.addLayout(self.row)

    def set_value(self, value: Any) -> None:
        self.control.setChecked(bool(value))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.control.click()


class Choice(Editor):
    control: QComboBox

    def __init__(self, declared: OptionField) -> None:
        super().__init__(declared, QComboBox())
        self.control.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self._ignore_passing_wheel(self.control)
        self._fill([(name, _(label)) for name, label in (declared.spec.choices or {}).items()])
        self.control.currentIndexChanged.connect(self._announce)

    def offer(self, names: Sequence[str]) -> None:
        """Offer names that come from the data."""
        self._fill([(name, name) for name in names])

    def set_value(self, value: Any) -> None:
        with QSignalBlocker(self.control):
            if value is not None and self.control.findData(value) < 0:
                self.control.addItem(value, value)
            self.control.setCurrentIndex(0 if value is None else self.control.findData(value))

    def _fill(self, choices: Sequence[tuple[str, str]]) -> None:
        with QSignalBlocker(self.control):
            self.control.clear()
            if self.declared.optional:
                self.control.addItem(_(self.declared.spec.unset), None)
            for name, label in choices:
                self.control.addItem(label, name)
        view = self.control.view()
        view.setMinimumWidth(view.sizeHintForColumn(0) + 24)

    def _announce(self) -> None:
        self.edited.emit(self.control.currentData())


class _LineEdit(QLineEdit):
    def event(self, event: QEvent) -> bool:
        # A line edit consumes Undo and Redo even with no typing to undo. Pass them on to the window.
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            keys = QKeySequence.StandardKey
            if (event.matches(keys.Undo) or event.matches(keys.Redo)) and not self.isModified():
                event.ignore()
                return True
        return super().event(event)


class TextEditor(Editor):
    """Numbers, ranges, lists and text. Up and Down step a number."""

    control: QLineEdit

    def __init__(self, declared: OptionField) -> None:
        super().__init__(declared, _LineEdit())
        self._value: Any = declared.default
        self.control.setPlaceholderText(_(declared.spec.unset) if declared.optional else "")
        self._pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        self._pause.timeout.connect(self._commit_if_valid)
        self.control.textEdited.connect(self._wait_for_pause)
        self.control.editingFinished.connect(self._commit)

    def _arrange(self) -> None:
        super()._arrange()
        if unit := self._unit():
            self.row.addWidget(plain_label(unit, colour="muted"), 1)

    def _unit(self) -> str:
        spec = self.declared.spec
        return _(spec.shown_in[0] if spec.shown_in else spec.unit) or ("%" if spec.percent else "")

    def set_value(self, value: Any) -> None:
        is_being_typed = self.control.hasFocus() and self.control.isModified() and value == self._value
        self._value = value
        if not is_being_typed:
            self.control.setText(option_text(self.declared, value))
            self.show_error(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        direction = {Qt.Key.Key_Up: 1, Qt.Key.Key_Down: -1}.get(Qt.Key(event.key()))
        if not direction or not isinstance(self._value, int | float):
            return super().keyPressEvent(event)
        size = abs(self._value) or 1.0
        step = 1 if self.declared.kind is int else 10 ** (math.floor(math.log10(size)) - 1)
        return self._offer(self._value + direction * step)

    def _offer(self, number: float) -> None:
        spec = self.declared.spec
        assert spec.low is not None
        assert spec.high is not None
        self.edited.emit(self.declared.kind(min(max(float(f"{number:.10g}"), spec.low), spec.high)))

    def _wait_for_pause(self) -> None:
        self._pause.start()

    def _commit_if_valid(self) -> None:
        try:
            self._value = self._read()
        except InputError:
            return  # perhaps half typed
        self.edited.emit(self._value)

    def _commit(self) -> None:
        self._pause.stop()
        if not self.control.isModified():
            return  # the text is rounded, and reading it back would change the value
        try:
            value = self._read()
        except InputError as error:
            self.refused.emit(error.message)
        else:
            self.control.setModified(False)
            self.edited.emit(value)

    def _read(self) -> Any:
        text, declared = self.control.text(), self.declared
        try:
            if declared.spec.percent and declared.kind is float and text.strip():
                return declared.checked(parse_number(text.replace("%", "")) / 100)
            if declared.spec.shown_in and text.strip():
                return declared.checked(parse_number(text) / declared.spec.shown_in[1])
            if declared.kind is tuple and language() != "en" and text.strip():
                text = text.replace(", ", ";") + ";"  # so that 20,5 is one number
            return declared.parse(text)
        except (InputError, ValueError):
            raise self._refusal() from None

    def _refusal(self) -> InputError:
        spec = self.declared.spec
        if spec.percent and self.declared.kind is float:
            return InputError("bad_option", "Type {low:.0%} to {high:.0%}.", low=spec.low, high=spec.high)
        if spec.shown_in and spec.low is not None and spec.high is not None:
            low, high = (limit * spec.shown_in[1] for limit in (spec.low, spec.high))
            return InputError("bad_option", "Type {low:,} to {high:,}.", low=low, high=high)
        return InputError("bad_option", "Type {allowed}.", allowed=self.declared.allowed)


class SliderEditor(TextEditor):
    """A slider for the usual range of values, beside a text box that takes any valid value."""

    def __init__(self, declared: OptionField) -> None:
        super().__init__(declared)
        assert declared.spec.slider
        low, high = declared.spec.slider
        step = 10 ** math.floor(math.log10((high - low) / 50))
        self._step = max(step, 1) if declared.kind is int else step
        self.slider.setRange(round(low / self._step), round(high / self._step))
        self.slider.setSingleStep(max(1, (self.slider.maximum() - self.slider.minimum()) // 100))
        self.slider.setAccessibleName(self.control.accessibleName())
        self._ignore_passing_wheel(self.slider)
        self.slider.valueChanged.connect(self._slide)

    def _arrange(self) -> None:
        if unit := self._unit():
            self.label.setText(f"{self.label.text()} ({unit})")
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.control.setFixedWidth(
            self.fontMetrics().horizontalAdvance("0" * (11 if self.declared.optional else 8))
        )
        self.row.addWidget(self.slider, 1)
        self.row.addWidget(self.control)
        self.column.addWidget(self.label)
        self.column.addLayout(self.row)

    def set_value(self, value: Any) -> None:
        super().set_value(value)
        if value is not None:
            with QSignalBlocker(self.slider):
                self.slider.setValue(min(round(value / self._step), self.slider.maximum()))

    def _slide(self, position: int) -> None:
        self._offer(position * self._step)


def make_editor(declared: OptionField, *, from_data: bool = False) -> Editor:
    if declared.kind is bool:
        return CheckBoxEditor(declared)
    if declared.spec.choices or from_data:
        return Choice(declared)
    return SliderEditor(declared) if declared.spec.slider else TextEditor(declared)
