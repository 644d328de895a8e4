"""The page of the class game. The game is no part of the project, so Undo cannot take a season back."""

from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTabWidget, QWidget

from core.i18n import _
from core.simulated.game import Ending, Game, Hint, ask_program, reveal
from core.simulated.hidden_lake import Choice
from vendace_gui.jobs import JobRunner
from vendace_gui.presenters.harvest.game import (
    GAME_TITLE,
    hint_text,
    lake_name,
    present_plots,
    present_tables,
)
from vendace_gui.presenters.harvest.game_ending import present_ending
from vendace_gui.presenters.view import View
from vendace_gui.session import Session
from vendace_gui.tabs.harvest.dashboard import Dashboard
from vendace_gui.tabs.harvest.game_controls import GameControls
from vendace_gui.views.save_tables import export_views
from vendace_gui.views.view_pane import ViewPane
from vendace_gui.widgets.file_dialogs import ask
from vendace_gui.widgets.layouts import column_in
from vendace_gui.widgets.text import plain_label


class GameState(NamedTuple):
    game: Game
    choice: Choice  # as typed for the coming season
    ending: Ending | None


class GamePage(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.game = Game.start(1)
        self.ending: Ending | None = None
        self.controls = GameControls()
        self.plots, self.tables, self.truth = Dashboard(2), ViewPane(), ViewPane()
        self._name = plain_label(colour="muted", wrap=False)
        self._name.setContentsMargins(0, 0, 10, 4)
        self._views = QTabWidget(documentMode=True)
        self._views.setObjectName("game-views")
        self._views.setCornerWidget(self._name, Qt.Corner.TopRightCorner)
        for title, view in (
            (_("Plots"), self.plots),
            (_("Tables"), self.tables),
            (_("The truth"), self.truth),
        ):
            self._views.addTab(view, title)
        self._views.currentChanged.connect(self._show_tables)
        self._hint = plain_label(colour="main")
        self._hint.setObjectName("game-hint")
        self._hint.setContentsMargins(16, 6, 10, 6)
        column_in(self, self._views, self._hint, spacing=0)
        self._runner = JobRunner(self)
        self._runner.done.connect(self._receive)
        self._runner.failed.connect(session.notified)
        self._runner.failed.connect(self._hint.hide)
        self.controls.fish_pressed.connect(self._fish)
        self.controls.hint_pressed.connect(self._ask_program)
        self.controls.restart_pressed.connect(self._restart)
        self.controls.export_pressed.connect(self._export)
        self.controls.number.valueChanged.connect(self._change_lake)
        self._begin(self.game)

    @property
    def caption(self) -> str:
        return f"{_(GAME_TITLE)}: {lake_name(self.game.number)}"

    def save_state(self) -> GameState:
        return GameState(self.game, self.controls.choice, self.ending)

    def restore_state(self, state: GameState) -> None:
        self._show(state.game, state.ending)
        self.controls.set_choice(state.choice)
        if state.game.lake.year in state.game.hinted:
            self._ask_program()

    def _begin(self, game: Game) -> None:
        self._show(game)
        self.controls.set_choice(game.records[-1].choice)

    def _fish(self) -> None:
        self._show(self.game.play(self.controls.choice))

    def _ask_program(self) -> None:
        self.game = self.game.with_hint()
        self._say(_("Working…"))
        self._runner.start(partial(ask_program, self.game.records))

    def _change_lake(self, number: int) -> None:
        if number != self.game.number:
            self._begin(Game.start(number))

    def _restart(self) -> None:
        if self.game.played and not self.game.is_over:
            question = _("Give up this game? The truth about the lake will stay hidden.")
            if ask(self, question, {"restart": _("Restart"), "cancel": _("Cancel")}) != "restart":
                return
        self._begin(Game.start(self.game.number))

    def _show(self, game: Game, ending: Ending | None = None) -> None:
        self._runner.stop()
        self.game, self.ending = game, None
        self._say("")
        self._name.setText(lake_name(game.number))
        self._name.adjustSize()
        self.controls.set_game(game)
        self.plots.set_view(present_plots(game.records))
        if self._views.currentWidget() is self.truth:
            self._views.setCurrentWidget(self.plots)
        self._views.setTabEnabled(self._views.indexOf(self.truth), False)
        self._show_tables()
        if ending:
            self._receive(ending)
        elif game.is_over:
            self._say(_("The program is now playing the same lake…"))
            self._runner.start(partial(reveal, game))

    def _show_tables(self) -> None:
        if self._views.currentWidget() is self.tables:
            self.tables.set_view(present_tables(self.game.records))

    def _receive(self, answer: Hint | Ending) -> None:
        if isinstance(answer, Hint):
            self._say(hint_text(answer))
            return
        self.ending = answer
        self._say("")
        self.truth.set_view(present_ending(answer))
        self._views.setTabEnabled(self._views.indexOf(self.truth), True)
        self._views.setCurrentWidget(self.truth)

    def _say(self, text: str) -> None:
        self._hint.setText(text)
        self._hint.setVisible(bool(text))

    def _export(self) -> None:
        views: list[tuple[str, View]] = [(_("Tables"), present_tables(self.game.records))]
        if self.ending:
            views.append((_("The truth"), self.truth.views[0]))
        export_views(self, self.caption, views, caption=self.caption)
