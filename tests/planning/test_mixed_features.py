"""The guarantees with unwanted results, margins, processes and whole numbers mixed at random."""

import os

import numpy as np
import pytest

from lexgp_core import Scenario, allocate, assess
from lexgp_core.solver import lexicographic
from tests.made_up import mixed_case
from tests.planning.test_guarantees import assert_same_targets, assert_within_limits
from tests.reference import Reference

SEEDS = range(700, 700 + int(os.environ.get("LEXGP_FUZZ", "16")))


@pytest.fixture(scope="module", params=SEEDS)
def case(request):
    frame, settings = mixed_case(request.param)
    return frame, settings, allocate(frame, Scenario.from_dict(settings))


def assert_optimal(plan, plain):
    found, optimum = plan.achievement | {"P2": plan.least_p2}, plain.solve()
    for level, tolerance in {"P1": 1e-7, "P2": 1e-6, "P3": 1e-4}.items():
        assert found[level] == pytest.approx(optimum[level], abs=tolerance)


def assert_attainable(plan, plain):
    assert plain.slack(plan.targets) is not None
    assert_within_limits(plan, plain)
    if plain.links:
        links, (lower, upper) = plan.targets[plain.links].to_numpy(), plain.bounds(plain.links)
        assert ((lower * (1 - 1e-9) <= links) & (links <= upper * (1 + 1e-9))).all()


def test_the_plan_is_the_plain_statements_optimum(case):
    frame, settings, plan = case
    plain = Reference(frame, settings)
    assert_optimal(plan, plain)
    assert_attainable(plan, plain)
    assert plan.achievement == pytest.approx(plain.achievement(plan.targets), abs=1e-11)


def test_each_mix_is_as_good_as_the_target_at_its_worst(case):
    frame, settings, plan = case
    plain = Reference(frame, settings)
    for process, signs in plain.signs_by_process().items():
        peers = plan.peers[plan.peers["process"] == process] if process else plan.peers
        weights = peers.pivot(index="unit", columns="peer", values="weight")
        weights = weights.reindex(index=frame.index, columns=frame.index).fillna(0).to_numpy()
        assert plain.may_mix[weights > 0].all()
        for name, sign in signs.items():
            worse = plain.worse(name, sign)
            mix = weights @ worse + weights.diagonal() * (frame[name] - worse)
            assert (sign * (plan.targets[name] - mix)).min() > -1e-7 * frame[name].mean()


def test_row_order_and_decomposition_change_nothing(case, monkeypatch):
    frame, _settings, plan = case
    assert plan.targets.iloc[0].equals(plan.targets.iloc[-1])
    monkeypatch.setattr(lexicographic, "BLOCK_SIZE", 2)
    other = allocate(frame.sample(frac=1, random_state=1), plan.scenario)
    assert_same_targets(other.targets, plan.targets.clip(lower=1e-300))


def test_the_other_methods_take_a_link_as_a_fixed_input(case):
    frame, settings, plan = case
    if link := settings["variables"].get("link"):
        figures = {key: link[key] for key in ("margin_pct", "low", "high") if key in link}
        fixed = {"link": {"role": "input", "fixed": True, **figures}}
        settings = settings | {"processes": {}, "variables": settings["variables"] | fixed}
    plain = Reference(frame, settings)
    for method in ("centralised", "wang", "arocena"):
        assert_attainable(allocate(frame, plan.scenario, method), plain)


def test_scores_hold_unwanted_results_and_links(case):
    frame, settings, plan = case
    found, plain = assess(frame, plan.scenario), Reference(frame, settings)
    for side in ("input", "output"):
        expected = plain.radial(side, "variable")
        assert found.radial[f"{side}_vrs"].to_numpy() == pytest.approx(
            expected, abs=1e-6, nan_ok=True
        )
    for title, process in settings.get("processes", {}).items():
        variables = {}
        for side, names in (("input", process["inputs"]), ("output", process["outputs"])):
            for name in names:
                variable = settings["variables"][name]
                variables[name] = variable | ({"role": side} if variable["role"] == "link" else {})
        alone = Reference(
            frame,
            {k: settings[k] for k in ("data", "units") if k in settings} | {"variables": variables},
        )
        for side in ("input", "output"):
            scores = found.processes[title][f"{side}_vrs"].to_numpy()
            assert scores == pytest.approx(alone.radial(side), abs=1e-6, nan_ok=True)
    if (ranges := found.score_range) is not None:
        inside = np.diff(
            [ranges["worst_vrs"], found.radial["input_vrs"], ranges["best_vrs"]], axis=0
        )
        assert not (inside < -1e-7).any()


def assert_whole_and_bounded(frame, settings, continuous):
    """In the variables whose limits are sure to hold a whole number, which it returns."""
    large = [
        name for name in continuous.scenario.adjustable if frame[name][frame[name] > 0].min() > 200
    ]
    scenario = continuous.scenario
    for name in large:
        scenario = scenario.edit("variables", name, whole=True)
    plan, free = (
        allocate(frame, scenario),
        [u for u in frame.index if not settings.get("units", {}).get(u, {}).get("hold")],
    )
    assert (plan.targets.loc[free, large] % 1 == 0).all(axis=None)
    assert_attainable(plan, Reference(frame, settings))
    assert plan.achievement["P1"] >= continuous.achievement["P1"] - 1e-9
    if large:
        assert_same_targets(plan.continuous.targets, continuous.targets.clip(lower=1e-300))
    return large


def test_whole_numbers_keep_to_it_all(case):
    assert_whole_and_bounded(*case)


def test_a_table_large_enough_to_be_decomposed():
    frame, settings = mixed_case(721, units=2 * lexicographic.BLOCK_SIZE + 2)
    assert {"processes", "caution"} <= settings.keys()
    plan, plain = allocate(frame, Scenario.from_dict(settings)), Reference(frame, settings)
    assert_optimal(plan, plain)
    assert assert_whole_and_bounded(frame, settings, plan)


def test_one_process_that_lists_everything_changes_nothing(sample):
    roles = {name: variable.role for name, variable in sample.scenario.variables.items()}
    sides = {
        f"{side}s": [n for n, role in roles.items() if role == side] for side in ("input", "output")
    }
    plan = allocate(sample.table, sample.scenario.edit("processes", "All", **sides))
    assert_same_targets(plan.targets, sample.plan().targets)
