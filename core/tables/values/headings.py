"""What a column's header says: its role and unit, or the sex, year or age that the whole column is of."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import pairwise

from core.tables.values.ages import is_age, read_age
from core.tables.values.classes import is_class, is_class_run
from core.tables.values.dates import full_year, is_winter
from core.tables.values.hints import LONGEST_HEADER, ORDINAL_WORDS, hinted_role, what_is_counted
from core.tables.values.numbers import is_number
from core.tables.values.vocabulary import (
    RoleWord,
    key,
    numbered,
    role_words,
    says,
    sex_words,
    unit_words,
    word_set,
    words,
)

STAGES = ("recruits", "stock", "larvae", "catch")
LOOSE = 9  # the rank of a role that is named among other words
_SITE = 3  # the rank of those words for a lake that may also name a place within one
_BRACKETED = re.compile(r"\(.*?\)|\[.*?\]")
_STUCK_UNIT = re.compile(r"(.{2,}?)(mm|cm|kg|g)")
_STUCK_SEX = re.compile(r"(?:num|n)([fm])")
_THOUSAND_KG = re.compile(r"(?:\b1[ .,]?000|tuhatta|tusen(?:tals)?) ?(?:kg|kiloa?)\b", re.IGNORECASE)
_SEX_LETTERS = frozenset("fmknwruij")


@dataclass(frozen=True)
class Heading:
    text: str = ""
    role: str = ""
    variant: str = ""
    rank: int = 0
    unit: str = ""
    tags: dict[str, str] = field(default_factory=dict)  # "sex", "letter" (perhaps a sex), "year", "age" …
    rest: str = ""  # the words beside a series' name, which may be a lake's

    @property
    def is_total(self) -> bool:
        says_total = set(words(self.text)) & (word_set("cells", "totals") | {"tot", "all"})
        return not self.role and (bool(says_total) or key(self.text) in word_set("cells", "wholes"))

    @property
    def is_site(self) -> bool:
        return self.role == "lake" and self.rank == _SITE

    @property
    def is_unused(self) -> bool:
        unused = word_set("headers", "unused")
        return not self.role and (key(self.text) in unused or bool(set(words(self.text)[-1:]) & unused))


@lru_cache(maxsize=4096)
def read_heading(text: str) -> Heading:
    text = " ".join(text.split())
    if len(text) > LONGEST_HEADER or not words(text):
        return Heading(text)
    if _THOUSAND_KG.search(text):
        return replace(read_heading(_THOUSAND_KG.sub("tonnes", text)), text=text)
    unit = _unit(text)
    tags = _tags(text)
    if tags.get("sex", tags.get("letter")) in ("female", "f") and unit == "%":
        return Heading(text, "female", unit=unit)
    if (counted := what_is_counted(text)) and not tags.keys() - {"letter"}:
        return Heading(text, counted, rank=1, unit="kpl" if counted == "catch" else unit)
    if found := _role(text):
        stuck = _STUCK_UNIT.fullmatch(key(text)) if key(text) not in role_words() else None
        letter = {"letter": tags["letter"]} if "letter" in tags else {}
        return Heading(text, *found, unit or (stuck[2] if stuck else ""), letter)
    if tags:
        return Heading(text, unit=unit, tags=tags)
    return _series_among_words(text, unit)


def read_stacked(upper: str, lower: str) -> Heading:
    """A header written in two rows."""
    above, below = read_heading(upper), read_heading(lower)
    if not upper or not lower:
        return above if upper else below
    whole = read_heading(f"{upper} {lower}")
    if above.role == "age" and is_age(lower):
        return replace(whole, role="", tags={"age": lower})
    if above.role == "length" and is_class(lower):
        return Heading(whole.text, unit=above.unit, tags={"length": lower})
    if above.role in ("count", "catch") and "sex" in below.tags:
        return replace(below, text=whole.text)
    if whole.tags or (whole.role and whole.rank != LOOSE):
        return whole
    for named, other in ((below, above), (above, below)):
        if named.role in STAGES:
            return replace(named, text=whole.text, rank=LOOSE, rest=other.text, tags=other.tags)
    if below.role or (below.tags and not above.role):
        is_lake = below.tags and not (above.tags or above.is_total)
        return replace(below, unit=below.unit or above.unit, rest=upper if is_lake else "")
    return replace(above, text=whole.text, unit=below.unit or above.unit) if above.role else whole


def is_unit(text: str) -> bool:
    return bool(_BRACKETED.fullmatch(text)) or (bool(words(text)) and words(text)[0] in unit_words())


def quantity_named(label: str) -> str:
    """What the numbers beside or under a label are: "count", "share", "size", or nothing known."""
    every = [word for word in words(label) if not word[0].isdigit()]
    roles = {_role_of(word) for word in every if len(word) > 1 or len(every) == 1}
    if "%" in every or says(label, "headers", "shares"):
        return "share"
    if roles & {"count", "sample_size"}:
        return "count"
    return "size" if roles & {"length", "weight"} or says(label, "headers", "means") else ""


def says_tonnes(title: str) -> bool:
    """As the unit of the table. After a number, tonnes are an amount, such as a quota."""
    every = words(_THOUSAND_KG.sub("tonnes", title))
    units = {
        unit_words().get(word)
        for before, word in pairwise(("", *every))
        if len(word) > 1 and (not before.isdigit() or _is_year(before))
    }
    return "t" in units and "kg" not in units


def header_score(row: Sequence[str]) -> float:
    """Two for each role that the row names, less for what belongs in a row of data or a title."""
    cells = [cell.strip() for cell in row if cell.strip()]
    headings = [read_heading(cell) for cell in cells]
    roles = {
        heading.role
        for heading in headings
        if heading.role and heading.rank != LOOSE and (len(heading.text) > 1 or len(cells) == 2)
    }
    numbers = [cell for cell in cells if is_number(cell)]
    is_run = is_label_run(numbers) or (bool(roles) and is_class_run(numbers))
    is_across = is_run and (len(numbers) > 2 or _is_year(numbers[0]))
    is_across |= is_class_run([cell for cell in cells if is_class(cell) and not is_number(cell)])
    score = 2 * max(len(roles), is_across) + 0.01 * len(cells)
    if any(cell.endswith(":") for cell in cells) and not all(cell.endswith(":") for cell in cells):
        score -= 2 * len(roles) - 0.5
    return score if is_run else score - 1.5 * len(numbers)


def is_label_run(cells: Sequence[str]) -> bool:
    """Whether these are years in order, or ages one after another, as across the top of a table."""
    if len(cells) < 2:
        return False
    if all(_is_year(cell) for cell in cells):
        return list(cells) in (sorted(set(cells)), sorted(set(cells), reverse=True))
    if not all(map(is_age, cells)):
        return False
    ages = [read_age(cell)[0] for cell in cells]
    return ages[0] <= 10 and ages == [ages[0] + step for step in range(len(ages))]


def _is_year(word: str) -> bool:
    return bool(re.fullmatch(r"(18|19|20)[0-9]{2}", word))


def _unit(text: str) -> str:
    if re.search(r"[(\[]in\.?[)\]]|_in$", text, re.IGNORECASE):
        return "in"
    units = [unit_words()[word] for word in words(text) if word in unit_words()]
    return "%" if "%" in units else units[0] if units else ""


def _role(text: str) -> RoleWord | None:
    known = role_words()
    every = words(text)
    if "".join(every) in known:
        return known["".join(every)]
    plain = word_set("headers", "qualifiers") | numbered("names", "species").keys()
    if any(word in known and known[word].role == "age" for word in every):
        plain |= word_set("headers", "age_qualifiers")
    if len(every) == 2 and every[1] in ORDINAL_WORDS and every[0] not in ("total", "tot"):
        return None
    for some in (every, words(_BRACKETED.sub(" ", text))):
        unitless = [word for word in some if word not in unit_words()]
        for kept in (
            some,
            unitless,
            *([word for word in part if word not in plain] for part in (unitless, some)),
        ):
            found = known.get("".join(kept))
            if found and (found.role != "lake" or kept == some):  # "area V" is one area
                return _with_variant(found, every)
        named = [known.get(word) for word in unitless if word not in plain]
        if len(named) > 1 and all(named) and len({found.role for found in named if found}) == 1:
            return named[0] and _with_variant(named[0], every)  # "Ikä / Ålder"
    stuck = _STUCK_UNIT.fullmatch("".join(every))
    found = known.get(stuck[1]) if stuck else None
    return found if found and found.role in ("length", "weight", "catch") else None


def _with_variant(found: RoleWord, every: Sequence[str]) -> RoleWord:
    """Notice the bracket of "Length (fork)" or "Ikä (kesää)"."""
    for word in every:
        other = role_words().get(word) or role_words().get(word + found.role)
        if other and other.role == found.role and other.variant:
            return other
    if found.role == "age" and set(every) & word_set("ages", "summers"):
        return found._replace(variant="seasons")
    return found


def _tags(text: str) -> dict[str, str]:
    """Read "numF", "Age 3", "year74" or "2021 koiraat". Any word that says something else spoils it."""
    if _is_year(text):
        return {"year": text}
    if is_winter(text):
        return {"year": text[:4]}
    if sum(map(_is_year, words(text))) > 1:
        return {}  # several years together
    if is_age(text) and len(text) > 1 and not is_number(text) and read_age(text)[0] < 100:
        return {"age": text}
    if key(text) in sex_words():
        return {"sex": sex_words()[key(text)]}
    if stuck := _STUCK_SEX.fullmatch(key(text)):
        return {"letter": stuck[1]}
    every = words(text)
    roles = {role_words()[word].role for word in every if word in role_words()}
    tags = {}
    for word in every:
        if word in sex_words():
            tags["sex"] = sex_words()[word]
        elif _is_year(word):
            tags["year_class" if "year_class" in roles else "year"] = word
        elif word.isdigit() and len(word) == 2 and "year" in roles and "age" not in roles:
            tags["year"] = str(full_year(int(word)))
        elif word[0].isdigit() and len(word) < 4 and is_age(word) and "age" not in tags:
            tags["age"] = word
        elif word in _SEX_LETTERS and tags.get("letter", "n") == "n":
            tags["letter"] = word
        elif not (_is_filler(word) or (_role_of(word) == "year_class" and any(map(_is_year, every)))):
            return {}
    return {name: tag for name, tag in tags.items() if name != "letter" or "sex" not in tags}


def _role_of(word: str) -> str:
    return role_words()[word].role if word in role_words() else ""


def _is_filler(word: str) -> bool:
    return _role_of(word) in ("count", "catch", "age", "year", "sex") or word in (
        "no",
        "of",
        "fish",
        "x",
        "y",
        "a",
        "%",
    )


def _series_among_words(text: str, unit: str) -> Heading:
    if hinted_role(text) in ("age", "length", "year") and {"at", "of", "vid", "bei"} & set(words(text)):
        return Heading(text, unit=unit)  # "age at catch"
    pieces = re.findall(r"[^\s_.,:;()\[\]/]+", text)
    for size in (2, 1):
        for start in range(len(pieces)):
            name = key("".join(pieces[start : start + size]))
            found = role_words().get(name)
            if found and found.role in STAGES and len(name) > 3:
                rest = " ".join(pieces[:start] + pieces[start + size :])
                return Heading(text, found.role, rank=LOOSE, unit=unit, rest=rest)
    return Heading(text, unit=unit)
