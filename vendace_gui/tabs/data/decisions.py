"""The decisions of an import as a form: open questions first, then what was found, each changeable."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QVBoxLayout, QWidget

from core.i18n import N_, _
from core.tables.decisions import decisions, sex_codes
from core.tables.detect.planning import Draft
from core.tables.detect.roles import REASONS
from core.tables.model.plan import Answer, Question
from core.tables.model.settings import ImportOptions
from vendace_gui.tabs.data.controls import combo
from vendace_gui.widgets.buttons import button
from vendace_gui.widgets.editors import make_editor
from vendace_gui.widgets.fold import Fold
from vendace_gui.widgets.layouts import column_in
from vendace_gui.widgets.text import plain_label

_RARE = (
    "table",
    "header_row",
    "length_type",
    "fill_down",
    "decimal",
    "impossible",
    "duplicates",
    "delimiter",
    "encoding",
)
_SEX_OPTIONS = {"female": "female", "male": "male", "": "unsexed"}


class DecisionForm(QWidget):
    changed = Signal(object)  # new values of import options, by name
    role_chosen = Signal(int, str)

    def __init__(self, draft: Draft, *, can_reread: bool, shows_rare: bool) -> None:
        super().__init__()
        self._sexes: dict[str, QComboBox] = {}
        found = decisions(draft)
        for name in () if can_reread else ("delimiter", "encoding"):
            found.pop(name, None)
        asked = [question.option for question in draft.questions]
        column, rare = column_in(self), column_in(folded := QWidget())
        for question in draft.questions:
            self._add_answers(column, question)
        if "female" in asked:
            self._add_sexes(column, draft)
        for name in sorted(found, key=lambda name: name not in asked):
            is_rare = name in _RARE and name not in asked and draft.is_table
            (rare if is_rare else column).addWidget(self._editor(name, found[name], is_asked=name in asked))
            if name == "table" and draft.plan.kind_rule in REASONS:
                reason = plain_label(_(REASONS[draft.plan.kind_rule]), colour="muted")
                (rare if is_rare else column).addWidget(reason)
        if "female" not in asked:
            self._add_sexes(column, draft)
        self.rare = Fold(_("More about the file"), folded, is_open=shows_rare)
        self.rare.button.setObjectName("import-more")
        column.addWidget(self.rare)
        self.rare.setVisible(rare.count() > 0)

    def _editor(self, name: str, value: Any, *, is_asked: bool) -> QWidget:
        declared = ImportOptions.declared()[name]
        if is_asked:
            declared = replace(declared, spec=replace(declared.spec, unset=N_("Choose…")))
        elif not declared.spec.choices:
            declared = replace(declared, spec=replace(declared.spec, unset=""))
        editor = make_editor(declared)
        editor.setObjectName(f"import.{name}")
        editor.control.setObjectName(f"import.{name}.control")
        editor.set_value(None if is_asked else value)
        editor.edited.connect(partial(self._change, name))
        return editor

    def _change(self, name: str, value: Any) -> None:
        self.changed.emit({name: value})

    def _add_answers(self, column: QVBoxLayout, question: Question) -> None:
        for number, answer in enumerate(question.answers):
            name = f"import-use-{question.columns[number]}" if question.columns else f"import-answer-{number}"
            column.addWidget(button(name, answer.label.text, partial(self._answer, answer)))

    def _answer(self, answer: Answer) -> None:
        if answer.options:
            self.changed.emit(dict(answer.options))
        for place, role in answer.roles.items():
            self.role_chosen.emit(place, role)

    def _add_sexes(self, column: QVBoxLayout, draft: Draft) -> None:
        codes = sex_codes(draft)
        if not codes:
            return
        column.addWidget(plain_label(_("Sex codes")))
        form = QFormLayout()
        form.setVerticalSpacing(3)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for code, (text, sex) in codes.items():
            choice = self._sexes[code] = combo(f"import-sex-{code}", text)
            if sex is None:
                choice.addItem(_("Choose…") if draft.questions else _("Unreadable"), None)
            for name, label in (("female", _("Female")), ("male", _("Male")), ("", _("Not sexed"))):
                choice.addItem(label, name)
            choice.setCurrentIndex(0 if sex is None else choice.findData(sex))
            choice.currentIndexChanged.connect(self._change_sexes)
            form.addRow(plain_label(text[:14], wrap=False), choice)
        column.addLayout(form)

    def _change_sexes(self) -> None:
        self.changed.emit(
            {
                option: ";".join(code for code, choice in self._sexes.items() if choice.currentData() == sex)
                or None
                for sex, option in _SEX_OPTIONS.items()
            }
        )
