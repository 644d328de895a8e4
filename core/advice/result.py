"""The long-run advice for one lake: which of the simulated rules are allowed, and which is advised."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from core.advice.choice import as_good_as, choose, equally_good_note
from core.advice.goals import AdviceOptions
from core.advice.guards import DIFFERS, difference_from, doubts_about_f
from core.advice.lake_fit import LakeFit
from core.advice.outlook import Outlook
from core.advice.refusals import MAX_CATCH_GAIN
from core.advice.rules import NO_FISHING, Rule, Trials, todays_rule
from core.advice.status import LakeStatus
from core.analysis import Result
from core.messages import Message, caveat, note, phrase

GUARDED_CLOSING = 0.6  # of the usual catch rate; a closure protects even where F is underestimated
NOTHING_SAFE = "no_safe_strategy"
NO_MORE_EFFORT = "no_more_effort"
_CODES_OF_CHOICE = (NOTHING_SAFE, DIFFERS, NO_MORE_EFFORT, "equally_good")


@dataclass(frozen=True, kw_only=True, eq=False)
class Advice(Result):
    """Every rule has been simulated, so the officer's goals can change without simulating again."""

    name: str
    options: AdviceOptions
    status: LakeStatus
    fit: LakeFit | None = None
    refusal: Message | None = None  # why the data allow no advice
    trials: Trials | None = None
    harsher: Trials | None = None  # the lake if Z is higher by the safety margin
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
        return bool(flags["stock"] or self.starts_low or flags["recruitment"] or flags["sex_ratio"])

    @property
    def is_cautious(self) -> bool:
        """The long-run figures ignore the lake's present state, so a weak stock narrows the choice."""
        return self.options.cautious and self.is_weak

    @property
    def doubts_about_more_effort(self) -> list[Message]:
        """What the data say against it, before the safety margin is tried."""
        reasons = [phrase("the stock shows signs of weakness")] if self.is_weak else []
        if not reasons and self.status.season and self.status.season.action in ("reduce", "close"):
            reasons.append(phrase("next season's proposal is to fish less"))
        return [*reasons, *(doubts_about_f(self.fit) if self.fit else ())]

    @cached_property
    def against_more_effort(self) -> list[Message]:
        """The reasons why no rule that adds effort is considered."""
        reasons = self.doubts_about_more_effort
        if not reasons and self.options.margin and self.harsher is None:
            reasons.append(phrase("the simulated stock would not bear a slightly higher mortality"))
        return reasons

    @property
    def difference_from_season(self) -> Message | None:
        if self.status.season is None or self.trials is None or self.refusal:
            return None
        effort = self.rule.effort if self.rule else 0.0
        return difference_from(self.status.season, effort, may_rise=not self.against_more_effort)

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

    def guards(self, rule: Rule) -> bool:
        """Whether the safety margin applies. On cuts it would cost much revenue and spare little risk."""
        return self.harsher is not None and rule.effort > 1

    def guarded_risk(self, rule: Rule) -> float:
        assert self.trials is not None
        if self.harsher is None or not self.guards(rule):
            return self.trials.risk(rule)
        return max(self.trials.risk(rule), self.harsher.risk(rule))

    @property
    def like_the_advised(self) -> list[Rule]:
        """The rules that differ from it in effort at most."""
        tried = self.trials.outcomes if self.trials else ()
        return [rule for rule in tried if self.rule and rule[1:] == self.rule[1:] and rule.effort]

    def most_effort_in(self, trials: Trials) -> float | None:
        """How much effort the advised rule would bear within the risk limit, in another fit of the lake."""
        most = 1.0 if self.against_more_effort else math.inf
        efforts = (
            rule.effort for rule in self.like_the_advised if trials.risk(rule) <= self.options.max_risk
        )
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
            yield caveat(NOTHING_SAFE, "No rule meets the risk limit.")
        if difference := self.difference_from_season:
            yield difference
        if self.rule is None:
            return
        if reasons := self.against_more_effort:
            yield note(NO_MORE_EFFORT, "More effort is not considered: {reasons}.", reasons=tuple(reasons))
        if self.equally_good:
            yield equally_good_note(trials, [self.rule, *self.equally_good])

    def as_json(self) -> dict[str, Any]:
        trials, season = self.trials, self.status.season
        return {
            "lake": self.name,
            "verdict": self.verdict,
            "season": season
            and {"state": season.state, "action": season.action, "effort_share": season.effort_share},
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
