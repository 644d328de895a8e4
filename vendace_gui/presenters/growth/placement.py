"""Lakes drawn among the 22 published ones, after Figures 2-5 of Marjomäki et al. (2024).

The paper prints each lake's growth but not its survival, so a published lake is a curve over survival.
"""

from collections.abc import Mapping, Sequence
from typing import Literal

import numpy as np

from core.growth.life_history import LifeHistory
from core.growth.published import TYPICAL_FIRST_S, TYPICAL_PREM_S, TYPICAL_SURVIVAL, published_lakes
from core.growth.steady_state import Breeding, steady_state
from core.i18n import _
from core.statistics import Estimate, Floats
from vendace_gui.presenters import terms
from vendace_gui.presenters.charts import Axis, Chart, Colour, Dash, Layer, Line, Points
from vendace_gui.presenters.view import Column, Table

Lakes = Mapping[str, LifeHistory]  # by the name to show

_SURVIVALS = np.linspace(0.03, 0.8, 40)
_CONTOURS: dict[float, Dash] = {0.1: "dot", TYPICAL_SURVIVAL: "solid", 0.7: "dash"}
_MAX_NAMED = 30
_MAX_COLOURED = 6


def published_lengths(breeding: Breeding) -> Floats:
    return published_lakes().curves.length([breeding.maturity])[:, 0]


def breeding_of(lakes: Lakes) -> Breeding:
    return next(iter(lakes.values())).breeding


def own_points(lakes: Lakes, x: Sequence[float], y: Sequence[Estimate]) -> list[Points]:
    """A few lakes get a colour each. Many lakes share one colour, and are named on hover."""
    names, values = list(lakes), np.array([(found.value, *(found.ci or (np.nan, np.nan))) for found in y])

    def points(rows: slice, label: str, colour: Colour) -> Points:
        middle, low, high = values[rows].T
        return Points(
            x[rows], middle, label, colour, symbol="diamond", size=1.5, low=low, high=high, names=names[rows]
        )

    if 1 < len(names) <= _MAX_COLOURED:
        return [points(slice(row, row + 1), name, row) for row, name in enumerate(names)]
    return [points(slice(None), names[0] if len(names) == 1 else _("Your lakes"), "accent")]


def survival_axis() -> Axis:
    return Axis(_("Adult survival a year (mS)"), percent=True, low=0)


def length_axis() -> Axis:
    return Axis(_("Length at first spawning (mm)"))


def _early_axis(stage: Literal["prem_s", "first_s"]) -> Axis:
    name = "premS" if stage == "prem_s" else "firstS"
    return Axis(_("{name} (log scale)", name=name), log=True, percent=True)


def ranking_chart(lakes: Lakes) -> Chart:
    """Figure 2a: length at maturity, lake by lake."""
    published = published_lakes().names
    shown = list(lakes)[:_MAX_NAMED]
    names = [*published, *(f"◆ {lake}" for lake in shown)]
    lengths = np.r_[
        published_lengths(breeding_of(lakes)), [lakes[lake].length_at_maturity.value for lake in shown]
    ]
    order = np.argsort(lengths)
    places, count = np.argsort(order), len(published)
    own = shown[0] if len(shown) == 1 else _("Your lakes")
    return Chart(
        _("Size at first spawning"),
        length_axis(),
        Axis("", names=[names[index] for index in order]),
        [
            Points(lengths[:count], places[:count], _("Published lakes"), names=published),
            Points(lengths[count:], places[count:], own, "accent", symbol="diamond", size=1.5, names=shown),
        ],
        wide=True,
    )


def needed_by_survival(lakes: Lakes, stage: Literal["prem_s", "first_s"]) -> Chart:
    """Figure 4: the early survival that each published lake's growth needs at each adult survival."""
    published, breeding = published_lakes(), breeding_of(lakes)
    needed = np.array(
        [getattr(steady_state(published.curves.length, one, breeding), stage) for one in _SURVIVALS]
    ).T
    layers: list[Layer] = [
        Line(_SURVIVALS, curve, _("Published lakes"), "muted", width=0.35) for curve in needed
    ]
    slowest, *_between, fastest = np.argsort(published_lengths(breeding))
    layers.append(Line(_SURVIVALS, needed[slowest], published.names[slowest], "ink", "dot", 0.8))
    layers.append(Line(_SURVIVALS, needed[fastest], published.names[fastest], "ink", "dash", 0.8))
    if breeding == Breeding():
        typical = TYPICAL_PREM_S if stage == "prem_s" else TYPICAL_FIRST_S
        layers.append(Points([TYPICAL_SURVIVAL], [typical], _("Published mean"), "ink", symbol="square"))
    if len(lakes) == 1:
        ((lake, history),) = lakes.items()
        own = getattr(steady_state(history.growth.length, _SURVIVALS, breeding), stage)
        layers.append(Line(_SURVIVALS, own, lake, "accent"))
    survivals = [history.survival.value for history in lakes.values()]
    layers += own_points(lakes, survivals, [getattr(history, stage) for history in lakes.values()])
    title = (
        _("Survival needed from egg to spawner")
        if stage == "prem_s"
        else _("Survival needed in the first year")
    )
    return Chart(title, survival_axis(), _early_axis(stage), layers)


def needed_by_size(lakes: Lakes) -> Chart:
    """Figure 5: premS against size. The published lakes stand at the paper's mean survival."""
    published, breeding = published_lakes(), breeding_of(lakes)
    lengths = published_lengths(breeding)
    own = [history.length_at_maturity.value for history in lakes.values()]
    sizes = np.linspace(min(*lengths, *own) * 0.95, max(*lengths, *own) * 1.05, 30)

    def typical_growth(ages: Floats) -> Floats:
        return sizes[:, None] * (published.curves.length(ages) / lengths[:, None]).mean(axis=0)

    layers: list[Layer] = [
        Line(
            sizes,
            steady_state(typical_growth, survival, breeding).prem_s,
            _("mS = {survival:.0%}", survival=survival),
            "muted",
            dash,
            width=0.7,
        )
        for survival, dash in _CONTOURS.items()
    ]
    label = _("Published lakes at mS = {survival:.0%}", survival=TYPICAL_SURVIVAL)
    at_typical = steady_state(published.curves.length, TYPICAL_SURVIVAL, breeding).prem_s
    layers.append(Points(lengths, at_typical, label, "muted", size=0.8, names=published.names))
    layers += own_points(lakes, own, [history.prem_s for history in lakes.values()])
    return Chart(
        _("Survival needed from egg to spawner, by size"), length_axis(), _early_axis("prem_s"), layers
    )


def published_table(breeding: Breeding) -> Table:
    published, lengths = published_lakes(), published_lengths(breeding)
    curves = published.curves
    numbers = np.column_stack([curves.linf, curves.k, curves.t0, lengths, breeding.female_eggs(lengths)])
    return Table(
        _("The 22 published lakes, north to south"),
        [
            Column(_("Lake")),
            Column("L∞ (mm)", ".0f"),
            Column("K", ".2f"),
            Column(_("t0 (growing seasons)"), ".2f"),
            Column(_("Length at first spawning (mm)"), ".0f"),
            Column(_("Female eggs"), ",.0f"),
        ],
        [(name, *row) for name, row in zip(published.names, numbers.tolist(), strict=True)],
        folded=True,
        footnote=terms.explained(terms.GROWTH_CURVE, terms.SURVIVALS),
    )
