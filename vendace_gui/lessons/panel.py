"""The list of lessons, and the lesson being played."""

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from core.i18n import _
from vendace_gui.jobs import stop_jobs
from vendace_gui.lessons.lesson import Attempt, Lesson
from vendace_gui.lessons.listing import Listing
from vendace_gui.lessons.player import LessonPlayer
from vendace_gui.tabs.host import TabHost
from vendace_gui.widgets.buttons import button
from vendace_gui.widgets.layouts import column_in


class LessonPanel(QWidget):
    room_wanted = Signal()  # the game needs the whole width of the window

    def __init__(self, host: TabHost) -> None:
        super().__init__()
        self._host = host
        self.player: LessonPlayer | None = None
        self.listing = Listing()
        self.listing.chosen.connect(self._start)
        self.listing.game_chosen.connect(self._open_game)
        self.listing.failed.connect(host.session.notify)
        self._column = column_in(self)
        self._column.addWidget(self.listing)
        self._own: Path | None = None  # the saved project that a lesson's data replaced
        self._back = button("lesson-return", _("Back to your own project"), self._return)
        self._back.setAutoDefault(True)  # so that Enter presses it
        self._back.hide()
        self._column.addWidget(self._back)
        host.session.changed.connect(self._follow)
        self.setFocusProxy(self.listing)

    def place(self) -> Attempt | None:
        if self.player is None:
            return None
        self.player.keep_reply()
        return self.player.attempt

    def return_to(self, place: Attempt | None) -> None:
        if place:
            self._play(LessonPlayer(self._host, place))

    def _start(self, lesson: Lesson) -> None:
        player = LessonPlayer(self._host, Attempt(lesson))
        if player.setup.enter(afresh=True):
            self._own = self._host.session.path or self._own
            self._play(player)
            player.setFocus()
        else:
            player.deleteLater()

    def _open_game(self) -> None:
        self._host.show_tab("harvest", "game")
        self.room_wanted.emit()

    def _play(self, player: LessonPlayer) -> None:
        self.player = player
        player.left.connect(self._list)
        self.listing.hide()
        self._back.hide()
        self._column.addWidget(player)
        player.show()
        self.setFocusProxy(player)

    def _list(self) -> None:
        assert self.player
        player, self.player = self.player, None
        self.listing.come_back_from(player.attempt)
        self.setFocusProxy(self.listing)
        player.hide()
        stop_jobs(player)
        player.deleteLater()
        self.listing.show()
        self._back.setVisible(self._own not in (None, self._host.session.path))
        self.setFocus()

    def _return(self) -> None:
        self._host.session.project_requested.emit(self._own)

    def _follow(self) -> None:
        if self._host.session.path:
            self._back.hide()
