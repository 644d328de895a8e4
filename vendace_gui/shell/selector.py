"""The lake, period, species and gear that all tabs follow."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QLabel,
    QSizePolicy,
    QStyle,
    QStyleOptionComboBox,
    QStylePainter,
    QWidget,
)

from core.dataset import name_key
from core.examples import EXAMPLES
from core.i18n import _
from core.options import Span
from vendace_gui.presenters.captions import lake_title
from vendace_gui.session import Session
from vendace_gui.widgets.text import plain_label, tooltip

_YEAR_CHARACTERS = 4
_LAKE_CHARACTERS = (18, 36)  # the least and the most


class _Box(QComboBox):
    """Shortens a long name in the middle, where Qt would cut it off without a sign."""

    def paintEvent(self, event: QPaintEvent) -> None:
        option, control = QStyleOptionComboBox(), QStyle.ComplexControl.CC_ComboBox
        self.initStyleOption(option)
        field = self.style().subControlRect(control, option, QStyle.SubControl.SC_ComboBoxEditField, self)
        option.currentText = self.fontMetrics().elidedText(
            self.currentText(), Qt.TextElideMode.ElideMiddle, field.width() - 2
        )
        painter = QStylePainter(self)
        with painter:
            painter.drawComplexControl(control, option)
            painter.drawControl(QStyle.ControlElement.CE_ComboBoxLabel, option)


class Selector(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._labels: dict[QComboBox, QLabel] = {}
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(10, 4, 0, 4)
        self._lake = self._add_box("lake", _("Lake"), _LAKE_CHARACTERS[0])
        self._first = self._add_box("first-year", _("Years"), _YEAR_CHARACTERS)
        self._last = self._add_box("last-year", "–", _YEAR_CHARACTERS)
        self._last.setAccessibleName(_("Last year"))
        self._species = self._add_box("species", _("Species"), 10)
        self._gear = self._add_box("gear", _("Gear"), 13)
        self._sex = self._add_box("sex", _("Sex"), 8)
        self._origin = plain_label(colour="warning", bold=True, wrap=False)
        self._origin.setObjectName("origin")
        self._origin.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._row.addSpacing(8)
        self._row.addWidget(self._origin, 1)
        self._lake.currentIndexChanged.connect(lambda: session.select(lake=self._lake.currentData()))
        self._species.currentIndexChanged.connect(lambda: session.select(species=self._species.currentData()))
        self._gear.currentIndexChanged.connect(lambda: session.select(gear=self._gear.currentData()))
        self._sex.currentIndexChanged.connect(lambda: session.select(sex=self._sex.currentData()))
        self._first.currentIndexChanged.connect(lambda: self._select_years(first_moved=True))
        self._last.currentIndexChanged.connect(lambda: self._select_years(first_moved=False))
        session.data_changed.connect(self._fill)
        session.changed.connect(self._follow)
        self._fill()
        self._follow()

    def _add_box(self, name: str, title: str, characters: int) -> QComboBox:
        box = _Box(minimumContentsLength=characters, maxVisibleItems=20)
        box.setObjectName(name)
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        box.setIconSize(box.iconSize() * 0)
        box.setAccessibleName(title)
        if characters > _YEAR_CHARACTERS:  # names give way before the window must widen, as on a projector
            box.setMinimumWidth(4 * self.fontMetrics().height())
        self._labels[box] = plain_label(title, wrap=False)
        self._row.addWidget(self._labels[box])
        self._row.addWidget(box)
        return box

    def _fill(self) -> None:
        data = self._session.project.archive.dataset
        lakes = [(lake_title(name), name) for name in data.lakes]
        years = (
            [(str(year), year) for year in range(span.first, span.last + 1)] if (span := data.years) else []
        )
        _offer(
            self._lake,
            [(_("All lakes"), None), *(lakes if len(lakes) > 1 else [])] if len(lakes) != 1 else lakes,
        )
        least, most = _LAKE_CHARACTERS
        self._lake.setMinimumContentsLength(min(max([least, *map(len, data.lakes)]), most))
        _offer(self._first, years)
        _offer(self._last, years)
        _offer(self._species, [(name, name) for name in data.species])
        _offer(self._gear, [(_("All gears"), None), *((name, name) for name in data.gears)])
        _offer(self._sex, [(_("Both sexes"), None), (_("Females"), "female"), (_("Males"), "male")])

    def _follow(self) -> None:
        project = self._session.project
        selection = project.selection
        _choose(self._lake, project.lake)
        self._lake.setToolTip(tooltip(project.lake or ""))
        _choose(self._species, selection.species)
        _choose(self._gear, selection.gear)
        _choose(self._sex, selection.sex)
        _choose(self._first, selection.years and selection.years.first)
        _choose(self._last, selection.years and selection.years.last, otherwise=self._last.count() - 1)
        # One sex can be chosen only on the command line; a project saved that way must show it.
        shown = {
            self._species: self._species.count() > 1,
            self._gear: len(project.archive.dataset.gears) > 1,
            self._sex: selection.sex is not None,
        }
        for box, label in self._labels.items():
            box.setEnabled(box.count() > 1)
            box.setVisible(shown.get(box, True))
            label.setVisible(shown.get(box, True))
        example = EXAMPLES.get(project.example or "")
        self._origin.setText(
            _("Simulated data") if project.is_simulated else _(example.title) if example else ""
        )
        self._origin.setMinimumWidth(self._origin.sizeHint().width() if project.is_simulated else 0)
        self._origin.setToolTip(tooltip(_(example.credit)) if example else "")

    def _select_years(self, *, first_moved: bool) -> None:
        first, last = self._first.currentData(), self._last.currentData()
        span = Span(first, max(first, last)) if first_moved else Span(min(first, last), last)
        self._session.select(years=None if span == self._session.project.archive.dataset.years else span)


def _offer(box: QComboBox, choices: Sequence[tuple[str, Any]]) -> None:
    with QSignalBlocker(box):
        box.clear()
        for label, value in choices:
            box.addItem(label, value)
    box.view().setMinimumWidth(min(box.view().sizeHintForColumn(0) + 24, 500))


def _choose(box: QComboBox, value: Any, otherwise: int = 0) -> None:
    # A name from the command line may differ from the data's spelling in case and spaces.
    keys = [name_key(str(box.itemData(place))) for place in range(box.count())]
    place = keys.index(name_key(str(value))) if value is not None and name_key(str(value)) in keys else -1
    with QSignalBlocker(box):
        box.setCurrentIndex(place if place >= 0 else otherwise)
