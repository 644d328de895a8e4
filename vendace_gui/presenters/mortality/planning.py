"""The simulations: how biased the methods are, and how many fish to sample."""

from collections.abc import Iterator, Mapping

import numpy as np

from core.i18n import _, ngettext
from core.mortality.estimators import METHODS as Z_METHODS
from core.sex_ratio.bias_study import BiasResult
from core.sex_ratio.extra_mortality import METHODS as D_METHODS
from core.sex_ratio.sample_plan import SAMPLE_SIZES, PlanResult
from core.sex_ratio.trials import Performance
from core.statistics import Floats
from vendace_gui.presenters.charts import Axis, Chart, Layer, Line, Points, Rule
from vendace_gui.presenters.view import Column, Table, View

_BySigma = Mapping[float, Mapping[str, Performance]]
_MIN_COVERAGE = 0.9
_SPREAD_OF_ROWS = 0.5  # how much of a method's row its trials share


def present_bias_study(result: BiasResult) -> View:
    z = {trial.sigma: trial.z for trial in result.trials}
    d = {trial.sigma: trial.d for trial in result.trials}
    blocks = (
        _bias_chart(_("Error in total mortality, ± SD"), Z_METHODS, z),
        _bias_chart(_("Error in extra male mortality, ± SD"), D_METHODS, d),
        _bias_table(_("Total mortality"), Z_METHODS, z),
        _bias_table(_("Extra male mortality"), D_METHODS, d),
    )
    return View(_bias_finding(result), result.caveats, blocks)


def _bias_finding(result: BiasResult) -> str:
    trial = result.trials[-1]
    sentences = [_("{runs} lakes were simulated with σ = {sigma}.", runs=result.runs, sigma=trial.sigma)]
    for rate, names, found in (("Z", Z_METHODS, trial.z), ("D", D_METHODS, trial.d)):
        # An estimate can be close on average and still promise far more precision than it has.
        reliable = {
            method: one for method, one in found.items() if one.coverage * (1 - one.withheld) >= _MIN_COVERAGE
        }
        if not reliable:
            sentences.append(_("No method gives {rate} with an interval that can be trusted.", rate=rate))
            continue
        best = min(reliable, key=lambda method: reliable[method].rmse)
        sentences.append(
            _(
                "For {rate}, “{method}” does best: its bias is {bias:+.2f}, and its interval holds the truth "
                "in {coverage:.0%} of them.",
                rate=rate,
                method=_(names[best]),
                bias=reliable[best].bias,
                coverage=reliable[best].coverage,
            )
        )
    return " ".join(sentences)


def _bias_chart(title: str, names: Mapping[str, str], trials: _BySigma) -> Chart:
    rows = np.arange(len(names))[::-1]
    layers: list[Layer] = [Rule(x=0.0, colour="ink")]
    for index, (sigma, found) in enumerate(trials.items()):
        y = rows + _SPREAD_OF_ROWS * ((len(trials) - 1) / 2 - index) / len(trials)
        bias, sd = np.transpose([(found[method].bias, found[method].sd) for method in names])
        ends = np.column_stack([bias - sd, bias + sd, np.full(len(names), np.nan)])
        label = _("σ = {sigma}", sigma=sigma)
        layers += [Line(ends.ravel(), np.repeat(y, 3), label, index), Points(bias, y, label, index, size=0.8)]
    methods = Axis(
        "", names=[_(name) for name in reversed(list(names.values()))], low=-0.6, high=len(names) - 0.4
    )
    return Chart(title, Axis(_("Estimate minus truth (per year)")), methods, layers)


def _bias_table(title: str, names: Mapping[str, str], trials: _BySigma) -> Table:
    heads = (
        Column(_("Method")),
        Column("σ"),
        Column(_("Bias"), "+.3f"),
        Column(_("SD"), ".3f"),
        Column(_("RMSE"), ".3f"),
        Column(_("Coverage"), ".0%"),
        Column(_("Interval width"), ".2f"),
        Column(_("Withheld"), ".0%"),
    )
    rows = [
        (_(name), sigma, one.bias, one.sd, one.rmse, one.coverage, one.width, one.withheld)
        for method, name in names.items()
        for sigma, found in trials.items()
        for one in [found[method]]
    ]
    footnote = _("Coverage is how often the 95 % interval holds the truth. RMSE is the typical error.")
    return Table(title, heads, rows, footnote=footnote)


def present_sample_plan(result: PlanResult) -> View:
    options = result.options
    z_errors = {plan.years: plan.z_errors for plan in result.plans}
    d_errors = {plan.years: plan.d_errors for plan in result.plans}
    too_many = _("over {fish:,}", fish=SAMPLE_SIZES[-1])
    table = Table(
        _("Fish to age each year"),
        (
            Column(_("Years sampled")),
            Column(_("For {rate} within ±{within}", rate="Z", within=options.z_within), ","),
            Column(_("For {rate} within ±{within}", rate="D", within=options.d_within), ","),
        ),
        [
            (plan.years, plan.fish_for_z or _("needs more years"), plan.fish_for_d or too_many)
            for plan in result.plans
        ],
        strong_rows=[result.plans.index(result.chosen)],
        footnote=_(
            "The estimate is then that close to the truth in 95 % of lakes. From five years on, Z follows "
            "the year classes: that is unbiased, but at first no more precise."
        ),
    )
    charts = (
        _plan_chart(_("Total mortality"), z_errors, options.z_within, options.sample_years),
        _plan_chart(_("Extra male mortality"), d_errors, options.d_within, options.sample_years),
    )
    return View(" ".join(_plan_finding(result)), result.caveats, [*charts, table])


def _plan_finding(result: PlanResult) -> Iterator[str]:
    plan, options = result.chosen, result.options
    yield ngettext(
        "Suppose you sample for {count} year.", "Suppose you sample for {count} years.", plan.years
    )
    z = {"within": options.z_within, "fish": plan.fish_for_z or SAMPLE_SIZES[-1]}
    if plan.fish_for_z:
        yield _("To know total mortality within ±{within}, age about {fish:,} fish a year.", **z)
    else:
        yield _(
            "For total mortality within ±{within}, even {fish:,} fish a year are too few: add years.", **z
        )
    d = {"within": options.d_within, "fish": plan.fish_for_d or SAMPLE_SIZES[-1]}
    if plan.fish_for_d:
        yield _("To know extra male mortality within ±{within}, age and sex about {fish:,} a year.", **d)
    else:
        yield _("For extra male mortality within ±{within}, even {fish:,} fish a year are too few.", **d)


def _plan_chart(title: str, errors: Mapping[int, Floats], within: float, chosen: int) -> Chart:
    layers: list[Layer] = [Rule(y=within, label=_("Aim"), colour="ink")]
    for index, (years, error) in enumerate(errors.items()):
        label, width = ngettext("{count} year", "{count} years", years), 2.0 if years == chosen else 1.0
        layers.append(Line(SAMPLE_SIZES, np.where(np.isinf(error), np.nan, error), label, index, width=width))
    return Chart(
        title, Axis(_("Fish aged a year"), log=True), Axis(_("Within ± (per year)"), log=True), layers
    )
