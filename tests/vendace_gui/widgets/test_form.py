import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QToolButton

from core.i18n import set_language
from vendace_gui.session import Session
from vendace_gui.widgets.fold import Fold
from vendace_gui.widgets.form import Form, OptionsForm


@pytest.fixture
def session(district):
    return Session(district)


@pytest.fixture
def show(qtbot, session):
    def show_form(name):
        form = OptionsForm(session, Form(name))
        qtbot.addWidget(form)
        form.show()
        return form

    return show_form


def type_in(qtbot, editor, text):
    editor.control.selectAll()
    qtbot.keyClicks(editor.control, text)
    qtbot.keyClick(editor.control, Qt.Key.Key_Return)


def test_a_decimal_comma_is_accepted_and_shown_as_the_language_has_it(qtbot, session, show):
    set_language("fi")
    editor = show("harvest").editor("b")
    type_in(qtbot, editor, "0,25")
    assert session.options("harvest").b == 0.25
    session.undo()
    assert editor.control.text() == "0,5"


def test_a_value_out_of_range_is_refused_with_the_range(qtbot, session, show):
    editor = show("harvest").editor("runs")
    type_in(qtbot, editor, "0")
    assert session.options("harvest").runs == 500
    assert any(
        "from 1 to 50000" in label.text() for label in editor.findChildren(QLabel) if not label.isHidden()
    )


def test_a_percentage_is_kept_as_a_fraction(qtbot, session, show):
    type_in(qtbot, show("advice").editor("max_risk"), "15 %")
    assert session.options("advice").max_risk == 0.15


def test_a_slider_moves_the_option_and_does_not_clamp_a_typed_value(qtbot, session, show):
    editor = show("harvest").editor("threshold")
    qtbot.keyClick(editor.slider, Qt.Key.Key_Right)
    assert session.options("harvest").threshold == 21
    type_in(qtbot, editor, "900")
    assert session.options("harvest").threshold == 900


def test_a_group_is_reset_by_itself(session, show):
    form = show("harvest")
    session.change_options("harvest", b=1, runs=20)
    form.findChild(QToolButton, "reset:harvest.effort").click()
    assert (session.options("harvest").b, session.options("harvest").runs) == (0.5, 20)


@pytest.mark.parametrize(
    ("text", "numbers"), [("20,5", (20.5,)), ("20, 5", (20, 5)), ("20,5; 40", (20.5, 40))]
)
def test_a_decimal_comma_does_not_split_a_list(qtbot, session, show, text, numbers):
    set_language("fi")
    type_in(qtbot, show("strategies").editor("threshold"), text)
    assert session.options("strategies").threshold == numbers


def test_a_lakes_own_option_cannot_be_typed_for_all_lakes(session, show):
    editor = show("lake-fit").editor("area_km2")
    assert editor.isEnabled()
    session.select(lake=None)
    assert not editor.isEnabled()


def test_everyday_options_come_first_and_the_rest_fold_away(show):
    folds = show("life-table").findChildren(Fold)  # its first option is a specialist's
    assert [(fold.button.text(), fold.button.isChecked()) for fold in folds] == [
        ("Life table", True),
        ("Typed values", True),
        ("More options", False),
        ("Eggs and maturity", False),
    ]
