"""The user's lakes side by side, and among the published ones."""

from core.growth.across_lakes import AcrossLakes
from core.growth.published import CREDIT, PUBLISHED_CORRELATIONS, TYPICAL_SURVIVAL
from core.growth.rank_correlation import RankCorrelation
from core.i18n import N_, _
from core.messages import note
from vendace_gui.presenters import terms
from vendace_gui.presenters.charts import Chart, Rule
from vendace_gui.presenters.growth import placement
from vendace_gui.presenters.tabulating import estimate_cells, estimate_columns, lake_name
from vendace_gui.presenters.view import Block, Column, Table, View

_LEVEL = 0.05


def present_across_lakes(result: AcrossLakes) -> View:
    lakes = {lake_name(lake): history for lake, history in result.lakes.items()}
    blocks: list[Block] = [
        _survival_chart(lakes),
        _lake_table(result),
        _correlation_table(result),
        placement.needed_by_size(lakes),
        placement.ranking_chart(lakes),
        placement.needed_by_survival(lakes, "prem_s"),
    ]
    return View(_finding(result), [*result.caveats, note("credit", CREDIT)], blocks)


def _finding(result: AcrossLakes) -> str:
    sentences = [_link(name, found) for name, found in _correlations(result).items() if found]
    return " ".join(sentences) or _(
        "There are too few lakes to tell whether adult survival goes with growth."
    )


def _correlations(result: AcrossLakes) -> dict[str, RankCorrelation | None]:
    return {_("Length at first spawning"): result.with_length, _("Growth rate K"): result.with_k}


def _link(name: str, found: RankCorrelation) -> str:
    if found.p > _LEVEL:
        template = N_(
            "{name} has no clear link with adult survival ({lakes} lakes, r = {r:.2f}, p = {p:.2g})."
        )
    elif found.r > 0:
        template = N_("{name} rises with adult survival ({lakes} lakes, r = {r:.2f}, p = {p:.2g}).")
    else:
        template = N_("{name} falls as adult survival rises ({lakes} lakes, r = {r:.2f}, p = {p:.2g}).")
    return _(template, name=name, lakes=found.lakes, r=found.r, p=found.p)


def _survival_chart(lakes: placement.Lakes) -> Chart:
    histories = lakes.values()
    points = placement.own_points(
        lakes, [one.length_at_maturity.value for one in histories], [one.survival for one in histories]
    )
    typical = Rule(y=TYPICAL_SURVIVAL, label=_("Published mean"))
    return Chart(
        _("Adult survival against size"),
        placement.length_axis(),
        placement.survival_axis(),
        [typical, *points],
    )


def _lake_table(result: AcrossLakes) -> Table:
    return Table(
        _("All lakes"),
        [
            Column(_("Lake")),
            Column(_("Length at first spawning (mm)"), ".0f"),
            Column("K", ".2f"),
            *estimate_columns("mS", ".0%"),
            *estimate_columns("premS (%)", ".3f"),
            Column("firstS (%)", ".2f"),
        ],
        [
            (
                lake_name(lake),
                one.length_at_maturity.value,
                one.parameters[1],
                *estimate_cells(one.survival),
                *estimate_cells(one.prem_s, times=100),
                100 * one.first_s.value,
            )
            for lake, one in result.lakes.items()
        ],
        keys=list(result.lakes),
        footnote=terms.explained(terms.SURVIVALS, terms.GROWTH_CURVE),
    )


def _correlation_table(result: AcrossLakes) -> Table:
    return Table(
        _("Spearman's correlation of adult survival with growth"),
        [
            Column(_("Quantity")),
            Column(_("Lakes")),
            Column("r", ".2f"),
            Column("p", "p"),
            Column(_("Published r"), ".2f"),
            Column(_("Published p"), "p"),
        ],
        [
            (name, *((found.lakes, found.r, found.p) if found else (None, None, None)), *published)
            for (name, found), published in zip(
                _correlations(result).items(), PUBLISHED_CORRELATIONS, strict=True
            )
        ],
        footnote=terms.explained(terms.CORRELATION, terms.P_VALUE),
    )
