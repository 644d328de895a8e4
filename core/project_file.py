"""The .vendace file: a zip of one JSON document and the tables. docs/project-file.md gives the format."""

import json
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from core import __version__
from core.analyses import ANALYSES, SHARED_OPTIONS, options_type
from core.dataset import Selection
from core.meeting import Meeting
from core.messages import InputError
from core.options import MAX_SEED
from core.project import Choices, Project, changed_options
from core.system.files import replacing
from core.tables.archive.archive import Archive

SUFFIX = ".vendace"
FORMAT_VERSION = 2
_FORMAT = "vendace-project"
_DOCUMENT = "project.json"
_TABLES = "tables/"
_MAX_UNPACKED_BYTES = 2 * 1024**3
_SIGNS_OF_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    RuntimeError,  # zipfile's word for encryption and for unknown compression
    AttributeError,
    KeyError,
    TypeError,
    ValueError,
)


def is_project_file(path: Path) -> bool:
    return path.suffix.lower() == SUFFIX


def save_project(project: Project, path: Path) -> None:
    document = {
        "format": _FORMAT,
        "version": FORMAT_VERSION,
        "saved_by": __version__,
        "example": project.example,
        "seed": project.seed,
        "selection": project.selection.to_json(),
        "options": _in_full(project.choices, per_lake=False),
        "lakes": {lake: _in_full(choices, per_lake=True) for lake, choices in project.lake_choices.items()},
        "meetings": {lake: [each.to_json() for each in noted] for lake, noted in project.meetings.items()},
    }
    members = project.archive.to_members()
    with replacing(path) as draft, zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as file:
        file.writestr(_DOCUMENT, json.dumps(document, indent=1, allow_nan=False))
        for name, content in members.items():
            file.writestr(_TABLES + name, content)


def load_project(path: Path) -> Project:
    try:
        source = path.open("rb")
    except OSError as error:
        raise InputError(
            "not_opened", "Could not open {path}: {cause}.", path=str(path), cause=error.strerror or error
        ) from error
    try:
        with source, zipfile.ZipFile(source) as file:
            return _read(file, path.name)
    except (OSError, *_SIGNS_OF_DAMAGE) as error:
        raise InputError(
            "damaged_project",
            "{name} is damaged, or is not a Vendace project. Open a backup, or import the data again.",
            name=path.name,
        ) from error


def _read(file: zipfile.ZipFile, name: str) -> Project:
    if sum(member.file_size for member in file.infolist()) > _MAX_UNPACKED_BYTES:
        raise ValueError("larger than any project")
    document = json.loads(file.read(_DOCUMENT))
    if document["format"] != _FORMAT or document["version"] < 1:
        raise ValueError("not a project")
    too_new = InputError(
        "newer_project",
        "{name} was saved by a newer Vendace ({theirs}; this is {ours}). Update Vendace to open it.",
        name=name,
        theirs=str(document.get("saved_by", "?")),
        ours=__version__,
    )
    if document["version"] > FORMAT_VERSION:
        raise too_new
    try:
        return _project(document, file)
    except InputError as error:
        # A later release may add options without changing the format.
        if _release(document["saved_by"]) > _release(__version__):
            raise too_new from error
        raise ValueError(str(error)) from error


def _project(document: Mapping[str, Any], file: zipfile.ZipFile) -> Project:
    seed, example = document["seed"], document["example"]
    if not (isinstance(seed, int) and 0 <= seed <= MAX_SEED and isinstance(example, str | None)):
        raise ValueError("seed or example")
    tables = (name for name in file.namelist() if name.startswith(_TABLES))
    return Project(
        selection=Selection.from_json(document["selection"]),
        seed=seed,
        choices=_changed(document["options"]),
        lake_choices={lake: _changed(saved) for lake, saved in document["lakes"].items()},
        meetings={
            lake: tuple(map(Meeting.from_json, noted)) for lake, noted in document.get("meetings", {}).items()
        },
        example=example,
        archive=Archive.from_members({name.removeprefix(_TABLES): file.read(name) for name in tables}),
    )


def _in_full(choices: Choices, *, per_lake: bool) -> Choices:
    """Defaults are written too, so that the file gives the same numbers should a default change."""
    full = {}
    for name in (*ANALYSES, *SHARED_OPTIONS):
        kind = options_type(name)
        values = {**kind().to_json(), **choices.get(name, {})}
        kept = [
            key for key, each in kind.declared().items() if each.spec.per_lake == per_lake and key != "seed"
        ]
        if kept:
            full[name] = {key: values[key] for key in kept}
    return full


def _changed(saved: Choices) -> Choices:
    changed = {name: changed_options(options_type(name).from_json(values)) for name, values in saved.items()}
    return {name: values for name, values in changed.items() if values}


def _release(version: str) -> list[int]:
    return [int(part) for part in version.split(".")[:3] if part.isdigit()]
