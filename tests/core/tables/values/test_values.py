"""Numbers, units, dates, ages and sexes."""

import math

import pytest

from core.tables.values.ages import read_age
from core.tables.values.dates import read_date
from core.tables.values.headings import read_heading
from core.tables.values.numbers import read_number


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("12,5", 12.5), ("12.5", 12.5), (",5", 0.5), ("1 234", 1234), ("1\u00a0234,5", 1234.5),
        ("1\u202f234", 1234), ("1.234,5", 1234.5), ("1,234.5", 1234.5), ("1,234,567", 1234567),
        ("1'234", 1234), ("'175", 175), ('="175"', 175), ("1,2E+03", 1200), ("−3", -3), ("+7", 7),
        ("0", 0), ("１７５", 175),
    ],
)  # fmt: skip
def test_numbers(text, number):
    assert read_number(text) == number


@pytest.mark.parametrize("text", ["", "NA", "-", "?", ".", "#N/A", "-9", "-9,0", "n/a", "#PUUTTUU!"])
def test_missing_numbers(text):
    assert math.isnan(read_number(text))


@pytest.mark.parametrize(
    "text", ["12 5", "1,2,3", "l8,4", "inf", "1e999", "1_000", "(3)", "<5", "12-13", "15²"]
)
def test_what_is_no_number(text):
    with pytest.raises(ValueError, match=r"."):
        read_number(text)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ('year,stock,recruits\n1,5.5,"1,017"\n2,7.8,289', [1017, 289]),
        ("year;stock;recruits\n1;5,5;1.017\n2;7,8;289", [1017, 289]),
        ("year;recruits\n1;1,017\n2;2,5", [1.017, 2.5]),
        ("year;recruits\n1;1.017\n2;289,5", [1017, 289.5]),
        ("year;recruits\n1;1,017\n2;2,503", [1.017, 2.503]),
        ("year,recruits\n1,5.143\n2,18\n3,65.143", [5.143, 18, 65.143]),
        ("year,recruits\n1,1.017\n2,0.289", [1.017, 0.289]),
    ],
)
def test_the_column_and_its_neighbours_tell_decimals_from_thousands(text, values, load):
    assert load(text).dataset.series.query("name == 'recruits'")["value"].tolist() == values


@pytest.mark.parametrize(
    "text", ["year\trecruits\n1990\t1.017\n1991\t289", "year,stock,recruits\n1990,5.5,1.017\n1991,2,289"]
)
def test_decimals_or_thousands_is_asked_when_nothing_tells(text, load, refusal):
    assert "decimal=comma" in refusal(text).text
    assert load(text, decimal="comma").dataset.series["value"].tolist()[-2:] == [1017, 289]
    assert load(text, decimal="point").dataset.series["value"].tolist()[-2:] == [1.017, 289]


@pytest.mark.parametrize("text", ['age,n\n1,"12,200"\n2,"4,800"', "age;n\n1;12.200\n2;4.800"])
def test_a_column_of_nothing_but_thousands_is_not_taken_for_decimals(text, refusal):
    assert refusal(text).code == "decimal_mark"


@pytest.mark.parametrize(
    ("header", "row", "sizes"),
    [
        ("length;weight", "152;22,8", (152, 22.8)),
        ("length;weight", "15,2;22,8", (152, 22.8)),
        ("length;weight", "152;0,0228", (152, 22.8)),
        ("length;weight", "15,2;0,0228", (152, 22.8)),
        ("length;weight", "45;0,6", (45, 0.6)),
        ("length;weight", "72;3900", (720, 3900)),
        ("Längd (cm);Vikt [kg]", "45;0,6", (450, 600)),
        ("LENGTHCM;WEIGHT grams", "15,2;22,8", (152, 22.8)),
        ("length (mm);weight (g)", "15,2 cm;22,8 g", (152, 22.8)),
        ("length;weight", "15,2 cm;22,8g", (152, 22.8)),
        ("length;weight", "15,2;", (152, None)),
    ],
)
def test_units_come_from_the_header_or_the_magnitudes(header, row, sizes, load, records):
    assert records(load(f"age;{header}\n1;{row}").dataset.fish, "length weight") == [sizes]


def test_a_stated_unit_wins_but_a_misfit_is_pointed_out(load):
    archive = load("age;length;weight\n1;152;22,8", length_unit="cm")
    assert archive.dataset.fish["length"][0] == 1520
    assert [each.code for each in load("age;length cm;weight g\n1;152;22,8").caveats] == ["units_disagree"]


@pytest.mark.parametrize(
    ("header", "role", "variant"),
    [
        ("  IKÄ ", "age", ""), ("Ika", "age", ""), ("oto_age", "age", ""), ("Ikä / Ålder", "age", ""),
        ("Ikä (kesää)", "age", "seasons"), ("Age (years)", "age", ""), ("FångstDatum", "date", ""),
        ("Geschl.", "sex", ""), ("LANGDGRUPP_LANGD", "length", ""), ("FL_mm", "length", "fork"),
        ("Length (fork)", "length", "fork"), ("Muikun pituus, cm", "length", ""),
        ("Paino\n(g)", "weight", ""),
        ("recruits per ha", "recruits", ""), ("Kutukanta (kg/ha)", "stock", ""), ("gonad weight", "", ""),
        ("net length", "", ""), ("fish id", "", ""), ("area V", "", ""), ("Naaraita %", "female", ""),
    ],
)  # fmt: skip
def test_headers(header, role, variant):
    heading = read_heading(header)
    assert (heading.role, heading.variant) == (role, variant)


