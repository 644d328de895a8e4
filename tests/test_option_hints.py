"""A message names its command-line option on the command line, and nowhere else."""

import re
import runpy
from pathlib import Path

import pytest

from core.analyses import ANALYSES, SHARED_OPTIONS, options_type
from core.i18n import LANGUAGES, _, message_text, set_language, set_option_hints, speaking
from core.messages import InputError, caveat, phrase
from vendace_gui.shell.window import MainWindow

TOOL = runpy.run_path(str(Path(__file__).resolve().parents[1] / "packaging" / "translate.py"))
# name=value, a name with an underscore, column.role, a flag, or a value that holds one of these.
OPTION = re.compile(r"[\w}]=|\b[a-z]+_[a-z]|\b(column|mortality|harvest)\.[a-z{]|--[a-z]|\{hint\}")
CHOOSE = caveat(
    "several_lakes", "Choose one (lake=NAME): {names}.", names=("Puula (a=1)", "Pyhä (key_width)")
)


def declared_options():
    return [each for name in ANALYSES | SHARED_OPTIONS for each in options_type(name).declared().values()]


@pytest.fixture(scope="module")
def texts_of_the_window():
    hidden_help = {each.spec.help for each in declared_options() if each.spec.hidden}
    return {
        text
        for message in TOOL["read_catalogue"]("fi")
        if any(not path.startswith("vendace_gui/cli/") for path, _line in message.locations)
        for text in ([message.id] if isinstance(message.id, str) else message.id)
        if text not in hidden_help
        and not text.startswith("There is no option")  # only a typed name can be unknown
    }


def test_the_command_line_gets_the_hint():
    assert CHOOSE.text == "Choose one (lake=NAME): Puula (a=1), Pyhä (key_width)."


def test_a_report_loses_the_hint_but_nothing_of_the_users_own():
    with speaking("en"):
        assert CHOOSE.text == "Choose one: Puula (a=1), Pyhä (key_width)."
    assert "lake=NAME" in CHOOSE.text


def test_the_window_loses_the_hint_even_inside_another_message(qtbot):
    qtbot.addWidget(MainWindow(language="en"))
    error = InputError(
        "outer", "{cause} Say which ({hint}).", cause=phrase("Set it (key_width)."), hint="a=1"
    )
    assert str(error) == "Set it. Say which."


@pytest.mark.parametrize("kept", ["Low (Z = {z})", "Weight (g)", "In ({low_year})", "Two (a) and x=1 (b)"])
def test_other_parentheses_stay(kept):
    set_option_hints(shown=False)
    assert message_text(kept) == kept


@pytest.mark.parametrize("language", LANGUAGES)
def test_no_text_of_the_window_names_an_option(texts_of_the_window, language):
    set_language(language)
    set_option_hints(shown=False)
    one_word_names = {f"({each.name})" for each in declared_options() if len(each.name) > 3} - {"(years)"}
    faults = []
    for text in texts_of_the_window:
        shown = re.sub(r"\{(?!hint\})[^}]*\}", "{}", message_text(text))
        if OPTION.search(shown) or any(name in shown for name in one_word_names):
            faults.append(_(text))
    assert len(texts_of_the_window) > 500
    assert faults == []


def test_only_messages_carry_hints():
    """A label or a tooltip is shown as it stands, so a hint in one would reach the window."""
    set_option_hints(shown=False)
    labels = [text for each in declared_options() for text in (each.spec.label, each.spec.help)]
    assert [text for text in labels if message_text(text) != text] == []
