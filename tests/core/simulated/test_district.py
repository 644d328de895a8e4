import io
import json
import runpy
from pathlib import Path

import pandas as pd
import pytest

from core.project import example_project, simulated_truth
from resources import resource_path

SCRIPT = Path(__file__).resolve().parents[3] / "packaging" / "make_examples.py"
SEINED = "lengths only, seined in winter"


@pytest.fixture(scope="module")
def district():
    return example_project("district")


@pytest.fixture(scope="module")
def by_story(district):
    truth = simulated_truth()
    return {truth[lake.lake]["story"]: lake for lake in district.run("status").lakes}


def test_the_script_makes_the_committed_files(tmp_path):
    runpy.run_path(str(SCRIPT))["write_district"](tmp_path)
    for kind in ("fish", "logbook", "series", "lengths", "seining"):
        made, kept = (
            pd.read_csv(io.BytesIO(path.read_bytes()))
            for path in (
                tmp_path / f"simulated-{kind}.csv",
                resource_path("examples", f"simulated-{kind}.csv"),
            )
        )
        pd.testing.assert_frame_equal(made, kept)
    assert json.loads((tmp_path / "simulated-truth.json").read_bytes()) == simulated_truth()


def test_every_lake_says_that_it_is_simulated_and_the_healthy_one_opens(district):
    assert all(lake.endswith(" (sim.)") for lake in district.archive.dataset.lakes)
    assert simulated_truth()[district.lake]["story"] == "healthy"


@pytest.mark.parametrize(
    ("story", "verdict", "raised"),
    [
        ("healthy", "fine", set()),
        ("saw blade", "flagged", {"cycle"}),
        ("overfished", "flagged", {"mortality"}),
        ("collapsed with few males", "flagged", {"stock", "sex_ratio", "recruitment"}),
        ("too little data", "too_little_data", set()),
    ],
)
def test_each_lake_tells_its_story_and_no_other(by_story, story, verdict, raised):
    lake = by_story[story]
    assert lake.verdict == verdict
    assert {sign for sign, is_raised in lake.flags.items() if is_raised} == raised


def test_the_estimates_cover_the_truth(district, by_story):
    for lake in (lake for story, lake in by_story.items() if story != SEINED):
        truth = simulated_truth()[lake.lake]
        d = district.select(lake=lake.lake).run("sex-mortality").as_json()["logistic"]["ci"]
        assert lake.z.ci[0] < truth["z"] < lake.z.ci[1]
        assert d[0] < truth["d"] < d[1]


def test_the_seined_lake_has_no_ages_and_its_lengths_and_logbook_give_its_truth(district):
    lake, truth = next((name, truth) for name, truth in simulated_truth().items() if truth["story"] == SEINED)
    project = district.select(lake=lake)
    assert project.data("length-ages").fish["age"].isna().all()
    assert project.run("length-ages").split.young_share == pytest.approx(truth["young_share"], abs=0.02)
    seasons = zip(project.run("depletion").seasons, truth["stock_kg"], strict=True)
    covers = [each.leslie.ci[0] < stock < each.leslie.ci[1] for each, stock in seasons if each.leslie]
    assert len(covers) >= 6
    assert all(covers)
    assert "from_lengths" in {caveat.code for caveat in project.run("cycles").caveats}
