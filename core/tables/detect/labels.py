"""A lake, time, species or the like that is named only in a title, a header, or a sheet's or file's name."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from pathlib import PurePath

from core.tables.model.cells import Origin
from core.tables.model.plan import Label
from core.tables.values.dates import is_date, possible_orders, read_date
from core.tables.values.headings import STAGES, read_heading
from core.tables.values.vocabulary import (
    has_stem,
    is_gear,
    key,
    lake_genitives,
    numbered,
    role_words,
    says,
    sex_words,
    species_plain_forms,
    unit_words,
    word_set,
    words,
)

_NAME = re.compile(r"[^\W\d_]+(?:-[^\W\d_]+)*")
_LAKE_FIRST = re.compile(r"\bLake(?: [A-ZÅÄÖ][\w-]+)+")
_YEAR = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)")
_YEAR_RANGE = re.compile(r"(?:19|20)\d\d ?[-–/] ?\d\d(?![-/\d])")
_DATE = re.compile(r"\d{1,4}[./-]\d{1,2}[./-]\d{1,4}")
_FINNISH_CASE = re.compile(r"(?<=kuu)(n|ssa|lta|sta|ta)$")
_LONE_YEAR = re.compile(r"(?<![^\W_])(?:19|20)\d\d(?![^\W_])")
_FINNISH_GENITIVE = re.compile(r"[aeiouyäö]n$")
_CLAUSE = re.compile(r"[(\[]|[,;] | [-–] ")
_ENGLISH_NOT = re.compile(r"\bnot [a-z]", re.IGNORECASE)
_STATED = ("lake", "year", "date", "species", "gear")


def lake_named(text: str) -> str | None:
    """The lake in a title such as "Puulaveden muikut 2021", if there is just one."""
    found = set(_LAKE_FIRST.findall(text)) or _genitives(text)
    if not found:
        for word in _NAME.findall(text):
            for genitive, plain in lake_genitives().items():
                word = word.removesuffix(genitive) + plain if word.endswith(genitive) else word
            is_lake = key(word).endswith(tuple(word_set("names", "lake_endings")))
            if (
                is_lake
                and key(word) not in role_words()
                and key(word) not in word_set("names", "lake_endings")
            ):
                found.add(word)
    return found.pop() if len(found) == 1 else None


def _genitives(text: str) -> set[str]:
    """The lakes of "Puulan muikut" and "Vätterns siklöja"."""
    found = set()
    for word, following in pairwise(_NAME.findall(text)):
        if not word.istitle() or is_everyday(word) or is_everyday(word[:-1]) or not following.islower():
            continue
        if key(following) in word_set("names", "after_finnish_genitive") and _FINNISH_GENITIVE.search(word):
            ending = next((each for each in lake_genitives() if word.endswith(each)), "n")
            found.add(word.removesuffix(ending) + lake_genitives().get(ending, ""))
        elif key(following) in word_set("names", "after_swedish_genitive") and word.endswith("ns"):
            found.add(word[:-1])
    return found


def lake_beside_year(text: str, *, or_date: bool = False) -> str | None:
    """The "Puula" of "Puula 2019": one proper name, a year that stands apart, and everyday words."""
    name = proper_name(text)
    is_one_word = name.istitle() and " " not in name and not re.search(r"[a-z]\d", text)
    is_dated = has_lone_year(text) or (or_date and any(map(is_date, _DATE.findall(text))))
    return name if is_one_word and is_dated else None


def has_lone_year(text: str) -> bool:
    """One that is not part of a date, a range or a word."""
    return bool(year_named(text, in_date=False) and _LONE_YEAR.search(text))


def year_named(text: str, *, in_date: bool) -> str | None:
    """The one year in a title. A whole date counts only `in_date`: it may be the day of printing."""
    text = _before_printing(text)
    if _YEAR_RANGE.search(text):
        return None
    years = set(_YEAR.findall(text if in_date else _DATE.sub(" ", text)))
    return years.pop() if len(years) == 1 else None


def _before_printing(text: str) -> str:
    """The "Samples 2021" of "Samples 2021 (updated 3.6.2024)"."""
    clauses = _CLAUSE.split(text)
    for place, clause in enumerate(clauses):
        if set(words(clause)) & word_set("names", "printed") or "©" in clause:
            return " ".join(clauses[:place])
    return text


def month_named(text: str, *, in_date: bool) -> str | None:
    """The one month in a title, as a number. Jan and Helmi count only on their own or before a year."""
    text = _before_printing(text)
    months = numbered("dates", "months")
    every = [_FINNISH_CASE.sub("", word) for word in words(text)]
    named = {word for word in every if word in months and word not in word_set("names", "plain")}
    is_sure = (
        len(every) == 1
        or any(len(word) > 4 and word + "kuu" not in months for word in named)
        or any(word in named and _YEAR.fullmatch(following) for word, following in pairwise(every))
    )
    found = {months[word] for word in named if is_sure}
    for date in _DATE.findall(text) if in_date else ():
        for order in ("dmy",) if "." in date else possible_orders(date) or ("dmy",):
            with suppress(ValueError):
                found.add(int(read_date(date, order)[1]))
    return str(found.pop()) if len(found) == 1 else None


def gear_named(text: str) -> str | None:
    gears = {word.lower() for word in _NAME.findall(text) if is_gear(word)}
    gears -= {"not"} if _ENGLISH_NOT.search(text) else set()
    return gears.pop() if len(gears) == 1 else None


def gear_in_title(title: str, row: int = 0) -> Iterator[Label]:
    """In a short title. In a form's "Antal nät: 12" or in a sentence, the word may be about anything."""
    is_short = ":" not in title and len(title.split()) <= 6 and not says(title, "hints", "count")
    if is_short and (gear := gear_named(title)):
        yield Label("gear", gear, "title", row)


