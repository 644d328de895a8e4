"""Bring the catalogues in resources/locale up to date with the source, and compile them.

Language codes as arguments limit it to those.
"""

import ast
import io
import sys
from collections.abc import Iterator
from operator import attrgetter
from pathlib import Path

from babel.messages import mofile, pofile
from babel.messages.catalog import Catalog

ROOT = Path(__file__).resolve().parents[1]
LANGUAGES = ("fi", "sv")
# Each function that marks text, and which of its arguments hold that text.
KEYWORDS = {
    **dict.fromkeys(("_", "N_", "phrase"), slice(0, 1)),
    **dict.fromkeys(("caveat", "note", "InputError", "MissingData"), slice(1, 2)),
    **dict.fromkeys(("ngettext", "plural"), slice(0, 2)),
}


def catalogue_path(language: str) -> Path:
    return ROOT / "resources" / "locale" / language / "LC_MESSAGES" / "vendace.po"


def marked_texts(path: Path) -> Iterator[str | tuple[str, ...]]:
    """Babel's own extractor misses a marked call inside another, or inside an f-string."""
    tree = ast.parse(path.read_text(encoding="utf-8"))
    for call in sorted(
        (node for node in ast.walk(tree) if isinstance(node, ast.Call)), key=attrgetter("lineno")
    ):
        arguments = call.args[KEYWORDS.get(ast.unparse(call.func), slice(0))]
        if texts := [str(each.value) for each in arguments if isinstance(each, ast.Constant) and each.value]:
            yield texts[0] if len(texts) == 1 else tuple(texts)


def source_texts() -> Catalog:
    template = Catalog()
    for path in sorted(
        path for package in ("core", "vendace_gui") for path in (ROOT / package).rglob("*.py")
    ):
        for text in marked_texts(path):
            template.add(text, locations=[(path.relative_to(ROOT).as_posix(), 0)])
    return template


def read_catalogue(language: str) -> Catalog:
    with catalogue_path(language).open("rb") as file:
        return pofile.read_po(file, locale=language)


def compiled(catalogue: Catalog) -> bytes:
    content = io.BytesIO()
    mofile.write_mo(content, catalogue)
    return content.getvalue()


def update(language: str, template: Catalog) -> None:
    catalogue, path = read_catalogue(language), catalogue_path(language)
    catalogue.update(template, no_fuzzy_matching=True, update_creation_date=False)
    for message in catalogue:
        message.flags -= {"python-format", "python-brace-format"}  # Babel takes "95 % interval" for a format
    with path.open("wb") as file:
        pofile.write_po(file, catalogue, width=110, ignore_obsolete=True, include_lineno=False)
    path.with_suffix(".mo").write_bytes(compiled(read_catalogue(language)))
    missing = sum(1 for message in catalogue if message.id and not any(message.string or ""))
    print(f"{language}: {len(catalogue)} texts, {missing} not translated")


if __name__ == "__main__":
    texts = source_texts()
    for code in sys.argv[1:] or LANGUAGES:
        update(code, texts)
