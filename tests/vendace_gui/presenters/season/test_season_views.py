import json

import numpy as np
import pytest

from core.dataset import Dataset, table
from core.i18n import speaking
from core.season.decision import ANALYSIS
from resources import resource_path
from tests.core.stock.offices import counted, series, yearly_logbook
from vendace_gui.presenters.charts import Chart, Line
from vendace_gui.presenters.season.decision import present_season
from vendace_gui.presenters.season.stock import present_stock
from vendace_gui.presenters.view import Paragraph, Table

RATES = [50, 55, 45, 52, 48, 51, 47, 52]
LAKES = {
    "aged": counted([3, 2, 4, 3, 6, 1, 5, 2, 8, 3, 1, 4], 1.3)[0],
    "logbook": Dataset(logbook=yearly_logbook([*RATES, 8])),
    "larvae": Dataset(series=series(RATES, "larvae")),
    "two years": Dataset(logbook=yearly_logbook(RATES[:2])),
    "ages alone": Dataset(fish=table("fish", age=[1, 2, 3], count=[90, 30, 10])),
    "lengths alone": Dataset(fish=table("fish", length=[100, 120])),
}


@pytest.mark.parametrize("language", ["en", "fi", "sv"])
@pytest.mark.parametrize("name", LAKES)
def test_no_lake_gets_a_blank_page(name, language):
    season = ANALYSIS.run(LAKES[name])
    with speaking(language):
        for view in (present_season(season), present_stock(season.stock)):
            texts = [view.finding, *(block.text for block in view.blocks if isinstance(block, Paragraph))]
            assert len(texts) > 1
            assert all(text and "{" not in text and "=" not in text for text in texts)


def test_the_decision_is_given_in_the_logbooks_own_units():
    season = ANALYSIS.run(LAKES["logbook"])
    view = present_season(season)
    assert view.finding.startswith("The stock is critical. Cut fishing")
    assert (
        f"{season.effort:.0f} units of effort a season, against 100 units of effort in 2007–2009"
        in view.finding
    )
    assert f"under {season.proposal.closing_rate:.0f} kg" in view.finding


def test_the_chart_draws_the_result():
    stock = ANALYSIS.run(LAKES["aged"]).stock
    chart = next(block for block in present_stock(stock).blocks if isinstance(block, Chart))
    line = next(layer for layer in chart.layers if isinstance(layer, Line))
    assert np.array(line.y).tolist() == [year.spawners.value for year in stock.years]


def stances(season):
    tables = (block for block in present_season(season).blocks if isinstance(block, Table))
    return next(each for each in tables if each.title == "The three stances")


@pytest.mark.parametrize(("name", "trial"), [("aged", "aged"), ("logbook", "none")])
def test_each_stance_is_shown_with_what_it_gave_in_lakes_with_the_same_data(name, trial):
    season = ANALYSIS.run(LAKES[name])
    shown = stances(season)
    measured = json.loads(resource_path("measured", "stances.json").read_text(encoding="utf-8"))[trial]
    assert [row[0] for row in shown.rows] == ["Careful", "Balanced", "Bold"]
    assert [row[1] for row in shown.rows] == [each.effort_share for each in season.proposals.values()]
    assert [row[-2:] for row in shown.rows] == [
        [each["catch"], each["low_years"]] for each in measured.values()
    ]
    assert (shown.strong_rows, "simulated" in shown.footnote) == ([1], True)


def test_a_lake_without_a_logbook_gets_no_empty_columns_of_stances():
    assert len(stances(ANALYSIS.run(LAKES["larvae"])).columns) == 4


def test_a_lake_of_unknown_state_is_told_once_what_to_do():
    season = ANALYSIS.run(LAKES["ages alone"])
    view = present_season(season)
    texts = [block.text for block in view.blocks if isinstance(block, Paragraph)]
    page = " ".join([view.finding, *texts, *(each.text for each in view.caveats)])
    assert page.count(season.stock.wishes[0].text) == 1


@pytest.mark.parametrize(("last", "is_above"), [(50, False), (30, True)])
def test_a_proposal_off_the_rules_line_is_explained(last, is_above):
    view = present_season(ANALYSIS.run(Dataset(logbook=yearly_logbook([*RATES, last]))))
    texts = [block.text for block in view.blocks if isinstance(block, Paragraph)]
    assert any("above the line" in text for text in texts) == is_above
