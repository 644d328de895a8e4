"""Table cells and names that the presenters of several tabs write alike."""

from core.i18n import _
from core.statistics import Estimate
from vendace_gui.presenters.view import Column


def lake_name(lake: str) -> str:
    return lake or _("Unnamed lake")


def estimate_cells(estimate: Estimate | None, times: float = 1.0) -> tuple[object, object]:
    if estimate is None:
        return None, None
    return times * estimate.value, estimate.ci and (times * estimate.ci[0], times * estimate.ci[1])


def estimate_columns(title: str, spec: str = ".2f") -> list[Column]:
    """The columns for `estimate_cells`."""
    return [Column(title, spec), Column(_("95 % interval"), spec, interval=True)]
