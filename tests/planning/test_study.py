from concurrent.futures import ThreadPoolExecutor

import pytest

from lexgp_core import allocate
from lexgp_core.models.methods import METHOD_MODELS
from lexgp_core.planning import study
from lexgp_core.planning.study import Study
from lexgp_core.scenario import METHODS
from lexgp_core.tables.table import from_frame
from tests.made_up import small


@pytest.fixture
def solved(monkeypatch):
    """The methods that are really solved, from an empty cache."""
    study._answers.clear()
    calls = []
    for name, model in METHOD_MODELS.items():
        monkeypatch.setitem(METHOD_MODELS, name, lambda g, n=name, m=model: calls.append(n) or m(g))
    return calls


def test_nothing_is_solved_twice_and_a_goal_leaves_goalless_methods_alone(sample, solved):
    moved = sample.scenario.edit("variables", "Publications", change_pct=11)
    for scenario in (sample.scenario, moved, sample.scenario):
        for method in ("lexgp", "additive", "centralised"):
            Study(sample.table, scenario).plan(method)
    assert solved == ["lexgp", "additive", "centralised", "lexgp"]


@pytest.mark.parametrize("method", METHODS)
def test_a_cached_plan_is_the_apis(sample, method):
    sample.plan(method)
    moved = sample.scenario.edit("variables", "Publications", change_pct=60).edit(name="Other")
    cached, direct = Study(sample.table, moved).plan(method), allocate(sample.table, moved, method)
    assert cached.targets.equals(direct.targets)
    assert (cached.achievement, cached.scenario) == (direct.achievement, moved)


def test_another_table_under_the_same_scenario_gets_its_own_plan():
    for least in (10, 12):
        frame, scenario = small({"A": (least, 10), "B": (20, 10)})
        targets = Study(from_frame(frame), scenario).plan().targets
        assert targets["x"].tolist() == pytest.approx([least, least])


def test_threads_get_their_own_answers(sample):
    scenarios = [
        sample.scenario.edit("variables", "Labour costs", change_pct=-c) for c in range(12)
    ]
    alone = [allocate(sample.table, scenario).targets for scenario in scenarios]
    with ThreadPoolExecutor(6) as pool:
        together = pool.map(lambda scenario: allocate(sample.table, scenario).targets, scenarios)
    assert all(a.equals(b) for a, b in zip(alone, together, strict=True))
