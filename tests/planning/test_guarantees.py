"""What every plan guarantees, on random tables, against the plain reference."""

from functools import partial

import numpy as np
import pytest

from lexgp_core import Scenario, allocate
from lexgp_core.planning.steps import steps
from lexgp_core.tables.table import from_frame
from tests.made_up import CLASHING, random_case
from tests.reference import Reference

CASES = [(seed, False, False) for seed in range(20)]
CASES += [(seed, True, False) for seed in range(100, 150)]
CASES += [(seed, seed % 3 > 0, True) for seed in range(400, 450) if seed not in CLASHING]


@pytest.fixture(scope="module", params=CASES, ids=lambda case: f"seed{case[0]}")
def case(request):
    seed, controls, sharing = request.param
    frame, settings = random_case(seed, controls=controls, sharing=sharing)
    return frame, settings, allocate(frame, Scenario.from_dict(settings))


@pytest.fixture(scope="module")
def plain(case):
    return Reference(*case[:2])


@pytest.fixture(scope="module")
def table(case):
    return from_frame(case[0])


def assert_same_targets(targets, expected):
    assert abs((targets.loc[expected.index] - expected) / expected.mean()).max(axis=None) < 1e-6


def assert_within_limits(plan, plain):
    targets, (lower, upper) = plan.targets[plain.names].to_numpy(), plain.bounds()
    noise = 1e-8 * plain.T / len(targets)
    assert (targets >= lower - noise).all()
    assert (targets <= upper + noise).all()
    for rows, q, least, most in plain.group_bounds():
        assert least - noise[q] <= targets[rows, q].sum() <= most + noise[q]


def test_the_optimum_is_the_plain_statements(case, plain):
    plan, optimum = case[-1], plain.solve()
    found = plan.achievement | {"P2": plan.least_p2}
    for level, tolerance in {"P1": 1e-7, "P2": 1e-6, "P3": 1e-4}.items():
        assert found[level] == pytest.approx(optimum[level], abs=tolerance)


def test_targets_are_attainable_within_limits_and_efficient_without_them(case, plain):
    _frame, settings, plan = case
    slack = plain.slack(plan.targets)
    assert slack is not None
    if settings.keys() == {"variables"}:
        assert slack < 1e-4
    assert_within_limits(plan, plain)
    fixed = plan.targets.columns.difference(plain.names)
    assert plan.targets[fixed].equals(plan.observed[fixed])


def test_the_reported_levels_are_those_of_the_targets(case, plain):
    plan = case[-1]
    assert plan.achievement == pytest.approx(plain.achievement(plan.targets), abs=1e-11)


def test_row_order_units_of_measure_and_earlier_solves_change_nothing(case, table):
    frame, settings, plan = case
    scenario = Scenario.from_dict(settings)
    allocate(table, scenario.edit("variables", "v0", change_pct=-40))
    for unit, terms in scenario.units.items():
        for key in ("min", "max"):
            if (bound := getattr(terms.variables.get("v0"), key, None)) is not None:
                scenario = scenario.edit("units", unit, "variables", "v0", **{key: 1234.5 * bound})
    for name, variable in scenario.variables.items():
        if name == "v0" and variable.per:
            limits = {key: getattr(variable, key) for key in ("min_per", "max_per")}
            scenario = scenario.edit(
                "variables", name, **{k: v and 1234.5 * v for k, v in limits.items()}
            )
    other = frame.sample(frac=1, random_state=1).assign(v0=lambda f: 1234.5 * f["v0"])
    targets = allocate(other, scenario).targets.assign(v0=lambda f: f["v0"] / 1234.5)
    assert_same_targets(targets, plan.targets.clip(lower=1e-300))


def test_twins_get_identical_targets(case):
    _frame, _settings, plan = case
    assert plan.targets.iloc[0].equals(plan.targets.iloc[-1])


def test_the_peers_are_at_least_as_good_as_the_target(case, plain):
    frame, _settings, plan = case
    row = frame.index.get_indexer
    assert plain.may_mix[row(plan.peers["unit"]), row(plan.peers["peer"])].all()
    weights = plan.peers.pivot(index="unit", columns="peer", values="weight")
    mix = weights.reindex(plan.observed.index).fillna(0) @ plan.observed.loc[weights.columns]
    sign = np.array([1 if v.role == "input" else -1 for v in plan.scenario.variables.values()])
    assert ((plan.targets - mix) * sign / plan.observed.mean()).min(axis=None) > -1e-7


