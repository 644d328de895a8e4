"""The bar above the tabs, for messages that belong to no tab."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QWidget

from core.messages import Message
from vendace_gui.theme import look
from vendace_gui.widgets.buttons import close_button
from vendace_gui.widgets.layouts import column_in
from vendace_gui.widgets.text import SIGNS, MessageRow

_NOTE_SECONDS = 8


class Notice(QFrame):
    def __init__(self, message: Message, answers: Mapping[str, Callable[[], object]]) -> None:
        super().__init__()
        self.setObjectName("notice")
        self.message, self.answers = message, answers
        tint = look().colour("main" if message.severity == "note" else SIGNS[message.severity][1], 0.14)
        self.setStyleSheet(f"#notice {{ background: {tint.name(tint.NameFormat.HexArgb)}; }}")
        row = QHBoxLayout(self)
        row.setContentsMargins(10, 4, 4, 4)
        row.addWidget(MessageRow(message), 1)
        for label, act in answers.items():
            button = QPushButton(label)
            button.clicked.connect(partial(self._answer, act))
            row.addWidget(button)
        row.addWidget(close_button("dismiss", self.dismiss))
        if message.severity == "note" and not answers:
            QTimer.singleShot(_NOTE_SECONDS * 1000, self, self.dismiss)

    def dismiss(self) -> None:
        self.hide()
        self.deleteLater()

    def _answer(self, act: Callable[[], object]) -> None:
        self.dismiss()
        act()


class Notices(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._column = column_in(self, spacing=1)

    @property
    def shown(self) -> list[Notice]:
        return [notice for notice in self.findChildren(Notice) if not notice.isHidden()]

    def post(self, message: Message, answers: Mapping[str, Callable[[], object]] | None = None) -> Notice:
        """A new message replaces the one before it. A question stays until it is answered or closed."""
        self.clear()
        notice = Notice(message, answers or {})
        self._column.addWidget(notice)
        notice.show()
        return notice

    def clear(self) -> None:
        for notice in self.shown:
            if not notice.answers or notice.message.severity == "note":
                notice.dismiss()
