from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from core.analysis import result_json
from core.dataset import Dataset, table
from core.growth.first_year import ANALYSIS, FirstYearOptions
from core.growth.life_options import LifeTableOptions
from core.messages import MissingData


def lake(young=(100, 60, 20, 200), years=(2000, 2001, 2002, 2003)):
    """Each year's sample has 50 adults of 20 g and so many young of 5 g; the catch is 40 kg in 10 hours."""
    count = np.c_[young, np.full(len(young), 50)].ravel()
    fish = table(
        "fish", year=np.repeat(years, 2), age=[0, 1] * len(years), weight=[5, 20] * len(years), count=count
    )
    return Dataset(fish=fish, logbook=table("logbook", year=years, month=9, effort=10.0, catch=40.0))


def by_the_paper(young_before, young):
    eggs = 4000 * 1000 / (1000 + 5 * young_before) * 0.6 * 114
    mean_weight = (1000 + 5 * young) / (50 + young)
    return -np.log(4000 / mean_weight * young / (50 + young) / eggs)


def codes(result):
    return {caveat.code for caveat in result.caveats}


def test_z_follows_the_papers_appendix():
    expected = [by_the_paper(100, 60), by_the_paper(60, 20), by_the_paper(20, 200)]
    printed = result_json(ANALYSIS.run(lake()))
    assert {row["year"]: row["z"] for row in printed["year_classes"]} == pytest.approx(
        dict(zip((2001, 2002, 2003), expected, strict=True))
    )
    assert printed["z"] == pytest.approx(np.mean(expected))
    assert printed["ci"] == pytest.approx(stats.ttest_1samp(expected, 0).confidence_interval())
    assert printed["life_table"] is None  # no lengths


def test_it_stands_beside_the_life_table():
    puula = LifeTableOptions(linf=152, k=0.72, t0=-0.3, survival=0.27)
    result = ANALYSIS.run(lake(), FirstYearOptions(life_table=puula))
    assert result.life_table_z.value == pytest.approx(-np.log(0.00088 / 0.27), abs=0.01)
    assert not result.differs_from_life_table
    assert ANALYSIS.run(lake(young=[100] * 4), FirstYearOptions(life_table=puula)).differs_from_life_table


def test_years_are_never_paired_across_a_gap():
    assert ANALYSIS.run(lake(years=(2000, 2001, 2003, 2004))).year_classes.tolist() == [2001, 2004]


def test_a_failed_year_class_is_named_and_left_out():
    result = ANALYSIS.run(lake(young=(100, 0, 20, 200)))
    assert result.z.value == pytest.approx(np.mean([by_the_paper(0, 20), by_the_paper(20, 200)]))
    assert any("2001" in caveat.text for caveat in result.caveats)


def test_larvae_split_z_only_when_their_units_are_given():
    eggs = ANALYSIS.run(lake()).eggs
    data = replace(
        lake(), series=table("series", name="larvae", year=[2001, 2002, 2003], value=0.03 * eggs / 1000)
    )
    assert ANALYSIS.run(data).split is None
    result = ANALYSIS.run(data, FirstYearOptions(larvae_factor=1000))
    before, after = result.split
    assert (before.value, before.value + after.value) == pytest.approx((-np.log(0.03), result.z.value))
    assert "negative_mortality" in codes(ANALYSIS.run(data, FirstYearOptions(larvae_factor=1e7)))


def test_what_is_missing_is_named():
    with pytest.raises(MissingData, match="logbook"):
        ANALYSIS.run(Dataset(fish=lake().fish))
    for data in (lake(young=[0] * 4), Dataset(logbook=lake().logbook)):
        with pytest.raises(MissingData, match="two years in a row"):
            ANALYSIS.run(data)
