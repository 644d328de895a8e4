"""The `across-lakes` analysis: each lake's life table, and whether survival goes with growth."""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass
from typing import Any

from core.analysis import Analysis, Progress, Result
from core.dataset import Dataset
from core.groups import left_out, of_group
from core.growth.life_history import LifeHistory, life_history
from core.growth.life_options import LifeTableOptions
from core.growth.rank_correlation import MIN_PAIRS, RankCorrelation, spearman
from core.messages import InputError, MissingData, caveat, note
from core.options import Options, linked
from core.system.pool import for_each

_LAKES_A_WORKER = 25


@dataclass(frozen=True, kw_only=True)
class AcrossLakesOptions(Options):
    life_table: LifeTableOptions = linked("life-table", LifeTableOptions)


@dataclass(frozen=True, kw_only=True, eq=False)
class AcrossLakes(Result):
    lakes: dict[str, LifeHistory]
    with_length: RankCorrelation | None  # of mS with the length at maturity
    with_k: RankCorrelation | None

    def as_json(self) -> dict[str, Any]:
        return {
            "lakes": [{"lake": lake, **history.as_json()} for lake, history in self.lakes.items()],
            "spearman": {"length_at_maturity": self.with_length, "k": self.with_k},
        }


def compare_lakes(data: Dataset, options: AcrossLakesOptions) -> Iterator[AcrossLakes | Progress]:
    """Make each lake's life table, and test whether adult survival mS goes with growth across lakes.

    The tables are those of `analyse_life_table`, without any lake's typed values. Spearman's correlation of
    mS with the length at maturity, and with K, is

        r = the Pearson correlation of the ranks

    Its two-sided p comes from all permutations of up to seven lakes, or else from 20,000 random ones.

    Assumes that the lakes are independent, and all that the life table assumes. The uncertainty of each
    lake's estimates is ignored.

    Source: Marjomäki et al. (2024), who compare 22 lakes in this way.
    """
    alike = options.life_table.for_any_lake()
    rows_of = data.fish.groupby("lake", observed=True).indices
    names = [lake for lake in data.lakes if lake in rows_of]
    lakes, caveats = {}, []
    histories = for_each(
        life_history, names, lambda lake: (data.fish.iloc[rows_of[lake]], alike), _LAKES_A_WORKER
    )
    with closing(histories):
        for step in histories:
            if isinstance(step, float):
                yield Progress(step)
                continue
            lake, history = step
            if isinstance(history, InputError):
                caveats.append(left_out(lake, history))
            else:
                lakes[lake] = history
                caveats += [of_group(lake, one) for one in history.caveats if one.severity != "note"]
    if not lakes:
        raise MissingData(
            "no_life_tables", "Comparing lakes needs fish with an age and a length, at several ages."
        )

    survivals = [history.survival.value for history in lakes.values()]
    with_length = spearman(survivals, [one.length_at_maturity.value for one in lakes.values()], alike.seed)
    with_k = spearman(survivals, [one.parameters[1] for one in lakes.values()], alike.seed)
    if with_length is None or with_k is None:
        caveats.append(
            caveat(
                "few_lakes", "A rank correlation needs at least {least} lakes that differ.", least=MIN_PAIRS
            )
        )
    if alike != options.life_table:
        caveats.append(
            note(
                "treated_alike", "All lakes are treated alike here, so one lake's typed values are not used."
            )
        )
    yield AcrossLakes(lakes=lakes, with_length=with_length, with_k=with_k, caveats=tuple(caveats))


ANALYSIS = Analysis(AcrossLakesOptions, compare_lakes, all_lakes=True)
