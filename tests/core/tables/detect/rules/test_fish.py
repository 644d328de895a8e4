"""The rules that decide how many fish a table holds."""

import pytest

from core.dataset import Selection


@pytest.mark.parametrize(
    ("top", "lengths"),
    [
        ("Vuosi;100-109;110-119;120-129;130-139", [104.5, 114.5, 124.5, 134.5]),
        ("År;100;110;120;130;Summa", [100, 110, 120, 130]),
        ("Year;11;12;13;14", [110, 120, 130, 140]),
        ("Year;10 cm;11 cm;12 cm;13 cm", [100, 110, 120, 130]),
        ("Year;9,5;10;10,5;11", [95, 100, 105, 110]),
        ("Pituusjakauma (cm)\nVuosi;8;9;10;11", [80, 90, 100, 110]),
        (";Längdklass (cm);;;\nÅr;8;9;10;11", [80, 90, 100, 110]),
        ("Vuosi;Pituusluokka, mm;;;\n;100–109;110–119;120–129;130–139", [104.5, 114.5, 124.5, 134.5]),
    ],
)
def test_length_classes_across(top, lengths, load, records):
    fish = load(f"{top}\n2020;5;;20;3\n2021;1;9;8;").dataset.fish
    assert records(fish[fish["year"] == 2020], "length count") == list(
        zip(lengths, [5, 0, 20, 3], strict=True)
    )


def test_numbers_that_could_be_ages_or_centimetres_are_asked(load, refusal):
    text = "Year;8;9;10;11\n2020;5;30;20;3\n2021;1;9;8;2"
    assert refusal(text).code == "ages_or_lengths"
    assert load(text, numbers_across="ages").dataset.fish["age"].max() == 11
    assert load(text, numbers_across="lengths").dataset.fish["length"].max() == 110


def test_an_open_class_counts_its_fish_without_a_length(load, records, total):
    assert total("vuosi;<100;100-109;110-119;120-129;≥130\n2020;1;5;30;20;3") == 59
    fish = load("längdklass;antal\n<10;2\n10,0-10,9;5\n11,0-11,9;9\n12,0-12,9;4").dataset.fish
    assert records(fish, "length count") == [(None, 2), (104.5, 5), (114.5, 9), (124.5, 4)]


def earlier(age):
    return lambda fish: round(fish["length"] * (1 - 0.5**age)) if fish["age"] >= age else ""


@pytest.mark.parametrize("header", ["L{}", "Age {}", "{}+", "{} v", "år {}", "anu{}", "{}"])
@pytest.mark.parametrize("own", [{"age": "age", "length": "length"}, {"length": "length"}, {"age": "age"}])
def test_single_fish_have_no_counts_across(header, own, sample, total):
    assert total(sample(**own, **{header.format(age): earlier(age) for age in (1, 2, 3, 4)})) == 30


def test_numbered_readers_are_no_ages_across(sample, refusal):
    readers = {f"Age{number}": lambda f, number=number: min(f["age"], number + 1) for number in (1, 2, 3)}
    assert refusal(sample(id="number", **readers)).code == "which_column"
    assert refusal(sample(length="length", **readers)).code == "which_column"
    assert refusal(sample(fish="number", R1="age", R2="age", R3="age")).code == "which_column"


def test_counts_across(sample, total, refusal):
    assert total("pituus;koiraat;naaraat\n130;4;2\n140;9;7") == 22
    assert (
        total(sample(length="length", male=lambda f: f["number"] % 2, female=lambda f: 1 - f["number"] % 2))
        == 30
    )
    text = sample(length="length", male=lambda f: 3, female=lambda f: 2)
    assert "Is it 30 fish, or 150 fish?" in refusal(text).text
    assert (total(text, column_count="none"), total(text, cells_are_counts="true")) == (30, 150)


