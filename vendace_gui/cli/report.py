"""`vendace report`, and what stands in for the window where there is no display.

Qt is imported late: a workbook needs none, and for a PDF it loads while a worker is already at work.
"""

import os
import sys
from importlib import import_module
from pathlib import Path

from core.analysis import Progress
from core.examples import DEFAULT_EXAMPLE
from core.i18n import _
from core.system.files import make_folder
from vendace_gui.cli.arguments import Arguments
from vendace_gui.cli.console import say, with_progress
from vendace_gui.cli.loading import load
from vendace_gui.cli.overwriting import check_output
from vendace_gui.cli.scope import Scope
from vendace_gui.export.content import Report, compose
from vendace_gui.export.sections import option_sets
from vendace_gui.export.workbook import write_report_workbook
from vendace_gui.presenters.charts import Chart

_RESULTS_FOLDER = "vendace-results"


def report(arguments: Arguments) -> int:
    target = arguments.output([".pdf", ".xlsx"])
    files = arguments.words[1:]
    check_output(target, files, arguments.settings)
    _write(_compose(files, arguments.settings, is_drawn=_is_pdf(target)), target)
    return 0


def write_everything(arguments: Arguments) -> int:
    """The report in both forms, and the first plot of each analysis."""
    from vendace_gui.plots.picture import save_chart

    content = _compose(arguments.words, arguments.settings, is_drawn=True)
    folder = Path(_RESULTS_FOLDER).absolute()
    pictures = {
        folder / f"{finding.analysis}.png": (chart, finding.caption)
        for finding in reversed(content.findings)  # of several lakes, the first is the one that stays
        for chart in [block for block in finding.view.blocks if isinstance(block, Chart)][:1]
    }
    reports = [folder / "report.pdf", folder / "report.xlsx"]
    for path in (*reports, *pictures):
        check_output(path, arguments.words, arguments.settings)
    make_folder(folder)
    for path in reports:
        _write(content, path)
    for path, (chart, caption) in pictures.items():
        save_chart(chart, path, caption)
    say(_("The report and the pictures are in {folder}", folder=str(folder)))
    return 0


def _compose(files: list[str], settings: dict[str, str], *, is_drawn: bool) -> Report:
    if not files and "example" not in settings:
        say(_("No file is named, so this is the simulated example."))
        settings = {"example": DEFAULT_EXAMPLE, **settings}
    loaded = load(files, settings, Scope.of_sets(option_sets()))
    for message in loaded.notes:
        say(message.text)
    project = loaded.project
    if language := settings.get("language"):
        project = project.change_options("report", language=language)
    steps = with_progress(compose(project))
    content = next(steps)
    if is_drawn:
        import_module("vendace_gui.views.pdf")
    while isinstance(content, Progress):
        content = next(steps)
    for message in content.gaps:
        say(message.text)
    return content


def _is_pdf(target: Path) -> bool:
    return target.suffix.lower() == ".pdf"


def _write(content: Report, target: Path) -> None:
    if not _is_pdf(target):
        write_report_workbook(content, target)
        return
    from vendace_gui.shell.application import collect_garbage, start_application
    from vendace_gui.views.pdf import write_pdf

    if sys.platform == "linux":
        os.environ["QT_QPA_PLATFORM"] = "offscreen"  # a display that is named may still be out of reach
    start_application()
    for _progress in write_pdf(content, target):
        collect_garbage()  # with no event loop, nothing else does
