"""Rules for tables of fish with a column for each age, sex, year or length class."""

import re

import numpy as np

from core.i18n import N_
from core.messages import InputError, phrase
from core.tables.detect.guessing import correlation, mostly, names_quantities
from core.tables.detect.labels import role_of_name
from core.tables.detect.rules.evidence import Alternative, Candidate, Dilemma, Evidence, rule
from core.tables.detect.rules.series import name_row_labels
from core.tables.model.plan import Answer, Question
from core.tables.values.ages import Notation, age_or_nan, is_age, read_age
from core.tables.values.classes import class_or_nan, is_class, is_class_run, is_open_class, is_range
from core.tables.values.headings import is_label_run, read_heading
from core.tables.values.hints import hinted_role
from core.tables.values.vocabulary import key, marks, says, word_set, words

_IN_PER_CENT = re.compile(r"(?<![\d\s])\s*%|pro[sc]ent|per ?cent|prozent", re.IGNORECASE)
_OLDEST_FIRST_AGE = 4  # a run of whole numbers that starts later may as well be centimetres
_SHORTEST_SURE_CLASS = 11


@rule(N_("The headers are length classes, and the cells are numbers of fish."))
def length_classes_across(table: Evidence) -> None:
    told = table.options.numbers_across
    headed = [column for column in table.columns if is_class(_label(column)) and not column.role]
    labels = [_label(column) for column in headed]
    are_stacked = any("length" in column.tags for column in headed)
    if told == "ages" or table.filled("length") or not (is_class_run(labels) or are_stacked or told):
        return
    if is_label_run(labels) and not (
        told or are_stacked or table.filled("age") or _speaks_of(table, "length")
    ):
        if class_or_nan(labels[0]) <= _OLDEST_FIRST_AGE or _speaks_of(table, "age"):
            return
        if class_or_nan(labels[0]) < _SHORTEST_SURE_CLASS:
            table.questions.append(_ages_or_lengths(labels))
            return
    headed += [column for column in table.columns if is_open_class(column.heading.text) and not column.role]
    for column in headed:
        column.tags = {"length": _label(column)}
    for corner in table.open("length"):
        corner.role = ""


def _label(column: Candidate) -> str:
    return column.tags.get("length", column.heading.text)


def _speaks_of(table: Evidence, role: str) -> bool:
    texts = [*table.titles, *(column.name for column in table.columns)]
    named = {
        read_heading(word).role or hinted_role(word)
        for text in texts
        for word in words(text)
        if len(word) > 1
    }
    return role in named


def _ages_or_lengths(labels: list[str]) -> Question:
    error = InputError(
        "ages_or_lengths",
        "The columns are headed {first} to {last}. Are these ages, or lengths in centimetres? "
        "Say which (numbers_across=ages or numbers_across=lengths).",
        first=labels[0],
        last=labels[-1],
    )
    return Question(error, "numbers_across")


@rule(N_("Each column of counts has a mean size beside it, which is no fish's own."))
def means_beside_counts(table: Evidence) -> None:
    counts = table.tagged("age", "year", "sex")
    for role in ("length", "weight") if len(counts) > 1 and table.has_unique_rows() else ():
        if len(means := table.open(role)) == len(counts) and len({column.rank for column in means}) == 1:
            for column in means:
                column.role = ""


