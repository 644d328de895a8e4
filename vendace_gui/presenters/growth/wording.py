"""Estimates with their intervals, in a sentence."""

import math

from core.i18n import format_value
from core.statistics import Estimate
from vendace_gui.presenters.view import interval_text


def with_interval(estimate: Estimate, spec: str, unit: str = "") -> str:
    """Write "141 mm (136–146)", or the value alone where it has no interval."""
    value = f"{format_value(estimate.value, spec)}\u00a0{unit}".rstrip()
    return f"{value} ({interval_text(estimate.ci, spec)})" if estimate.ci else value


def small_share_format(share: float) -> str:
    """A percentage format that shows two digits of this share."""
    return f".{max(0, -1 - math.floor(math.log10(share)))}%"
