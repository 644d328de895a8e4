"""Sheets that have been worked in: statistics, percentages and further tables around the data."""

import pytest

FISH = [(1, 130, 14.2), (2, 152, 24.0), (1, 127, 13.1), (3, 171, 33.5), (2, 149, 22.6), (1, 133, 15.0)]
STATISTICS = ["1,67;143,7;20,4", "0,8;16,7;7,8", "1;127;13,1", "3;171;33,5"]
COUNTS = "vuosi;0+;1+;2+\n2020;50;30;8\n2021;70;20;9"
SHARES = "vuosi;0+;1+;2+\n2020;57;34;9\n2021;71;20;9"


def numbered(fish=FISH, first=1):
    return [";".join(map(str, (number, *one))) for number, one in enumerate(fish, first)]


def codes(archive):
    return [message.code for message in archive.summary().caveats]


@pytest.mark.parametrize(
    "labels", ["ka kh pienin suurin", "Medel Stdav Minsta Största", "ka spridn. min max"]
)
def test_statistics_under_each_sample_are_no_fish(labels, load, records):
    statistics = [f"{label};{row}" for label, row in zip(labels.split(), STATISTICS, strict=True)]
    samples = [row for first in (1, 7, 13) for row in (*numbered(first=first), *statistics, "")]
    text = "\n".join(["nro;ikä;pituus;paino", *samples])
    assert records(load(text).dataset.fish, "age length weight") == FISH * 3


def test_statistics_labelled_at_the_right_are_no_fish(load, records):
    statistics = [
        f";{row};{label}" for label, row in zip(("ka", "sd", "min", "max"), STATISTICS, strict=True)
    ]
    text = "\n".join(["nro;ikä;pituus;paino;huom", *numbered(), *statistics])
    assert records(load(text).dataset.fish, "age length weight") == FISH


def test_a_mean_over_the_units_row_is_no_fish(load, records):
    text = "\n".join(["nro;ikä;pituus;paino", f"keskiarvo;{STATISTICS[0]}", ";;mm;g", *numbered(FISH * 3)])
    assert records(load(text).dataset.fish, "age length weight") == FISH * 3


def test_initials_are_no_statistics(load):
    rows = [f"{row};{name}" for row, name in zip(numbered(), ("KA", "SE", "MK") * 2, strict=True)]
    assert len(load("\n".join(["nro;ikä;pituus;paino;mittaaja", *rows])).dataset.fish) == 6


def test_formulas_that_copy_empty_rows_give_no_fish_of_age_0(load, records):
    text = "\n".join(["nro;ikä;pituus;paino", *numbered([*FISH, *[(0, 0, 0)] * 3])])
    assert records(load(text).dataset.fish, "age length weight") == FISH


def test_a_mean_length_under_length_classes_is_no_count(load):
    text = "längdklass;antal\n90-99;3\n100-109;14\n110-119;9\nMedellängd;106,8"
    assert load(text).dataset.fish["count"].sum() == 26


@pytest.mark.parametrize(
    "text",
    [
        f"Ikäjakauma, kpl\n{COUNTS}\n\nIkäjakauma, %\n{SHARES}",
        f"{COUNTS}\n\nAndel\n{SHARES}",
        f"Antal\n{COUNTS}\n\nMedelvikt (g)\nvuosi;0+;1+;2+\n2020;5;14;22\n2021;6;15;21",
        f"kpl\n{COUNTS}\n\n%\n{SHARES}".replace("vuosi", ""),
        "vuosi;;0+;1+;2+\n2020;kpl;50;30;8\n;%;57;34;9\n2021;kpl;70;20;9\n;%;71;20;9",
        "ikä;kpl\n0;120\n1;50\n2;17\n\nikä;%\n0;64\n1;27\n2;9",
        "ålder;hanar;honor\n0;60;60\n1;20;30\n2;5;12\n\nProcent\nålder;hanar;honor\n0;50;50\n1;40;60\n2;29;71",
    ],
)
def test_shares_and_sizes_under_the_counts_are_not_added_to_them(text, load):
    data = load(text).dataset
    assert (data.fish.groupby("age")["count"].sum().tolist(), data.lakes) == ([120, 50, 17], ("",))


def test_a_sheet_of_percentages_is_left_out_only_if_they_are_of_the_same_fish(load, workbook):
    def fish(**sheets):
        cells = {name: [row.split(";") for row in text.split("\n")] for name, text in sheets.items()}
        return load(workbook(cells)).dataset.fish["count"].sum()

    assert fish(Taul1=COUNTS, Taul2=SHARES) == 187
    assert fish(Puula=COUNTS, Konnevesi=SHARES.replace("57;34", "34;57")) == 387