@rule(N_("Beside each fish's own age or length, these columns are not numbers of fish."))
def single_fish_have_no_counts_across(table: Evidence) -> None:
    """They are lengths at earlier ages, or the ages that several people read."""
    by_age = [column for column in table.tagged("age") if not column.chosen]
    if not by_age or table.options.cells_are_counts:
        return
    lengths = table.filled("length")
    has_ages = any(not np.isnan(column.ages).all() for column in table.filled("age"))
    is_key = bool(lengths) and len(by_age) > 2 and table.has_unique_rows(*lengths)
    is_key |= any(mostly(column.sample, is_range) for column in lengths)
    are_readings = len(by_age) > 1 and all(_read_alike(by_age[0], column) for column in by_age[1:])
    is_measured = bool(table.filled("length", "weight"))
    is_named_age = all(read_heading(column.name.rstrip("0123456789+._ ")).role == "age" for column in by_age)
    are_sizes = is_measured and rise_with_age(table, by_age)
    if has_ages or are_readings or are_sizes or table.filled("weight") or (is_measured and not is_key):
        for column in by_age:
            is_reading = (
                (is_named_age or are_readings)
                and not are_sizes
                and np.median(np.append(column.known, 0)) < 30
            )
            column.role, column.tags = "age" if is_reading and not column.empty else "", {}
        table.confirms_age |= are_readings and not is_named_age


def _read_alike(one: Candidate, other: Candidate) -> bool:
    """As two people's readings of the same fish do. Counts of two ages are equal only where both are 0."""
    rows = one.numbers + other.numbers > 0
    are_ages = rows.sum() > 5 and one.known.max() < 30
    return bool(
        are_ages
        and np.mean((one.numbers == other.numbers)[rows]) > 0.5
        and correlation(one.ages, other.ages) > 0.6
    )


@rule(N_("The headers say which fish each column counts."))
def counts_across(table: Evidence) -> None:
    counts = table.tagged("sex", "age", "year", "year_class", "length")
    if any(column.chosen and column not in counts for column in table.having("count")):
        return
    lengths = table.filled("length", "weight")
    if lengths and _tick_the_sex(counts):
        take_as_counts(table, counts)
        for column in counts:
            column.variant = "tick"
        return
    counts = [column for column in counts if column.empty or column.holds_numbers]
    are_ticks = all(set(column.known) <= {0, 1} for column in counts)
    is_by_length = any("length" in column.tags for column in counts)
    if not counts:
        return
    # Single fish that were both measured and weighed are all different too.
    may_be_classes = len(lengths) == 1 or table.has_length_classes()
    if lengths and not (
        are_ticks
        or is_by_length
        or table.options.cells_are_counts
        or table.has_unique_rows(*(lengths if may_be_classes else ()))
    ):
        cause = phrase(
            "Each row has a size, as one fish does, but {headers} could be numbers of fish.",
            headers=tuple(column.name for column in counts[:6]),
        )
        unused = Alternative("column.count=none", {}, {column.place: "" for column in counts})
        counted = Alternative("cells_are_counts=true", {"cells_are_counts": True}, {})
        table.dilemmas.append(Dilemma("fish_or_counts", cause, (unused, counted)))
    take_as_counts(table, counts)


def _tick_the_sex(columns: list[Candidate]) -> bool:
    """Whether each fish has at most one mark, such as x or 1, under "Male" and "Female"."""
    if len(columns) < 2 or any(column.tags.keys() - {"letter"} != {"sex"} for column in columns):
        return False
    ticks = [column.sample.map(lambda text: text.lower() in marks("yes")) for column in columns]
    only_ticks = all(
        text.lower() in marks("yes") or text in ("0", "-")
        for column in columns
        for text in column.sample.tally()
    )
    return only_ticks and np.sum(ticks, axis=0).max() == 1


def take_as_counts(table: Evidence, counts: list[Candidate]) -> None:
    """Another column of counts is then their total, and a weight is that of all the fish of the row."""
    table.rename("count", "")
    in_per_cent = len(counts) > 1 and any(map(_IN_PER_CENT.search, table.titles))
    for column in counts:
        column.role = "count"
        is_share = in_per_cent or column.heading.unit == "%" or column.has_per_cent_signs
        column.variant = "share" if is_share else ""
        if column.heading.rest and not table.having(role := role_of_name(column.heading.rest)):
            column.tags[role] = column.heading.rest
    if any("length" in column.tags for column in counts):
        for column in table.open("weight"):
            column.role = ""
    side = table.columns[0]
    is_corner = side.heading.role == "age" and not (side.role or side.chosen)
    if is_corner and not any(read_heading(text).role for text in side.sample.tally()):
        name_row_labels(table, "lake")


