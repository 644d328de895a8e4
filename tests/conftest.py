import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from core.i18n import set_language, set_option_hints

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if windows := os.environ.get("WINDIR"):  # there the offscreen platform finds no fonts by itself
    os.environ.setdefault("QT_QPA_FONTDIR", str(Path(windows, "Fonts")))

settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    """The folder of public data and reference results that stands beside the checkout."""
    if not (SHARED / "data").is_dir():
        pytest.skip("the public data in ../shared is absent")
    return SHARED


@pytest.fixture(autouse=True)
def isolated(tmp_path_factory, monkeypatch):
    """Keep each test in English, and away from the developer's own settings."""
    monkeypatch.setenv("VENDACE_HOME", str(tmp_path_factory.mktemp("home")))
    set_language("en")
    set_option_hints(shown=True)
    yield
    set_language("en")
