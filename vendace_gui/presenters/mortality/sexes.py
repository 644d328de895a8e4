"""Extra male mortality: the answer in brief, and the published methods in detail."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from core.i18n import _
from core.samples.counts import FEMALE, SEXES
from core.sex_ratio.extra_mortality import METHODS, SexMortalityResult
from core.sex_ratio.proportions import Proportions
from core.sex_ratio.sex_curves import SexCurves
from core.statistics import Estimate, Floats, fit_line, log_positive, ratio
from vendace_gui.presenters import terms
from vendace_gui.presenters.charts import Axis, Chart, Colour, DragRange, Layer, Line, Points, Rule
from vendace_gui.presenters.mortality.shared import (
    SEX_COLOURS,
    SEX_NAMES,
    age_axis,
    comparison_chart,
    positive,
    share_limits,
    with_interval,
)
from vendace_gui.presenters.tabulating import estimate_cells, estimate_columns, lake_name
from vendace_gui.presenters.view import Block, Column, Table, View

_PUBLISHED_METHOD_NOTES = {
    "small_units",
    "units_pooled",
    "no_sex_curves",
    "sex_curve_zeros",
    "no_proportions",
}


def present_sex_mortality(result: SexMortalityResult) -> View:
    blocks: list[Block] = []
    if result.counts is not None and result.ages is not None:
        blocks.append(_logistic_chart(result))
    elif result.proportions:
        blocks.append(_proportions_chart(result.proportions))
    # What concerns only the published methods stands under their table, not under the main answer.
    aside = [
        message for message in result.caveats if message.code in _PUBLISHED_METHOD_NOTES and result.logistic
    ]
    blocks += _summary_tables(result, notes=[message.text for message in aside])
    return View(_finding(result), [message for message in result.caveats if message not in aside], blocks)


def present_sex_methods(result: SexMortalityResult) -> View:
    return View(_finding(result), result.caveats, list(_details(result)))


def d_finding(d: Estimate) -> str:
    values = {"d": with_interval(d), "share": math.exp(-abs(d.value))}
    if d.ci is None:
        return _("Extra male mortality D is {d}. The data do not show how sure that is.", **values)
    if not d.excludes(0):
        return _(
            "These fish do not show that either sex dies faster: extra male mortality D is {d}.", **values
        )
    if d.value > 0:
        return _(
            "Males die faster: their yearly survival is {share:.0%} of the females'. "
            "Extra male mortality D is {d}.",
            **values,
        )
    return _(
        "Females die faster: their yearly survival is {share:.0%} of the males'. "
        "Extra male mortality D is {d}.",
        **values,
    )


def _finding(result: SexMortalityResult) -> str:
    d = result.by_method[result.method] if result.method else None
    return d_finding(d) if d else _("Extra male mortality cannot be estimated from these fish.")


def _details(result: SexMortalityResult) -> Iterator[Block]:
    if result.counts is not None and result.ages is not None:
        yield _logistic_chart(result)
    if sum(d is not None for d in result.by_method.values()) > 1:
        by_name = {_(METHODS[method]): d for method, d in result.by_method.items()}
        leading = _(METHODS[result.method]) if result.method else ""
        axis = _("Extra male mortality D (per year)")
        yield comparison_chart(_("The methods side by side"), axis, by_name, leading, zero=True)
    if result.proportions:
        yield _proportions_chart(result.proportions)
    if result.catch_curves:
        yield _curves_chart(result.catch_curves)
    if result.proportions:
        yield _shares_table(result.proportions)
    yield from _summary_tables(result, every_start=True)


def _share_axis() -> Axis:
    return Axis(_("Females"), percent=True, low=0, high=1.03)


def _logistic_chart(result: SexMortalityResult) -> Chart:
    assert result.counts is not None
    assert result.ages is not None
    counts, (first, last) = result.counts, result.ages
    females, fish = np.nansum(counts.n[..., FEMALE], 0), np.nansum(counts.n, (0, 2))
    share, (low, high) = ratio(females, fish), share_limits(females, fish)
    used = (counts.ages >= first) & (counts.ages <= last)
    layers: list[Layer] = [Rule(y=0.5)]
    if result.logistic and result.fitted is not None:
        layers.append(Line(counts.ages[used], result.fitted, _(METHODS["logistic"]), "ink"))
    for kept, label in ((used & (fish > 0), _("Observed")), (~used & (fish > 0), "")):
        bars: dict[str, Any] = {"low": low[kept], "high": high[kept]} if counts.is_counted else {}
        names = [_("{fish:,.0f} fish", fish=n) for n in fish[kept]] if counts.is_counted else []
        layers.append(
            Points(counts.ages[kept], share[kept], label, "female", hollow=not label, names=names, **bars)
        )
    drag = DragRange("ages", first, last, _("Ages used"))
    return Chart(_("Share of females by age"), age_axis(), _share_axis(), layers, drag)


def _start_name(start: float | None) -> str:
    return _("As observed") if start is None else _("From {share:.0%}", share=start)


def _proportions_chart(fit: Proportions) -> Chart:
    """The paper's Figure 2."""
    ages = fit.all_ages
    used = (ages >= fit.ages.first) & (ages <= fit.ages.last)
    layers: list[Layer] = [Rule(y=0.5)]
    for index, (start, d) in enumerate(fit.fits.items()):
        colour: Colour = "female" if start is None else ("ink", "muted", "accent")[index - 1]
        label = _("{name}, D = {d:.2f}", name=_start_name(start), d=d.value) if d else _start_name(start)
        if d:
            layers.append(
                Line(ages, fit.predicted(start), label, colour, "solid" if start is None else "dash")
            )
        if start is None:
            low, high = fit.female - fit.se, fit.female + fit.se
            layers += [
                Points(ages[used], fit.female[used], label, colour, low=low[used], high=high[used]),
                Points(ages[~used], fit.female[~used], "", colour, True, low=low[~used], high=high[~used]),
            ]
        elif d:
            layers.append(Points(ages[used], fit.adjusted(start)[: ages.size][used], label, colour, size=0.6))
    drag = DragRange("proportion_ages", *fit.ages, _("Ages used"))
    return Chart(_("Mean share of females, ± SE"), age_axis(), _share_axis(), layers, drag)


