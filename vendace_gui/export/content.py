"""What a report says. The PDF and the workbook are both written from this."""

from collections.abc import Generator, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from core import __version__
from core.advice.status import LakeStatus
from core.analyses import ANALYSES, linked_levels
from core.analysis import Progress
from core.i18n import _, format_value, language, speaking
from core.messages import InputError, Message, caveat
from core.options import OptionField
from core.project import Project, changed_options
from core.references import PAPERS
from core.report_options import ReportOptions
from core.workflows.many_lakes import analyse_lakes, status_table
from vendace_gui.export.meeting import Sheet, compose_sheet
from vendace_gui.export.sections import ADVICE, OF_A_LAKE, STATUS, Section, is_worth_reporting
from vendace_gui.presenters.captions import caption, lake_title, subset
from vendace_gui.presenters.data.rows import problem_table
from vendace_gui.presenters.option_text import option_text
from vendace_gui.presenters.registry import PRESENTERS
from vendace_gui.presenters.view import Block, Column, Paragraph, Table, View


@dataclass(frozen=True)
class Finding:
    analysis: str
    lake: str | None  # None covers all the lakes in the report
    title: str
    caption: str
    view: View

    @property
    def summary(self) -> str:
        """The finding, or why there is none."""
        return self.view.finding or " ".join(message.text for message in self.view.caveats)


@dataclass(frozen=True)
class Report:
    language: str
    options: ReportOptions
    title: str
    subtitle: str
    origin: Sequence[Message]  # that the data are simulated, or whose they are
    footer: str
    subset: Sequence[str]  # the species, gear or sex, where one is chosen
    sheets: Sequence[Sheet]  # the worst lake first
    headlines: Sequence[Paragraph]  # the findings in brief
    findings: Sequence[Finding]
    closing: Sequence[tuple[str, Sequence[Block]]]  # titled chapters: methods, and how to repeat it

    @property
    def gaps(self) -> list[Message]:
        """For the writer, before the report goes out: the lakes whose advice could not be worked out."""
        return [
            caveat(
                "no_advice", "No long-run advice for {lake}: {cause}", lake=lake_title(each.lake), cause=cause
            )
            for each in self.findings
            if each.analysis == ADVICE.analyses[0] and not each.view.finding
            for cause in each.view.caveats
        ]


def compose(project: Project) -> Generator[Report | Progress, None, None]:
    """Run the report's analyses for the selected lake, or for each lake. The report comes last."""
    options: ReportOptions = project.options("report")
    code = options.language or language()
    if project.archive.dataset.select(project.selection).is_empty:
        raise InputError("nothing_to_report", "There are no data to report on.")
    lakes = project.archive.dataset.lakes if project.lake is None else (project.lake,)
    is_full = options.layout == "full"
    sections = [section for section in OF_A_LAKE if is_full and getattr(options, section.switch)]
    names = [name for section in sections for name in section.analyses] if is_full else ["season"]
    with_status = is_full and options.with_status
    sheets: list[Sheet] = []
    findings: list[Finding] = []
    rows: list[LakeStatus] = []
    with closing(analyse_lakes(project, lakes, names, with_status=with_status)) as steps:
        for step in steps:
            if isinstance(step, Progress):
                yield step
                continue
            rows += [step.row] if isinstance(step.row, LakeStatus) else []
            with speaking(code):
                sheets += [compose_sheet(step.lake, step.review)] if step.review else []
                findings += _findings(project, step.lake, step.results) if is_full else []
    if with_status:
        status = status_table(project, rows)
        with speaking(code):
            findings[:0] = _findings(project, project.lake, {"status": status})
    sheets.sort(key=lambda sheet: sheet.row.order)
    sections = [each for each in sections if any(found.analysis in each.analyses for found in findings)]
    with speaking(code):
        report = _assemble(project, lakes, [STATUS] * options.with_status + sections, findings, sheets)
    yield report


def _findings(project: Project, lake: str | None, results: Mapping[str, Any]) -> Iterator[Finding]:
    for name, result in results.items():
        if is_worth_reporting(name, result):
            view = View("", (result,)) if isinstance(result, Message) else PRESENTERS[name](result)
            yield Finding(name, lake, _(ANALYSES[name].title), caption(project.select(lake=lake)), view)


