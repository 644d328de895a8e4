"""How a table writes its ages, sexes and blanks, each decided for the whole column."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from core.messages import InputError, phrase
from core.tables.detect.drafting import Drafting
from core.tables.model.plan import Answer, Question
from core.tables.values.ages import Notation, is_age, read_age
from core.tables.values.numbers import is_formula, is_missing
from core.tables.values.sexes import codes_in, listed_codes, settle
from core.tables.values.vocabulary import is_species, is_vendace, vendace_beside, word_set, words


def decide_ages(table: Drafting) -> None:
    column = table.plan.column("age")
    in_seasons = column is not None and column.variant == "seasons"
    texts = [column.tags["age"] for column in table.plan.columns if "age" in column.tags]
    for place in table.plan.places("age"):
        texts += table.cells(place).tally()
    ages = [read_age(text) for text in texts if is_age(text)]
    bare = {age for age, notation in ages if notation == Notation.BARE}
    plus = {age for age, notation in ages if notation == Notation.PLUS and age > 0}
    closes = table.plan.gives("count") and bool(bare and plus) and min(plus) > min(bare)
    options = table.options
    table.plan = replace(
        table.plan,
        bare_ages=options.bare_ages or ("seasons" if in_seasons else "winters"),
        plus_group=closes if options.plus_group is None else options.plus_group,
        winter_to_previous=options.winter_to_previous is not False,
    )


def decide_sexes(table: Drafting) -> None:
    told = dict.fromkeys(listed_codes(table.options.unsexed), "")
    told.update(dict.fromkeys(listed_codes(table.options.female), "female"))
    told.update(dict.fromkeys(listed_codes(table.options.male), "male"))
    for place in table.plan.places("sex")[:1]:
        header = table.plan.columns[place].header
        codes = codes_in(table.cells(place).tally())
        rest = {code: rows for code, rows in codes.items() if code not in told}
        is_told = len(rest) < len(codes)
        meanings = settle(rest, finnish=bool(set(words(header)) & word_set("sex", "finnish_headers")))
        if is_told and {"female", "male"} <= set(told.values()):
            # Beside the user's own pair, other numbers and letters stand for fish that were not sexed.
            others = {code: "" for code in rest if re.fullmatch(r"\w|-?\d+", code)}
            meanings = {**others, **(meanings or {})}
        if meanings is None:
            table.questions.append(Question(_which_sex(header, codes), "female", (place,)))
        table.plan = replace(table.plan, sex_codes={**(meanings or {}), **(told if is_told else {})})


def _which_sex(header: str, codes: Counter[str]) -> InputError:
    return InputError(
        "sex_codes",
        "The codes in the column {header} ({codes}) are not used the same way everywhere. "
        "Say which is female and which is male (female=CODE male=CODE).",
        header=header,
        codes=tuple(sorted(code.upper() for code, _ in codes.most_common(8))),
    )


def decide_blanks(table: Drafting) -> None:
    blanks = table.options.blanks
    places = table.plan.places("count")
    has_lengths_across = any("length" in column.tags for column in table.plan.columns)
    is_age_length_key = table.plan.places("length") and any(
        "age" in column.tags for column in table.plan.columns
    )
    if not blanks and (has_lengths_across or is_age_length_key):
        blanks = "zero"  # most cells of such a table are empty, and nobody writes the zeros
    elif any(table.plan.columns[place].variant == "tick" for place in places):
        blanks = "zero"
    elif not blanks and len(places) == 1 and table.plan.gives("length", "weight"):
        # Among measured fish, a number is often written only where a row stands for several.
        is_seldom = table.cells(places[0]).map(lambda text: text[:1].isdigit()).mean() < 0.7
        blanks = "one" if is_seldom and not table.plan.columns[places[0]].tags else None
    elif not blanks and places and all(table.cells(place).tally().keys() <= {"1"} for place in places):
        blanks = "zero" if table.plan.gives("length", "weight") else None  # a 1 under the fish's own sex
    table.plan = replace(table.plan, blanks=blanks or "unknown")


def decide_blank_species(table: Drafting) -> None:
    """Where the species is written only for the bycatch, the other rows are vendace."""
    for place in table.plan.places("species"):
        if table.options.blank_species is not None:
            table.change(place, blank_name=table.options.blank_species.strip(), fill_down=False)
            continue
        names = [name for name in table.cells(place).tally() if not is_missing(name)]
        if not names or any(map(is_vendace, names)):
            continue
        is_unsure = table.plan.columns[place].fill_down and not (
            table.options.fill_down or _opens_samples(table, place)
        )
        blank = (table.cells(place) if is_unsure else table.written_out(place)).map(is_missing)
        if blank.mean() < 0.1:
            continue
        if blank.mean() >= 0.5 and all(map(is_species, names)) and not is_unsure:
            table.change(place, blank_name=vendace_beside(table.plan.columns[place].header))
        else:
            table.questions.append(_which_species(table, place, int(blank.sum()), names))


def _opens_samples(table: Drafting, place: int) -> bool:
    """Whether the column is written only at the top, and where a new lake, date or the like begins."""
    begins = np.arange(table.used.sum()) == 0
    for other in table.plan.places("lake", "date", "year", "month", "gear"):
        begins[1:] |= np.diff(table.written_out(other).codes) != 0
    return bool(begins[table.cells(place).filled].all())


def _which_species(table: Drafting, place: int, rows: int, names: list[str]) -> Question:
    vendace = vendace_beside(table.plan.columns[place].header)
    error = InputError(
        "blank_species",
        "Some rows name a species ({names}), but {rows:,} do not. Say which species those are "
        "(blank_species=NAME).",
        names=tuple(names[:8]),
        rows=rows,
    )
    answers = [Answer(phrase("They are “{name}”", name=vendace), {"blank_species": vendace})]
    if table.cells(place)[0]:
        answers.append(Answer(phrase("They repeat the one above"), {"fill_down": True}))
    elif len(names) == 1:
        answers.append(Answer(phrase("They are “{name}”", name=names[0]), {"blank_species": names[0]}))
    return Question(error, answers=tuple(answers))


def decide_other_catches(table: Drafting) -> None:
    """With a column for each species, a day on which only other fish were caught gave no vendace."""
    plan = table.plan

    def species_in(place: int) -> list[str]:
        return [word for word in words(plan.columns[place].header) if is_species(word)]

    if plan.kind == "logbook" and any(map(species_in, plan.places("catch"))):
        table.plan = replace(plan, other_catches=tuple(filter(species_in, plan.places(""))))


def check_formulas(table: Drafting) -> None:
    """Some programs write formulas without their results."""
    for place, column in enumerate(table.plan.columns):
        texts = table.sheet.columns[place].texts
        if (
            column.role
            and any(map(is_formula, texts[:100]))
            and table.cells(place).map(is_formula).mean() > 0.5
        ):
            error = InputError(
                "uncalculated_formulas",
                "The column {header} holds formulas that have never been calculated. Open the file in a "
                "spreadsheet program, save it there, and import it again.",
                header=column.header,
            )
            table.questions.insert(0, Question(error, columns=(place,)))
