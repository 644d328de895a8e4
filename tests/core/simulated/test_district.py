import io
import json
import runpy
from pathlib import Path

import pandas as pd
import pytest

from core.project import example_project, simulated_truth
from resources import resource_path

SCRIPT = Path(__file__).resolve().parents[3] / "packaging" / "make_examples.py"


@pytest.fixture(scope="module")
def district():
    return example_project("district")


@pytest.fixture(scope="module")
def by_story(district):
    truth = simulated_truth()
    return {truth[lake.lake]["story"]: lake for lake in district.run("status").lakes}


def test_the_script_makes_the_committed_files(tmp_path):
    runpy.run_path(str(SCRIPT))["write_district"](tmp_path)
    for kind in ("fish", "logbook", "series"):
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
        ("collapsed with few males", "flagged", {"sex_ratio", "recruitment"}),
        ("too little data", "too_little_data", set()),
    ],
)
def test_each_lake_tells_its_story_and_no_other(by_story, story, verdict, raised):
    lake = by_story[story]
    assert lake.verdict == verdict
    assert {sign for sign, is_raised in lake.flags.items() if is_raised} == raised


def test_the_estimates_cover_the_truth(district, by_story):
    for lake in by_story.values():
        truth = simulated_truth()[lake.lake]
        d = district.select(lake=lake.lake).run("sex-mortality").as_json()["logistic"]["ci"]
        assert lake.z.ci[0] < truth["z"] < lake.z.ci[1]
        assert d[0] < truth["d"] < d[1]
