"""Rules that decide whether a row is one fish, or as many as some column says."""

import numpy as np

from core.i18n import N_
from core.messages import phrase
from core.tables.detect.guessing import correlation, is_identifier, is_running_number, is_sample_size
from core.tables.detect.labels import is_everyday, lake_named, role_of_name
from core.tables.detect.rules.across import rise_with_age, take_as_counts, whole_of
from core.tables.detect.rules.evidence import Candidate, Dilemma, Evidence, as_role, as_unused, rule
from core.tables.detect.rules.series import names_an_index
from core.tables.values.vocabulary import key, role_words

_MIN_ROWS_TO_DOUBT = 10


@rule(N_("The rows look like single fish, although this column is headed as a number of fish."))
def count_beside_single_fish(table: Evidence) -> None:
    """In a list of measured fish a true count is mostly 1, and never 0."""
    sizes = table.filled("length", "weight")
    if not sizes or table.has_length_classes():
        return
    for column in table.open("count"):
        known = column.known
        if column.tags.keys() - {"letter"} or len(known) < _MIN_ROWS_TO_DOUBT or column.heading.rank == 0:
            continue
        if table.has_unique_rows() and _falls_with_age(table, column, -0.7):
            continue  # numbers at age, beside their mean sizes
        repeats = not _is_unique_within_groups(table, *sizes)
        is_in_full = bool(table.filled("age") and table.filled("length") and table.filled("weight"))
        is_odd = np.mean(known == 1) < 0.2 or np.mean(known == 0) > 0.1
        if is_odd and len(known) > 0.7 * len(column.first) and (repeats or is_in_full):
            table.dilemmas.append(_fish_or_counts(column))


def _fish_or_counts(column: Candidate) -> Dilemma:
    cause = phrase("Each row could be one fish, or as many as the column {header} says.", header=column.name)
    column.role = "count"
    return Dilemma("fish_or_counts", cause, (as_unused(column, "count"), as_role(column, "count")))


@rule(N_("Each age or length stands once in a sample, so the numbers beside it count fish."))
def numbers_beside_unique_rows(table: Evidence) -> None:
    if table.having("count"):
        return
    sizes = table.filled("length", "weight")
    catches = [column for column in table.open("catch") if column.heading.unit not in ("kg", "t")]
    if not table.has_unique_rows():  # the whole catch may be written again beside each fish
        catches = [column for column in catches if not is_sample_size(column.numbers)]
    if len(catches) == 1 and not sizes:
        take_as_counts(table, catches)
        return
    spare = catches + [column for column in table.columns if _may_count(column)]
    totals = [
        column for column in table.columns if column.heading.is_total and column.is_open and column.is_whole
    ]
    sums = np.nansum([column.numbers for column in spare], axis=0)
    spare = _likeliest(
        spare
        + [
            column
            for column in totals
            if not spare or (column.hint == "count" and np.mean(column.numbers == sums) < 0.5)
        ]
    )
    if not spare:
        return
    is_named = len(spare) == 1 and (spare[0].role == "catch" or spare[0].hint in ("count", "catch"))
    if not sizes:
        _counts_at_age(table, spare, is_named)
    elif table.filled("age") and table.has_unique_rows() and len(table.filled("age")[0].first.tally()) > 2:
        _counts_beside_mean_sizes(table, spare, is_named)
    elif not table.filled("weight") and _is_unique_within_groups(table, *sizes):
        _counts_at_length(table, spare, is_named)


def _is_unique_within_groups(table: Evidence, *more: Candidate) -> bool:
    """Also where a net or a station, which has no role, tells the rows apart."""
    groupings = [other for other in table.groupings() if other.heading.is_unused or not other.holds_numbers]
    return table.has_unique_rows(*more) or table.has_unique_rows(*more, *groupings)


def _counts_at_age(table: Evidence, spare: list[Candidate], is_named: bool) -> None:
    # A few single fish from each station may be of different ages too, but their sizes do not fall with age.
    is_grouped = _is_unique_within_groups(table) and (is_named or _falls_with_age(table, spare[0]))
    if not (table.has_unique_rows() or is_grouped):
        if is_named and spare[0].is_whole:
            table.dilemmas.append(_fish_or_counts(spare[0]))
    elif len(spare) == 1 and not is_named and rise_with_age(table, spare):
        column = spare[0]
        cause = phrase(
            "The column {header} rises with age, as a size does, but could be numbers of fish.",
            header=column.name,
        )
        column.role = "count"
        table.dilemmas.append(
            Dilemma("fish_or_counts", cause, (as_role(column, "length"), as_role(column, "count")))
        )
    else:
        _name_and_count(table, spare)