def role_of_name(name: str) -> str:
    """What a name over a column of numbers is: a date, a month, a species, a gear, or else a lake."""
    if is_date(name):
        return "date"
    if (
        len(every := words(name)) == 2
        and every[1].isdigit()
        and every[0] in word_set("headers", "effort_units")
    ):
        return "gear"  # "Net 2"
    known = {
        "month": numbered("dates", "months"),
        "species": numbered("names", "species"),
    }
    return next(
        (role for role, names in known.items() if key(name) in names), "gear" if is_gear(name) else "lake"
    )


def stated_labels(cells: Sequence[str], row: int) -> Iterator[Label]:
    """Read "Lake: Puula", in one cell or in two. A form may have several such pairs in a row."""
    filled = [cell for cell in cells if cell]
    for cell, following in zip(filled, [*filled[1:], ""], strict=False):
        name, colon, text = cell.partition(":")
        role = read_heading(name).role
        text = text.strip() or following
        if role in _STATED and text and (colon or not _is_field_name(text)) and not text.endswith(":"):
            if role == "year":
                text = year_named(text, in_date=True) or ""
            if text and (role != "date" or is_date(text)):
                yield Label(role, text, "title", row)


def _is_field_name(text: str) -> bool:
    return read_heading(text).role in (*_STATED, "age", "sex", "length", "weight", "count") and len(text) > 2


def labels_under(names: Sequence[str], values: Sequence[str]) -> Iterator[Label]:
    """Read a form that has the names of its fields in one row, and their values in the next."""
    if is_form_header(names):
        for name, value in zip(names, values, strict=True):
            yield from stated_labels([name, value], 0) if name else ()


def is_form_header(cells: Sequence[str]) -> bool:
    """Whether the row names only what a whole sample has, such as its lake and date."""
    roles = [read_heading(cell).role for cell in cells if cell]
    return sum(role in _STATED for role in roles) > max(1, len(roles) / 2) and set(roles) <= {
        *_STATED,
        "",
        "effort",
    }


def labels_in(text: str, source: str, row: int = 0, *, in_date: bool) -> Iterator[Label]:
    if lake := lake_named(text):
        yield Label("lake", lake, source, row)
    if year := year_named(text, in_date=in_date):
        yield Label("year", year, source, row)
    if month := month_named(text, in_date=in_date):
        yield Label("month", month, source, row)
    if (stage := read_heading(text).role) in STAGES and len(text) > 2:
        yield Label("series", stage, source, row)
    sexes = {sex_words()[word] for word in words(text) if len(word) > 3 and sex_words().get(word)}
    if len(sexes) == 1:
        yield Label("sex", sexes.pop(), source, row)
    species = {numbered("names", "species").get(key(word)): word.lower() for word in _NAME.findall(text)}
    species.pop(None, None)
    if len(species) == 1:
        name = next(iter(species.values()))
        yield Label("species", species_plain_forms().get(name, name), source, row)


def file_stem(origin: Origin) -> str:
    return PurePath(origin.file).stem


def proper_name(text: str) -> str:
    """What is left of a name when the everyday words are gone: the "Puula" of "Puula samples 2021"."""
    if len(genitives := _genitives(text)) == 1:
        return genitives.pop()
    kept = [word for word in _NAME.findall(text) if len(word) > 2 and not is_everyday(word)]
    return " ".join(kept) if len(kept) <= 3 and any(word[0].isupper() for word in kept) else ""


def is_everyday(word: str) -> bool:
    known = (
        word_set("names", "plain"),
        word_set("names", "summaries"),
        role_words(),
        sex_words(),
        unit_words(),
        numbered("dates", "months"),
        numbered("names", "species"),
    )
    if is_gear(word) or any(key(word) in each for each in known):
        return True
    is_lake = key(word).endswith(tuple(word_set("names", "lake_endings"))) or word.endswith(
        ("järven", "veden")
    )
    return not is_lake and has_stem(key(word), word_set("names", "plain_stems"))
