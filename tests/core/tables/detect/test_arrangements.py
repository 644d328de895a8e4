"""Forms, tables side by side, names, and columns that change their unit or leave the species blank."""

import pytest

TABLE = "ikä;pituus\n1;130\n2;150"


@pytest.mark.parametrize(
    "form",
    [
        "Sjö;Bolmen;;Datum;2021-10-14\nRedskap;not",
        "Sjö;Datum;Redskap\nBolmen;2021-10-14;not\n",
        "Provtagningsblankett\nSjö;;Bolmen\nDatum;;14.10.2021\nRedskap;;not\nProvtagare;;A. N.\n",
        "Lake: Bolmen;Date: 14.10.2021;Gear: not",
        "Sjö;Bolmen;Datum;14.10.2021;Redskap;not;Djup;12",
    ],
)
def test_forms(form, load, records):
    assert records(load(f"{form}\n{TABLE}").dataset.fish, "lake year gear age") == [
        ("Bolmen", 2021, "not", 1),
        ("Bolmen", 2021, "not", 2),
    ]


@pytest.mark.parametrize("form", ["Järvi;{};Pvm;{}", "Järvi;Pvm\n{};{}", "Järvi;{}\nPvm;{}"])
def test_one_form_under_another(form, load, records):
    first, second = form.format("Puula", "1.10.2020"), form.format("Kivi", "1.10.2021")
    text = f"{first}\n{TABLE}\n\n{second}\nikä;pituus\n1;131\n3;170"
    assert records(load(text).dataset.fish, "lake year age") == [
        ("Puula", 2020, 1), ("Puula", 2020, 2), ("Kivi", 2021, 1), ("Kivi", 2021, 3),
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("text", "names", "expected"),
    [
        ("2020;;;2021;\nålder;längd;;ålder;längd\n1;130;;1;131\n2;150;;;", "year", [2020, 2020, 2021]),
        ("Koiraat;;Naaraat;\nikä;pituus;ikä;pituus\n1;130;1;131\n2;150;;", "sex", ["male", "male", "female"]),
        ("Puula;;;Kivi;\nikä;pituus;;pituus;ikä\n1;130;;131;1\n2;150;;;", "lake", ["Puula", "Puula", "Kivi"]),
        ("Puulavesi 2021\nikä;pituus;ikä;pituus\n1;130;1;131\n2;150;;", "lake", ["Puulavesi"] * 3),
        ("järvi;ikä;pituus;ikä;pituus\nPuula;1;130;1;131\nPuula;2;150;;", "lake", ["Puula"] * 3),
        ("age;length;age.1;length.1\n1;130;1;131\n2;150;;", "age", [1, 2, 1]),
    ],
)
def test_tables_side_by_side(text, names, expected, load, records):
    fish = load(text).dataset.fish
    assert (records(fish, "length"), records(fish, names)) == ([130, 150, 131], expected)


def test_lengths_in_several_columns(load):
    assert len(load("nro;pituus;nro;pituus\n1;130;3;131\n2;150;4;140").dataset.fish) == 4


def test_two_readings_of_the_same_fish_are_not_two_tables(refusal):
    assert refusal("pituus;ikä;lukija;ikä;lukija\n130;1;A;1;B\n150;2;A;3;B").code == "which_column"


def test_means_beside_the_fish_are_not_fish(load):
    text = "ikä;pituus;;ikä;keskipituus\n1;130;;1;131\n1;132;;2;150\n2;150;;;"
    assert len(load(text).dataset.fish) == 3


def test_logbooks_side_by_side(load):
    text = "pvm;saalis;pvm;saalis\n1.7.2021;10;1.8.2021;30\n2.7.2021;20;2.8.2021;40"
    assert load(text).dataset.logbook["catch"].sum() == 100


@pytest.mark.parametrize(
    ("titles", "lake"),
    [
        (("Saimaan muikut 2020", "Saimaa 2021"), "Saimaa"),
        (("Päijänteen näytteet 2020", "Päijänne 2021"), "Päijänne"),
        (("Vätterns siklöja 2020", "Siklöja, Vättern 2021"), "Vättern"),
        (("Ikäjakauma, Inarin 2020", "Inari 2021"), "Inari"),
    ],
)
def test_a_lake_in_the_genitive(titles, lake, workbook, load):
    sheets = {f"Taul{n}": [[title], ["ikä", "pituus"], [1, 130 + n]] for n, title in enumerate(titles)}
    assert load(workbook(sheets)).dataset.lakes == (lake,)


