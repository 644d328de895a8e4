"""Which kind of table this is, and what each of its columns holds: the rules, in the order they are applied.

A column starts with the role that the user gave it or that its header names. No rule overrides the user.
"""

from collections.abc import Sequence
from typing import Any

from core.tables.detect.layout import Layout
from core.tables.detect.rules import (
    across,
    conflicts,
    counts,
    groups,
    headers,
    kinds,
    logbooks,
    series,
    unnamed,
)
from core.tables.detect.rules.evidence import Evidence, Rule
from core.tables.model.cells import Sheet
from core.tables.model.settings import Choices

COLUMN_RULES: Sequence[Rule[None]] = (
    headers.no_header,
    headers.two_meanings,
    headers.tags_are_not_dates,
    headers.words_are_not_amounts,
    headers.corner_of_ages,
    unnamed.hint_borne_out,
    unnamed.age_readings,
    unnamed.consensus_age,
    headers.numbering_is_not_a_count,
    headers.visible_column_wins,
    headers.corrected_column,
    unnamed.evident_values,
    headers.form_beside_the_table,
    headers.sexes_by_letter,
    across.length_classes_across,
    groups.hinted_groups,
    groups.groups_explain_repeats,
)
KIND_RULES: Sequence[tuple[Rule[bool], str]] = (
    (kinds.cycle_statistics, "cycle_summaries"),
    (kinds.females_by_age, "female_shares"),
    (kinds.describes_fish, "fish"),
    (kinds.year_classes_by_year, "fish"),
    (kinds.catches_and_effort, "logbook"),
    (kinds.weighed_fish, "fish"),
    (kinds.yearly_values, "series"),
    (kinds.headed_as_fish, "fish"),
)
RULES_OF_KIND: dict[str, Sequence[Rule[None]]] = {
    "fish": (
        across.means_beside_counts,
        across.single_fish_have_no_counts_across,
        across.counts_across,
        across.rest_of_the_sample,
        across.older_ages_again,
        counts.count_beside_single_fish,
        counts.numbers_beside_unique_rows,
        counts.shares_down_a_column,
        across.shares_of_a_sample,
        across.sizes_are_not_counts,
        groups.numbered_sites,
        groups.unlike_groups,
    ),
    "logbook": (
        logbooks.numbered_hauls,
        logbooks.rates_are_not_catches,
        logbooks.vendace_among_species,
        logbooks.size_grades,
        logbooks.hinted_catch_or_effort,
        logbooks.sum_of_another_column,
        logbooks.running_total,
        logbooks.haul_numbers,
        logbooks.nets_times_nights,
        logbooks.rate_times_effort,
    ),
    "series": (
        series.year_class_as_year,
        series.years_across,
        series.one_age_as_recruits,
        series.other_numbers_as_indices,
        series.a_column_a_lake,
    ),
    "female_shares": (series.females_as_share,),
    "cycle_summaries": (series.cycle_columns,),
}
LAST_RULES: Sequence[Rule[None]] = (conflicts.roles_of_the_kind, conflicts.one_column_a_role)
RULES: Sequence[Rule[Any]] = (
    *COLUMN_RULES,
    *(rule for rule, _kind in KIND_RULES),
    *(rule for rules in RULES_OF_KIND.values() for rule in rules),
    *LAST_RULES,
)
REASONS = {rule.name: rule.reason for rule in RULES}


def find_roles(sheet: Sheet, layout: Layout, choices: Choices, titles: Sequence[str]) -> Evidence:
    table = Evidence(sheet, layout, choices, titles)
    _apply(COLUMN_RULES if table.height else (), table)
    holding = ((rule.name, kind) for rule, kind in KIND_RULES if rule.apply(table))
    table.kind_rule, table.kind = (
        ("", choices.options.table) if choices.options.table else next(holding, ("", ""))
    )
    if table.kind and table.height:
        _apply((*RULES_OF_KIND[table.kind], *LAST_RULES), table)
    return table


def _apply(rules: Sequence[Rule[None]], table: Evidence) -> None:
    """Each column remembers the last rule that changed how it is read."""
    for rule in rules:
        before = [column.reading for column in table.columns]
        rule.apply(table)
        for column, reading in zip(table.columns, before, strict=True):
            if column.reading != reading:
                column.rule = rule.name
