"""The rules that hold for any kind of table. Each test is named after its rule."""

from pathlib import Path

import pytest

from core.tables.detect.roles import RULES


def test_every_rule_has_a_test_and_a_name_of_its_own():
    tests = "".join(path.read_text(encoding="utf-8") for path in Path(__file__).parent.glob("test_*.py"))
    assert [rule.name for rule in RULES if f"def test_{rule.name}(" not in tests] == []
    assert len({rule.name for rule in RULES}) == len(RULES)


def test_no_header(reading):
    assert list(reading("2021;1;90\n2021;2;40\n2021;3;12").values())[1] == ("age", "no_header")


def test_two_meanings(reading):
    assert reading("sp;v;pit\ncisco;2;150\ncisco;1;140")["sp"] == ("species", "two_meanings")
    assert reading("Tag;Fang\n44483;20\n44484;30")["Tag"] == ("date", "two_meanings")


@pytest.mark.parametrize("tag", [lambda f: 43000 + 7 * f["number"], lambda f: f"A{f['number']}", "number"])
def test_tags_are_not_dates(tag, sample, reading, load):
    text = sample(TAG=tag, age="age", length="length")
    assert reading(text)["TAG"] == ("", "tags_are_not_dates")
    assert load(text).dataset.years is None


def test_a_day_of_many_fish_is_still_a_date(sample, load):
    assert load(sample(Tag=lambda f: 44483 + f["number"] // 10, Alter="age")).dataset.years == (2021, 2021)


def test_numbers_that_look_like_years_are_not_the_fishes_years(sample, load):
    assert load(sample(merkki=lambda f: 1990 + f["number"], ikä="age", pituus="length")).dataset.years is None


@pytest.mark.parametrize("header", ["kanta", "Bestånd", "recruit"])
def test_words_are_not_amounts(header, sample, reading, total):
    text = sample(
        vuosi=lambda f: 2021, pituus="length", **{header: lambda f: f["rng"].choice(["villi", "istutettu"])}
    )
    assert (reading(text)[header], total(text)) == (("", "words_are_not_amounts"), 30)


def test_corner_of_ages(reading):
    assert reading("ikä;1+;2+\n2020;90;40\n2021;70;35")["ikä"][0] == "year"


@pytest.mark.parametrize(
    "headers",
    [
        ("catchyear", "otoage", "totlength"),
        ("Year_of_capture", "Age_at_capture", "Length at capture (mm)"),
        ("Pyyntivuosi", "Ikä pyydettäessä", "Tuorepituus"),
        ("År", "Ålder vid fångst", "Fisklängd"),
    ],
)
def test_hint_borne_out(headers, sample, load, reading):
    text = sample(**dict(zip(headers, (lambda f: 2021, "age", "length"), strict=True)))
    assert load(text).dataset.fish.equals(
        load(sample(year=lambda f: 2021, age="age", length="length")).dataset.fish
    )
    assert reading(text)[headers[2]] == ("length", "hint_borne_out")


@pytest.mark.parametrize(
    "header", ["otolith_length", "Scale length", "gonad weight", "Verkon pituus", "agency"]
)
def test_a_hint_at_something_else_gives_no_role(header, sample, reading):
    assert reading(sample(age="age", **{header: lambda f: f["length"] / 50}))[header][0] == ""


def test_a_hint_that_the_values_belie_gives_no_role(sample, reading):
    assert reading(sample(age="age", linelength=lambda f: 300 - f["length"]))["linelength"][0] == ""


@pytest.mark.parametrize(
    "headers",
    [
        ("ikä_suomu", "ikä_otol"),
        ("ÅlderA", "ÅlderB"),
        ("Lukija 1", "Lukija 2"),
        ("age", "age_JK"),
        ("scale", "otolith"),
    ],
)
def test_age_readings(headers, sample, refusal, load):
    text = sample(length="length", **dict(zip(headers, (lambda f: min(f["age"], 3), "age"), strict=True)))
    assert refusal(text).code == "which_column"
    assert load(text, column_age=headers[1]).dataset.fish["age"].max() == 4


@pytest.mark.parametrize("header", ["Reader", "Age quality", "age_method", "Scales read"])
def test_a_code_beside_the_age_is_no_reading(header, sample, reading):
    assert (
        reading(sample(age="age", length="length", **{header: lambda f: f["rng"].randint(1, 3)}))[header][0]
        == ""
    )


@pytest.mark.parametrize("agreed", ["Final age", "Lopullinen ikä", "Konsensus"])
def test_consensus_age(agreed, sample, reading, refusal):
    readers = {"length": "length", "Reader A": "age", "Reader B": lambda f: min(f["age"], 3)}
    assert reading(sample(**readers, **{agreed: "age"}))[agreed] == ("age", "consensus_age")
    assert refusal(sample(**readers, **{agreed: lambda f: 4 if f["age"] == 4 else ""})).code == "which_column"


def test_numbering_is_not_a_count(sample, reading):
    text = sample(Number=lambda f: f["rng"].randint(50_000, 59_000), age="age", length="length")
    assert reading(text)["Number"] == ("", "numbering_is_not_a_count")


@pytest.mark.parametrize("visible", ["Längd", "Längd mätt igen", "TL"])
def test_visible_column_wins(visible, workbook, load):
    rows = [["Ålder", "Totallängd", visible], [1, 100, 110], [2, 140, 150]]
    path = workbook({"A": rows}, finish=lambda sheet: sheet.set_column(1, 1, None, None, {"hidden": True}))
    assert load(path).dataset.fish["length"].tolist() == [110, 150]


def test_a_hidden_column_without_a_visible_one_is_used_and_named(workbook, load):
    rows = [["Ålder", "Längd"], [1, 100], [2, 140]]
    path = workbook({"A": rows}, finish=lambda sheet: sheet.set_column(1, 1, None, None, {"hidden": True}))
    assert [message.code for message in load(path).caveats] == ["hidden_column"]


def test_corrected_column(sample, refusal):
    text = sample(ikä="age", pituus="length", korjattu__pituus=lambda f: f["length"] + 10)
    assert "korjattu pituus (mean" in refusal(text).text


def test_evident_values(sample, reading):
    text = sample(
        age="age",
        length="length",
        mikä=lambda f: "muikku" if f["number"] % 5 else "kuore",
        millä=lambda f: "nuotta",
        miten=lambda f: "TL" if f["number"] < 9 else "FL",
    )
    assert [reading(text)[name] for name in ("mikä", "millä", "miten")] == [
        (role, "evident_values") for role in ("species", "gear", "length_type")
    ]


def test_sexes_by_letter(load, sample, total):
    assert set(load("ikä;K;N\n1;30;20\n2;10;15").dataset.fish["sex"]) == {"male", "female"}
    assert total(sample(length="length", age_M="age", age_F="age")) == 30


@pytest.mark.parametrize(
    ("header", "role"), [("fishspecies", "species"), ("RiverName", "lake"), ("Lajinro", "species")]
)
def test_hinted_groups(header, role, sample, reading):
    text = sample(age="age", **{header: lambda f: "AB"[f["number"] % 2]})
    assert reading(text)[header] == (role, "hinted_groups")


@pytest.mark.parametrize(
    "text",
    [
        "vuosi;kunta;saalis\n2000;Sulkava;5\n2001;Sulkava;7\n2000;Puumala;3\n2001;Puumala;9",
        "vuosi;kunta;saalis\n2000;768;5\n2001;768;7\n2000;623;3\n2001;623;9",
        "kunta;ikä;kpl\nSulkava;1;50\nSulkava;2;20\nPuumala;1;30\nPuumala;2;9",
        "kunta;vuosi;1+;2+\nSulkava;2000;50;9\nSulkava;2001;20;7\nPuumala;2000;30;8\nPuumala;2001;9;4",
    ],
)
def test_groups_explain_repeats(text, reading):
    assert reading(text)["kunta"] == ("lake", "groups_explain_repeats")


def test_fishers_are_not_lakes(load):
    text = "vuosi;kuka;tunnit;saalis\n2000;Aho;5;50\n2001;Aho;7;70\n2000;Oja;3;30\n2001;Oja;9;90"
    assert load(text).dataset.lakes == ("",)


def test_roles_of_the_kind(reading, refusal):
    assert reading("age;length;lag\n1;130;1\n1;131;1")["lag"] == ("", "roles_of_the_kind")
    assert refusal("age;x\n1;130\n1;131", column_lw="x", table="fish").code == "misplaced_role"


def test_one_column_a_role(reading):
    assert reading("age;fl;tl\n1;120;130\n2;140;150")["fl"] == ("", "one_column_a_role")
    assert reading("age;river;site\n1;A;x\n2;A;y\n1;B;z\n1;B;z")["river"][0] == "lake"


@pytest.mark.parametrize("header", ["Reader", "Otolith", "Aged"])
def test_a_code_of_1_beside_yearlings_is_no_reading(header, sample, reading):
    assert reading(sample(age=lambda f: 1 + (f["age"] == 4), **{header: lambda f: 1}))[header][0] == ""


def test_form_beside_the_table(load, records):
    text = "Järvi:;Puula;;pituus;ikä\nPvm:;12.10.2021;;130;1\nPyydys:;nuotta;;150;2\n;;;140;1"
    assert records(load(text).dataset.fish, "lake year gear") == [("Puula", 2021, "nuotta")] * 3


def test_a_short_year_beside_the_day_and_month_is_no_age(load, records):
    assert records(load("pp;kk;v;ikä\n12;10;22;1\n12;10;22;2").dataset.fish, "year age") == [
        (2022, 1),
        (2022, 2),
    ]


def test_a_compound_word_names_a_gear(load, workbook):
    assert load("tapa;ikä\ntalvinuotta;1\nisorysä;2").dataset.gears == ("isorysä", "talvinuotta")
    data = load(workbook({"Kesänuotta": [["ikä"], [1]], "Isorysä": [["ikä"], [2]]})).dataset
    assert (data.lakes, data.gears) == (("",), ("isorysä", "kesänuotta"))


def test_winters_down_the_side_are_years(load, records):
    series = load("talvi;yksikkösaalis\n2008/09;30\n2009/10;5").dataset.series
    assert records(series, "year value") == [(2008, 30), (2009, 5)]


def test_standard_errors_and_age_groups_are_no_series_or_lakes(load):
    series = load("vuosi;hotta;SE;aikuiset;SE\n2008;300;20;90;7\n2009;50;9;140;11").dataset.series
    assert (set(series["lake"]), set(series["name"])) == ({""}, {"hotta", "aikuiset"})