@pytest.mark.parametrize(
    ("name", "lake", "year"),
    [
        ("Bolmen_2018.csv", "Bolmen", 2018),
        ("2018 Puula muikut.csv", "Puula", 2018),
        ("puulavesi-2018.csv", "puulavesi", 2018),
        ("Näytteet 2018.csv", "", 2018),
        ("Results 2018-2020.csv", "", None),
        ("Export 2024-03-01.csv", "", None),
        ("SiscowetMI2004.csv", "", None),
    ],
)
def test_a_file_alone_may_be_named_for_its_sample(name, lake, year, write, load, records):
    assert records(load(write(TABLE, name)).dataset.fish, "lake year")[0] == (lake, year)


def sizes(*samples):
    """Rows of age, length and weight, each sample in its own units."""
    fish = [(1 + n // 4, 115 + 8 * n) for n in range(9)]
    return [
        f"{age};{mm / per_length:g};{7e-6 * mm**3 / per_weight:.3g}"
        for per_length, per_weight in samples
        for age, mm in fish
    ]


@pytest.mark.parametrize("header", ["ikä;pituus;paino", "age;length (mm);weight (g)", "ålder;längd;vikt g"])
@pytest.mark.parametrize("other", [(10, 1), (1, 1000), (10, 1000)])
def test_a_column_that_changes_its_unit(header, other, load):
    archive = load("\n".join([header, *sizes((1, 1), other, (1, 1))]))
    fish = archive.dataset.fish
    assert (fish["length"].min(), fish["length"].max(), fish["weight"].min(), fish["weight"].max()) == (
        115,
        179,
        10.6,
        40.1,
    )
    assert "mixed_units" in [message.code for message in archive.caveats]


def test_lengths_in_two_units_are_pointed_out_when_nothing_else_tells(load):
    text = "\n".join(["pituus", *(row.split(";")[1] for row in sizes((1, 1), (10, 1)))])
    assert "two_length_units" in [message.code for message in load(text).caveats]
    assert load(text).dataset.fish["length"].max() == 179
    mixed = load(text, length_unit="mixed")
    assert (mixed.dataset.fish["length"].min(), mixed.caveats) == (115, ())


def test_weights_in_two_units_are_asked_when_nothing_else_tells(load, refusal):
    text = "\n".join(["paino", *(row.split(";")[2] for row in sizes((1, 1), (1, 1000)))])
    assert "weight_unit=mixed" in refusal(text).text
    assert load(text, weight_unit="mixed").dataset.fish["weight"].min() == 10.6


def test_larvae_are_not_centimetres(load):
    larvae = [f"0;{mm};{7e-6 * mm**3:.3f}" for mm in range(12, 19)]
    assert load("\n".join(["age;length;weight", *larvae, *sizes((1, 1))])).dataset.fish["length"].min() == 12


def test_standard_lengths_among_others_are_set_aside(load, records, problems):
    archive = load("ålder;längd;längdtyp\n1;130;total\n1;121;gaffel\n1;110;standard")
    assert records(archive.dataset.fish, "length fork_length") == [(130, False), (121, True), (None, False)]
    assert problems(archive) == [(4, "standard", "other_length_type")]


def test_blank_species(load, refusal, records):
    assert records(load("ålder;art\n1;\n1;\n3;sik\n2;\n1;").dataset.fish, "species") == [
        "siklöja",
        "siklöja",
        "sik",
        "siklöja",
        "siklöja",
    ]
    unsure = "ålder;art\n3;sik\n1;\n1;\n2;\n4;sik\n1;"
    assert refusal(unsure).code == "blank_species"
    assert records(load(unsure, blank_species="siklöja").dataset.fish, "species").count("sik") == 2
    assert load(unsure, fill_down="true").dataset.species == ("sik",)
    assert load("år;ålder;art\n2020;3;sik\n2020;1;\n2021;1;sik\n2021;2;").dataset.species == ("sik",)
    assert set(load("ålder;art\n3;sik\n1;\n1;siklöja\n2;").dataset.fish["species"][:2]) == {"sik"}
    text = "age;species\n1;\n3;ruffe\n2;ruffe\n1;ruffe"
    assert refusal(text).code == "blank_species"
    assert load(text, blank_species="ruffe").dataset.species == ("ruffe",)


def test_millimetres_under_a_header_that_says_cm_are_pointed_out(load):
    assert [message.code for message in load("ålder;längd cm\n1;130\n1;135").caveats] == ["long_fish"]


def test_a_sheet_names_the_lake_only_if_it_is_alone(workbook, load):
    fish, days = [["ikä"], [1]], [["pvm", "saalis"], ["1.7.2021", 5]]
    assert load(workbook({"Puula 2021": fish})).dataset.lakes == ("Puula",)
    assert load(workbook({"Iät 2021": fish, "Reissut 2021": days})).dataset.lakes == ("",)
