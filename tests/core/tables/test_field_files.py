"""The project's own field files, the built-in examples and the public data."""

import runpy
from pathlib import Path

import pandas as pd
import pytest

from core.analysis import result_json
from resources import resource_path

FISH = "lake year age sex length weight"


@pytest.fixture
def reference(field_files):
    """The clean file, read by pandas alone."""
    clean = pd.read_csv(field_files / "clean.csv").replace({"F": "female", "M": "male"})
    return list(clean.itertuples(index=False, name=None))


@pytest.mark.parametrize(
    "name",
    [
        "clean.csv",
        "finnish-windows.csv",
        "swedish-latin1.csv",
        "summers.txt",
        "finnish-merged.xlsx",
        "sheet-a-year.xlsx",
    ],
)
def test_each_saving_gives_the_same_fish_with_no_options(name, field_files, load, records, reference):
    archive = load(field_files / name)
    assert records(archive.dataset.fish, FISH) == reference
    assert archive.caveats == ()


def test_counts_by_sex_add_up_to_the_single_fish(field_files, load):
    def counts(name):
        found = load(field_files / name).dataset.fish.groupby(["year", "age", "sex"])["count"].sum()
        return found[found > 0].to_dict()

    assert counts("counts-by-sex.csv") == counts("clean.csv")


def test_numeric_sex_is_asked(field_files, load, refusal, records, reference):
    assert "female=CODE male=CODE" in refusal(field_files / "numeric-sex.csv").text
    assert records(load(field_files / "numeric-sex.csv", male=1, female=2).dataset.fish, FISH) == reference


def test_typos_are_listed_and_the_rest_is_kept(field_files, load, problems):
    archive = load(field_files / "typos.csv")
    fish = archive.dataset.fish
    assert problems(archive) == [
        (11, "2?", "not_age"),
        (21, "1520", "length_unit"),
        (31, "ei punnittu", "not_number"),
    ]
    assert len(fish) == 270
    assert pd.isna([fish["length"][4], fish["age"][9], fish["weight"][29]]).all()
    assert (fish["sex"][39], fish["length"][9]) == ("", 170)
    assert pd.isna(fish["length"][19])
    assert load(field_files / "typos.csv", impossible="use").dataset.fish["length"][19] == 1520


def test_summary_has_the_keys_of_the_command_line(field_files, load):
    summary = result_json(load(field_files / "finnish-merged.xlsx").summary())
    assert (summary["kind"], summary["rows"], summary["problems"]) == ("fish", 270, [])
    assert (summary["rows_read"], summary["rows_set_aside"]) == (272, 2)
    assert summary["columns"]["length"] == "Pituus mm"
    assert summary["unused_columns"] == ["Nro", "Huom."]
    assert [(each["rows"][0], each["code"]) for each in summary["tables"][0]["set_aside"]] == [
        (276, "total"),
        (278, "note"),
    ]


def test_messy_example_is_what_its_script_writes(load, problems):
    path = resource_path("examples", "simulated-messy.csv")
    script = runpy.run_path(str(Path(__file__).parents[3] / "packaging" / "make_messy_example.py"))
    assert path.read_text(encoding="cp1252") == script["messy_text"]()
    archive = load(path)
    assert [row for row, _value, _code in problems(archive)] == [9, 12, 30, 76, 136]
    assert archive.dataset.fish.groupby("year").size().to_dict() == {2022: 60, 2023: 60, 2024: 60}


# For each of our columns, the file's own column and the factor between them.
PUBLIC_FISH = {
    "CiscoTL": {"year": ("year4", 1), "length": ("length", 1), "weight": ("weight", 1)},
    "EuroPerchTJ": {"age": ("age", 1), "length": ("fl", 10)},
    "LakeTroutALTER": {"age": ("age", 1), "length": ("tl", 1), "weight": ("w", 1)},
    "PygmyWFBC": {"age": ("oto_age", 1), "length": ("tl", 10), "weight": ("wt", 1), "year": ("year", 1)},
    "RockBassLO2": {"age": ("age", 1), "length": ("tl", 1)},
    "RuffeSLRH92": {"month": ("month", 1), "length": ("length", 1), "weight": ("weight", 1)},
    "SiscowetMI2004": {"age": ("age", 1), "length": ("len", 1), "weight": ("wgt", 1)},
    "SnapperHG2": {"age": ("age", 1), "length": ("len", 10)},
    "TroutperchLM1": {"age": ("age", 1), "length": ("tl", 1)},
    "pinfish": {"age": ("age", 1), "length": ("sl", 1)},
    "BrookTroutTH": {"age": ("age", 1), "count": ("catch", 1)},
    "RockBassCL": {"age": ("age", 1), "count": ("catch", 1)},
}
ANSWERS = {"PygmyWFBC": {"column_age": "oto_age"}, "pinfish": {"male": 1, "female": 2}}


@pytest.mark.parametrize("name", PUBLIC_FISH)
def test_public_fish(name, shared, load, refusal):
    path = shared / "data" / f"{name}.csv"
    if name in ANSWERS:
        assert refusal(path).code in ("which_column", "sex_codes")
    fish, raw = load(path, **ANSWERS.get(name, {})).dataset.fish, pd.read_csv(path)
    for ours, (theirs, factor) in PUBLIC_FISH[name].items():
        assert fish[ours].tolist() == pytest.approx((raw[theirs] * factor).tolist(), nan_ok=True)
    if "sex" in raw:
        assert (fish["sex"] == "female").sum() == raw["sex"].isin(["F", "f", "female", 2]).sum()
        assert (fish["sex"] == "male").sum() == raw["sex"].isin(["M", "m", "male", 1]).sum()
    assert fish["fork_length"].all() == (name == "EuroPerchTJ")


@pytest.mark.parametrize(
    ("name", "role", "across"),
    [
        ("WalleyeWad", "sex", ["female", "male"]),
        ("WhitefishGSL", "lake", ["IE", "II", "IV", "V", "IW"]),
        ("YPerchCB1", "year", list(range(1973, 1989))),
    ],
)
def test_public_wide_counts(name, role, across, shared, load):
    path = shared / "data" / f"{name}.csv"
    fish, raw = load(path).dataset.fish, pd.read_csv(path, index_col="age")
    for value, column in zip(across, raw, strict=True):
        counts = fish[fish[role] == value].set_index("age")["count"]
        assert counts.to_dict() == pytest.approx(raw[column].to_dict(), nan_ok=True)


@pytest.mark.parametrize(
    ("name", "stock", "recruits"),
    [
        ("VendaceLP", "stock", "recruits"),
        ("VendaceLP2", "fecundity", "recruits"),
        ("BloaterLH", "eggs", "age3"),
        ("PSalmonAK", "escapement", "return"),
        ("WhitefishTB", "ssb", "rec"),
        ("YPerchSB", "stock", "recruits"),
        ("WShrimpGA", "stock", "recruits"),
    ],
)
def test_public_series(name, stock, recruits, shared, load):
    path = shared / "data" / f"{name}.csv"
    series, raw = load(path).dataset.series, pd.read_csv(path)
    raw = raw.set_index("year") if "year" in raw else raw
    for ours, theirs in (("stock", stock), ("recruits", recruits)):
        values = series[series["name"] == ours].set_index("year" if raw.index.name else "position")["value"]
        assert values.to_dict() == pytest.approx(raw[theirs].dropna().to_dict())
