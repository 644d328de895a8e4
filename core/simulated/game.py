"""The class game: manage a hidden lake by its records, then see the truth beside the program's rule."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, Self

import numpy as np

from core.analysis import Progress, Result
from core.dataset import Dataset, table
from core.messages import InputError
from core.season.decision import Season, SeasonOptions, decide
from core.simulated.hidden_lake import (
    AGES,
    LOW_STOCK,
    MONTHS,
    PAST_SEASONS,
    SEASONS,
    WEEKS_A_MONTH,
    Choice,
    HiddenLake,
    SeasonRecord,
    Traits,
)
from core.stock.assessment import stock

MAX_PERMITS = 60
MAX_LAKE_NUMBER = 9999
# Without this limit, many permits and a stop in nearly every month would win half the lakes.
MAX_CLOSED_MONTHS = 15

Verdict = Literal["won", "lost", "too_closed", "draw", "more_catch", "more_stock"]


@dataclass(frozen=True, eq=False)
class Game:
    number: int
    lake: HiddenLake
    hinted: frozenset[int] = frozenset()  # the seasons in which the program was asked

    @classmethod
    def start(cls, number: int) -> Self:
        return cls(number, HiddenLake.numbered(number))

    @property
    def records(self) -> tuple[SeasonRecord, ...]:
        return self.lake.records

    @property
    def played(self) -> int:
        return len(self.records) - PAST_SEASONS

    @property
    def is_over(self) -> bool:
        return self.played == SEASONS

    def play(self, choice: Choice) -> Self:
        if self.is_over:
            raise InputError("game_over", "The game is over. Start again to play on.")
        if not (0 <= choice.permits <= MAX_PERMITS and choice.stop_under >= 0):
            raise InputError(
                "bad_choice",
                "Give 0 to {most} permits, and a catch rate that is not negative.",
                most=MAX_PERMITS,
            )
        return replace(self, lake=self.lake.fished(choice))

    def with_hint(self) -> Self:
        return replace(self, hinted=self.hinted | {self.lake.year})


def as_dataset(records: Sequence[SeasonRecord]) -> Dataset:
    """The records as an officer's tables. A closed week has no row, and a closed season one of no effort."""
    years = np.array([each.year for each in records])
    hauls, catch, counts, weights = (
        np.array([getattr(each, name) for each in records])
        for name in ("hauls", "catch", "counts", "weights")
    )
    has_row = hauls > 0
    has_row[:, 0] = True
    season, week = np.nonzero(has_row)
    month = np.array(MONTHS)[week // WEEKS_A_MONTH]
    first_day = ((years[season] - 1970) * 12 + month - 1).astype("datetime64[M]").astype("datetime64[D]")
    logbook = table(
        "logbook",
        gear="seine",
        year=years[season],
        month=month,
        date=(first_day + 7 * (week % WEEKS_A_MONTH)).astype("datetime64[s]"),
        effort=hauls[has_row],
        effort_unit="haul",
        catch=catch[has_row],
    )
    sample, age = np.nonzero(counts)
    fish = table(
        "fish",
        year=years[sample],
        month=MONTHS[-1],
        age=age,
        plus_group=age == AGES - 1,
        weight=weights[sample, age],
        count=counts[sample, age],
    )
    return Dataset(fish=fish, logbook=logbook)


class Hint(NamedTuple):
    season: Season
    choice: Choice


def ask_program(records: Sequence[SeasonRecord]) -> Hint:
    """The balanced stance of `season` on the same records as the players have, in whole permits."""
    options = SeasonOptions()
    season = decide(stock(as_dataset(records), options.stock), options)
    reference = np.mean([each.choice.permits for each in records if each.year in season.reference_years])
    permits = season.effort_share * float(reference)
    # Rounded to the nearest, one or two permits could never grow by a fifth.
    whole = max(round(permits), int(reference) + 1 if season.action == "increase" else int(permits > 0))
    return Hint(season, Choice(min(whole, MAX_PERMITS), round(season.proposal.closing_rate or 0)))


@dataclass(frozen=True, eq=False)
class Outcome:
    """What one way of fishing gave in the seasons of the game."""

    records: tuple[SeasonRecord, ...]
    stock: tuple[float, ...]  # the true spawners as a share of the unfished, in the past seasons too

    @classmethod
    def of(cls, lake: HiddenLake) -> Self:
        shares = tuple(kg / lake.traits.unfished_kg for kg in lake.spawners_kg)
        return cls(lake.records[PAST_SEASONS:], shares)

    @property
    def catch_kg(self) -> float:
        return float(sum(each.catch.sum() for each in self.records))

    @property
    def low_years(self) -> int:
        return sum(share < LOW_STOCK for share in self.stock[PAST_SEASONS:])

    @property
    def closed_months(self) -> int:
        return sum(each.closed_months for each in self.records)


def judge(players: Outcome, program: Outcome) -> Verdict:
    """A winner is no worse in catch or in low-stock years, and better in one of them."""
    if players.closed_months > max(MAX_CLOSED_MONTHS, program.closed_months):
        return "too_closed"
    catch, stock = np.sign([players.catch_kg - program.catch_kg, program.low_years - players.low_years])
    if catch * stock < 0:
        return "more_catch" if catch > 0 else "more_stock"
    return "won" if catch + stock > 0 else "lost" if catch + stock < 0 else "draw"


@dataclass(frozen=True, eq=False)
class Ending(Result):
    number: int
    traits: Traits
    hints: int
    players: Outcome
    program: Outcome
    unchanged: Outcome


def reveal(game: Game) -> Iterator[Progress | Ending]:
    """Let the program's rule, and unchanged fishing, each have the same lake and the same chance."""
    if not game.is_over:
        raise InputError("game_not_over", "The truth is shown only when the last season has been fished.")
    by_program = unchanged = HiddenLake.numbered(game.number)
    traits = unchanged.traits
    for season in range(SEASONS):
        yield Progress(season / SEASONS)
        by_program = by_program.fished(ask_program(by_program.records).choice)
        unchanged = unchanged.fished(Choice(traits.permits))
    yield Ending(game.number, traits, len(game.hinted), *map(Outcome.of, (game.lake, by_program, unchanged)))
