"""Files that have been misread, each with the right values."""

import pytest

from core.analysis import result_json
from core.dataset import Selection
from core.project import Project

BASE = {1: 16, 2: 8, 3: 4, 4: 2}  # fish by age


@pytest.fixture
def fault(field_files, load):
    return lambda name, **settings: load(field_files / "faults" / name, **settings)


@pytest.fixture
def question(field_files, refusal):
    return lambda name: refusal(field_files / "faults" / name)


def run(archive, analysis, **selection):
    return result_json(Project(archive=archive, selection=Selection(**selection)).run(analysis))


def by_age(archive):
    return archive.dataset.fish.groupby("age")["count"].sum().to_dict()


def codes(archive):
    return {message.code for message in archive.summary().caveats}


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("roles/back-calculated.csv", {}),
        ("roles/scales-taken.csv", {}),
        ("roles/tags.csv", {}),
        ("roles/two-ages.csv", {"column_age": "ageO"}),
        ("roles/readers.csv", {}),
        ("roles/consensus.csv", {}),
        ("roles/run-together.csv", {}),
        ("roles/norwegian.csv", {}),
        ("roles/odd-sex-code.csv", {}),
        ("summaries/same-fish-twice.xlsx", {}),
        ("summaries/row-an-annulus.csv", {}),
    ],
)
def test_the_base_sample(name, settings, fault):
    archive = fault(name, **settings)
    assert by_age(archive) == BASE
    assert run(archive, "mortality")["chapman_robson"]["z"] == pytest.approx(0.8177, abs=5e-5)
    assert run(archive, "growth")["linf"] == pytest.approx(193.9, abs=0.05)


@pytest.mark.parametrize(
    ("name", "fish", "lakes", "years"),
    [
        ("roles/abundance.csv", 700, ["Alder", "Birch", "Cedar"], None),
        ("roles/nets.csv", 662, ["North"], (2020, 2021)),
        ("roles/tags.csv", 30, [], None),
        ("roles/norwegian.csv", 30, ["Granvatn"], (2022, 2022)),
        ("summaries/mean-rows.xlsx", 30, ["Konnevesi", "Puula"], (2021, 2021)),
        ("summaries/prefilled.xlsx", 15, ["Puula"], (2021, 2021)),
        ("summaries/struck-through.xlsx", 12, ["Puula"], (2021, 2021)),
        ("summaries/pivot.xlsx", 15, ["Puula"], (2021, 2021)),
        ("summaries/percentages.xlsx", 80, ["Puula"], (2019, 2021)),
        ("summaries/unmeasured-fish.csv", 8, [], None),
        ("headings/form.xlsx", 15, ["Puula"], (2021, 2021)),
        ("headings/genitive.xlsx", 30, ["Puula"], (2020, 2021)),
        ("headings/Puula 2019.xlsx", 15, ["Puula"], (2019, 2019)),
        ("headings/side-by-side.xlsx", 30, [], None),
        ("kinds/stock-names.csv", 30, [], (2022, 2022)),
        ("workbooks/1904-serials.xlsx", 30, ["Kuusjärvi"], (2021, 2021)),
    ],
)
def test_fish_lakes_and_years(name, fish, lakes, years, fault):
    summary = fault(name).summary().as_json()
    assert (summary["fish"], summary["lakes"], summary["years"]) == (fish, lakes, years)


@pytest.mark.parametrize(
    "name",
    [
        "roles/running-total.xlsx",
        "roles/hauls.xlsx",
        "summaries/subtotals.csv",
        "summaries/days-and-months.xlsx",
    ],
)
def test_logbooks(name, fault):
    logbook = fault(name).dataset.logbook
    assert (logbook["catch"].sum(), logbook["effort"].sum(), set(logbook["effort_unit"])) == (
        720,
        12,
        {"haul"},
    )


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("roles/two-ages.csv", ["ageS", "ageO", "column.age="]),
        ("kinds/slides.csv", ["Reader1", "column.age="]),
        ("summaries/mean-lengths.xlsx", ["mean sizes", "1,564 fish"]),
        ("kinds/lowestoft.dat", ["Lowestoft"]),
        ("workbooks/filtered-rows.xlsx", ["30 fish, or 50 fish?", "hidden_rows=skip"]),
        ("workbooks/formulas-not-computed.xlsx", ["Count", "save it"]),
    ],
)
def test_what_is_asked_or_refused(name, words, question):
    assert [word for word in words if word not in question(name).text] == []


def test_the_answers(fault):
    assert by_age(fault("kinds/slides.csv", column_age="Reader1")) == BASE
    assert by_age(fault("workbooks/filtered-rows.xlsx", hidden_rows="skip")) == BASE
    assert len(fault("workbooks/filtered-rows.xlsx", hidden_rows="use").dataset.fish) == 50
    assert len(fault("summaries/struck-through.xlsx", struck_rows="use").dataset.fish) == 15


def test_nets_are_effort_and_a_form_gives_the_gear(fault):
    assert set(fault("roles/nets.csv").dataset.fish["effort"]) == {12, 8}
    assert fault("headings/form.xlsx").dataset.gears == ("nuotta",)


