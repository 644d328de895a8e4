"""The side panel, which holds the help and the lessons."""

from typing import Any, NamedTuple

from PySide6.QtWidgets import QTabWidget

from core.i18n import _
from vendace_gui.lessons.panel import LessonPanel
from vendace_gui.shell.help import HelpBrowser
from vendace_gui.tabs.host import TabHost
from vendace_gui.widgets.buttons import close_button


class PanelPlace(NamedTuple):
    is_open: bool
    page: int
    lesson: Any


class SidePanel(QTabWidget):
    def __init__(self, host: TabHost) -> None:
        super().__init__(documentMode=True)
        self.help = HelpBrowser()
        self.lessons = LessonPanel(host)
        self.lessons.room_wanted.connect(self.hide)
        self.addTab(self.help, _("Help"))
        self.addTab(self.lessons, _("Lessons"))
        self.setCornerWidget(close_button("close-panel", self.hide))
        self.setMinimumWidth(240)
        host.tab_changed.connect(self.help.show_topic)

    def toggle_help(self) -> None:
        self._toggle(self.indexOf(self.help))

    def show_help(self, topic: str) -> None:
        self.help.show_topic(topic)
        self.setCurrentWidget(self.help)
        self.show()

    def toggle_lessons(self) -> None:
        self._toggle(self.indexOf(self.lessons))

    def place(self) -> PanelPlace:
        return PanelPlace(not self.isHidden(), self.currentIndex(), self.lessons.place())

    def return_to(self, place: PanelPlace) -> None:
        self.setCurrentIndex(place.page)
        self.setVisible(place.is_open)
        self.lessons.return_to(place.lesson)

    def _toggle(self, index: int) -> None:
        is_wanted = self.isHidden() or self.currentIndex() != index
        self.setCurrentIndex(index)
        self.setVisible(is_wanted)
        self.currentWidget().setFocus()
