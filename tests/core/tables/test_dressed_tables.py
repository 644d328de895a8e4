"""A true table in a random layout comes back as it was, or as a question. Never as something else."""

import random
from collections import Counter

import pandas as pd
import pytest

from core.messages import InputError
from core.tables.importing import import_files
from tests.core.tables.dressing import as_text, dressed

AMOUNTS = {"fish": "count", "logbook": "catch", "series": "value"}


def outcome(seed, folder):
    """ "truth", "misread" or the code of the question."""
    rng = random.Random(seed)
    table, path = dressed(rng), folder / "data.csv"
    path.write_text(as_text(table.rows, rng), encoding="utf-8")
    try:
        data = import_files([path], {}).dataset
    except InputError as error:
        return error.message.code
    found = Counter()
    for *key, amount in data.tables[table.kind][[*table.columns, AMOUNTS[table.kind]]].itertuples(
        index=False
    ):
        found[
            tuple(
                None if pd.isna(cell) else cell.date() if isinstance(cell, pd.Timestamp) else cell
                for cell in key
            )
        ] += amount
    return "truth" if found == table.truth else "misread"


@pytest.mark.parametrize("first", [0, 100, 200])
def test_the_truth_or_a_question(first, tmp_path):
    outcomes = {seed: outcome(seed, tmp_path) for seed in range(first, first + 100)}
    assert [seed for seed, each in outcomes.items() if each == "misread"] == []
    assert Counter(outcomes.values())["truth"] >= 90  # safety is not bought with questions
