"""The advice for one lake beside today's fishing, with its outlook and what it rests on."""

from collections.abc import Iterator

import numpy as np

from core.advice.outlook import Outlook
from core.advice.result import NOTHING_SAFE, Advice
from core.advice.rules import NO_FISHING, Rule, Trials, todays_rule
from core.i18n import _
from vendace_gui.presenters import charts
from vendace_gui.presenters.advice import wording
from vendace_gui.presenters.advice.lake_fit import variability_table
from vendace_gui.presenters.charts import Axis, Band, Chart, Colour, Layer, Line, Points
from vendace_gui.presenters.view import Block, Column, Flag, Paragraph, Table, View

Shown = list[tuple[str, Rule, Colour]]


def present_advice(advice: Advice) -> View:
    # Without advice only the reason for that matters, and with it some caveats are already in the text.
    in_text = (NOTHING_SAFE, *wording.NOTES_AMONG_REASONS, *wording.NOTES_AMONG_ASSUMPTIONS)
    caveats = [message for message in advice.caveats if message.code not in in_text]
    if advice.refusal:
        caveats = [advice.refusal]
    return View(wording.finding(advice), caveats, list(_blocks(advice)))


def _blocks(advice: Advice) -> Iterator[Block]:
    trials, rule = advice.trials, advice.rule
    if advice.refusal or trials is None:
        return
    shown: Shown = [
        (_("Today"), todays_rule(trials.lake), "accent"),
        (_("Advice"), rule, "main") if rule else (_("No fishing"), NO_FISHING, "main"),
    ]
    yield _summary(advice, trials, shown)
    if advice.outlook:
        yield from _outlook_charts(advice, trials, advice.outlook, shown)
        yield Paragraph(
            _("The bands hold 80 % of the simulated futures. They hold the real stock less often.")
        )
    if rule:
        yield Paragraph(wording.reasons(advice, trials, rule), _("Why this advice"))
    yield _trade_off(advice, trials, shown)
    yield Paragraph(wording.assumptions(advice, trials), _("What it assumes"))
    if rule and advice.other_m:
        yield _natural_mortality(advice, trials, rule)
    if advice.fit:
        yield variability_table(advice.fit)
    yield _details(trials, shown)
    if advice.outlook:
        yield _outlook_table(advice, advice.outlook, shown)


def _summary(advice: Advice, trials: Trials, shown: Shown) -> Table:
    columns = [
        Column(_("Fishing")),
        Column(_("Effort"), ".0%"),
        Column(_("Stop at catch rate"), ".0%"),
        Column(_("Catch (kg a year)"), ",.0f"),
        Column(_("Variation of revenue"), ".0%"),
        Column(_("Low-stock years"), ".0%"),
    ]
    rows = [
        [
            title,
            rule.effort,
            trials.closing(rule) if rule.effort else None,
            wording.rounded(advice.catch_kg(trials, rule)),
            trials.median(rule, "revenue_cv") if rule.effort else None,
            wording.risk_cell(trials.risk(rule)),
        ]
        for title, rule, _colour in shown
    ]
    footnote = _(
        "Effort is a share of today's, in a month with the usual catch rate. The catch rate is a share of "
        "the usual, which is the mean of the sampled years. "
        "The stock is low under {low:,.0f} kg of spawners per km².",
        low=trials.lake.model.low_stock,
    )
    if advice.options.fit.threshold is None:
        footnote += " " + _("The catch rate at which today's fishing stops is assumed.")
    if advice.rule and (guarded := advice.guarded_risk(advice.rule)) > trials.risk(advice.rule):
        footnote += " " + _(
            "With the safety margin the advice has {risk} low-stock years; your limit applies to that.",
            risk=wording.risk_text(guarded),
        )
    if (total := advice.options.fit.total_effort) and advice.fit:
        columns += [
            Column(_("Hours or hauls a year"), ",.0f"),
            Column(_("Stop at kg an hour or haul"), ",.3g"),
        ]
        for row, (_title, rule, _colour) in zip(rows, shown, strict=True):
            closing = trials.closing(rule) * advice.fit.seen.catch_kg / total
            row += [rule.effort * total, closing if rule.effort else None]
    return Table(
        _("Today's fishing and the advice, in the simulator"),
        columns,
        rows,
        strong_rows=[1],
        footnote=footnote,
    )


def _outlook_charts(advice: Advice, trials: Trials, outlook: Outlook, shown: Shown) -> Iterator[Chart]:
    def fan(years: np.ndarray, band: np.ndarray, title: str, colour: Colour) -> list[Layer]:
        return [Band(years, band[0], band[2], title, colour, 0.15), Line(years, band[1], title, colour)]

    stock: list[Layer] = [charts.Rule(y=trials.lake.model.low_stock, label=_("Low stock"), colour="bad")]
    catch: list[Layer] = []
    from_start = np.append(outlook.sample.year, outlook.years)
    for title, rule, colour in shown[1:] if advice.rule == todays_rule(trials.lake) else shown:
        future = outlook.futures[rule]
        stock += fan(from_start, np.column_stack([outlook.start_biomass, future.biomass]), title, colour)
        catch += fan(outlook.years, future.catch * advice.area_km2, title, colour)
    years = Axis(_("Year"), whole=True)
    yield Chart(_("Simulated stock, not a forecast"), years, Axis(_("Spawning stock (kg/km²)"), low=0), stock)
    yield Chart(_("Simulated catch, not a forecast"), years, Axis(_("Catch (kg a year)"), low=0), catch)


