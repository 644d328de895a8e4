"""An option's value as text."""

from typing import Any

from core.i18n import _, format_value, language
from core.options import OptionField, Span


def option_text(declared: OptionField, value: Any) -> str:
    """A value as the user would type it."""
    if value is None:
        return ""
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if isinstance(value, Span):
        return str(value)
    if isinstance(value, tuple):
        return (", " if language() == "en" else "; ").join(map(format_value, value))
    if declared.spec.shown_in:
        return format_value(round(value * declared.spec.shown_in[1], 6))
    return format_value(value * 100 if declared.spec.percent else value)