@rule(N_("The column counts the rest of the sample: older fish, or those whose age or sex was not told."))
def rest_of_the_sample(table: Evidence) -> None:
    counts = table.having("count")
    parted_by = {tag for column in counts for tag in column.tags} - {"letter"}
    if parted_by not in ({"age"}, {"sex"}) or any(column.variant == "tick" for column in counts):
        return
    tag = parted_by.pop()
    beyond = [column for column in counts if column.name.startswith(">") and tag == "age"]
    named = [column for column in counts if column not in beyond and tag in column.tags]
    rest = sum(np.nan_to_num(column.numbers) for column in counts)
    totals = [
        column.numbers
        for column in table.columns
        if column.heading.is_total or column.heading.role == "count"
    ]
    for column in [*beyond, *filter(lambda column: column.is_spare_number, table.free())] if named else ():
        if tag == "age" and (column in beyond or key(column.name) in word_set("headers", "older")):
            oldest = max((other.tags["age"] for other in named), key=age_or_nan)
            column.tags = {"age": f"≥{age_or_nan(oldest) + 1:g}{oldest.lstrip('0123456789')}"}
        elif (
            column.name == "?"
            or key(column.name) in word_set("headers", "untold")
            or (
                column.known.any()
                and any(np.array_equal(total, rest + np.nan_to_num(column.numbers)) for total in totals)
            )
        ):
            column.tags = {tag: ""}
        else:
            continue
        column.role, column.variant = "count", named[0].variant


@rule(N_("The column adds up ages that have columns of their own."))
def older_ages_again(table: Evidence) -> None:
    """As "1+ and older" does beside 1+, 2+ and 3+."""
    by_age = [column for column in table.having("count") if is_age(column.tags.get("age", ""))]
    ages = {column: read_age(column.tags["age"]) for column in by_age}
    oldest = max((age for age, notation in ages.values() if notation < Notation.OR_OLDER), default=-1)
    for column, (age, notation) in ages.items():
        if notation >= Notation.OR_OLDER and age <= oldest and not column.chosen:
            column.role, column.tags = "", {}


@rule(N_("The cells are percentages, and this column says of how many fish."))
def shares_of_a_sample(table: Evidence) -> None:
    counts = table.filled("count")
    sizes = table.filled("sample_size") or [
        column
        for column in table.columns
        if column.is_open and not column.role and column.is_whole
        and (column.heading.role == "count" or column.heading.is_total or column.hint == "count")
    ]  # fmt: skip
    if len(counts) > 1 and sizes:
        sums, size = np.nansum([column.numbers for column in counts], axis=0), sizes[-1].numbers
        rows = (sums > 0) & np.isfinite(size)
        are_shares = (
            rows.any()
            and np.mean(whole_of(sums[rows]) > 0) > 0.7
            and np.mean(np.abs(sums - size)[rows] > 2) > 0.5
        )
        if are_shares or sizes[-1].chosen:
            sizes[-1].role = "sample_size"
            for column in counts:
                column.variant = "share"
            return
    if len(counts) > 2 and not sizes and _add_up_to_100(counts):
        for column in counts:
            column.variant = "share"
    for side in table.filled("age") if len(counts) > 1 else ():
        _take_sizes_from_a_row(side, counts)
    if not any(column.variant == "share" for column in counts):
        for column in table.open("sample_size"):
            column.role = ""


def _add_up_to_100(counts: list[Candidate]) -> bool:
    """One or two samples may well have a hundred fish each, but not with fractions of a fish."""
    sums = np.nansum([column.numbers for column in counts], axis=0)
    sums = sums[sums > 0]
    is_enough = len(sums) > 2 or not all(column.is_whole for column in counts)
    return bool(is_enough and len(sums) and (np.abs(sums - 100) <= 1).all())


