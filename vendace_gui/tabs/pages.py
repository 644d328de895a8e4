"""What a tab declares: its pages, and the parts, forms and actions of each. Titles are marked with `N_`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtWidgets import QWidget

from core.analyses import ANALYSES
from core.project import Project
from vendace_gui.presenters.captions import caption
from vendace_gui.presenters.registry import PRESENTERS, Presenter
from vendace_gui.presenters.view import View
from vendace_gui.session import Session
from vendace_gui.widgets.form import Form

__all__ = ["Action", "Form", "Page", "Part"]


@dataclass(frozen=True)
class Part:
    """An analysis and the way it is shown. Both run on the worker."""

    analysis: str
    presenter: Presenter | None = None  # by default, the one in `PRESENTERS`
    on_pick: Callable[[Session, Any], object] | None = None  # gets the key of a clicked point or row
    on_drag: Callable[[Session, Any, Any], object] | None = None  # gets a `DragLine`'s key and its new x

    def present(self, result: Any) -> View:
        return (self.presenter or PRESENTERS[self.analysis])(result)


@dataclass(frozen=True)
class Action:
    """A button above a page's options. It is enabled when every part has its whole result."""

    name: str  # the button's object name
    label: str
    run: Callable[[Session, Mapping[str, Any]], object]  # gets the results, by analysis
    needs_results: bool = True


@dataclass(frozen=True)
class Page:
    name: str
    title: str
    parts: Sequence[Part] = ()
    forms: Sequence[Form] | None = None  # by default, all the options of each part
    actions: Sequence[Action] = ()
    widget: Callable[[Session], QWidget] | None = None  # shown at the right instead of parts
    example: str = "district"  # offered when the data lack what the page needs
    full_width: bool = False  # shown without the list of pages and the options
    specialist: bool = False  # folded away at the end of the list of pages

    @property
    def all_forms(self) -> Sequence[Form]:
        return [Form(part.analysis) for part in self.parts] if self.forms is None else self.forms

    def caption(self, project: Project) -> str:
        names = [*(part.analysis for part in self.parts), *(form.options for form in self.all_forms)]
        return caption(project, next((name for name in names if name in ANALYSES), None))
