"""`vendace run` and `vendace save`."""

from contextlib import closing
from dataclasses import replace
from pathlib import Path

from core.analyses import ANALYSES
from core.analysis import Result, final, result_json
from core.dataset import Selection
from core.messages import InputError
from core.project import Project
from core.project_file import SUFFIX, is_project_file, save_project
from vendace_gui.cli.arguments import Arguments, unknown_option
from vendace_gui.cli.console import print_json, say, with_progress
from vendace_gui.cli.loading import load, require_data
from vendace_gui.cli.overwriting import check_output
from vendace_gui.cli.scope import Scope


def run(arguments: Arguments) -> int:
    if not arguments.words:
        raise InputError("no_analysis", "Name an analysis: {names}.", names=("import", *ANALYSES))
    analysis, *files = arguments.words
    if "overwrite" in arguments.settings:
        raise unknown_option("overwrite")
    loaded = load(files, arguments.settings, Scope.of_analysis(analysis))
    project = loaded.project
    result: Result
    if analysis == "import":
        _check_data(project)
        result, on_the_data = project.archive.summary(), project.origin_notes
    else:
        with closing(project.steps(analysis)) as steps:
            result = final(with_progress(steps))
        told = {message.code for message in result.caveats}
        on_the_data = (
            *project.origin_notes,
            *(each for each in project.archive.caveats if each.code not in told),
        )
    print_json(result_json(replace(result, caveats=(*result.caveats, *on_the_data, *loaded.notes))))
    return 0


def save(arguments: Arguments) -> int:
    target = arguments.output([SUFFIX])
    # A project may be named both to read and to write: all that it holds goes into the new file.
    check_output(
        target, [word for word in arguments.words[1:] if not is_project_file(Path(word))], arguments.settings
    )
    loaded = load(arguments.words[1:], arguments.settings, Scope.of_sets())
    project = loaded.project
    _check_data(project)
    save_project(project, target)
    for message in (*project.archive.caveats, *loaded.notes):
        say(message.text)
    return 0


def _check_data(project: Project) -> None:
    require_data(project)
    if project.selection != Selection():
        project.archive.dataset.select(project.selection)  # refuses a lake or years that are not there
