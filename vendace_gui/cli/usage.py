"""`--help`, written from the options' own declarations."""

import textwrap
from collections.abc import Iterable

from core.analyses import ANALYSES, SHARED_OPTIONS, linked_levels, options_type
from core.examples import EXAMPLES
from core.i18n import _
from core.options import OptionField

_WIDTH, _INDENT = 100, 26


def usage(analysis: str | None) -> str:
    if analysis is None:
        return "\n\n".join(_overview())
    from core.tables.importing import settings_help

    sections = [f"vendace run {analysis} [FILE ...] [name=value ...]"]
    for name in () if analysis == "import" else (name for level in linked_levels(analysis) for name in level):
        rows = [_describe(each) for each in options_type(name).declared().values() if each.name != "seed"]
        sections += [_section(f"{_((ANALYSES | SHARED_OPTIONS)[name].title)} ({name})", rows)] if rows else []
    return "\n\n".join([*sections, _common(), _section(_("Reading files"), settings_help())])


def _overview() -> list[str]:
    commands = {
        "vendace [FILE ...]": _("Open the window, on data files or a project."),
        "vendace run ANALYSIS [FILE ...] [name=value ...]": _("Print the result as JSON."),
        "vendace report OUT.pdf|OUT.xlsx [FILE ...] [name=value ...]": _("Write a report."),
        "vendace save OUT.vendace FILE ... [name=value ...]": _("Import the files into a project."),
        "vendace selftest [FOLDER] [language=fi] [size=1093x614] [theme=dark]": _(
            "Drive the window through every tab, and save screenshots."
        ),
        "vendace run ANALYSIS --help": _("List the options of an analysis."),
        "vendace --version": _("Print the version."),
    }
    analyses = [
        ("import", _("What was read from the files")),
        *((n, _(e.title)) for n, e in ANALYSES.items()),
    ]
    return [_section(_("Commands"), commands.items()), _section(_("Analyses"), analyses), _common()]


def _common() -> str:
    rows = {
        "lake=NAME": _("One lake instead of all."),
        "years=1990-2005": _("These years only."),
        "species=NAME": _("One species, where the data hold several."),
        "sex=female|male": _("One sex only."),
        "ages=2-6": _("The ages to fit."),
        "unit=lake|year|none": _("What counts as one sample."),
        "seed=1": _("Random seed"),
        "language=en|fi|sv": _("Language"),
        "example=NAME": _("A built-in example instead of files: {names}.", names=tuple(EXAMPLES)),
        "SET.name=value": _("An option of one analysis alone, such as mortality.ages=2-6."),
    }
    return _section(_("Options for all"), rows.items())


def _describe(declared: OptionField) -> tuple[str, str]:
    spec, typed = declared.spec, declared.typed(declared.default)
    label = f"{_(spec.label)} ({_(spec.unit)})" if spec.unit and not spec.percent else _(spec.label)
    return f"{declared.name}={typed}", f"{label}: {declared.allowed}. {_(spec.help)}"


def _section(title: str, rows: Iterable[tuple[str, str]]) -> str:
    lines = [f"{title}:"]
    for term, meaning in rows:
        lead = f"  {term}  ".ljust(_INDENT)
        if len(lead) > _INDENT:
            lines.append(lead.rstrip())
            lead = " " * _INDENT
        lines += textwrap.wrap(meaning, _WIDTH, initial_indent=lead, subsequent_indent=" " * _INDENT)
    return "\n".join(lines)
