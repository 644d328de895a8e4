import random

import pytest

AGES = [1] * 16 + [2] * 8 + [3] * 4 + [4] * 2


@pytest.fixture
def sample():
    """Thirty simulated fish as text. Each column is a header and a function of the fish and its number."""

    def text(**columns):
        rng = random.Random(1)
        fish = [{"age": age, "length": round(195 * (1 - 0.42**age * 0.95) + rng.gauss(0, 4))} for age in AGES]
        rng.shuffle(fish)
        rows = [[header.replace("__", " ") for header in columns]]
        for number, one in enumerate(fish, 1):
            one.update(
                number=number, weight=round(6.8e-6 * one["length"] ** 3 * rng.gauss(1, 0.04), 1), rng=rng
            )
            rows.append([str(one[of] if isinstance(of, str) else of(one)) for of in columns.values()])
        return "\n".join(map(";".join, rows))

    return text


@pytest.fixture
def reading(load):
    """Each column's role and the rule behind it, by header."""

    def columns(text, **settings):
        return {
            column.header: (column.role, column.rule)
            for column in load(text, **settings).tables[0].plan.columns
        }

    return columns


@pytest.fixture
def total(load):
    """The fish or the kilograms that a table gives."""

    def amount(text, **settings):
        data = load(text, **settings).dataset
        return data.fish["count"].sum() + data.logbook["catch"].sum()

    return amount
