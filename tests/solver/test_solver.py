import threading

import cvxpy as cp
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from lexgp_core import OptimisationError, Scenario, allocate, assess
from lexgp_core.cli import serving
from lexgp_core.models import frontier
from lexgp_core.scenario import METHODS
from lexgp_core.solver import (
    Cone,
    Infeasible,
    Interrupted,
    Level,
    Program,
    admitted,
    lexicographic,
    solve,
    watch,
    watching,
)
from tests.made_up import random_case, small
from tests.planning.test_mixed_features import assert_optimal
from tests.reference import Reference
from tests.servers import free_port


@pytest.fixture(params=[64, 1], ids=["whole", "in blocks"])
def _block_size(request, monkeypatch):
    monkeypatch.setattr(lexicographic, "BLOCK_SIZE", request.param)


def in_a_square(levels_of, constraints_of=lambda x: []):
    """Three points x in the unit square, which is a mix of its corners, starting from just one."""
    corners = np.array([[0, 0, 1], [1, 0, 1], [0, 1, 1], [1, 1, 1]], float)
    x, mix = cp.Variable((3, 2)), cp.Variable((3, 3))
    cone = Cone(mix, corners, sparse.csr_array(([1, 1, 1], ([0, 1, 2], [0, 0, 0])), shape=(3, 4)))
    constraints = [mix[:, :2] == x, mix[:, 2] == 1, *constraints_of(x)]
    return [s[x] for s in solve(Program([Level("", v) for v in levels_of(x)], constraints, cone))]


@pytest.mark.usefixtures("_block_size")
def test_a_later_level_cannot_buy_anything_from_an_earlier_one():
    *_first, last = in_a_square(
        lambda x: [-1e-3 * cp.sum(x[:, 0]), -1e6 * cp.sum(x[:, 1]), x[0, 1] + 2 * x[1, 1]],
        lambda x: [cp.sum(x) <= 4.5],
    )
    assert last == pytest.approx(np.array([[1, 0.5], [1, 0], [1, 1]]), abs=1e-9)


@pytest.mark.usefixtures("_block_size")
def test_infeasible_only_once_no_absent_weight_could_help():
    assert in_a_square(lambda x: [cp.sum(x)], lambda x: [cp.sum(x) >= 6])[0] == pytest.approx(1)
    with pytest.raises(Infeasible):
        in_a_square(lambda x: [cp.sum(x)], lambda x: [cp.sum(x) >= 6.001])


@pytest.mark.parametrize("seed", [*range(24), 103, 181, 197])
def test_blocks_give_the_plan_that_the_whole_gives(seed, monkeypatch):
    frame, settings = random_case(seed, controls=seed % 4 > 0, units=12 + seed % 40)
    scenario, methods = Scenario.from_dict(settings), ["lexgp", list(METHODS)[1 + seed // 4 % 4]]
    whole = [allocate(frame, scenario, method) for method in methods]
    monkeypatch.setattr(lexicographic, "BLOCK_SIZE", 2 + seed % 5)
    for plan in whole:
        in_blocks = allocate(frame, scenario, plan.method)
        assert abs((in_blocks.targets - plan.targets) / plan.observed.mean()).max(axis=None) < 1e-6


@pytest.mark.parametrize(("seed", "finish"), [(0, "efficient"), (1, "closest"), (2, "even")])
def test_many_variables_in_small_blocks_give_the_plain_optimum(seed, finish, monkeypatch):
    """Nearly every unit is efficient, so the totals bind and their prices take many rounds."""
    random, count = np.random.default_rng(seed), 12
    frame = pd.DataFrame(random.lognormal(6, 0.2, (26, count))).rename(columns=str, index=str)
    cut, rise = {"role": "input", "change_pct": -4}, {"role": "output", "change_pct": 4}
    variables = {str(q): rise if q % 2 else cut for q in range(count)}
    settings = {"finish": finish, "variables": variables}
    monkeypatch.setattr(lexicographic, "BLOCK_SIZE", 8)
    plan = allocate(frame.rename_axis("Unit"), Scenario.from_dict(settings))
    assert_optimal(plan, Reference(frame, settings))


def test_batches_find_the_same_frontier(monkeypatch):
    frame, settings = random_case(7, units=90)
    scores = assess(frame, Scenario.from_dict(settings)).scores
    frontier._efficient.cache_clear()
    monkeypatch.setattr(frontier, "BATCH_SIZE", 20)
    again = assess(frame, Scenario.from_dict(settings)).scores
    assert again[["vrs", "crs"]].to_numpy() == pytest.approx(
        scores[["vrs", "crs"]].to_numpy(), abs=1e-10
    )


@pytest.mark.usefixtures("_block_size")
def test_conflicting_and_unbounded_scenarios_are_told_apart():
    rows = {"A": (2, 2), "B": (4, 6), "C": (8, 8), "D": (0, 1)}
    with pytest.raises(OptimisationError, match="nearest minimum that works is 8"):
        allocate(*small(rows, units={"A": {"variables": {"y": {"min": 9}}}}))
    with pytest.raises(OptimisationError, match="without end"):
        allocate(*small(rows, returns_to_scale="constant"))


def test_progress_goes_level_by_level(sample):
    seen = []
    with watching(lambda progress: seen.append(progress.level)):
        allocate(sample.table, sample.scenario)
    assert list(dict.fromkeys(seen))[-4:] == ["P1", "P2", "P3", "ties"]


def test_an_abandoned_solve_stops_and_frees_its_place(sample, monkeypatch):
    places = threading.Semaphore(1), threading.Semaphore(1)
    monkeypatch.setattr(watch, "_places", lambda: places)

    def give_up(progress):
        assert progress.level != watch.WAITING, "the only place was not freed"
        assert progress.level != "P3"
        if progress.level == "P2":
            raise KeyboardInterrupt

    for _more_than_the_places in range(2):
        with watching(give_up), pytest.raises(KeyboardInterrupt):
            allocate(sample.table, sample.scenario)


def test_the_time_limit_gives_a_message_and_no_plan(sample, monkeypatch, lexgp):
    monkeypatch.setenv("LEXGP_TIME_LIMIT", "0.000001")
    with pytest.raises(Interrupted, match="LEXGP_TIME_LIMIT"):
        allocate(sample.table, sample.scenario)
    monkeypatch.setenv("LEXGP_TIME_LIMIT", "soon")
    monkeypatch.setattr(serving, "serve", lambda *_where: pytest.fail("the server would start"))
    refused = lexgp("serve", "--host", "127.0.0.1", "--port", free_port())
    assert refused.returncode == 2
    assert "Set it to a number" in refused.stderr


def test_large_solves_wait_for_each_other_and_leave_a_place_for_small_ones(sample, monkeypatch):
    places = threading.Semaphore(2), threading.Semaphore(1)
    monkeypatch.setattr(watch, "_places", lambda: places)

    def refuse_to_wait(progress):
        if progress.level == watch.WAITING:
            raise TimeoutError

    with admitted(7000), watching(refuse_to_wait):
        assert allocate(sample.table, sample.scenario).achievement["P1"] == 0
        with pytest.raises(TimeoutError), admitted(7000):
            pass
