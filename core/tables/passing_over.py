"""Which tables of a file are not imported unless the user asks: notes, hidden sheets and summaries."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

import pandas as pd

from core.messages import Message, caveat, note
from core.tables.detect.drafting import Draft
from core.tables.detect.naming import label_together
from core.tables.detect.rules.across import whole_of
from core.tables.model.plan import Corrections, Plan, rows_in, runs
from core.tables.typed.reading import read_table
from core.tables.values.names import loose_key, species_key
from core.tables.values.vocabulary import key, unit_words, word_set, words

_OF_A_FISH = ("age", "sex", "length", "weight")
_AMOUNTS = {"fish": "count", "logbook": "catch"}
_MIN_FISH = 5
_ROUNDING = 0.0075  # of a share in whole per cent
_SAME_FISH = 0.9  # the share of fish that must match


def reasons_to_pass_over(drafts: Sequence[Draft]) -> list[Message | None]:
    """For each table of one file, why it is not imported unless asked for. At least one always is."""
    reasons = [_reason(draft, drafts) for draft in drafts]
    records = cache(_records)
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
        if fuller and draft.plan.kind in _AMOUNTS:
            others = [records(other) for other in fuller]
            if any(_repeats(draft, records(draft), each) for each in (*others, pd.concat(others))):
                reasons[place] = _repeats_another(draft)
    for place in readable:
        kept = [drafts[other] for other in readable if other != place and not reasons[other]]
        if not reasons[place] and _gives_shares_of(drafts[place], kept, records):
            reasons[place] = _repeats_another(drafts[place])
    if reasons and all(reasons):
        reasons[next((place for place, draft in enumerate(drafts) if draft.is_table), 0)] = None
    return reasons


def _repeats_another(draft: Draft) -> Message:
    return caveat(
        "repeats_another_table",
        "{file} gives the same fish or catches as another table, so it is not imported.",
        file=draft.sheet.origin.name,
    )


def _gives_shares_of(draft: Draft, others: Sequence[Draft], records: Callable[[Draft], pd.DataFrame]) -> bool:
    """Whether the table has another one's ages again, in per cent of each year's fish."""
    if not (draft.plan.kind == "fish" and draft.plan.gives("count") and draft.plan.gives("age") and others):
        return False
    own = records(draft).groupby(["year", "age"], dropna=False)["count"].sum()
    if not len(own) or not whole_of(own.groupby("year", dropna=False).sum().to_numpy()).all():
        return False
    for other in (other for other in others if other.plan.kind == "fish"):
        counts = records(other).groupby(["year", "age"], dropna=False)["count"].sum()
        mine, theirs = (each / each.groupby("year", dropna=False).transform("sum") for each in (own, counts))
        if not own.equals(counts) and ((mine - theirs.reindex(mine.index).fillna(0)).abs() < _ROUNDING).all():
            return True
    return False


def read_together(drafts: Sequence[Draft], *, adding: bool) -> list[Draft]:
    """The tables of one import, told apart by their names, and with no catch given twice."""
    named = label_together(drafts, adding=adding)
    logbooks = [draft for draft in named if draft.plan.kind == "logbook" and not draft.questions]
    return [_without_totals(draft, logbooks) if draft in logbooks else draft for draft in named]


def _without_totals(draft: Draft, logbooks: Sequence[Draft]) -> Draft:
    """Set aside the months or years that another logbook gives day by day."""
    finer = [_records(other) for other in logbooks if _detail(other)[:2] > _detail(draft)[:2]]
    if not finer:
        return draft
    own = _records(draft)
    is_total = rows_in(draft.plan.set_aside.get("total", ()), draft.sheet.height)
    is_total[_repeated(draft, own, pd.concat(finer)).index] = True
    aside = {**draft.plan.set_aside, "total": runs(is_total)}
    return replace(draft, plan=replace(draft.plan, set_aside=aside)) if is_total.any() else draft


def _records(draft: Draft) -> pd.DataFrame:
    return read_table(draft.sheet, draft.plan, Corrections()).frame


def _reason(draft: Draft, drafts: Sequence[Draft]) -> Message | None:
    origin, plan = draft.sheet.origin, draft.plan
    if not draft.is_table and plan.kind and not draft.sheet.cells_in_rows()[plan.first_row :].any():
        return note("no_rows", "{file} has no rows of data under its header.", file=origin.name)
    if not draft.is_table:
        return caveat(
            "not_a_table", "No table was recognised in {file}, so it is not imported.", file=origin.name
        )
    if origin.hidden:
        return note("hidden_sheet", "{file} is hidden, so it is not imported.", file=origin.name)
    if len(origin.all_sheets) > 1 and key(origin.sheet) in word_set("cells", "examples"):
        return note("example_sheet", "{file} is an example, so it is not imported.", file=origin.name)
    is_named_so = set(words(origin.sheet)) & word_set("names", "summaries") and plan.kind == "fish"
    lists_fish = any(
        other.is_table and other.plan.kind == "fish" and not _is_of_means(other) for other in drafts
    )
    is_named_so = is_named_so or (lists_fish and _is_of_means(draft) and not plan.gives("count"))
    if is_named_so or any(question.error.message.code == "counts_or_sizes" for question in draft.questions):
        return note("summary_sheet", "{file} looks like a summary, so it is not imported.", file=origin.name)
    before = drafts[: drafts.index(draft)]
    above = [other.plan for other in before if other.is_table and other.sheet.origin.sheet == origin.sheet]
    if above and above[0].kind == plan.kind == "fish" and _may_sum_up(plan, above[0]):
        return caveat(
            "second_table",
            "The table from row {row} of {file} may repeat the one above it, so it is not imported.",
            row=origin.first_row + plan.header_rows[0] if plan.header_rows else origin.first_row,
            file=origin.name,
        )
    return None


def _may_sum_up(plan: Plan, above: Plan) -> bool:
    """Counts under single fish or the reverse, or percentages under the same header as the counts."""
    has_shares, had_shares = (
        any(column.variant == "share" for column in each.columns) for each in (plan, above)
    )
    headers, earlier = ([column.header for column in each.columns if column.role] for each in (plan, above))
    is_of_same_lake = {label.text for label in plan.labels} <= {label.text for label in above.labels}
    are_its_shares = has_shares and not had_shares and headers == earlier and is_of_same_lake
    return plan.gives("count") != above.gives("count") or (are_its_shares and not plan.gives("sample_size"))


def _is_of_means(draft: Draft) -> bool:
    sizes = [draft.plan.columns[place].header for place in draft.plan.places("length", "weight")]
    means = word_set("headers", "means") - unit_words().keys()
    return bool(sizes) and all(means & set(words(header)) for header in sizes)


def _roles(draft: Draft) -> set[str]:
    return {role for column in draft.plan.columns for role in (column.role, *column.tags)} - {""}


def _detail(draft: Draft) -> tuple[int, ...]:
    """Single fish say more than counts, and days more than months."""
    roles = _roles(draft)
    if draft.plan.kind == "logbook":
        return bool(roles & {"date", "day"}), "month" in roles, len(roles)
    return "count" not in roles, len(roles & set(_OF_A_FISH)), len(roles)


def _repeats(draft: Draft, own: pd.DataFrame, other: pd.DataFrame) -> bool:
    amount = _AMOUNTS[draft.plan.kind]
    # No month of a logbook may be lost with its table: `_without_totals` deals with a partial overlap.
    share = _SAME_FISH if amount == "count" else 1 - 1e-9
    return _repeated(draft, own, other)[amount].sum() >= share * own[amount].sum() > 0


def _repeated(draft: Draft, own: pd.DataFrame, other: pd.DataFrame) -> pd.DataFrame:
    """The own records that the other ones add up to, when grouped as coarsely as these."""
    amount = _AMOUNTS[draft.plan.kind]
    own, other = (_comparable(frame[frame[amount] > 0]) for frame in (own, other))
    described = (
        "lake",
        "species",
        "gear",
        "year",
        "month",
        "date",
        *_OF_A_FISH[: 2 if _is_of_means(draft) else None],
    )
    shared = [
        name for name in described if name in own and own[name].notna().any() and other[name].notna().any()
    ]
    if not shared or (
        amount == "count" and (own[amount].sum() < _MIN_FISH or not set(shared) & set(_OF_A_FISH))
    ):
        return own[:0]
    both = pd.concat([own.assign(other=0.0), other.assign(other=other[amount], **{amount: 0.0})])
    sums = both.groupby(shared, dropna=False, observed=True)[[amount, "other"]].transform("sum")[: len(own)]
    is_same = (sums[amount] - sums["other"]).abs() <= 0.01 * sums["other"]
    # An aged subsample is among the measured fish. Only lengths with weights are exact enough to show that.
    if {"length", "weight"} <= set(shared):
        is_same |= sums[amount] <= sums["other"]
    return own[is_same.to_numpy()]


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
