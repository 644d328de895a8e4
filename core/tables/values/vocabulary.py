"""The words of `resources/vocabulary.toml`, ready for look-up."""

import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from itertools import pairwise
from typing import Any, NamedTuple

from core.i18n import language
from resources import resource_path

_WORD = re.compile(r"[^\W\d_]+|\d+\+?|[%♀♂]")
_CAMEL_HUMP = re.compile(r"(?<=[a-zåäö])(?=[A-ZÅÄÖ])")


class RoleWord(NamedTuple):
    role: str
    variant: str
    rank: int  # lower wins


class SexLetters(NamedTuple):
    codes: dict[str, str]  # letter -> "female", "male" or ""
    finnish: bool  # holds only under a Finnish header


def fold(text: str) -> str:
    """Lower case without accents."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold().replace("ø", "o"))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@lru_cache(maxsize=4096)
def words(text: str) -> tuple[str, ...]:
    return tuple(_WORD.findall(fold(_CAMEL_HUMP.sub(" ", text))))


def key(text: str) -> str:
    """What is left of a word when case, accents, spaces and punctuation do not count."""
    return "".join(_WORD.findall(fold(text)))


@cache
def _data() -> dict[str, Any]:
    return tomllib.loads(resource_path("vocabulary.toml").read_text(encoding="utf-8"))


def _keys(listed: str) -> list[str]:
    return [key(word) for word in listed.split(",") if word.strip()]


@cache
def word_set(section: str, name: str) -> frozenset[str]:
    return frozenset(_keys(_data()[section][name]))


@cache
def marks(name: str) -> frozenset[str]:
    """Cell contents that are matched with their punctuation, in lower case."""
    return frozenset(mark.strip().lower() for mark in _data()["cells"][name].split(","))


@cache
def numbered(section: str, name: str) -> dict[str, int]:
    """Each word with the number of its list, from 1."""
    lists = enumerate(_data()[section][name], 1)
    return {word: number for number, listed in lists for word in _keys(listed)}


@cache
def role_words() -> dict[str, RoleWord]:
    found = {}
    for name, lists in _data()["roles"].items():
        role, _, variant = name.partition("/")
        for rank, listed in enumerate(lists):
            found.update(dict.fromkeys(_keys(listed), RoleWord(role, variant, rank)))
    return found


def has_stem(word: str, stems: frozenset[str]) -> bool:
    """Whether the word is one of these, or starts or ends with one. A very short stem proves less."""
    return word in stems or any(
        (len(stem) > 2 and word.startswith(stem)) or (len(stem) > 3 and word.endswith(stem)) for stem in stems
    )


def says(text: str, section: str, name: str) -> bool:
    """Whether the text has a word of this list: alone, as two words, or as a long part of a compound."""
    listed, every = word_set(section, name), words(text)
    long = tuple(word for word in listed if len(word) > 4)
    return any(word in listed or word.startswith(long) or word.endswith(long) for word in every) or any(
        first + second in listed for first, second in pairwise(every)
    )


def length_type(text: str) -> str | None:
    return next(
        (name for name in ("total", "fork", "standard") if key(text) in word_set("length_types", name)), None
    )


def effort_unit(text: str) -> str:
    """ "hour", "net", "haul" or "day", from a header or a cell."""
    return next((unit for unit in _data()["effort_units"] if says(text, "effort_units", unit)), "")


def is_species(name: str) -> bool:
    return key(name) in numbered("names", "species")


def is_gear(name: str) -> bool:
    return key(name) in word_set("names", "gears") or key(name).endswith(
        tuple(word_set("names", "gear_endings"))
    )


@cache
def unit_words() -> dict[str, str]:
    return {word: unit for unit, listed in _data()["units"].items() for word in _keys(listed)}


@cache
def sex_words() -> dict[str, str]:
    meanings = {"female": "female", "male": "male", "unknown": ""}
    return {word: sex for name, sex in meanings.items() for word in word_set("sex", name)}


@cache
def sex_conventions() -> tuple[SexLetters, ...]:
    return tuple(
        SexLetters(
            {entry["female"]: "female", entry["male"]: "male", **dict.fromkeys(_keys(entry["unknown"]), "")},
            entry.get("finnish", False),
        )
        for entry in _data()["sex"]["conventions"]
    )


def is_vendace(name: str) -> bool:
    return numbered("names", "species").get(key(name)) == 1


def vendace_beside(header: str) -> str:
    """The name of vendace in the language of a species column's header."""
    names = _data()["names"]["vendace_by_header"]
    return next((name for word, name in names.items() if word in key(header)), "vendace")


def species_plain_forms() -> dict[str, str]:
    return _data()["names"]["species_plain_forms"]


def lake_genitives() -> dict[str, str]:
    return _data()["names"]["lake_genitives"]


def written(name: str) -> str:
    """A header or a code in the current language, as the importer will recognise it."""
    return dict(zip(("en", "fi", "sv"), _data()["written"][name], strict=True))[language()]
