"""Captions that say which data an exported picture or table shows."""

from core.analyses import ANALYSES
from core.i18n import _
from core.project import Project
from vendace_gui.presenters.tabulating import lake_name


def lake_title(lake: str | None) -> str:
    return _("All lakes") if lake is None else lake_name(lake)


def subset(project: Project) -> list[str]:
    """The species, the gear and the sex, where one is chosen."""
    selection = project.selection
    sexes = selection.declared()["sex"].spec.choices or {}
    return [
        text for text in (selection.species, selection.gear, _(sexes.get(selection.sex or "", ""))) if text
    ]


def caption(project: Project, analysis: str | None = None) -> str:
    """The rows that the analysis sees, and whether they are simulated."""
    if analysis and not ANALYSES[analysis].reads_data:
        return _("Simulated data")
    if analysis:
        project = project.select(lake=project.selection_for(analysis).lake)
    years = project.selection.years
    parts = [
        lake_title(project.lake) if project.lake != "" else "",
        f"{years.first}–{years.last}" if years else "",
        *subset(project),
        _("Simulated data") if project.is_simulated else "",
    ]
    return " · ".join(filter(None, parts))