def _trade_off(advice: Advice, trials: Trials, shown: Shown) -> Chart:
    def points(rules: list[Rule], label: str, colour: Colour, **look: object) -> Points:
        names = [
            _(
                "Effort {effort:.0%}, b = {b}, stop below {closing:.0%}",
                effort=rule.effort,
                b=rule.b,
                closing=trials.closing(rule),
            )
            for rule in rules
        ]
        risks, catches = (
            [max(trials.risk(rule), wording.MIN_SHOWN_RISK) for rule in rules],
            [advice.catch_kg(trials, rule) for rule in rules],
        )
        return Points(risks, catches, label, colour, names=names, **look)  # type: ignore[arg-type]

    limit, allowed = advice.options.max_risk, set(advice.allowed)
    others = [rule for rule in trials.outcomes if rule.effort and rule not in allowed]
    groups: list[tuple[list[Rule], str, Colour]] = [
        ([rule for rule in others if trials.risk(rule) > limit], _("Outside your limits"), "muted"),
        ([rule for rule in others if trials.risk(rule) <= limit], _("Set aside for safety"), "good"),
        (advice.allowed, _("Within your limits"), "good"),
    ]
    layers: list[Layer] = [charts.Rule(x=limit, label=_("Your risk limit"), colour="bad")]
    for rules, label, colour in groups:
        if rules:
            layers.append(points(rules, label, colour, hollow=rules[0] not in allowed, size=0.6))
    for (title, rule, colour), symbol in zip(shown, ("diamond", "star"), strict=True):
        layers.append(points([rule], title, colour, symbol=symbol, size=2.0))
    return Chart(
        _("Simulated catch and risk of each rule"),
        Axis(_("Low-stock years"), percent=True),
        Axis(_("Catch (kg a year)"), low=0),
        layers,
        wide=True,
    )


def _natural_mortality(advice: Advice, assumed: Trials, rule: Rule) -> Table:
    columns = [
        Column(_("Natural mortality")),
        Column(_("Today's F"), ".2f"),
        Column(_("Catch (kg a year)"), ",.0f"),
        Column(_("Low-stock years"), ".0%"),
        Column(_("Advice holds")),
        Column(_("Most effort without a margin"), ".0%"),
    ]
    rows: list[tuple[object, ...]] = []
    for factor, trials in sorted({1.0: assumed, **advice.other_m}.items()):
        title = _("As assumed") if factor == 1 else _("A third lower") if factor < 1 else _("A third higher")
        if trials is None:
            rows.append((title, None, None, None, Flag(_("does not fit"), "unknown"), None))
            continue
        holds = Flag(_("yes"), "good") if advice.holds_in(trials) else Flag(_("no"), "warning")
        f, catch = trials.lake.fishing_mortality, wording.rounded(advice.catch_kg(trials, rule))
        rows.append(
            (title, f, catch, wording.risk_cell(trials.risk(rule)), holds, advice.most_effort_in(trials))
        )
    footnote = _("The lake and its low-stock limit are fitted anew for each, and the same advice is applied.")
    return Table(_("If natural mortality is not as assumed"), columns, rows, footnote=footnote)


def _details(trials: Trials, shown: Shown) -> Table:
    columns = [
        Column(_("Fishing")),
        Column(_("Mean effort (today 100 %)"), ".0%"),
        Column(_("Season closed"), ".0%"),
        Column(_("Spawning stock (kg/km²)"), ",.0f"),
        Column(_("Females per male"), ".2f"),
        Column("a", ".3g"),
        Column("b"),
        Column("T", ".3g"),
    ]
    rows = [
        (
            title,
            trials.against_today(rule, "effort"),
            trials.median(rule, "closed") if rule.effort else 1.0,
            trials.median(rule, "biomass"),
            trials.median(rule, "females_per_male"),
            *trials.outcomes[rule].strategy[:3],
        )
        for title, rule, _colour in shown
    ]
    return Table(_("The long run in detail"), columns, rows, folded=True)


def _outlook_table(advice: Advice, outlook: Outlook, shown: Shown) -> Table:
    columns = [
        Column(_("Fishing")),
        Column(_("Year")),
        Column(_("Spawning stock (kg/km²)"), ",.0f"),
        Column(_("Catch (kg a year)"), ",.0f"),
        Column(_("Futures with a low stock"), ".0%"),
    ]
    rows = []
    for title, rule, _colour in shown:
        future = outlook.futures[rule]
        yearly = (outlook.years, future.biomass[1], future.catch[1] * advice.area_km2, future.risk)
        for year, stock, catch, risk in zip(*(values.tolist() for values in yearly), strict=True):
            rows.append((title, year, stock, catch, wording.risk_cell(risk)))
    return Table(_("The what-if year by year"), columns, rows, folded=True)
