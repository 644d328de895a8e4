import contextlib
import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.analyses import find_analysis
from core.analysis import result_json
from core.dataset import Dataset, table
from core.messages import InputError
from core.options import Span
from tests.core.mortality.samples import by_age, joined, simulated
from vendace_gui.presenters.charts import Chart, Points
from vendace_gui.presenters.mortality import age_key, planning, ratios, sexes, stock, total
from vendace_gui.presenters.view import Table

PRESENTERS = {
    "mortality": (total.present_mortality, total.present_mortality_methods),
    "sex-mortality": (sexes.present_sex_mortality, sexes.present_sex_methods),
    "spawner-ratio": (stock.present_spawners,),
    "indices": (stock.present_indices,),
    "age-key": (age_key.present_age_key,),
    "change-in-ratio": (ratios.present_change_in_ratio,),
    "standing-ratio": (ratios.present_standing_ratio,),
    "seasonal-ratio": (ratios.present_seasonal_ratio,),
}


def result_of(name, data, **options):
    analysis = find_analysis(name)
    return analysis.run(data, analysis.options(**options))


def view_of(name, data, **options):
    return PRESENTERS[name][0](result_of(name, data, **options))


def assert_whole(view):
    assert view.finding
    assert not any(mark in view.finding for mark in ("{", "nan", "None"))
    assert all("{" not in message.text for message in view.caveats)
    for block in view.blocks:
        if isinstance(block, Table):
            assert all(len(row) == len(block.columns) for row in block.rows)
        elif isinstance(block, Chart):
            drawn = [layer for layer in block.layers if np.ndim(getattr(layer, "y", None))]
            assert all(len(layer.x) == len(layer.y) for layer in drawn)


def test_the_finding_gives_the_share_that_dies_and_the_interval():
    view = view_of("mortality", by_age([39, 93, 112, 45, 58, 12, 8], first=0))
    assert view.finding.replace("\u00a0", " ") == (
        "About 50 % of the fish aged 2–6 die each year: total mortality Z is 0.70 (95 % interval 0.44–0.97)."
    )
    chart, methods = view.blocks
    hollow = [list(layer.x) for layer in chart.layers if isinstance(layer, Points) and layer.hollow]
    assert (hollow, chart.drag.first, chart.drag.last) == ([[0, 1]], 2, 6)
    assert [methods.rows[row][0] for row in methods.strong_rows] == ["Chapman–Robson"]


def test_a_two_age_ratio_is_the_only_estimate_shown():
    (row,) = view_of("mortality", by_age([100, 25])).blocks[1].rows
    assert row[0] == "Two-age ratio"


def test_several_lakes_name_the_extremes():
    view = view_of("mortality", joined(simulated(1, "Harsh", z=1.5), simulated(2, "Gentle", z=0.5)))
    assert view.finding.index("Gentle") < view.finding.index("Harsh")


@pytest.mark.parametrize(
    ("d", "opening"),
    [(0.5, "Males die faster"), (-0.5, "Females die faster"), (0.0, "These fish do not show")],
)
def test_the_sexes_are_said_to_differ_only_when_the_interval_says_so(d, opening):
    assert view_of("sex-mortality", simulated(d=d)).finding.startswith(opening)


def test_typed_ratios_are_drawn_without_data():
    counts = {"times": (0.1, 0.5, 0.9), "females": (540, 565, 590), "males": (460, 435, 410)}
    for view in (
        view_of("seasonal-ratio", Dataset(), **counts),
        view_of("standing-ratio", Dataset(), ratio=2.0, z_male=1.0, delay=1.0),
    ):
        assert_whole(view)
        assert "for females" in view.finding


def test_the_planner_says_when_years_are_too_few():
    view = planning.present_sample_plan(result_of("sample-plan", Dataset(), sample_years=1, runs=100))
    assert_whole(view)
    assert "add years" in view.finding


def test_the_bias_study_admits_when_no_interval_can_be_trusted():
    options = {"sigma": (0.5,), "runs": 10, "ages": Span(2, 2)}
    view = planning.present_bias_study(result_of("bias-study", Dataset(), **options))
    assert_whole(view)
    assert "No method gives Z" in view.finding


def rows_of(kind, **choices):
    row = st.fixed_dictionaries({name: st.sampled_from(values) for name, values in choices.items()})
    return st.lists(row, max_size=40).map(
        lambda rows: table(kind, {name: [one[name] for one in rows] for name in choices})
    )


PLACE = {"lake": ["A", "A", "A", "B"], "year": [2001, 2002, 2003, 2005, np.nan], "month": [6, 9, 9, np.nan]}
ODD_FISH = rows_of(
    "fish",
    **PLACE,
    age=[1, 1, 2, 2.5, 3, 0, 6, np.nan],
    sex=["female", "male", ""],
    count=[1, 1, 60, 9, 0, np.nan],
    length=[90, 120, 150, np.nan],
    weight=[10, 25, np.nan],
    effort=[1, 1, 1, 0],
    plus_group=[False] * 20 + [True],
)
ODD_LOGBOOK = rows_of("logbook", **PLACE, effort=[2, 0, np.nan], catch=[10, 0, np.nan])


@given(ODD_FISH, ODD_LOGBOOK, st.sampled_from([None, Span(0, 2), Span(2, 9), Span(7, 7)]), st.booleans())
def test_any_table_gives_a_whole_view_or_a_plain_refusal(fish, logbook, ages, with_key):
    for name, presenters in PRESENTERS.items():
        options = {"ages": ages, "key_width": 10 if with_key or name == "age-key" else None}
        declared = find_analysis(name).options.declared()
        with contextlib.suppress(InputError):
            chosen = {key: value for key, value in options.items() if key in declared}
            result = result_of(name, Dataset(fish=fish, logbook=logbook), **chosen)
            json.dumps(result_json(result), allow_nan=False)
            for present in presenters:
                assert_whole(present(result))


@pytest.mark.parametrize(("lag", "is_paired"), [(np.nan, True), (1, False)])
def test_a_stock_that_may_not_stand_in_its_spawning_year_says_so(lag, is_paired):
    series = table("series", name=["stock", "recruits"], year=2001, value=5.0, lag=[lag, np.nan])
    view = view_of("spawner-ratio", Dataset(fish=simulated().fish, series=series))
    assert ("paired as in the table" in view.blocks[2].title) == is_paired


def test_the_indices_of_many_lakes_share_one_table():
    def tables(lakes):
        names = [f"Lake {number:02}" for number in range(lakes) for _year in range(3)]
        years, catch = [2020, 2021, 2022] * lakes, range(1, 3 * lakes + 1)
        data = Dataset(logbook=table("logbook", lake=names, year=years, month=8, effort=2.0, catch=catch))
        view = stock.present_indices(find_analysis("indices").run(data))
        return [block for block in view.blocks if isinstance(block, Table)]

    assert [each.title for each in tables(2)] == ["Lake 00", "Lake 01"]
    (joined,) = tables(20)
    last = dict(zip((column.title for column in joined.columns), joined.rows[-1], strict=True))
    assert len(joined.rows) == 60
    assert (last["Lake"], last["Year"], last["kg per unit effort"]) == ("Lake 19", 2022, 30)
