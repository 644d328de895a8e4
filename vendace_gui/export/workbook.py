"""A report as a workbook: a summary, a sheet for each analysis, and how to repeat it."""

from pathlib import Path

from core.i18n import _, speaking
from vendace_gui.export.content import Report
from vendace_gui.export.spreadsheets import view_blocks, write_workbook
from vendace_gui.presenters.captions import lake_title
from vendace_gui.presenters.view import Block, Paragraph


def write_report_workbook(report: Report, path: Path) -> None:
    with speaking(report.language):
        origin = [Paragraph(message.text) for message in report.origin]
        summary = [Paragraph(report.subtitle, report.title), *origin, *report.headlines]
        if report.options.remarks.strip():
            summary.append(Paragraph(report.options.remarks, _("Remarks")))
        sheets: dict[str, list[Block]] = {_("Summary"): list(summary)}
        for finding in report.findings:
            heading = finding.title if finding.lake is None else lake_title(finding.lake)
            sheets.setdefault(finding.title, list(origin)).extend(view_blocks(finding.view, heading))
        write_workbook(path, [*sheets.items(), *report.closing])
