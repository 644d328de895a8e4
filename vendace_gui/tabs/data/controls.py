"""Small controls of the Data tab, each named so that a lesson can point at it."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QLabel, QSizePolicy

from vendace_gui.widgets.text import plain_label


class _Combo(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling past must not change a role or a sex


def combo(name: str, label: str) -> QComboBox:
    made = _Combo()
    made.setObjectName(name)
    made.setAccessibleName(label)
    made.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
    made.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    return made


def one_line_label(name: str) -> QLabel:
    """A quiet line that never widens the window."""
    label = plain_label(colour="muted", wrap=False)
    label.setObjectName(name)
    label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
    return label
