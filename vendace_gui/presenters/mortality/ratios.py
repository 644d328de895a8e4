"""Hoenig's methods: mortality from sex ratios."""

import math
from collections.abc import Iterator

import numpy as np

from core.i18n import _
from core.sex_ratio.change_in_ratio import ChangeResult
from core.sex_ratio.seasonal_ratio import SeasonalResult, ratio_at_recruitment
from core.sex_ratio.standing_ratio import StandingResult, expected_ratio
from core.statistics import Estimate, fit_line, log_positive, normal_quantile, ratio
from vendace_gui.presenters import terms
from vendace_gui.presenters.charts import Axis, Chart, Layer, Line, Points, Rule
from vendace_gui.presenters.mortality.sexes import d_finding
from vendace_gui.presenters.mortality.shared import (
    positive,
    with_interval,
    year_axis,
    yearly_line,
)
from vendace_gui.presenters.tabulating import estimate_cells, estimate_columns, lake_name
from vendace_gui.presenters.view import Block, Column, Table, View

_TEETH = 3
_PUBLISHED_Z = (0.85, 1.09)  # of females and males in Järvi's samples (Marjomäki et al. 2023)


def present_change_in_ratio(result: ChangeResult) -> View:
    sentences = (_trend_finding(result.trend), _survival_finding(result))
    finding = " ".join(filter(None, sentences[::-1] if result.cohorts else sentences))
    return View(finding, result.caveats, list(_change_blocks(result)))


def _trend_finding(trend: Estimate | None) -> str:
    if trend is None or trend.ci is None:
        return _("There are too few years to show a trend in the sex ratio.")
    change = Estimate(math.expm1(trend.value), ci=(math.expm1(trend.ci[0]), math.expm1(trend.ci[1])))
    text = with_interval(change, ".1%")
    if not trend.excludes(0):
        return _(
            "The sex ratio has no clear trend: males per female change each year by {change}.", change=text
        )
    if trend.value > 0:
        return _(
            "Males are getting commoner, as when the females' mortality grows or the stock gets younger: "
            "males per female change each year by {change}.",
            change=text,
        )
    return _(
        "Males are getting scarcer, as when their mortality grows or the stock ages: "
        "males per female change each year by {change}.",
        change=text,
    )


def _survival_finding(result: ChangeResult) -> str:
    if result.cohorts:
        return d_finding(result.cohorts)
    if math.isnan((median := result.median_survival_ratio).value):
        return ""
    return _("The median ratio of male to female survival is {ratio}.", ratio=with_interval(median))


def _change_blocks(result: ChangeResult) -> Iterator[Block]:
    lakes = list(dict.fromkeys(year.lake for year in result.years))
    yield _trend_chart(result, lakes)
    if result.pairs:
        yield _survival_chart(result, lakes)
    first = int(len(lakes) == 1)
    if result.pairs:
        heads = [Column(_("Lake")), Column(_("Years")), Column(_("Male / female survival"), ".2f")]
        if result.has_ages:
            heads += [*estimate_columns("D"), Column(_("Recruits left in"), ".2f")]
        rows = [
            (lake_name(p.lake), f"{p.year}–{p.year + 1}", p.survival_ratio, p.d, p.ci, p.with_recruits)
            for p in result.pairs
        ]
        yield Table(
            _("From year to year"),
            heads[first:],
            [row[first : len(heads)] for row in rows],
            footnote=terms.explained(terms.EXTRA_MALE_MORTALITY),
        )
    counts = (Column(_("Females"), ",.0f"), Column(_("Males"), ",.0f"), Column(_("Males per female"), ".3f"))
    yield Table(
        _("By year"),
        (Column(_("Lake")), Column(_("Year")), *counts)[first:],
        [(lake_name(y.lake), y.year, y.females, y.males, y.males_per_female)[first:] for y in result.years],
        folded=True,
    )


def _trend_chart(result: ChangeResult, lakes: list[str]) -> Chart:
    layers: list[Layer] = []
    if result.median_males_per_female > 0:
        layers.append(Rule(y=result.median_males_per_female, label=_("Median")))
    for index, lake in enumerate(lakes):
        years, ratios = np.transpose([(y.year, y.males_per_female) for y in result.years if y.lake == lake])
        layers += yearly_line(years, positive(ratios), lake_name(lake) if len(lakes) > 1 else "", index)
        if len(lakes) == 1 and result.trend and (line := fit_line(years, log_positive(ratios))):
            layers.append(Line(years, np.exp(line.at(years)), _("Trend"), "accent"))
    return Chart(_("Sex ratio by year"), year_axis(), Axis(_("Males per female"), log=True), layers)


