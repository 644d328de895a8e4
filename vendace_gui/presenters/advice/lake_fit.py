"""How well the simulator fits a lake, and where each of its parameters came from."""

from collections.abc import Iterator

import numpy as np

from core.advice.fit_options import LakeFitOptions
from core.advice.fitted_lake import FittedLake
from core.advice.lake_fit import LakeFit, Parameter
from core.harvest.model import RECRUITMENT_CURVES, LakeModel
from core.harvest.spawning import recruitment_curve
from core.i18n import N_, _
from core.samples.series import STAGES
from core.statistics import Estimate
from vendace_gui.presenters.advice.wording import NOTES_AMONG_ASSUMPTIONS, risk_text, texts_of
from vendace_gui.presenters.charts import Axis, Band, Bars, Chart, Line, Points, Rule
from vendace_gui.presenters.view import Block, Column, Table, View, interval_text

_SOURCES = {
    "fitted": N_("fitted"),
    "typed": N_("typed"),
    "assumed": N_("assumed"),
    "published": N_("assumed, as published"),
}


def present_lake_fit(fit: LakeFit) -> View:
    blocks: list[Block] = [_comparison(fit)]
    if fit.lake is None:
        return View(_("The simulator cannot be fitted to this lake."), fit.caveats, blocks)
    if shares := fit.catch_ages:
        blocks.append(_ages_chart(*shares))
    blocks += [_recruitment_chart(fit, fit.lake), variability_table(fit), _parameters(fit)]
    return View(" ".join(_sentences(fit, fit.lake)), fit.caveats, blocks)


def _sentences(fit: LakeFit, lake: FittedLake) -> Iterator[str]:
    if fit.implausibility:
        yield _("The figures do not describe a plausible lake, so do not rely on this fit.")
    f = fit.fishing_mortality
    assert f is not None
    if f.ci:
        yield _(
            "Today's fishing mortality is {f:.2f} a year (95 % interval {interval}), if natural "
            "mortality is as assumed.",
            f=f.value,
            interval=interval_text(f.ci),
        )
    else:
        yield _(
            "Today's fishing mortality is {f:.2f} a year, if natural mortality is as assumed.",
            f=f.value,
        )
    yield _(
        "The simulated spawning stock averages {stock:,.0f} kg/km², and is under {low:,.0f} in {risk} of "
        "years.",
        stock=lake.criteria.median["biomass"],
        low=lake.model.low_stock,
        risk=risk_text(lake.criteria.risk_mean),
    )
    if fit.catchability:
        yield _("The gear's catchability q is {q:.2g} km² an hour or haul.", q=fit.catchability)


def _comparison(fit: LakeFit) -> Table:
    seen, simulated = fit.seen, fit.calibration.simulated
    measures = (
        (_("Autumn weight at 1+ (g)"), seen.weight, simulated.weight),
        (_("Total mortality Z"), seen.z, simulated.z),
        (_("Catch (kg/km² a year)"), Estimate(seen.yield_), simulated.yield_),
    )
    rows = [
        (title, real and real.value, real and real.ci, value, real and value / real.value - 1)
        for title, real, value in measures
    ]
    columns = [
        Column(_("Measure")),
        Column(_("Observed"), ",.2f"),
        Column(_("95 % interval"), ",.2f", interval=True),
        Column(_("Simulated") if fit.lake else _("Closest simulated"), ",.2f"),
        Column(_("Difference"), ".1%"),
    ]
    footnote = ""
    if seen.sampled:
        footnote = _(
            "Z is estimated alike in the real and the simulated lake: {method}, ages {first}–{last}.",
            method=_(seen.sampled.label),
            first=seen.sampled.ages.first,
            last=seen.sampled.ages.last,
        )
    return Table(_("Observed and simulated"), columns, rows, footnote=footnote)


def variability_table(fit: LakeFit) -> Table:
    columns = [
        Column(_("Measure")),
        Column(_("Years")),
        Column(_("Observed"), ".0%"),
        Column(_("Simulated"), ".0%"),
        Column(_("Range (90 %)"), ".0%", interval=True),
    ]
    rows = [
        (_(STAGES[row.name]), row.years, row.observed, row.simulated, (row.low, row.high))
        for row in fit.variability
    ]
    return Table(
        _("Variation from year to year"),
        columns,
        rows,
        strong_rows=[place for place, row in enumerate(fit.variability) if row.is_understated],
        footnote=_(
            "The standard deviation over the mean. An observed figure needs six years, and includes the "
            "error of measuring."
        ),
    )


def _ages_chart(ages: np.ndarray, observed: np.ndarray, simulated: np.ndarray) -> Chart:
    return Chart(
        _("Ages in the catch"),
        Axis(_("Age (winters)"), whole=True),
        Axis(_("Mean share"), percent=True, low=0),
        [Bars(ages, observed, _("Observed"), "muted"), Points(ages, simulated, _("Simulated"), size=1.3)],
    )


def _recruitment_chart(fit: LakeFit, lake: FittedLake) -> Chart:
    usual = lake.criteria.median["biomass"]
    stock = np.linspace(0, 2.5 * max(usual, lake.model.low_stock), 80)
    by_run = recruitment_curve(lake.model, lake.lanes([lake.today]), stock[:, None]) / 1000
    low, middle, high = np.quantile(by_run, (0.1, 0.5, 0.9), axis=1)
    is_own = fit.calibration.has_own_curve
    return Chart(
        _("Recruitment in the fitted lake"),
        Axis(_("Spawning stock (kg/km²)"), low=0),
        Axis(_("Recruits (thousands/km²)"), low=0),
        [
            *([Band(stock, low, high, _("Likely range (80 %)"))] if is_own else []),
            Line(stock, middle, _("The lake's own curve") if is_own else _("The published curve, scaled")),
            Rule(x=usual, label=_("Mean stock today"), colour="ink"),
            Rule(x=lake.model.low_stock, label=_("Low stock"), colour="bad", dash="dot"),
        ],
    )


def _parameters(fit: LakeFit) -> Table:
    columns = [Column(_("Parameter")), Column(_("Value"), ",.4g"), Column(_("Unit")), Column(_("Source"))]
    return Table(
        _("Where each parameter came from"),
        columns,
        [_parameter_row(parameter) for parameter in fit.parameters],
        footnote=" ".join(
            [
                *texts_of(fit, NOTES_AMONG_ASSUMPTIONS),
                _("All other constants are as published by Marjomäki (2005)."),
            ]
        ),
    )


def _parameter_row(parameter: Parameter) -> tuple[str, float | str, str, str]:
    name, value, source = parameter
    if name == "a":
        return _("Today's intensity a"), value, "", _(_SOURCES[source])
    spec = {**LakeFitOptions.declared(), **LakeModel.declared()}[name].spec
    shown = _(RECRUITMENT_CURVES[value]) if isinstance(value, str) else value
    return _(spec.label), shown, _(spec.unit), _(_SOURCES[source])
