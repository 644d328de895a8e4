"""Units: from the header, else from the size of the values."""

import numpy as np

# In the program's own units: mm, g, kg, whatever effort is counted in, and fractions.
_SHARES = {"%": 0.01, "fraction": 1.0}
SIZES = {
    "length": {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4},
    "weight": {"g": 1.0, "kg": 1000.0, "mg": 0.001, "lb": 453.59237},
    "catch": {"kg": 1.0, "t": 1000.0, "g": 0.001, "lb": 0.45359237},
    "effort": {"h": 1.0, "min": 1 / 60},
    "sample_size": {"kpl": 1.0},
    "count": {"kpl": 1.0},
    "female": _SHARES,
    "se": _SHARES,
}
LARGER_UNIT = {"length": "cm", "weight": "kg"}  # what may stand among mm, or among g
MIN_SIZE = 1e-6  # of a length or a weight
_ENOUGH = 20_000
_MIN_IN_A_UNIT = 4  # fewer values in another unit are typing errors
_HEAVIEST_VENDACE = 300  # g
_SHORTEST_IN_MM = 30  # smaller fish are larvae, which catch samples do not hold
_LONGEST_IN_CM = 55  # a typical length above this is taken as mm
_SURELY_SMALL_UNIT = {"length": _LONGEST_IN_CM, "weight": 1}  # larger values are in mm, or in g


def thinned(values: np.ndarray) -> np.ndarray:
    """Enough of them, from all through, for a median or a slope."""
    return values[:: len(values) // _ENOUGH + 1]


def typical(values: np.ndarray) -> float:
    positive = thinned(values[values > 0])
    return float(np.quantile(positive, 0.5, method="lower")) if positive.size else np.nan


def condition(lengths_mm: np.ndarray, weights_g: np.ndarray) -> float:
    """Fulton's K of the typical fish. It is near 1 for any species, so it shows up a wrong unit."""
    both = thinned(np.flatnonzero((lengths_mm > MIN_SIZE) & (weights_g > MIN_SIZE)))
    return typical(1e5 * weights_g[both] / lengths_mm[both] ** 3)


def is_fishlike(k: float) -> bool:
    return 0.1 < k < 8


def guess_units(
    lengths: np.ndarray, weights: np.ndarray, length_unit: str, weight_unit: str
) -> tuple[str, str]:
    """Fill in whichever of the two units is not known."""
    by_size = "cm" if typical(lengths) < _LONGEST_IN_CM else "mm"
    # Millimetres with grams look just like centimetres with kilograms, so the likelier size decides.
    by_weight = ["kg", "g"] if typical(lengths) < _SHORTEST_IN_MM else ["g", "kg"]
    for weight in [weight_unit] if weight_unit else by_weight:
        for length in [length_unit] if length_unit else ["mm", "cm"]:
            if is_fishlike(condition(lengths * SIZES["length"][length], weights * SIZES["weight"][weight])):
                return length, weight
    return length_unit or by_size, weight_unit or ("kg" if typical(weights) < 0.2 else "g")


def weighs_whole_rows(lengths: np.ndarray, weights: np.ndarray, counts: np.ndarray) -> bool:
    """Whether rows of several fish give their weight together, and not that of one."""
    known = (weights > 0) & (counts > 0)
    if not (counts[known] > 1).any():
        return False
    measured = known & (lengths > MIN_SIZE)
    if measured.sum() < 3:
        return typical(weights[known]) > _HEAVIEST_VENDACE > typical(weights[known] / counts[known])
    plumpness = np.log(weights[measured] / lengths[measured] ** 3)
    return bool((plumpness - np.log(counts[measured])).std() < 0.7 * plumpness.std())


def unit_boundary(role: str, values: np.ndarray) -> float:
    """The value that would part cm from mm, or kg from g, in a column that has both. NaN if it cannot."""
    usual = typical(values[values > _SURELY_SMALL_UNIT[role]])
    return float(f"{usual / np.sqrt(SIZES[role][LARGER_UNIT[role]]):.3g}")


def has_two_units(role: str, values: np.ndarray) -> bool:
    """Whether the values fall in two groups that are one unit apart, and more than a few slips."""
    values = values[values > MIN_SIZE]
    boundary, factor = unit_boundary(role, values), SIZES[role][LARGER_UNIT[role]]
    is_small = values < boundary
    fewer = min(is_small.sum(), (~is_small).sum())
    if fewer < _MIN_IN_A_UNIT:
        return False
    is_apart = abs(np.log(typical(values[~is_small]) / typical(values[is_small])) / np.log(factor) - 1) < 0.25
    between = (np.abs(np.log(values / boundary)) < 0.12 * np.log(factor)).sum()
    changes = np.count_nonzero(np.diff(is_small))
    is_habit = fewer >= 0.1 * len(values) or fewer >= 2 * _MIN_IN_A_UNIT * changes
    return bool(is_apart and is_habit and between <= 0.05 * fewer)
