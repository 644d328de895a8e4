"""First-year mortality from logbooks and samples, beside the life table's."""

import math
from collections.abc import Iterator

import numpy as np

from core.growth.first_year import FirstYear
from core.i18n import _
from core.statistics import Estimate
from vendace_gui.presenters import terms
from vendace_gui.presenters.charts import Axis, Band, Chart, Colour, Layer, Line, Points
from vendace_gui.presenters.growth.wording import with_interval
from vendace_gui.presenters.tabulating import estimate_cells, estimate_columns
from vendace_gui.presenters.view import Column, Table, View


def present_first_year(result: FirstYear) -> View:
    return View(
        " ".join(_finding(result)), result.caveats, [_chart(result), _summary(result), _years(result)]
    )


def _finding(result: FirstYear) -> Iterator[str]:
    z = result.z
    yield _(
        "From egg to first autumn, mortality is Z = {z}: about 1 egg in {eggs:,.2g} becomes a recruit.",
        z=with_interval(z, ".1f"),
        eggs=math.exp(z.value),
    )
    if (expected := result.life_table_z) is None:
        return
    text = with_interval(expected, ".1f")
    if z.ci is None:
        yield _("A steady stock would have Z = {z} by the life table.", z=text)
    elif result.differs_from_life_table:
        yield _(
            "The life table's Z = {z} differs from that: the stock may not be steady, or the gear selects.",
            z=text,
        )
    else:
        yield _("The life table's Z = {z} is within chance of that.", z=text)


def _level(years: list[float], z: Estimate, label: str, colour: Colour) -> Iterator[Layer]:
    if z.ci:
        yield Band(years, [z.ci[0]] * 2, [z.ci[1]] * 2, label, colour)
    yield Line(years, [z.value] * 2, label, colour)


def _chart(result: FirstYear) -> Chart:
    ends = [result.year_classes[0] - 0.5, result.year_classes[-1] + 0.5]
    layers = list(_level(ends, result.z, _("Direct, from logbooks"), "main"))
    if result.life_table_z:
        layers += _level(ends, result.life_table_z, _("Life table"), "accent")
    layers.append(Points(result.year_classes, result.yearly_z, _("Year class"), "ink"))
    title = _("First-year mortality, with 95 % bands of the means")
    return Chart(
        title, Axis(_("Year class"), whole=True), Axis(_("Z from egg to first autumn")), layers, wide=True
    )


def _summary(result: FirstYear) -> Table:
    before, after = result.split or (None, None)
    estimates = {
        _("Direct, from logbooks"): result.z,
        _("Before hatching"): before,
        _("After hatching"): after,
        _("Life table"): result.life_table_z,
    }
    return Table(
        _("First-year mortality"),
        [Column(_("Estimate")), *estimate_columns("Z", ".2f"), Column(_("Survival (%)"), ".2g")],
        [(name, *estimate_cells(z), 100 * math.exp(-z.value)) for name, z in estimates.items() if z],
        strong_rows=[0],
        footnote=terms.explained(terms.TOTAL_MORTALITY),
    )


def _years(result: FirstYear) -> Table:
    columns = {
        Column(_("Year class")): result.year_classes,
        Column(_("Eggs per unit effort"), ",.3g"): result.eggs,
        Column(_("Larvae per unit effort"), ",.3g"): result.larvae,
        Column(_("Recruits per unit effort"), ",.3g"): result.recruits,
        Column("Z", ".2f"): result.yearly_z,
    }
    known = {column: values for column, values in columns.items() if not np.isnan(values).all()}
    return Table(_("Year by year"), list(known), np.column_stack(list(known.values())).tolist(), folded=True)
