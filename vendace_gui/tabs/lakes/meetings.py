"""Noting what the meeting decided, and the decisions of earlier years."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLineEdit, QWidget

from core.i18n import _
from core.meeting import ACTIONS, Meeting
from core.season.decision import Season
from core.season.meetings import meeting_on
from core.season.reasons import ACTION_WORDS
from vendace_gui.presenters.lakes.meetings import meetings_table
from vendace_gui.session import Session
from vendace_gui.views.table_widget import TableWidget
from vendace_gui.widgets.buttons import button
from vendace_gui.widgets.layouts import column_in
from vendace_gui.widgets.text import plain_label


class Meetings(QWidget):
    noted = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.setObjectName("meetings")
        self._session = session
        self._season: Season | None = None
        self._shown: object = None
        self._noted: Meeting | None = None
        self._question = plain_label(bold=True)
        self._decided = QComboBox()
        self._decided.setObjectName("meeting-decided")
        self._decided.setAccessibleName(_("The meeting's decision"))
        for action in ACTIONS:
            self._decided.addItem(_(ACTION_WORDS[action]).capitalize(), action)
        self._remark = QLineEdit(placeholderText=_("In your own words, such as “10 permits”"), maxLength=300)
        self._remark.setObjectName("meeting-remark")
        self._remark.setAccessibleName(_("Remarks"))
        self._remark.returnPressed.connect(self._keep)
        self._remove = button("meeting-remove", _("Remove"), self._forget)
        self._is_noted = plain_label(f"✓ {_('Noted')}", bold=True, colour="good", wrap=False)
        self._is_noted.setObjectName("meeting-noted")
        self._decided.currentIndexChanged.connect(self._follow_typing)
        self._remark.textChanged.connect(self._follow_typing)
        self._entry = QWidget()
        row = QHBoxLayout(self._entry)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self._decided)
        row.addWidget(self._remark, 1)
        row.addWidget(self._is_noted)
        row.addWidget(button("meeting-keep", _("Note the decision"), self._keep))
        row.addWidget(self._remove)
        self.table = TableWidget()
        column_in(self, self._question, self._entry, self.table, spacing=5)

    def show_season(self, season: Season) -> None:
        self._season, lake = season, season.stock.lake
        meetings = self._session.project.meetings.get(lake, ())
        noted = self._noted = next((each for each in meetings if each.year == season.year), None)
        self._question.setText(_("What did the meeting decide for the {year} season?", year=season.year))
        if (lake, season.year, season.action, noted) != self._shown:  # otherwise something may be half typed
            self._shown = lake, season.year, season.action, noted
            self._decided.setCurrentIndex(ACTIONS.index(noted.decided if noted else season.action))
            self._remark.setText(noted.remark if noted else "")
        self._remove.setVisible(noted is not None)
        self._follow_typing()
        for widget in (self._question, self._entry):
            widget.setVisible(season.year is not None)
        self.table.setVisible(bool(meetings))
        if meetings:
            self.table.set_table(meetings_table(meetings, season.stock))

    def _follow_typing(self) -> None:
        typed, noted = (self._decided.currentData(), self._remark.text().strip()), self._noted
        self._is_noted.setVisible(noted is not None and typed == (noted.decided, noted.remark.strip()))

    def _keep(self) -> None:
        assert self._season
        self._change(meeting_on(self._season, self._decided.currentData(), self._remark.text()))
        self.show_season(self._season)
        self.noted.emit()

    def _forget(self) -> None:
        self._change(None)

    def _change(self, meeting: Meeting | None) -> None:
        season = self._season
        assert season
        assert season.year is not None
        self._session.edit(self._session.project.with_meeting(season.stock.lake, season.year, meeting))