@pytest.mark.parametrize("method", ["additive", "centralised", "wang", "arocena"])
def test_the_other_methods_are_attainable_and_limits_bind_the_centralised_ones(
    case, table, plain, method
):
    frame, settings, _plan = case
    if method in ("centralised", "wang"):  # their own rules can clash with a limit per head
        drop = ("per", "min_per", "max_per")
        variables = {
            n: {k: v[k] for k in v if k not in drop} for n, v in settings["variables"].items()
        }
        settings = settings | {"variables": variables}
    plan = allocate(table, Scenario.from_dict(settings), method)
    unshared = settings | {"by_slack": 0}  # the units' goals play no part here
    if method != "additive":
        assert_within_limits(plan, Reference(frame, unshared))
    elif settings.get("returns_to_scale") == "constant":
        plain = Reference(frame, unshared | {"returns_to_scale": "variable"})
    assert plain.slack(plan.targets) is not None


def test_the_steps_add_up_and_each_cause_holds(case, plain):
    frame, settings, plan = case
    found = steps(plan)
    today, targets, noise = plain.z, plan.adjusted, 1e-7 * plain.T / len(frame)
    assert (today + found.share + found.slack + found.rest).to_numpy() == pytest.approx(
        targets, rel=1e-12, abs=noise.min()
    )
    unshared = Reference(frame, settings | {"by_slack": 0})
    assert (abs(np.maximum(0, today + found.share) - unshared.g) <= noise).all(axis=None)
    assert (abs(np.maximum(0, today + found.share + found.slack) - plain.g) <= noise).all(axis=None)

    (lower, upper), rest, causes = plain.bounds(), found.rest.to_numpy(), found.cause.to_numpy()
    for (r, q), cause in np.ndenumerate(causes):
        t, is_better = targets[r, q], plain.s[q] * rest[r, q] < 0
        variable, close = plain.variables[q], partial(np.isclose, rtol=1e-7, atol=noise[q])
        if cause in ("min", "floor", "cut", "max", "ceiling", "rise"):
            heads = frame[variable["per"]].iloc[r] if "per" in variable else np.nan
            bound = {
                "floor": heads * variable.get("min_per", np.nan),
                "ceiling": heads * variable.get("max_per", np.nan),
                "cut": today[r, q] * (1 - variable.get("max_cut_pct", np.nan) / 100),
                "rise": today[r, q] * (1 + variable.get("max_rise_pct", np.nan) / 100),
            }.get(cause, plain._own(r, q).get(cause))
            assert close(t, bound)
            assert close(t, (lower if rest[r, q] > 0 else upper)[r, q])
        elif cause == "group":
            ends = [
                least if rest[r, q] > 0 else most
                for rows, k, least, most in plain.group_bounds()
                if rows[r] and k == q
            ]
            assert close(ends, targets[(frame["Group"] == frame["Group"].iloc[r]), q].sum()).any()
        elif cause == "frontier":
            assert not is_better
            assert plain.room_alone(targets, r, q) < 1e-6
        elif cause in ("others", "floors", "own goals"):
            assert is_better
            assert plain.s[q] * (targets[:, q].sum() - plain.A[q]) > -noise[q]
            assert (plain.s[q] * rest[:, q] > noise[q] / 100).any() == (cause != "own goals")
            assert cause != "floors" or "floor" in causes[:, q]
        elif cause == "saving":
            assert (is_better, settings.get("finish", "efficient")) == (True, "efficient")
        else:
            assert close(t, {"zero": 0, "hold": today[r, q], "": plain.g[r, q]}[cause])


def test_the_flat_cut_names_just_those_who_cannot_attain_it(case, table, plain):
    frame, _settings, plan = case
    flat = allocate(table, plan.scenario, "flat")
    assert flat.adjusted == pytest.approx(plain.z * plain.A / plain.T)
    outside = [plain.room_alone(flat.adjusted, r, 0) for r in range(len(frame))]
    assert flat.unattainable == [
        u for u, room in zip(frame.index, outside, strict=True) if not room > -1e-9
    ]
