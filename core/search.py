"""Minimising many one-parameter loss functions at once, with no starting values."""

from collections.abc import Callable

import numpy as np

from core.statistics import Floats
from core.system.checkpoints import checkpoint

_GRID_POINTS = 33
_GOLDEN = (5**0.5 - 1) / 2


def minimise(
    loss: Callable[[Floats], Floats],
    low: float,
    high: float,
    steps: int = 40,
    on_grid: Callable[[Floats], Floats] | None = None,
) -> Floats:
    """The minimum of each loss from `low` to `high`, by a grid search and then a golden-section search.

    `loss` takes one trial value for all problems, or one for each, and returns one loss a problem.
    `on_grid` may give the same losses more quickly for many trials, one row a trial.
    """
    grid = np.linspace(low, high, _GRID_POINTS)
    best = np.argmin(on_grid(grid) if on_grid else [loss(np.asarray(trial)) for trial in grid], axis=0)
    left, right = grid[np.maximum(best - 1, 0)], grid[np.minimum(best + 1, _GRID_POINTS - 1)]
    inner = right - _GOLDEN * (right - left)
    inner_loss = loss(inner)
    for _ in range(steps):
        checkpoint()
        # The next trial goes into the longer side of the best point so far.
        rightward = right - inner > inner - left
        trial = inner + (1 - _GOLDEN) * (np.where(rightward, right, left) - inner)
        trial_loss = loss(trial)
        better = trial_loss < inner_loss
        beaten = np.where(better, inner, trial)
        left = np.where(better == rightward, beaten, left)
        right = np.where(better == rightward, right, beaten)
        inner, inner_loss = np.where(better, trial, inner), np.where(better, trial_loss, inner_loss)
    return inner
