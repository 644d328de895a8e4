"""The page that fits the Harvest tab's simulator to a lake."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from core.advice.lake_fit import LakeFit
from core.harvest.rule import rule_settings
from core.i18n import N_
from core.messages import note
from vendace_gui.session import Session
from vendace_gui.tabs.base import Action, Page, Part


def _use_in_simulator(session: Session, results: Mapping[str, Any]) -> None:
    fit: LakeFit = results["lake-fit"]
    if fit.lake is None:
        session.notify(fit.caveats[0])
        return
    a, b, threshold = fit.lake.today[:3]
    thresholds = tuple(float(f"{times * threshold:.3g}") for times in (1, 2, 4))
    project = session.project.with_options(
        "model", replace(fit.lake.model, fitted_to=fit.name)
    ).change_options(
        "strategies", today_a=a, today_b=b, today_threshold=threshold, threshold=thresholds, a=None
    )
    for name in ("harvest", "watch"):
        project = project.change_options(name, **rule_settings(a, b, threshold))
    for name in ("harvest", "strategies"):
        # Over other years than the fit's, a declining lake would not give today's catch.
        timeline = fit.lake.timeline
        project = project.change_options(name, horizon=timeline.horizon, warmup=timeline.warmup)
    session.edit(project)
    session.notify(
        note("fit_in_use", "The simulator now runs the fitted lake and today's fishing. Undo puts it back.")
    )
    session.go_to("harvest", "strategies")


FIT_PAGE = Page(
    "fit",
    N_("Fit to this lake"),
    [Part("lake-fit")],
    actions=[Action("use-fit", N_("Use in the simulator"), _use_in_simulator)],
)
