"""The advice in words that a water owner can read."""

from collections.abc import Collection, Iterator

from core.advice.refusals import IMPLAUSIBLE
from core.advice.result import Advice
from core.advice.rules import NO_FISHING, Rule, Trials, todays_rule
from core.analysis import Result
from core.i18n import _, format_value

MIN_SHOWN_RISK = 0.01  # the simulator says too little of a real lake to tell smaller risks apart
# Notes start folded, so these are shown in the text instead.
NOTES_AMONG_REASONS = ("no_more_effort", "equally_good")
NOTES_AMONG_ASSUMPTIONS = ("b_assumed", "b_from_logbook", "m_assumed")


def texts_of(result: Result, codes: Collection[str]) -> list[str]:
    return [message.text for message in result.caveats if message.code in codes]


def risk_cell(risk: float) -> float | str:
    return risk if risk >= MIN_SHOWN_RISK else _("under {risk:.0%}", risk=MIN_SHOWN_RISK)


def risk_text(risk: float) -> str:
    return format_value(risk_cell(risk), ".0%")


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
    elif advice.refusal and advice.refusal.code == IMPLAUSIBLE:
        yield _("No advice can be given, since the figures do not describe a plausible lake.")
    else:
        yield _("No advice can be given, since the simulator cannot be fitted to the data.")
    if advice.status.state != "unknown":
        yield _("Next season's proposal does not need the simulator, so go by that.")
    elif advice.status.flags["mortality"]:
        yield _("Total mortality seems high, which speaks for less fishing meanwhile.")


def rounded(amount: float) -> float:
    """Three digits, since the simulation gives no more."""
    return float(f"{amount:.3g}")


def _advised(advice: Advice, trials: Trials, rule: Rule) -> Iterator[str]:
    today = todays_rule(trials.lake)
    if rule.effort == 1:
        yield _("For the long run, the simulator favours today's fishing effort.")
    elif rule.effort < 1:
        yield _(
            "For the long run, the simulator favours cutting effort to {effort:.0%} of today's.",
            effort=rule.effort,
        )
    else:
        yield _(
            "For the long run, the simulator favours raising effort to {effort:.0%} of today's.",
            effort=rule.effort,
        )
    if rule.b != today.b:
        yield response(rule.b)
    if rule.closing:  # today's threshold is only assumed, so it is not passed on as advice
        yield _("Stop fishing while the catch rate is under {share:.0%} of the usual.", share=rule.closing)
    yield _(
        "The simulated lake then gives about {catch:,.0f} kg a year (today {today:,.0f}), and has a low "
        "spawning stock in {risk} of years (today {risk_today}). This is a what-if, not a forecast.",
        catch=rounded(advice.catch_kg(trials, rule)),
        today=rounded(advice.catch_kg(trials, today)),
        risk=risk_text(trials.risk(rule)),
        risk_today=risk_text(trials.risk(today)),
    )
    yield from _present_stock(advice, trials)
    yield from _natural_mortality(advice)


def response(b: float) -> str:
    if b == 0:
        return _("Hold the effort steady, also when catches are poor.")
    return _(
        "When the catch rate halves, let effort rise less than today: by {rise:.0%} at most.", rise=2**b - 1
    )


def _nothing_is_safe(advice: Advice, trials: Trials) -> Iterator[str]:
    yield _(
        "In the simulator, no rule keeps low-stock years within {limit:.0%}.",
        limit=advice.options.max_risk,
    )
    yield _(
        "The simulated stock is low in {today} of years with today's fishing, and in {unfished} with none.",
        today=risk_text(trials.risk(todays_rule(trials.lake))),
        unfished=risk_text(trials.risk(NO_FISHING)),
    )
    yield from _present_stock(advice, trials)
    yield _("This speaks for fishing much less, or not at all. It is a what-if, not a forecast.")


def _present_stock(advice: Advice, trials: Trials) -> Iterator[str]:
    if advice.outlook and advice.starts_low:
        yield _(
            "The stock was already low in {year}: by the fit, about {stock:,.0f} kg/km² against a limit of "
            "{low:,.0f}.",
            year=advice.outlook.sample.year,
            stock=advice.outlook.start_biomass[1],
            low=trials.lake.model.low_stock,
        )


def _natural_mortality(advice: Advice) -> Iterator[str]:
    if any(advice.holds_in(trials) is False for trials in advice.other_m.values()):
        yield _("If natural mortality is a third off what is assumed, the risk can pass your limit.")


def reasons(advice: Advice, trials: Trials, rule: Rule) -> str:
    goals, today = advice.options, todays_rule(trials.lake)
    sentences = [
        _(
            "Of {tried} rules, {safe} meet your limits. Of those that best balance revenue and "
            "steadiness (weight on steadiness {penalty:.2f}), this is the nearest to today's. A "
            "change must bring a clear gain.",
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
                "{fitted:.2f}; the simulated risk is then {risk}.",
                f=advice.harsher.lake.fishing_mortality,
                fitted=trials.lake.fishing_mortality,
                risk=risk_text(advice.harsher.risk(rule)),
            )
        )
    if advice.is_cautious:
        sentences.append(
            _("The stock shows signs of weakness, so only rules that close early and add no effort count.")
        )
    elif rule.effort > 1:
        sentences.append(_("Raise the effort in steps, and renew the advice with each autumn's sample."))
    sentences += texts_of(advice, NOTES_AMONG_REASONS)
    return " ".join(sentences)


def assumptions(advice: Advice, trials: Trials) -> str:
    assert advice.fit is not None
    lake = trials.lake
    sentences = [
        *texts_of(advice, NOTES_AMONG_ASSUMPTIONS),
        _(
            "Z is {z:.2f}, and the fit gives F = {f:.2f}.",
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