def _curves_chart(curves: SexCurves) -> Chart:
    """The paper's Figure 1."""
    ages = np.arange(1, len(curves.shares) + 1)
    used = (ages >= curves.ages.first) & (ages <= curves.ages.last)
    layers: list[Layer] = []
    for sex, z in (("female", curves.z_female), ("male", curves.z_male)):
        shares, colour = positive(curves.shares[:, SEXES[sex]]), SEX_COLOURS[sex]
        label = _("{name}, Z = {z:.2f}", name=_(SEX_NAMES[sex]), z=z)
        if line := fit_line(ages[used], log_positive(shares[used])):
            layers.append(Line(ages[used], np.exp(line.at(ages[used])), label, colour))
        layers += [
            Points(ages[used], shares[used], label, colour),
            Points(ages[~used], shares[~used], colour=colour, hollow=True),
        ]
    axis = Axis(_("Mean share of that sex's fish"), log=True)
    drag = DragRange("curve_ages", *curves.ages, _("Ages used"))
    return Chart(_("Catch curves of the sexes"), age_axis(), axis, layers, drag)


def _odds(shares: Floats) -> Floats:
    return ratio(shares, 1 - shares)


def _shares_table(fit: Proportions) -> Table:
    """The paper's Table 1."""
    heads = [
        Column(_("Age")),
        Column(_("Females"), ".1%"),
        Column(_("SE"), ".1%"),
        Column("n"),
        Column("p", "p"),
        Column(_("Females per male"), ".2f"),
        *(Column(_("Fitted") if start is None else _start_name(start), ".2f") for start in fit.fits),
    ]
    values = [fit.all_ages, fit.female, fit.se, fit.n, fit.p, _odds(fit.female)]
    rows = np.transpose([*values, *(_odds(fit.predicted(start)) for start in fit.fits)])
    footnote = _(
        "n is the number of lakes or years, and p tests against 50 %. The last columns are females per male "
        "as fitted, and as fitted from an assumed share of females at age {age}.",
        age=fit.ages.first,
    )
    return Table(
        _("Females by age"),
        heads,
        rows[np.isfinite(fit.female)].tolist(),
        footnote=terms.explained(terms.STANDARD_ERROR, after=footnote),
    )


def _summary_tables(
    result: SexMortalityResult, *, every_start: bool = False, notes: Sequence[str] = ()
) -> Iterator[Table]:
    if result.lakes:
        rows = [(lake_name(lake), *estimate_cells(d)) for lake, d in result.lakes.items()]
        heads = (Column(_("Lake")), *estimate_columns("D"))
        yield Table(
            _("Extra male mortality by lake"),
            heads,
            rows,
            keys=list(result.lakes),
            footnote=terms.explained(terms.EXTRA_MALE_MORTALITY),
        )
    found = []
    if result.logistic and result.ages:
        found.append((_(METHODS["logistic"]), result.ages, result.logistic))
    if fit := result.proportions:
        for start, d in fit.fits.items():
            if d and (every_start or start == fit.start):
                assumed = _("Proportions, from {share:.0%} females", share=start)
                found.append((_(METHODS["proportions"]) if start is None else assumed, fit.ages, d))
    if curves := result.catch_curves:
        found.append((_(METHODS["catch_curves"]), curves.ages, curves.d))
    if found:
        leading = result.by_method[result.method] if result.method else None
        yield Table(
            _("Extra male mortality by each method"),
            (Column(_("Method")), Column(_("Ages")), *estimate_columns("D")),
            [(name, f"{ages.first}–{ages.last}", *estimate_cells(d)) for name, ages, d in found],
            strong_rows=[index for index, row in enumerate(found) if row[2] is leading],
            footnote=" ".join([terms.explained(terms.EXTRA_MALE_MORTALITY), *notes]),
        )