@pytest.mark.parametrize(
    "text",
    [
        "14.10.2021", "14.10.21", "14. 10. 2021", "2021-10-14", "2021/10/14", "2021-10-14T08:30:00Z", "44483",
        "44483,5", "20211014", "211014", "14 Oct 2021", "October 14, 2021", "14-okt-21", "14. lokakuuta 2021",
        "to 14.10.2021 klo 8.30",
    ],
)  # fmt: skip
def test_dates(text):
    assert read_date(text) == (2021, 10, 14)


def test_day_or_month_first_is_decided_for_the_whole_column(load):
    assert load("date,age\n3/4/2021,1\n10/14/2021,1").dataset.fish["month"].tolist() == [3, 10]
    assert load("date,age\n3/4/2021,1\n14/10/2021,1").dataset.fish["month"].tolist() == [4, 10]
    assert load("date,month,age\n3/10/2021,3,1").dataset.fish["month"].tolist() == [3]


def test_date_order_is_asked_only_when_it_matters(load, refusal):
    assert "date_order=" in refusal("date,age\n3/10/2021,1").text
    assert refusal("date,effort,catch\n6/10/2021,1,50").code == "date_order"
    assert refusal("date,age\n14/10/2021,1\n10/15/2021,1").code == "date_order"
    assert load("date,age\n3/10/2021,1", date_order="mdy").dataset.fish["year"][0] == 2020
    assert [each.code for each in load("date,age\n9/10/2021,1").caveats] == ["day_first"]
    assert load("date,age\n10/10/2021,1").caveats == ()


def test_a_date_that_does_not_exist_is_a_problem(load, problems):
    assert problems(load("date;age\n31.9.2021;1\n14.10.2021;2")) == [(2, "31.9.2021", "not_date")]


def test_separate_year_month_and_day(load):
    fish = load("vuosi;kk;päivä;ikä\n2021;loka;14;1").dataset.fish
    assert str(fish["date"][0].date()) == "2021-10-14"


def test_a_date_without_a_year_takes_it_from_the_title(load, records):
    assert records(load("Nuotta 2022\npvm;ikä\n14.3.;2\n14.10.;2").dataset.fish, "year age") == [
        (2021, 1),
        (2022, 2),
    ]


@pytest.mark.parametrize(
    ("date", "age", "options"),
    [
        ("14.10.2021", "1+", {}), ("14.10.2021", "1", {}), ("14.10.2021", "2", {"bare_ages": "seasons"}),
        ("14.10.2021", "2-kesäinen", {}), ("14.10.2021", "tvåsomrig", {}), ("14.10.2021", "zweisömmrig", {}),
        ("14.10.2021", "2k", {}), ("14.10.2021", "1v", {}), ("14.10.2021", "ettårig", {}),
        ("14.10.2021", "AG I", {}),
        ("14.10.2021", "1.00E+00", {}), ("10.3.2022", "1+", {}), ("10.3.2022", "2", {}),
        ("10.3.2022", "2-kes", {}),
        ("10.3.2022", "2", {"bare_ages": "seasons"}), ("30.4.2022", "2-vuotias", {}),
    ],
)  # fmt: skip
def test_each_of_these_is_a_one_plus_of_2021(date, age, options, load, records):
    assert records(load(f"pvm;ikä\n{date};{age}", **options).dataset.fish, "year age") == [(2021, 1)]


def test_the_move_to_the_previous_season_is_told_and_can_be_switched_off(load, records):
    text = "date,age\n2022-03-10,2\n2022-05-01,2"
    assert [each.text[:18] for each in load(text).caveats] == ["1 row from January"]
    kept = load(text, winter_to_previous="false")
    assert (records(kept.dataset.fish, "year age"), kept.caveats) == ([(2022, 2), (2022, 2)], ())
    assert load("date,effort,catch\n2022-03-10,2,50").dataset.logbook["year"][0] == 2021


def test_ages_that_would_come_before_hatching_are_set_aside(load, problems):
    assert problems(load("date,age\n2022-03-10,0\n2022-03-10,0+")) == [(2, "0", "unborn")]


def test_age_from_year_class_and_from_a_plus_column(load):
    assert load("pvm;vuosiluokka;pituus\n14.10.2021;2019;160\n3.3.2022;2019;160").dataset.fish[
        "age"
    ].tolist() == [2, 2]
    assert load("datum;ålder;pluszon\n2022-03-10;1;Ja\n2022-03-10;2;Nej").dataset.fish["age"].tolist() == [
        1,
        1,
    ]


