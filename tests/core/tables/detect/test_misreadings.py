"""Ordinary tables that look like something else, and would give wrong numbers without a word."""

import zipfile

import pytest

from core.dataset import Selection
from core.messages import InputError
from core.tables.archive.archive import Archive
from core.tables.importing import import_files

FISH = [["ikä", "pituus"], [2, 130], [3, 150]]
OTHER_FISH = [["ikä", "pituus"], [2, 131], [3, 151]]


def codes(archive):
    return {message.code for message in archive.caveats}


def measured(header, values):
    return f"{header},age,length\n" + "".join(f"{n},{1 + i % 2},{130 + i}\n" for i, n in enumerate(values))


@pytest.mark.parametrize(
    ("header", "values"),
    [
        ("n", [1, 2, 3, 4, 5]),
        ("Number", [101, 102, 104, 105, 106]),
        ("number", [1, 2, 3, 1, 2, 3]),
        ("Antal", [4, 4, 4, 4, 3, 3, 3]),
        ("kpl", [120] * 6 + [85] * 5),
    ],
)
def test_a_running_number_or_a_sample_size_is_no_count(header, values, load, records):
    archive = load(measured(header, values))
    assert records(archive.dataset.fish, "count") == [1] * len(values)
    assert "not_a_count" in codes(archive)
    told = load(measured(header, values), column_count=header)
    assert records(told.dataset.fish, "count") == values
    assert "not_a_count" not in codes(told)


@pytest.mark.parametrize("values", [[1, 2, 5, 9, 4, 1], [1, 1, 1, 1, 3, 1], [2, 2, 2, 2, 2, 2]])
def test_counts_at_length_stay_counts(values, load, records):
    assert records(load(measured("n", values)).dataset.fish, "count") == values


def test_a_catch_at_each_length_is_a_count(load, records):
    assert records(load("length,catch\n120,5\n130,7\n140,2").dataset.fish, "count") == [5, 7, 2]


def test_numbered_places_are_not_lakes_unless_told(load):
    text = "location,age,length\n160,1,130\n161,2,150\n170,2,151"
    assert load(text).dataset.fish["lake"].nunique() == 1
    assert "numbered_sites" in codes(load(text))
    assert load(text, column_lake="location").dataset.fish["lake"].nunique() == 3
    series = load("area,year,recruits\n1,2000,5\n1,2001,7\n2,2000,3\n2,2001,9").dataset.series
    assert set(series["lake"]) == {"1", "2"}


@pytest.mark.parametrize(
    "names", [("Lokakuu 2021", "Maaliskuu 2022"), ("14.10.2021", "3.3.2022"), ("okt 2021", "Puula mars 2022")]
)
def test_a_month_in_a_sheet_name_moves_winter_fish(names, workbook, load, records):
    archive = load(workbook(dict(zip(names, (FISH, OTHER_FISH), strict=True))))
    fish = archive.dataset.fish
    assert records(fish, "year age") == [(2021, 2), (2021, 3), (2021, 1), (2021, 2)]
    assert Archive.from_members(archive.to_members()).dataset.fish.equals(fish)


@pytest.mark.parametrize(
    "text",
    [
        "Muikkunäyte, Puulavesi 3.3.2022\nikä;pituus\n2;130\n3;150",
        "Näytteet maaliskuussa 2022\nikä;pituus\n2;130\n3;150",
        "ikä;pituus\n14.10.2021;\n1;130\n3.3.2022;\n3;150",
        "ikä;14.10.2021;3.3.2022\n1;100;\n3;;20",
    ],
)
def test_a_month_in_a_title_or_header_does_too(text, load, records):
    assert records(load(text).dataset.fish.dropna(subset="count"), "year age") == [(2021, 1), (2021, 2)]


@pytest.mark.parametrize(
    "title", ["Report, March 2024", "Printed 3.3.2024", "Measured by Jan", "Helmi Virtanen"]
)
def test_other_months_in_titles_move_nothing(title, load, records):
    fish = load(f"{title}\nyear;age\n2020;2\n2021;3").dataset.fish
    assert records(fish, "year month age") == [(2020, None, 2), (2021, None, 3)]


@pytest.mark.parametrize(
    ("text", "role", "names"),
    [
        ("Puula 2020\nikä;pituus\n1;130\n\nKivi 2021\nikä;pituus\n2;150", "lake", ["Puula", "Kivi"]),
        ("ikä;pituus\nPuula;\n1;130\nKivi;\n2;150", "lake", ["Puula", "Kivi"]),
        ("ikä;pituus\nKoiraat;\n1;130\nNaaraat;\n2;150", "sex", ["male", "female"]),
        ("ikä;pituus\nMuikku;\n1;130\nSiika;\n2;150", "species", ["muikku", "siika"]),
        ("Aineisto Kalle\nikä;pituus\n1;130\nLisänäyte\n2;150", "lake", ["", ""]),
    ],
)
def test_titles_over_blocks_of_rows(text, role, names, load, records):
    assert records(load(text).dataset.fish, f"{role} age") == list(zip(names, (1, 2), strict=True))


def test_a_sheet_a_species_is_never_pooled(workbook, load, records):
    data = load(workbook({"Muikku": FISH, "Siika": OTHER_FISH})).dataset
    with pytest.raises(InputError, match="several species"):
        data.select(Selection())
    assert records(data.select(Selection(species="siika")).fish, "length") == [131, 151]


def test_unnamed_fish_beside_another_species_are_pointed_out(write):
    unnamed = write("age,length\n1,130\n2,150", "a.csv")
    for species, is_said in (("siika", True), ("muikku", False)):
        named = write(f"species,age,length\n{species},1,230\n{species},2,250", "b.csv")
        assert ("no_species" in codes(import_files([unnamed, named], {}))) == is_said


