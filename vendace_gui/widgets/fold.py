"""A heading that folds its content away."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QToolButton, QWidget

from vendace_gui.theme import scaled_font
from vendace_gui.widgets.layouts import column_in


class Fold(QWidget):
    """Content given as a function is built when it is first opened."""

    def __init__(
        self,
        title: str,
        content: QWidget | Callable[[], QWidget],
        *,
        is_open: bool = False,
        bold: bool = True,
    ) -> None:
        super().__init__()
        self._content = content
        self.button = QToolButton(autoRaise=True)
        self.button.setCheckable(True)
        self.button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.button.setFont(scaled_font(self.font(), bold=bold))
        self.button.setIconSize(self.button.iconSize() * 0.6)
        self.button.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.button.setMinimumWidth(40)
        self.button.setStyleSheet(
            "QToolButton { border: 1px solid transparent; padding: 1px 0; }"
            "QToolButton:focus, QToolButton:hover { border-color: palette(highlight); border-radius: 3px; }"
        )
        self.heading = QHBoxLayout()
        self.heading.addWidget(self.button)
        self.heading.addStretch()
        self._column = column_in(self, spacing=3)
        self._column.addLayout(self.heading)
        if isinstance(content, QWidget):
            self._column.addWidget(content)
        self.set_title(title)
        self.button.setChecked(is_open)
        self._show_content(is_open)
        self.button.toggled.connect(self._show_content)

    def set_title(self, title: str) -> None:
        self.button.setText(title.replace("&", "&&"))

    def _show_content(self, is_open: bool) -> None:
        self.button.setArrowType(Qt.ArrowType.DownArrow if is_open else Qt.ArrowType.RightArrow)
        if is_open and not isinstance(self._content, QWidget):
            self._content = self._content()
            self._column.addWidget(self._content)
        if isinstance(self._content, QWidget):
            self._content.setVisible(is_open)
