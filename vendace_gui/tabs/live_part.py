"""One analysis kept up to date with the session."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from core.analyses import ANALYSES
from core.i18n import _
from core.messages import Message, caveat
from vendace_gui.errors import NO_MEMORY, UNEXPECTED
from vendace_gui.jobs import JobRunner
from vendace_gui.presenters.view import View
from vendace_gui.session import Session
from vendace_gui.tabs.pages import Part

# A job with no result yet is not replaced for this many refreshes, so that a moving slider shows something.
_MAX_DEFERRALS = 4
_OTHER_DATA_SHOWN_MS = 400  # after a change of data, the old result stays this long, to avoid flicker
_TRANSIENT_ERRORS = (UNEXPECTED, NO_MEMORY, "worker_died")


class LivePart(QObject):
    shown = Signal(object)  # a View

    def __init__(self, session: Session, part: Part, parent: QObject) -> None:
        super().__init__(parent)
        self._session, self.part = session, part
        self.result: Any = None  # the whole result for the present options
        self.error: Message | None = None
        self._latest: tuple[Any, View] | None = None  # of the present job, whole or not
        self._archive: object = None
        self._selection: object = None
        self._computed: object = None
        self._options: Any = None
        self._deferrals_left = 0
        self._expiry = QTimer(self, singleShot=True, interval=_OTHER_DATA_SHOWN_MS)
        self._expiry.timeout.connect(lambda: self.shown.emit(View("")))
        self.shown.connect(self._expiry.stop)
        self.runner = JobRunner(self)
        self.runner.stepped.connect(self._show)
        self.runner.done.connect(self._finish)
        self.runner.failed.connect(self._show_error)
        self.runner.cancelled.connect(self._show_stopped)

    @property
    def may_finish_if_rerun(self) -> bool:
        """Stopped, or failed for a cause that does not lie in the data or the options."""
        is_transient = self.error is None or self.error.code in _TRANSIENT_ERRORS
        return self.result is None and not self.runner.is_busy and is_transient

    def refresh(self, *, again: bool = False) -> bool:
        """Start a job if the inputs have changed. Returns False if that was put off: call again soon."""
        project, name = self._session.project, self.part.analysis
        options = project.options(name)
        selection, computed = project.selection_for(name), options.without_instant()
        is_same_data = self._is_same_data()
        if is_same_data and computed == self._computed and not again:
            self._options = options
            self._apply_instant_options()
        elif self.runner.is_busy and self._latest is None and self._deferrals_left > 0:
            self._deferrals_left -= 1
            return False
        else:
            if not is_same_data and not self._expiry.isActive():
                self._expiry.start()
            self._archive, self._selection = project.archive, selection
            self._computed, self._options = computed, options
            self.result = self.error = self._latest = None
            self._deferrals_left = _MAX_DEFERRALS
            self.runner.start(partial(project.steps, name), self._present)
        return True

    def set_in_view(self, is_in_view: bool) -> None:
        """A result of other data is not drawn again when its page comes back."""
        self.runner.set_in_view(is_in_view)
        if is_in_view and self._archive is not None and not self._is_same_data():
            self._archive = None
            self.shown.emit(View(""))

    def _is_same_data(self) -> bool:
        project, name = self._session.project, self.part.analysis
        return not ANALYSES[name].reads_data or (
            project.archive is self._archive and project.selection_for(name) == self._selection
        )

    def _present(self, result: Any) -> tuple[Any, View]:
        if self._is_outdated(result):
            result = replace(result, options=self._options)
        return result, self.part.present(result)

    def _is_outdated(self, result: Any) -> bool:
        """Whether an instant option has changed since the result was made."""
        options, used = self._options, getattr(result, "options", None)
        instant = (name for name, each in options.declared().items() if each.spec.instant)
        return any(getattr(used, name) != getattr(options, name) for name in instant)

    def _apply_instant_options(self) -> None:
        if self._latest and not self.runner.is_busy and self._is_outdated(result := self._latest[0]):
            self.runner.start(lambda: result, self._present)

    def _show(self, outcome: tuple[Any, View]) -> None:
        self._latest = outcome
        self.shown.emit(outcome[1])

    def _finish(self, outcome: tuple[Any, View]) -> None:
        self._show(outcome)
        if outcome[0].progress >= 1:
            self.result = outcome[0]
        else:
            self._show_stopped()
        self._apply_instant_options()

    def _show_error(self, message: Message) -> None:
        self.error, self._latest = message, None
        self.shown.emit(View(_(ANALYSES[self.part.analysis].title), (message,)))

    def _show_stopped(self) -> None:
        if self.result is None:
            view = self._latest[1] if self._latest else View("")
            stopped = caveat("stopped", "Stopped before the end. Anything shown here is unfinished.")
            self.shown.emit(replace(view, caveats=(stopped, *view.caveats)))
