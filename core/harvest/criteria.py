"""How a strategy is judged: each criterion within a run, then its median and spread over the runs."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from core.harvest.history import History
from core.harvest.lanes import Array, Lanes
from core.harvest.model import LakeModel

SPREAD = (0.05, 0.95)
_CYCLE_YEARS = 6
_CYCLE_PROBABILITY = 61 / 720  # of the orders of six different numbers, those that alternate from down
_MIN_CHANGE = 1e-6  # a smaller relative step in recruitment is rounding

RunCriteria = Mapping[str, Array]  # criterion -> a value for each run


def run_criteria(model: LakeModel, lanes: Lanes, history: History) -> dict[str, Array]:
    """Each criterion for each lane. A CV is 0 where the mean is 0."""
    found = {}
    for name in ("revenue", "effort", "biomass", "recruits"):
        mean, sd = _mean_and_sd(getattr(history, name))
        found[name], found[f"{name}_cv"] = mean, np.divide(sd, mean, out=np.zeros_like(sd), where=mean > 0)
    return {
        **found,
        "yield": _mean(history.catch),
        "effort_max": history.effort_max.max(axis=0),
        "closed": _mean(history.closed_months) / len(model.season_months),
        "catch_rate": _mean(history.catch_rate),
        "risk": _mean(history.biomass < lanes.low_stock),
        "log_revenue": _mean(np.log1p(history.revenue)),
        "profit": found["revenue"] - model.cost * found["effort"],
        "females_per_male": _mean(history.females_per_male),
        "cycles": cycle_count(history.recruits),
    }


def objective(runs: RunCriteria, penalty: float) -> Array:
    """(1 − λ) mean − λ SD of revenue for each run (Quinn et al. 1990, in Marjomäki 2005, eq. 19)."""
    return runs["revenue"] * (1 - penalty - penalty * runs["revenue_cv"])


def cycle_count(recruits: Array) -> Array:
    """The number of six-year windows in which recruitment goes down, up, down, up, down."""
    down = recruits[1:] < recruits[:-1] * (1 - _MIN_CHANGE)
    up = recruits[1:] > recruits[:-1] * (1 + _MIN_CHANGE)
    zigzags = down[:-4] & up[1:-3] & down[2:-2] & up[3:-1] & down[4:]
    return zigzags.sum(axis=0, dtype=float)


def cycles_by_chance(years: int) -> float:
    return max(years - _CYCLE_YEARS + 1, 0) * _CYCLE_PROBABILITY


@dataclass(frozen=True)
class Criteria:
    """One strategy over many runs."""

    median: dict[str, float]
    spread: dict[str, tuple[float, float]]  # nine runs in ten lie between
    risk_mean: float  # compared with risk limits, since a median can hide collapses in half the runs

    @classmethod
    def of(cls, runs: RunCriteria, penalty: float = 0.5) -> "Criteria":
        return cls.of_each({name: values[None] for name, values in runs.items()}, penalty)[0]

    @classmethod
    def of_each(cls, runs: RunCriteria, penalty: float = 0.5) -> list["Criteria"]:
        """For many strategies at once, from arrays of the shape (strategies, runs)."""
        values = {**runs, "objective": objective(runs, penalty)}
        found = np.stack([quantiles(each, (SPREAD[0], 0.5, SPREAD[1])) for each in values.values()], axis=-1)
        risks = runs["risk"].mean(axis=1, dtype=float)
        return [
            cls(
                dict(zip(values, median, strict=True)),
                dict(zip(values, zip(low, high, strict=True), strict=True)),
                risk,
            )
            for low, median, high, risk in zip(*found.tolist(), risks.tolist(), strict=True)
        ]

    def as_json(self) -> dict[str, float]:
        """To seven digits, which is all that single precision holds."""
        values = {**self.median, "risk_mean": self.risk_mean}
        return {name: float(f"{value:.7g}") for name, value in values.items()}


def quantiles(values: Array, shares: tuple[float, ...]) -> Array:
    """`np.quantile` along the last axis. Sorting is several times quicker than its partitioning."""
    ordered = np.sort(values, axis=-1)
    places = np.array(shares) * (values.shape[-1] - 1)
    below, above = (ordered[..., end(places).astype(int)].astype(float) for end in (np.floor, np.ceil))
    return np.moveaxis(below + (above - below) * (places % 1), -1, 0)


def _mean(years: Array) -> Array:
    # NumPy sums a single column in a different order, so the last digit would depend on the batch size.
    total = years.sum(axis=0, dtype=float) if years.shape[1] > 1 else years.cumsum(axis=0, dtype=float)[-1]
    return total / len(years)


def _mean_and_sd(years: Array) -> tuple[Array, Array]:
    mean, count = _mean(years), len(years)
    deviations = years - mean
    return mean, np.sqrt(_mean(np.square(deviations, deviations)) * count / max(count - 1, 1))
