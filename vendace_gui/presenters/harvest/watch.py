"""A watched lake: its latest years month by month, and the score of the class exercise."""

from dataclasses import replace

import numpy as np

from core.harvest.dynamics import Month, length_cm
from core.harvest.lanes import Array
from core.harvest.months import AGES
from core.harvest.watch import EXERCISE_YEARS, FIXED_RULES, PAST_YEARS, Watched
from core.i18n import N_, _
from core.messages import note
from vendace_gui.presenters.charts import Axis, Band, Bars, Chart, Layer, Line, Points, Rule, Shade
from vendace_gui.presenters.harvest.curves import recruitment_line, rule_chart, rule_line
from vendace_gui.presenters.harvest.wording import CRITERIA, lake_notes, strategy_name
from vendace_gui.presenters.view import Column, Table, View

_YEARS_IN_VIEW = 7
_AGE_GROUPS = 4  # the last takes in all older fish
_MIN_FISH = 0.01  # per km²; a thinner age group has no size worth showing
MONTH_NAMES = (
    *(N_("January"), N_("February"), N_("March"), N_("April"), N_("May"), N_("June")),
    *(N_("July"), N_("August"), N_("September"), N_("October"), N_("November"), N_("December")),
)


def present_watch(result: Watched) -> View:
    recent = (result.past + result.months)[-12 * _YEARS_IN_VIEW :]
    charts = (
        *(_biomass(recent), _effort(result, recent), _revenue(result)),
        *(_sizes(result, recent[-1]), _rule(result, recent), _recruitment(result)),
    )
    options = result.options
    notes = lake_notes(options.lake)
    if options.exercise:
        wording = note(
            "exercise",
            "The paper's lake (simulated), number {number}, seed {seed}. "
            "Score = half your mean revenue less half its SD.",
            number=options.lake_number,
            seed=options.seed,
        )
        notes = [wording]
    tables = (_standings(result), _years(result)) if result.standings else (_years(result),)
    return View(_finding(result), (*result.caveats, *notes), (*charts, *tables))


def _finding(result: Watched) -> str:
    if result.standings:
        place, own = next(
            (place, each) for place, each in enumerate(result.standings, 1) if each.rule is None
        )
        return _(
            "Your score is {score:.1f}: place {place} of {places}. Years with a low stock: {low} of {years}.",
            score=own.score,
            place=place,
            places=len(result.standings),
            low=own.low_years,
            years=EXERCISE_YEARS,
        )
    years = result.options.timeline.horizon
    if not result.months:
        return _(
            "The lake is yours for {years} years. Press Play, and change the rule as you go.", years=years
        )
    if result.progress == 1 and result.history is not None:
        return _(
            "In {years} years the lake gave {revenue:,.0f} revenue units per km² a year. "
            "Years with a low stock: {low}.",
            years=years,
            revenue=result.history.revenue[:, 0].mean(),
            low=(result.history.biomass[:, 0] < result.options.lake.low_stock).sum(),
        )
    now = result.months[-1]
    when = {"year": now.year + 1, "month": _(MONTH_NAMES[now.month - 1]), "stock": _by_age(now).sum()}
    if now.fishing is None:
        return _("Year {year}, {month}: {stock:,.0f} kg of fish per km². Out of season.", **when)
    if now.fishing.closed[0]:
        return _("Year {year}, {month}: {stock:,.0f} kg of fish per km². Fishing is closed.", **when)
    return _(
        "Year {year}, {month}: {stock:,.0f} kg of fish per km². "
        "A trawl hour earns {rate:,.0f} revenue units.",
        rate=now.fishing.catch_rate[0],
        **when,
    )


def _by_age(month: Month) -> Array:
    return month.numbers[:, 0] * month.weights[:, 0] / 1000


def _time(month: Month) -> float:
    return month.year + 1 + (month.month - 1) / 12


def _time_axis(recent: tuple[Month, ...]) -> Axis:
    first = _time(recent[0])
    return Axis(_("Year"), whole=True, low=first, high=first + _YEARS_IN_VIEW)


def _biomass(recent: tuple[Month, ...]) -> Chart:
    times, by_age = [_time(month) for month in recent], np.array([_by_age(month) for month in recent]).T
    top = by_age.sum(axis=0)
    layers: list[Layer] = [Line(times, top, colour="muted", width=0.4)]  # gives the total on hover
    for age in range(_AGE_GROUPS):
        is_last = age == _AGE_GROUPS - 1
        foot = 0 * top if is_last else top - by_age[age]
        layers.append(Band(times, foot, top, _("Older") if is_last else f"{age}+", age, 0.8))
        top = foot
    return Chart(_("Biomass by age"), _time_axis(recent), Axis(_("kg/km²"), low=0), layers)


