"""Harvest rules stated relative to today's fishing, and how each does in a fitted lake.

The fit fixes fishing mortality but not catchability, so only relative rules carry over to the real lake.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np

from core.advice.fitted_lake import FittedLake, never_zero
from core.advice.steps import Steps
from core.analysis import Progress
from core.harvest.criteria import run_criteria
from core.harvest.engine import BLOCK, simulate
from core.harvest.rule import Strategy
from core.harvest.sweep import Outcome, Scores

EFFORTS = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 1.25, 1.4, 1.6, 1.8, 2.0, 2.5, 3.0)
RESPONSES = (0.0, 0.5)  # values of b, tried where they are clearly under today's
_MIN_STEP_IN_B = 0.25
CLOSINGS = (0.4, 0.6, 0.8)


class Rule(NamedTuple):
    effort: float  # times today's, when the catch rate is the usual one
    b: float
    closing: float | None = None  # times the usual catch rate; None is today's threshold

    def strategy(self, lake: FittedLake) -> Strategy:
        return self.relative_to(lake.today, lake.usual_rate)

    def closes_by(self, share: float, lake: FittedLake) -> bool:
        """Whether fishing has stopped when the catch rate is down to this share of the usual."""
        return self.strategy(lake).threshold >= share * lake.usual_rate

    def is_gentler_than(self, lake: FittedLake) -> bool:
        """Whether it spares a weak stock: no more effort than today's, and a closure in good time."""
        return self.effort <= 1 and self.closes_by(CLOSINGS[0], lake)

    def relative_to(self, today: Strategy, usual: float) -> Strategy:
        threshold = today.threshold if self.closing is None else self.closing * usual
        return Strategy(self.effort * today.a * usual ** (self.b - today.b), self.b, threshold)


NO_FISHING = Rule(0.0, 0.0)


def todays_rule(lake: FittedLake) -> Rule:
    return Rule(1.0, lake.today.b)


def candidate_rules(lake: FittedLake) -> list[Rule]:
    """No fishing, today's rule, and a grid around it. None closes later than today's, or has a higher b."""
    responses = [b for b in RESPONSES if b <= lake.today.b - _MIN_STEP_IN_B] + [lake.today.b]
    closings = [share for share in CLOSINGS if share * lake.usual_rate > lake.today.threshold]
    grid = (Rule(effort, b, closing) for closing, b, effort in product([None, *closings], responses, EFFORTS))
    return list(dict.fromkeys([NO_FISHING, todays_rule(lake), *grid]))


@dataclass(frozen=True, eq=False)
class Trials:
    """Rules tried in one lake, all on the same noise."""

    lake: FittedLake
    outcomes: Mapping[Rule, Outcome]
    risk_errors: Mapping[Rule, float]  # the standard error that comes of the limited number of runs

    def risk(self, rule: Rule) -> float:
        return self.as_risk(self.outcomes[rule].summary.risk_mean)

    def as_risk(self, share: float) -> float:
        return float(never_zero(share, self.lake.runs * self.lake.timeline.horizon))

    def adds_effort(self, rule: Rule) -> bool:
        """Whether it fishes more than today, at the usual catch rate or on average over the years."""
        return rule.effort > 1 or self.against_today(rule, "effort") > 1

    def median(self, rule: Rule, criterion: str) -> float:
        return self.outcomes[rule].summary.median[criterion]

    def against_today(self, rule: Rule, criterion: str) -> float:
        return self.median(rule, criterion) / self.median(todays_rule(self.lake), criterion)

    def closing(self, rule: Rule) -> float:
        """As a share of the usual catch rate."""
        return self.outcomes[rule].strategy.threshold / self.lake.usual_rate


def batches(lake: FittedLake, rules: Sequence[Rule]) -> Iterator[Sequence[Rule]]:
    """As many rules at a time as the engine runs best."""
    size = max(BLOCK // lake.runs, 1)
    return (rules[first : first + size] for first in range(0, len(rules), size))


def try_rules(lake: FittedLake, rules: Sequence[Rule]) -> Steps[Trials]:
    outcomes: dict[Rule, Outcome] = {}
    risk_errors: dict[Rule, float] = {}
    for batch in batches(lake, rules):
        strategies = [rule.strategy(lake) for rule in batch]
        lanes = lake.lanes(strategies)
        criteria = run_criteria(lake.model, lanes, simulate(lake.model, lanes, lake.timeline))
        scores = Scores({name: values.reshape(len(batch), -1) for name, values in criteria.items()}, {})
        outcomes |= zip(batch, scores.outcomes(strategies), strict=True)
        errors = criteria["risk"].reshape(len(batch), -1).std(axis=1, ddof=1) / np.sqrt(lake.runs)
        risk_errors |= zip(batch, errors.tolist(), strict=True)
        yield Progress(len(outcomes) / len(rules))
    return Trials(lake, outcomes, risk_errors)
