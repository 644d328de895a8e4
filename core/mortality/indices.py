"""A public path of `core.samples.indices`, kept for the scripts that use it."""

from core.samples.indices import (
    ANALYSIS,
    GRAMS_PER_KG,
    SPAWNING_LAG,
    IndexOptions,
    IndexResult,
    LakeIndices,
    indices,
    with_logbook_series,
)

__all__ = [
    "ANALYSIS",
    "GRAMS_PER_KG",
    "SPAWNING_LAG",
    "IndexOptions",
    "IndexResult",
    "LakeIndices",
    "indices",
    "with_logbook_series",
]
