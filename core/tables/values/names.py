"""One spelling for each lake, gear, species and series across all the tables."""

from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from core.dataset import name_key
from core.tables.values.numbers import FULL_WIDTH
from core.tables.values.vocabulary import key, numbered


def loose_key(name: str) -> str:
    """Case, spaces and a closing full stop make no other name."""
    return name_key(name).translate(FULL_WIDTH).rstrip(".")


def species_key(name: str) -> str:
    """Muikku and siklöja are one species."""
    number = numbered("names", "species").get(key(name))
    return f"#{number}" if number else loose_key(name)


def unify(columns: Sequence[pd.Series], same: Callable[[str], str] = loose_key) -> list[pd.Categorical]:
    """The columns over one set of names, each in its commonest spelling."""
    uses: Counter[str] = Counter()
    for column in columns:
        counts = np.bincount(column.cat.codes, minlength=len(column.cat.categories))
        uses.update({name: count for name, count in zip(column.cat.categories, counts, strict=True) if count})
    spelling: dict[str, str] = {}
    for name in sorted(uses, key=lambda name: (-uses[name], not name.istitle(), name)):
        spelling.setdefault(same(name), name)
    names = pd.Index(sorted(spelling.values()), dtype="str")
    return [
        pd.Categorical.from_codes(
            names.get_indexer(pd.Index([spelling.get(same(name), "") for name in column.cat.categories]))[
                column.cat.codes
            ],
            names,
        )
        for column in columns
    ]
