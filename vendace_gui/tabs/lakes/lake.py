"""One lake's page: the decision, four key figures, the stock through the years, and the reasons."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette, QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QFrame, QHBoxLayout, QScrollArea, QToolButton, QWidget

from core.i18n import _
from core.messages import Message
from core.project import Project
from core.tables.archive.doubts import ABOUT_CELLS
from core.workflows.lakes import LakeReview, review_lake
from vendace_gui.plots.chart_widget import ChartWidget
from vendace_gui.presenters.lakes.summary import LakeRow, LakeSummary, failed_row, summarise
from vendace_gui.presenters.tabulating import lake_name
from vendace_gui.session import Session
from vendace_gui.tabs.lakes.cards import FigureCard, Section, VerdictCard
from vendace_gui.tabs.lakes.home_page import HomePage
from vendace_gui.tabs.lakes.meetings import Meetings
from vendace_gui.theme import look
from vendace_gui.widgets.buttons import button
from vendace_gui.widgets.layouts import column_in
from vendace_gui.widgets.option_row import OptionRow
from vendace_gui.widgets.text import MessageList, plain_label

_FIGURES = ("spawners", "young", "mortality", "change")
_WIDE = 940  # pixels, from which things stand side by side


class LakePage(HomePage):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.review: LakeReview | None = None
        self.summary: LakeSummary | None = None
        self._project: Project | None = None
        self._rows: list[QHBoxLayout] = []
        self.runner.done.connect(self._show)
        self.runner.failed.connect(self._show_error)
        self.column.addLayout(self._make_heading())
        self._scroller = QScrollArea(widgetResizable=True)
        self._scroller.setFrameShape(QFrame.Shape.NoFrame)
        self._scroller.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._scroller.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._scroller.setBackgroundRole(QPalette.ColorRole.Base)
        self._scroller.setWidget(self._make_body())
        self._foot = 0  # how far the page scrolls
        self._scroller.verticalScrollBar().rangeChanged.connect(self._stay_at_foot)
        self.column.addWidget(self._scroller, 1)

    @property
    def is_welcoming(self) -> bool:
        return False

    @property
    def results(self) -> dict[str, Any]:
        """For lessons, by analysis."""
        season = None if self.is_busy or self.review is None else self.review.season
        return {"season": season, "stock": season.stock} if season else {}

    def refresh(self) -> None:
        project, before = self.session.project, self._project
        if project.lake is None or not project.archive.tables:
            self.session.go_to("lakes", "all")
            return
        self._project = project
        if (
            before
            and before.archive is project.archive
            and replace(project, meetings=before.meetings) == before
        ):
            if self.review:
                self.meetings.show_season(self.review.season)
            return
        self._back.setVisible(len(project.archive.dataset.lakes) > 1)
        self._name.setText(lake_name(project.lake))
        if not (before and before.archive is project.archive and before.selection == project.selection):
            self._clear(LakeRow(project.lake))  # another lake's answer must not stand under this name
            self._scroller.verticalScrollBar().setValue(0)
        self.runner.start(partial(review_lake, project), lambda review: (review, summarise(review)))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        is_wide = self.width() >= _WIDE * look().scale
        for row in self._rows:
            row.setDirection(
                QBoxLayout.Direction.LeftToRight if is_wide else QBoxLayout.Direction.TopToBottom
            )
        self.chart.setFixedHeight(
            round(min(max(self.height() * 0.46, 250 * look().scale), 430 * look().scale))
        )

    def _make_heading(self) -> QHBoxLayout:
        self._back = QToolButton(autoRaise=True)
        self._back.setText(f"‹ {_('All lakes')}")
        self._back.setObjectName("all-lakes")
        self._back.clicked.connect(partial(self.session.go_to, "lakes", "all"))
        self._name, self._facts = plain_label(size=1.45, bold=True), plain_label(colour="muted")
        self._name.setObjectName("lake-name")
        self._facts.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        sheet = button(
            "meeting-sheet",
            _("Meeting sheet…"),
            lambda: self.session.sheet_requested.emit(self.session.project.lake),
        )
        sheet.setMinimumWidth(sheet.sizeHint().width())
        row = QHBoxLayout()
        row.setSpacing(10)
        row.setContentsMargins(0, 0, 6, 0)
        row.addWidget(self._back)
        row.addWidget(self._name, 3)
        row.addWidget(self._facts, 2)
        row.addWidget(sheet)
        return row

    def _make_body(self) -> QWidget:
        self.card, self.caveats, self.chart = VerdictCard(), MessageList(), ChartWidget()
        self.card.clicked.connect(partial(self.session.go_to, "lakes", "season"))
        self.figures = [FigureCard(name) for name in _FIGURES]
        figures = QHBoxLayout()
        for card in self.figures:
            card.clicked.connect(partial(self._open_evidence, card))
            figures.addWidget(card, 1)
        self.why, self.how_sure = Section("why", _("Why")), Section("how-sure", _("How sure"))
        self.wishes, self.meetings = Section("would-help", _("What would help most")), Meetings(self.session)
        choices = OptionRow(self.session, ("lake.permits", "lake.permit_kind", "season.stance"))
        facts = OptionRow(self.session, ("stock.area_km2", "stock.catch_kg", "lake.own_ages"))
        self.meetings.noted.connect(self._show_foot)
        self._answer = QWidget()
        answer = column_in(self._answer, spacing=12)
        answer.addLayout(figures)
        answer.addLayout(self._side_by_side((self.chart, 3), (self.why, 2)))
        answer.addLayout(self._side_by_side((self.how_sure, 3), (self.wishes, 2)))
        answer.addWidget(self.meetings)
        body = QWidget()
        body.setBackgroundRole(QPalette.ColorRole.Base)
        column = column_in(body, self.card, spacing=8)
        column.setContentsMargins(0, 0, 6, 14)
        column.addLayout(self._side_by_side((choices, 1), (facts, 1)))
        column.addWidget(self.caveats)
        self._cells = button("show-cells", _("Show the doubtful values"), self._show_doubted_cells)
        column.addWidget(self._cells, 0, Qt.AlignmentFlag.AlignLeft)
        column.addWidget(self._answer)
        column.addStretch(1)
        return body

    def _side_by_side(self, *parts: tuple[QWidget, int]) -> QHBoxLayout:
        row = QHBoxLayout()
        row.setSpacing(14)
        for widget, stretch in parts:
            row.addWidget(widget, stretch)
        self._rows.append(row)
        return row

    def _open_evidence(self, card: FigureCard) -> None:
        if card.figure:
            self.session.go_to(*card.figure.evidence)

    def _show_foot(self) -> None:
        self._scroller.verticalScrollBar().setValue(self._foot)

    def _stay_at_foot(self, _top: int, foot: int) -> None:
        """A noted decision makes the page longer, and its row must not land out of sight."""
        was_there = 0 < self._foot <= self._scroller.verticalScrollBar().value()
        self._foot = foot
        if was_there:
            self._show_foot()

    def _show_doubted_cells(self) -> None:
        self.session.go_to("data", "table")
        self.session.doubted_cell_requested.emit()

    def _clear(self, row: LakeRow) -> None:
        self.review = self.summary = None
        self.card.show_lake(row)
        self._facts.setText("")
        self.caveats.set_messages(())
        self._cells.hide()
        self._answer.hide()

    def _show_error(self, message: Message) -> None:
        self._clear(failed_row(self.session.project.lake or "", message))

    def _show(self, outcome: tuple[LakeReview, LakeSummary]) -> None:
        self.review, summary = outcome
        self.summary = summary
        self._facts.setText(summary.facts)
        self.card.show_lake(summary.row, summary.details)
        self.caveats.set_messages(summary.caveats)
        self._cells.setVisible(any(each.code in ABOUT_CELLS for each in summary.caveats))
        for card, figure in zip(self.figures, summary.figures, strict=True):
            card.show_figure(figure)
        self.chart.setVisible(summary.chart is not None)
        if summary.chart:
            self.chart.set_chart(summary.chart)
        self.why.show_texts(summary.reasons)
        self.how_sure.show_texts((summary.how_sure,))
        self.wishes.show_texts(summary.wishes)
        self.meetings.show_season(self.review.season)
        self._answer.show()
