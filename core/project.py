"""A piece of work: the data, the selection, every option and the seed. An edit makes a new one."""

import json
from collections.abc import Generator, Mapping
from contextlib import closing
from dataclasses import dataclass, field, replace
from typing import Any, Self

from core.analyses import ANALYSES, find_analysis, linked_levels, options_type
from core.analysis import Progress, Result, final
from core.data_doubts import Doubts, with_doubts
from core.dataset import Dataset, Selection, name_key
from core.examples import EXAMPLES
from core.meeting import Meeting
from core.messages import Message, note, phrase
from core.options import ByLake, Options
from core.tables.archive.archive import Archive
from core.tables.importing import import_files
from resources import resource_path

# Set of options -> option -> JSON value, for the options that differ from their defaults.
Choices = Mapping[str, Mapping[str, Any]]


@dataclass(frozen=True, kw_only=True)
class Project:
    archive: Archive = field(default_factory=Archive)
    selection: Selection = field(default_factory=Selection)
    seed: int = 1
    choices: Choices = field(default_factory=dict)
    lake_choices: Mapping[str, Choices] = field(default_factory=dict)  # the options declared per_lake
    meetings: Mapping[str, tuple[Meeting, ...]] = field(default_factory=dict)  # by lake, in order of year
    example: str | None = None  # the built-in example that the data began as

    @property
    def is_simulated(self) -> bool:
        return self.example in EXAMPLES and EXAMPLES[self.example].simulated

    @property
    def origin_notes(self) -> tuple[Message, ...]:
        """Whose data these are, when they began as an example."""
        if self.example not in EXAMPLES:
            return ()
        example = EXAMPLES[self.example]
        code = "simulated" if example.simulated else "example"
        return (note(code, "{title}: {credit}", title=phrase(example.title), credit=phrase(example.credit)),)

    @property
    def lake(self) -> str | None:
        """The one lake in view, as the data spell it, or None when there are several."""
        lakes = self.archive.dataset.lakes
        if (wanted := self.selection.lake) is not None:
            return next((lake for lake in lakes if name_key(lake) == name_key(wanted)), wanted)
        return None if len(lakes) > 1 else next(iter(lakes), "")

    def select(self, **changes: Any) -> Self:
        return replace(self, selection=replace(self.selection, **changes))

    def options(self, name: str) -> Any:
        """The named set of options, complete with its linked sets, this lake's values and the seed."""
        return self._options(name, self._lake_choices(), self.lake_choices)

    def with_options(self, name: str, options: Options) -> Self:
        """Keep the set's own options. Those of its linked sets stay as they are."""
        changed, declared = changed_options(options), options.declared()
        per_lake = {key: changed.pop(key) for key in list(changed) if declared[key].spec.per_lake}
        of_lake = self._lake_choices()
        for key, home in _kept_elsewhere(type(options)).items():
            entry = {other: value for other, value in of_lake.get(home, {}).items() if other != key}
            of_lake = _with_entry(
                of_lake, home, entry | ({key: per_lake.pop(key)} if key in per_lake else {})
            )
        return replace(
            self,
            choices=_with_entry(self.choices, name, changed),
            lake_choices=_with_entry(
                self.lake_choices, self.lake or "", _with_entry(of_lake, name, per_lake)
            ),
        )

    def change_options(self, name: str, /, **changes: Any) -> Self:
        return self.with_options(name, replace(self.options(name), **changes))

    def with_meeting(self, lake: str, year: int, meeting: Meeting | None) -> Self:
        """A lake has one decision a season. None removes it."""
        kept = [each for each in self.meetings.get(lake, ()) if each.year != year] + (
            [meeting] if meeting else []
        )
        others = {name: each for name, each in self.meetings.items() if name != lake}
        return replace(
            self, meetings=others | ({lake: tuple(sorted(kept, key=lambda each: each.year))} if kept else {})
        )

    def selection_for(self, analysis: str) -> Selection:
        return replace(self.selection, lake=None) if find_analysis(analysis).all_lakes else self.selection

    def data(self, analysis: str, selection: Selection | None = None) -> Dataset:
        selection = selection or self.selection_for(analysis)
        return self.archive.dataset.select(selection) if ANALYSES[analysis].reads_data else Dataset()

    def steps(
        self, analysis: str, selection: Selection | None = None
    ) -> Generator[Result | Progress, None, None]:
        """Each result also names the doubts about the data that can move it."""
        selection = selection or self.selection_for(analysis)
        steps = find_analysis(analysis).steps(self.data(analysis, selection), self.options(analysis))
        doubts = Doubts(self.archive, selection).about(analysis)
        with closing(steps):
            yield from (with_doubts(step, doubts) for step in steps)

    def run(self, analysis: str) -> Any:
        return final(self.steps(analysis))

    def _options(self, name: str, of_lake: Choices, lakes: Mapping[str, Choices]) -> Any:
        """`lakes` are those whose own choices a set linked by lake may need."""
        kind = options_type(name)
        values = {**self.choices.get(name, {}), **of_lake.get(name, {})}
        values |= {
            key: of_lake[home][key]
            for key, home in _kept_elsewhere(kind).items()
            if key in of_lake.get(home, {})
        }
        if "seed" in kind.declared():
            values["seed"] = self.seed
        for key, link in kind.links().items():
            if key in kind.links_by_lake():
                usual, sets = (
                    self._options(link, {}, {}),
                    {each for level in linked_levels(link) for each in level},
                )
                sets |= {home for each in sets for home in _kept_elsewhere(options_type(each)).values()}
                own = tuple(
                    (lake, self._options(link, each, {lake: each}))
                    for lake, each in lakes.items()
                    if sets & each.keys()
                )
                values[key] = ByLake(usual, own)
            else:
                values[key] = self._options(link, of_lake, lakes)
        return kind(**values)

    def _lake_choices(self) -> Choices:
        return self.lake_choices.get(self.lake or "", {}) if self.lake_choices else {}


def _kept_elsewhere(kind: type[Options]) -> dict[str, str]:
    return {key: each.spec.kept_in for key, each in kind.declared().items() if each.spec.kept_in}


def changed_options(options: Options) -> dict[str, Any]:
    """The options that differ from their defaults, as JSON values. The seed is the project's."""
    declared = options.declared()
    return {
        name: value
        for name, value in options.to_json().items()
        if name != "seed" and getattr(options, name) != declared[name].default
    }


def example_project(name: str) -> Project:
    example = EXAMPLES[name]
    project = Project(archive=import_files(example.paths, {}), example=name)
    if example.simulated:
        project = _with_lake_facts(project)
    lakes = project.archive.dataset.lakes
    return project.select(lake=lakes[0] if example.simulated and len(lakes) > 1 else None)


def simulated_truth() -> dict[str, dict[str, Any]]:
    """What the simulated district was made from, by lake."""
    return json.loads(resource_path("examples", "simulated-truth.json").read_text(encoding="utf-8"))


def _with_lake_facts(project: Project) -> Project:
    """Type in what an officer would know of each lake without sampling it."""
    facts = {
        lake: {"lake-fit": {key: truth[key] for key in ("area_km2", "catch_kg")}}
        for lake, truth in simulated_truth().items()
        if lake in project.archive.dataset.lakes
    }
    return replace(project, lake_choices=facts)


def _with_entry(mapping: Mapping[str, Any], key: str, entry: Mapping[str, Any]) -> dict[str, Any]:
    others = {name: value for name, value in mapping.items() if name != key}
    return {**others, key: entry} if entry else others
