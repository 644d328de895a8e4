"""Whether the class game is worth playing: how simple ways of playing fare against the program's rule.

python -m benchmarks.game [--lakes 30] [--first 1] [--each]
"""

import argparse
from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np

from core.analysis import final
from core.simulated.game import MAX_PERMITS, Ending, Game, Outcome, judge, reveal
from core.simulated.hidden_lake import PAST_SEASONS, Choice, SeasonRecord

Player = Callable[[Sequence[SeasonRecord]], Choice]


def fixed(effort: float, stop: float = 0.0) -> Player:
    """Both are shares of the past seasons' usual."""

    def choose(records: Sequence[SeasonRecord]) -> Choice:
        usual_rate = np.mean([each.rate for each in records[:PAST_SEASONS]])
        return Choice(min(round(effort * records[0].choice.permits), MAX_PERMITS), round(stop * usual_rate))

    return choose


PLAYERS = {
    f"{effort:g} x permits, stop at {stop:g}": fixed(effort, stop)
    for effort in (0.5, 0.75, 1, 1.5, 2, 3)
    for stop in (0, 0.4, 0.6, 0.8)
}


def played(number: int, player: Player) -> Game:
    game = Game.start(number)
    while not game.is_over:
        game = game.play(player(game.records))
    return game


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lakes", type=int, default=30)
    parser.add_argument("--first", type=int, default=1)
    parser.add_argument("--each", action="store_true", help="also print a line for each lake")
    arguments = parser.parse_args()
    endings: list[Ending] = []
    outcomes: list[dict[str, Outcome]] = []
    for number in range(arguments.first, arguments.first + arguments.lakes):
        games = {name: played(number, player) for name, player in PLAYERS.items()}
        ending = final(reveal(next(iter(games.values()))))
        endings.append(ending)
        outcomes.append({"program": ending.program, **{name: Outcome.of(games[name].lake) for name in games}})
        if arguments.each:
            print(
                f"{number}: {ending.traits.past}, slump {list(ending.traits.slump)};",
                f"program {ending.program.catch_kg / ending.unchanged.catch_kg:.0%} of the unchanged catch,",
                f"low years {ending.program.low_years} against {ending.unchanged.low_years};",
                f"permits {[each.choice.permits for each in ending.program.records]}",
            )
    print(dict(Counter(each.traits.past for each in endings)), end=", ")
    print(f"slumps in {sum(bool(each.traits.slump) for each in endings)}")
    for name in outcomes[0]:
        pairs = [(lake[name], ending) for lake, ending in zip(outcomes, endings, strict=True)]
        verdicts = Counter(judge(own, each.program) for own, each in pairs)
        print(
            f"{name:28}",
            f"catch {np.median([own.catch_kg / each.unchanged.catch_kg for own, each in pairs]):4.0%}",
            f"low years {np.mean([own.low_years for own, _each in pairs]):.1f}",
            f"closed months {np.mean([own.closed_months for own, _each in pairs]):4.1f}",
            f"wins {verdicts['won']:2}",
            f"loses {verdicts['lost'] + verdicts['too_closed']:2}",
            sep="  ",
        )
    beaten = sum(any(judge(each, lake["program"]) == "won" for each in lake.values()) for lake in outcomes)
    print(f"Some fixed way of playing beats the program in {beaten} of {len(outcomes)} lakes.")


if __name__ == "__main__":
    main()
