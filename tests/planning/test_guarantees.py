"""What every plan guarantees, on random tables, against the plain reference."""

import numpy as np
import pytest

from lexgp_core import Scenario, allocate
from tests.made_up import random_case
from tests.reference import Reference

CASES = [(seed, False) for seed in range(20)] + [(seed, True) for seed in range(100, 150)]


@pytest.fixture(scope="module", params=CASES, ids=lambda case: f"seed{case[0]}")
def case(request):
    seed, controls = request.param
    frame, settings = random_case(seed, controls=controls)
    return frame, settings, allocate(frame, Scenario.from_dict(settings))


def assert_same_targets(targets, expected):
    assert abs((targets.loc[expected.index] - expected) / expected.mean()).max(axis=None) < 1e-6


def assert_within_limits(plan, plain):
    targets, (lower, upper) = plan.targets[plain.names].to_numpy(), plain.bounds()
    noise = 1e-8 * plain.T / len(targets)
    assert (targets >= lower - noise).all()
    assert (targets <= upper + noise).all()
    for rows, q, least, most in plain.group_bounds():
        assert least - noise[q] <= targets[rows, q].sum() <= most + noise[q]


def test_the_optimum_is_the_plain_statements(case):
    frame, settings, plan = case
    optimum = Reference(frame, settings).solve()
    for level, tolerance in {"P1": 1e-7, "P2": 1e-6, "P3": 1e-4}.items():
        assert plan.achievement[level] == pytest.approx(optimum[level], abs=tolerance)


def test_targets_are_attainable_within_limits_and_efficient_without_them(case):
    frame, settings, plan = case
    plain = Reference(frame, settings)
    slack = plain.slack(plan.targets)
    assert slack is not None
    if "units" not in settings:
        assert slack < 1e-4
    assert_within_limits(plan, plain)
    fixed = plan.targets.columns.difference(plain.names)
    assert plan.targets[fixed].equals(plan.observed[fixed])


def test_the_reported_levels_are_those_of_the_targets(case):
    frame, settings, plan = case
    recomputed = Reference(frame, settings).achievement(plan.targets)
    assert plan.achievement == pytest.approx(recomputed, abs=1e-11)


def test_row_order_units_of_measure_and_earlier_solves_change_nothing(case):
    frame, settings, plan = case
    scenario = Scenario.from_dict(settings)
    allocate(frame, scenario.edit("variables", "v0", change_pct=-40))
    for unit, terms in scenario.units.items():
        for key in ("min", "max"):
            if (bound := getattr(terms.variables.get("v0"), key, None)) is not None:
                scenario = scenario.edit("units", unit, "variables", "v0", **{key: 1234.5 * bound})
    other = frame.sample(frac=1, random_state=1).assign(v0=lambda f: 1234.5 * f["v0"])
    targets = allocate(other, scenario).targets.assign(v0=lambda f: f["v0"] / 1234.5)
    assert_same_targets(targets, plan.targets.clip(lower=1e-300))


def test_twins_get_identical_targets(case):
    _frame, _settings, plan = case
    assert plan.targets.iloc[0].equals(plan.targets.iloc[-1])


def test_the_peers_are_at_least_as_good_as_the_target(case):
    _frame, _settings, plan = case
    weights = plan.peers.pivot(index="unit", columns="peer", values="weight")
    mix = weights.reindex(plan.observed.index).fillna(0) @ plan.observed.loc[weights.columns]
    sign = np.array([1 if v.role == "input" else -1 for v in plan.scenario.variables.values()])
    assert ((plan.targets - mix) * sign / plan.observed.mean()).min(axis=None) > -1e-7


@pytest.mark.parametrize("method", ["additive", "centralised", "wang", "arocena"])
def test_the_other_methods_are_attainable_and_limits_bind_the_centralised_ones(case, method):
    frame, settings, _plan = case
    plan = allocate(frame, Scenario.from_dict(settings), method)
    if method == "additive":
        plain = Reference(frame, settings | {"returns_to_scale": "variable"})
    else:
        assert_within_limits(plan, plain := Reference(frame, settings))
    assert plain.slack(plan.targets) is not None