def _take_sizes_from_a_row(ages: Candidate, counts: list[Candidate]) -> None:
    """With the ages down the side, the numbers of fish stand in a row headed "n"."""
    size_rows = ages.first.map(lambda text: read_heading(text).role in ("count", "sample_size"))
    sums = np.array([np.nansum(column.numbers[np.isfinite(ages.ages)]) for column in counts])
    if size_rows.sum() == 1 and whole_of(sums).all():
        sizes = np.array([column.numbers[size_rows][0] for column in counts])
        if (sizes > 0).all() and (np.abs(sizes - sums) > 2).any():
            for column, size in zip(counts, sizes, strict=True):
                column.variant, column.tags["sample_size"] = "share", f"{size:.12g}"


def whole_of(sums: np.ndarray) -> np.ndarray:
    """100 for shares in per cent, 1 for fractions and 0 for anything else, allowing for rounding."""
    return np.select([np.abs(sums - 100) <= 2.5, np.abs(sums - 1) <= 0.025], [100, 1], 0)


@rule(N_("The cells look like mean sizes, not numbers of fish."))
def sizes_are_not_counts(table: Evidence) -> None:
    counts = [column for column in table.filled("count") if column.tags and not column.chosen]
    if (
        not counts
        or table.filled("length", "weight")
        or table.options.table
        or table.options.cells_are_counts
    ):
        return
    if any(names_quantities(column.sample) for column in table.having("")):
        return  # the rows of sizes are set aside, and those of counts are left
    side = table.columns[0]
    row_labels = [read_heading(text) for text in side.sample.tally()] if not side.role else []
    has_size_rows = side.heading.role == "age" and any(
        label.role in ("length", "weight") or label.unit == "%" for label in row_labels
    )
    has_size_title = any(map(_names_mean_sizes, [*table.titles, side.name]))
    is_by_length = any("length" in column.tags for column in counts)
    if has_size_rows or (not is_by_length and (has_size_title or rise_with_age(table, counts))):
        error = InputError(
            "counts_or_sizes",
            "The cells look like mean sizes, which Vendace cannot use: it needs the fish themselves. Read as "
            "numbers of fish, they would make {fish:,.0f} fish. "
            "If that is right, say so (cells_are_counts=true).",
            fish=(fish := sum(column.known.sum() for column in counts)),
        )
        answer = Answer(phrase("{count:,.0f} fish", count=fish), {"cells_are_counts": True})
        table.questions.append(Question(error, answers=(answer,)))


def rise_with_age(table: Evidence, columns: list[Candidate]) -> bool:
    """Sizes rise from each age to the next. Numbers of fish hardly ever do for long."""
    values = np.array([column.numbers for column in columns])
    if all("age" in column.tags for column in columns):
        is_older = np.diff([class_or_nan(column.tags["age"].rstrip("+")) for column in columns]) != 0
        steps, ages = np.diff(values, axis=0)[is_older], len(columns)
    elif down := table.filled("age"):
        steps, ages = np.diff(values)[:, np.diff(down[0].ages) > 0], len(set(down[0].first.tally()))
    else:
        return False
    steps = steps[np.isfinite(steps)]
    return ages > 2 and len(steps) > 1 and np.mean(steps > 0) > 0.8 and not (values == 0).any()


def _names_mean_sizes(title: str) -> bool:
    stems = word_set("hints", "length") | word_set("hints", "weight")
    has_size = any(
        stem == word or (len(stem) > 3 and stem in word) for stem in stems for word in words(title)
    )
    has_size |= bool({"mm", "cm"} & set(words(title)))
    has_count = any(read_heading(word).role == "count" for word in words(title) if len(word) > 2)
    return has_size and says(title, "headers", "means") and not has_count
