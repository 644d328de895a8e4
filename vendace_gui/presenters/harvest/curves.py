"""The two curves that drive the lake: the harvest rule and recruitment (the paper's Figures 1 and 2)."""

import numpy as np

from core.harvest.dynamics import wanted_effort
from core.harvest.lanes import Lanes
from core.harvest.model import LakeModel
from core.harvest.rule import Strategy, strategy_lanes
from core.harvest.spawning import recruitment_curve
from core.i18n import _
from vendace_gui.presenters.charts import Axis, Chart, Colour, Layer, Line
from vendace_gui.presenters.harvest.wording import CRITERIA

_POINTS = 80


def rule_line(lake: LakeModel, strategy: Strategy, highest_rate: float, colour: Colour = "main") -> Line:
    """Effort against catch rate. Without a threshold, the endless rise near zero is left out."""
    opening = max(strategy.threshold, highest_rate / 50)
    rates = np.linspace(opening, max(highest_rate, 1.2 * opening, 1e-3), _POINTS)
    effort = wanted_effort(strategy_lanes(lake, [strategy], [0]), np.nextafter(rates, np.inf))
    if strategy.threshold > 0:
        rates, effort = np.r_[0, strategy.threshold, rates], np.r_[0, 0, effort]
    return Line(rates, effort, colour=colour)


def rule_chart(layers: list[Layer]) -> Chart:
    return Chart(_("Harvest rule"), CRITERIA["catch_rate"].axis(), Axis(_("Effort (h/km²)"), low=0), layers)


def recruitment_line(lake: LakeModel, highest_stock: float) -> Line:
    stocks = np.linspace(0, 1, _POINTS) ** 2 * highest_stock
    return Line(stocks, recruitment_curve(lake, Lanes.of(lake, run=0, a=0, b=0, threshold=0), stocks))
