"""The Growth & life table tab."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from core.i18n import N_
from vendace_gui.presenters.growth.life_table import present_placement, present_regimes
from vendace_gui.session import Session
from vendace_gui.tabs.base import Action, AnalysisTab, Form, Page, Part

_REGIME_YEARS = ("abundant_years", "sparse_years")
_METHODS = ("fit", "survival_from")
_AGES = Form("mortality", only=("ages",), folded=True)
_LIFE_TABLE = (Form("life-table", without=_REGIME_YEARS), _AGES)


def _open_lake(session: Session, lake: str) -> None:
    session.select(lake=lake)
    session.go_to("growth", "life-table")


def _open_year(session: Session, year: int) -> None:
    session.change_options("length-ages", open_year=year)


def _divide(session: Session, sample: tuple[str, int], length: float | None) -> None:
    """The year stays in view, whatever the new split makes of the others."""
    options = replace(session.options("length-ages").with_dividing(*sample, length), open_year=sample[1])
    session.edit(session.project.with_options("length-ages", options), merge=(sample, length is None))


def _use_fitted(session: Session, results: Mapping[str, Any]) -> None:
    result = results["length-ages"]
    _divide(session, (result.lake, int(result.split.years[result.open_index])), None)


class GrowthTab(AnalysisTab):
    pages = (
        Page("growth", N_("Growth"), [Part("growth")]),
        Page(
            "length-ages",
            N_("Age groups from lengths"),
            [Part("length-ages", on_pick=_open_year, on_drag=_divide)],
            actions=[Action("fitted-length", N_("Use the fitted dividing length"), _use_fitted)],
        ),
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
            [Form("first-year"), Form("indices", without=("recruit_age",), folded=True)],
        ),
    )
