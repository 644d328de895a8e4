"""The Lakes tab's pages. The first two are all that an officer needs; the others hold the evidence."""

from core.dataset import Dataset
from core.i18n import N_
from vendace_gui.presenters.season.evidence import present_pressure, present_year_classes
from vendace_gui.session import Session
from vendace_gui.tabs.base import AnalysisTab, Form, Page, Part
from vendace_gui.tabs.lakes.district import District
from vendace_gui.tabs.lakes.home_page import HomePage
from vendace_gui.tabs.lakes.lake import LakePage


def _open_lake(session: Session, lake: str) -> None:
    if len(session.project.archive.dataset.lakes) > 1:
        session.select(lake=lake)
    session.go_to("lakes", "lake")


def _series_names(data: Dataset) -> list[str]:
    return sorted(data.series["name"].unique())


_STOCK = Form("stock", suggestions={"survey": _series_names})


class LakesTab(AnalysisTab):
    pages = (
        Page("all", N_("All lakes"), widget=District, full_width=True),
        Page("lake", N_("The lake's page"), widget=LakePage, full_width=True),
        Page("season", N_("The proposal and its rule"), [Part("season")], [Form("season"), _STOCK]),
        Page("stock", N_("The stock through the years"), [Part("stock")], [_STOCK]),
        Page("year-classes", N_("Young fish"), [Part("season", present_year_classes)], [_STOCK]),
        Page("pressure", N_("Fishing pressure"), [Part("season", present_pressure)], [_STOCK]),
        Page("status", N_("Signs in all lakes"), [Part("status", on_pick=_open_lake)]),
        Page("advice", N_("Long-run advice"), [Part("advice")], [Form("advice"), Form("lake-fit")]),
    )

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._archive, self._lake = session.project.archive, session.project.lake
        session.changed.connect(self._follow)
        self._go_home()

    @property
    def is_busy(self) -> bool:
        return super().is_busy or any(page.is_busy for page in self.findChildren(HomePage))

    def _follow(self) -> None:
        """New data lead to the list, or to their only lake. Choosing a lake above the tabs opens it."""
        project = self.session.project
        is_new, is_other_lake = project.archive is not self._archive, project.lake != self._lake
        self._archive, self._lake = project.archive, project.lake
        if self.page_name == "all" and is_new:
            self._go_home()
        elif self.page_name == "all" and is_other_lake and project.lake is not None and self.isVisible():
            self.show_page("lake")

    def _go_home(self) -> None:
        if len(self.session.project.archive.dataset.lakes) == 1:
            self.show_page("lake")
