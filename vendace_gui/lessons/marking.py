"""Judging the learner's reply against live values."""

from enum import Enum, auto

from core.i18n import parse_number
from core.messages import InputError
from vendace_gui.lessons.lesson import Step
from vendace_gui.lessons.values import Values


class Mark(Enum):
    RIGHT = auto()
    WRONG = auto()
    UNDONE = auto()  # the goal is not reached
    NO_NUMBER = auto()
    NO_CHOICE = auto()


def mark(step: Step, values: Values, typed: str, chosen: int | None) -> Mark:
    """Raises `InputError` if the window lacks a value that the step needs."""
    for condition in step.goal:
        _require(condition.paths, values)
        if not condition.holds(values):
            return Mark.UNDONE
    _require(step.answer_paths, values)
    if step.answer:
        if not isinstance(true := values[step.answer.path], int | float):
            raise _lacking(step.answer.path)
        try:
            return Mark.RIGHT if step.accepts(parse_number(typed.replace("%", "")), true) else Mark.WRONG
        except ValueError:
            return Mark.NO_NUMBER
    if not step.choices:
        return Mark.RIGHT
    if chosen is None:
        return Mark.NO_CHOICE
    return Mark.RIGHT if step.choices[chosen].is_right(values) else Mark.WRONG


def _require(paths: list[str], values: Values) -> None:
    for path in paths:
        if path not in values:
            raise _lacking(path)


def _lacking(path: str) -> InputError:
    return InputError(
        "bad_lesson", "The page has no value for “{path}” now, so the answer cannot be checked.", path=path
    )
