"""The list of lessons, and the lesson being played."""

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

if TYPE_CHECKING:
    from vendace_gui.shell.workspace import Workspace


class LessonPanel(QWidget):
    def __init__(self, workspace: "Workspace") -> None:
        super().__init__()

    def place(self) -> object:
        return None

    def return_to(self, place: object) -> None:
        pass