def test_a_lower_table_has_its_own_years_and_the_lake_of_the_title(load):
    text = "Puulan muikut\nikä;2018;2019\n0;50;70\n1;30;20\n\nikä;2020;2021\n0;40;60\n1;25;15"
    data = load(text).dataset
    assert data.fish.groupby("year")["count"].sum().to_dict() == {2018: 80, 2019: 90, 2020: 65, 2021: 75}
    assert data.lakes == ("Puula",)


def test_a_lower_table_may_have_more_ages(load):
    fish = load(
        f"Puula\n{COUNTS}\n\nKonnevesi\nvuosi;0+;1+;2+;3+\n2020;40;30;8;2\n2021;9;60;9;1"
    ).dataset.fish
    assert fish.groupby("lake")["count"].sum().to_dict() == {"Konnevesi": 159, "Puula": 187}


@pytest.mark.parametrize(
    ("top", "named"),
    [
        ("Muikkunäytteet 2022 (päivitetty 15.6.2023)", ("", 2022, "")),
        ("Länsstyrelsen, dnr 623-2019-1187\nSiklöja Vänern 2022-10-12", ("Vänern", 2022, "")),
        (
            "Järvi;Pvm;Pyydys;Näytteenottaja\nKermajärvi;12.10.2022;trooli;MK\n",
            ("Kermajärvi", 2022, "trooli"),
        ),
        ("Puulan muikut 2022, nuotta", ("Puula", 2022, "nuotta")),
        ("Fish not weighed", ("", None, "")),
        ("Antal nät 12", ("", None, "")),
    ],
)
def test_what_the_lines_over_a_table_name(top, named, load, records):
    text = "\n".join([top, "nro;ikä;pituus;paino", *numbered()])
    assert set(records(load(text).dataset.fish, "lake year gear")) == {named}


def test_a_line_over_each_sample_names_its_gear(load, records):
    text = "\n".join(
        ["nro;ikä;pituus;paino", "12.10.2021 nuotta", *numbered(), "9.10.2021 trooli", *numbered(first=7)]
    )
    assert records(load(text).dataset.fish, "gear") == ["nuotta"] * 6 + ["trooli"] * 6


@pytest.mark.parametrize(("header", "is_named"), [("huom", True), ("mahan sisältö", False)])
def test_another_species_in_a_remark_is_named(header, is_named, load):
    text = "\n".join([f"nro;ikä;pituus;paino;{header}", *numbered(), "7;1;160;28;kuore"])
    assert ("species_in_remarks" in codes(load(text))) == is_named


@pytest.mark.parametrize("mark", " \t,")
def test_row_names_as_r_writes_them(mark, load, records):
    rows = [f'"{number}" {age} {length}' for number, (age, length, _weight) in enumerate(FISH, 1)]
    fish = load("\n".join(['"age" "length"', *rows]).replace(" ", mark)).dataset.fish
    assert records(fish, "age length") == [one[:2] for one in FISH]


@pytest.mark.parametrize(
    "foot",
    [
        [";1,67;143,7;20,4", ";0,8;16,9;7,9"],
        ["", ";6;6;6", ";1,67;143,7;20,4", ";1;127;13,1", ";3;171;33,5"],
        ["", "Keskipituudet", ";1;130,0;14,1", ";2;150,5;23,3"],
    ],
)
def test_statistics_without_labels_are_no_fish(foot, load, records):
    text = "\n".join(["nro;ikä;pituus;paino", *numbered(), *foot])
    assert records(load(text).dataset.fish, "age length weight") == FISH


def test_a_few_more_fish_after_a_gap_are_fish(load):
    assert (
        len(load("\n".join(["nro;ikä;pituus;paino", *numbered(), "", *numbered(FISH[:3], 7)])).dataset.fish)
        == 9
    )


def test_the_whole_lake_is_not_one_more_area(load):
    assert load(
        "alue;vuosi;0+;1+\nPohjoinen;2021;5;3\nEtelä;2021;6;1\nKoko järvi;2021;11;4"
    ).dataset.lakes == ("Etelä", "Pohjoinen")
    assert load("år;Vänern;Vättern;Hela landet\n2020;5;3;9\n2021;6;1;8").dataset.lakes == (
        "Vänern",
        "Vättern",
    )


def test_the_example_in_a_form_is_no_fish(load, workbook, records):
    text = "\n".join(["nro;ikä;pituus;paino", "esim.;2;150;22", *numbered()])
    assert records(load(text).dataset.fish, "age length weight") == FISH
    header = ["ålder", "längd", "vikt"]
    book = workbook({"Prov": [header, *FISH], "Exempel": [header, (2, 150, 22)]})
    assert records(load(book).dataset.fish, "age length weight") == FISH
