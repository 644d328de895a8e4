"""Wording, axes and charts that several pages of the tab have in common."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from core.i18n import N_, _, format_value
from core.statistics import Estimate, Floats, normal_quantile, ratio
from vendace_gui.presenters.charts import Axis, Chart, Colour, Line, Points, Rule
from vendace_gui.presenters.view import interval_text

SEX_NAMES = {"female": N_("Females"), "male": N_("Males")}
SEX_COLOURS: Mapping[str, Colour] = {"female": "female", "male": "male"}


def with_interval(estimate: Estimate, spec: str = ".2f") -> str:
    """Write "0.42 (95 % interval 0.31–0.52)"."""
    value = format_value(estimate.value, spec)
    if estimate.ci is None:
        return value
    return _("{value} (95 % interval {interval})", value=value, interval=interval_text(estimate.ci, spec))


def age_axis() -> Axis:
    return Axis(_("Age (completed winters)"), whole=True)


def year_axis() -> Axis:
    return Axis(_("Year"), whole=True)


def positive(values: ArrayLike) -> Floats:
    """For a log axis: NaN instead of zero."""
    values = np.asarray(values, float)
    return np.where(values > 0, values, np.nan)


def yearly_line(years: ArrayLike, values: ArrayLike, label: str, colour: Colour) -> tuple[Line, Points]:
    """Points, joined only between consecutive years."""
    years, values = np.asarray(years, float), np.asarray(values, float)
    gaps = np.flatnonzero(np.diff(years) > 1) + 1
    line = Line(np.insert(years, gaps, years[gaps] - 1), np.insert(values, gaps, np.nan), label, colour)
    return line, Points(years, values, label, colour, size=0.7)


def estimate_points(x: ArrayLike, estimates: Sequence[Estimate | None], **style: Any) -> Points:
    rows = [(one.value, *(one.ci or (math.nan,) * 2)) if one else (math.nan,) * 3 for one in estimates]
    value, low, high = np.array(rows).reshape(-1, 3).T
    return Points(x, value, low=low, high=high, **style)


def comparison_chart(
    title: str, axis: str, estimates: Mapping[str, Estimate | None], leading: str = "", zero: bool = False
) -> Chart:
    """Named estimates one below another, each with its interval."""
    shown = [(name, one) for name, one in reversed(list(estimates.items())) if one]
    layers: list[Line | Points | Rule] = [Rule(x=0.0)] if zero else []
    for row, (name, one) in enumerate(shown):
        colour: Colour = "accent" if name == leading else "main"
        if one.ci:
            layers.append(Line(one.ci, (row, row), colour=colour, width=1.3))
        layers.append(Points([one.value], [row], colour=colour, size=1.2, names=[name]))
    names = Axis("", names=[name for name, _one in shown], low=-0.6, high=len(shown) - 0.4)
    return Chart(title, Axis(axis), names, layers)


def share_limits(part: Floats, whole: Floats) -> tuple[Floats, Floats]:
    """Wilson's 95 % interval for a share, which stays sensible with a handful of fish."""
    z = normal_quantile()
    margin = z * np.sqrt(ratio(part * (whole - part), whole) + z**2 / 4)
    return (part + z**2 / 2 - margin) / (whole + z**2), (part + z**2 / 2 + margin) / (whole + z**2)
