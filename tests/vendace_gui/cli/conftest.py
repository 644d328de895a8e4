import json

import pytest

from vendace_gui.cli import main


@pytest.fixture
def run(capsys):
    def run_analysis(*words):
        status = main(["run", *map(str, words)])
        printed = capsys.readouterr()
        assert (status, printed.err) == (0, "")
        return json.loads(printed.out, parse_constant=pytest.fail)

    return run_analysis


@pytest.fixture
def refusal(capsys):
    def refused(*words):
        assert main(list(map(str, words))) == 2
        return capsys.readouterr().err

    return refused
