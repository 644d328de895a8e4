"""Bring the catalogues in resources/locale up to date with the source, and compile them.

Language codes as arguments limit it to those.
"""

import io
import sys
from pathlib import Path

from babel.messages import mofile, pofile
from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_file

ROOT = Path(__file__).resolve().parents[1]
LANGUAGES = ("fi", "sv")
# Each function that marks text, and which of its arguments is that text.
KEYWORDS: dict[str, tuple[int, ...] | None] = {
    "_": None,
    "N_": None,
    "phrase": None,
    "ngettext": (1, 2),
    "caveat": (2,),
    "note": (2,),
    "InputError": (2,),
    "MissingData": (2,),
}


def catalogue_path(language: str) -> Path:
    return ROOT / "resources" / "locale" / language / "LC_MESSAGES" / "vendace.po"


def source_texts() -> Catalog:
    template = Catalog()
    for path in sorted(
        path for package in ("core", "vendace_gui") for path in (ROOT / package).rglob("*.py")
    ):
        for _line, text, *_rest in extract_from_file("python", path, KEYWORDS):
            if text:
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