@pytest.mark.parametrize("text", ["2?", "(3)", "2-3", ">5", "99", "2021-02-03", "-1", "0k", "vanha"])
def test_uncertain_ages_are_not_read(text):
    with pytest.raises(ValueError, match=r"."):
        read_age(text)


@pytest.mark.parametrize(
    ("text", "groups"),
    [
        ("age,n\n1,90\n2,40\n3+,20", [False, False, True]),
        ("age,n\n0+,90\n1,40\n2+,20", [False, False, True]),
        ("age,n\n1+,90\n2+,40\n3+,20", [False, False, False]),
        ("age,length\n1,140\n2,160\n3+,170", [False, False, False]),
        ("year,age,n\n2020,1,9\n2020,2+,4\n2021,2,9\n2021,3+,4", [False, True, False, True]),
        ("year,1,2,3+\n2020,90,40,20", [False, False, True]),
    ],
)
def test_plus_groups(text, groups, load):
    assert load(text).dataset.fish["plus_group"].tolist() == groups


def sexes(codes, header="sex"):
    return f"age;{header}\n" + "".join(f"1;{code}\n" for code in codes.split())


@pytest.mark.parametrize(
    ("codes", "meant"),
    [
        ("K N", "mf"), ("K M", "fm"), ("M F U", "mf-"), ("m f N", "mf-"), ("M W", "mf"), ("Ha Ho", "mf"),
        ("♂ ♀", "mf"), ("uros naaras juv", "mf-"), ("Milchner Rogner", "mf"), ("mäti maiti", "fm"),
        ("F F", "ff"),
        ("m f iu o", "mf--"), ("male F M. ?", "mfm-"), ("F M I", "fm-"),
    ],
)  # fmt: skip
def test_sex_codes_that_the_column_settles(codes, meant, load):
    archive = load(sexes(codes))
    assert "".join(sex[:1] or "-" for sex in archive.dataset.fish["sex"]) == meant
    assert archive.caveats == ()


@pytest.mark.parametrize(
    "codes",
    ["1 2", "0 1", "K K", "N N", "H H", "M I", "M N", "U N", "K N M F " * 3, "K N U " * 3, "F M 1 2 " * 3],
)
def test_sex_codes_that_are_asked(codes, refusal):
    assert refusal(sexes(codes)).code == "sex_codes"


def test_a_finnish_header_settles_uros_and_naaras(load):
    assert load(sexes("U N", "Sukupuoli")).dataset.fish["sex"].tolist() == ["male", "female"]


def test_answers_on_sex(load, refusal):
    assert load(sexes("1 2.0 0 9"), female=1, male=2).dataset.fish["sex"].tolist() == [
        "female",
        "male",
        "",
        "",
    ]
    assert load(sexes("K U N"), female="n", male="k,u").dataset.fish["sex"].tolist() == [
        "male",
        "male",
        "female",
    ]
    assert refusal(sexes("1 2"), female=1).code == "sex_codes"
    assert refusal(sexes("1 2"), female=1, male=1).code == "same_sex_code"


def test_a_stray_letter_is_a_problem_and_not_a_question(load, problems):
    assert problems(load(sexes("K " + "M F " * 30 + "F?"))) == [(2, "K", "not_sex"), (63, "F?", "not_sex")]


def test_suspicious_values_are_flagged_and_impossible_ones_held_back(load, problems):
    rows = [f"2021;{1 + n % 3};{130 + n};{6.5e-6 * (130 + n) ** 3:.1f}" for n in range(40)]
    odd = [
        "2021;1;15;22",
        "2021;1;150;220",
        "2021;1;150;0.022",
        "2021;45;150;22",
        "1021;1;150;22",
        "2021;1;0;22",
        "2021;1;1500;",
    ]
    archive = load("\n".join(["year;age;length;weight", *odd, *rows]))
    assert [code for _row, _value, code in problems(archive)] == [
        "length_unit", "weight_off", "weight_off", "odd_age", "odd_year", "impossible", "length_unit",
    ]  # fmt: skip
    sizes = archive.dataset.fish[["length", "weight", "age"]][:7].fillna(-1).to_numpy().tolist()
    assert sizes[:4] == [[-1, 22, 1], [150, 220, 1], [150, -1, 1], [150, 22, -1]]
    assert sizes[6] == [-1, -1, 1]


def test_a_year_twice_in_a_series_and_a_year_against_its_date(load, problems):
    assert [code for *_cell, code in problems(load("year,recruits\n1990,5\n1990,6\n1991,7\n,8"))] == [
        "year_twice", "year_twice", "no_year",
    ]  # fmt: skip
    assert problems(load("year,date,age\n2020,2021-10-14,1\n2021,2022-03-01,2")) == [
        (2, "2020", "other_year")
    ]


def test_a_misspelled_lake_is_flagged(load, problems):
    rare = ["Pulavesi", "Puulavesi x", "puula vesi", "Onkamo"]
    archive = load("lake,age\n" + "".join(f"{lake},1\n" for lake in rare + ["Puulavesi"] * 20))
    assert problems(archive) == [(2, "Pulavesi", "odd_name"), (3, "Puulavesi x", "odd_name")]
