from dataclasses import replace

import pytest

from core.options import Span
from core.project import Project, example_project, simulated_truth


@pytest.fixture(scope="module")
def district():
    return example_project("district")


def test_the_example_opens_on_one_lake_and_says_that_it_is_simulated(district):
    assert district.lake == district.archive.dataset.lakes[0]
    assert [note.code for note in district.origin_notes] == ["simulated"]


def test_each_lake_keeps_its_own_area(district):
    first, second = district.archive.dataset.lakes[:2]
    changed = district.change_options("lake-fit", area_km2=3.5)
    assert changed.select(lake=first.upper()).options("lake-fit").area_km2 == 3.5
    assert changed.select(lake=second).options("lake-fit").area_km2 == simulated_truth()[second]["area_km2"]


def test_linked_options_and_the_seed_reach_the_analysis(district):
    options = replace(district, seed=7).change_options("model", sigma=0.6).options("strategies")
    assert (options.lake.sigma, options.seed) == (0.6, 7)


def test_going_back_to_the_default_leaves_no_trace(district):
    changed = district.change_options("mortality", ages=Span(2, 4))
    assert changed != district
    assert changed.change_options("mortality", ages=None) == district


def test_two_sets_share_one_area():
    project = Project().change_options("lake-fit", area_km2=12, b=0.2)
    assert project.options("season").stock.area_km2 == 12
    changed = project.change_options("stock", area_km2=30, m_low=0.5)
    assert changed.lake_choices[""] == {"lake-fit": {"area_km2": 30, "b": 0.2}, "stock": {"m_low": 0.5}}
    assert changed.change_options("stock", area_km2=None).options("lake-fit").area_km2 is None


def test_a_lakes_own_ages_hold_for_it_alone_until_a_range_is_asked_for():
    project = example_project("district").change_options("lake", own_ages=Span(2, 4))
    first, second = project.archive.dataset.lakes[:2]
    assert project.run("mortality").ages == Span(2, 4)
    assert project.select(lake=second).run("mortality").ages.first == 1
    by_lake = project.select(lake=None).run("mortality").lakes
    assert (by_lake[first].counts.first_age, by_lake[second].counts.first_age) == (2, 1)
    assert project.change_options("mortality", ages=Span(1, 3)).run("mortality").ages == Span(1, 3)
