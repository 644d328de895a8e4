"""The rules that tell the kind of a table, and those of series and summaries."""

import pytest


@pytest.fixture
def kind(load):
    return lambda text: (lambda plan: (plan.kind, plan.kind_rule))(load(text).tables[0].plan)


def test_cycle_statistics(kind):
    assert kind("Lake,Years,LW\nPuula,25,20") == ("cycle_summaries", "cycle_statistics")


def test_females_by_age(kind):
    assert kind("age,female %,sample size\n1,41.8,24") == ("female_shares", "females_by_age")


def test_describes_fish(kind):
    assert kind("year,length\n2020,130\n2020,140") == ("fish", "describes_fish")


def test_year_classes_by_year(kind):
    assert kind("vuosi;vuosiluokka;kpl\n2020;2019;9\n2020;2018;4") == ("fish", "year_classes_by_year")
    assert kind("år;årsklass;antal\n2020;2019;90\n2021;2020;14\n2022;2021;70") == ("series", "yearly_values")


@pytest.mark.parametrize(
    "text",
    [
        "catch,effort\n300,20\n200,21",
        "vuosi;vetoja;saalis\n2020;40;900\n2021;30;500",
        "pvm;päiväsaalis\n1.7.2021;9",
    ],
)
def test_catches_and_effort(text, kind):
    assert kind(text) == ("logbook", "catches_and_effort")


def test_days_of_an_experiment_keep_their_order(load, records):
    archive = load("day,catch,effort\n" + "\n".join(f"{day},{100 - day},2" for day in range(1, 41)))
    assert (records(archive.dataset.logbook, "catch"), archive.caveats) == (list(range(99, 59, -1)), ())


def test_weighed_fish(kind):
    assert kind("pvm;paino\n1.7.2021;20\n1.7.2021;22") == ("fish", "weighed_fish")


def test_yearly_values(kind, refusal, sample):
    assert kind("year,mean length,temp\n2020,130,14\n2021,140,15")[0] == "fish"
    assert kind("year,perchlength,temp\n2020,130,14\n2021,140,15") == ("series", "yearly_values")
    assert refusal(sample(year=lambda f: 2021, x="length", y="age")).code == "no_known_columns"


def test_headed_as_fish(refusal):
    assert refusal("age,length\n").code == "no_rows"


def test_year_class_as_year(reading):
    assert reading("vuosiluokka;rekryytit\n2019;5\n2020;7")["vuosiluokka"] == ("year", "year_class_as_year")


def test_years_across(reading):
    assert reading("järvi;2019;2020\nPuula;5;7")["2019"] == ("index", "years_across")


def test_one_age_as_recruits(reading):
    assert reading("year,eggs,age3\n1981,4,5\n1982,6,154")["age3"][0] == "recruits"


def test_other_numbers_as_indices(reading):
    assert reading("year,recruits,SST\n1981,4,5\n1982,6,15")["SST"] == ("index", "other_numbers_as_indices")


def test_a_column_a_lake(reading):
    assert reading("year,Puula,Onkamo\n1981,4,5\n1982,6,15")["Puula"] == ("index", "a_column_a_lake")


def test_females_as_share(reading):
    assert reading("age,female,se,n\n1,0.4,0.1,24")["female"] == ("female", "females_as_share")


def test_cycle_columns(reading):
    assert reading("Lake,Years,LW,N\nPuula,25,20,22")["N"] == ("turns", "cycle_columns")
