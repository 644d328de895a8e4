"""A few options side by side, from any sets, for a page that has no form of its own."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QWidget

from core.analyses import options_type
from core.messages import InputError
from vendace_gui.session import Session
from vendace_gui.widgets.editors import Editor, make_editor


class OptionRow(QWidget):
    """`names` are written SET.OPTION, which is also each editor's object name."""

    def __init__(self, session: Session, names: Sequence[str]) -> None:
        super().__init__()
        self._session, self._editors = session, []
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(14)
        height = QComboBox().sizeHint().height()  # one for all kinds of control, so that labels line up
        for name in names:
            owner, option = name.split(".")
            editor = make_editor(options_type(owner).declared()[option])
            editor.setObjectName(name)
            editor.edited.connect(partial(self._change, owner, editor))
            self._editors.append((owner, editor))
            editor.row.setStretch(1, 0)  # the unit, which a form lines up with the others' units
            editor.row.setSpacing(5)
            editor.control.setFixedHeight(height)
            row.addWidget(editor, 1, Qt.AlignmentFlag.AlignBottom)
        session.changed.connect(self._follow)

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def _change(self, owner: str, editor: Editor, value: Any) -> None:
        try:
            self._session.change_options(owner, **{editor.declared.name: value})
        except InputError as error:
            editor.show_error(error.message)

    def _follow(self) -> None:
        for owner, editor in self._editors if self.isVisible() else ():
            editor.set_value(getattr(self._session.options(owner), editor.declared.name))
