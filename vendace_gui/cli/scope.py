"""Which options bear on a command, and which sets of options a name reaches there."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from core.analyses import ANALYSES, SHARED_OPTIONS, find_analysis, linked_levels, options_type
from core.dataset import Selection
from core.messages import InputError

_ALL_SETS = (*ANALYSES, *SHARED_OPTIONS)
_SELECTION = frozenset(Selection.declared())
_SERIES_ANALYSES = ("indices", "cycles", "recruitment")
# Among several analyses, these sets take a bare name only if no earlier one has it.
_YIELDING = (("lake-fit",), ("bias-study", "sample-plan"))
# These share a name with an option that means something else, so among several analyses they need it in full.
_NAMESAKES = frozenset(
    {
        "growth.ages",
        "lake-fit.b",
        "lake-fit.threshold",
        "life-table.fit",
        "model.d",
        "model.start_female",
        "spawner-ratio.start_female",
        "strategies.a",
        "strategies.b",
        "strategies.threshold",
        "watch.horizon",
    }
)


@dataclass(frozen=True)
class Scope:
    levels: Sequence[
        Sequence[str]
    ]  # a bare name goes to the sets that have it on the first level where any do
    selection: Collection[str] = _SELECTION  # the options of `Selection` that have an effect
    namesakes: Collection[str] = ()
    reads_data: bool = True
    reads_only_series: bool = False  # samples serve only to split the logbook's catch by age

    @classmethod
    def of_analysis(cls, name: str) -> "Scope":
        if name == "import":
            return cls([], selection=())
        selection = _SELECTION - {"lake"} if find_analysis(name).all_lakes else _SELECTION
        reads_data = ANALYSES[name].reads_data
        return cls(
            linked_levels(name),
            selection if reads_data else (),
            reads_data=reads_data,
            reads_only_series=name in _SERIES_ANALYSES,
        )

    @classmethod
    def of_sets(cls, names: Collection[str] = _ALL_SETS) -> "Scope":
        later = [[name for name in level if name in names] for level in _YIELDING]
        first = [name for name in names if not any(name in level for level in later)]
        return cls([first, *later], namesakes=_NAMESAKES)

    @property
    def sets(self) -> list[str]:
        return [name for level in self.levels for name in level]

    @property
    def option_names(self) -> list[str]:
        return [option for name in self.sets for option in options_type(name).declared()]

    def owners(self, name: str) -> list[str]:
        """The sets that `name` or `SET.name` reaches. A set named in full may lie outside the scope."""
        set_name, _dot, option = name.rpartition(".")
        if set_name:
            return _declaring(option, [set_name]) if set_name in _ALL_SETS and option != "seed" else []
        for level in self.levels:
            if owners := [each for each in _declaring(name, level) if f"{each}.{name}" not in self.namesakes]:
                return owners
        if namesakes := _declaring(name, self.sets):
            raise InputError(
                "ambiguous_option",
                "Here the option {name} needs its full name: {names}.",
                name=name,
                names=tuple(f"{each}.{name}" for each in namesakes),
            )
        return []


def _declaring(option: str, sets: Sequence[str]) -> list[str]:
    return [name for name in sets if option in options_type(name).declared()]
