"""Gear as a selection, and mixed gears named wherever they can move a result."""

import pytest
from PySide6.QtWidgets import QAbstractButton, QComboBox

from core.project import Project
from core.tables.importing import import_files
from vendace_gui.export.content import compose
from vendace_gui.presenters.captions import caption


@pytest.fixture
def gears(pytestconfig):
    return pytestconfig.rootpath / "tests/core/tables/field-files/faults/pooled/gears.csv"


def codes(caveats):
    return [each.code for each in caveats]


def test_the_window_names_mixed_gears_until_one_is_chosen(open_window, gears):
    driver = open_window(gears)
    driver.window.findChild(QAbstractButton, "import-accept").click()
    driver.window.workspace.show_tab("mortality")
    driver.settle()
    content, box = driver.window.workspace.current.content, driver.window.findChild(QComboBox, "gear")
    assert "mixed_gears" in codes(content.pane.views[0].caveats)
    assert box.isVisible()
    box.setCurrentIndex(box.findData("nuotta"))
    driver.settle()
    assert "mixed_gears" not in codes(content.pane.views[0].caveats)
    assert content.results["mortality"].as_json()["chapman_robson"]["z"] == pytest.approx(0.843, abs=5e-4)
    assert "nuotta" in caption(driver.window.session.project, "mortality")
    assert driver.window.minimumSizeHint().width() <= 1093


def test_the_report_names_mixed_gears_and_the_chosen_one(gears):
    project = Project(archive=import_files([gears], {}))
    *_steps, mixed = compose(project)
    *_steps, seine = compose(project.select(gear="nuotta"))
    for report, is_named in ((mixed, True), (seine, False)):
        (mortality,) = [each for each in report.findings if each.analysis == "mortality"]
        assert ("mixed_gears" in codes(mortality.view.caveats)) == is_named
    assert "nuotta" in seine.subtitle
