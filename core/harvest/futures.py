"""One strategy, many futures, beside any strategies pinned for comparison on the same noise."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import Any

from core.analysis import Analysis, Progress, Result
from core.dataset import Dataset
from core.harvest.criteria import SPREAD, Criteria, quantiles
from core.harvest.lanes import Array
from core.harvest.model import LakeModel
from core.harvest.rule import RULE_GROUP, RuleOptions, RunOptions, Strategy, penalty_option
from core.harvest.sweep import Outcome, Scores, run_caveats, sweep
from core.i18n import N_
from core.messages import InputError
from core.options import option

MAX_PINS = 4
FAN_SHARES = (SPREAD[0], 0.25, 0.5, 0.75, SPREAD[1])
_FANS = ("biomass", "recruits", "revenue")


@dataclass(frozen=True, kw_only=True)
class FuturesOptions(RunOptions, RuleOptions):
    penalty: float = penalty_option(group=RULE_GROUP, instant=True)
    pinned: str = option(
        "",
        N_("Pinned rules"),
        hidden=True,
        help=N_("Each is a/b/threshold, and may go on /closing_stock/effort_cap. Put ; between them."),
    )

    def check(self) -> None:
        if len(self.pins) > MAX_PINS:
            raise InputError("too_many_pins", "At most {most} rules can be pinned.", most=MAX_PINS)

    @property
    def pins(self) -> tuple[Strategy, ...]:
        return tuple(_read_pin(text) for text in self.pinned.split(";") if text.strip())


def pinned_text(strategies: Sequence[Strategy]) -> str:
    """The value of the option `pinned`."""
    return ";".join("/".join(str(value) for value in each if value is not None) for each in strategies)


def _read_pin(text: str) -> Strategy:
    parts, declared = text.split("/"), {**LakeModel.declared(), **RuleOptions.declared()}
    values = [declared[name].parse(part) for name, part in zip(Strategy._fields, parts, strict=False)]
    if not 3 <= len(parts) <= len(Strategy._fields) or values[0] is None:
        raise InputError("bad_pin", "Write a pinned rule as a/b/threshold, not “{text}”.", text=text)
    return Strategy(*values)


@dataclass(frozen=True, eq=False)
class Future:
    outcome: Outcome
    fans: Mapping[str, Array]  # series -> (FAN_SHARES, years)
    example: Mapping[str, Array]  # series -> the first run's years


@dataclass(frozen=True, kw_only=True, eq=False)
class Futures(Result):
    options: FuturesOptions
    runs: int  # so far
    chosen: Future
    pinned: tuple[Future, ...]

    @property
    def criteria(self) -> Criteria:
        return self.chosen.outcome.criteria(self.options.penalty)

    def as_json(self) -> dict[str, Any]:
        def described(future: Future) -> dict[str, Any]:
            criteria = future.outcome.criteria(self.options.penalty)
            strategy = future.outcome.strategy._asdict()
            return {**strategy, "criteria": criteria.as_json(), "spread": criteria.spread}

        return {**described(self.chosen), "pinned": [described(future) for future in self.pinned]}


def simulate_futures(_data: Dataset, options: FuturesOptions) -> Iterator[Futures | Progress]:
    """Simulate many futures of one km² of lake under a harvest rule, for its revenue and its risk.

    The model has ages 0+ to 6+ and monthly steps; `dynamics` holds all its equations. In brief:

        f = a U^(−b) if U > T, else 0      effort, from the revenue per hour U and the threshold T
        N(next) = N exp(−M − q s f)        with catchability q, and selectivity s by length
        R = g(SB) exp(ε)                   July's recruits, from last November's spawning biomass

    g is the recruitment curve, and ε is normal with SD σ, cut off at a limit. Each criterion is calculated
    within a run after the warm-up, and its median and spread are taken over the runs. Risk, the share of
    years with a low spawning stock, is also given as a mean. Pinned strategies get the same ε.

    Assumes by default that the lake's constants are known and never change, that catchability is constant,
    that ε is independent between years, and that the fishers follow the rule exactly.

    Source: Marjomäki (2005). docs/validation/harvest.md lists where the paper is unclear.
    """
    strategies = (options.strategy, *options.pins)
    with closing(sweep(options, strategies, _FANS)) as steps:
        for progress, scores in steps:
            if scores is None:
                yield Progress(progress)
                continue
            chosen, *pinned = (
                _future(scores, *numbered) for numbered in enumerate(scores.outcomes(strategies))
            )
            yield Futures(
                options=options,
                runs=scores.runs,
                chosen=chosen,
                pinned=tuple(pinned),
                progress=progress,
                caveats=(*run_caveats(options), *options.rule_notes),
            )


def _future(scores: Scores, index: int, outcome: Outcome) -> Future:
    return Future(
        outcome,
        {name: quantiles(traces[index], FAN_SHARES) for name, traces in scores.traces.items()},
        {name: traces[index, :, 0].astype(float) for name, traces in scores.traces.items()},
    )


ANALYSIS = Analysis(FuturesOptions, simulate_futures)
