"""What the parts of a header suggest, where the whole of it is no known name."""

import re
from functools import lru_cache

from core.tables.values.vocabulary import has_stem, key, role_words, says, sex_words, word_set, words

LONGEST_HEADER = 80
_PER = re.compile(r"(?:/|\bper\b) ?([^\W\d]+)", re.IGNORECASE)
_HINTED_ROLES = ("age", "length", "weight", "year", "sex", "count", "catch", "effort", "species", "lake")
ORDINAL_WORDS = ("number", "num", "no", "nr")  # after another word, as in "haul number", they count nothing


@lru_cache(maxsize=4096)
def hinted_role(text: str) -> str:
    """The one role that a part of the header speaks of, as "agecap" and "Päiväsaalis" do. Only a hint."""
    every = words(text)
    if len(text) > LONGEST_HEADER or says(text, "hints", "other_things") or any(map(sex_words().get, every)):
        return ""
    qualifiers = word_set("headers", "qualifiers") | word_set("headers", "age_qualifiers")
    stems = {*every, *(word.removeprefix(first) for word in every for first in qualifiers if len(first) > 2)}
    roles = {role for role in _HINTED_ROLES if any(has_stem(word, word_set("hints", role)) for word in stems)}
    if says(text, "headers", "age_qualifiers"):
        roles &= {"age"}
    if len(every) > 1 and every[-1] in ORDINAL_WORDS:
        roles.discard("count")
    if "catch" in roles:  # "age at catch" is an age, and "catch weight" a catch
        roles.discard("catch" if roles & {"age", "length", "year"} else "weight")
    if roles & {"age", "catch", "effort"}:
        roles -= {"year", "count"}  # "age in years", "saalismäärä"
    return roles.pop() if len(roles) == 1 else ""


def is_per_effort(header: str) -> bool:
    return any(key(unit) in word_set("headers", "effort_units") for unit in _PER.findall(header))


def what_is_counted(text: str) -> str:
    """ "Antal drag" and "n_nets" are an effort, and "catch_n" is a catch in numbers."""
    every = [word for word in words(text) if word not in ("of", "total")]
    if len(every) != 2 or is_per_effort(text) or every[1] in ORDINAL_WORDS[2:]:
        return ""
    roles = [role_words()[word].role if word in role_words() else "" for word in every]
    for counter, counted in ((0, 1), (1, 0)):
        if roles[counter] == "count" or every[counter] in ORDINAL_WORDS:
            if roles[counted] == "catch" and every[counted] != "kg":
                return "catch"
            is_gear = every[counted] in word_set("headers", "effort_units")
            if (roles[counted] == "effort" or is_gear) and not (counter and every[1] in ORDINAL_WORDS):
                return "effort"
    return ""
