"""What the meeting sheets say: a page a lake, and for a district an overview."""

from collections.abc import Generator, Sequence
from dataclasses import dataclass

from core.analysis import Progress
from core.i18n import speaking
from core.messages import InputError
from core.project import Project
from core.workflows.lakes import review_lake
from vendace_gui.presenters.lakes.summary import LakeRow, LakeSummary, failed_row, summarise
from vendace_gui.presenters.view import Paragraph


@dataclass(frozen=True)
class Sheet:
    row: LakeRow
    summary: LakeSummary | None = None  # without one, the row says why

    @property
    def in_brief(self) -> Paragraph:
        said = (*self.summary.details, *self.summary.reasons) if self.summary else ()
        return Paragraph(" ".join([f"{self.row.verdict}.", self.row.decision, *said]), self.row.name)


def compose_sheets(
    project: Project, lakes: Sequence[str], language: str, share: float
) -> Generator[Progress, None, list[Sheet]]:
    """The worst lake first. `share` is this work's part of the whole report, for its progress."""
    sheets = []
    for lake in lakes:
        try:
            review = review_lake(project.select(lake=lake))
            with speaking(language):
                summary = summarise(review)
            sheets.append(Sheet(summary.row, summary))
        except InputError as error:
            with speaking(language):
                sheets.append(Sheet(failed_row(lake, error.message)))
        yield Progress(share * len(sheets) / (len(lakes) + 1))
    return sorted(sheets, key=lambda sheet: sheet.row.order)
