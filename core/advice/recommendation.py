"""The `advice` analysis: the rule that does best in one lake within the officer's risk limit."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import Any

from core.advice.calibration import calibrate
from core.advice.fit_options import LakeFitOptions
from core.advice.lake_fit import LakeFit, fit_steps
from core.advice.observations import only_lake
from core.advice.outlook import Outlook, latest_sample, look_ahead
from core.advice.rules import EFFORTS, NO_FISHING, Rule, Trials, candidate_rules, todays_rule, try_rules
from core.advice.status import LakeStatus, StatusOptions, lake_status
from core.advice.steps import between
from core.analysis import Analysis, Progress, Result
from core.dataset import Dataset
from core.harvest.rule import penalty_option
from core.i18n import N_
from core.messages import Message, MissingData, caveat, note
from core.options import Options, linked, option

OTHER_MORTALITIES = (2 / 3, 4 / 3)
NOTHING_SAFE = "no_safe_strategy"
_GOALS = {"group": N_("What you want"), "instant": True}
_goal = partial(option, **_GOALS)


@dataclass(frozen=True, kw_only=True)
class AdviceOptions(Options):
    max_risk: float = _goal(
        0.2,
        N_("Acceptable share of low-stock years"),
        low=0,
        high=1,
        slider=(0, 0.5),
        percent=True,
        help=N_("Held against the mean over all futures, since a median would hide collapses."),
    )
    penalty: float = penalty_option(**_GOALS)
    most_effort: float = _goal(
        2.0,
        N_("Most effort to consider"),
        low=EFFORTS[0],
        high=EFFORTS[-1],
        percent=True,
        help=N_("Of today's. The further from today's fishing, the less the data can say."),
    )
    margin: float = _goal(
        0.0,
        N_("Safety margin"),
        low=0,
        high=0.9,
        percent=True,
        help=N_("This share of the acceptable risk is kept in reserve for errors in the fit."),
    )
    cautious: bool = _goal(
        True,
        N_("Go carefully while the stock is weak"),
        help=N_(
            "If the stock is low, recruitment weak or males few, advise no more effort than today's, and "
            "always a closing rule."
        ),
    )
    fit: LakeFitOptions = linked("lake-fit", LakeFitOptions)
    status: StatusOptions = linked("status", StatusOptions)

    @property
    def working_risk(self) -> float:
        return self.max_risk * (1 - self.margin)


@dataclass(frozen=True, kw_only=True, eq=False)
class Advice(Result):
    """Every rule has been simulated, so the officer's goals can change without simulating again."""

    name: str
    options: AdviceOptions
    status: LakeStatus
    fit: LakeFit | None = None
    refusal: Message | None = None  # why the data allow no advice
    trials: Trials | None = None
    outlook: Outlook | None = None
    other_m: Mapping[float, Trials | None] = field(default_factory=dict)  # by factor; None if nothing fits

    @cached_property
    def rule(self) -> Rule | None:
        return self.pick(self.trials) if self.trials and not self.refusal else None

    @property
    def starts_low(self) -> bool:
        if self.outlook is None or self.trials is None:
            return False
        return bool(self.outlook.start_biomass[1] < self.trials.lake.model.low_stock)

    @property
    def is_cautious(self) -> bool:
        """The long-term figures ignore the lake's present state, so a weak stock narrows the choice."""
        flags = self.status.flags
        return self.options.cautious and bool(self.starts_low or flags["recruitment"] or flags["sex_ratio"])

    def allowed(self, trials: Trials) -> list[Rule]:
        """The rules that fish at all, and stay within the officer's limits."""
        goals = self.options
        rules = [rule for rule in trials.outcomes if 0 < rule.effort <= goals.most_effort]
        if self.is_cautious:
            rules = [rule for rule in rules if rule.is_gentler_than(trials.lake)]
        return [rule for rule in rules if trials.risk(rule) <= goals.working_risk]

    def pick(self, trials: Trials) -> Rule | None:
        return trials.best(self.allowed(trials), self.options.penalty)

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
        # This caveat follows the goals, which are replaced without a new run.
        caveats = [message for message in self.caveats if message.code != NOTHING_SAFE]
        if self.trials and self.verdict == NOTHING_SAFE:
            caveats.insert(0, caveat(NOTHING_SAFE, "No strategy meets the risk limit."))
        object.__setattr__(self, "caveats", tuple(caveats))

    def as_json(self) -> dict[str, Any]:
        trials = self.trials
        return {
            "lake": self.name,
            "verdict": self.verdict,
            "fit": self.fit and self.fit.as_json(),
            "low_stock": trials and trials.lake.model.low_stock,
            "today": trials and self._rule_json(trials, todays_rule(trials.lake)),
            "recommended": trials and self._rule_json(trials, self.rule),
            "unfished_risk": trials and trials.risk(NO_FISHING),
            "natural_mortality": [self._other_m_json(factor) for factor in self.other_m],
            "outlook": self._outlook_json(),
        }

    def _rule_json(self, trials: Trials, rule: Rule | None) -> dict[str, Any] | None:
        if rule is None:
            return None
        outcome = trials.outcomes[rule]
        a, b, threshold = outcome.strategy[:3]
        return {
            "a": a,
            "b": b,
            "threshold": threshold,
            "criteria": outcome.criteria(self.options.penalty).as_json(),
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
            "recommended": trials and self._rule_json(trials, self.pick(trials)),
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
    """The advice comes first, and its test against other natural mortalities follows."""
    name = only_lake(data)
    status = lake_status(name, data, options.status, data.years.last if data.years else None)
    shortfall = status.coverage.shortfall(options.status) if options.fit.z is None else None
    advice = Advice(name=name, options=options, status=status, refusal=shortfall)
    try:
        fit = yield from between(0, 0.15, fit_steps(data, options.fit))
    except MissingData:
        if shortfall is None or data.is_empty:
            raise
        yield replace(advice, caveats=(shortfall,))
        return
    refusal = shortfall or fit.calibration.failure
    caveats = (shortfall, *fit.caveats) if shortfall else fit.caveats
    advice = replace(advice, fit=fit, refusal=refusal, caveats=caveats)
    if (lake := fit.lake) is None:
        yield advice
        return
    rules = [NO_FISHING, todays_rule(lake)] if refusal else candidate_rules(lake)
    trials = yield from between(0.15, 0.35, try_rules(lake, rules))
    advice = replace(advice, trials=trials)
    if refusal:
        yield advice
        return

    outlook = None
    if sample := latest_sample(data, options.fit.mortality.key_width, options.fit.recruitment.indices):
        outlook = yield from between(0.35, 0.4, look_ahead(lake, sample, rules))
    advice = replace(advice, outlook=outlook, caveats=(*_present_state(advice, outlook), *caveats))
    for start, factor in zip((0.4, 0.7), OTHER_MORTALITIES, strict=True):
        yield replace(advice, progress=start)
        other = yield from between(start, start + 0.1, calibrate(fit.seen, options.fit, factor))
        tried = None
        if other.failure is None:
            tried = yield from between(start + 0.1, start + 0.3, try_rules(other.closest, rules))
        advice = replace(advice, other_m={**advice.other_m, factor: tried})
    yield advice


def _present_state(advice: Advice, outlook: Outlook | None) -> Iterator[Message]:
    """The rule is chosen for the long run, so say where the lake now stands apart from that."""
    if advice.status.flags["recruitment"]:
        yield caveat(
            "weak_recruitment",
            "Recent recruitment is only {share:.0%} of its mean. The long-term figures and the outlook "
            "assume that it returns to normal.",
            share=advice.status.recruitment,
        )
    if advice.status.is_old:
        yield caveat("old_samples", "The last sample is from {year}.", year=advice.status.coverage.last_year)
    if outlook is None:
        yield note("no_outlook", "An outlook needs a dated sample of aged fish to start from.")


ANALYSIS = Analysis(AdviceOptions, advise)
