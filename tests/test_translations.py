import ast
import runpy
from functools import cache
from pathlib import Path
from string import Formatter

import pytest

from core.i18n import message_text, set_option_hints

ROOT = Path(__file__).resolve().parents[1]
TOOL = runpy.run_path(str(ROOT / "packaging" / "translate.py"))
each_language = pytest.mark.parametrize("language", TOOL["LANGUAGES"])
# Calls that put their first argument before the user.
SHOWING = {
    *("plain_label", "tooltip", "QLabel", "QPushButton", "QCheckBox", "QAction", "addMenu", "addAction"),
    *("setText", "setToolTip", "setPlaceholderText", "setAccessibleName"),
    *("View", "Table", "Column", "Paragraph", "Chart", "Axis", "Flag"),
}


def forms(text):
    return [text] if isinstance(text, str) else list(text)


def placeholders(text):
    return {(name, spec) for _literal, name, spec, _conversion in Formatter().parse(text) if name is not None}


def is_plural(node):
    return isinstance(node, ast.Call) and ast.unparse(node.func) == "plural"


@cache
def calls():
    return list(_calls())


def _calls():
    for path in (path for package in ("core", "vendace_gui") for path in (ROOT / package).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call):
                yield (
                    f"{path.relative_to(ROOT)}:{node.lineno}",
                    ast.unparse(node.func).rpartition(".")[2],
                    node,
                )


@pytest.fixture(scope="module")
def source_texts():
    return [message for message in TOOL["source_texts"]() if message.id]


@each_language
def test_every_text_is_translated_with_the_same_placeholders(source_texts, language):
    catalogue, faults = TOOL["read_catalogue"](language), []
    for message in source_texts:
        entry = catalogue.get(message.id)
        if entry is None or entry.fuzzy or not all(forms(entry.string)):
            faults.append(("not translated", message.id))
        elif list(map(placeholders, forms(message.id))) != list(map(placeholders, forms(entry.string))):
            faults.append(("placeholders differ", message.id))
    assert len(source_texts) > 500
    assert faults == []


@each_language
def test_the_compiled_catalogue_is_up_to_date(language):
    compiled = TOOL["catalogue_path"](language).with_suffix(".mo").read_bytes()
    assert compiled == TOOL["compiled"](TOOL["read_catalogue"](language))


@each_language
def test_the_manual_has_the_same_pages_and_headings(language):
    def outline(code):
        pages = {
            path.name: path.read_text(encoding="utf-8") for path in (ROOT / "docs/manual" / code).glob("*.md")
        }
        return {
            name: [line.split()[0] for line in text.splitlines() if line.startswith("#")]
            for name, text in pages.items()
        }

    assert outline(language) == outline("en")


def test_no_words_reach_the_user_unmarked():
    def has_words(node):
        parts = node.values if isinstance(node, ast.JoinedStr) else [node]
        texts = [
            part.value for part in parts if isinstance(part, ast.Constant) and isinstance(part.value, str)
        ]
        return any(
            word.isalpha() and len(word) > 3 and word[1:].islower() and word != "Vendace"
            for text in texts
            for word in text.split()
        )

    unmarked = [
        place
        for place, name, call in calls()
        for text in [
            *call.args[:1],
            *(each.value for each in call.keywords if each.arg in ("label", "footnote")),
        ]
        if (name in SHOWING or text not in call.args) and has_words(text)
    ]
    assert unmarked == []


def test_every_placeholder_is_given_a_value():
    unfilled = []
    for place, name, call in calls():
        if (
            name in TOOL["KEYWORDS"]
            and name not in ("N_", "plural")
            and all(each.arg for each in call.keywords)
        ):
            given = {each.arg for each in call.keywords} | ({"count"} if name == "ngettext" else set())
            marked = [form for each in call.args[:2] for form in (each.args if is_plural(each) else [each])]
            templates = [each.value for each in marked if isinstance(each, ast.Constant)]
            wanted = {
                field.split(".")[0].split("[")[0] for text in templates for field, _spec in placeholders(text)
            }
            unfilled += [place] * bool(wanted - given)
    assert unfilled == []


def test_option_hints_stand_only_in_messages():
    """Other text is shown whole, so a hint in it would reach the window."""
    set_option_hints(shown=False)
    hinted = [
        place
        for place, name, call in calls()
        if name in ("_", "ngettext") and "cli" not in Path(place).parts
        for each in call.args[:2]
        if isinstance(each, ast.Constant) and message_text(each.value) != each.value
    ]
    assert hinted == []
