from dataclasses import replace

import numpy as np
import pytest

from core.analysis import final
from core.messages import InputError
from core.season.decision import SeasonOptions, season
from core.simulated.game import MAX_PERMITS, Game, Outcome, as_dataset, ask_program, judge, reveal
from core.simulated.hidden_lake import PAST_SEASONS, SAMPLE_SIZE, SEASONS, Choice, HiddenLake, draw_traits


def played(number, *choices):
    game = Game.start(number)
    for choice in choices:
        game = game.play(choice)
    return game


def test_a_number_means_the_same_lake_in_every_version():
    """Teachers keep notes on lakes by number. These figures were printed when the game was made."""
    game = played(1, Choice(10, 30))
    assert (game.lake.traits.permits, game.lake.traits.past) == (14, "light")
    assert [each.catch.sum() for each in game.records[-2:]] == [32393, 16432]
    assert game.records[-1].counts.tolist() == [38, 24, 83, 46, 5, 4]


def test_lakes_differ():
    lakes = [draw_traits(number) for number in range(1, 31)]
    assert {lake.past for lake in lakes} == {"light", "moderate", "heavy"}
    assert 6 <= sum(bool(lake.slump) for lake in lakes) <= 18


@pytest.mark.parametrize("number", [1, 2, 7])
def test_without_chance_the_past_fishing_holds_the_stock_where_it_was_meant_to(number):
    lake = HiddenLake.numbered(number)
    traits = lake.traits
    calm = {name: np.ones_like(getattr(traits, name)) for name in ("recruitment", "growth", "catchability")}
    lake = HiddenLake(replace(traits, **calm), lake.usual, lake.usual.numbers)
    for _season in range(20):
        lake = lake.fished(Choice(traits.permits))
    assert lake.spawners_kg[-1] / traits.unfished_kg == pytest.approx(traits.stock_left, rel=0.1)


def test_choices_do_not_shift_the_chance():
    """Two games that meet again in the same state go on alike, whatever was sampled or caught before."""
    closed, fished = played(3, Choice(0)).lake, played(3, Choice(40, 20)).lake
    assert fished.spawners_kg[-1] < closed.spawners_kg[-1]
    one, other = (replace(lake, numbers=closed.numbers).fished(Choice(9)) for lake in (closed, fished))
    assert one.records[-1].catch.tolist() == other.records[-1].catch.tolist()
    assert one.records[-1].counts.tolist() == other.records[-1].counts.tolist()


def test_a_poor_week_closes_the_rest_of_its_month():
    usual = Game.start(4).records[-1].rate
    record = played(4, Choice(20, round(usual))).records[-1]
    hauls, catch = record.hauls.reshape(5, 4), record.catch.reshape(5, 4)
    is_good = (hauls > 0) & (catch >= round(usual) * hauls)
    assert hauls[:, 0].all()
    assert ((hauls[:, 1:] > 0) == is_good[:, :-1]).all()
    assert record.closed_months == (hauls[:, -1] == 0).sum() > 0


def test_a_closed_season_is_still_sampled_and_stands_in_the_logbook():
    records = played(1, Choice(0)).records
    data = as_dataset(records)
    assert data.logbook.query("year == 2027")[["effort", "catch"]].to_numpy().tolist() == [[0, 0]]
    assert set(data.fish.groupby("year")["count"].sum()) == {SAMPLE_SIZE}
    assert data.logbook["catch"].sum() == sum(each.catch.sum() for each in records)
    assert (data.logbook["date"].dt.year == data.logbook["year"]).all()


def test_the_hint_is_the_decision_of_season_in_permits():
    game = Game.start(2)
    decision, hint = season(as_dataset(game.records), SeasonOptions()), ask_program(game.records)
    assert decision.stock.method == "catch_at_age"
    assert abs(hint.choice.permits - decision.effort_share * game.lake.traits.permits) <= 0.5
    assert abs(hint.choice.stop_under - decision.proposal.closing_rate) <= 0.5


@pytest.mark.parametrize("choice", [Choice(0), Choice(1, 999), Choice(MAX_PERMITS)])
def test_the_program_has_a_hint_after_any_play(choice):
    game = played(1, *[choice] * (SEASONS - 1))
    assert game.play(ask_program(game.records).choice).is_over


def test_following_every_hint_is_a_draw_and_spares_an_overfished_lake():
    game = Game.start(103)
    assert game.lake.traits.past == "heavy"
    while not game.is_over:
        game = game.with_hint().play(ask_program(game.records).choice)
    ending = final(reveal(game))
    assert ending.players.stock == ending.program.stock
    assert judge(ending.players, ending.program) == "draw"
    assert ending.hints == SEASONS
    assert ending.program.low_years < ending.unchanged.low_years
    assert ending.program.stock[:PAST_SEASONS] == ending.unchanged.stock[:PAST_SEASONS]


def test_a_win_needs_the_catch_the_stock_and_open_months():
    none, few, moderate, most = (Outcome.of(played(101, *[Choice(n)] * SEASONS).lake) for n in (0, 2, 20, 60))
    assert (judge(moderate, most), judge(most, moderate)) == ("won", "lost")
    assert (judge(moderate, few), judge(few, moderate)) == ("more_catch", "more_stock")
    assert (none.catch_kg, none.closed_months, judge(none, most)) == (0, 5 * SEASONS, "too_closed")


def test_the_rules_of_play_are_kept():
    game = Game.start(1)
    with pytest.raises(InputError, match="last season"):
        next(reveal(game))
    for choice in (Choice(-1), Choice(MAX_PERMITS + 1), Choice(5, -1), Choice(5, np.nan)):
        with pytest.raises(InputError, match="permits"):
            game.play(choice)
    with pytest.raises(InputError, match="over"):
        played(1, *[Choice(5)] * (SEASONS + 1))
