"""Choosing what a report holds, and writing it."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QUrl, Signal
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QHBoxLayout,
    QPlainTextEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from core.i18n import _
from core.messages import Message, note
from core.system.files import saved_note
from vendace_gui.presenters.captions import lake_title
from vendace_gui.session import Session
from vendace_gui.shell.report_writer import ReportWriter
from vendace_gui.widgets.file_dialogs import ask_save_path
from vendace_gui.widgets.form import Form, OptionsForm
from vendace_gui.widgets.progress import ProgressStrip
from vendace_gui.widgets.text import MessageList, plain_label


class ReportDialog(QDialog):
    written = Signal(object)  # the Path

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Report"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._session, self._path = session, Path()
        self.messages = MessageList()
        self._writer = ReportWriter(self)
        self._writer.drawing.connect(
            lambda: self.messages.set_messages([note("drawing", "Drawing the pages…")])
        )
        self._writer.written.connect(self._succeed)
        self._writer.failed.connect(self._tell)
        self._writer.runner.cancelled.connect(self._tell)
        self._choices = self._make_choices()
        column = QVBoxLayout(self)
        column.addWidget(self._choices, 1)
        column.addWidget(self.messages)
        column.addWidget(ProgressStrip([self._writer.runner]))
        column.addLayout(self._make_buttons())
        self.resize(44 * self.fontMetrics().height(), self.sizeHint().height())

    @property
    def is_busy(self) -> bool:
        return not self._choices.isEnabled()

    def write_to(self, path: Path) -> None:
        self._path = path
        self._set_busy(True)
        self._show.hide()
        self.messages.set_messages([])
        project = self._session.project.select(lake=self._lakes.currentData())
        self._writer.start(project, path)

    def done(self, result: int) -> None:
        self._writer.shut_down()
        super().done(result)

    def _make_choices(self) -> QWidget:
        project = self._session.project
        lakes = project.archive.dataset.lakes
        self._lakes = QComboBox()
        self._lakes.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self._lakes.setObjectName("report-lakes")
        self._lakes.setAccessibleName(_("Lake"))
        if len(lakes) != 1:
            self._lakes.addItem(_("All lakes"), None)
        for lake in lakes:
            self._lakes.addItem(lake_title(lake), lake)
        self._lakes.setCurrentIndex(max(self._lakes.findData(project.lake), 0))
        self._remarks = QPlainTextEdit(self._session.options("report").remarks)
        self._remarks.setObjectName("report-remarks")
        self._remarks.setTabChangesFocus(True)
        self._remarks.setAccessibleName(_("Remarks"))
        self._remarks.setPlaceholderText(_("Your own words, printed on the first page."))
        self._remarks.textChanged.connect(self._keep_remarks)
        left, right = QVBoxLayout(), QVBoxLayout()
        left.addWidget(plain_label(_("Lake"), bold=True))
        left.addWidget(self._lakes)
        left.addWidget(OptionsForm(self._session, Form("report")))
        left.addStretch()
        right.addWidget(plain_label(_("Remarks"), bold=True))
        right.addWidget(self._remarks, 1)
        choices = QWidget()
        row = QHBoxLayout(choices)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(14)
        row.addLayout(left, 4)
        row.addLayout(right, 5)
        return choices

    def _make_buttons(self) -> QHBoxLayout:
        self._show = QPushButton(_("Open the report"))
        self._show.setVisible(False)
        self._show.clicked.connect(lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(self._path)))
        pdf = QPushButton(_("Save as PDF…"), default=True)
        pdf.setObjectName("report-pdf")
        pdf.clicked.connect(partial(self._ask_and_write, ".pdf", _("PDF document")))
        workbook = QPushButton(_("Save as workbook…"))
        workbook.setObjectName("report-xlsx")
        workbook.clicked.connect(partial(self._ask_and_write, ".xlsx", _("Excel workbook")))
        close = QPushButton(_("Close"))
        close.clicked.connect(self.reject)
        self._save_buttons = (pdf, workbook)
        row = QHBoxLayout()
        row.addWidget(self._show)
        row.addStretch()
        for button in (pdf, workbook, close):
            row.addWidget(button)
        return row

    def _keep_remarks(self) -> None:
        self._session.change_options("report", remarks=self._remarks.toPlainText())

    def _ask_and_write(self, suffix: str, kind: str) -> None:
        if path := ask_save_path(self, self._lakes.currentText(), {suffix: kind}):
            self.write_to(path)

    def _succeed(self, path: Path, gaps: list[Message]) -> None:
        self._tell(saved_note(path), *gaps)
        self._show.show()
        self.written.emit(self._path)

    def _tell(self, *messages: Message) -> None:
        self.messages.set_messages(messages)
        self._set_busy(False)

    def _set_busy(self, is_busy: bool) -> None:
        for widget in (self._choices, *self._save_buttons):
            widget.setEnabled(not is_busy)
