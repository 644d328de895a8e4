"""Choose among simulated rules, without reading more into their scores than the simulation can tell."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from core.advice.rules import Rule, Trials, todays_rule
from core.harvest.criteria import objective
from core.messages import Message, note

# Differences in the objective, each measured by the share of today's revenue that is worth as much.
EQUALLY_GOOD = 0.05
_GAIN_PER_LOG_EFFORT = 0.25  # doubling or halving the effort must gain 17 %

# How far another seed may move a rule's risk, in standard errors, and the gain that it needs, as a factor.
_RISK_ERRORS = 2.0
_STRICTNESSES = (0.7, 1.3)


def gains(trials: Trials, rules: Sequence[Rule], penalty: float) -> dict[Rule, float]:
    """How much each rule's median objective is over today's, as a share of today's revenue."""
    today = todays_rule(trials.lake)
    scores = np.median(
        [objective(trials.outcomes[rule].revenue_runs, penalty) for rule in (today, *rules)], 1
    )
    # The objective weighs the mean by 1 − λ and the SD by λ, and the larger weight sets its scale.
    unit = max(penalty, 1 - penalty) * trials.median(today, "revenue")
    return dict(zip(rules, ((scores[1:] - scores[0]) / unit).tolist(), strict=True))


def choose(trials: Trials, allowed: Sequence[Rule], penalty: float, strictness: float = 1.0) -> Rule | None:
    """Of the rules that are as good as the best, the one nearest to today's fishing.

    Where today's effort is allowed, another effort must gain more than that, in proportion to the change.
    `strictness` multiplies the gain that counts as a difference.
    """
    if not allowed:
        return None
    gain = {rule: value / strictness for rule, value in gains(trials, allowed, penalty).items()}
    if unchanged := [rule for rule in allowed if rule.effort == 1]:
        kept = gain[_nearest_of_best(trials, {rule: gain[rule] for rule in unchanged})]
        gain = {rule: value for rule, value in gain.items() if value - kept >= _gain_needed(rule)}
    return _nearest_of_best(trials, gain)


def as_good_as(
    chosen: Rule, trials: Trials, within_limits: Callable[[float], list[Rule]], penalty: float
) -> list[Rule]:
    """The other rules that score as well as the chosen one, or that another seed may choose in its place.

    `within_limits(n)` gives the allowed rules if each risk were n of its standard errors higher. More effort
    that only scores as well is left out, since it brings risk and no gain.
    """
    surely, possibly = within_limits(_RISK_ERRORS), within_limits(-_RISK_ERRORS)
    gain = gains(trials, possibly, penalty)
    alike = [
        rule
        for rule in possibly
        if abs(gain[rule] - gain[chosen]) <= EQUALLY_GOOD and rule.effort <= max(chosen.effort, 1)
    ]
    picks = [choose(trials, rules, penalty, each) for rules in (surely, possibly) for each in _STRICTNESSES]
    return [rule for rule in dict.fromkeys([*alike, *picks]) if rule and rule != chosen]


def equally_good_note(trials: Trials, rules: Sequence[Rule]) -> Message:
    efforts, closings = [rule.effort for rule in rules], [trials.closing(rule) for rule in rules]
    return note(
        "equally_good",
        "As far as the simulation can tell, {count} rules are equally good, and another random seed may pick "
        "another of them. Effort among them is {efforts} of today's, and fishing stops at {closings} of the "
        "usual catch rate.",
        count=len(rules),
        efforts=_span(efforts),
        closings=_span(closings),
    )


def _span(shares: Sequence[float]) -> str:
    low, high = (round(100 * end(shares)) for end in (min, max))
    return f"{high}\u00a0%" if low == high else f"{low}–{high}\u00a0%"


def _gain_needed(rule: Rule) -> float:
    return 0.0 if rule.effort == 1 else max(EQUALLY_GOOD, _GAIN_PER_LOG_EFFORT * abs(math.log(rule.effort)))


def _nearest_of_best(trials: Trials, gain: dict[Rule, float]) -> Rule:
    def distance(rule: Rule) -> tuple[float, float, float]:
        return abs(math.log(rule.effort)), trials.lake.today.b - rule.b, rule.closing or 0.0

    best = max(gain.values())
    return min((rule for rule, value in gain.items() if value >= best - EQUALLY_GOOD), key=distance)
