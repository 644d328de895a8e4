"""A saved project keeps its reading of each table. This finds where today's rules would read otherwise."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from core.tables.archive.archive import Archive
from core.tables.archive.carrying import redrafted
from core.tables.archive.records import FIELDS, Records
from core.tables.archive.source_table import RULES_VERSION, SourceTable
from core.tables.detect.layout import split_tables
from core.tables.detect.planning import Draft, draft_table


def newer_readings(archive: Archive, settings: Mapping[str, str] | None = None) -> list[Draft]:
    """New drafts of the tables that older rules read, where they give other records or a question."""
    drafts = []
    for table in archive.tables:
        if table.rules < RULES_VERSION and _differ(table, own := _drafts(table, settings or {})):
            drafts += own
    return drafts


def reread_tables(archive: Archive, settings: Mapping[str, str]) -> Archive:
    """`settings` are import options, which answer the questions that the new rules ask."""
    drafts = newer_readings(archive, settings)
    for draft in drafts:
        for question in draft.questions:
            raise question.error
    return archive.adding(SourceTable(draft.sheet, draft.plan, draft.choices) for draft in drafts)


def keeping_readings(archive: Archive) -> Archive:
    """With the user's word that the old readings are right, so that they are not questioned again."""
    return Archive(tuple(replace(table, rules=RULES_VERSION) for table in archive.tables))


def _drafts(table: SourceTable, settings: Mapping[str, str]) -> list[Draft]:
    options = table.choices.options.with_text(settings)
    parts = split_tables(table.sheet)
    if len(parts) > 1:
        drafts = [draft_table(part, replace(table.choices, options=options, roles={})) for part in parts]
    else:
        drafts = [draft_table(table.sheet, replace(table.choices, options=options))]
    first, *others = [
        redrafted(table, draft) for draft in drafts if draft.is_table or len(parts) == 1
    ] or drafts
    updating = replace(first.choices, options=replace(first.choices.options, same_source="update"))
    return [replace(first, choices=updating), *others]


def _differ(table: SourceTable, drafts: list[Draft]) -> bool:
    draft = drafts[0]
    if len(drafts) > 1 or draft.questions or draft.plan.kind != table.plan.kind:
        return True
    before, now = (
        np.sort(Records.of(each).keys(FIELDS))
        for each in (table.without_reason("duplicate"), SourceTable(draft.sheet, draft.plan))
    )
    return not np.array_equal(before, now)
