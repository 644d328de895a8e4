import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.dataset import Dataset, table
from core.growth import across_lakes, curves, first_year, life_table
from core.growth.life_options import LifeTableOptions
from vendace_gui.presenters.growth.across_lakes import present_across_lakes
from vendace_gui.presenters.growth.curves import present_growth
from vendace_gui.presenters.growth.first_year import present_first_year
from vendace_gui.presenters.growth.life_table import present_life_table, present_placement, present_regimes


@pytest.fixture(scope="module")
def puula():
    return life_table.ANALYSIS.run(Dataset(), LifeTableOptions(linf=152, k=0.72, t0=-0.3, survival=0.27))


def test_the_life_table_in_words(puula):
    assert (
        "0.088\u00a0% of the eggs must live to spawn, about 1 in 1,100" in present_life_table(puula).finding
    )


def test_puula_typed_in_falls_on_the_published_puula(puula):
    view = present_placement(puula)
    *_contours, published, own = view.blocks[1].layers
    place = published.names.index("Puula")
    assert (own.x[0], own.y[0]) == pytest.approx((published.x[place], published.y[place]))
    assert len(published.names) == 22
    assert any("Marjomäki et al. (2024)" in caveat.text for caveat in view.caveats)


def test_the_slowest_and_fastest_growing_published_lakes_are_named(puula):
    assert {"Yli-Kitka", "SW Pyhäjärvi"} <= {
        layer.label for layer in present_placement(puula).blocks[0].layers
    }


def test_without_years_the_regimes_say_what_they_need(puula):
    assert "at least 8 years" in present_regimes(puula).caveats[0].text


def test_weights_without_ages_still_give_their_curve():
    lengths = np.array([80.0, 100, 150, 170])
    view = present_growth(
        curves.ANALYSIS.run(Dataset(fish=table("fish", length=lengths, weight=7e-6 * lengths**3)))
    )
    assert "power 3.00" in view.finding
    assert view.blocks[0].title == "Weight on length"


ODD_FISH = st.fixed_dictionaries(
    {
        "lake": st.sampled_from(["", "A", "A", "A"]),
        "year": st.sampled_from([np.nan, *range(2000, 2010)]),
        "age": st.sampled_from([np.nan, 0, 0, 1, 1, 1, 1.5, 2, 2, 3, 4, 40]),
        "length": st.sampled_from([np.nan, 0, 1, 90, 120, 120, 135, 150, 160, 5000]),
        "weight": st.sampled_from([np.nan, 0, 5, 12, 20, 1e4]),
        "count": st.sampled_from([np.nan, 0, 0.25, 1, 1, 1, 1, 30]),
        "plus_group": st.sampled_from([False] * 30 + [True]),
    }
)
PRESENTERS = {
    curves: [present_growth],
    life_table: [present_life_table, present_placement, present_regimes],
    across_lakes: [present_across_lakes],
    first_year: [present_first_year],
}


@settings(max_examples=20)
@given(st.lists(ODD_FISH, min_size=3, max_size=60))
def test_any_fish_give_a_view_or_a_message(assert_view_or_message, rows):
    logbook = table("logbook", lake="A", year=range(2000, 2010), month=9, effort=2.0, catch=50.0)
    data = Dataset(fish=table("fish", pd.DataFrame(rows)), logbook=logbook)
    for module, presenters in PRESENTERS.items():
        assert_view_or_message(module, presenters, data)
