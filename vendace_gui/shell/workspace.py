"""All that is inside the window: the selector, the tabs and the side panel."""

from typing import Any, NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QHBoxLayout,
    QSplitter,
    QStackedWidget,
    QTabBar,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from core.i18n import _
from vendace_gui.jobs import stop_jobs
from vendace_gui.session import Session
from vendace_gui.shell.notices import Notices
from vendace_gui.shell.selector import Selector
from vendace_gui.shell.side_panel import PanelPlace, SidePanel
from vendace_gui.tabs.base import Tab
from vendace_gui.tabs.registry import TABS, tab_type
from vendace_gui.theme import look
from vendace_gui.widgets.focus import move_focus
from vendace_gui.widgets.text import without_mnemonic

_PANEL_WIDTH = 330


class Place(NamedTuple):
    tab: str
    page: str
    panel: PanelPlace
    in_hand: dict[str, Any]  # by tab


class Workspace(QWidget):
    tab_changed = Signal(str)

    def __init__(self, session: Session, width: int) -> None:
        super().__init__()
        self.session = session
        self._tabs: dict[str, Tab] = {}
        self._stack = QStackedWidget()
        self._stack.setMinimumWidth(480)
        self.notices = Notices()
        self.bar = self._make_bar()
        self.panel = SidePanel(self)
        self._top = QHBoxLayout()
        self._top.addWidget(Selector(session), 1)
        splitter = QSplitter(childrenCollapsible=False)
        splitter.addWidget(self._stack)
        splitter.addWidget(self.panel)
        splitter.setStretchFactor(0, 1)
        splitter.setSizes([1, max(_PANEL_WIDTH, min(round(_PANEL_WIDTH * 1.25 * look().scale), width // 4))])
        self.panel.hide()
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addLayout(self._top)
        column.addWidget(self.notices)
        column.addWidget(self.bar)
        column.addWidget(splitter, 1)
        session.navigation_requested.connect(self.show_tab)
        session.notified.connect(self.notices.post)
        session.data_changed.connect(self.notices.clear)

    @property
    def tab_name(self) -> str:
        return list(TABS)[self.bar.currentIndex()]

    @property
    def current(self) -> Tab:
        return self.tab(self.tab_name)

    def tab(self, name: str) -> Tab:
        if name not in self._tabs:
            self._tabs[name] = tab_type(name)(self.session)
            self._stack.addWidget(self._tabs[name])
        return self._tabs[name]

    def show_tab(self, name: str, page: str = "") -> None:
        if page:
            self.tab(name).show_page(page)
        self.bar.setCurrentIndex(list(TABS).index(name))
        self._turn()

    def add_button(self, button: QToolButton) -> None:
        self._top.addWidget(button)
        self._top.addSpacing(4)

    def place(self) -> Place:
        in_hand = {name: work for name, tab in self._tabs.items() if (work := tab.work_in_hand())}
        return Place(self.tab_name, self.current.page_name, self.panel.place(), in_hand)

    def return_to(self, place: Place) -> None:
        self.show_tab(place.tab, place.page)
        for name, work in place.in_hand.items():
            self.tab(name).take_up(work)
        self.panel.return_to(place.panel)

    def retire(self) -> None:
        """Stop working and listening, ahead of being replaced."""
        self.session.navigation_requested.disconnect(self.show_tab)
        self.hide()
        stop_jobs(self)

    def focusNextPrevChild(self, next: bool) -> bool:
        return move_focus(self, forward=next)

    def _make_bar(self) -> QTabBar:
        bar = QTabBar(expanding=False, documentMode=True, drawBase=False)
        bar.setObjectName("tabs")
        bar.setStyleSheet(
            "QTabBar { border-bottom: 1px solid palette(mid); }"
            "QTabBar::tab { padding: 5px 14px; border-bottom: 3px solid transparent; }"
            "QTabBar::tab:hover { border-bottom-color: palette(mid); }"
            "QTabBar::tab:selected { border-bottom-color: palette(link); color: palette(link); }"
            "QTabBar::tab:focus { background: palette(base); }"
        )
        bar.setFont(self.font())
        for title in TABS.values():
            bar.addTab(without_mnemonic(_(title)))
        bar.currentChanged.connect(self._turn)
        return bar

    def _turn(self) -> None:
        self._stack.setCurrentWidget(self.current)
        self.tab_changed.emit(self.tab_name)
