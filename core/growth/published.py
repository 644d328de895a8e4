"""The 22 lakes of Marjomäki et al. (2024). The paper prints each lake's growth, but not its survival."""

import csv
from dataclasses import dataclass
from functools import cache

import numpy as np

from core.growth.bertalanffy import Curves
from core.i18n import N_
from resources import resource_path

CREDIT = N_("The 22 published lakes are from Marjomäki et al. (2024), Int. J. Lim. 60: 11, CC BY 4.0.")
# Geometric means over the lakes, from the paper's text.
TYPICAL_SURVIVAL = 0.27
TYPICAL_PREM_S = 0.0005
TYPICAL_FIRST_S = 0.002

PUBLISHED_CORRELATIONS = ((0.41, 0.056), (0.56, 0.007))  # Spearman's r and p of mS with L2, and with K


@dataclass(frozen=True, eq=False)
class PublishedLakes:
    names: tuple[str, ...]
    curves: Curves  # in growing seasons


@cache
def published_lakes() -> PublishedLakes:
    lines = resource_path("published", "lakes-2024.csv").read_text(encoding="utf-8").splitlines()
    rows = list(csv.DictReader(line for line in lines if not line.startswith("#")))
    columns = (np.array([float(row[name]) for row in rows]) for name in ("linf", "k", "t0"))
    return PublishedLakes(tuple(row["lake"] for row in rows), Curves(*columns))
