"""The Growth & life table tab."""

from core.i18n import N_
from vendace_gui.presenters.growth.life_table import present_placement, present_regimes
from vendace_gui.session import Session
from vendace_gui.tabs.base import AnalysisTab, Form, Page, Part

_REGIME_YEARS = ("abundant_years", "sparse_years")
_METHODS = ("fit", "survival_from")
_AGES = Form("mortality", only=("ages",))
_LIFE_TABLE = (Form("life-table", without=_REGIME_YEARS), _AGES)


def _open_lake(session: Session, lake: str) -> None:
    session.select(lake=lake)
    session.go_to("growth", "life-table")


class GrowthTab(AnalysisTab):
    pages = (
        Page("growth", N_("Growth"), [Part("growth")]),
        Page("life-table", N_("Life table"), [Part("life-table")], _LIFE_TABLE),
        Page(
            "regimes",
            N_("Abundant and sparse years"),
            [Part("life-table", present_regimes)],
            [Form("life-table", only=(*_REGIME_YEARS, *_METHODS)), _AGES],
        ),
        Page(
            "published", N_("Among the published lakes"), [Part("life-table", present_placement)], _LIFE_TABLE
        ),
        Page(
            "across-lakes",
            N_("Your lakes compared"),
            [Part("across-lakes", on_pick=_open_lake)],
            [Form("life-table", only=_METHODS), _AGES],
        ),
        Page(
            "first-year",
            N_("First-year mortality"),
            [Part("first-year")],
            [Form("first-year"), Form("indices", without=("recruit_age",))],
        ),
    )
