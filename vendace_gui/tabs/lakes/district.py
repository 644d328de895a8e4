"""All the lakes, the worst first."""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QLineEdit, QListView

from core.dataset import name_key
from core.i18n import _
from core.messages import InputError
from core.project import Project
from core.workflows.lakes import other_signs, quick_seasons
from vendace_gui.presenters.lakes.summary import LakeRow, failed_row, lake_row, tally
from vendace_gui.session import Session
from vendace_gui.tabs.lakes.home_page import HomePage
from vendace_gui.tabs.lakes.rows import ROW, LakePainter, LakeRows
from vendace_gui.widgets.buttons import button
from vendace_gui.widgets.text import plain_label

Known = dict[
    str, tuple[object, LakeRow]
]  # by lake: the choices that its row was worked out with, and the row


@dataclass(frozen=True)
class _Step:
    known: Known
    progress: float


class District(HomePage):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._known: Known = {}
        self._common: object = None
        self._started: object = None
        self.runner.stepped.connect(self._learn)
        self.runner.done.connect(self._learn)
        self.runner.failed.connect(session.notify)
        self.model = LakeRows()
        self.tally = plain_label(size=1.15)
        self.tally.setObjectName("tally")
        self._search = QLineEdit(placeholderText=_("Find a lake"), clearButtonEnabled=True)
        self._search.setObjectName("find-lake")
        self._search.setAccessibleName(_("Find a lake"))
        self._search.setFixedWidth(10 * self.fontMetrics().height())
        self._search.textChanged.connect(self._show)
        self._search.returnPressed.connect(lambda: self._open(self.model.index(0)))
        self._sheets = button(
            "meeting-sheets", _("Meeting sheets…"), partial(session.sheet_requested.emit, None)
        )
        self.list = QListView(uniformItemSizes=True)
        self.list.setMouseTracking(True)
        self.list.setObjectName("lake-list")
        self.list.setAccessibleName(_("Lakes"))
        self.list.setModel(self.model)
        self.list.setItemDelegate(LakePainter(self))
        self.list.setFrameShape(QFrame.Shape.NoFrame)
        self.list.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setCursor(Qt.CursorShape.PointingHandCursor)
        self.list.clicked.connect(self._open)
        self.list.activated.connect(self._open)
        top = QHBoxLayout()
        top.addWidget(self.tally, 1)
        top.addWidget(self._search)
        top.addWidget(self._sheets)
        self.column.addLayout(top)
        self.column.addWidget(self.list, 1)

    def refresh(self) -> None:
        project = self.session.project
        common = (id(project.archive), replace(project.selection, lake=None), project.choices, project.seed)
        if common != self._common:
            self._archive, self._common, self._known = (
                project.archive,
                common,
                {},
            )  # held, so its id stays its own
        inputs = (common, project.lake_choices)
        if inputs != self._started:
            self._started = inputs
            self.runner.start(partial(_work_out, project, dict(self._known)))
        self._show()

    def pause(self) -> None:
        """The page in view gets the processor. What is known so far is kept."""
        if self.runner.is_busy:
            self._started = None
            self.runner.stop()

    def _learn(self, step: _Step) -> None:
        self._known = step.known
        self._show()

    def _show(self) -> None:
        lakes = self.session.project.archive.dataset.lakes
        rows = sorted(
            (self._known[lake][1] if lake in self._known else LakeRow(lake) for lake in lakes),
            key=lambda row: row.order,
        )
        wanted = name_key(self._search.text())
        self.model.set_rows([row for row in rows if wanted in name_key(row.name)])
        if not rows:
            self.tally.setText(
                _("No data are open. Open your own file, or try an example from the File menu.")
            )
        elif not self.model.rows:
            self.tally.setText(_("No lake has “{text}” in its name.", text=self._search.text()))
        else:
            self.tally.setText(tally(rows))
        for widget in (self._search, self._sheets):
            widget.setEnabled(bool(rows))

    def _open(self, index: QModelIndex) -> None:
        if index.isValid():
            self.session.select(lake=index.data(ROW).lake)
            self.session.go_to("lakes", "lake")


def _work_out(project: Project, known: Known) -> Iterator[_Step]:
    """Every lake's decision first, then the slower signs. A lake with unchanged choices is not redone."""
    choices = {lake: project.lake_choices.get(lake, {}) for lake in project.archive.dataset.lakes}
    stale = [lake for lake in choices if lake not in known or known[lake][0] != choices[lake]]
    seasons = {}
    with closing(quick_seasons(project, stale)) as decided:
        for done, (lake, season) in enumerate(decided):
            if isinstance(season, InputError):
                known[lake] = choices[lake], failed_row(lake, season.message)
            else:
                seasons[lake], known[lake] = season, (None, lake_row(season))
            yield _Step(dict(known), done / len(stale) / 2)
    with closing(other_signs(project, seasons)) as flagged:
        for done, (lake, signs) in enumerate(flagged):
            known[lake] = choices[lake], lake_row(seasons[lake], signs)
            yield _Step(dict(known), (1 + done / len(seasons)) / 2)
    yield _Step(known, 1.0)
