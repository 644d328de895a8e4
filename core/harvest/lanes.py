"""What is simulated side by side. A lane is one lake under one rule, facing the noise of one run."""

from dataclasses import dataclass, fields
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from core.harvest.model import LakeModel

Array = NDArray[Any]
WEIGHT_RANGE = (0.01, 10_000.0)  # g; enforced at the start and each New Year, to keep absurd options finite


@dataclass(frozen=True, eq=False)
class Lanes:
    """Each field holds one value a lane. Those after `threshold` replace the model's own."""

    run: Array  # lanes with the same run face the same noise
    a: Array
    b: Array
    threshold: Array
    growth_factor: Array
    stock_scale: Array
    crowding_factor: Array
    mortality_factor: Array
    catchability: Array
    curve_a: Array
    curve_b: Array
    sigma: Array
    autocorrelation: Array
    closing_stock: Array
    effort_cap: Array  # infinite for none
    low_stock: Array

    @classmethod
    def of(cls, model: LakeModel, **values: ArrayLike) -> Self:
        """Broadcast `run`, `a`, `b`, `threshold` and any other fields together, and flatten them."""
        names = [item.name for item in fields(cls)]
        given: dict[str, Any] = {name: getattr(model, name) for name in names if name in LakeModel.declared()}
        given["curve_a"], given["curve_b"] = model.curve
        given["effort_cap"] = np.inf if model.effort_cap is None else model.effort_cap
        given.update(values)
        return cls(
            **{
                name: array.astype(int if name == "run" else float).ravel()
                for name, array in zip(given, np.broadcast_arrays(*given.values()), strict=True)
            }
        )

    def __len__(self) -> int:
        return len(self.run)

    def __getitem__(self, part: slice | Array) -> Self:
        return type(self)(**{name: values[part] for name, values in vars(self).items()})


@dataclass(frozen=True, eq=False)
class Stock:
    """The fish of ages 0+ to 6+ on 1 November. Arrays have the shape (ages,) or (ages, lanes)."""

    numbers: Array  # fish/km²
    weights: Array  # g

    def spread(self, lanes: int) -> "Stock":
        """A copy with one column a lane."""
        numbers, weights = (np.asarray(values, float) for values in (self.numbers, self.weights))
        shape = (len(numbers), lanes)
        return Stock(*(np.broadcast_to(x.reshape(len(x), -1), shape).copy() for x in (numbers, weights)))


@dataclass(frozen=True, kw_only=True, eq=False)
class Timeline:
    """The years to simulate. They begin with the January after `start`."""

    horizon: int = 100
    warmup: int = 50  # years simulated first, and discarded
    seed: int = 1
    start: Stock | None = None

    @property
    def years(self) -> int:
        return self.warmup + self.horizon

    def first_stock(self, lanes: Lanes) -> Stock:
        if self.start is not None:
            return Stock(self.start.numbers, np.clip(self.start.weights, *WEIGHT_RANGE)).spread(len(lanes))
        # Roughly the paper's lake when it is fished lightly.
        numbers = np.array([45_000.0, 22_000.0, 8_000.0, 2_500.0, 600.0, 120.0, 20.0])
        weights = np.array([5.0, 14.0, 20.0, 24.0, 27.0, 29.0, 30.0])
        return Stock(numbers[:, None] * lanes.stock_scale, weights).spread(len(lanes))
