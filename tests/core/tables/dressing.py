"""True tables, and the ways in which offices lay them out. Everything is drawn from one `random.Random`."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import accumulate, groupby

HEADERS = {
    "lake": ["Lake", "Järvi", "Sjö", "Vann", "Gewässer", "river", "VattenNamn", "lake_name"],
    "date": ["Date", "Pvm", "Datum", "Dato", "sampledate", "Pyyntipäivä"],
    "year": ["Year", "Vuosi", "År", "Jahr", "yearcap"],
    "age": ["Age", "Ikä", "Ålder", "Alder", "agecap", "Otolith age", "Ikä (v)"],
    "sex": ["Sex", "Sukupuoli", "Kön", "Geschlecht"],
    "length": ["Length", "Pituus", "Längd", "TL", "Totallänge", "lencap"],
    "weight": ["Weight", "Paino", "Vikt", "Vekt", "wt"],
    "count": ["Count", "kpl", "Antal", "n", "abundance", "catch_n", "muikkuja", "Anzahl"],
    "effort": ["Effort", "Vetoja", "Antal drag", "n_tows", "Tunnit", "Hours"],
    "catch": ["Catch (kg)", "Saalis", "Fångst kg", "Päiväsaalis", "Muikku kg", "kg"],
    "recruits": ["Recruits", "Rekryytit", "Rekryter"],
}
LAKES = ["Puula", "Kivijärvi", "Bolmen", "North", "Övre Fryken"]
SEXES = [("F", "M"), ("naaras", "koiras"), ("Hona", "Hane"), ("N", "K"), ("♀", "♂")]
TOTALS = ["", "", "Total", "Yhteensä", "Summa"]


@dataclass
class Dressed:
    kind: str
    columns: list[str]  # of the typed table that the truth speaks of
    truth: Counter  # the amount for each combination of their values
    rows: list[list] = field(default_factory=list)


def dressed(rng):
    table = rng.choice([single_fish, single_fish, counts_by_age, length_classes, logbook, series])(rng)
    titles = rng.choice([[], [], [["Monitoring data"]], [["Printed 3.2.2024"], []], [[]]])
    footnotes = rng.choice([[], [], [[], ["Checked by the office"]], [["* preliminary"]]])
    indent = [""] * rng.choice([0, 0, 0, 1])
    table.rows = [[*indent, *row] for row in (*titles, *table.rows, *footnotes)]
    return table


def as_text(rows, rng):
    separator, mark = rng.choice([(";", ","), (",", "."), ("\t", "."), ("\t", ",")])
    layout = rng.choice(["%d.%m.%Y", "%Y-%m-%d"])
    width = max(map(len, rows))

    def cell(value):
        if isinstance(value, date):
            return value.strftime(layout)
        return f"{value:g}".replace(".", mark) if isinstance(value, float) else str(value)

    return "\n".join(separator.join(map(cell, [*row, *[""] * (width - len(row))])) for row in rows)


def header(rng, role):
    return rng.choice([str, str, str.upper, str.lower])(rng.choice(HEADERS[role]))


def samples(rng):
    years = range(2018, 2018 + rng.randint(1, 3))
    return [(lake, year) for lake in rng.sample(LAKES, rng.randint(1, 2)) for year in years]


def written_once(block, places):
    return [
        [cell if not number or place not in places else "" for place, cell in enumerate(row)]
        for number, row in enumerate(block)
    ]


def single_fish(rng):
    table = Dressed("fish", ["lake", "year", "age", "sex", "length", "weight"], Counter())
    when, sexes, per_unit = rng.choice(["date", "year"]), rng.choice(SEXES), rng.choice([1, 1, 10])
    age_layout = rng.choice(["{}", "{}", "{}+"])
    clutter = rng.sample(sorted(CLUTTER), rng.randint(0, 3))
    extra = [(name, write) for kind in clutter for name, write in CLUTTER[kind](rng)]
    names = [header(rng, role) for role in ("lake", when, "age", "sex", "length", "weight")]
    names[4] += rng.choice(["", " (mm)" if per_unit == 1 else " cm"])
    table.rows.append([*names, *(name for name, _write in extra)])
    in_blocks, closing = rng.random() < 0.3, rng.choice(["", "", "mean", "gap", "prefilled"])
    number = 0
    for lake, year in samples(rng):
        block, day = [], date(year, 10, rng.randint(13, 28))
        for _fish in range(rng.randint(8, 25)):
            age, sex = min(int(rng.expovariate(0.7)) + 1, 6), rng.randrange(2)
            length = round(200 * (1 - 0.4 ** (age * 0.8 + 0.2)) + rng.gauss(0, 5))
            weight, number = round(7e-6 * length**3 * rng.gauss(1, 0.05), 1), number + 1
            is_aged = rng.random() < 0.9
            table.truth[lake, year, age if is_aged else None, ("female", "male")[sex], length, weight] += 1
            cells = [
                lake,
                day if when == "date" else year,
                age_layout.format(age) if is_aged else "",
                sexes[sex],
            ]
            block.append(
                [*cells, length / per_unit, weight, *(write(number, age, length) for _name, write in extra)]
            )
        if closing == "mean":
            means = (round(sum(row[place] for row in block) / len(block), 2) for place in (4, 5))
            closing_rows = [[rng.choice(["", "Mean"]), "", "", "", *means], []]
        else:
            closing_rows = {"": [], "gap": [[]], "prefilled": [block[0][:2]] * 4}[closing]
        if in_blocks:
            block, closing_rows = written_once(block, (0, 1)), closing_rows * (closing != "prefilled")
        table.rows += [*block, *closing_rows]
    order = rng.sample(range(len(table.rows[0])), len(table.rows[0])) if rng.random() < 0.4 else None
    if order and closing != "mean":
        table.rows = [[(row + [""] * len(order))[place] for place in order] for row in table.rows]
    return table


# Columns that say nothing of how many fish there are: for each, its header and its cell for a fish.
CLUTTER = {
    "number": lambda rng: [(rng.choice(["Nro", "n", "Number", "id", "Löpnr"]), lambda number, *_: number)],
    "tag": lambda rng: [(rng.choice(["Tag", "Merkki", "PIT tag"]), lambda number, *_: 41000 + 37 * number)],
    "scales": lambda rng: [(rng.choice(["scaleNum", "Suomuja", "Otoliths"]), lambda *_: rng.randint(0, 2))],
    "gonad": lambda rng: [("Gonad weight", lambda _number, _age, length: round(length / 90, 2))],
    "mesh": lambda rng: [(rng.choice(["Mesh", "Solmuväli"]), lambda *_: rng.choice([12, 15, 18]))],
    "notes": lambda rng: [("Huom.", lambda *_: rng.choice(["", "", "", "loinen", "total length?"]))],
    "earlier lengths": lambda rng: [
        (
            layout.format(ring),
            lambda _n, age, length, ring=ring: round(length * ring / (age + 0.5)) if ring <= age else "",
        )
        for layout in [rng.choice(["L{}", "Y{}", "Age {}", "{}v"])]
        for ring in (1, 2, 3)
    ],
}


def counts_by_age(rng):
    table, ages = Dressed("fish", ["lake", "year", "age"], Counter()), range(1, rng.randint(4, 6))
    for lake, year in samples(rng):
        for age in ages:
            table.truth[lake, year, age] = 1 + round(rng.uniform(150, 400) * 0.4**age)
    blocks = [list(block) for _sample, block in groupby(table.truth.items(), lambda item: item[0][:2])]
    names, total = [header(rng, role) for role in ("lake", "year")], rng.choice([None, *TOTALS])
    if rng.random() < 0.5:
        rates = rng.choice([[], ["n_nets", "cpue"], ["%"]])
        table.rows.append([*names, header(rng, "age"), header(rng, "count"), *rates])
        for block in blocks:
            fish = sum(count for _key, count in block)
            for key, count in block:
                beside = {"n_nets": 8, "cpue": count / 8, "%": round(100 * count / fish, 1)}
                table.rows.append([*key, count, *(beside[name] for name in rates)])
            table.rows += [] if total is None else [["", total, "", fish]]
        return table
    layout = rng.choice(["{}+", "Age {}", "{}", "{} v"])
    table.rows.append([*names, *map(layout.format, ages), *([] if total is None else [total or "n"])])
    for block in blocks:
        counts = [count for _key, count in block]
        table.rows.append([*block[0][0][:2], *counts, *([] if total is None else [sum(counts)])])
    return table


def length_classes(rng):
    table, lows = (
        Dressed("fish", ["lake", "year", "length"], Counter()),
        range(110, rng.choice([160, 190]), 10),
    )
    as_range, in_cm = rng.random() < 0.5, rng.random() < 0.3
    labels = {low: f"{low}-{low + 9}" if as_range else low // 10 if in_cm else low for low in lows}
    names, is_across = [header(rng, role) for role in ("lake", "year")], rng.random() < 0.5
    down = [rng.choice(["Pituusluokka", "Length class", "Längdgrupp"]), header(rng, "count")]
    table.rows.append([*names, *(labels.values() if is_across else down)])
    for lake, year in samples(rng):
        counts = {low: rng.choice([0, *range(1, 40, 3)]) for low in lows}
        table.truth.update({(lake, year, low + 4.5 * as_range): count for low, count in counts.items()})
        if is_across:
            table.rows.append([lake, year, *(count or "" for count in counts.values())])
        else:
            table.rows += [[lake, year, labels[low], count] for low, count in counts.items()]
    return table


def logbook(rng):
    table = Dressed("logbook", ["lake", "date", "effort"], Counter())
    running, total = (
        rng.choice([None, None, "Kertymä", "Cumulative catch", "Saalis yht."]),
        rng.choice([None, *TOTALS]),
    )
    table.rows.append(
        [*(header(rng, role) for role in ("lake", "date", "effort", "catch")), *[running] * bool(running)]
    )
    for lake, year in samples(rng):
        first = date(year, 7, rng.randint(13, 25))
        days = [
            (first + timedelta(3 * day), rng.randint(1, 5), 5 * rng.randint(0, 60))
            for day in range(rng.randint(4, 14))
        ]
        table.truth.update({(lake, day, effort): catch for day, effort, catch in days})
        sums = accumulate(catch for *_day, catch in days)
        rows = [[lake, *day, *[so_far] * bool(running)] for day, so_far in zip(days, sums, strict=True)]
        for _month, block in groupby(rows, lambda row: row[1].month):
            block = list(block)
            table.rows += block
            table.rows += (
                []
                if total is None
                else [["", total, *(sum(row[place] for row in block) for place in (2, 3))]]
            )
    return table


def series(rng):
    table, years = Dressed("series", ["lake", "year"], Counter()), range(2000, 2000 + rng.randint(5, 12))
    lakes = rng.sample(LAKES, rng.randint(2, 3))
    table.truth.update({(lake, year): rng.randint(1, 900) for lake in lakes for year in years})
    names, layout = [header(rng, role) for role in ("lake", "year", "recruits")], rng.randrange(3)
    if layout == 0:
        names[0] = rng.choice([names[0], "basin", "state", "kunta"])
        table.rows = [names, *([*key, value] for key, value in table.truth.items())]
    elif layout == 1:
        table.rows = [
            [names[1], *lakes],
            *([year, *(table.truth[lake, year] for lake in lakes)] for year in years),
        ]
    else:
        table.rows = [
            [names[0], *years],
            *([lake, *(table.truth[lake, year] for year in years)] for lake in lakes),
        ]
    return table
