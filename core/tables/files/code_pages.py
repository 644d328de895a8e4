"""Which old code page a text is in, told from how its letters would read in each."""

import re
from collections import Counter
from typing import NamedTuple

_WORD = re.compile(rb"[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*")
_HIGH_BYTE = re.compile(rb"[\x80-\xff]")
_ASCII_LETTER = re.compile(rb"[A-Za-z]")
_WINDOW, _WINDOWS = 2**13, 12


class _Language(NamedTuple):
    pages: tuple[str, ...]  # the usual one first
    letters: dict[str, int]  # how much each speaks for the language, in lower case
    words: bytes = b""  # of its tables of fish, in plain letters


def _weights(**by_weight: str) -> dict[str, int]:
    weights = {"common": 4, "usual": 2, "rare": 1}
    return {letter: weights[name] for name, letters in by_weight.items() for letter in letters}


# Windows-1252 covers Latin-1. The others are those of old Macs and of "CSV (MS-DOS)".
_WESTERN = _Language(
    ("cp1252", "mac_roman", "cp850"), _weights(common="äöå", usual="üéøæßõ\u00a0–°", rare="šž”")
)
_BALTIC_PAGES = ("cp1257", "iso8859-4", "cp775")
_BALTIC = (
    _Language(_BALTIC_PAGES, _weights(common="āēīūļņķģčšž"), rb"ezers|vecums|garums|svars|dzimums|gads"),
    _Language(_BALTIC_PAGES, _weights(common="ąčęėįšųūž"), rb"e.eras|am.ius|ilgis|svoris|lytis|metai"),
    _Language(_BALTIC_PAGES[:1], _weights(common="äöõüšž"), rb"vanus|pikkus|kaal\b|sugu\b|aasta"),  # Estonian
)
_CYRILLIC = _Language(
    ("cp1251", "koi8-r", "cp866", "mac_cyrillic"),
    _weights(common="оеаинтсрвл", usual="кмдпуяызбгч", rare="ьйхжшюцщэфъёіїєў"),
)
# Baltic letters have the bytes of French and Icelandic ones, but stand where those never do.
_NOT_WESTERN = re.compile(
    r"""ç(?![aou])  # French has it only before a, o and u
    | è[aeiou] | ò[aeiu] | [^aeiou]ï | û[dgkps] | [âîû]s?\b
    | [a-z]þ | (\b|[bcdkmnpst])ð  # Icelandic has þ only first, and ð mostly after a vowel
    """,
    re.VERBOSE,
)


def likeliest_page(content: bytes) -> str:
    words = _sampled_words(content)
    in_one_script = sum(len(word) for word in words if len(word) > 2 and not _ASCII_LETTER.search(word))
    in_mixed = sum(len(_HIGH_BYTE.findall(word)) for word in words if _ASCII_LETTER.search(word))
    if in_one_script >= 4 and in_one_script > 2 * in_mixed:
        return _best_page(words, _CYRILLIC)[1]
    best = _best_page(words, _WESTERN)
    is_foreign = bool(_NOT_WESTERN.search(b" ".join(words).decode("cp1252", "replace").lower()))
    for language in _BALTIC:
        if is_foreign or re.search(language.words, content[:_WINDOW], re.IGNORECASE):
            best = max(best, _best_page(words, language), key=lambda found: found[0])
    return best[1]


def _sampled_words(content: bytes) -> set[bytes]:
    """Distinct words with a byte above 127, from stretches spread over the whole text."""
    words: set[bytes] = set()
    start = 0
    while found := _HIGH_BYTE.search(content, start):
        words.update(_WORD.findall(content, max(found.start() - 40, 0), found.start() + _WINDOW))
        start = found.start() + max(_WINDOW, len(content) // _WINDOWS)
    return words


def _best_page(words: set[bytes], language: _Language) -> tuple[int, str]:
    return max(((_score(words, language, page), page) for page in language.pages), key=lambda found: found[0])


def _score(words: set[bytes], language: _Language, page: str) -> int:
    """A capital after a small letter is a sign of the wrong page, so such a word's letters count for less."""
    score = 0
    for word in words:
        text = word.decode(page, "replace")
        letters = Counter(text.lower())
        worth = sum(language.letters.get(letter, 0) * count for letter, count in letters.items())
        score += worth * (4 if text.istitle() else 3 if text.islower() or text.isupper() else 1)
    return score
