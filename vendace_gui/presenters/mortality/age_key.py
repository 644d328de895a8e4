"""The age-length key."""

import numpy as np

from core.i18n import _
from core.mortality.age_key import AgeKeyResult
from core.statistics import Estimate
from vendace_gui.presenters import terms
from vendace_gui.presenters.charts import Axis, Bars, Chart, Points
from vendace_gui.presenters.mortality.shared import age_axis, with_interval
from vendace_gui.presenters.view import Block, Column, Table, View

_AGES_IN_COLOUR = 7  # older ages share one bar


def present_age_key(result: AgeKeyResult) -> View:
    commonest = max(result.ages, key=lambda row: row.share)
    finding = _(
        "{aged:,.0f} aged fish give ages to {fish:,.0f} measured fish. "
        "The commonest age is {age}, at {share}.",
        aged=result.aged,
        fish=result.fish.sum(),
        age=commonest.age,
        share=with_interval(Estimate.from_se(commonest.share, commonest.se), ".0%"),
    )
    if np.isclose(result.aged, result.fish.sum()) and result.unassigned.empty:
        finding = _("All {fish:,.0f} measured fish are aged, so no key is needed.", fish=result.aged)
    heads = (
        Column(_("Age")),
        Column(_("Aged fish"), ",.0f"),
        Column(_("Share"), ".1%"),
        Column(_("SE"), ".1%"),
        Column(_("Mean length (mm)"), ".0f"),
    )
    rows = [(row.age, row.aged, row.share, row.se, row.mean_length) for row in result.ages]
    blocks: list[Block] = [
        _length_chart(result),
        _age_chart(result),
        Table(_("Ages by the key"), heads, rows, footnote=terms.explained(terms.STANDARD_ERROR)),
    ]
    if not result.unassigned.empty:
        unassigned = (Column(_("Length class from (mm)")), Column(_("Fish"), ",.0f"))
        blocks.append(Table(_("Fish without an age"), unassigned, list(result.unassigned.items())))
    return View(finding, result.caveats, blocks)


def _length_chart(result: AgeKeyResult) -> Chart:
    width, ages = result.width, [row.age for row in result.ages]
    tops = result.fish.cumsum(-1)
    last = min(len(ages), _AGES_IN_COLOUR) - 1
    layers, base = [], np.zeros(len(tops))
    for index, age in enumerate(ages[: last + 1]):
        top = tops[:, index if index < last else -1]
        label = _("Age {age}", age=age) if index < last or age == ages[-1] else _("{age} and older", age=age)
        layers.append(Bars(result.classes + width / 2, top, label, index, 0.9 * width, base))
        base = top
    if not (left := result.unassigned).empty:
        middles = left.index.to_numpy() + width / 2
        layers.append(Bars(middles, left.to_numpy(), _("No age"), "muted", 0.9 * width, hollow=True))
    return Chart(_("Lengths by age"), Axis(_("Length (mm)")), Axis(_("Fish"), low=0), layers)


def _age_chart(result: AgeKeyResult) -> Chart:
    ages, share, se = np.transpose([(row.age, row.share, row.se) for row in result.ages])
    layers = (Bars(ages, share), Points(ages, share, colour="ink", size=0.5, low=share - se, high=share + se))
    return Chart(_("Share of each age, ± SE"), age_axis(), Axis(_("Share"), percent=True, low=0), layers)
