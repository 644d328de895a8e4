"""From the files and settings of a command line to a project."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from core.analyses import options_type
from core.dataset import Selection, name_key
from core.examples import EXAMPLES
from core.i18n import N_
from core.messages import InputError, Message, caveat, note
from core.options import Options, option, seed_option
from core.project import Project, example_project
from core.project_file import is_project_file, load_project
from core.tables.archive.archive import Archive
from core.tables.importing import import_files, is_import_setting
from core.tables.rereading import newer_readings, reread_tables
from core.tables.watching import SourceWatch
from vendace_gui.cli.arguments import unknown_option
from vendace_gui.cli.scope import Scope

_COMMON_TO_ALL = ("ages", "unit")  # accepted by every analysis; declared by those they bear on
_WATCH_SECONDS = 1.0  # a source on a lost network share is not waited for
_HA_PER_KM2 = 100


@dataclass(frozen=True, kw_only=True)
class _Seed(Options):
    seed: int = seed_option()


@dataclass(frozen=True, kw_only=True)
class _Hectares(Options):
    area_ha: float | None = option(None, N_("Area"), low=1, high=40_000_000)


@dataclass(frozen=True, kw_only=True)
class _Reread(Options):
    reread: bool = option(False, N_("Read a project's tables by today's rules"))


@dataclass(frozen=True)
class Loaded:
    project: Project
    notes: tuple[Message, ...]


def load(files: Sequence[str], settings: Mapping[str, str], scope: Scope) -> Loaded:
    """Every setting takes effect, is refused, or is named in the notes as having no effect."""
    importing, selecting, seed = {}, {}, None
    by_set: dict[str, dict[str, str]] = {}
    idle = []
    for name, text in _with_area_in_km2(settings, scope).items():
        if name in ("language", "example", "reread", "overwrite"):
            continue
        if is_import_setting(name):
            importing[name], has_effect = text, True
        elif name in Selection.declared():
            selecting[name], has_effect = text, name in scope.selection
        elif name == "seed":
            seed, has_effect = _Seed().with_text({name: text}).seed, name in scope.option_names
        elif owners := scope.owners(name):
            has_effect = owners[0] in scope.sets
            for owner in owners:
                _add_text(by_set.setdefault(owner, {}), name, text)
        elif name in _COMMON_TO_ALL:
            options_type("mortality")().with_text({name: text})
            has_effect = False
        else:
            raise unknown_option(name, [*scope.option_names, *Selection.declared(), *_COMMON_TO_ALL])
        idle += [] if has_effect else [name if name in settings else name.replace("area_km2", "area_ha")]
    reread = _Reread().with_text({"reread": settings.get("reread", "false")}).reread
    project = _open(files, importing, settings.get("example"), reread=reread)
    if selecting.get("lake") or selecting.get("species") or selecting.get("gear"):
        require_data(project)
    if "gear" in selecting and _is_logbook_gear(selecting["gear"], project, scope):
        _add_text(by_set.setdefault("indices", {}), "gear", selecting["gear"])
        selecting["gear"] = ""
    project = replace(project, selection=project.selection.with_text(selecting))
    project = project if seed is None else replace(project, seed=seed)
    for set_name, texts in by_set.items():
        project = _with_texts(project, set_name, texts)
    notes = [
        note("option_without_effect", "The option {name} has no effect here.", name=name) for name in idle
    ]
    if scope.reads_data and (saved := [Path(name) for name in files if is_project_file(Path(name))]):
        notes += _update_offers(project.archive, saved[0].parent, may_reread="reread" not in settings)
    if not scope.reads_data and not all(is_project_file(Path(name)) for name in files):
        notes.append(note("data_without_effect", "This simulation does not use the data files."))
    return Loaded(project, tuple(notes))


def require_data(project: Project) -> None:
    if not project.archive.source_names:
        raise InputError("no_file", "Name a data file or a project.")


def _update_offers(archive: Archive, folder: Path, *, may_reread: bool) -> Iterator[Message]:
    watch = SourceWatch()
    watch.look(archive.source_files, folder)
    if may_reread and newer_readings(archive):
        yield caveat(
            "newer_reading",
            "The project keeps the reading of its tables that it was saved with. This version of Vendace "
            "would read some of them differently (reread=true).",
        )
    watch.wait(_WATCH_SECONDS)
    if watch.changed(archive.source_files):
        yield caveat(
            "source_changed",
            "A file that the project was imported from has changed since. Name it after the project to "
            "update the data.",
        )


def _with_area_in_km2(settings: Mapping[str, str], scope: Scope) -> dict[str, str]:
    """`area_ha`, bare or with the name of its set, stands for `area_km2`."""
    converted = dict(settings)
    for name in settings:
        if name.rpartition(".")[2] != "area_ha":
            continue
        in_km2 = name.removesuffix("ha") + "km2"
        if not scope.owners(in_km2):
            raise unknown_option(name)
        if any(other.rpartition(".")[2] == "area_km2" for other in settings):
            raise InputError("two_areas", "Give the area once: as area_ha or as area_km2.")
        hectares = _Hectares().with_text({"area_ha": converted.pop(name)}).area_ha
        converted[in_km2] = "" if hectares is None else f"{hectares / _HA_PER_KM2:.12g}"
    return converted


def _is_logbook_gear(gear: str, project: Project, scope: Scope) -> bool:
    """Whether `gear=` means `indices.gear=`: the logbook's gear, with the samples of any gear kept."""
    if "indices" not in scope.sets:
        return False
    data = project.archive.dataset
    in_logbook, in_samples = (
        name_key(gear) in map(name_key, frame["gear"].unique()) for frame in (data.logbook, data.fish)
    )
    return (in_logbook or not gear) and (scope.reads_only_series or (bool(gear) and not in_samples))


def _add_text(texts: dict[str, str], name: str, text: str) -> None:
    """A full name wins over a bare one, in whichever order they are given."""
    set_name, _dot, option = name.rpartition(".")
    if set_name or option not in texts:
        texts[option] = text


def _with_texts(project: Project, set_name: str, texts: Mapping[str, str]) -> Project:
    options = project.options(set_name).with_text(texts)
    for name in texts:
        if options.declared()[name].spec.per_lake and project.lake is None:
            raise InputError(
                "needs_one_lake",
                "The option {name} belongs to one lake. Choose it with lake=NAME: {lakes}.",
                name=name,
                lakes=project.archive.dataset.lakes[:30],
            )
    return project.with_options(set_name, options)


def _open(
    files: Sequence[str], importing: Mapping[str, str], example: str | None, *, reread: bool
) -> Project:
    paths = [Path(name) for name in files]
    saved = [path for path in paths if is_project_file(path)]
    tables = [path for path in paths if path not in saved]
    if len(saved) + (example is not None) > 1:
        raise InputError("several_projects", "Only one project or example can be open at a time.")
    if example is not None and example not in EXAMPLES:
        raise InputError("unknown_example", "The examples are: {names}.", names=tuple(EXAMPLES))
    if importing and not tables and not (reread and saved):
        raise InputError(
            "nothing_to_import",
            "The option {name} says how to read a data file, and none is given.",
            name=next(iter(importing)),
        )
    project = load_project(saved[0]) if saved else example_project(example) if example else Project()
    if reread:
        project = replace(project, archive=reread_tables(project.archive, {} if tables else importing))
    if not tables:
        return project
    return replace(
        project, archive=import_files(tables, importing, project.archive if saved or example else None)
    )
