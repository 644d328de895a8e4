"""The findings of Marjomäki (2005), reproduced as a table: `python -m benchmarks.harvest_findings`."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from core.dataset import Dataset
from core.harvest import futures, strategies
from core.harvest.criteria import Criteria
from core.harvest.model import LakeModel
from core.harvest.strategies import Comparison, Curve

Row = tuple[str, str]


def compare(lake: LakeModel, **options: Any) -> Comparison:
    return strategies.ANALYSIS.run(Dataset(), strategies.StrategiesOptions(lake=lake, **options))


def without_noise(a: float, threshold: float) -> Criteria:
    options = futures.FuturesOptions(lake=LakeModel(sigma=0), a=a, b=0, threshold=threshold)
    return futures.ANALYSIS.run(Dataset(), options).criteria


def curves_at(comparison: Comparison, threshold: float) -> list[Curve]:
    return [curve for curve in comparison.curves if curve.threshold == threshold]


def best_revenues(comparison: Comparison, threshold: float) -> list[float]:
    return [max(curve.medians("revenue")) for curve in curves_at(comparison, threshold)]


def switching_penalties(comparison: Comparison) -> tuple[float, float]:
    """At T = 20: the λ at which b = 0 stops having the best objective, and at which b = 1 begins to."""
    penalties, winners = np.arange(0, 0.9, 0.01), []
    for penalty in penalties:
        weighed = replace(comparison, options=replace(comparison.options, penalty=penalty))
        winners.append(max(curves_at(weighed, 20), key=lambda curve: max(curve.medians("objective"))).b)
    return penalties[np.argmax(np.array(winners) > 0)], penalties[np.argmax(np.array(winners) == 1)]


def revenue_given_up(comparison: Comparison) -> float:
    """At T = 20: by the best objective of b = 0.5, against the highest revenue of any b."""
    middle = next(curve for curve in curves_at(comparison, 20) if curve.b == 0.5)
    return 1 - middle.peak("objective").criteria.median["revenue"] / max(best_revenues(comparison, 20))


def _listed(values: Any, spec: str = ".0f") -> str:
    return ", ".join(format(value, spec) for value in values)


def published_findings() -> Iterator[Row]:
    both = {name: compare(LakeModel(model=name)) for name in ("ricker", "cushing")}

    def for_both(describe: Any) -> str:
        return "; ".join(f"{name.capitalize()} {describe(each)}" for name, each in both.items())

    yield (
        "At T = 20 the best mean revenue falls from b = 0 to b = 1",
        for_both(lambda each: _listed(best_revenues(each, 20))),
    )
    yield "At T = 80, b hardly matters", for_both(lambda each: _listed(best_revenues(each, 80)))
    yield (
        "b = 0 has the best objective below λ of about 0.4 (Ricker) and 0.3 (Cushing); "
        "b = 1 above 0.6 and 0.5",
        for_both(lambda each: "below {:.2f}, above {:.2f}".format(*switching_penalties(each))),
    )
    yield (
        "The objective peaks 10–20 % below the highest revenue",
        "For b = 0.5 at T = 20: " + for_both(lambda each: f"{100 * revenue_given_up(each):.0f} %"),
    )
    cycles = (
        compare(LakeModel(), b=(0,), threshold=(20,), a=np.linspace(0.125, 3, 24)).curves[0].medians("cycles")
    )
    yield (
        "Two-year cycles grow as the spawning stock falls, then fade as closures break them",
        "Ricker, b = 0, T = 20, a up to 3: "
        f"{cycles[0]:.0f}, up to {max(cycles):.0f}, back to {cycles[-1]:.0f}",
    )
    light, heavy, closing = (without_noise(*rule).median for rule in ((0.5, 0), (3, 0), (1.5, 80)))
    yield (
        "Without noise or threshold the stock settles, or collapses under high effort; "
        "a threshold can set it swinging",
        f"Ricker, b = 0. a = 0.5, T = 0: CV of the stock {light['biomass_cv']:.3f}. "
        f"a = 3, T = 0: stock {heavy['biomass']:.3f} kg/km². a = 1.5, T = 80: CV {closing['biomass_cv']:.3f}",
    )


def unclear_points() -> Iterator[Row]:
    readings = {
        "As built": LakeModel(),
        "Delayed effect, −0.000004": LakeModel(delayed=True),
        "Delayed effect, −0.00004": LakeModel(delayed=True, delay_strength=4e-5),
        "Noise drawn again": LakeModel(truncation="redraw"),
        "Cushing, as built": LakeModel(model="cushing"),
        "Cushing, noise drawn again": LakeModel(model="cushing", truncation="redraw"),
        "Age 0+ M raised to the printed sum": LakeModel(m_young="sum"),
    }
    for name, lake in readings.items():
        comparison = compare(lake, threshold=(20,))
        penalties = _listed(switching_penalties(comparison), ".2f")
        yield name, f"best revenue {_listed(best_revenues(comparison, 20))}; switching λ {penalties}"


def main() -> None:
    tables = {
        "Published finding": published_findings(),
        "Reading (T = 20; Ricker unless named)": unclear_points(),
    }
    for heading, rows in tables.items():
        print(f"| {heading} | This program |\n|---|---|")
        for row in rows:
            print("| {} | {} |".format(*row), flush=True)
        print()


if __name__ == "__main__":
    main()
