"""Which data an assessment used, and what one more piece of data would add."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from core.dataset import Dataset
from core.messages import Message, note, phrase
from core.options import Span
from core.stock.estimates import Method
from core.stock.record import Record
from core.stock.surveys import MIN_YEARS

_LONG_ENOUGH = 8  # years, for the lake's own mean to say what is usual


@dataclass(frozen=True)
class Source:
    kind: str  # "logbook", "ages", "lengths" or "series"
    label: Message | str
    span: Span
    years: int
    missing: tuple[int, ...]  # within the span
    is_used: bool = True


def sources(record: Record, method: Method | None) -> tuple[Source, ...]:
    found: list[tuple[str, Message | str, np.ndarray]] = []
    if book := record.logbook:
        name = phrase("Logbook ({gear})", gear=book.gear) if book.gear else phrase("Logbook")
        found.append(("logbook", name, np.isfinite(book.catch)))
    if samples := record.samples:
        found.append(("ages", phrase("Aged samples"), samples.is_sampled & ~samples.from_lengths))
        found.append(
            ("lengths", phrase("Samples split by length"), samples.is_sampled & samples.from_lengths)
        )
    found += [("series", survey.label, np.isfinite(survey.values)) for survey in record.surveys]
    listed = []
    for kind, label, is_known in found:
        if (years := record.years[is_known]).size:
            missing = np.setdiff1d(np.arange(years[0], years[-1]), years)
            is_used = method is not None and (method != "index" or kind not in ("ages", "lengths"))
            span = Span(int(years[0]), int(years[-1]))
            listed.append(Source(kind, label, span, years.size, tuple(missing.tolist()), is_used))
    return tuple(listed)


def wishes(data: Dataset, record: Record, method: Method | None) -> Iterator[Message]:
    """What would help most, first."""
    samples, book = record.samples, record.logbook
    aged = int((samples.is_sampled & ~samples.from_lengths).sum()) if samples else 0
    if not record.years.size:
        yield note(
            "needs_years", "Give the year or the date of each row. Without it the stock cannot be followed."
        )
        return
    if method is None:
        yield _needs_index(record)
    elif book is None:
        yield note(
            "needs_logbook",
            "A logbook of effort and catch would give the proposal in hauls or hours, and a catch rate at "
            "which to stop.",
        )
    if aged < MIN_YEARS and (data.fish["length"].notna() & data.fish["age"].isna()).any():
        yield note(
            "needs_ages",
            "Ageing some 100 of the measured fish in each of three years would show how hard the lake is "
            "fished.",
        )
    elif aged < MIN_YEARS:
        yield note(
            "needs_samples",
            "A sample of some 200 aged fish in each of three autumns would show how hard the lake is fished, "
            "and how many young fish are coming.",
        )
    elif samples and not samples.is_sampled[-1]:
        yield note(
            "needs_latest_sample",
            "An aged sample from the {year} season would show how many young fish are coming.",
            year=int(record.years[-1]),
        )
    elif samples and np.isnan(samples.fish[:, 0]).all():
        yield note(
            "needs_young",
            "The samples have no young of the year. An autumn sample with a fine mesh would show them a year "
            "before they spawn.",
        )
    if method is not None and record.years.size < _LONG_ENOUGH:
        yield note("needs_more_years", "Each further year makes it clearer what is usual in this lake.")
    if method is not None and not (record.survey("spawners") or record.survey("biomass")):
        yield note(
            "needs_survey",
            "An echo-sounding survey would show the stock's size apart from the catches, which can stay good "
            "while a shoaling stock falls.",
        )


def _needs_index(record: Record) -> Message:
    series = [
        record.current_rate,
        *(each.values for each in record.surveys if not record.logbook or each.measure != "catch"),
    ]
    years = max(int(np.isfinite(values).sum()) for values in series)
    if years >= MIN_YEARS:
        return note(
            "no_catch", "The logbook has effort but no catch at all. Check its catches and its species."
        )
    if years:
        return note(
            "needs_index_years",
            "Following the stock takes a comparable catch rate or survey from three seasons. On file: "
            "{years}.",
            years=years,
        )
    return note(
        "needs_index",
        "To tell whether the stock is large or small, keep a logbook of effort and catch, or make a yearly "
        "survey. Three seasons give a first answer.",
    )
