"""The Mortality & sex ratio tab: the two main answers first, and each further method on a page of its own."""

from collections.abc import Mapping
from typing import Any

from core.dataset import Dataset
from core.i18n import N_
from vendace_gui.presenters.mortality.age_key import present_age_key
from vendace_gui.presenters.mortality.planning import present_bias_study, present_sample_plan
from vendace_gui.presenters.mortality.ratios import (
    present_change_in_ratio,
    present_seasonal_ratio,
    present_standing_ratio,
)
from vendace_gui.presenters.mortality.sexes import present_sex_methods, present_sex_mortality
from vendace_gui.presenters.mortality.stock import present_indices, present_spawners
from vendace_gui.presenters.mortality.total import present_mortality, present_mortality_methods
from vendace_gui.session import Session
from vendace_gui.tabs.base import Action, AnalysisTab, Form, Page, Part


def _select_lake(session: Session, lake: str) -> None:
    session.select(lake=lake)


def _use_key(session: Session, results: Mapping[str, Any]) -> None:
    session.change_options("mortality", key_width=results["age-key"].width)
    session.go_to("mortality", "total")


def _gears(data: Dataset) -> list[str]:
    return sorted(gear for gear in data.logbook["gear"].unique() if gear)


class MortalityTab(AnalysisTab):
    pages = (
        Page(
            "overview",
            N_("In brief"),
            (
                Part("mortality", present_mortality, _select_lake),
                Part("sex-mortality", present_sex_mortality, _select_lake),
            ),
            (Form("mortality", only=("ages",)), Form("sex-mortality", only=("ages",))),
        ),
        Page("total", N_("Total mortality"), (Part("mortality", present_mortality_methods, _select_lake),)),
        Page(
            "sexes", N_("Extra male mortality"), (Part("sex-mortality", present_sex_methods, _select_lake),)
        ),
        Page(
            "spawners",
            N_("Spawners through the years"),
            (Part("spawner-ratio", present_spawners),),
            (Form("spawner-ratio", title=N_("Spawning stock")),),
        ),
        Page(
            "indices",
            N_("Indices from logbooks"),
            (Part("indices", present_indices),),
            (Form("indices", suggestions={"gear": _gears}),),
        ),
        Page(
            "age-key",
            N_("Age-length key"),
            (Part("age-key", present_age_key),),
            (Form("age-key", without=("unit",)),),
            (Action("use-key", N_("Use the key for total mortality"), _use_key),),
        ),
        Page(
            "change-in-ratio",
            N_("Change in the sex ratio"),
            (Part("change-in-ratio", present_change_in_ratio),),
            example="lumpfish",
        ),
        Page("standing-ratio", N_("Standing sex ratio"), (Part("standing-ratio", present_standing_ratio),)),
        Page("seasonal-ratio", N_("Seasonal sex ratio"), (Part("seasonal-ratio", present_seasonal_ratio),)),
        Page("sample-plan", N_("Sample planner"), (Part("sample-plan", present_sample_plan),)),
        Page("bias-study", N_("Bias study"), (Part("bias-study", present_bias_study),)),
    )
