import re

import pytest

from core.analyses import ANALYSES, find_analysis


@pytest.mark.parametrize("name", ANALYSES)
def test_an_analysis_describes_its_method(name):
    text = find_analysis(name).function.__doc__ or ""
    assert "=" in text, "the docstring gives no equation"
    assert re.search(r"\b[Aa]ssum", text), "the docstring gives no assumptions"
    assert re.search(r"\bSources?\b|\(\d{4}\)", text), "the docstring gives no source"
