"""Total mortality: the answer in brief, and every method and group in detail."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from core.i18n import _
from core.mortality.estimators import Estimates
from core.mortality.total import MortalityResult
from core.samples.counts import SEXES
from core.statistics import Floats
from vendace_gui.presenters import terms
from vendace_gui.presenters.charts import Axis, Chart, Colour, DragRange, Layer, Line, Points, Rule
from vendace_gui.presenters.mortality.shared import (
    SEX_COLOURS,
    SEX_NAMES,
    age_axis,
    comparison_chart,
    estimate_points,
    positive,
    with_interval,
    year_axis,
    yearly_line,
)
from vendace_gui.presenters.tabulating import estimate_cells, estimate_columns, lake_name
from vendace_gui.presenters.view import Block, Column, Table, View, interval_text


def present_mortality(result: MortalityResult) -> View:
    blocks: list[Block] = [_catch_curves(result)]
    if result.lakes:
        blocks.append(_lake_table(result))
    if result.fit.leading:
        blocks.append(_method_table(result))
    return View(_finding(result), result.caveats, blocks)


def present_mortality_methods(result: MortalityResult) -> View:
    return View(_finding(result), result.caveats, list(_details(result)))


def _finding(result: MortalityResult) -> str:
    if (z := result.fit.leading) is None:
        return _("Total mortality cannot be estimated from these fish.")
    values = {"z": with_interval(z), "share": -math.expm1(-z.value), **result.ages._asdict()}
    lakes = sorted((fit.leading.value, lake) for lake, fit in result.lakes.items() if fit.leading)
    if len(lakes) < 2:
        return _(
            "About {share:.0%} of the fish aged {first}–{last} die each year: total mortality Z is {z}.",
            **values,
        )
    return _(
        "Over all the lakes, about {share:.0%} of the fish aged {first}–{last} die each year: total "
        "mortality Z is {z}. It ranges from {low:.2f} in {low_lake} to {high:.2f} in {high_lake}.",
        low=lakes[0][0],
        low_lake=lake_name(lakes[0][1]),
        high=lakes[-1][0],
        high_lake=lake_name(lakes[-1][1]),
        **values,
    )


def _details(result: MortalityResult) -> Iterator[Block]:
    fit = result.fit
    yield _catch_curves(result)
    if fit.method is None:
        return
    by_name = {_(fit.label(method)): z for method, z in fit.by_method.items()}
    yield comparison_chart(_("The methods side by side"), _z_title(), by_name, _(fit.label(fit.method)))
    yield _method_table(result)
    if result.lakes:
        by_lake = {lake_name(lake): own.leading for lake, own in result.lakes.items()}
        yield comparison_chart(_("By lake"), _z_title(), by_lake)
        yield _lake_table(result)
    if result.year_classes:
        yield _year_class_chart(result)
    if len(result.years) > 1:
        yield _year_chart(result)
    if result.sexes:
        yield _group_table(
            _("By sex"), _("Sex"), {_(SEX_NAMES[sex]): own for sex, own in result.sexes.items()}
        )
    if len(result.years) > 1:
        yield _year_table(result)
    if rows := [(one.hatched, one.ages.size, *estimate_cells(one.z)) for one in result.year_classes if one.z]:
        heads = (Column(_("Year class")), Column(_("Ages seen")), *estimate_columns("Z"))
        yield Table(_("By year class"), heads, rows, folded=True)


def _z_title() -> str:
    return _("Total mortality Z (per year)")


def _catch_curves(result: MortalityResult) -> Chart:
    counts = result.counts
    layers = list(_curve(result, np.nansum(counts.n, (0, 2)), result.fit, _("All fish"), "ink"))
    if len(result.sexes) > 1:
        for sex, fit in result.sexes.items():
            fish = np.nansum(counts.n[..., SEXES[sex]], 0)
            layers += _curve(result, fish, fit, _(SEX_NAMES[sex]), SEX_COLOURS[sex])
    return Chart(
        _("Catch by age"),
        age_axis(),
        Axis(_("Fish caught") if counts.is_counted else _("Catch rate"), log=True),
        layers,
        DragRange("ages", *result.ages, _("Ages used")),
    )


def _curve(
    result: MortalityResult, fish: Floats, fit: Estimates, name: str, colour: Colour
) -> Iterator[Layer]:
    """The catch, hollow outside the range, and a line of the leading slope that adds up to the same catch."""
    ages = result.counts.ages
    used = np.isin(ages, fit.counts.ages[np.isfinite(fit.counts.by_age)])
    label = _("{name}, Z = {z:.2f}", name=name, z=fit.leading.value) if fit.leading else name
    if fit.leading and used.any():
        shape = np.exp(-fit.leading.value * (ages[used] - ages[used][0]))
        line = shape * fish[used].sum() / shape.sum()
        # Far below the rarest age, the line would only stretch the axis.
        yield Line(ages[used], np.where(line >= np.nanmin(positive(fish)) / 10, line, np.nan), label, colour)
    yield Points(ages[used], positive(fish[used]), label, colour)
    yield Points(ages[~used], positive(fish[~used]), colour=colour, hollow=True)


def _method_table(result: MortalityResult) -> Table:
    fit = result.fit
    rows = [
        (_(fit.label(method)), *estimate_cells(z), z.se if z else None, math.exp(-z.value) if z else None)
        for method, z in fit.by_method.items()
        if z or not fit.is_two_age_ratio
    ]
    leading = _(fit.label(fit.method)) if fit.method else ""
    footnote = _("The estimate in bold leads.")
    if result.one_age_later:
        footnote = _(
            "The estimate in bold leads. Without the youngest age it would be {z:.2f}.",
            z=result.one_age_later.value,
        )
    return Table(
        _("Total mortality by each method"),
        (
            Column(_("Method")),
            *estimate_columns("Z"),
            Column(_("SE"), ".3f"),
            Column(_("Yearly survival"), ".0%"),
        ),
        rows,
        strong_rows=[index for index, row in enumerate(rows) if row[0] == leading],
        footnote=terms.explained(terms.TOTAL_MORTALITY, terms.STANDARD_ERROR, after=footnote),
    )


def _group_table(
    title: str, heading: str, groups: Mapping[str, Estimates], keys: tuple[str, ...] = ()
) -> Table:
    rows = [
        (
            name,
            _(fit.label(fit.method)) if fit.method else None,
            interval_text(fit.counts.span, "") if fit.counts.total else None,
            fit.counts.total,
            *estimate_cells(fit.leading),
            *(estimate_cells(fit.curves.get(method))[0] for method in ("regression", "chapman_robson")),
        )
        for name, fit in groups.items()
    ]
    heads = (
        Column(heading),
        Column(_("Method")),
        Column(_("Ages")),
        Column(_("Fish"), ",.0f"),
        *estimate_columns("Z"),
        Column(_("Regression"), ".2f"),
        Column(_("Chapman–Robson"), ".2f"),
    )
    return Table(title, heads, rows, keys=keys, footnote=terms.explained(terms.TOTAL_MORTALITY))


def _lake_table(result: MortalityResult) -> Table:
    lakes = {lake_name(lake): fit for lake, fit in result.lakes.items()}
    return _group_table(_("Total mortality by lake"), _("Lake"), lakes, tuple(result.lakes))


def _year_class_chart(result: MortalityResult) -> Chart:
    layers: list[Layer] = []
    for index, one in enumerate(result.year_classes):
        years = one.hatched + one.ages
        names = [_("Year class {year}, age {age}", year=one.hatched, age=age) for age in one.ages]
        layers += [
            Line(years, one.abundance, colour=index),
            Points(years, one.abundance, colour=index, size=0.6, names=names),
        ]
    has_effort = any(lake.effort is not None for lake in result.fit.followed)
    title = _("Fish per unit effort") if has_effort else _("Share of the year's fish")
    return Chart(_("Each year class through the years"), year_axis(), Axis(title, log=True), layers)


def _year_chart(result: MortalityResult) -> Chart:
    years = np.array([row.year for row in result.years])
    pairs = [row.to_next_year for row in result.years]
    layers: list[Layer] = [
        *yearly_line(years + 0.5, pairs, _("Year classes, to the next year"), "main"),
        estimate_points(
            years, [row.curve for row in result.years], label=_("Catch curve"), colour="muted", size=0.8
        ),
    ]
    if result.fit.leading:
        layers.append(Rule(y=result.fit.leading.value, label=_("All years"), colour="accent"))
    return Chart(_("By year"), year_axis(), Axis(_z_title()), layers)


def _year_table(result: MortalityResult) -> Table:
    return Table(
        _("By year"),
        (
            Column(_("Year")),
            Column(_("Fish"), ",.0f"),
            *estimate_columns(_("Catch curve")),
            Column(_("Year classes, to the next year"), ".2f"),
        ),
        [(row.year, row.fish, *estimate_cells(row.curve), row.to_next_year) for row in result.years],
        folded=True,
        footnote=_("A single year says little: its Z swings with the strength of the year classes."),
    )
