"""Choose the fishing intensities of each curve, by a short pilot run, so that they reach past its peak."""

from collections.abc import Sequence

import numpy as np

from core.harvest.engine import simulate
from core.harvest.lanes import Array, Lanes, Timeline
from core.harvest.model import LakeModel
from core.harvest.rule import MAX_INTENSITY

_PILOT = Timeline(warmup=10, horizon=40, seed=0)  # its own seed, so that all seeds get the same intensities
_PILOT_RUNS = np.arange(8)
_PILOT_MORTALITIES = np.geomspace(0.02, 5, 20)  # F in a month, at half the unfished catch rate
_NEAR_PEAK = 0.98  # the peak is the lowest intensity that gives this share of the best revenue
_PAST_PEAK = 3.0
# Position along a curve (0 to 1) -> intensity as a multiple of the peak's. Most points lie near the peak.
_SPACING = {0.0: 0.0, 0.2: 0.45, 0.75: 1.4, 1.0: _PAST_PEAK}


def choose_intensities(lake: LakeModel, rules: Sequence[tuple[float, float]], levels: int) -> Array:
    """Values of a for each pair of b and threshold: (rules, levels)."""
    unfished = simulate(lake, Lanes.of(lake, run=_PILOT_RUNS, a=0, b=0, threshold=0), _PILOT)
    catch_rate = max(float(unfished.catch_rate.mean(dtype=float)) / 2, 1e-3)
    b, threshold = np.array(rules).T[:, :, None]
    trials = np.minimum(_PILOT_MORTALITIES / lake.catchability * catch_rate**b, MAX_INTENSITY / _PAST_PEAK)
    lanes = Lanes.of(
        lake, run=_PILOT_RUNS, a=trials[..., None], b=b[..., None], threshold=threshold[..., None]
    )
    revenue = (
        simulate(lake, lanes, _PILOT)
        .revenue.mean(axis=0, dtype=float)
        .reshape(*trials.shape, -1)
        .mean(axis=2)
    )
    peak = (revenue >= _NEAR_PEAK * revenue.max(axis=1, keepdims=True)).argmax(axis=1)
    times_peak = np.interp(np.arange(1, levels + 1) / levels, list(_SPACING), list(_SPACING.values()))
    exact = np.take_along_axis(trials, peak[:, None], axis=1) * times_peak
    return np.array([[float(f"{a:.3g}") for a in curve] for curve in exact])
