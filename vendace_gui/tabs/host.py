"""The tab bar and the tabs behind it. The shell lays them out, and lessons steer them."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedWidget, QTabBar, QWidget

from core.i18n import _
from vendace_gui.session import Session
from vendace_gui.tabs.base import Tab
from vendace_gui.tabs.registry import TABS, tab_type
from vendace_gui.widgets.text import without_mnemonic


class TabHost(QWidget):
    """A tab is built when it is first needed."""

    tab_changed = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self._tabs: dict[str, Tab] = {}
        self._stack = QStackedWidget()
        self._stack.setMinimumWidth(480)
        self.bar = self._make_bar()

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
