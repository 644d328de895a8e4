"""Write resources/examples/simulated-messy.csv: invented fish, typed the way an office might type them."""

from pathlib import Path

import numpy as np

TARGET = Path(__file__).resolve().parents[1] / "resources" / "examples" / "simulated-messy.csv"
DATES = ("12.10.2022", "17.10.2023", "15.10.2024")
FISH_A_YEAR = 60
HEAD: tuple[list[str], ...] = (
    ["SIMULOITU AINEISTO / SIMULERADE DATA / SIMULATED DATA"],
    ["Muikun nuottanäytteet 2022-2024"],
    [],
    ["Järvi", "Pvm", "Nro", "Ikä", "Sukup.", "Pituus", "Paino", "Huom."],
    ["", "", "", "", "", "cm", "g"],
)
AGE, SEX, LENGTH, WEIGHT = 3, 4, 5, 6


def sample(date: str, rng: np.random.Generator) -> list[list[str]]:
    """Z is 0.7 for females and 1.0 for males. The date is written once for its block."""
    rows = []
    for number in range(1, FISH_A_YEAR + 1):
        is_female = rng.random() < 0.55
        age = int(rng.geometric(1 - np.exp(-0.7 if is_female else -1.0)))
        length = 19 * (1 - np.exp(-0.6 * (age + 1.2))) * rng.normal(1, 0.04)
        weight = 0.0062 * length**3.05 * rng.normal(1, 0.06)
        sizes = [f"{size:.1f}".replace(".", ",") for size in (length, weight)]
        rows.append(
            ["", date if number == 1 else "", str(number), f"{age}+", "N" if is_female else "K", *sizes]
        )
    return rows


def messy_text() -> str:
    rng = np.random.default_rng(2024)
    fish = [row for date in DATES for row in sample(date, rng)]
    mean = np.mean([float(row[LENGTH].replace(",", ".")) for row in fish])
    fish[0][0] = "Sotkujärvi (sim.)"
    fish[3][AGE] = "2?"
    fish[6][LENGTH] = fish[6][LENGTH].replace(",", "")  # in millimetres
    fish[24][WEIGHT] = "ei punnittu"
    fish[70][SEX] = "B"  # the key beside N
    fish[130][LENGTH] = fish[130][LENGTH].replace("1", "l", 1)
    foot = [
        [],
        ["Keskiarvo", "", "", "", "", f"{mean:.1f}".replace(".", ",")],
        ["Keksityt kalat. Ikä määritetty suomusta."],
    ]
    width = len(HEAD[3])
    return "".join(";".join(row + [""] * (width - len(row))) + "\n" for row in (*HEAD, *fish, *foot))


if __name__ == "__main__":
    TARGET.write_bytes(messy_text().encode("cp1252"))
