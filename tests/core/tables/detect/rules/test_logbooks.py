"""The rules that decide how many kilograms a logbook holds."""

from itertools import accumulate

import pytest

CATCHES = [110, 60, 130, 0, 90, 150, 40, 120]


def logbook(**columns):
    rows = [["pvm", *(name.replace("_", " ") for name in columns)]]
    rows += [
        [f"{day}.7.2021", *map(str, cells)]
        for day, cells in enumerate(zip(*columns.values(), strict=True), 1)
    ]
    return "\n".join(map(";".join, rows))


def test_rates_are_not_catches(total):
    assert total("pvm;vetoja;saalis kg/veto;saalis kpl;saalis kg\n1.7.2021;2;50;5000;100") == 100


def test_vendace_among_species(load, records):
    text = "pvm;vetoja;muikku kg;siika kg;saalis\n1.7.2021;2;50;5;55\n2.7.2021;2;;9;9\n3.7.2021;2;;;"
    assert records(load(text).dataset.logbook, "catch") == [50, 0, None]


@pytest.mark.parametrize("header", ["Dagsfångst", "Daily landing", "Vetosaalis"])
def test_hinted_catch_or_effort(header, total):
    assert total(logbook(**{header: CATCHES})) == 700
    assert total(logbook(Ackumulerad_fångst=accumulate(CATCHES), **{header: CATCHES})) == 700


@pytest.mark.parametrize("daily", ["kg", "tänään", "fångst"])
def test_sum_of_another_column(daily, total):
    assert total(logbook(saalis_yhteensä=accumulate(CATCHES), **{daily: CATCHES})) == 700


def test_running_total(total, refusal, load):
    assert total(logbook(cumulative_catch=accumulate(CATCHES))) == 700
    assert total(logbook(saaliskertymä=accumulate(CATCHES))) == 700
    text = logbook(vetoja=[2] * 8, saalis=accumulate(CATCHES))
    assert (
        "Is it 700 kg, or 3,090 kg? Say which (running_total=true or running_total=false)"
        in refusal(text).text
    )
    assert (total(text, running_total="true"), total(text, running_total="false")) == (700, 3090)
    two = logbook(järvi="ABABAB", catch_to_date=[10, 100, 30, 250, 35, 300])
    assert load(two).dataset.logbook["catch"].tolist() == [10, 100, 20, 150, 5, 50]


def test_haul_numbers(load, records):
    text = """
        pvm;veto;laji;tunnit;kg
        1.7.2021;1;muikku;2;100
        1.7.2021;2;kuore;2;10
        2.7.2021;1;muikku;3;50
        2.7.2021;1;kuore;;5
    """
    logbook = load(text).dataset.logbook
    assert records(logbook[logbook["species"] == "muikku"], "effort catch") == [(2, 100), (2, 0), (3, 50)]
    assert records(logbook[logbook["species"] == "kuore"], "effort catch") == [(2, 0), (2, 10), (3, 5)]


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("Antal drag", "haul"),
        ("No. of hauls", "haul"),
        ("Vetojen lkm", "haul"),
        ("Vetoaika (h)", "hour"),
        ("Tråltid (min)", "hour"),
        ("Verkkoja", "net"),
        ("Antal nät", "net"),
        ("Verkkovuorokaudet", "net"),
        ("Pyyntipäivät", "day"),
        ("Effort", ""),
    ],
)
def test_the_unit_of_effort(header, unit, load, records):
    logbook = load(f"pvm;{header};saalis\n1.7.2021;60;100").dataset.logbook
    assert records(logbook, "effort_unit effort") == [(unit, 1 if "min" in header else 60)]


def amounts(archive):
    data = archive.dataset.logbook
    return data["effort"].sum(), data["catch"].sum()


HAULS = [(1, 1), (1, 2), (1, 3), (2, 1), (3, 1), (3, 2)]  # the day, and the haul of that day


@pytest.mark.parametrize("header", ["Drag", "Drag nr", "Veto", "Haul no"])
def test_numbered_hauls(header, load):
    by_day = "".join(f"\n{day}.7.2021;{haul};50" for day, haul in HAULS)
    assert amounts(load(f"pvm;{header};kg{by_day}")) == (6, 300)
    assert amounts(load(logbook(**{header: range(1, 9)}, kg=CATCHES))) == (8, 700)
    with_hours = load(logbook(**{header: range(1, 9)}, timmar=[1.5] * 8, kg=CATCHES))
    assert amounts(with_hours) == (12, 700)
    assert set(load(f"pvm;{header};kg{by_day}").dataset.logbook["effort_unit"]) == {"haul"}