def _effort(result: Watched, recent: tuple[Month, ...]) -> Chart:
    season = [(_time(month), month.fishing) for month in recent if month.fishing]
    layers: list[Layer] = [
        Shade([(time, time + 1 / 12) for time, fishing in season if fishing.closed[0]], _("Closed"), "bad"),
        Bars(
            [time + 1 / 24 for time, _fishing in season],
            [each.effort[0] for _time, each in season],
            width=1 / 12,
        ),
    ]
    changes = (1 + months / 12 for months in result.rule_changes)
    layers += [Rule(x=time, label=_("New rule")) for time in changes if time >= _time(recent[0])]
    return Chart(_("Effort in a month"), _time_axis(recent), Axis(_("h/km²"), low=0), layers)


def _revenue(result: Watched) -> Chart:
    revenue = result.history_with_past.revenue[:, 0].tolist()
    this_year = result.months[len(result.months) // 12 * 12 :]
    revenue.append(sum(month.fishing.revenue[0] for month in this_year if month.fishing))
    years = np.arange(len(revenue)) + 1 - PAST_YEARS
    layers: list[Layer] = [
        Bars(years[:PAST_YEARS], revenue[:PAST_YEARS], _("Before"), "muted"),
        Bars(years[PAST_YEARS:], revenue[PAST_YEARS:]),
    ]
    if result.failed_years:
        layers.insert(0, Shade([(year - 0.5, year + 0.5) for year in result.failed_years], _("Failed class")))
    across = Axis(_("Year"), whole=True, low=0.4 - PAST_YEARS, high=result.options.timeline.horizon + 0.6)
    return Chart(_("Revenue"), across, Axis(_("units/km²"), low=0), layers)


def _sizes(result: Watched, now: Month) -> Chart:
    lake = result.options.watched_lake
    lengths = np.where(now.numbers[:, 0] > _MIN_FISH, length_cm(lake, now.weights[:, 0]), np.nan)
    layers: list[Layer] = [
        *(Bars([age], [lengths[age]], colour=age) for age in range(_AGE_GROUPS - 1)),
        Bars(np.arange(_AGE_GROUPS - 1, AGES), lengths[_AGE_GROUPS - 1 :], colour=_AGE_GROUPS - 1),
        Rule(y=lake.selection_length, label=_("The gear holds half"), colour="ink"),
    ]
    up = Axis(
        _("Length (cm)"), low=0, high=1.05 * max(np.nan_to_num(lengths).max(), 2 * lake.selection_length)
    )
    return Chart(_("Size of the fish"), Axis(_("Age"), names=[f"{age}+" for age in range(AGES)]), up, layers)


def _rule(result: Watched, recent: tuple[Month, ...]) -> Chart:
    season = [month.fishing for month in recent if month.fishing]
    rates, efforts = [each.catch_rate[0] for each in season], [each.effort[0] for each in season]
    return rule_chart(
        [
            rule_line(result.options.watched_lake, result.options.strategy, 1.1 * max(rates)),
            Points(rates, efforts, _("Months"), "muted", size=0.5),
            Points(rates[-1:], efforts[-1:], _("Latest"), "accent", size=1.2),
        ]
    )


def _recruitment(result: Watched) -> Chart:
    history, lake = result.history_with_past, result.options.watched_lake
    stocks, recruits = history.biomass[:-1, 0], history.recruits[1:, 0] / 1000
    curve = recruitment_line(lake, max(1.1 * stocks.max(), 1000 * lake.stock_scale))
    layers: list[Layer] = [
        replace(curve, y=np.asarray(curve.y) / 1000),
        Points(stocks, recruits, _("Years"), "muted", size=0.5),
        Points(stocks[-1:], recruits[-1:], _("Latest"), "accent", size=1.2),
    ]
    return Chart(_("Recruitment"), CRITERIA["biomass"].axis(), Axis(_("1000 fish/km²"), low=0), layers)


def _criterion_column(name: str) -> Column:
    return Column(_(CRITERIA[name].title), CRITERIA[name].format)


def _standings(result: Watched) -> Table:
    columns = [
        Column(_("Rule")),
        Column(_("Score"), ".1f"),
        _criterion_column("revenue"),
        _criterion_column("revenue_cv"),
        Column(_("Years with a low stock")),
        Column(_("Spawners left (kg/km²)"), ",.0f"),
    ]
    rows = [[_(rule) if rule else _("You"), *figures] for rule, *figures in result.standings]
    own = [place for place, standing in enumerate(result.standings) if standing.rule is None]
    rules = "; ".join(f"{_(name)}: {strategy_name(strategy)}" for name, strategy in FIXED_RULES.items())
    return Table(
        _("You and the fixed rules, on the same lake"), columns, rows, strong_rows=own, footnote=rules
    )


def _years(result: Watched) -> Table:
    names = ("revenue", "yield", "effort", "biomass", "recruits")
    columns = [Column(_("Year")), *map(_criterion_column, names), Column(_("Fishing months closed"))]
    rows = [[year[key] for key in ("year", *names, "closed_months")] for year in result.years]
    return Table(_("Year by year"), columns, rows, folded=True)
