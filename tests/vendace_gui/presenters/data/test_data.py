import numpy as np
import pytest

from core.dataset import Selection
from core.examples import EXAMPLES
from core.options import Span
from core.tables.importing import import_files
from vendace_gui.presenters.charts import Chart
from vendace_gui.presenters.data.overview import present_data
from vendace_gui.presenters.data.rows import row_meaning


@pytest.fixture
def archive(tmp_path):
    (path := tmp_path / "fish.csv").write_text(
        "lake,year,age,sex,length,n\nA,2020,1,F,140,3\nA,2021,2,M,160,2\nB,2021,,,150,4\nTotal,,,,,9"
    )
    return import_files([path], {})


def test_the_overview_counts_fish_and_not_rows(archive):
    view = present_data(archive, Selection())
    blocks = {block.title: block for block in view.blocks}
    assert view.finding.startswith("There are 9 fish: 5 aged, 5 sexed and 9 measured.")
    heights = {bars.label: np.sum(bars.y - bars.base) for bars in blocks["Lengths by sex"].layers}
    assert heights == {"Females": 3, "Males": 2, "Not sexed": 4}
    assert blocks["Fish by lake and year"].rows[:2] == [["All years", 5, 4], [2021, 2, 4]]
    assert blocks["Imported tables"].rows[0][2:] == [4, 3, 1, 0]


def test_the_overview_follows_the_selection(archive):
    assert "There are 2 fish" in present_data(archive, Selection(lake="A", years=Span(2021, 2021))).finding
    assert present_data(archive, Selection(years=Span(1990, 1991))).caveats[0].code == "no_such_years"


def test_a_row_in_words(archive):
    assert (
        row_meaning(archive.tables[0], 1)
        == "Row 2 is read as: A · season 2020 · 1+ · female · 140 mm · 3 fish"
    )
    assert row_meaning(archive.tables[0], 4) == "Row 5 is set aside: A total or a mean."


@pytest.mark.parametrize("name", [name for name, example in EXAMPLES.items() if example.files])
def test_every_example_has_an_overview(name):
    view = present_data(import_files(EXAMPLES[name].paths, {}), Selection())
    assert view.finding.startswith("The")
    assert all(block.layers for block in view.blocks if isinstance(block, Chart))
