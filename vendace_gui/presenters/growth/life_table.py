"""The life table of one lake, its place among the published lakes, and its two regimes."""

from collections.abc import Iterator, Sequence

import numpy as np

from core.growth.curves import BASES
from core.growth.life_history import LifeHistory
from core.growth.life_table import REGIMES, LifeTable, Regimes
from core.growth.published import CREDIT, TYPICAL_PREM_S, TYPICAL_SURVIVAL
from core.i18n import _
from core.messages import note
from core.statistics import Estimate
from vendace_gui.presenters import terms
from vendace_gui.presenters.charts import Axis, Bars, Chart, Colour, Layer, Line, Points
from vendace_gui.presenters.growth import placement
from vendace_gui.presenters.growth.wording import (
    small_share_format,
    with_interval,
)
from vendace_gui.presenters.tabulating import estimate_cells, estimate_columns
from vendace_gui.presenters.view import Block, Column, Table, View, interval_text

_REGIME_COLOURS: dict[str, Colour] = {"abundant": "main", "sparse": "accent"}


def present_life_table(result: LifeTable) -> View:
    history = result.history
    finding = _(
        "For the stock to stay steady, {prem_s} of the eggs must live to spawn, about 1 in {eggs:,.2g}. "
        "That takes a first-year survival of {first_s}, when {survival} of the adults survive each year.",
        prem_s=_small_share(history.prem_s),
        eggs=1 / history.prem_s.value,
        first_s=_small_share(history.first_s),
        survival=with_interval(history.survival, ".0%"),
    )
    rates = _rates_table(_("Vital rates"), [(_("Estimate"), history)])
    return View(
        finding, result.caveats, [_survivor_chart(history), _egg_chart(history), rates, _age_table(history)]
    )


def _small_share(share: Estimate) -> str:
    return with_interval(share, small_share_format(share.value))


def _season_axis() -> Axis:
    return Axis(_("Age (growing seasons; 2 is 1+)"), whole=True)


def _survivor_chart(history: LifeHistory) -> Chart:
    survivors = {0: Estimate(1.0), 1: history.first_s} | {row.age: row.survivorship for row in history.rows}
    ages, alive = list(survivors), [1e6 * share.value for share in survivors.values()]
    low, high = np.array([share.ci or (np.nan, np.nan) for share in survivors.values()]).T * 1e6
    label = _("Survivors with 95 % interval") if history.prem_s.ci else _("Survivors")
    return Chart(
        _("What becomes of a million eggs"),
        _season_axis(),
        Axis(_("{name} (log scale)", name=_("Survivors")), log=True),
        [Line(ages, alive), Points(ages, alive, label, low=low, high=high)],
    )


def _egg_chart(history: LifeHistory) -> Chart:
    ages, shares = zip(*((row.age, row.egg_share.value) for row in history.rows), strict=True)
    axis = Axis(_("Share of the eggs"), percent=True, low=0)
    return Chart(
        _("Which ages lay the eggs"), _season_axis(), axis, [Bars(ages, shares, _("Share of the eggs"))]
    )


def _rates_table(title: str, histories: Sequence[tuple[str, LifeHistory]]) -> Table:
    """One pair of columns a stock. Shares are in percent, so that one format serves all rows."""

    def rates(history: LifeHistory) -> dict[str, tuple[object, object]]:
        return {
            _("Length at first spawning (mm)"): estimate_cells(history.length_at_maturity),
            _("Female eggs at first spawning"): estimate_cells(history.rows[0].female_eggs),
            _("Adult survival a year, mS (%)"): estimate_cells(history.survival, times=100),
            _("Egg to spawner, premS (%)"): estimate_cells(history.prem_s, times=100),
            _("First year, firstS (%)"): estimate_cells(history.first_s, times=100),
        }

    by_stock = [rates(history) for _name, history in histories]
    return Table(
        title,
        [
            Column(_("Quantity")),
            *(column for name, _one in histories for column in estimate_columns(name, ",.3g")),
        ],
        [(rate, *(cell for stock in by_stock for cell in stock[rate])) for rate in by_stock[0]],
        strong_rows=[3],
        footnote=terms.explained(
            terms.SURVIVALS,
            after=" ".join(dict.fromkeys(text for _name, history in histories for text in _sources(history))),
        ),
    )


