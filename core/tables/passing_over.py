"""Which tables of a file are not imported unless the user asks: notes, hidden sheets and summaries."""

from collections.abc import Callable, Sequence
from functools import cache

import pandas as pd

from core.messages import Message, caveat, note
from core.tables.detect.drafting import Draft
from core.tables.model.plan import Corrections
from core.tables.typed.reading import read_table
from core.tables.values.names import loose_key, species_key
from core.tables.values.vocabulary import word_set, words

_OF_A_FISH = ("age", "sex", "length", "weight")
_MIN_FISH = 5
_SAME_FISH = 0.9  # the share of fish that must match


def reasons_to_pass_over(drafts: Sequence[Draft]) -> list[Message | None]:
    """For each table of one file, why it is not imported unless asked for. At least one always is."""
    reasons = [_reason(draft, drafts[:place]) for place, draft in enumerate(drafts)]
    records = cache(lambda draft: read_table(draft.sheet, draft.plan, Corrections()).frame)
    readable = [place for place, draft in enumerate(drafts) if not (reasons[place] or draft.questions)]
    for place in sorted(readable, key=lambda place: (_detail(drafts[place]), -place)):
        draft = drafts[place]
        # Tables with the same columns are further samples. Rows that they repeat are found in the archive.
        fuller = [
            drafts[other]
            for other in readable
            if not reasons[other]
            and drafts[other].plan.kind == draft.plan.kind
            and _roles(drafts[other]) != _roles(draft)
            and _detail(drafts[other]) >= _detail(draft)
        ]
        if fuller and draft.plan.kind in ("fish", "logbook"):
            others = [records(other) for other in fuller]
            if any(_repeats(draft, records(draft), each) for each in (*others, pd.concat(others))):
                reasons[place] = caveat(
                    "repeats_another_table",
                    "{file} gives the same fish or catches as another table, so it is not imported.",
                    file=draft.sheet.origin.name,
                )
    if reasons and all(reasons):
        reasons[next((place for place, draft in enumerate(drafts) if draft.is_table), 0)] = None
    return reasons


def _reason(draft: Draft, before: Sequence[Draft]) -> Message | None:
    origin, plan = draft.sheet.origin, draft.plan
    if not draft.is_table and plan.kind and not draft.sheet.cells_in_rows()[plan.first_row :].any():
        return note("no_rows", "{file} has no rows of data under its header.", file=origin.name)
    if not draft.is_table:
        return caveat(
            "not_a_table", "No table was recognised in {file}, so it is not imported.", file=origin.name
        )
    if origin.hidden:
        return note("hidden_sheet", "{file} is hidden, so it is not imported.", file=origin.name)
    is_named_so = set(words(origin.sheet)) & word_set("names", "summaries") and plan.kind == "fish"
    if is_named_so or any(question.error.message.code == "counts_or_sizes" for question in draft.questions):
        return note("summary_sheet", "{file} looks like a summary, so it is not imported.", file=origin.name)
    above = [other.plan for other in before if other.is_table and other.sheet.origin.sheet == origin.sheet]
    if (
        above
        and above[0].kind == plan.kind == "fish"
        and _is_summary_beside(draft, above[0].gives("count"), before)
    ):
        return caveat(
            "second_table",
            "The table from row {row} of {file} may repeat the one above it, so it is not imported.",
            row=origin.first_row + plan.header_rows[0] if plan.header_rows else origin.first_row,
            file=origin.name,
        )
    return None


def _is_summary_beside(draft: Draft, first_has_counts: bool, before: Sequence[Draft]) -> bool:
    """Counts beside single fish, or a few rows of means beside a list of them."""
    if draft.plan.gives("count") != first_has_counts:
        return True
    headers = {word for column in draft.plan.columns if column.role for word in words(column.header)}
    is_of_means = bool(headers & (word_set("headers", "means") - {"mm", "cm", "g"}))
    return is_of_means and _roles(draft) != _roles(before[-1])


def _roles(draft: Draft) -> set[str]:
    return {role for column in draft.plan.columns for role in (column.role, *column.tags)} - {""}


def _detail(draft: Draft) -> tuple[int, ...]:
    """Single fish say more than counts, and days more than months."""
    roles = _roles(draft)
    if draft.plan.kind == "logbook":
        return bool(roles & {"date", "day"}), "month" in roles, len(roles)
    return "count" not in roles, len(roles & set(_OF_A_FISH)), len(roles)


def _repeats(draft: Draft, own: pd.DataFrame, other: pd.DataFrame) -> bool:
    """Whether the other records, grouped as coarsely as these, add up to the same."""
    amount = "catch" if draft.plan.kind == "logbook" else "count"
    own, other = (_comparable(frame[frame[amount] > 0]) for frame in (own, other))
    described = ("lake", "species", "gear", "year", "month", "date", *_OF_A_FISH)
    shared = [
        name for name in described if name in own and own[name].notna().any() and other[name].notna().any()
    ]
    if not shared or (
        amount == "count" and (own[amount].sum() < _MIN_FISH or not set(shared) & set(_OF_A_FISH))
    ):
        return False
    sums = pd.concat([own.assign(other=0.0), other.assign(other=other[amount], **{amount: 0.0})])
    sums = sums.groupby(shared, dropna=False, observed=True)[[amount, "other"]].sum()
    sums = sums[sums[amount] > 0]
    is_same = (sums[amount] - sums["other"]).abs() <= 0.01 * sums["other"]
    # An aged subsample is among the measured fish. Only lengths with weights are exact enough to show that.
    if {"length", "weight"} <= set(shared):
        is_same |= sums[amount] <= sums["other"]
    return (
        len(sums) > (amount == "count") and sums[amount][is_same].sum() >= _SAME_FISH * sums[amount].sum() > 0
    )


def _comparable(frame: pd.DataFrame) -> pd.DataFrame:
    """With one spelling of each name, and nothing for a blank."""
    names: dict[str, Callable[[str], str]] = {
        "lake": loose_key,
        "gear": loose_key,
        "sex": str,
        "species": species_key,
    }
    plain = {
        name: frame[name].astype(object).map({text: same(text) for text in frame[name].unique() if text})
        for name, same in names.items()
        if name in frame
    }
    return frame.assign(**plain)
