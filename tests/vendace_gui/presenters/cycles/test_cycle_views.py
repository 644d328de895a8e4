import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.cycles import recruitment, saw_blade
from core.dataset import Dataset, table
from vendace_gui.presenters.charts import Shade
from vendace_gui.presenters.cycles.one_series import present_series
from vendace_gui.presenters.cycles.overview import present_cycles
from vendace_gui.presenters.cycles.recruitment import present_recruitment
from vendace_gui.presenters.cycles.verdict import how_often

SAW = [5, 50, 4, 60, 3, 70, 6, 80, 2, 90, 7, 55, 1, 65]


def series(first=1996, **columns):
    rows = [
        (name, first + year, value) for name, values in columns.items() for year, value in enumerate(values)
    ]
    return Dataset(
        series=table("series", dict(zip(("name", "year", "value"), zip(*rows, strict=True), strict=True)))
    )


def finding(values, first=1996):
    return present_series(saw_blade.ANALYSIS.run(series(first, recruits=values))).finding


def test_a_finished_cycle_is_dated_and_marked_with_no_word_on_next_year():
    view = present_series(saw_blade.ANALYSIS.run(series(recruits=[*SAW, 66, 67, 68])))
    assert (
        "A two-year cycle ran from 1996 to 2009; one this long arises by chance in 1 series of 100"
        in view.finding
    )
    assert "If the saw blade holds" not in view.finding
    chart = view.blocks[0]
    assert chart.y.log
    assert [layer.stretches for layer in chart.layers if isinstance(layer, Shade)] == [[(1995.6, 2009.4)]]


def test_next_years_direction_stands_beside_that_of_noise():
    assert "2010 will be lower than 2009; pure noise would do the same 64\u00a0%" in finding(SAW)
    assert "2009 will be higher than 2008" in finding(SAW[:-1])


def test_a_negative_finding_says_how_little_it_is_worth():
    assert "weak evidence" in finding([1, 2, 3, 9, 4, 5, 6, 12, 11, 10, 8, 7])
    assert "Not even a perfect saw blade" in finding([1, 3, 2, 4, 5])
    assert "never changes direction" in finding([1, 2, 3, 4, 5])


def test_many_short_saw_blades_are_reported_as_frequent_turns():
    values = np.tile([1, 9, 2, 8, 3, 7, 4, 10, 0.5, 0.7], 6) + np.arange(60) / 1e3
    assert "Yet the series changes direction often" in finding(values)


def test_a_series_with_zeros_is_drawn_on_a_plain_axis():
    assert not present_series(saw_blade.ANALYSIS.run(series(recruits=[0, *SAW]))).blocks[0].y.log


@pytest.mark.parametrize(
    ("p", "text"),
    [
        (0.04, "4 series of 100"),
        (0.003, "3 series of 1,000"),
        (1e-9, "fewer than 1 series of 1,000"),
        (1, "nearly every series"),
    ],
)
def test_chances_in_words(p, text):
    assert how_often(p) == text


def test_no_density_dependence_leads_the_finding():
    data = series(stock=[10, 20, 30, 40, 50], recruits=[15, 42, 80, 130, 200])
    assert present_recruitment(recruitment.ANALYSIS.run(data)).finding.startswith(
        "No density dependence is visible"
    )


ODD_VALUES = st.lists(
    st.sampled_from([np.nan, -1, 0, 1e-9, 1, 1, 2, 3, 5, 8, 100, 1e12]), min_size=4, max_size=16
)


@settings(max_examples=60)
@given(ODD_VALUES, ODD_VALUES)
def test_any_series_gives_a_view_or_a_message(assert_view_or_message, stock, recruits):
    data = series(stock=stock, recruits=recruits)
    for module, presenters in (
        (saw_blade, [present_cycles, present_series]),
        (recruitment, [present_recruitment]),
    ):
        assert_view_or_message(module, presenters, data)


def test_only_a_series_that_runs_one_way_is_said_never_to_change_direction():
    assert "never changes direction" in finding([1, 2, 2, 3, 4, 5])
    assert "never changes direction" not in finding([1, 5, 5, 2, 2, 6])


def test_four_years_say_nothing_of_the_scatter():
    result = recruitment.ANALYSIS.run(series(stock=[1, 2, 3, 4], recruits=[9, 14, 12, 13]))
    assert present_recruitment(result).finding == "There are too few years to compare the curves."


def test_an_unsplit_logbook_series_has_a_name_in_words():
    assert present_series(saw_blade.ANALYSIS.run(series(cpue=SAW))).finding.startswith(
        "Catch per unit effort – A two-year"
    )
