"""`vendace [FILE ...]`."""

import os
from pathlib import Path

from core.i18n import _
from core.messages import InputError
from vendace_gui.cli.arguments import Arguments
from vendace_gui.cli.console import say
from vendace_gui.shell.application import has_display, show_within_screen, start_application


def open_window(arguments: Arguments) -> int:
    arguments.allow_only("language", "overwrite")
    paths = [Path(word) for word in arguments.words]
    for path in paths:
        if not os.path.exists(path):  # noqa: PTH110 (never raises)
            raise InputError(
                "no_such_file",
                "“{word}” is neither a file nor a command. See vendace --help.",
                word=str(path),
            )
    if not has_display():
        say(_("There is no display, so the window cannot open. The results are written to files instead."))
        from vendace_gui.cli.report import write_everything

        return write_everything(arguments)
    from vendace_gui.shell.window import MainWindow

    application = start_application()
    window = MainWindow(paths, language=arguments.settings.get("language"))
    show_within_screen(window)
    return application.exec()