def test_an_odd_sex_code_is_listed(fault, problems):
    archive = fault("roles/odd-sex-code.csv")
    assert archive.dataset.fish["sex"][:2].tolist() == ["female", "male"]
    assert {(value, code) for _row, value, code in problems(archive)} == {("UK", "not_sex")}


@pytest.mark.parametrize(
    ("name", "settings", "heaviest"),
    [
        ("roles/hidden-column.xlsx", {}, 55),
        ("units/cm-and-mm.xlsx", {}, 55),
        ("units/lengths-as-dates.xlsx", {"dates_as_numbers": "true"}, 55),
    ],
)
def test_sizes(name, settings, heaviest, fault):
    fish = fault(name, **settings).dataset.fish
    assert (fish["length"].min(), fish["length"].max(), fish["weight"].max()) == (115, 199, heaviest)
    assert fish["length"].notna().all()


def test_a_length_turned_into_a_date_is_explained(fault):
    summary = fault("units/lengths-as-dates.xlsx").summary()
    assert summary.as_json()["problems"][0]["reason"].endswith("into a date. It was probably 12.7")
    assert any("dates_as_numbers=true" in message.text for message in summary.caveats)


@pytest.mark.parametrize(
    ("name", "linf"), [("units/length-type.csv", 195.3), ("roles/unreadable-as-0.csv", 195.4)]
)
def test_growth(name, linf, fault):
    assert run(fault(name), "growth")["linf"] == pytest.approx(linf, abs=0.05)


def test_large_fish_of_age_0_are_flagged(fault, problems):
    assert problems(fault("roles/unreadable-as-0.csv")) == [(row, "0", "age_off") for row in range(32, 36)]


@pytest.mark.parametrize(
    ("name", "selection", "fish", "z"),
    [
        ("pooled/gears.csv", {"gear": "nuotta"}, 75, 0.843),
        ("pooled/bycatch.csv", {"species": "muikku"}, 75, 0.843),
        ("pooled/reservoirs.csv", {"lake": "Millpond"}, 461, 0.6543),
        ("pooled/reservoirs.csv", {"lake": "Stonedam"}, 258, 1.4775),
        ("pooled/species-codes.csv", {"species": "501"}, 30, 0.8177),
    ],
)
def test_groups_stay_apart(name, selection, fish, z, fault):
    result = run(fault(name), "mortality", **selection)
    assert (result["n"], result["chapman_robson"]["z"]) == (fish, pytest.approx(z, abs=5e-4))


def test_bycatch_and_basins(fault):
    assert fault("pooled/bycatch.csv").dataset.select(Selection(species="siika")).fish["count"].sum() == 16
    assert fault("pooled/basins.csv").dataset.lakes == ("North", "South")


def test_hauls_without_vendace_are_effort(fault):
    (lake,) = run(fault("pooled/hauls-by-species.csv"), "indices", species="vendace")["lakes"]
    assert lake["years"][0]["cpue"] == 20


def test_yearly_effort(fault):
    (lake,) = run(fault("kinds/yearly-effort.csv"), "indices")["lakes"]
    assert [year["cpue"] for year in lake["years"]] == [50, 60, 30, 20]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("kinds/tows.csv", {(None, "yearlings", 10)}),
        ("kinds/districts.csv", {("East", "catch", 12), ("West", "catch", 12)}),
    ],
)
def test_series(name, expected, fault):
    assert expected <= {
        (each["lake"] or None, each["name"], each["lw"]) for each in run(fault(name), "cycles")["series"]
    }


@pytest.mark.parametrize(
    ("name", "fish", "shortest", "longest"),
    [
        ("lengths/classes.xlsx", 100, 114.5, 154.5),
        ("lengths/age-by-class.xlsx", 60, 109.5, 169.5),
        ("lengths/classes-across.csv", 95, 110, 170),
        ("lengths/dates-across.csv", 177, 80, 140),
    ],
)
def test_length_classes(name, fish, shortest, longest, fault):
    caught = fault(name).dataset.fish.query("count > 0")
    assert (caught["count"].sum(), caught["length"].min(), caught["length"].max()) == (
        fish,
        shortest,
        longest,
    )
    assert caught["date"].nunique() == (3 if "dates" in name else 0)
    assert caught["weight"].isna().all()


def test_a_fish_with_no_values_is_unassigned(fault):
    assert (
        run(fault("summaries/unmeasured-fish.csv"), "age-key")["unassigned"] == 2
    )  # it, and the one of 131 mm


def test_a_blank_count_biases_no_estimator(fault):
    result = run(fault("summaries/blank-count.csv"), "mortality")
    found = {name: result[name]["z"] for name in result if isinstance(result[name], dict)}
    assert {"cohorts", "mean_shares", "regression", "poisson"} <= found.keys()
    assert found == pytest.approx(dict.fromkeys(found, 0.6931), abs=5e-5)
    assert result["by_year"][0]["cohorts"] == pytest.approx(0.6931, abs=5e-5)
    assert [each["z"] for each in result["by_year_class"]] == pytest.approx(
        [0.6931] * len(result["by_year_class"])
    )


def test_what_is_left_out_is_said(fault):
    assert "struck_rows" in codes(fault("summaries/struck-through.xlsx"))
    assert "summary_sheet" in codes(fault("summaries/pivot.xlsx"))
    assert "repeats_another_table" in codes(fault("summaries/days-and-months.xlsx"))
