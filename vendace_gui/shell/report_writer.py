"""Writing a report from the window: the analyses on a worker, then the pages a piece at a time."""

from collections.abc import Generator
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

from core.messages import Message
from core.project import Project
from vendace_gui.errors import explain
from vendace_gui.export.content import Report, compose
from vendace_gui.export.workbook import write_report_workbook
from vendace_gui.jobs import JobRunner
from vendace_gui.views.pdf import write_pdf


class ReportWriter(QObject):
    drawing = Signal()
    written = Signal(object, object)  # the Path, and the Messages on what the report lacks
    failed = Signal(object)  # a Message

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._path = Path()
        self._pages: Generator[float, None, None] | None = None
        self._gaps: list[Message] = []
        self.runner = JobRunner(self)
        self.runner.done.connect(self._write)
        self.runner.failed.connect(self.failed)
        self._painting = QTimer(self, interval=0)
        self._painting.timeout.connect(self._paint_more)

    @property
    def is_busy(self) -> bool:
        return self.runner.is_busy or self._pages is not None

    def start(self, project: Project, path: Path) -> None:
        self._stop_painting()
        self._path = path
        self.runner.start(partial(compose, project), partial(_with_workbook, path))

    def shut_down(self) -> None:
        self.runner.shut_down()
        self._stop_painting()

    def _write(self, report: Report) -> None:
        self._gaps = report.gaps
        if _is_pdf(self._path):
            self._pages = write_pdf(report, self._path)
            self.drawing.emit()
            self._painting.start()
        else:
            self.written.emit(self._path, self._gaps)

    def _paint_more(self) -> None:
        try:
            if self._pages and next(self._pages, None) is None:
                self._stop_painting()
                self.written.emit(self._path, self._gaps)
        except Exception as error:
            self._stop_painting()
            self.failed.emit(explain(error))

    def _stop_painting(self) -> None:
        self._painting.stop()
        if self._pages:
            self._pages.close()
        self._pages = None


def _is_pdf(path: Path) -> bool:
    return path.suffix.lower() == ".pdf"


def _with_workbook(path: Path, report: Report) -> Report:
    if not _is_pdf(path):
        write_report_workbook(report, path)
    return report