def test_a_numbered_haul_without_vendace_counts_once(load):
    rows = [f"{day}.7.2021;{haul};{name};50" for day, haul in HAULS for name in ("nors", "siklöja")]
    data = load("\n".join(["datum;drag;art;kg", *rows[:-1]])).dataset.logbook
    assert data[data["species"] == "siklöja"][["effort", "catch"]].sum().tolist() == [6, 250]


def test_numbers_of_hauls_that_happen_to_rise_are_the_effort(load):
    assert amounts(load(logbook(drag=[1, 2, 3, 1, 2, 3, 1, 2], kg=CATCHES))) == (15, 700)


def test_size_grades(load, records):
    text = """
        pvm;vetoja;laji;kokoluokka;saalis kg
        1.7.2021;2;muikku;iso;30
        1.7.2021;2;muikku;pieni;70
        2.7.2021;3;muikku;iso;10
        2.7.2021;;muikku;pieni;40
        2.7.2021;3;muikku;iso;5
        3.7.2021;1;kuore;pieni;8
    """
    data = load(text).dataset.logbook
    assert records(data[data["species"] == "muikku"], "effort catch") == [(2, 100), (3, 50), (3, 5), (1, 0)]


def test_a_column_for_each_size_grade_adds_up(load, records, problems):
    archive = load(logbook(vetoja=[1] * 4, Muikku_iso_kg=[10, "", "", 5], Muikku_pieni_kg=[30, 20, "", "x"]))
    assert records(archive.dataset.logbook, "catch") == [40, 20, None, None]
    assert problems(archive) == [(5, "x", "not_number")]


@pytest.mark.parametrize(
    ("nets", "nights", "effort"),
    [("Antal nät", "Antal nätter", 160), ("Verkkoja", "Pyyntiöitä", 160), ("Verkkovuorokaudet", "Vrk", 80)],
)
def test_nets_times_nights(nets, nights, effort, load):
    assert amounts(load(logbook(**{nets: [10] * 8, nights: [1, 3] * 4}, kg=CATCHES))) == (effort, 700)


def test_rate_times_effort(load):
    assert amounts(load("datum;tråltimmar;fångst kg/h\n2021-07-01;2;50\n2021-07-02;3;10")) == (5, 130)


@pytest.mark.parametrize(
    ("whole", "own"),
    [
        ("Kokonaissaalis kg", "josta muikkua kg"),
        ("Total fångst (kg)", "Varav siklöja (kg)"),
        ("Fångst sik (kg)", "Fångst siklöja (kg)"),
        ("Siklöja rom kg", "Hel siklöja kg"),
        ("Siikaa kg", "Muikkua kg"),
    ],
)
def test_the_catch_of_vendace_is_found_among_other_words(whole, own, total):
    assert total(logbook(vetoja=[2] * 8, **{whole: [200] * 8, own: CATCHES})) == 700


@pytest.mark.parametrize("header", ["Määrä (kg)", "Antal kg", "Vikt (kg)", "Kvantitet (kg)"])
def test_dated_kilograms_are_a_catch(header, load):
    assert amounts(load(logbook(**{header: CATCHES}))) == (0, 700)


def test_dated_fish_of_a_few_kilograms_stay_fish(load):
    assert len(load(logbook(laji=["hauki"] * 3, paino_kg=[2.5, 4, 1.2])).dataset.fish) == 3


@pytest.mark.parametrize(
    ("top", "kilograms"),
    [
        ("vuosi;saalis (1000 kg);vetotunnit", 30_000),
        ("vuosi;saalis;vetotunnit\n;1 000 kg;h", 30_000),
        ("år;fångst, tusen kg;tråltimmar", 30_000),
        ("Muikkusaalis tonneina\nvuosi;saalis;vetotunnit", 30_000),
        ("Kiintiö 40 tonnia\nvuosi;saalis;vetotunnit", 30),
        ("Muikkusaalis tonneina\nvuosi;saalis kg;vetotunnit", 30),
    ],
)
def test_catches_in_thousands_of_kilograms(top, kilograms, total):
    assert total(f"{top}\n2020;12;100\n2021;18;120") == kilograms


@pytest.mark.parametrize(
    ("header", "written", "hours"),
    [("vetoaika", "1 h 30 min", 1.5), ("vetoaika (h.min)", "1.3", 1.5), ("vetoaika (h)", "1.3", 1.3)],
)
def test_hours_and_minutes(header, written, hours, load):
    assert amounts(load(f"pvm;{header};kg\n1.7.2021;{written};50")) == (hours, 50)


@pytest.mark.parametrize("words", ["ei saalista", "Tyhjä", "ingen fångst"])
def test_no_catch_in_words_is_a_catch_of_nothing(words, load, records):
    assert records(load(logbook(vetoja=[2, 1], kg=[50, words])).dataset.logbook, "catch") == [50, 0]