def test_a_sheet_a_gear(workbook, load, records):
    fish = load(workbook({"Nuotta": FISH, "Trooli": OTHER_FISH})).dataset.fish
    assert records(fish, "lake gear") == [("", "nuotta")] * 2 + [("", "trooli")] * 2


@pytest.mark.parametrize(
    ("text", "role", "values"),
    [
        ("ikä;muikku;siika\n1;90;70\n2;40;35", "species", ("muikku", "siika")),
        ("ikä;nuotta;trooli\n1;90;70\n2;40;35", "gear", ("nuotta", "trooli")),
        ("ikä;syyskuu;lokakuu\n1;90;70\n2;40;35", "month", (9, 10)),
        ("ikä;1+;2+\nkoiraat;90;40\nnaaraat;70;35", "sex", ("male", "female")),
        ("ikä;1+;2+\n2020;90;40\n2021;70;35", "year", (2020, 2021)),
        ("ikä;1+;2+\nPuula;90;40\nKivi;70;35", "lake", ("Puula", "Kivi")),
    ],
)
def test_what_the_other_side_of_a_count_table_names(text, role, values, load, records):
    one, two = values
    expected = {(one, 1, 90), (one, 2, 40), (two, 1, 70), (two, 2, 35)}
    assert set(records(load(text).dataset.fish, f"{role} age count")) == expected


def test_year_classes_by_year(load, records, problems):
    archive = load("vuosiluokka;2020;2021\n2019;90;40\n2020;200;70\n2021;;300")
    counted = archive.dataset.fish.dropna(subset="count")
    assert records(counted, "age count") == [(1, 90), (0, 200), (2, 40), (1, 70), (0, 300)]
    assert not problems(archive)


def test_a_row_of_mean_lengths_is_not_added_to_the_counts(load, records, refusal):
    fish = load("ikä;0+;1+;2+\nkpl;100;50;20\nkeskipituus;95;130;150").dataset.fish
    assert records(fish, "age count") == [(0, 100), (1, 50), (2, 20)]
    assert refusal("ikä;0+;1+;2+\nPuula;100;50;20\nkeskipituus;95;130;150").code == "counts_or_sizes"


@pytest.mark.parametrize(
    ("top", "are_shares"),
    [("vuosi;0+ %;1+ %", True), ("Ikäjakauma (%)\nvuosi;0+;1+", True), ("Naaraita 55 %\nvuosi;0+;1+", False)],
)
def test_percentages_at_age_are_pointed_out(top, are_shares, load, records):
    archive = load(f"{top}\n2020;60;40\n2021;70;30")
    assert records(archive.dataset.fish, "age count") == [(0, 60), (0, 70), (1, 40), (1, 30)]
    assert ("shares_as_counts" in codes(archive)) == are_shares


def test_species_across_a_series_are_not_lakes(load):
    series = load("vuosi;muikku;siika\n2000;12;3\n2001;9;2").dataset.series
    assert (set(series["lake"]), set(series["name"])) == ({""}, {"muikku", "siika"})


@pytest.mark.parametrize(
    ("header", "catch"), [("saalis kg/veto", 600), ("saalis kg/h", None), ("Saalis/kg", 300)]
)
def test_catch_per_haul_is_not_the_catch(header, catch, load, records):
    logbook = load(f"pvm;vetoja;{header}\n14.10.2021;2;300\n15.10.2021;3;200").dataset.logbook
    assert records(logbook, "catch")[0] == catch


def test_failed_formulas_are_listed(workbook, load, records, problems):
    def add_formulas(sheet):
        for row, result in enumerate(("#DIV/0!", "#N/A", 24, ""), 1):
            sheet.write_formula(row, 2, f"=B{row + 1}/10", None, result)

    rows = [["ikä", "pituus", "paino"], [1, 130], [2, 150], [2, 151], [3, 160]]
    archive = load(workbook({"Taul1": rows}, finish=add_formulas))
    assert records(archive.dataset.fish, "weight") == [None, None, 24, None]
    assert problems(archive) == [(2, "#DIV/0!", "not_number"), (5, "=B5/10", "not_number")]


def test_a_month_does_not_reach_into_the_next_year(load, records):
    fish = load("ikä;pituus\nMaaliskuu 2021;\n2;130\n2022;\n2;131").dataset.fish
    assert records(fish, "year month age") == [(2020, 3, 1), (2022, None, 2)]


@pytest.mark.parametrize("top", ["ikä;pituus\nv;", "Kalan;pituus\nikä;"])
def test_a_lone_word_may_still_end_the_header(top, load, records):
    assert records(load(f"{top}\n1;130\n2;150").dataset.fish, "age length") == [(1, 130), (2, 150)]


def test_a_logbook_of_one_month_needs_only_days(load, records):
    logbook = load("Puulavesi, maaliskuu 2022\npäivä;tunnit;saalis kg\n1;3;200\n2;4;300").dataset.logbook
    assert records(logbook, "year month effort catch") == [(2021, 3, 3, 200), (2021, 3, 4, 300)]


def test_an_ods_file_with_a_password_is_not_called_damaged(tmp_path, refusal):
    with zipfile.ZipFile(tmp_path / "locked.ods", "w") as package:
        package.writestr("content.xml", bytes(range(256)))
        package.writestr("META-INF/manifest.xml", "<manifest:encryption-data/>")
    assert refusal(tmp_path / "locked.ods").code == "password"