@pytest.mark.parametrize("header", ["n", "Count", "lkm"])
def test_count_beside_single_fish(header, sample, total, refusal):
    text = sample(age="age", length="length", weight="weight", **{header: lambda f: 40 + f["number"] % 2 * 3})
    assert (
        f"Is it 30 fish, or 1,245 fish? Say which (column.count=none or column.count={header})"
        in refusal(text).text
    )
    assert (total(text, column_count="none"), total(text, column_count=header)) == (30, 1245)
    assert total(sample(age="age", length="length", **{header: lambda f: 3 if f["number"] == 5 else 1})) == 32


@pytest.mark.parametrize(
    "header", ["Sample number", "Otolith count", "n_scales", "Suomuja kpl", "Antal fjäll", "Net number"]
)
def test_a_number_of_something_else_is_no_count(header, sample, total):
    assert total(sample(age="age", length="length", **{header: lambda f: 2 + f["number"] % 3})) == 30


@pytest.mark.parametrize(
    "text",
    [
        "ikä;muikkuja\n1;60\n2;30\n3;10",
        "ålder;fångst (st);antal nät;f/a\n1;60;4;15\n2;30;4;7,5\n3;10;4;2,5",
        "age;total caught;depth fished;density\n1;60;4;1,5\n2;30;4;0,7\n3;10;4;0,2",
        "station;age;fish\nA;1;30\nA;2;20\nA;3;5\nB;1;30\nB;2;10\nB;3;5",
        "joki;ikä;yksilöitä\nA;1;30\nA;2;20\nA;3;5\nB;1;30\nB;2;10\nB;3;5",
        "pituusluokka;syyskuu;lokakuu\n10;20;5\n11;30;15\n12;10;20",
        "längdgrupp;Puula;Kivi\n100;20;5\n110;20;15\n120;10;20\n130;5;5",
        "age;mean length;no. caught\n1;120;60\n2;150;30\n3;170;10",
    ],
)
def test_numbers_beside_unique_rows(text, total):
    assert total(text) == 100


@pytest.mark.parametrize(
    ("text", "consequence"),
    [
        ("ikä;koko\n1;120\n2;150\n3;170", "3 fish, or 440 fish"),
        ("pituus;Puula\n100;4\n110;20\n120;31\n130;5", "4 fish, or 60 fish"),
        ("age;mean length;fish aged\n1;120;60\n2;150;30\n3;170;10", "3 fish, or 100 fish"),
        ("age;abundance\n1;20\n1;25\n2;10\n2;12\n3;3", "5 fish, or 70 fish"),
    ],
)
def test_numbers_that_could_be_counts_are_asked(text, consequence, refusal):
    assert consequence in refusal(text).text


def test_shares_down_a_column(load, records):
    text = "år;ålder;andel %;n\n2020;1;75;40\n2020;2;25;40\n2021;1;40;10\n2021;2;60;10"
    assert records(load(text).dataset.fish, "count") == [30, 10, 4, 6]


@pytest.mark.parametrize(
    "text",
    [
        "Year;Age 1;Age 2;Age 3;Sample size\n2020;50;30;20;40\n2021;66,7;16,7;16,7;12",
        "År;Antal;1;2;3\n2020;40;0,5;0,3;0,2\n2021;12;0,67;0,17;0,17",
        "Ikä;2020;2021\n1;50;67\n2;30;17\n3;20;17\nn;40;12",
        "Vuosi;1+ %;2+ %;3+ %;Kaloja yhteensä\n2020;50;30;20;40\n2021;67;17;17;12",
    ],
)
def test_shares_of_a_sample(text, load, records):
    assert sorted(records(load(text).dataset.fish, "year age count")) == [
        (2020, 1, 20), (2020, 2, 12), (2020, 3, 8), (2021, 1, 8), (2021, 2, 2), (2021, 3, 2),
    ]  # fmt: skip


def test_a_hundred_fish_are_no_percentages(total):
    assert total("Year;1+;2+;n\n2020;60;40;100\n2021;70;30;100") == 200


