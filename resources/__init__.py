"""The one door to bundled files, from source, installed or frozen."""

from pathlib import Path

_ROOT = Path(__file__).resolve().parent


def resource_path(*parts: str) -> Path:
    # The manual is written in docs/ and copied in here when the program is packaged.
    if parts[0] == "manual" and not (_ROOT / "manual").is_dir():
        return _ROOT.parent.joinpath("docs", *parts)
    return _ROOT.joinpath(*parts)
