"""The one tab pattern: pages and options at the left, live results at the right."""

from collections.abc import Sequence
from functools import partial
from typing import Any, ClassVar

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QScrollArea,
    QStackedWidget,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from core.i18n import N_, _
from core.messages import InputError
from vendace_gui.jobs import JobRunner
from vendace_gui.session import Session
from vendace_gui.tabs.pages import Action, Form, Page, Part
from vendace_gui.tabs.results import Results
from vendace_gui.theme import look
from vendace_gui.views.view_pane import ViewPane
from vendace_gui.widgets.buttons import button
from vendace_gui.widgets.form import OptionsForm

__all__ = ["Action", "AnalysisTab", "Form", "Page", "Part", "Tab"]

_SIDE_WIDTH = 268


class Tab(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session

    @property
    def page_names(self) -> Sequence[str]:
        return ("",)

    @property
    def page_name(self) -> str:
        return ""

    @property
    def is_busy(self) -> bool:
        """Whether what is on the screen is about to change by itself."""
        return (
            any(runner.is_busy for runner in self.findChildren(JobRunner))
            or any(pane.is_drawing for pane in self.findChildren(ViewPane))
            or any(results.is_busy for results in self.findChildren(Results))
        )

    def show_page(self, name: str) -> None:
        """A tab of one page has nothing to do."""

    def save_state(self) -> Any:
        """State outside the project to keep when a change of language or look rebuilds the tab, or None."""

    def restore_state(self, state: Any) -> None:
        """Continue from what `save_state` returned before the tab was rebuilt."""


class AnalysisTab(Tab):
    """A subclass only declares `pages`. A page is built when it is first shown."""

    pages: ClassVar[Sequence[Page]]

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._built: dict[int, tuple[QWidget, QWidget]] = {}
        self._stack = QStackedWidget()
        self._list = self._make_page_list()
        side = QWidget()
        self._side = QVBoxLayout(side)
        self._side.setContentsMargins(8, 8, 8, 8)
        self._side.addWidget(self._list)
        self._more = QToolButton(autoRaise=True)
        self._more.setCheckable(True)
        self._more.setObjectName("more-pages")
        self._more.toggled.connect(self._unfold)
        self._side.addWidget(self._more)
        self._side.addStretch(1)
        scroller = QScrollArea(widgetResizable=True)
        scroller.setFrameShape(QFrame.Shape.NoFrame)
        scroller.setWidget(side)
        scroller.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroller.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        scroller.setFixedWidth(round(_SIDE_WIDTH * look().scale))
        self._sidebar = scroller
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(0)
        row.addWidget(scroller)
        row.addWidget(self._stack, 1)
        self._list.setVisible(len(self.pages) > 1)
        self._more.setVisible(any(page.specialist for page in self.pages))
        self._unfold(False)
        self._list.currentRowChanged.connect(self._turn_to)
        self._list.setCurrentRow(0)

    @property
    def page_names(self) -> Sequence[str]:
        return [page.name for page in self.pages]

    @property
    def page_name(self) -> str:
        return self.pages[self._list.currentRow()].name

    @property
    def content(self) -> QWidget:
        """The right-hand side of the page in view: its `Results`, or its own widget."""
        return self._built[self._list.currentRow()][1]

    @property
    def caption(self) -> str:
        """For the plots that are copied or saved from the page in view."""
        return self.pages[self._list.currentRow()].caption(self.session.project)

    def show_page(self, name: str) -> None:
        self._list.setCurrentRow(self.page_names.index(name))

    def _make_page_list(self) -> QListWidget:
        pages = QListWidget()
        pages.setObjectName("pages")
        pages.setFrameShape(QFrame.Shape.NoFrame)
        pages.setAccessibleName(_("Pages"))
        height = self.fontMetrics().height() + 8
        for page in self.pages:
            item = QListWidgetItem(_(page.title), pages)
            item.setSizeHint(QSize(0, height))
            item.setToolTip(_(page.title))
        pages.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        pages.setStyleSheet(
            "QListWidget { background: transparent; }"
            "QListWidget::item { padding-left: 4px; border-radius: 4px; }"
            "QListWidget::item:hover { background: palette(mid); }"
            "QListWidget::item:selected { background: palette(highlight); color: palette(highlighted-text); }"
        )
        pages.setFont(self.font())
        return pages

    def _unfold(self, is_open: bool) -> None:
        """Show or hide the specialist pages. The page in view always stays in the list."""
        shown = [
            is_open or not page.specialist or row == self._list.currentRow()
            for row, page in enumerate(self.pages)
        ]
        for row, is_shown in enumerate(shown):
            self._list.setRowHidden(row, not is_shown)
        self._list.setFixedHeight(self._list.item(0).sizeHint().height() * sum(shown) + 2)
        self._more.setText(_("Fewer methods") if is_open else _("More methods…"))

    def _turn_to(self, row: int) -> None:
        self._unfold(self._more.isChecked())
        if row not in self._built:
            page = self.pages[row]
            content = page.widget(self.session) if page.widget else Results(self.session, page)
            controls = self._make_controls(page, content)
            self._side.insertWidget(self._side.count() - 1, controls)
            self._stack.addWidget(content)
            self._built[row] = controls, content
        for other, (controls, _content) in self._built.items():
            controls.setVisible(other == row)
        self._sidebar.setVisible(not self.pages[row].full_width)
        self._stack.setCurrentWidget(self._built[row][1])

    def _make_controls(self, page: Page, content: QWidget) -> QWidget:
        controls = QWidget()
        column = QVBoxLayout(controls)
        column.setContentsMargins(0, 2, 0, 0)
        for action in page.actions:
            column.addWidget(self._make_button(action, content))
        for form in page.all_forms:
            column.addWidget(OptionsForm(self.session, form))
        if isinstance(content, Results):
            export = Action(
                "export", N_("Export the tables…"), lambda *_ignored: content.export(), needs_results=False
            )
            button = self._make_button(export, content)
            button.setEnabled(False)
            content.settled.connect(lambda: button.setEnabled(content.can_export))
            column.addWidget(button)
        return controls

    def _make_button(self, action: Action, content: QWidget) -> QPushButton:
        made = button(action.name, _(action.label), partial(self._act, action, content))
        if action.needs_results and isinstance(content, Results):
            made.setEnabled(False)
            content.settled.connect(lambda: made.setEnabled(all(part.result for part in content.parts)))
        return made

    def _act(self, action: Action, content: QWidget) -> None:
        try:
            action.run(self.session, content.results if isinstance(content, Results) else {})
        except InputError as error:
            self.session.notify(error.message)