@pytest.mark.parametrize(
    "text",
    [
        "År;1;2;3\n2020;9,5;15,2;21\n2021;8;14;22",
        "ikä;2020;2021\n1;120;118\n2;145;140\n3;160;161",
        "ikä;Puula;Kivi\n1;120;118\n2;145;140\n3;160;161",
        "ikä;koiraat;naaraat\n1;120;118\n2;145;140\n3;160;161",
        "Medelvikter\nÅr;1;2\n2020;9;15",
    ],
)
def test_sizes_are_not_counts(text, refusal, total):
    assert refusal(text).code == "counts_or_sizes"
    assert total(text, cells_are_counts="true") > 20


def test_numbered_sites(reading):
    assert reading("site;age;length\n160;1;130\n161;2;150")["site"] == ("", "numbered_sites")


def test_unlike_groups(sample, load, refusal):
    text = sample(
        kod=lambda f: 7 + f["number"] % 2, age="age", length=lambda f: f["length"] * (1 + f["number"] % 2)
    )
    assert "(column.species=kod, column.lake=kod, column.species=none)" in refusal(text).text
    assert len(load(text, column_species="kod").dataset.select(Selection(species="7")).fish) == 15
    assert load(text, column_species="none").dataset.species == ()


@pytest.mark.parametrize("header", ["n", "catch"])
def test_the_size_of_the_sample_beside_each_aged_fish_is_no_count(header, sample, total):
    assert total(sample(age="age", **{header: lambda f: 450})) == 30


@pytest.mark.parametrize("header", ["eggs", "recruit"])
def test_a_word_of_series_does_not_make_fish_a_series(header, sample, total):
    assert total(sample(year=lambda f: 2021, length="length", **{header: "weight"})) == 30


def test_a_column_for_each_net_is_added_up(load, total):
    text = "lake;age;Net 1;Net 2\nA;1;60;6\nA;2;20;3\nA;3;9;2"
    assert (total(text), load(text).dataset.lakes) == (100, ("A",))


def test_rows_that_all_add_up_to_100_are_pointed_out(load):
    archive = load("year;1+;2+;3+\n2020;60;30;10\n2021;50;40;10\n2022;70;20;10")
    assert [message.code for message in archive.caveats] == ["shares_as_counts"]


def test_classes_written_by_their_lower_ends(load, records):
    assert records(load("längd;antal\n110-;3\n120-;9\n130-;20").dataset.fish, "length") == [110, 120, 130]


def test_numbered_groups_that_differ_are_named(sample, load):
    text = sample(Code=lambda f: 501 + f["number"] % 2, length=lambda f: f["length"] * (1 + f["number"] % 2))
    assert [message.code for message in load(text).caveats] == ["pooled_groups"]


def test_long_fish_of_age_0_beside_yearlings(sample, load):
    fish = load(sample(age=lambda f: int(f["age"] < 3), length="length")).dataset.fish
    assert (fish["age"].count(), fish["age"].min()) == (24, 1)


@pytest.mark.parametrize(
    ("header", "rest"),
    [
        ("vuosi;0+;1+;vanhemmat;huom", (2, True)),
        ("år;0+;1+;Äldre;summa", (2, True)),
        ("vuosi;0+;1+;>1+;yht", (2, True)),
        ("år;0+;1+;oläsbara;anm", (None, False)),
        ("vuosi;0+;1+;muut;yht", (None, False)),
    ],
)
def test_rest_of_the_sample(header, rest, load, records):
    fish = load(f"{header}\n2020;50;30;4;84\n2021;70;20;2;92").dataset.fish
    assert records(fish, "age plus_group count")[4:] == [(*rest, 4), (*rest, 2)]


@pytest.mark.parametrize("header", ["Epäselvä", "?", "Ej könsbestämd"])
def test_unsexed_fish_beside_a_column_a_sex_count(header, load):
    fish = load(f"ikä;♂;♀;{header}\n0;5;4;90\n1;30;35;3").dataset.fish
    assert fish.groupby("sex")["count"].sum().to_dict() == {"": 93, "female": 39, "male": 35}