def _survival_chart(result: ChangeResult, lakes: list[str]) -> Chart:
    layers: list[Layer] = [Rule(y=1.0, colour="ink", dash="dot")]
    if (median := result.median_survival_ratio.value) > 0:
        layers.append(Rule(y=median, label=_("Median")))
    for index, lake in enumerate(lakes):
        pairs = [pair for pair in result.pairs if pair.lake == lake]
        years, ratios = [pair.year for pair in pairs], [pair.survival_ratio for pair in pairs]
        if len(lakes) > 1:
            layers.append(Points(years, ratios, lake_name(lake), index, size=0.8))
        elif result.has_ages:
            high, low = np.exp(-np.transpose([pair.ci or (math.nan, math.nan) for pair in pairs]))
            biased = [pair.with_recruits for pair in pairs]
            layers += [
                Points(years, ratios, _("Same year classes"), low=low, high=high),
                Points(years, biased, _("Recruits left in"), "muted", hollow=True),
            ]
        else:
            layers += yearly_line(years, ratios, _("Recruits left in"), "main")
    return Chart(_("From year to year"), year_axis(), Axis(_("Male / female survival"), log=True), layers)


def present_standing_ratio(result: StandingResult) -> View:
    finding = _("The number of females per male is {ratio}.", ratio=with_interval(result.females_per_male))
    if result.z_female and result.z_male:
        finding += " " + _rates_finding(result.z_female, result.z_male)
    elif result.z_ratio:
        finding += " " + _(
            "If that is due to mortality alone, the males' is {ratio:.2f} times the females'.",
            ratio=result.z_ratio.value,
        )
    estimates = {
        _("Females per male"): result.females_per_male,
        _("Male / female mortality"): result.z_ratio,
        _("Total mortality of females"): result.z_female,
        _("Total mortality of males"): result.z_male,
        _("Extra male mortality"): result.d,
    }
    charts = [_standing_chart(result, result.z_ratio)] if result.z_ratio else []
    return View(finding, result.caveats, [*charts, _estimate_table(estimates)])


def _rates_finding(female: Estimate, male: Estimate) -> str:
    return _(
        "Total mortality Z is then {female} for females and {male} for males.",
        female=with_interval(female),
        male=with_interval(male),
    )


def _estimate_table(estimates: dict[str, Estimate | None]) -> Table:
    rows = [(name, *estimate_cells(one)) for name, one in estimates.items() if one]
    return Table(_("Estimates"), (Column(_("Quantity")), *estimate_columns(_("Value"))), rows)


def _standing_chart(result: StandingResult, z_ratio: Estimate) -> Chart:
    options, observed = result.options, result.females_per_male
    times = np.linspace(0.5 * min(1, z_ratio.value), 1.3 * max(1.5, z_ratio.value), 60)
    z_female = options.z_male / times if options.z_male else options.z_female or 1.0
    curve = expected_ratio(z_female, z_female * times, options.delay, options.recruit_ratio)
    low, high = observed.ci or (math.nan, math.nan)
    layers = (
        Line(times, np.where(curve < 5 * observed.value, curve, np.nan), _("Expected")),
        Points([z_ratio.value], [observed.value], _("Observed"), "accent", size=1.3, low=[low], high=[high]),
    )
    axes = Axis(_("Male / female mortality")), Axis(_("Females per male"), low=0)
    return Chart(_("The ratio that mortality would give"), *axes, layers)


def present_seasonal_ratio(result: SeasonalResult) -> View:
    if result.d is None:
        z_female, z_male = _PUBLISHED_Z
        title = _("An illustration, not these fish: Z of {female} and {male}", female=z_female, male=z_male)
        tooth = _saw_tooth(ratio_at_recruitment(z_female, z_male), z_male - z_female)
        finding = _("These fish do not show how the sex ratio changes through the year.")
        return View(finding, result.caveats, [_seasonal_chart(title, [tooth])])
    finding = _("Through the year, the sex ratio changes as if D were {d}.", d=with_interval(result.d))
    if result.z_female and result.z_male:
        finding += " " + _rates_finding(result.z_female, result.z_male)
    observed = positive(ratio(result.females, result.males))
    margin = np.exp(normal_quantile() * np.sqrt(ratio(1, result.females) + ratio(1, result.males)))
    layers: list[Layer] = [
        _saw_tooth(result.start, result.d.value),
        Points(
            result.times, observed, _("Observed"), "accent", low=observed / margin, high=observed * margin
        ),
    ]
    estimates = {
        _("Extra male mortality"): result.d,
        _("Total mortality of females"): result.z_female,
        _("Total mortality of males"): result.z_male,
    }
    samples = Table(
        _("Samples"),
        (
            Column(_("Part of the year since recruitment"), ".2f"),
            Column(_("Females"), ",.0f"),
            Column(_("Males"), ",.0f"),
            Column(_("Females per male"), ".2f"),
        ),
        np.transpose([result.times, result.females, result.males, observed]).tolist(),
    )
    chart = _seasonal_chart(_("The sex ratio through the year"), layers)
    return View(finding, result.caveats, [chart, _estimate_table(estimates), samples])


def _saw_tooth(start: float, d: float) -> Line:
    """The ratio drifts through each year, and the next year class of recruits sets it back."""
    times = np.linspace(0, 1, 25)
    years = np.concatenate([times + year for year in range(_TEETH)])
    return Line(years, np.tile(start * np.exp(np.minimum(d * times, 50)), _TEETH), _("Expected"))


def _seasonal_chart(title: str, layers: list[Layer]) -> Chart:
    return Chart(title, Axis(_("Years since recruitment")), Axis(_("Females per male")), layers, wide=True)
