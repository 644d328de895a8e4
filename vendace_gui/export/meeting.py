"""What the meeting sheets say: a page a lake, and for a district an overview."""

from dataclasses import dataclass

from core.messages import Message
from core.workflows.lakes import LakeReview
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


def compose_sheet(lake: str, review: LakeReview | Message) -> Sheet:
    if isinstance(review, Message):
        return Sheet(failed_row(lake, review))
    summary = summarise(review)
    return Sheet(summary.row, summary)
