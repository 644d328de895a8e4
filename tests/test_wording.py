"""The words that docs/translating.md rejects stay out of the window, the manual and the lessons."""

import re
import runpy
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[1]
TOOL = runpy.run_path(str(ROOT / "packaging" / "translate.py"))
NOT_PROSE = re.compile(r"```.*?```|`[^`]*`|Evaluation of different harvest strategies", re.DOTALL)
REJECTED = {
    "en": r"strateg(y|ies)|ways? of fishing|recent recruitment|(futures|runs) (in|of) (10|ten)"
    r"|season's decision",
    "fi": r"tuore rekrytointi|haavoittuv|\bvaraus|\bvarauks|sulkuraj|(\b|lisä|vakio)ponnistu"
    r"|aineiston sijasta|vyö|strategi|kalastusta[pv]|(\b|vuosi|vakio)tuott?o|siemenlu|yleiskeskiarvo"
    r"|\bajo([ant]?\b|j|ss|st|ll)|ajoa 10|%:iin|\}:[a-zä]",  # the last: a case ending on a placeholder
    "sv": r"sårbar|\bflagg(?!ed)|förbehåll|F/A|inventer|stängningsgräns|årsklassföljning|strategi"
    r"|intäktsenhet|framtider|\bkörning|slumpfrö|\bnormalt? (fångst|bestånd)|det normala|trolig[ta] spann",
}


def forms(text):
    return [text] if isinstance(text, str) else list(text)


def catalogue_texts(language):
    catalogue = TOOL["read_catalogue"]("fi" if language == "en" else language)
    return [
        text for each in catalogue if each.id for text in forms(each.id if language == "en" else each.string)
    ]


def manual_texts(language):
    pages = (path.read_text(encoding="utf-8") for path in (ROOT / "docs/manual" / language).glob("*.md"))
    return [line for page in pages for line in NOT_PROSE.sub("", page).splitlines()]


def lesson_texts(language):
    def texts(node):
        if isinstance(node, dict) and language in node:
            yield re.sub(r"\{[^}]*\}", "{}", node[language])
        elif isinstance(node, dict | list):
            for child in node.values() if isinstance(node, dict) else node:
                yield from texts(child)

    lessons = (ROOT / "resources/lessons").glob("*.toml")
    return [text for path in lessons for text in texts(tomllib.loads(path.read_text(encoding="utf-8")))]


@pytest.mark.parametrize("language", REJECTED)
@pytest.mark.parametrize("source", [catalogue_texts, manual_texts, lesson_texts])
def test_rejected_words_do_not_come_back(source, language):
    texts = source(language)
    assert len(texts) > 100
    assert [text for text in texts if re.search(REJECTED[language], text, re.IGNORECASE)] == []


@pytest.mark.parametrize("language", REJECTED)
def test_a_count_stands_in_a_sentence_and_not_after_a_colon(language):
    label_and_count = re.compile(r"(\w+ ){2,}\w+: \{(count|rows|fish)(:[^}]*)?\}\.")
    assert [text for text in catalogue_texts(language) if label_and_count.search(text)] == []