def _counts_beside_mean_sizes(table: Evidence, spare: list[Candidate], is_named: bool) -> None:
    if is_named and spare[0].is_whole:
        spare[0].role = "count"
    elif likely := [column for column in spare if column.is_whole and not rise_with_age(table, [column])]:
        table.dilemmas.append(_fish_or_counts(likely[0]))


def _falls_with_age(table: Evidence, column: Candidate, below: float = 0) -> bool:
    return any(correlation(age.ages, column.numbers) < below for age in table.filled("age"))


def _counts_at_length(table: Evidence, spare: list[Candidate], is_named: bool) -> None:
    """A few measured fish have unique lengths too, so this needs classes, or a header that says it."""
    spare = [column for column in spare if column.is_whole and len(set(column.known)) > 1]
    are_groups = len(spare) > 1 and all(
        role_of_name(column.name) != "lake" or lake_named(column.name) for column in spare
    )
    if not spare or not (table.has_length_classes() or are_groups or (is_named and spare[0].role == "catch")):
        return
    lengths = table.filled("length")[0].numbers
    spare = [
        column for column in spare if are_groups or is_named or not correlation(lengths, column.numbers) > 0.9
    ]
    if len(spare) == 1 and not (is_named or spare[0].heading.is_total):
        table.dilemmas.append(_fish_or_counts(spare[0]))
    elif spare:
        _name_and_count(table, spare)
        spare[0].guessed = len(spare) == 1


def _may_count(column: Candidate) -> bool:
    if not column.is_spare_number or column.heading.unit in ("mm", "cm", "g", "kg", "t"):
        return False
    is_size = column.roles_mentioned & {"length", "weight"} and len(column.name) > 1
    is_other = column.hint in ("length", "weight", "effort", "year", "species", "sex")
    if is_size or is_other or column.rule:
        return False
    return not (is_running_number(column.numbers) or is_identifier(column.numbers))


def _likeliest(spare: list[Candidate]) -> list[Candidate]:
    """Of several columns, drop each sort that is less like a count, as long as something is left."""
    for is_likelier in (
        lambda column: column.heading.unit != "%",
        lambda column: (
            not names_an_index(column) or column.role == "catch" or column.hint in ("count", "catch")
        ),
        lambda column: len(set(column.known)) > 1 or len(column.known) < 3,
        lambda column: column.role == "catch" or column.hint in ("count", "catch"),
        lambda column: column.is_whole,
    ):
        spare = [column for column in spare if is_likelier(column)] or spare
    return spare


def _name_and_count(table: Evidence, spare: list[Candidate]) -> None:
    """Several columns are one each for a date, month, species, gear or lake, unless a column gives that."""
    names = [column.heading.rest or _without_role_word(column.heading.text) for column in spare]
    roles = set(map(role_of_name, names))
    role = roles.pop() if len(roles) == 1 else "species" if "species" in roles else "lake"
    # "In the sample" and "in the catch" are two counts of the same fish, so the user must choose.
    are_nameless = role == "lake" and all(
        column.hint in ("count", "catch") and all(map(is_everyday, column.name.split())) for column in spare
    )
    if len(spare) > 1 and not (table.filled(role) or are_nameless):
        for column, name in zip(spare, names, strict=True):
            column.tags = {role: name}
    take_as_counts(table, spare)


def _without_role_word(header: str) -> str:
    """The area IE of "area.IE"."""
    for separator in "._":
        before, _, after = header.partition(separator)
        if after and key(before) in role_words():
            return after
    return header


@rule(N_("One column gives each age's share, and another the number of fish in the whole sample."))
def shares_down_a_column(table: Evidence) -> None:
    counts, ages = table.open("count", "sample_size"), table.filled("age")
    shares = [
        column for column in table.columns if column.is_open and not column.role and column.holds_numbers
    ]
    if not ages or len(counts) != 1 or counts[0].tags.keys() - {"letter"} or table.filled("length", "weight"):
        return
    keys = [column.first.codes for column in table.filled("lake", "species", "gear", "year", "date", "month")]
    rows = np.isfinite(ages[0].ages)
    sample = np.unique(np.column_stack([rows, *keys])[rows], axis=0, return_inverse=True)[1]
    pairs = np.unique(np.column_stack([sample, np.nan_to_num(counts[0].numbers[rows])]), axis=0)
    if not rows.any() or len(pairs) > sample.max() + 1 or np.bincount(sample).min() < 2:
        return
    for column in shares:
        if (
            whole_of(np.bincount(sample, np.nan_to_num(column.numbers[rows]))).all()
            and len(set(column.known)) > 1
        ):
            counts[0].role = "sample_size"
            column.role, column.variant, column.tags = "count", "share", {}
            return
