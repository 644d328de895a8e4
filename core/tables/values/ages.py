"""Ages in the notations of four languages."""

import math
import re
from enum import IntEnum

import numpy as np

from core.tables.values.numbers import is_missing, number_or_nan, unwrapped
from core.tables.values.vocabulary import fold, key, numbered, word_set

_NUMBERED = re.compile(r"(≥|>=)? ?(\d{1,4}(?:[.,]\d+)?) ?(\+)?[ -]*([a-z][a-z. ]*)?(\+)?", re.ASCII)
_ROMAN = re.compile(r"(?:a[gk] ?)?(x{0,2})(ix|iv|v?i{0,3}) ?(\+)?")
_ONES = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
_NOT_AGED = (99, 999, 9999)


class Notation(IntEnum):
    BARE = 0  # 2: winters or growing seasons, as the plan says
    PLUS = 1  # 2+: two winters, and growth since
    SUMMERS = 2  # 3-kesäinen, tresomrig
    YEARS = 3  # 2 v, tvåårig
    OR_OLDER = 4  # ≥5: a bare number that is a plus group
    PLUS_OR_OLDER = 5  # ≥5+


def read_age(text: str) -> tuple[float, Notation]:
    """The number as written, and its notation. Raises ValueError."""
    if is_missing(text):
        return math.nan, Notation.BARE
    folded = " ".join(fold(unwrapped(text)).split())
    if written := _NUMBERED.fullmatch(folded):
        number, ending = float(written[2].replace(",", ".")), key(written[4] or "")
        notation = _notation(ending, bool(written[3] or written[5]), or_older=bool(written[1]))
        if number in _NOT_AGED or (notation == Notation.SUMMERS and number < 1):
            raise ValueError(text)
        return number, notation
    if "e" in folded and 0 <= (number := number_or_nan(folded)) < min(_NOT_AGED):  # 2.00E+00
        return number, Notation.BARE
    if (roman := _ROMAN.fullmatch(folded)) and (roman[1] or roman[2]):
        return 10 * len(roman[1]) + _ONES.index(roman[2]), Notation.PLUS if roman[3] else Notation.BARE
    if "?" not in text:
        word = key(text)
        if word in word_set("ages", "young_of_the_year"):
            return 0, Notation.PLUS
        for numeral, number in numbered("ages", "numerals").items():
            if word.startswith(numeral) and (ending := word[len(numeral) :]) in _long_endings():
                return number, _notation(ending, plus=False, or_older=False)
    raise ValueError(text)


def age_or_nan(text: str) -> float:
    try:
        return read_age(text)[0]
    except ValueError:
        return math.nan


def is_age(text: str) -> bool:
    return not math.isnan(age_or_nan(text))


def _long_endings() -> set[str]:
    return {word for word in word_set("ages", "summers") | word_set("ages", "years") if len(word) > 3}


def _notation(ending: str, plus: bool, or_older: bool) -> Notation:
    if ending in word_set("ages", "summers") and not (plus or or_older):
        return Notation.SUMMERS
    if or_older or ending in word_set("ages", "or_older"):
        return Notation.PLUS_OR_OLDER if plus else Notation.OR_OLDER
    if ending and ending not in word_set("ages", "years"):
        raise ValueError(ending)
    return Notation.PLUS if plus else Notation.YEARS if ending else Notation.BARE


def completed_winters(
    written: np.ndarray, notation: np.ndarray, under_ice: np.ndarray, bare_as_seasons: bool
) -> np.ndarray:
    """The age in the growing season that the fish belongs to. Birthdays fall on 1 January."""
    bare = np.isin(notation, (Notation.BARE, Notation.OR_OLDER))
    counts_seasons = (notation == Notation.SUMMERS) | (bare & bare_as_seasons)
    had_birthday = under_ice & (bare | (notation == Notation.YEARS))
    return written - (counts_seasons | had_birthday)
