"""A few equations whose values come from simulation, solved within bounds."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from core.advice.steps import Steps
from core.analysis import Progress
from core.statistics import Floats

_LONGEST_STEP = 0.8
_FIRST_DAMPING = 0.001
CLOSE_ENOUGH = 0.02
_MAX_STEPS = 24
_ROUGHNESS = 0.08  # near collapse, the simulation's own roughness moves the residuals this much


@dataclass(frozen=True, eq=False)
class Solution:
    x: Floats
    residuals: Floats

    @property
    def unmet(self) -> np.ndarray:
        return ~(np.abs(self.residuals) < CLOSE_ENOUGH)


def solve(
    residuals: Callable[[Floats], Floats],
    start: Floats,
    low: Floats,
    high: Floats,
    differences: Floats,
    solved: float = 0.002,
) -> Steps[Solution]:
    """Newton's method, damped after Levenberg and Marquardt. It returns the closest point that it reached.

    `residuals` takes several points at once, one a row. Equation i rises or falls mainly with unknown i,
    and is left out while that unknown is held at a bound. Slopes are taken over the `differences`.
    """
    offsets = np.vstack([np.zeros(len(start)), np.diag(differences)])

    def evaluate(x: Floats) -> tuple[Solution, Floats]:
        values = residuals(x + offsets)
        return Solution(x, values[0]), (values[1:] - values[0]).T / differences

    best, slopes = evaluate(start.clip(low, high))
    damping, rejected = _FIRST_DAMPING, 0
    for count in range(1, _MAX_STEPS):
        yield Progress(1 - 0.7**count)
        if not np.isfinite(slopes).all() or rejected >= _patience(best):
            break
        step, free = _step(best, slopes, damping, low, high)
        if (np.abs(best.residuals[free]) < solved).all():
            break
        trial, trial_slopes = evaluate((best.x + step).clip(low, high))
        is_closer = np.linalg.norm(trial.residuals[free]) < np.linalg.norm(best.residuals[free])
        if is_closer and np.isfinite(trial_slopes).all():
            best, slopes, damping = trial, trial_slopes, damping / 4
        else:
            damping, rejected = max(damping, _FIRST_DAMPING) * 6, rejected + 1
    return best


def _patience(best: Solution) -> int:
    """How many steps may fail. Roughness alone should not make a fit fail, nor be chased once it is close."""
    if not best.unmet.any():
        return 2
    return 12 if (np.abs(best.residuals) < _ROUGHNESS).all() else 5


def _step(
    at: Solution, slopes: Floats, damping: float, low: Floats, high: Floats
) -> tuple[Floats, np.ndarray]:
    """The step, and which unknowns are free to take it."""
    free = np.ones(len(at.x), bool)
    while True:
        step, used = np.zeros(len(at.x)), slopes[np.ix_(free, free)]
        step[free] = -np.linalg.solve(
            used.T @ used + damping * np.eye(len(used)), used.T @ at.residuals[free]
        )
        blocked = ((at.x <= low) & (step < 0)) | ((at.x >= high) & (step > 0))
        if not blocked.any():
            return step * _LONGEST_STEP / max(np.abs(step).max(), _LONGEST_STEP), free
        free &= ~blocked