def _assemble(
    project: Project,
    lakes: Sequence[str],
    sections: list[Section],
    findings: list[Finding],
    sheets: list[Sheet],
) -> Report:
    options: ReportOptions = project.options("report")
    title = lake_title(lakes[0] if len(lakes) == 1 else None)
    years = project.archive.dataset.select(project.selection).years
    period = _("Data from {first} to {last}", first=years.first, last=years.last) if years else ""
    methods = [Paragraph(_(each.method), _(ANALYSES[each.analyses[0]].title)) for each in sections]
    methods += [Paragraph(paper, "" if place else _("References")) for place, paper in enumerate(PAPERS)]
    closing_chapters: list[tuple[str, Sequence[Block]]] = (
        [(_("Methods and references"), methods)] if options.with_methods else []
    )
    closing_chapters.append((_("How to repeat this"), list(_provenance(project, findings))))
    headlines = list(_headlines(findings, sections, is_one_lake=len(lakes) == 1))
    if options.layout == "meeting":
        closing_chapters, headlines = [], [each.in_brief for each in sheets]
    return Report(
        language=language(),
        options=options,
        title=title,
        subtitle=" · ".join(
            filter(None, [_("Vendace stock report"), *subset(project), period, format_value(date.today())])
        ),
        origin=project.origin_notes,
        footer=" · ".join(
            [
                f"Vendace {__version__}",
                title,
                format_value(date.today()),
                *[_("Simulated data")] * project.is_simulated,
            ]
        ),
        subset=subset(project),
        sheets=sheets,
        headlines=headlines,
        findings=findings,
        closing=closing_chapters,
    )


def _headlines(findings: list[Finding], sections: list[Section], *, is_one_lake: bool) -> Iterator[Paragraph]:
    """What could be worked out comes ahead of what could not."""
    names = [name for section in sections for name in section.analyses[:-1]]
    leading = sorted(
        (each for each in findings if each.analysis in names), key=lambda each: not each.view.finding
    )
    if is_one_lake:
        yield from (Paragraph(each.summary, each.title) for each in leading)
        return
    yield from (Paragraph(each.summary, each.title) for each in findings if each.lake is None)
    for lake in dict.fromkeys(each.lake for each in findings if each.analysis in names):
        yield Paragraph(next(each.summary for each in leading if each.lake == lake), lake_title(lake))


def _provenance(project: Project, findings: list[Finding]) -> Iterator[Block]:
    selection = project.selection
    facts = [
        (_("Program"), f"Vendace {__version__}"),
        (_("Data"), "\n".join(project.archive.source_names)),
        (_("Random seed"), str(project.seed)),
        *(
            (_(declared.spec.label), _for_reading(declared, value))
            for name, declared in selection.declared().items()
            if (value := getattr(selection, name)) is not None
        ),
    ]
    yield Table(_("Data sources"), (Column(""), Column("")), facts)
    yield from (Paragraph(message.text) for message in project.archive.caveats)
    if problems := problem_table(project.archive):
        yield problems
    rows = list(dict.fromkeys(row for each in findings for row in _changed_rows(project, each)))
    unchanged = _(
        "Options that are not listed have this version's defaults. The project file keeps them all."
    )
    columns = (Column(_("Lake")), Column(_("Option")), Column(_("Value")), Column(_("On the command line")))
    yield (
        Table(_("Options"), columns, rows, footnote=unchanged) if rows else Paragraph(unchanged, _("Options"))
    )


def _changed_rows(project: Project, finding: Finding) -> Iterator[tuple[str, str, str, str]]:
    of_lake = replace(project, selection=replace(project.selection, lake=finding.lake))
    for set_name in (name for level in linked_levels(finding.analysis) for name in level):
        options = of_lake.options(set_name)
        for name in changed_options(options):
            declared, value = options.declared()[name], getattr(options, name)
            spec = declared.spec
            lake = lake_title(finding.lake) if spec.per_lake and finding.lake is not None else ""
            yield (
                lake,
                _(spec.label),
                _for_reading(declared, value),
                f"{spec.kept_in or set_name}.{name}={declared.typed(value)}",
            )


def _for_reading(declared: OptionField, value: Any) -> str:
    spec = declared.spec
    if spec.choices and value:
        return _(spec.choices[value])
    if spec.shown_in and value is not None:
        return f"{format_value(round(value * spec.shown_in[1], 6), ',')} {_(spec.shown_in[0])}"
    is_amount = isinstance(value, float) and not spec.percent
    text = format_value(value, ",") if is_amount else option_text(declared, value)
    return f"{text} {_(spec.unit) or '%' * spec.percent}".strip()
