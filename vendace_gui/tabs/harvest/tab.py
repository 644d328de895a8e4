"""The Harvest tab: watch one lake, see one strategy's futures, compare them all, or play the class game."""

from collections.abc import Mapping
from typing import Any, NamedTuple, cast

from PySide6.QtWidgets import QWidget

from core.harvest.futures import pinned_text
from core.harvest.rule import Strategy, rule_settings
from core.harvest.watch import Watch
from core.i18n import N_
from vendace_gui.presenters.harvest.game import GAME_TITLE
from vendace_gui.session import Session
from vendace_gui.tabs.base import Action, AnalysisTab, Form, Page, Part
from vendace_gui.tabs.harvest.dashboard import Dashboard
from vendace_gui.tabs.harvest.fit_page import FIT_PAGE
from vendace_gui.tabs.harvest.game import GamePage, GameState
from vendace_gui.tabs.harvest.player import Player


def pin_strategy(session: Session, _results: Mapping[str, Any]) -> None:
    options = session.options("harvest")
    if options.strategy not in options.pins:
        session.change_options("harvest", pinned=pinned_text([*options.pins, options.strategy]))


def clear_pins(session: Session, _results: Mapping[str, Any]) -> None:
    session.change_options("harvest", pinned="")


def open_strategy(session: Session, strategy: Strategy) -> None:
    """Show a point of the comparison with the same runs, and so with the same numbers."""
    compared = session.options("strategies")
    same = {name: getattr(compared, name) for name in ("runs", "horizon", "warmup", "penalty")}
    session.change_options("harvest", **rule_settings(*strategy[:3]), **same)
    session.go_to("harvest", "futures")


def _forms(analysis: str) -> tuple[Form, ...]:
    return Form(analysis), Form("model")


class HarvestState(NamedTuple):
    watch: Watch | None
    game: GameState | None


class HarvestTab(AnalysisTab):
    pages = (
        Page("watch", N_("Watch a lake"), forms=_forms("watch"), widget=Player),
        Page(
            "futures",
            N_("One rule, many futures"),
            parts=(Part("harvest"),),
            forms=_forms("harvest"),
            actions=(
                Action("pin", N_("Pin this rule"), pin_strategy, needs_results=False),
                Action("clear-pins", N_("Clear the pins"), clear_pins, needs_results=False),
            ),
        ),
        Page(
            "strategies",
            N_("Compare rules"),
            parts=(Part("strategies", on_pick=open_strategy),),
            forms=_forms("strategies"),
        ),
        FIT_PAGE,
        Page("game", GAME_TITLE, widget=GamePage),
    )

    @property
    def is_busy(self) -> bool:
        is_drawing = any(board.is_drawing for board in self.findChildren(Dashboard))
        return is_drawing or self._player.opening.isActive() or super().is_busy

    @property
    def caption(self) -> str:
        return self.content.caption if isinstance(self.content, GamePage) else super().caption

    def save_state(self) -> HarvestState:
        watch, game = self._player.watch, self.findChild(GamePage)
        return HarvestState(watch if watch.progress else None, game.save_state() if game else None)

    def restore_state(self, state: HarvestState) -> None:
        if state.watch:
            self._player.resume(state.watch)
        if state.game:
            in_view = self.page_name
            self.show_page("game")  # builds it
            cast(GamePage, self.content).restore_state(state.game)
            self.show_page(in_view)

    def _make_controls(self, page: Page, content: QWidget) -> QWidget:
        return content.controls if isinstance(content, GamePage) else super()._make_controls(page, content)

    @property
    def _player(self) -> Player:
        """The first page is always built."""
        (player,) = self.findChildren(Player)
        return player
