from dataclasses import replace

import pytest

from core.project import example_project
from vendace_gui.presenters.advice.lake_fit import present_lake_fit
from vendace_gui.presenters.advice.recommendation import present_advice
from vendace_gui.presenters.advice.status import present_status
from vendace_gui.presenters.advice.wording import response
from vendace_gui.presenters.view import Flag, Paragraph, Table


@pytest.fixture(scope="module")
def quick():
    return example_project("district").change_options("lake-fit", runs=24)


@pytest.fixture(scope="module")
def overfished(quick):
    return quick.select(lake="Kiirevesi (sim.)").change_options("lake-fit", total_effort=400).run("advice")


def tables(view):
    return [block for block in view.blocks if isinstance(block, Table)]


def test_the_advice_opens_with_what_to_do_and_its_table_agrees(overfished):
    view, printed = present_advice(overfished), overfished.as_json()["recommended"]
    today, advised = tables(view)[0].rows
    assert f"the simulator favours cutting effort to {advised[1] * 100:.0f}\u00a0%" in view.finding
    assert "a what-if, not a forecast" in view.finding
    assert f"about {advised[3]:,.0f} kg a year (today 33,100)" in view.finding
    assert advised[1:3] == [printed["effort_share"], printed["closing_share"]]
    assert advised[3] == pytest.approx(printed["catch_kg"], rel=0.005)
    assert advised[5] == pytest.approx(printed["criteria"]["risk_mean"])
    assert advised[5] < today[5]
    assert all(len(row) == len(table.columns) for table in tables(view) for row in table.rows)


def test_the_assumed_m_and_the_equally_good_rules_are_in_the_text_and_not_folded_away(overfished):
    text = " ".join(block.text for block in present_advice(overfished).blocks if isinstance(block, Paragraph))
    for words in ("0.50 a year at age 1+", "rules are equally good", "More effort is not considered"):
        assert words in text


def test_hours_are_given_only_when_the_total_effort_is_known(overfished):
    advised = tables(present_advice(overfished))[0].rows[1]
    assert advised[6:] == pytest.approx([400 * advised[1], advised[2] * 33_100 / 400])
    unknown = replace(overfished.options, fit=replace(overfished.options.fit, total_effort=None))
    assert len(tables(present_advice(replace(overfished, options=unknown)))[0].columns) == 6


def test_when_nothing_is_safe_it_shows_no_fishing_instead(overfished):
    view = present_advice(replace(overfished, options=replace(overfished.options, max_risk=0)))
    assert "no rule keeps low-stock years within 0\u00a0%" in view.finding
    assert [row[0] for row in tables(view)[0].rows] == ["Today", "No fishing"]


def test_a_collapsed_lake_is_never_told_to_fish_harder(quick):
    advice = (
        quick.select(lake="Suruselkä (sim.)").change_options("advice", max_risk=1, penalty=0).run("advice")
    )
    assert advice.rule.is_gentler_than(advice.trials.lake)
    assert "The stock was already low in 2025" in present_advice(advice).finding


def test_a_risk_too_small_to_simulate_is_not_shown_as_zero(quick):
    advice = quick.change_options("lake-fit", low_stock=1).run("advice")
    for view in (present_advice(advice), present_lake_fit(advice.fit)):
        assert "in under 1\u00a0% of years" in view.finding
    risks = [
        column.text(row[place])
        for table in tables(present_advice(advice))
        for place, column in enumerate(table.columns)
        for row in table.rows
        if column.title in ("Low-stock years", "Futures with a low stock") and row[place] is not None
    ]
    assert len(risks) > 20
    assert "0\u00a0%" not in risks


def test_hectares_typed_as_square_kilometres_are_named(quick):
    view = present_advice(quick.change_options("lake-fit", area_km2=4200).run("advice"))
    assert "do not describe a plausible lake" in view.finding
    assert ("the area is 4,200 ha (42 km²)" in view.caveats[0].text, view.blocks) == (True, [])


def test_the_response_to_poor_catches_is_put_in_words():
    assert "by 41\u00a0%" in response(0.5)
    assert "steady" in response(0)


def test_the_fit_shows_observed_beside_simulated_and_every_source(overfished, quick):
    comparison, variation, parameters = tables(present_lake_fit(overfished.fit))
    assert [abs(row[-1]) < 0.06 for row in comparison.rows] == [True] * 3
    assert {row[-1] for row in parameters.rows} == {"fitted", "assumed", "assumed, as published"}
    assert [row[2:4] for row in variation.rows] == [
        (row.observed, row.simulated) for row in overfished.fit.variability
    ]
    failed = present_lake_fit(quick.change_options("lake-fit", z=0.3).run("lake-fit"))
    assert "cannot be fitted" in failed.finding
    assert "below what natural mortality alone gives" in failed.caveats[0].text


def test_a_lake_with_too_little_data_gets_no_tick(quick):
    view = present_status(quick.run("status"))
    assert "Too little data to judge: Utkantsträsk (sim.)" in view.finding
    healthy, *_, scant = (
        {cell.level for cell in row if isinstance(cell, Flag)} for row in tables(view)[0].rows
    )
    assert (healthy, scant) == ({"good"}, {"unknown", "warning"})
