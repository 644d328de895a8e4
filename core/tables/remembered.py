"""The user's choices, kept for the next file with the same header. Only the preview uses them."""

import hashlib
import json
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from core.dataset import name_key
from core.messages import InputError
from core.system.files import replacing
from core.system.home import home_folder
from core.tables.detect.layout import find_layout
from core.tables.model.cells import Sheet
from core.tables.model.settings import ROLES, Choices, ImportOptions

# These hold for one file, not for every file of its kind.
OF_ONE_FILE = (
    "sheet",
    "encoding",
    "delimiter",
    "header_row",
    "lake_name",
    "sample_year",
    "duplicates",
    "same_source",
    "hidden_rows",
    "struck_rows",
    "impossible",
    "dates_as_numbers",
)


def header_key(sheet: Sheet) -> str:
    """Equal for tables with the same headers in the same places, and empty for one without a header."""
    headers = "\t".join(name_key(heading.text) for heading in find_layout(sheet).headings).rstrip()
    return headers and hashlib.sha256(headers.encode()).hexdigest()[:24]


def recall(key: str) -> Choices | None:
    try:
        saved = json.loads(_path(key).read_bytes())
        roles = {int(place): role for place, role in saved["roles"].items() if role in ("", *ROLES)}
        return Choices(ImportOptions.from_json(saved["options"]), roles)
    except (OSError, ValueError, LookupError, TypeError, AttributeError, InputError):
        return None  # the preview then shows what it finds by itself


def remember(key: str, choices: Choices) -> None:
    """Failing to remember costs the user a few clicks next time, so it does not stop an import."""
    options = replace(choices.options, **dict.fromkeys(OF_ONE_FILE))
    saved = {
        "options": {name: value for name, value in options.to_json().items() if value is not None},
        "roles": dict(choices.roles),
    }
    with suppress(OSError, InputError):
        if key and any(saved.values()):
            _path(key).parent.mkdir(parents=True, exist_ok=True)
            with replacing(_path(key)) as draft:
                draft.write_text(json.dumps(saved), encoding="utf-8")
        else:
            _path(key).unlink(missing_ok=True)


def _path(key: str) -> Path:
    return home_folder() / "mappings" / f"{key}.json"
