"""Caveats and errors: a stable code and values, worded in the reader's language when shown.

A message names a command-line option only in a parenthesis that the sentence can do without, such as
"Choose one (lake=NAME)." The window and the reports leave it out.
"""

from dataclasses import dataclass
from typing import Any, Literal, Self

from core.i18n import message_text

Severity = Literal["note", "warning", "error"]


@dataclass(frozen=True)
class Message:
    code: str
    template: str
    values: tuple[tuple[str, Any], ...] = ()
    severity: Severity = "warning"
    lacks_data: bool = False  # the data lack something, so the window offers an example that has it

    @property
    def text(self) -> str:
        return message_text(self.template, **dict(self.values))

    def __str__(self) -> str:
        return self.text


def caveat(code: str, template: str, /, **values: object) -> Message:
    """Something that weakens or withholds a number."""
    return Message(code, template, tuple(values.items()))


def note(code: str, template: str, /, **values: object) -> Message:
    """Something that was done or assumed, and that the reader should know."""
    return Message(code, template, tuple(values.items()), "note")


def phrase(template: str, /, **values: object) -> Message:
    """A few words to put inside another message, translated together with it."""
    return Message("phrase", template, tuple(values.items()), "note")


class InputError(Exception):
    """The data or the options cannot give an answer. The message names the cause and the remedy."""

    def __init__(self, code: str, template: str, /, **values: object) -> None:
        super().__init__(code)
        self.message = Message(code, template, tuple(values.items()), "error", isinstance(self, MissingData))

    def __str__(self) -> str:
        return self.message.text

    def __reduce__(self) -> tuple[Any, ...]:
        # Lets the error cross from a worker process.
        return type(self).from_message, (self.message,)

    @classmethod
    def from_message(cls, message: Message) -> Self:
        return cls(message.code, message.template, **dict(message.values))


class MissingData(InputError):
    """The open tables lack what an analysis needs. The message says which columns would do."""
