"""The `advice` analysis: the rule that does best in one lake within the officer's risk limit."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from core.advice.calibration import calibrate
from core.advice.choice import as_good_as, choose, equally_good_note
from core.advice.fitted_lake import FittedLake
from core.advice.goals import AdviceOptions
from core.advice.guards import doubts_about_f
from core.advice.lake_fit import LakeFit, fit_steps
from core.advice.observations import only_lake
from core.advice.outlook import Outlook, latest_sample, look_ahead
from core.advice.refusals import MAX_CATCH_GAIN, implausible_gain
from core.advice.rules import NO_FISHING, Rule, Trials, candidate_rules, todays_rule, try_rules
from core.advice.status import LakeStatus, lake_status
from core.advice.steps import Steps, between
from core.analysis import Analysis, Progress, Result
from core.dataset import Dataset
from core.messages import Message, MissingData, caveat, note, phrase

OTHER_MORTALITIES = (2 / 3, 4 / 3)
GUARDED_CLOSING = 0.6  # of the usual catch rate; a closure protects even where F is underestimated
NOTHING_SAFE = "no_safe_strategy"
NO_MORE_EFFORT = "no_more_effort"
_CODES_OF_CHOICE = (NOTHING_SAFE, NO_MORE_EFFORT, "equally_good")


@dataclass(frozen=True, kw_only=True, eq=False)
class Advice(Result):
    """Every rule has been simulated, so the officer's goals can change without simulating again."""

    name: str
    options: AdviceOptions
    status: LakeStatus
    fit: LakeFit | None = None
    refusal: Message | None = None  # why the data allow no advice
    trials: Trials | None = None
    higher_z: Trials | None = None  # the lake if Z is higher by the safety margin
    outlook: Outlook | None = None
    other_m: Mapping[float, Trials | None] = field(default_factory=dict)  # by factor; None if nothing fits

    @cached_property
    def rule(self) -> Rule | None:
        return choose(self.trials, self.allowed, self.options.penalty) if self.trials else None

    @cached_property
    def equally_good(self) -> list[Rule]:
        if self.trials is None or self.rule is None:
            return []
        return as_good_as(self.rule, self.trials, self._within_limits, self.options.penalty)

    @property
    def starts_low(self) -> bool:
        if self.outlook is None or self.trials is None:
            return False
        return bool(self.outlook.start_biomass[1] < self.trials.lake.model.low_stock)

    @property
    def is_weak(self) -> bool:
        flags = self.status.flags
        return bool(self.starts_low or flags["recruitment"] or flags["sex_ratio"])

    @property
    def is_cautious(self) -> bool:
        """The long-run figures ignore the lake's present state, so a weak stock narrows the choice."""
        return self.options.cautious and self.is_weak

    @cached_property
    def against_more_effort(self) -> list[Message]:
        """The reasons why no rule that adds effort is considered."""
        reasons = [phrase("the stock is weak now")] if self.is_weak else []
        reasons += doubts_about_f(self.fit) if self.fit else []
        if not reasons and self.options.margin and self.higher_z is None:
            reasons.append(phrase("the simulated stock would not bear a slightly higher mortality"))
        return reasons

    @cached_property
    def allowed(self) -> list[Rule]:
        """The rules that fish at all, and stay within the officer's limits and the guards."""
        return self._within_limits(0.0)

    def _within_limits(self, errors: float) -> list[Rule]:
        """The allowed rules, if each one's risk were higher by this many of its standard errors."""
        trials, goals = self.trials, self.options
        if trials is None or self.refusal:
            return []
        rules = [rule for rule in trials.outcomes if 0 < rule.effort <= goals.most_effort]
        rules = [rule for rule in rules if trials.against_today(rule, "yield") <= MAX_CATCH_GAIN]
        if self.against_more_effort:
            rules = [rule for rule in rules if not trials.adds_effort(rule)]
        if self.is_cautious:
            rules = [rule for rule in rules if rule.is_gentler_than(trials.lake)]
        rules = [rule for rule in rules if rule.effort <= 1 or rule.closes_by(GUARDED_CLOSING, trials.lake)]
        return [
            rule
            for rule in rules
            if self.guarded_risk(rule) + errors * trials.risk_errors[rule] <= goals.max_risk
        ]

    def guarded_risk(self, rule: Rule) -> float:
        """With the safety margin, for added effort only. On cuts it would cost much and spare little risk."""
        assert self.trials is not None
        if self.higher_z is None or rule.effort <= 1:
            return self.trials.risk(rule)
        return max(self.trials.risk(rule), self.higher_z.risk(rule))

    def most_effort_in(self, trials: Trials) -> float | None:
        """How much effort the advised rule would bear within the risk limit, in another fit of the lake."""
        alike = (rule for rule in trials.outcomes if self.rule and rule[1:] == self.rule[1:] and rule.effort)
        most = 1.0 if self.against_more_effort else math.inf
        efforts = (rule.effort for rule in alike if trials.risk(rule) <= self.options.max_risk)
        return max((effort for effort in efforts if effort <= most), default=None)

    @property
    def area_km2(self) -> float:
        return self.fit.seen.area_km2 if self.fit else math.nan

    def catch_kg(self, trials: Trials, rule: Rule) -> float:
        """A year, in the whole lake. It is scaled so that today's fishing gives exactly today's catch."""
        return trials.against_today(rule, "yield") * (self.fit.seen.catch_kg if self.fit else math.nan)

    @property
    def verdict(self) -> str:
        if self.refusal:
            return self.refusal.code if self.refusal.code == "too_little_data" else "no_fit"
        return "advised" if self.rule else NOTHING_SAFE

    def holds_in(self, trials: Trials | None) -> bool | None:
        """Whether the advice stays within the risk limit in another fit of the lake."""
        return trials.risk(self.rule) <= self.options.max_risk if trials and self.rule else None

    def __post_init__(self) -> None:
        # The goals are replaced without a new run, so the caveats that depend on them are renewed here.
        lasting = [message for message in self.caveats if message.code not in _CODES_OF_CHOICE]
        object.__setattr__(self, "caveats", (*self._caveats_of_choice(), *lasting))

    def _caveats_of_choice(self) -> Iterator[Message]:
        trials = self.trials
        if trials is None or self.refusal:
            return
        if self.rule is None:
            yield caveat(NOTHING_SAFE, "No strategy meets the risk limit.")
            return
        if reasons := self.against_more_effort:
            yield note(NO_MORE_EFFORT, "More effort is not considered: {reasons}.", reasons=tuple(reasons))
        if self.equally_good:
            yield equally_good_note(trials, [self.rule, *self.equally_good])

    def as_json(self) -> dict[str, Any]:
        trials = self.trials
        return {
            "lake": self.name,
            "verdict": self.verdict,
            "fit": self.fit and self.fit.as_json(),
            "low_stock": trials and trials.lake.model.low_stock,
            "today": trials and self._rule_json(trials, todays_rule(trials.lake)),
            "recommended": trials and self._rule_json(trials, self.rule),
            "equally_good": [
                {"effort_share": rule.effort, "b": rule.b, "closing_share": trials.closing(rule)}
                for rule in self.equally_good
                if trials
            ],
            "guarded_risk": self.rule and self.guarded_risk(self.rule),
            "unfished_risk": trials and trials.risk(NO_FISHING),
            "natural_mortality": [self._other_m_json(factor) for factor in self.other_m],
            "outlook": self._outlook_json(),
        }

    def _rule_json(self, trials: Trials, rule: Rule | None) -> dict[str, Any] | None:
        if rule is None:
            return None
        outcome = trials.outcomes[rule]
        a, b, threshold = outcome.strategy[:3]
        criteria = outcome.criteria(self.options.penalty).as_json()
        return {
            "a": a,
            "b": b,
            "threshold": threshold,
            "criteria": criteria | {name: trials.as_risk(criteria[name]) for name in ("risk", "risk_mean")},
            "effort_share": rule.effort,
            "closing_share": trials.closing(rule),
            "catch_kg": self.catch_kg(trials, rule),
        }

    def _other_m_json(self, factor: float) -> dict[str, Any]:
        trials = self.other_m[factor]
        return {
            "factor": factor,
            "holds": self.holds_in(trials),
            "same_advice": trials and self._rule_json(trials, self.rule),
            "most_effort": trials and self.most_effort_in(trials),
        }

    def _outlook_json(self) -> dict[str, Any] | None:
        if self.outlook is None or self.trials is None:
            return None
        futures = self.outlook.futures
        return {
            "years": self.outlook.years,
            "today": futures[todays_rule(self.trials.lake)],
            "recommended": futures[self.rule] if self.rule else None,
        }


