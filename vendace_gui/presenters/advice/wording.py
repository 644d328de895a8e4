"""The advice in words that a water owner can read."""

from collections.abc import Iterator

from core.advice.recommendation import OTHER_MORTALITIES, Advice
from core.advice.rules import NO_FISHING, Rule, Trials, todays_rule
from core.i18n import _


def finding(advice: Advice) -> str:
    trials = advice.trials
    if advice.refusal or trials is None:
        return " ".join(_no_advice(advice))
    return " ".join(
        _advised(advice, trials, advice.rule) if advice.rule else _nothing_is_safe(advice, trials)
    )


def _no_advice(advice: Advice) -> Iterator[str]:
    if advice.verdict == "too_little_data":
        yield _("The data are too weak to advise on. More years of autumn samples are needed.")
    else:
        yield _("No advice can be given, since the simulator cannot be fitted to the data.")
    if advice.status.flags["mortality"]:
        yield _("Total mortality seems high, which speaks for less fishing meanwhile.")


def rounded(amount: float) -> float:
    """Three digits, since the simulation gives no more."""
    return float(f"{amount:.3g}")


def _advised(advice: Advice, trials: Trials, rule: Rule) -> Iterator[str]:
    today = todays_rule(trials.lake)
    if rule.effort == 1:
        yield _("Keep fishing effort as it is today.")
    elif rule.effort < 1:
        yield _("Cut fishing effort to {effort:.0%} of today's.", effort=rule.effort)
    else:
        yield _("Fishing effort can rise to {effort:.0%} of today's.", effort=rule.effort)
    if rule.b != today.b:
        yield response(rule.b)
    if closing := trials.closing(rule):
        yield _("Stop fishing while the catch rate is under {share:.0%} of the usual.", share=closing)
    yield from _present_stock(advice, trials)
    yield _(
        "In the long run this gives about {catch:,.0f} kg a year (today {today:,.0f}), and a low spawning "
        "stock in {risk:.0%} of years (today {risk_today:.0%}).",
        catch=rounded(advice.catch_kg(trials, rule)),
        today=rounded(advice.catch_kg(trials, today)),
        risk=trials.risk(rule),
        risk_today=trials.risk(today),
    )
    yield from _natural_mortality(advice)


def response(b: float) -> str:
    if b == 0:
        return _("Hold the effort steady, also when catches are poor.")
    if b == 1:
        return _("Aim at the same income each month: fish more when catches are poor and less when good.")
    return _("When the catch rate halves, effort may rise by {rise:.0%}.", rise=2**b - 1)


def _nothing_is_safe(advice: Advice, trials: Trials) -> Iterator[str]:
    yield _(
        "No way of fishing keeps low-stock years within {limit:.0%}.",
        limit=advice.options.max_risk,
    )
    yield _(
        "The spawning stock is low in {today:.0%} of years with today's fishing, "
        "and in {unfished:.0%} with none.",
        today=trials.risk(todays_rule(trials.lake)),
        unfished=trials.risk(NO_FISHING),
    )
    yield from _present_stock(advice, trials)
    yield _("Close the fishery, or decide that a higher risk is acceptable.")


def _present_stock(advice: Advice, trials: Trials) -> Iterator[str]:
    if advice.outlook and advice.starts_low:
        yield _(
            "The stock was already low in {year}: about {stock:,.0f} kg/km², against a limit of {low:,.0f}.",
            year=advice.outlook.sample.year,
            stock=advice.outlook.start_biomass[1],
            low=trials.lake.model.low_stock,
        )


def _natural_mortality(advice: Advice) -> Iterator[str]:
    holds = [advice.holds_in(advice.other_m.get(factor)) for factor in OTHER_MORTALITIES]
    if all(holds):
        yield _("The risk stays acceptable if natural mortality is a third lower or higher than assumed.")
    elif False in holds:
        yield _("If natural mortality is a third off what is assumed, the risk can pass your limit.")


def reasons(advice: Advice, trials: Trials, rule: Rule) -> str:
    goals, today = advice.options, todays_rule(trials.lake)
    sentences = [
        _(
            "Of {tried} ways of fishing, {safe} meet your limits. This one has the best balance of income "
            "and steadiness (λ = {penalty:.2f}).",
            tried=len(trials.outcomes) - 1,
            safe=len(advice.allowed),
            penalty=goals.penalty,
        )
    ]
    if trials.risk(today) > goals.max_risk:
        sentences.append(_("Today's fishing passes the risk limit of {limit:.0%}.", limit=goals.max_risk))
    if advice.harsher and advice.guards(rule):
        sentences.append(_("More effort is advised only together with an early closure."))
        sentences.append(
            _(
                "As a safety margin, the limit must also hold if fishing mortality is {f:.2f} instead of "
                "{fitted:.2f}; the risk is then {risk:.0%}.",
                f=advice.harsher.lake.fishing_mortality,
                fitted=trials.lake.fishing_mortality,
                risk=advice.harsher.risk(rule),
            )
        )
    if advice.is_cautious:
        sentences.append(_("The stock is weak now, so only rules that close early and add no effort count."))
    elif rule.effort > 1:
        sentences.append(_("Raise the effort in steps, and renew the advice with each autumn's sample."))
    return " ".join(sentences)


def assumptions(advice: Advice, trials: Trials) -> str:
    assert advice.fit is not None
    lake = trials.lake
    sentences = [
        _(
            "Natural mortality is assumed, not measured; what is left of Z = {z:.2f} is put down to fishing "
            "(F = {f:.2f}).",
            z=advice.fit.seen.z.value,
            f=lake.fishing_mortality,
        ),
        _("Recruitment follows the lake's own curve, with its uncertainty.")
        if advice.fit.calibration.has_own_curve
        else _("Recruitment follows the published curve, scaled to the lake."),
        _("The lake and its fishing have been much the same through the sampled years."),
        _("The catch rate follows the stock. If fishers find the last shoals, closures come too late."),
    ]
    return " ".join(sentences)
