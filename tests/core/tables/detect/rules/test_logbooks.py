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
