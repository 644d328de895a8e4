"""The Mortality & sex ratio tab: the two main answers first, and each further method on a page of its own."""

from collections.abc import Mapping
from typing import Any

from core.dataset import Dataset
from core.i18n import N_
from core.workflows.natural_mortality import with_natural_mortality
from vendace_gui.presenters.mortality.sexes import present_sex_methods
from vendace_gui.presenters.mortality.total import present_mortality_methods
from vendace_gui.session import Session
from vendace_gui.tabs.base import Action, AnalysisTab, Form, Page, Part


def _select_lake(session: Session, lake: str) -> None:
    session.select(lake=lake)


def _use_key(session: Session, results: Mapping[str, Any]) -> None:
    session.change_options("mortality", key_width=results["age-key"].width)
    session.go_to("mortality", "total")


def _open_season(session: Session, year: int | None) -> None:
    session.change_options("depletion", open_season=year)


def _use_natural_mortality(session: Session, results: Mapping[str, Any]) -> None:
    project, said = with_natural_mortality(session.project, results["natural-mortality"])
    session.edit(project)
    session.notify(said)


def _gears(data: Dataset) -> list[str]:
    return sorted(gear for gear in data.logbook["gear"].unique() if gear)


class MortalityTab(AnalysisTab):
    pages = (
        Page(
            "overview",
            N_("In brief"),
            (
                Part("mortality", on_pick=_select_lake),
                Part("sex-mortality", on_pick=_select_lake),
            ),
            (Form("mortality", only=("ages",)), Form("sex-mortality", only=("ages",))),
        ),
        Page("total", N_("Total mortality"), (Part("mortality", present_mortality_methods, _select_lake),)),
        Page(
            "natural-mortality",
            N_("Natural mortality"),
            (Part("natural-mortality"),),
            actions=(Action("use-m", N_("Use this M for the lake"), _use_natural_mortality),),
        ),
        Page(
            "sexes", N_("Extra male mortality"), (Part("sex-mortality", present_sex_methods, _select_lake),)
        ),
        Page(
            "spawners",
            N_("Spawners through the years"),
            (Part("spawner-ratio"),),
            (Form("spawner-ratio", title=N_("Spawning stock")),),
        ),
        Page(
            "indices",
            N_("Indices from logbooks"),
            (Part("indices"),),
            (Form("indices", suggestions={"gear": _gears}),),
        ),
        Page(
            "depletion",
            N_("Stock from a falling catch rate"),
            (Part("depletion", on_pick=_open_season),),
            (Form("depletion", title=N_("The season's fishing")),),
        ),
        Page(
            "age-key",
            N_("Age-length key"),
            (Part("age-key"),),
            (Form("age-key", without=("unit",)),),
            (Action("use-key", N_("Use the key for total mortality"), _use_key),),
        ),
        Page("sample-plan", N_("Sample planner"), (Part("sample-plan"),)),
        Page(
            "change-in-ratio",
            N_("Change in the sex ratio"),
            (Part("change-in-ratio"),),
            example="lumpfish",
            specialist=True,
        ),
        Page(
            "removal-ratio",
            N_("Stock from the sex ratio"),
            (Part("removal-ratio"),),
            (Form("removal-ratio", title=N_("Natural deaths")),),
            specialist=True,
        ),
        Page("standing-ratio", N_("Standing sex ratio"), (Part("standing-ratio"),), specialist=True),
        Page("seasonal-ratio", N_("Seasonal sex ratio"), (Part("seasonal-ratio"),), specialist=True),
        Page("bias-study", N_("Bias study"), (Part("bias-study"),), specialist=True),
    )