def advise(data: Dataset, options: AdviceOptions) -> Iterator[Advice | Progress]:
    """Find the harvest rule that does best in the long run in the simulator fitted to one lake.

    A rule sets monthly effort to f = a U^(−b) while the catch rate U is over a threshold. Each rule of a grid
    around today's is simulated on the same noise, and scored by the median over runs of
    (1 − λ) mean − λ SD of yearly revenue. Its risk, the mean share of years with a low spawning stock, must
    be within `max_risk`. Of the rules that score about as well as the best, the nearest to today's is
    advised. No rule has a higher b than today's, and none adds effort while the stock is weak or F in doubt.

    Assumes all that `lake-fit` does, and that the catch rate is proportional to the stock. The risks and the
    outlook are the simulator's what-if, not a forecast. A partial result holds the advice; the last adds
    the refits with M a third lower and higher.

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

    higher_z = outlook = None
    if (extra := options.margin * fit.seen.z.se) > 0:
        higher_z = yield from between(0.3, 0.55, _try_refitted(_with_higher_z(fit, lake, extra), rules))
    if sample := latest_sample(data, options.fit.mortality.key_width, options.fit.recruitment.indices):
        outlook = yield from between(0.55, 0.65, look_ahead(lake, sample, rules))
    advice = replace(advice, trials=trials, higher_z=higher_z, outlook=outlook)
    advice = replace(advice, caveats=(*_caveats(advice), *caveats))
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
    refit = calibrate(fit.seen, fit.options, times_m, fit.calibration.published_curve)
    found = yield from between(0, 0.5, refit)
    if found.failure:
        return None
    # Only the mean risk is wanted of these, which half the runs give well enough.
    return (yield from between(0.5, 1, try_rules(found.closest.with_runs(fit.options.runs // 2), rules)))


def _caveats(advice: Advice) -> Iterator[Message]:
    if advice.status.flags["recruitment"]:
        yield caveat(
            "weak_recruitment",
            "Recent recruitment is only {share:.0%} of its mean. The long-term figures and the outlook "
            "assume that it returns to normal.",
            share=advice.status.recruitment,
        )
    if advice.status.is_old:
        yield caveat("old_samples", "The last sample is from {year}.", year=advice.status.coverage.last_year)
    if advice.outlook is None:
        yield note("no_outlook", "An outlook needs a dated sample of aged fish to start from.")


ANALYSIS = Analysis(AdviceOptions, advise)
