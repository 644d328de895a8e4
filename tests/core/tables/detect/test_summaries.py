"""Rows and sheets that only repeat or sum up the data."""

import pytest

DAYS = [
    ("1.7.2021", 2, 110),
    ("2.7.2021", 3, 125),
    ("3.7.2021", 1, 40),
    ("1.8.2021", 2, 95),
    ("2.8.2021", 2, 130),
]
FISH = [(1, 121, 12.1), (1, 118, 11.0), (2, 150, 23.3), (2, 143, 20.2), (3, 171, 33.9), (1, 125, 13.0)]


def lines(*rows):
    return "\n".join(";".join(map(str, row)) for row in rows)


@pytest.mark.parametrize(
    "rows",
    [
        [*DAYS[:3], ("", 6, 275), *DAYS[3:], ("", 4, 225), ("", 10, 500)],
        [*DAYS[:3], ("heinäkuu", 6, 275), *DAYS[3:], ("elokuu", 4, 225)],
        [*DAYS[:3], ("vko 26", "", 275), (), *DAYS[3:], ("vko 31", "", 225)],
        [("", 6, 275), *DAYS[:3], ("", 4, 225), *DAYS[3:]],
        [("", 10, 500), *DAYS],
        [*DAYS[:2], ("", 5, 235), DAYS[2], ("", 1, 40), *DAYS[3:], ("", 4, 225)],
        [*DAYS[:3], ("7/2021", 6, 275), *DAYS[3:], ("8/2021", 4, 225)],
    ],
)
def test_subtotals_of_a_logbook(rows, load):
    logbook = load(lines(("pvm", "vetoja", "saalis"), *rows)).dataset.logbook
    assert (logbook["effort"].sum(), logbook["catch"].sum()) == (10, 500)


def test_hauls_under_a_date_written_once_are_no_subtotals(load):
    rows = [
        ("1.7.2021", 50),
        ("", 50),
        ("", 100),
        ("2.7.2021", 30),
        ("", 45),
        ("3.7.2021", 20),
        ("", 60),
        ("", 35),
    ]
    assert load(lines(("pvm", "saalis"), *rows)).dataset.logbook["catch"].sum() == 390


def test_subtotals_of_counts(load):
    text = "vuosi;ikä;kpl\n2020;1;90\n2020;2;40\n2020;;130\n2021;1;70\n2021;2;35\n2021;;105"
    assert load(text).dataset.fish["count"].sum() == 235


@pytest.mark.parametrize("mean", [("", 138, 18.92), (1.67, 138.0, 18.9), ("", 138.4, "")])
def test_means_under_each_sample(mean, load):
    rows = [(year, *row) for year in (2020, 2021) for row in (*FISH, mean)]
    assert len(load(lines(("vuosi", "ikä", "pituus", "paino"), *rows)).dataset.fish) == 12


def test_an_unaged_fish_of_the_mean_length_is_a_fish(load):
    rows = [*FISH, ("", 138, 18.1), *FISH]
    assert len(load(lines(("ikä", "pituus", "paino"), *rows)).dataset.fish) == 13


@pytest.mark.parametrize("empty", [("", "", ""), ("", 0, "")])
def test_prefilled_rows_after_each_sample(empty, load):
    sample = [FISH[0], ("", "", ""), *FISH[1:], *[empty] * 4]
    rows = [
        (number, day, *fish) for day in ("1.10.2021", "2.10.2021") for number, fish in enumerate(sample, 1)
    ]
    archive = load(lines(("Löpnr", "Datum", "Ålder", "Längd", "Vikt"), *rows))
    assert (len(archive.dataset.fish), archive.tables[0].reading.rows_read) == (14, 22)


@pytest.mark.parametrize("header", ["kala", "koodi"])
def test_a_row_for_each_annulus(header, load, records):
    rows = [
        (f"P{n}", age, length, ring, 50 * ring)
        for n, (age, length, _) in enumerate(FISH)
        for ring in range(1, age + 1)
    ]
    fish = load(lines((header, "ikä", "pituus", "rengas", "säde"), *rows)).dataset.fish
    assert records(fish, "age length") == [row[:2] for row in FISH]


