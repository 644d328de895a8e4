import pytest

from core.data_doubts import Doubts
from core.dataset import Selection
from core.tables.importing import import_files

FISH = (
    "lake,year,gear,age,n\nA,2020,seine,1,50\nA,2020,net,2,20\nA,2020,?,3,4\nB,2020,trawl,1,30\nC,2020,?,1,9"
)
FISH += "\nD,2020,seine,1,50\nD,2021,net,2,20"
LOGBOOK = "lake,date,gear,effort,catch\nA,2020-08-01,seine,1,50\nA,2020-08-02,net,1,20"


@pytest.mark.parametrize(
    ("analysis", "selection", "said"),
    [
        ("mortality", {"lake": "A"}, ["pooled: net, seine."]),
        ("growth", {}, ["In A, D, fish caught with different gears"]),
        ("mortality", {"lake": "B"}, []),
        ("mortality", {"lake": "A", "gear": "Seine"}, ["4 fish name no gear, and are left out."]),
        (
            "mortality",
            {"gear": "seine"},
            ["as if caught with “seine”", "4 fish name no gear, and are left out."],
        ),
        (
            "advice",
            {"lake": "A", "gear": "seine"},
            ["4 fish name no gear, and are left out.", "logbook also has: net."],
        ),
        ("stock", {"lake": "A"}, []),
        ("stock", {"lake": "D"}, ["pooled: net, seine."]),
        ("indices", {"lake": "A"}, []),
        ("depletion", {"lake": "A"}, []),
        ("harvest", {}, []),
    ],
)
def test_what_a_result_says_about_gears(tmp_path, analysis, selection, said):
    for name, text in (("fish.csv", FISH), ("logbook.csv", LOGBOOK)):
        (tmp_path / name).write_text(text)
    archive = import_files(sorted(tmp_path.glob("*.csv")), {})
    found = [
        each.text for each in Doubts(archive, Selection(**selection)).about(analysis) if "gear" in each.code
    ]
    assert all(part in text for part, text in zip(said, found, strict=True))