@pytest.mark.parametrize("tick", ["1", "x"])
def test_a_fish_with_no_tick_under_a_sex_is_unsexed(tick, load, sample):
    text = sample(
        längd="length",
        ålder="age",
        hane=lambda fish: tick * (fish["number"] <= 10),
        hona=lambda fish: tick * (fish["number"] > 18),
    )
    assert load(text).dataset.fish.groupby("sex")["count"].sum().to_dict() == {
        "": 8,
        "female": 12,
        "male": 10,
    }


@pytest.mark.parametrize(
    "text",
    [
        ";2020;;2021;\nikä;n;pituus;n;pituus\n0;50;95;70;91\n1;30;130;20;128\n2;8;150;9;155",
        ";0+;;1+;;2+;\nvuosi;kpl;g;kpl;g;kpl;g\n2020;50;5;30;14;8;22\n2021;70;6;20;15;9;21",
        ";Antal;;;Medellängd;;\når;0+;1+;2+;0+;1+;2+\n2020;50;30;8;95;130;150\n2021;70;20;9;91;128;155",
    ],
)
def test_means_beside_counts(text, load):
    fish = load(text).dataset.fish
    assert fish.groupby("age")["count"].sum().tolist() == [120, 50, 17]
    assert fish[["length", "weight"]].isna().all(axis=None)


def test_counts_at_age_beside_their_mean_sizes_need_no_question(total):
    rows = [
        f"{year};{age};{160 >> age};{95 + 22 * age + year % 3};{6 + 8 * age}"
        for year in (2020, 2021, 2022)
        for age in range(4)
    ]
    assert total("\n".join(["år;ålder;antal;medellängd;medelvikt", *rows])) == 900


def test_the_condition_factor_and_a_running_number_are_not_males_and_females(total, sample):
    assert total(sample(pituus="length", paino="weight", K=lambda _: 0.7, ikä="age", N="number")) == 30


def test_percentages_with_their_signs(load, records):
    text = "vuosi;näytekoko;0+;1+;2+\n2020;200;50 %;35 %;15 %\n2021;60;70%;20%;10%"
    assert records(load(text).dataset.fish, "count") == [100, 42, 70, 12, 30, 6]


@pytest.mark.parametrize("top", ["vuosi;vl 2018;vl 2019", ";Årsklass;\når;2018;2019"])
def test_a_column_a_year_class(top, load, records):
    fish = load(f"{top}\n2019;40;90\n2020;15;50").dataset.fish
    assert records(fish, "year age count") == [(2019, 1, 40), (2020, 2, 15), (2019, 0, 90), (2020, 1, 50)]


def test_the_total_of_a_length_class_is_its_count(total):
    assert total("mm;tukkimiehen kirjanpito;yht\n90;II;2\n100;IIIII;5\n110;IIII;4\n120;I;1") == 12


def test_one_measurer_is_not_one_fish(total):
    rows = [f"{name};{age};{100 + 30 * age}" for age, name in enumerate(("Aho", "Ek", "Berg"))] * 4
    assert total("\n".join(["mittaaja;ikä;pituus", *rows])) == 12


def test_older_ages_again(total):
    assert total("år;0+;1+;2+;1+ och äldre\n2020;50;30;8;38\n2021;70;20;9;29") == 187
    assert total("år;0+;1+;2+ och äldre\n2020;50;30;8\n2021;70;20;9") == 187


def test_a_column_of_several_years_is_their_sum_unless_they_are_one_winter(load, total):
    assert total("ikä;2019;2020;2021;2019-2021\n0;50;70;10;130\n1;30;20;5;55") == 185
    assert load("ikä;2019/2020;2020/2021\n0;50;70\n1;30;20").dataset.years == (2019, 2020)


def test_counts_in_the_sample_and_in_the_catch_are_not_two_lakes(refusal, total):
    rows = "\n0;50;20500\n1;30;12300\n2;8;3280"
    assert refusal(f"ikä;Näytteessä kpl;Saaliissa kpl{rows}").code == "which_column"
    assert total(f"ikä;Puula kpl;Konnevesi kpl{rows}") == 36_168
