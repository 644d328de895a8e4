"""The `advice` analysis: the rule that does best in one lake within the officer's risk limit."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from core.advice.calibration import calibrate
from core.advice.fitted_lake import FittedLake
from core.advice.goals import AdviceOptions
from core.advice.lake_fit import LakeFit, fit_steps
from core.advice.outlook import latest_sample, look_ahead
from core.advice.refusals import implausible_gain
from core.advice.result import Advice
from core.advice.rules import NO_FISHING, Rule, Trials, candidate_rules, todays_rule, try_rules
from core.advice.status import lake_status
from core.advice.steps import Steps, between, finish
from core.analysis import Analysis, Progress
from core.dataset import Dataset
from core.groups import only_lake
from core.messages import Message, MissingData, caveat, note

OTHER_MORTALITIES = (2 / 3, 4 / 3)


def advise(
    data: Dataset, options: AdviceOptions, *, goals_may_change: bool = True
) -> Iterator[Advice | Progress]:
    """Find the harvest rule that does best in the long run in the simulator fitted to one lake.

    A rule sets monthly effort to f = a U^(−b) while the catch rate U is over a threshold. Each rule of a grid
    around today's is simulated on the same noise, and scored by the median over runs of
    (1 − λ) mean − λ SD of yearly revenue. Its risk, the mean share of years with a low spawning stock, must
    be within `max_risk`. Of the rules that score about as well as the best, the nearest to today's is
    advised. No rule has a higher b than today's, and none adds effort while the stock is weak or F in doubt.
    Where next season's decision (`season`) differs, a caveat says why.

    Assumes all that `lake-fit` does, and that the catch rate is proportional to the stock. The risks and the
    outlook are the simulator's what-if, not a forecast. A partial result holds the advice; the last adds
    the refits with M a third lower and higher. Unless `goals_may_change`, the refits and the outlook try
    only the rules that bear on this advice.

    Source of the rules and criteria: Marjomäki (2005), Boreal Environment Research 10: 255–273.
    """
    name = only_lake(data)
    status = lake_status(name, data, options.status, data.years.last if data.years else None)
    shortfall = status.shortfall if options.fit.z is None else None
    advice = Advice(name=name, options=options, status=status, refusal=shortfall)
    try:
        fit = yield from between(0, 0.15, fit_steps(data, options.fit))
    except MissingData:
        if shortfall is None or data.is_empty:
            raise
        yield replace(advice, caveats=(shortfall,))
        return
    refusal = shortfall or fit.implausibility or fit.calibration.failure
    caveats = (shortfall, *fit.caveats) if shortfall else fit.caveats
    advice = replace(advice, fit=fit, refusal=refusal, caveats=caveats)
    if (lake := fit.lake) is None:
        yield advice
        return
    rules = [NO_FISHING, todays_rule(lake)] if refusal else candidate_rules(lake)
    trials = yield from between(0.15, 0.3, try_rules(lake, rules))
    if not refusal and (refusal := implausible_gain(trials)):
        caveats = (refusal, *caveats)
    if refusal:
        yield replace(advice, trials=trials, refusal=refusal, caveats=caveats)
        return
    yield from _tested(replace(advice, trials=trials), fit, data, rules, goals_may_change=goals_may_change)


def _tested(
    advice: Advice, fit: LakeFit, data: Dataset, rules: list[Rule], *, goals_may_change: bool
) -> Iterator[Advice | Progress]:
    """The advice with its outlook and safety margin, and then with the refits for M."""
    options, lake = advice.options, fit.calibration.closest
    if sample := latest_sample(data, options.fit.mortality.key_width, options.fit.recruitment.indices):
        outlook = yield from between(0.3, 0.4, look_ahead(lake, sample, rules if goals_may_change else []))
        advice = replace(advice, outlook=outlook)
    extra = options.margin * fit.seen.z.se
    if extra > 0 and (goals_may_change or not advice.doubts_about_more_effort):
        guarded = [rule for rule in rules if goals_may_change or rule.effort > 1]
        harsher = yield from between(0.4, 0.65, _try_refitted(_with_higher_z(fit, lake, extra), guarded))
        advice = replace(advice, harsher=harsher)
    if not goals_may_change:
        rules = [todays_rule(lake), *advice.like_the_advised]
        shown = [todays_rule(lake), advice.rule or NO_FISHING]
        advice = replace(advice, outlook=finish(look_ahead(lake, sample, shown)) if sample else None)
    advice = replace(advice, caveats=(*_caveats(advice), *fit.caveats))
    if goals_may_change or advice.rule:
        for start, factor in zip((0.65, 0.82), OTHER_MORTALITIES, strict=True):
            yield replace(advice, progress=start)
            tried = yield from between(start, start + 0.17, _try_refitted(fit, rules, factor))
            advice = replace(advice, other_m={**advice.other_m, factor: tried})
    yield advice


def _with_higher_z(fit: LakeFit, lake: FittedLake, extra: float) -> LakeFit:
    """The low-stock limit stays, since the advice promises to keep above that many kg/km²."""
    seen = replace(fit.seen, z=replace(fit.seen.z, value=fit.seen.z.value + extra))
    return replace(fit, seen=seen, options=replace(fit.options, low_stock=lake.model.low_stock))


def _try_refitted(fit: LakeFit, rules: list[Rule], times_m: float = 1.0) -> Steps[Trials | None]:
    refit = calibrate(fit.seen, fit.options, times_m, fit.calibration.landmarks)
    found = yield from between(0, 0.5, refit)
    if found.failure:
        return None
    # Only the mean risk is wanted of these, which half the runs give well enough.
    return (yield from between(0.5, 1, try_rules(found.closest.with_runs(fit.options.runs // 2), rules)))


def _caveats(advice: Advice) -> Iterator[Message]:
    if advice.status.flags["recruitment"]:
        yield caveat(
            "weak_recruitment",
            "Recent year classes are only {share:.0%} of the lake's mean. The long-term figures and"
            " the outlook assume that they return to the usual.",
            share=advice.status.recruitment,
        )
    if advice.status.is_old:
        yield caveat("old_samples", "The last sample is from {year}.", year=advice.status.coverage.last_year)
    if advice.outlook is None:
        yield note("no_outlook", "An outlook needs a dated sample of aged fish to start from.")


ANALYSIS = Analysis(AdviceOptions, advise, for_fixed_options=partial(advise, goals_may_change=False))
