import json

import pytest

from core.analysis import result_json
from core.messages import InputError
from vendace_gui.presenters.view import Table


@pytest.fixture(scope="session")
def assert_view_or_message():
    """Check that an analysis gives either strict JSON and whole views, or a refusal in a sentence."""

    def check(module, presenters, data):
        try:
            result = module.ANALYSIS.run(data)
        except InputError as error:
            assert str(error).endswith(".")  # noqa: PT017 (either outcome is right)
            return
        json.dumps(result_json(result), allow_nan=False)
        for view in (present(result) for present in presenters):
            assert view.finding
            tables = [block for block in view.blocks if isinstance(block, Table)]
            assert all(len(row) == len(one.columns) for one in tables for row in one.rows)

    return check
