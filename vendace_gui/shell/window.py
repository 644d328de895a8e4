"""The main window. It shows at once, and is filled when the heavy libraries have loaded behind it."""

import gc
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from types import TracebackType
from typing import TYPE_CHECKING, cast

from PySide6.QtCore import QByteArray, QEvent, QObject, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QFileOpenEvent, QGuiApplication
from PySide6.QtWidgets import QMainWindow

from core.analyses import ANALYSES
from core.examples import DEFAULT_EXAMPLE
from core.i18n import LANGUAGES, _, set_option_hints
from core.messages import Message
from vendace_gui.errors import explain
from vendace_gui.jobs import JobRunner, stop_jobs
from vendace_gui.settings import set_setting, setting
from vendace_gui.shell.application import speak, start_application, system_language
from vendace_gui.tabs.registry import TABS, tab_type
from vendace_gui.theme import Scheme, apply_theme
from vendace_gui.widgets.text import MessageRow, plain_label

if TYPE_CHECKING:
    from core.project import Project
    from vendace_gui.session import Session
    from vendace_gui.shell.documents import Documents
    from vendace_gui.shell.sheets import Sheets
    from vendace_gui.shell.workspace import Workspace

_USUAL_SIZE = (1280, 800)


class MainWindow(QMainWindow):
    ready = Signal()
    erred = Signal(object)  # the Message for an exception that nothing caught

    session: "Session"
    documents: "Documents"
    sheets: "Sheets"
    workspace: "Workspace"

    def __init__(self, paths: Sequence[Path] = (), language: str | None = None) -> None:
        super().__init__()
        set_option_hints(shown=False)
        self.is_ready = False
        self._paths = list(paths)
        self._language = language
        self._apply_preferences()
        self.setWindowTitle("Vendace")
        self.resize(self.screen().availableSize().boundedTo(QSize(*_USUAL_SIZE)))
        self.restoreGeometry(QByteArray.fromHex(setting("geometry").encode()))
        waiting = plain_label(_("Starting…"), size=1.4, colour="muted")
        waiting.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setCentralWidget(waiting)
        self._outer_hook, sys.excepthook = sys.excepthook, self._catch
        self.erred.connect(self._show_error)
        if sys.platform == "darwin":  # the Finder hands files over as events
            start_application().installEventFilter(self)
        self._loader = JobRunner(self)
        self._loader.done.connect(self._fill)
        self._loader.failed.connect(self.erred)
        QTimer.singleShot(0, self, lambda: self._loader.start(_load))

    def set_preference(self, name: str, value: str) -> None:
        """Change the language or the look. The project stays, and everything that shows it is built anew."""
        set_setting(name, value)
        self._language = None if name == "language" else self._language
        QTimer.singleShot(0, self, self._rebuild)  # the menu that asked is among what goes

    def closeEvent(self, event: QCloseEvent) -> None:
        if self.is_ready and not self.documents.may_discard():
            event.ignore()
            return
        set_setting("geometry", bytes(self.saveGeometry().toHex().data()).decode())
        self.hide()
        stop_jobs(self)
        if self.is_ready:
            self.is_ready = False
            self.sheets.writer.shut_down()
            self.documents.close()
        sys.excepthook = self._outer_hook
        event.accept()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        event.acceptProposedAction()
        # A question asked inside the drop would freeze the program that the files came from.
        QTimer.singleShot(0, self, lambda: self.documents.open_dropped(paths))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            if self.is_ready:
                self.documents.open_paths([Path(event.file())])
            else:
                self._paths.append(Path(event.file()))
        return False

    def _fill(self, example: "Project") -> None:
        from vendace_gui.session import Session
        from vendace_gui.shell.documents import Documents
        from vendace_gui.shell.sheets import Sheets

        gc.freeze()  # the libraries' objects live to the end, and scanning them would stall the window
        self.session = Session(example, self)
        self.documents = Documents(self, self.session, lambda: self.workspace)
        self.sheets = Sheets(self, self.session, lambda: self.workspace.notices)
        self._build()
        self.workspace.show_tab("lakes")
        self.is_ready = True
        self.setAcceptDrops(True)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._rebuild)
        self.documents.offer_recovery()
        if self._paths:
            self.documents.open_paths(self._paths)
        else:
            self.documents.open_last()
        self.ready.emit()

    def _build(self) -> None:
        from vendace_gui.shell.menus import Menus
        from vendace_gui.shell.workspace import Workspace

        self.workspace = Workspace(self.session, self.width())
        self.setCentralWidget(self.workspace)
        self.setMenuBar(Menus(self, self.workspace, self.documents, self.set_preference))
        self.workspace.bar.setFocus()
        self.documents.show_title()

    def _rebuild(self) -> None:
        place = self.workspace.place()
        self.documents.offers.withdraw()
        was_asking = any(notice.answers for notice in self.workspace.notices.shown)
        self.workspace.retire()
        self._apply_preferences()
        self._build()
        self.workspace.return_to(place)
        if was_asking:
            self.documents.offer_recovery()
        self.documents.offers.look_again()

    def _apply_preferences(self) -> None:
        chosen = self._language or setting("language")
        speak(chosen if chosen in LANGUAGES else system_language())
        apply_theme(cast(Scheme, setting("theme", "system")), projector=setting("projector") == "on")

    def _catch(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        if isinstance(error, KeyboardInterrupt):
            self.close()
            return
        self.erred.emit(explain(error))
        if self._outer_hook is not sys.__excepthook__:
            self._outer_hook(kind, error, trace)

    def _show_error(self, message: Message) -> None:
        if self.is_ready:
            self.session.notify(message)
            self.documents.autosave.save_now()
        else:
            self.setCentralWidget(MessageRow(message))


def _load() -> "Project":
    from core.project import example_project
    from vendace_gui.lessons.lesson_file import built_in_lessons

    for module in ("documents", "menus", "sheets", "workspace"):
        import_module(f"vendace_gui.shell.{module}")
    for name in TABS:
        tab_type(name)
    for entry in ANALYSES.values():
        import_module(entry.module)
    built_in_lessons()
    return example_project(DEFAULT_EXAMPLE)
