"""Buttons with an object name, by which lessons and tests find them."""

from collections.abc import Callable

from PySide6.QtWidgets import QPushButton, QToolButton

from core.i18n import _
from vendace_gui.widgets.text import without_mnemonic


def button(name: str, label: str, action: Callable[[], object]) -> QPushButton:
    made = QPushButton(without_mnemonic(label))
    made.setObjectName(name)
    made.setMinimumWidth(40)
    made.clicked.connect(lambda: action())
    return made


def close_button(name: str, action: Callable[[], object]) -> QToolButton:
    made = QToolButton(autoRaise=True)
    made.setText("✕")
    made.setObjectName(name)
    made.setAccessibleName(_("Close"))
    made.clicked.connect(action)
    return made
