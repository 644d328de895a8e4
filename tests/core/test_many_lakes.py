import pickle

import pytest

from core.advice import lake_fit
from core.analysis import result_json
from core.messages import InputError, Message
from core.project import example_project
from core.stock import assessment
from core.workflows.lakes import review_lake
from core.workflows.many_lakes import LakeResults, analyse_lakes, status_table


@pytest.fixture(scope="module")
def district():
    return example_project("district").select(lake=None)


def analysed(project, lakes, names):
    steps = list(analyse_lakes(project, lakes, names, with_status=True))
    progress = [step.progress for step in steps if not isinstance(step, LakeResults)]
    assert progress == sorted(progress)
    assert 0.5 < progress[-1] < 1
    return [step for step in steps if isinstance(step, LakeResults)]


def alone(project, name):
    try:
        return result_json(project.run(name))
    except InputError as error:
        return error.message


def test_each_lake_gets_what_it_gets_alone_and_a_worker_could_send_it(district):
    lakes, names = district.archive.dataset.lakes, ("season", "mortality", "cycles")
    project = district.select(lake=lakes[1]).change_options("lake", permits=7).select(lake=None)
    found = pickle.loads(pickle.dumps(analysed(project, lakes, names)))
    assert tuple(each.lake for each in found) == lakes
    for each in found:
        own = project.select(lake=each.lake)
        for name, result in each.results.items():
            assert (result if isinstance(result, Message) else result_json(result)) == alone(own, name)
        assert each.review.signs == review_lake(own).signs
    assert result_json(status_table(project, [each.row for each in found])) == alone(project, "status")


@pytest.mark.parametrize(
    ("lake", "goals", "effort"),
    [
        ("Aurinkovesi (sim.)", {"penalty": 0.0, "max_risk": 0.4}, "more"),
        ("Kiirevesi (sim.)", {}, "less"),
        ("Suruselkä (sim.)", {"max_risk": 0.0}, None),
    ],
)
def test_advice_for_fixed_goals_simulates_less_and_says_the_same(district, lake, goals, effort):
    project = district.change_options("lake-fit", runs=50).change_options("advice", **goals).select(lake=lake)
    fixed, full = analysed(project, [lake], ["advice"])[0].results["advice"], project.run("advice")
    assert (full.rule and ("more" if full.rule.effort > 1 else "less")) == effort
    assert len(fixed.outlook.futures) == 2 < len(full.outlook.futures)
    assert (fixed.harsher is not None) == (effort == "more")
    unread = {} if full.rule else {"natural_mortality": []}  # without an advice there is nothing to try
    assert result_json(fixed) == result_json(full) | unread


def test_a_lake_with_nothing_in_the_period_says_so(district):
    data = district.archive.dataset
    late = max(data.lakes, key=lambda lake: data.of_lake(lake).years.first)
    project = district.select(years=(data.years.first, data.of_lake(late).years.first - 1))
    by_lake = {each.lake: each for each in analysed(project, data.lakes, ["season"])}
    assert by_lake[late].review.code == by_lake[late].results["season"].code == "no_such_years"


def test_the_stock_is_assessed_and_the_simulator_fitted_once(district, monkeypatch):
    def counted(module, name):
        function = getattr(module, name)
        monkeypatch.setattr(module, name, lambda data, *rest: calls.append(name) or function(data, *rest))

    calls = []
    counted(assessment, "read_record")
    counted(lake_fit, "observe_lake")
    project = district.change_options("lake-fit", runs=50)
    analysed(project, district.archive.dataset.lakes[:1], ["season", "stock", "advice", "lake-fit"])
    assert calls == ["read_record", "read_record", "observe_lake"]  # `season` also looks at a year ago
