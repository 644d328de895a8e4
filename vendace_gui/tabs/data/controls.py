"""Small controls of the Data tab, each named so that a lesson can point at it."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QComboBox, QLabel, QSizePolicy

from vendace_gui.theme import look


class _Combo(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling past must not change a role or a sex


class _OneLine(QLabel):
    def paintEvent(self, event: QPaintEvent) -> None:
        text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, self.width())
        with QPainter(self) as painter:
            painter.setPen(look().colour("muted"))
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignVCenter, text)


def combo(name: str, label: str) -> QComboBox:
    made = _Combo()
    made.setObjectName(name)
    made.setAccessibleName(label)
    made.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
    made.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    return made


def one_line_label(name: str) -> QLabel:
    """A quiet line that never widens the window."""
    label = _OneLine()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setObjectName(name)
    label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
    return label
