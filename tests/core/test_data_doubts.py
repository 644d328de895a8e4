"""Doubts about the data are named on the results that they can move, and on no others."""

import json

import numpy as np
import pytest

from core.dataset import Selection
from core.project import Project
from core.samples.counts import count_fish
from core.tables.archive.archive import Archive
from core.tables.archive.doubts import confirming
from core.tables.importing import import_files

AGES = [1] * 16 + [2] * 8 + [3] * 4 + [4] * 2


def sample(lake, more=""):
    lengths = [round(195 * (1 - 0.95 * 0.42**age)) + number % 7 for number, age in enumerate(AGES)]
    return [
        f"{lake};2021;{age};{length};{7e-6 * length**3:.1f}{more}"
        for age, length in zip(AGES, lengths, strict=True)
    ]


@pytest.fixture
def archive(tmp_path):
    def imported(*rows, header="lake;year;age;length;weight"):
        (tmp_path / "data.csv").write_text("\n".join([header, *rows]), encoding="utf-8")
        return import_files([tmp_path / "data.csv"], {})

    return imported


def texts(archive, analysis, **selection):
    result = Project(archive=archive, selection=Selection(**selection)).run(analysis)
    return {message.code: message.text for message in result.caveats}


def test_a_flagged_value_is_named_where_it_bears(archive):
    data = archive(*sample("A"), *sample("B"), "A;2021;2;1520;25", "A;2021;2;160;90")
    growth = texts(data, "growth", lake="A")
    assert "(Length 1520 mm)" in growth["impossible_values"]
    assert "(Weight 90 g)" in growth["suspicious_values"]
    assert "suspicious_values" not in texts(data, "mortality", lake="A")
    assert not {"impossible_values", "suspicious_values"} & texts(data, "growth", lake="B").keys()


def test_an_impossible_value_is_left_out_of_the_fit_until_confirmed(archive):
    clean = Project(archive=archive(*sample("A"))).run("growth").as_json()["linf"]
    data = archive(*sample("A"), "A;2021;2;1520;25")
    assert Project(archive=data).run("growth").as_json()["linf"] == clean
    assert data.dataset.fish["count"].sum() == 31
    assert [problem["used"] for problem in data.summary().as_json()["problems"]] == [False]
    confirmed = Archive.from_members(
        data.replacing(0, confirming(data.tables[0], np.array([31]))).to_members()
    )
    assert confirmed.dataset.fish["length"].max() == 1520
    assert [message.code for message in confirmed.caveats] == ["confirmed_rows"]


def test_pooled_groups_are_named_if_they_differ(archive):
    header = "lake;year;age;length;weight;origin"
    alike = archive(*sample("A", ";wild"), *sample("A", ";stocked"), header=header)
    assert "pooled_groups" not in texts(alike, "mortality")
    unlike = archive(*sample("A", ";wild"), *sample("A", ";stocked")[-6:] * 3, header=header)
    assert "origin (stocked, wild)" in texts(unlike, "mortality")["pooled_groups"]


def test_an_unsure_guess_travels_too(archive):
    data = archive(*sample("Puulavesi"), header="mesta;year;age;length;weight")
    assert "mesta" in texts(data, "mortality")["role_from_values"]


def test_a_plan_without_the_newer_fields_reads_as_it_did(archive):
    members = archive(*sample("A"), "A;2021;2;1520;25").to_members()
    index = json.loads(members["tables/index.json"])
    del index["tables"][0]["plan"]["holds_back_impossible"]
    old = Archive.from_members({**members, "tables/index.json": json.dumps(index).encode()})
    assert old.dataset.fish["length"].max() == 1520
    assert "(Length 1520 mm)" in texts(old, "growth")["suspicious_values"]


def test_a_net_without_vendace_is_effort_in_a_survey(archive):
    rows = [
        "1.8.2021;4;muikku;1;30",
        "1.8.2021;4;muikku;2;10",
        "1.8.2021;4;ahven;3;9",
        "2.8.2021;6;ahven;3;5",
    ]
    data = archive(*rows, header="date;nets;species;age;count").dataset.select(Selection(species="muikku"))
    assert next(count_fish(data.fish).yearly()).effort.tolist() == [10]


def test_a_gear_that_never_catches_vendace_is_no_effort_for_it(archive):
    rows = ["1.8.2021;trawl;muikku;2;100", "2.8.2021;fyke;ahven;24;9", "3.8.2021;trawl;kuore;3;9"]
    data = archive(*rows, header="date;gear;species;hours;kg").dataset.select(Selection(species="muikku"))
    assert data.logbook["effort"].tolist() == [2, 3]
