"""The `season` analysis: the state of the stock, the fishing pressure, and what to allow next season."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from core.analysis import Analysis, Result
from core.dataset import Dataset, Selection
from core.i18n import N_
from core.lake_facts import LakeFacts
from core.messages import InputError, Message, note
from core.options import Options, Span, linked, option
from core.season.permits import Permits, in_permits
from core.season.proposal import Action, Proposal, Signs, propose, read_signs
from core.season.reasons import changes, reasons
from core.season.rule import STANCES, Pressure, State
from core.stock.assessment import Stock, stock
from core.stock.options import StockOptions
from core.stock.tonnes import whole_catch_factor


@dataclass(frozen=True, kw_only=True)
class SeasonOptions(Options):
    stance: str = option(
        "balanced",
        N_("Stance"),
        choices={name: stance.label for name, stance in STANCES.items()},
        per_lake=True,
        help=N_("Careful gives fewer years with a low stock, and bold a larger catch."),
    )
    facts: LakeFacts = linked("lake", LakeFacts)
    stock: StockOptions = linked("stock", StockOptions)


@dataclass(frozen=True, kw_only=True, eq=False)
class Season(Result):
    stock: Stock
    signs: Signs
    proposals: Mapping[str, Proposal]  # by stance
    reasons: tuple[Message, ...]
    changes: tuple[Message, ...] = ()
    options: SeasonOptions

    @property
    def proposal(self) -> Proposal:
        return self.proposals[self.options.stance]

    @property
    def state(self) -> State:
        return self.signs.state

    @property
    def pressure(self) -> Pressure:
        return self.signs.pressure

    @property
    def action(self) -> Action:
        return self.proposal.action

    @property
    def effort_share(self) -> float:
        return self.proposal.effort_share

    @property
    def year(self) -> int | None:
        """The season that is decided on. It runs from May to the next April."""
        years = self.stock.record.years
        return int(years[-1]) + 1 if years.size else None

    @property
    def reference_years(self) -> tuple[int, ...]:
        """Without a logbook, the effort is measured against that of all the years on file."""
        fishing = self.signs.fishing
        return fishing.reference_years if fishing else tuple(self.stock.record.years.tolist())

    @property
    def effort(self) -> float | None:
        """In the logbook's unit, for the fishers that it covers."""
        return self.effort_share * self.signs.fishing.reference if self.signs.fishing else None

    @property
    def permits(self) -> Permits | None:
        today = self.options.facts.permits
        return in_permits(self.effort_share, today) if today else None

    @property
    def is_whole_catch(self) -> bool:
        """Whether the expected catch is the whole lake's, not only the logbook's."""
        return whole_catch_factor(self.stock.record, self.options.stock) is not None

    def as_json(self) -> dict[str, Any]:
        return {
            "lake": self.stock.lake,
            "year": self.year,
            "stance": self.options.stance,
            "state": self.state,
            "pressure": self.pressure,
            **_proposal_json(self.proposal),
            "reference_years": self.reference_years,
            "effort": self.effort,
            "permits": self.permits,
            "catch_of": "lake" if self.is_whole_catch else "logbook",
            "spawners": self.stock.present and self.stock.present.spawners,
            "reasons": self.reasons,
            "changes": self.changes,
            "stances": {name: _proposal_json(each) for name, each in self.proposals.items()},
            **{key: value for key, value in self.stock.as_json().items() if key in ("sources", "would_help")},
        }


def _proposal_json(proposal: Proposal) -> dict[str, Any]:
    return {key: getattr(proposal, key) for key in ("action", "effort_share", "closing_rate", "catch_kg")}


def season(data: Dataset, options: SeasonOptions) -> Season:
    """Decide next season's fishing from the `stock` assessment, by the rule in `rule`.

    Full effort = usual effort × exp(−2.5 (Z − Z*)), within 0.4 to 1.85 times that, where Z* = 0.9 + 0.7 M
    is the mortality that the lake bears; without a Z it is the usual effort. It is cut in a straight line as
    the present and next season's spawning stock fall, and a month closes under a share of the usual catch
    rate. Effort rises by at most 20 % a year, never while catches are poor, and small changes are not made.

    Assumes what `stock` does, and that fishing mortality follows the logbook's effort. It uses no random
    numbers and no absolute stock size.

    Source: the rule is this program's own, and is tested in closed loop in docs/validation/season.md.
    """
    assessed = stock(data, options.stock)
    return decide(assessed, options, _a_year_ago(data, assessed, options.stock))


def decide(assessed: Stock, options: SeasonOptions, a_year_ago: Stock | None = None) -> Season:
    signs = read_signs(assessed)
    proposals = {name: propose(assessed, signs, stance, options.stock) for name, stance in STANCES.items()}
    before = None
    if a_year_ago:
        old_signs = read_signs(a_year_ago)
        before = old_signs, propose(a_year_ago, old_signs, STANCES[options.stance], options.stock)
    return Season(
        stock=assessed,
        signs=signs,
        proposals=proposals,
        reasons=tuple(reasons(assessed, signs, proposals[options.stance])),
        changes=tuple(changes(assessed, (signs, proposals[options.stance]), before)),
        options=options,
        caveats=(*assessed.caveats, *_unfinished(assessed, signs)),
    )


def _unfinished(assessed: Stock, signs: Signs) -> Iterator[Message]:
    if signs.fishing and signs.fishing.unfinished:
        yield note(
            "unfinished_season",
            "The logbook of {year} covers only {share:.0%} of the usual season. If more is still to come, "
            "the answer may change.",
            year=int(assessed.record.years[-1]),
            share=signs.fishing.unfinished,
        )


def _a_year_ago(data: Dataset, assessed: Stock, options: StockOptions) -> Stock | None:
    years = assessed.record.years
    try:
        return (
            stock(data.select(Selection(years=Span(int(years[0]), int(years[-2])))), options)
            if years.size > 1
            else None
        )
    except InputError:  # such as a chosen survey that had not yet begun
        return None


ANALYSIS = Analysis(SeasonOptions, season)
