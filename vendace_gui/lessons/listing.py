"""The lessons to choose from."""

from functools import partial

from PySide6.QtCore import QEvent, Qt, QUrl, Signal
from PySide6.QtGui import QDesktopServices, QShowEvent
from PySide6.QtWidgets import QFrame, QPushButton, QScrollArea, QSizePolicy, QVBoxLayout, QWidget

from core.i18n import _
from core.messages import InputError
from core.system.files import make_folder
from vendace_gui.lessons.lesson import Attempt, Lesson
from vendace_gui.lessons.lesson_file import LessonLibrary, own_folder, read_library
from vendace_gui.presenters.harvest.game import GAME_TITLE
from vendace_gui.settings import set_setting, setting
from vendace_gui.widgets.text import MessageRow, plain_label

_DONE = "lessons-done"


class _LessonButton(QPushButton):
    """A button with labels inside it, since Qt cannot wrap a button's text."""

    def __init__(self, title: str, summary: str) -> None:
        super().__init__(autoDefault=True)
        self.setAccessibleName(title)
        self.setAccessibleDescription(summary)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(8, 5, 8, 5)
        self._column.setSpacing(1)
        self._column.addWidget(plain_label(title, bold=True))
        if summary:
            self._column.addWidget(plain_label(summary, size=0.92, colour="muted"))


class Listing(QScrollArea):
    chosen = Signal(object)  # a Lesson
    game_chosen = Signal()
    failed = Signal(object)  # a Message

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._library: LessonLibrary | None = None
        self._last: Attempt | None = None

    def come_back_from(self, attempt: Attempt) -> None:
        if attempt.is_over and len(attempt.solved) == attempt.tasks:
            set_setting(_DONE, "\n".join({*setting(_DONE).splitlines(), attempt.lesson.path.name}))
        self._library, self._last = None, attempt

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.WindowActivate and self.isVisible():
            self._refresh()  # a lesson file may have been edited in another program
        return super().event(event)

    def _refresh(self) -> None:
        if (library := read_library()) == self._library:
            return
        self._library, page = library, QWidget()
        column = QVBoxLayout(page)
        column.setContentsMargins(10, 8, 10, 8)
        column.setSpacing(5)
        column.addWidget(self._introduction())
        for message in library.faults:
            column.addWidget(MessageRow(message))
        done = setting(_DONE).splitlines()
        buttons = [self._button(lesson, is_done=lesson.path.name in done) for lesson in library.lessons]
        folder = QPushButton(_("Folder for your own lessons"), autoDefault=True)
        folder.setObjectName("lesson-folder")
        folder.setMinimumWidth(40)
        folder.clicked.connect(self._open_folder)
        for button in buttons:
            column.addWidget(button)
        game = _LessonButton(_(GAME_TITLE), _("Manage a hidden lake, and try to beat the program."))
        game.setObjectName("lesson-game")
        game.clicked.connect(self.game_chosen)
        column.addWidget(game)
        column.addStretch()
        column.addWidget(folder)
        self.setWidget(page)
        waiting = (
            each
            for each, lesson in zip(buttons, library.lessons, strict=True)
            if lesson.path.name not in done
        )
        self.setFocusProxy(next(waiting, [*buttons, folder][0]))

    def _introduction(self) -> QWidget:
        if (last := self._last) and last.is_over and last.tasks:
            text = _(
                "“{title}”: you solved {solved} of {tasks} tasks.",
                title=last.lesson.title.worded(),
                solved=len(last.solved),
                tasks=last.tasks,
            )
            return plain_label(text, bold=True, colour="good" if len(last.solved) == last.tasks else "")
        return plain_label(_("An orange frame shows where to look. F6 moves between it and the lesson."))

    def _button(self, lesson: Lesson, *, is_done: bool) -> QPushButton:
        button = _LessonButton("✓ " * is_done + lesson.title.worded(), lesson.summary.worded())
        button.setObjectName(f"lesson:{lesson.path.stem}")
        button.clicked.connect(partial(self._choose, lesson))
        return button

    def _choose(self, lesson: Lesson) -> None:
        self.chosen.emit(lesson)

    def _open_folder(self) -> None:
        try:
            make_folder(folder := own_folder())
            if not QDesktopServices.openUrl(QUrl.fromLocalFile(folder)):
                raise InputError("not_opened", "Could not open the folder {path}.", path=str(folder))
        except InputError as error:
            self.failed.emit(error.message)
