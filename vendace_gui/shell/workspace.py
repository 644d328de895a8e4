"""All that is inside the window: the selector, the tabs and the side panel."""

from typing import Any, NamedTuple

from PySide6.QtWidgets import (
    QHBoxLayout,
    QSplitter,
    QToolButton,
)

from vendace_gui.jobs import stop_jobs
from vendace_gui.session import Session
from vendace_gui.shell.notices import Notices
from vendace_gui.shell.selector import Selector
from vendace_gui.shell.side_panel import PanelPlace, SidePanel
from vendace_gui.tabs.host import TabHost
from vendace_gui.theme import look
from vendace_gui.widgets.focus import move_focus
from vendace_gui.widgets.layouts import column_in

_PANEL_WIDTH = 330


class Place(NamedTuple):
    tab: str
    page: str
    panel: PanelPlace
    states: dict[str, Any]  # by tab


class Workspace(TabHost):
    def __init__(self, session: Session, width: int) -> None:
        super().__init__(session)
        self.notices = Notices()
        self.panel = SidePanel(self)
        self._top = QHBoxLayout()
        self._top.addWidget(Selector(session), 1)
        splitter = QSplitter(childrenCollapsible=False)
        splitter.addWidget(self._stack)
        splitter.addWidget(self.panel)
        splitter.setStretchFactor(0, 1)
        splitter.setSizes([1, max(_PANEL_WIDTH, min(round(_PANEL_WIDTH * 1.25 * look().scale), width // 4))])
        self.panel.hide()
        column = column_in(self, spacing=0)
        column.addLayout(self._top)
        column.addWidget(self.notices)
        column.addWidget(self.bar)
        column.addWidget(splitter, 1)
        session.navigation_requested.connect(self.show_tab)
        session.notified.connect(self.notices.post)
        session.data_changed.connect(self.notices.clear)

    def add_button(self, button: QToolButton) -> None:
        self._top.addWidget(button)
        self._top.addSpacing(4)

    def place(self) -> Place:
        states = {name: work for name, tab in self._tabs.items() if (work := tab.save_state())}
        return Place(self.tab_name, self.current.page_name, self.panel.place(), states)

    def return_to(self, place: Place) -> None:
        self.show_tab(place.tab, place.page)
        for name, work in place.states.items():
            self.tab(name).restore_state(work)
        self.panel.return_to(place.panel)

    def retire(self) -> None:
        """Stop working and listening, ahead of being replaced."""
        self.session.navigation_requested.disconnect(self.show_tab)
        self.hide()
        stop_jobs(self)

    def focusNextPrevChild(self, next: bool) -> bool:
        return move_focus(self, forward=next)
