"""The import paths that docs/architecture.md promises, and its example."""

import dataclasses
import inspect
import pkgutil
import re
import tomllib
from itertools import takewhile
from pathlib import Path

import pytest

from core.analyses import find_analysis

ROOT = Path(__file__).resolve().parents[2]
RELEASED = tomllib.loads(Path(__file__).with_name("public_names.toml").read_text(encoding="utf-8"))


@pytest.mark.parametrize("path", RELEASED["arguments"])
def test_a_released_name_takes_the_same_arguments(path):
    signature = inspect.signature(pkgutil.resolve_name(path))
    released = re.findall(r"[\w*]+=?", RELEASED["arguments"][path])
    positional = list(takewhile(lambda argument: argument != "*", released))
    keywords = released[len(positional) + 1 :]

    assert list(signature.parameters)[: len(positional)] == [name.rstrip("=") for name in positional]
    # `bind` raises if the longest or the shortest call of the release no longer fits.
    signature.bind(*positional, **{name.rstrip("="): None for name in keywords})
    signature.bind(
        *(name for name in positional if not name.endswith("=")),
        **{name: None for name in keywords if not name.endswith("=")},
    )


@pytest.mark.parametrize("path", RELEASED["attributes"])
def test_a_released_module_or_class_keeps_its_attributes(path):
    owner = pkgutil.resolve_name(path)
    fields = {field.name for field in dataclasses.fields(owner)} if dataclasses.is_dataclass(owner) else set()
    assert set(RELEASED["attributes"][path].split()) <= fields | set(dir(owner))


def test_the_old_path_of_the_indices_gives_the_same_analysis():
    assert pkgutil.resolve_name("core.mortality.indices:ANALYSIS") is find_analysis("indices")


def test_the_example_in_the_documentation_prints_what_it_says(monkeypatch, capsys):
    section = (
        (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8").partition("## What is public")[2]
    )
    code, printed = (re.search(rf"```{kind}\n(.*?)```", section, re.DOTALL)[1] for kind in ("python", "text"))
    monkeypatch.chdir(ROOT)
    exec(code, {})
    assert capsys.readouterr().out == printed