def test_a_row_for_each_earlier_age_leaves_the_last(load, records):
    rows = [
        (n, ring, length - 25 * (age - ring))
        for n, (age, length, _) in enumerate(FISH)
        for ring in range(1, age + 1)
    ]
    assert records(load(lines(("id", "age", "length"), *rows)).dataset.fish, "age length") == [
        row[:2] for row in FISH
    ]


def test_numbers_that_start_again_with_each_sample_are_other_fish(load):
    rows = [(number % 3 + 1, *fish) for number, fish in enumerate(FISH + FISH[::-1])]
    assert len(load(lines(("nro", "ikä", "pituus", "paino"), *rows)).dataset.fish) == 12


@pytest.mark.parametrize(
    "other",
    [
        [("ikä", "kpl"), (1, 3), (2, 2), (3, 1)],
        [("vuosi", "1+", "2+", "3+"), (2021, 3, 2, 1)],
        [("pituus", "paino", "gonadi"), *((length, weight, 1) for _, length, weight in FISH)],
        [("ikä", "keskipituus", "n"), (1, 121.3, 3), (2, 146.5, 2), (3, 171, 1)],
        [("ikä", "keskipituus"), (1, 121.3), (2, 146.5), (3, 171)],
        [("Riviotsikot", "Määrä / Ikä"), (1, 3), (2, 2), (3, 1), ("Kaikki yhteensä", 6)],
    ],
)
@pytest.mark.parametrize("order", [1, -1])
def test_another_sheet_of_the_same_fish(other, order, workbook, load):
    sheets = [
        ("Taul1", [("vuosi", "ikä", "pituus", "paino"), *((2021, *fish) for fish in FISH)]),
        ("Taul2", other),
    ]
    fish = load(workbook(dict(sheets[::order]))).dataset.fish
    assert (fish["count"].sum(), fish["weight"].count()) == (6, 6)


def test_another_sheet_of_other_fish_is_imported(workbook, load):
    sheets = {
        "Taul1": [("ikä", "pituus", "paino"), *FISH],
        "Taul2": [("ikä", "pituus"), *((a, n + 1) for a, n, _ in FISH)],
    }
    assert len(load(workbook(sheets)).dataset.fish) == 12


def test_totals_on_another_sheet(workbook, load):
    days = [("pvm", "vetoja", "saalis"), *DAYS]
    assert (
        load(workbook({"A": [("vuosi", "vetoja", "saalis"), (2021, 10, 500)], "B": days}))
        .dataset.logbook["catch"]
        .sum()
        == 500
    )
    longer = [("vuosi", "vetoja", "saalis"), (2020, 12, 700), (2021, 10, 500)]
    assert load(workbook({"A": longer, "B": days})).dataset.logbook["catch"].sum() == 1200
    other = [("vuosi", "vetoja", "saalis"), (2021, 30, 900)]
    assert "days_and_totals" in [message.code for message in load(workbook({"A": other, "B": days})).caveats]


def test_a_total_of_weeks(load):
    text = "vuosi;viikko;vetoja;saalis\n2021;30;2;100\n2021;31;3;50\n2021;;5;150\n2022;30;1;40"
    assert load(text).dataset.logbook["catch"].sum() == 190


def test_a_samples_number_does_not_make_its_fish_one(load):
    rows = [(1 + number // 200, 1 + number % 2, 12 + number % 4) for number in range(400)]
    assert len(load(lines(("id", "age", "length"), *rows)).dataset.fish) == 400


def test_half_centimetres_under_a_date_written_once_are_no_means(load):
    rows = [
        ("" if place else f"{day}.10.2021", length)
        for day in range(1, 7)
        for place, length in enumerate((12, 11.5, 13, 12.5))
    ]
    assert len(load(lines(("pvm", "pituus"), *rows)).dataset.fish) == 24
