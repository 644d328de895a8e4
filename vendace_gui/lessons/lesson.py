"""What a lesson is: steps that each show a view, point at a control and set a task."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from core.i18n import language
from core.messages import InputError, Message
from vendace_gui.lessons.values import Condition, Placeholder, Values, fill, placeholders

PREVIEW = "preview"  # the Data tab's page while a file waits to be imported


@dataclass(frozen=True)
class Text:
    templates: Mapping[str, str] = field(default_factory=dict)  # by language

    @property
    def paths(self) -> list[str]:
        return [each.path for template in self.templates.values() for each in placeholders(template)]

    def worded(self, values: Values | None = None) -> str:
        """In the reader's language, or else in English, or else in whichever there is."""
        codes = (code for code in (language(), "en", *self.templates) if code in self.templates)
        return fill(self.templates.get(next(codes, ""), ""), values or {})


@dataclass(frozen=True)
class Choice:
    text: Text
    when: tuple[Condition, ...] | bool = False

    @property
    def paths(self) -> list[str]:
        return [] if isinstance(self.when, bool) else [path for each in self.when for path in each.paths]

    def is_right(self, values: Values) -> bool:
        return self.when if isinstance(self.when, bool) else all(each.holds(values) for each in self.when)


@dataclass(frozen=True, kw_only=True)
class Step:
    """The data, page and settings include what earlier steps set, so any step can be entered directly."""

    data: str | Path  # an example's name, or a data or project file
    added: tuple[Path, ...] = ()  # files that join or update those data, in turn
    tab: str
    page: str
    settings: Mapping[str, str]  # as on the command line
    point: str
    text: Text
    task: Text
    hint: Text
    explain: Text
    goal: tuple[Condition, ...]
    answer: Placeholder | None
    within: float | None
    choices: tuple[Choice, ...]

    @property
    def imported(self) -> tuple[Path, ...]:
        """The added files that are in the project as the step begins. A preview shows the last one."""
        return self.added[:-1] if self.page == PREVIEW else self.added

    @property
    def is_checked(self) -> bool:
        return bool(self.goal or self.answer or self.choices)

    @property
    def goal_paths(self) -> list[str]:
        return [path for condition in self.goal for path in condition.paths]

    @property
    def answer_paths(self) -> list[str]:
        typed = [self.answer.path] if self.answer else []
        return [*typed, *(path for choice in self.choices for path in choice.paths)]

    @property
    def texts(self) -> list[Text]:
        return [self.text, self.task, self.hint, self.explain, *(choice.text for choice in self.choices)]

    @property
    def paths(self) -> list[str]:
        quoted = (path for text in self.texts for path in text.paths)
        return list(dict.fromkeys([*self.goal_paths, *self.answer_paths, *quoted]))

    def accepts(self, typed: float, true: float) -> bool:
        """A percentage is typed as it is shown. By default the last digit shown may be off by one."""
        assert self.answer
        spec = self.answer.format
        within = _last_digit(spec, true) if self.within is None else self.within
        return abs(typed - true * (100 if spec.endswith("%") else 1)) <= within + 1e-9


@dataclass(frozen=True)
class Lesson:
    path: Path
    title: Text
    summary: Text
    steps: tuple[Step, ...]


@dataclass
class Attempt:
    """A learner's progress in one lesson. It is kept when a change of language rebuilds the widgets."""

    lesson: Lesson
    step_index: int = 0  # one past the last step when the lesson is over
    solved: dict[int, Values] = field(default_factory=dict)  # the values that each answer was right for
    replies: dict[int, tuple[str, int | None]] = field(default_factory=dict)  # typed and chosen
    sources: dict[Path, tuple[str, ...]] = field(default_factory=dict)  # what each opened file holds

    @property
    def is_over(self) -> bool:
        return self.step_index == len(self.lesson.steps)

    @property
    def step(self) -> Step:
        return self.lesson.steps[self.step_index]

    @property
    def tasks(self) -> int:
        return sum(step.is_checked for step in self.lesson.steps)


def _last_digit(spec: str, number: float) -> float:
    """The place value of the last digit that `spec` writes. Without a spec, six figures are written."""
    digits = int(spec[-2]) if spec else 6
    if spec.endswith(("f", "%")):
        return 10.0**-digits
    return 10.0 ** (math.floor(math.log10(abs(number) or 1)) + 1 - digits)


def fault(path: Path, step: int | None, cause: Message) -> InputError:
    """A flaw in a lesson file, worded for its author. Steps count from 1."""
    if step is None:
        return InputError("bad_lesson", "{file}: {cause}", file=path.name, cause=cause)
    return InputError("bad_lesson", "{file}, step {step}: {cause}", file=path.name, step=step, cause=cause)
