"""Write the simulated district into resources/examples: `python packaging/make_examples.py [FOLDER]`.

The seeds were chosen so that each lake tells its story clearly.
"""

import json
import sys
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from core.dataset import Dataset  # noqa: E402
from core.harvest.model import LakeModel  # noqa: E402
from core.options import Span  # noqa: E402
from core.simulated.lake import InventedLake, Past, live  # noqa: E402
from core.simulated.records import catch_samples, observe  # noqa: E402
from core.simulated.seined import SeinedLake, SeinedPast  # noqa: E402

YEARS = Span(2006, 2025)
ADULT_AGES = Span(1, 6)


class Story(NamedTuple):
    name: str
    lake: InventedLake
    fish_a_year: int | tuple[int, ...]
    samples_only: bool = False


def _model(scale: float, **values: Any) -> LakeModel:
    return LakeModel(stock_scale=scale, crowding_factor=1 / scale, low_stock=200 * scale, **values)


DISTRICT = (
    Story(
        "healthy",
        InventedLake(
            name="Aurinkovesi (sim.)",
            area_km2=42,
            years=YEARS,
            a=4.8,
            model=_model(1.2, growth_factor=1.1, sigma=0.8, d=0.3),
            seed=17,
        ),
        140,
    ),
    Story(
        "saw blade",
        InventedLake(
            name="Gungsjön (sim.)",
            area_km2=18,
            years=YEARS,
            a=5.0,
            model=_model(1.0, sigma=0.6, d=0.25, delayed=True, delay_gain=1.45, delay_strength=5.5e-6),
            seed=170,
        ),
        110,
    ),
    Story(
        "overfished",
        InventedLake(
            name="Kiirevesi (sim.)",
            area_km2=65,
            years=YEARS,
            a=9.5,
            model=_model(1.5, growth_factor=1.05, sigma=0.9, d=0.3),
            seed=219,
        ),
        125,
    ),
    Story(
        "collapsed with few males",
        InventedLake(
            name="Suruselkä (sim.)",
            area_km2=27,
            years=YEARS,
            a=4.5,
            model=_model(1.0, sigma=0.8, d=0.6, failed_classes=4, failure_year=17, failure_share=0.02),
            seed=304,
        ),
        115,
    ),
    Story(
        "too little data",
        InventedLake(
            name="Utkantsträsk (sim.)",
            area_km2=6,
            years=Span(2017, 2019),
            a=4.0,
            model=_model(0.8, growth_factor=0.95, d=0.3),
            seed=401,
        ),
        (28, 0, 34),
        samples_only=True,
    ),
)
SEINED = SeinedLake(name="Talvijärvi (sim.)", area_km2=21, years=Span(2014, 2025), seed=1)


def records(story: Story, past: Past) -> Dataset:
    rng = np.random.default_rng(story.lake.seed)
    if story.samples_only:
        return Dataset(fish=catch_samples(past, story.fish_a_year, rng))
    return observe(past, story.fish_a_year, rng)


def truth(story: Story, past: Past) -> dict[str, Any]:
    lake, published = story.lake, LakeModel().to_json()
    return {
        "story": story.name,
        "area_km2": lake.area_km2,
        "catch_kg": round(past.yearly_catch_kg, -2),
        "z": round(past.total_mortality(ADULT_AGES), 3),
        "f": round(past.fishing_mortality, 3),
        "d": lake.model.d,
        "years": lake.years,
        "fishing": {"a": lake.a, "b": lake.b, "threshold": lake.threshold},
        "model": {name: value for name, value in lake.model.to_json().items() if value != published[name]},
        "seed": lake.seed,
    }


def seined_truth(past: SeinedPast) -> dict[str, Any]:
    logbook = past.records.logbook
    return {
        "story": "lengths only, seined in winter",
        "area_km2": SEINED.area_km2,
        "catch_kg": round(logbook["catch"].sum() / logbook["year"].nunique(), -2),
        "z": SEINED.m + SEINED.f,
        "f": SEINED.f,
        "years": SEINED.years,
        "stock_kg": past.stock_kg.round(-1).tolist(),
        "young_share": past.young_share.round(3).tolist(),
        "seed": SEINED.seed,
    }


def seined_spreadsheets(data: Dataset) -> dict[str, pd.DataFrame]:
    fish = data.fish[["lake", "date", "length"]].astype({"length": int})
    logbook = data.logbook[["lake", "date", "gear", "effort", "catch"]].astype({"effort": int, "catch": int})
    return {
        "lengths": fish.rename(columns={"length": "length (mm)"}),
        "seining": logbook.rename(columns={"effort": "effort (hauls)", "catch": "catch (kg)"}),
    }


def spreadsheets(datasets: list[Dataset]) -> dict[str, pd.DataFrame]:
    """The tables as an officer would keep them."""
    fish, logbook, series = (
        pd.concat([data.tables[kind] for data in datasets if len(data.tables[kind])])
        for kind in ("fish", "logbook", "series")
    )
    fish = fish[["lake", "date", "age", "sex", "length", "weight"]].astype({"age": int, "length": int})
    logbook = logbook[["lake", "date", "gear", "effort", "catch"]].astype({"catch": int})
    series = series.astype({"year": int}).pivot_table("value", ["lake", "year"], "name", observed=True)
    return {
        "fish": fish.rename(columns={"length": "length (mm)", "weight": "weight (g)"}),
        "logbook": logbook.rename(columns={"effort": "effort (h)", "catch": "catch (kg)"}),
        "series": series.reset_index().rename(columns={"stock": "spawning stock"}),
    }


def write_district(folder: Path) -> None:
    lived = [(story, live(story.lake)) for story in DISTRICT]
    seined = SeinedPast.of(SEINED)
    sheets = spreadsheets([records(*pair) for pair in lived]) | seined_spreadsheets(seined.records)
    for kind, sheet in sheets.items():
        sheet.to_csv(folder / f"simulated-{kind}.csv", index=False, encoding="utf-8", lineterminator="\n")
    truths = {story.lake.name: truth(story, past) for story, past in lived}
    truths[SEINED.name] = seined_truth(seined)
    text = json.dumps(truths, indent=2, ensure_ascii=False) + "\n"
    (folder / "simulated-truth.json").write_text(text, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    write_district(Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT / "resources" / "examples")
