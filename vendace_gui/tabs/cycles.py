"""The Cycles tab."""

from core.i18n import N_
from vendace_gui.presenters.cycles.one_series import present_series
from vendace_gui.session import Session
from vendace_gui.tabs.base import Action, AnalysisTab, Form, Page, Part

_LOGBOOKS = Form("indices", folded=True)
_ALL_LAKES = Action(
    "all-lakes",
    N_("Show all lakes"),
    lambda session, _results: session.select(lake=None),
    needs_results=False,
)


def _open_series(session: Session, key: tuple[str, str]) -> None:
    session.change_options("cycles", open_lake=key[0], open_series=key[1])
    session.go_to("cycles", "series")


def _open_lake(session: Session, lake: str) -> None:
    session.change_options("recruitment", open_lake=lake)


class CyclesTab(AnalysisTab):
    pages = (
        Page(
            "overview",
            N_("All series"),
            [Part("cycles", on_pick=_open_series)],
            [_LOGBOOKS],
            [_ALL_LAKES],
        ),
        Page("series", N_("One series"), [Part("cycles", present_series)], [Form("cycles"), _LOGBOOKS]),
        Page(
            "recruitment",
            N_("Stock and recruitment"),
            [Part("recruitment", on_pick=_open_lake)],
            [Form("recruitment"), _LOGBOOKS],
        ),
    )
