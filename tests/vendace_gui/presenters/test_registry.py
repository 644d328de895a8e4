from core.analyses import ANALYSES
from vendace_gui.presenters.registry import PRESENTERS


def test_every_analysis_has_a_presenter():
    assert set(PRESENTERS) == set(ANALYSES)
