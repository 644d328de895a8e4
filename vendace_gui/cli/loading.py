"""From the files and settings of a command line to a project."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from core.analyses import ANALYSES, SHARED_OPTIONS, options_type
from core.dataset import Selection
from core.examples import EXAMPLES
from core.messages import InputError, Message, note
from core.options import Options, seed_option
from core.project import Project, example_project
from core.project_file import is_project_file, load_project
from core.tables.importing import import_files, is_import_setting
from vendace_gui.cli.arguments import unknown_option

_COMMON_TO_ALL = ("ages", "unit")  # accepted by every analysis; declared by those they bear on
_ALL_SETS = (*ANALYSES, *SHARED_OPTIONS)


@dataclass(frozen=True, kw_only=True)
class _Seed(Options):
    seed: int = seed_option()


@dataclass(frozen=True)
class Loaded:
    project: Project
    notes: tuple[Message, ...]


def load(
    files: Sequence[str], settings: Mapping[str, str], levels: Sequence[Sequence[str]] = (_ALL_SETS,)
) -> Loaded:
    """A bare name goes to the sets that declare it on the first of `levels` where any does."""
    importing, selecting, seed = {}, {}, None
    by_set: dict[str, dict[str, str]] = {}
    notes = []
    for name, text in settings.items():
        set_name, _dot, option = name.rpartition(".")
        if name in ("language", "example"):
            continue
        if is_import_setting(name):
            importing[name] = text
        elif name in Selection.declared() and (levels == (_ALL_SETS,) or not _owners(name, levels[:1])):
            selecting[name] = text
        elif name == "seed":
            seed = _Seed().with_text({name: text}).seed
        elif owners := _owners(option, [[set_name]] if set_name in _ALL_SETS else [] if set_name else levels):
            for owner in owners:
                by_set.setdefault(owner, {})[option] = text
        elif name in _COMMON_TO_ALL:
            options_type("mortality")().with_text({name: text})
            notes.append(note("option_without_effect", "The option {name} has no effect here.", name=name))
        else:
            known = [each for level in levels for owner in level for each in options_type(owner).declared()]
            raise unknown_option(name, [*known, *Selection.declared(), *_COMMON_TO_ALL])
    project = _open(files, importing, settings.get("example"))
    project = replace(project, selection=project.selection.with_text(selecting))
    project = project if seed is None else replace(project, seed=seed)
    for set_name, texts in by_set.items():
        project = _with_texts(project, set_name, texts)
    return Loaded(project, tuple(notes))


def _owners(option: str, levels: Sequence[Sequence[str]]) -> list[str]:
    declaring = ([name for name in level if option in options_type(name).declared()] for level in levels)
    return next((names for names in declaring if names and option != "seed"), [])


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


def _open(files: Sequence[str], importing: Mapping[str, str], example: str | None) -> Project:
    paths = [Path(name) for name in files]
    saved = [path for path in paths if is_project_file(path)]
    tables = [path for path in paths if path not in saved]
    if len(saved) + (example is not None) > 1:
        raise InputError("several_projects", "Only one project or example can be open at a time.")
    if example is not None and example not in EXAMPLES:
        raise InputError("unknown_example", "The examples are: {names}.", names=tuple(EXAMPLES))
    if importing and not tables:
        raise InputError(
            "nothing_to_import",
            "The option {name} says how to read a data file, and none is given.",
            name=next(iter(importing)),
        )
    project = load_project(saved[0]) if saved else example_project(example) if example else Project()
    if not tables:
        return project
    return replace(
        project, archive=import_files(tables, importing, project.archive if saved or example else None)
    )
