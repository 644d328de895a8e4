"""Writing text that a spreadsheet will open."""

from core.i18n import language

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def escape_formula(text: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running the text as a formula."""
    return f"'{text}" if text.startswith(_FORMULA_STARTS) else text


def csv_marks() -> tuple[str, str]:
    """The separator and decimal sign with which Excel opens a file in the language's country."""
    return (",", ".") if language() == "en" else (";", ",")
