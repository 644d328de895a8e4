"""`--help`, written from the options' own declarations."""

import textwrap
from collections.abc import Iterable, Sequence

from core.analyses import ANALYSES, SHARED_OPTIONS, options_type
from core.examples import EXAMPLES
from core.i18n import _
from core.options import OptionField
from core.tables.importing import settings_help
from vendace_gui.cli.scope import Scope

_WIDTH, _INDENT = 100, 26
_REPORT = "vendace report OUT.pdf|OUT.xlsx [FILE ...] [name=value ...]"
_SAVE = "vendace save OUT.vendace FILE ... [name=value ...]"
_COMMON = ("seed", "language")  # listed once, among the options for all


def usage(command: str, words: Sequence[str]) -> str:
    if command == "report":
        heading, sets = _REPORT, ["report"]
    elif command == "run" and words:
        heading, sets = (
            f"vendace run {words[0]} [FILE ...] [name=value ...]",
            Scope.of_analysis(words[0]).sets,
        )
    elif command == "save":
        heading, sets = _SAVE, []
    else:
        return "\n\n".join(_overview())
    sections = [heading]
    for name in sets:
        rows = [
            _describe(each) for each in options_type(name).declared().values() if each.name not in _COMMON
        ]
        if "area_km2" in options_type(name).declared():
            rows.append(("area_ha=", _("The area in hectares, instead of area_km2.")))
        sections += [_section(f"{_((ANALYSES | SHARED_OPTIONS)[name].title)} ({name})", rows)] if rows else []
    return "\n\n".join([*sections, _common(), _section(_("Reading files"), settings_help())])


def _overview() -> list[str]:
    commands = {
        "vendace [FILE ...]": _("Open the window, on data files or a project."),
        "vendace run ANALYSIS [FILE ...] [name=value ...]": _("Print the result as JSON."),
        _REPORT: _("Write a report."),
        _SAVE: _("Import the files into a project."),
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
        "gear=NAME": _("One gear instead of all."),
        "sex=female|male": _("One sex only."),
        "ages=2-6": _("The ages to fit."),
        "unit=lake|year|none": _("What counts as one sample."),
        "area_ha=3100": _("The lake's area in hectares, wherever area_km2 is an option."),
        "seed=1": _("Random seed"),
        "language=en|fi|sv": _("Language"),
        "example=NAME": _("A built-in example instead of files: {names}.", names=tuple(EXAMPLES)),
        "reread=true": _("Read a project's tables by today's rules"),
        "overwrite=true": _("Let the output replace a file that Vendace did not write"),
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