def _sources(history: LifeHistory) -> Iterator[str]:
    if history.growth_basis:
        yield _("Growth: {basis}.", basis=_(BASES[history.growth_basis]))
    if history.survival_source:
        method, ages = history.survival_source
        yield _("Adult survival: {method}, ages {ages}.", method=_(method), ages=interval_text(ages, ""))


def _age_table(history: LifeHistory) -> Table:
    return Table(
        _("Life table"),
        [
            Column(_("Growing seasons")),
            *estimate_columns(_("Length (mm)"), ".0f"),
            *estimate_columns(_("Female eggs"), ",.0f"),
            *estimate_columns(_("Alive of a million eggs"), ",.3g"),
            *estimate_columns(_("Share of the eggs"), ".0%"),
        ],
        [
            (
                row.age,
                *estimate_cells(row.length),
                *estimate_cells(row.female_eggs),
                *estimate_cells(row.survivorship, times=1e6),
                *estimate_cells(row.egg_share),
            )
            for row in history.rows
        ],
    )


def present_placement(result: LifeTable) -> View:
    history = result.history
    lakes = {result.lake or _("This lake"): history}
    lengths = placement.published_lengths(history.breeding)
    finding = _(
        "At first spawning the fish measure {length}, more than in {smaller} of the 22 published lakes. "
        "Adult survival is {survival} against their mean of {typical:.0%}, "
        "and {prem_s} of the eggs must live to "
        "spawn, against their {typical_prem_s:.2%}.",
        length=with_interval(history.length_at_maturity, ".0f", "mm"),
        smaller=int((lengths < history.length_at_maturity.value).sum()),
        survival=with_interval(history.survival, ".0%"),
        typical=TYPICAL_SURVIVAL,
        prem_s=_small_share(history.prem_s),
        typical_prem_s=TYPICAL_PREM_S,
    )
    blocks: list[Block] = [
        placement.needed_by_survival(lakes, "prem_s"),
        placement.needed_by_size(lakes),
        placement.ranking_chart(lakes),
        placement.needed_by_survival(lakes, "first_s"),
        placement.published_table(history.breeding),
    ]
    warnings = [one for one in result.caveats if one.severity != "note" or one.code.startswith("typed")]
    return View(finding, [*warnings, note("credit", CREDIT)], blocks)


def present_regimes(result: LifeTable) -> View:
    regimes = result.regimes
    blocks: list[Block] = []
    if chart := _regime_chart(regimes):
        blocks.append(chart)
    named = [(_(REGIMES[regime.name]), regime.history) for regime in regimes.found]
    if named:
        blocks += [
            placement.needed_by_survival(dict(named), "prem_s"),
            _rates_table(_("The regimes compared"), named),
        ]
    return View(_regime_finding(regimes), regimes.caveats, blocks)


def _regime_finding(regimes: Regimes) -> str:
    if (ratio := regimes.prem_s_ratio) is None:
        return _("There are no two regimes to compare.")
    abundant, sparse = (regime.history for regime in regimes.found)
    finding = _(
        "The abundant stock needs {ratio} times the early survival of the sparse one. "
        "Its fish first spawn at "
        "{short:.0f} mm against {long:.0f} mm, "
        "and {low:.0%} of its adults survive a year against {high:.0%}.",
        ratio=with_interval(ratio, ".1f" if 0.3 < ratio.value < 30 else ".2g"),
        short=abundant.length_at_maturity.value,
        long=sparse.length_at_maturity.value,
        low=abundant.survival.value,
        high=sparse.survival.value,
    )
    return (
        f"{finding} {_('The difference is within chance.')}"
        if ratio.ci and not ratio.excludes(1)
        else finding
    )


def _regime_chart(regimes: Regimes) -> Chart | None:
    if (size := regimes.yearlings) is None or len(size.years) < 2:
        return None
    layers: list[Layer] = [Line(*size.unbroken(), colour="muted", width=0.6)]
    outside = np.ones(len(size.years), bool)
    for regime in regimes.found:
        inside = np.isin(size.years, regime.years)
        outside &= ~inside
        layers.append(
            Points(
                size.years[inside], size.means[inside], _(REGIMES[regime.name]), _REGIME_COLOURS[regime.name]
            )
        )
    if outside.any():
        layers.append(Points(size.years[outside], size.means[outside], _("Left out"), "muted", hollow=True))
    return Chart(
        _("The years of each regime"), Axis(_("Year"), whole=True), Axis(_("Length at 1+ (mm)")), layers
    )
