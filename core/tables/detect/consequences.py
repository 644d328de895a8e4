"""Questions that show what each answer would give: "30 fish, or 6,025?"."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from core.i18n import plural
from core.messages import InputError, Message, phrase
from core.tables.detect.drafting import Draft, used_rows
from core.tables.detect.rules.evidence import Alternative, Dilemma
from core.tables.model.plan import RUNNING, Answer, Question
from core.tables.model.settings import Choices
from core.tables.values.numbers import increments, number_or_nan
from core.tables.values.units import SIZES


def hidden_rows_dilemma(rows: int, *, filtered: bool) -> Dilemma:
    cause = (
        phrase(
            plural("A filter hides {rows:,} row of the sheet.", "A filter hides {rows:,} rows of the sheet."),
            rows=rows,
        )
        if filtered
        else phrase(
            plural("{rows:,} row of the sheet is hidden.", "{rows:,} rows of the sheet are hidden."),
            rows=rows,
        )
    )
    answers = (Alternative(f"hidden_rows={each}", {"hidden_rows": each}, {}) for each in ("skip", "use"))
    return Dilemma("hidden_rows", cause, tuple(answers))


def as_question(dilemma: Dilemma, choices: Choices, draft_with: Callable[[Choices], Draft]) -> Question:
    """Each answer is tried, and labelled with the fish or kilograms that it gives."""
    answers = []
    for each in dilemma.alternatives:
        chosen = Choices(replace(choices.options, **each.options), {**choices.roles, **each.roles})
        answers.append(Answer(_amount(draft_with(chosen)), each.options, each.roles))
    error = InputError(
        dilemma.code,
        "{cause} Is it {one}, or {other}? Say which ({hint} or {hint_2}).",
        cause=dilemma.cause,
        one=answers[0].label,
        other=answers[1].label,
        hint=dilemma.alternatives[0].typed,
        hint_2=dilemma.alternatives[1].typed,
    )
    return Question(error, answers=tuple(answers))


def _amount(draft: Draft) -> Message:
    plan, used = draft.plan, used_rows(draft.sheet, draft.plan)

    def numbers(place: int) -> np.ndarray:
        read = partial(number_or_nan, thousands=plan.columns[place].thousands)
        return draft.sheet.columns[place].take(used).map(read, float)

    if plan.kind == "fish":
        counts = [np.nan_to_num(numbers(place), nan=plan.blanks == "one") for place in plan.places("count")]
        if not plan.gives("sample_size"):
            return phrase("{count:,.0f} fish", count=float(np.sum(counts) if counts else used.sum()))
    for place in plan.places("catch")[:1] if plan.kind == "logbook" else ():
        catch, column = numbers(place), plan.columns[place]
        if column.variant in RUNNING:
            grouped_by = (
                plan.places("lake", "species", "gear") if column.variant == "running_by_group" else []
            )
            keys = [np.zeros(len(catch)), *(draft.sheet.columns[key].codes[used] for key in grouped_by)]
            catch = increments(catch, np.unique(np.column_stack(keys), axis=0, return_inverse=True)[1])
        return phrase("{catch:,.0f} kg", catch=np.nansum(catch) * SIZES["catch"].get(column.unit, 1))
    return phrase("{count:,} rows", count=int(used.sum()))
