"""Whole targets, against an exact mixed-integer solve of the plain statement."""

import json

import cvxpy as cp
import numpy as np
import pytest

from lexgp_core import OptimisationError, Scenario, allocate, assess, read_table
from lexgp_core.planning.loading import load_study
from lexgp_core.planning.measures import mixes, processes_of
from lexgp_core.planning.steps import limits_reached, steps
from tests.made_up import random_case, small
from tests.reference import Reference

WHOLE = {"whole": True}


def few_posts(seed, units=None):
    """A seeded case in which most variables are whole, at two to twenty a unit."""
    frame, settings = random_case(seed, units=units, controls=seed % 2 == 1, sharing=seed % 3 == 0)
    random = np.random.default_rng(seed)
    for name, variable in settings["variables"].items():
        if variable.get("fixed") or (name != "v0" and random.random() < 0.3):
            continue
        factor = random.choice([2.5, 6, 20]) / frame[name].mean()
        frame[name] = np.ceil(frame[name] * factor * (parts := random.choice([1, 1, 10]))) / parts
        variable |= WHOLE | {
            k: factor * variable[k] for k in ("min_per", "max_per") if k in variable
        }
        for unit, terms in settings.get("units", {}).items():
            own = terms.get("variables", {}).get(name, {})
            for key, share in {"min": 0.9, "max": 1.2}.items():
                if key in own:
                    own[key] = share * float(frame.loc[unit, name])
    return frame, settings


def must_be_whole(plain):
    held = np.array([terms.get("hold", False) for terms in plain.terms])
    return np.outer(~held, [variable.get("whole", False) for variable in plain.variables])


def exact(plain, *, meeting_the_goals=False):
    """The least P2, without minimax, of any whole plan, or None if there is none."""
    (t, constraints), mean = plain.feasible_set(), plain.T / len(plain.z)
    figures, counts = t @ np.diag(mean), cp.Variable(t.shape, integer=True)
    constraints += [(figures - counts)[must_be_whole(plain)] == 0]
    if meeting_the_goals:
        constraints += [cp.multiply(plain.s, cp.sum(figures, axis=0) - plain.A)[plain.w > 0] <= 0]
    miss = cp.Variable(t.shape, nonneg=True)
    constraints += [(t - plain.g / mean) @ np.diag(plain.s) <= miss]
    cost = np.outer(plain.omega, plain.w) * plain.over_N * mean
    problem = cp.Problem(cp.Minimize(cp.sum(cp.multiply(cost, miss))), constraints)
    problem.solve(cp.HIGHS, mip_rel_gap=1e-6)
    return problem.value if problem.status == cp.OPTIMAL else None


def assert_sound(plan, plain):
    """Whole, attainable and within every limit."""
    targets, (lower, upper) = plan.adjusted, plain.bounds()
    assert not (targets % 1)[must_be_whole(plain)].any()
    assert plain.slack(plan.targets) is not None
    noise = 1e-8 * plain.T / len(targets)
    assert ((targets >= lower - noise) & (targets <= upper + noise)).all()
    for rows, q, least, most in plain.group_bounds():
        assert least - noise[q] <= targets[rows, q].sum() <= most + noise[q]


def assert_twins_in_order(plan, plain):
    """The last unit is the first one's twin, and comes later by name."""
    lead = (plan.adjusted[0] - plan.adjusted[-1])[must_be_whole(plain)[0]]
    assert set(lead) <= {0, 1}


@pytest.mark.parametrize(("name", "gap"), [("spain46", 0.03), ("california_420", 0.04)])
def test_the_reference_cases(reference, name, gap):
    study = load_study(reference / "cases" / f"{name}_whole.toml")
    bound = json.loads((reference / "cases" / f"{name}_whole.json").read_text())["continuous"]
    plan = allocate(study.table, study.scenario)
    assert not (plan.targets[study.scenario.whole] % 1).any(axis=None)
    assert plan.achievement["P1"] == 0
    assert bound["P2"] <= plan.achievement["P2"] <= (1 + gap) * bound["P2"]
    assert plan.continuous.achievement == pytest.approx(bound, abs=1e-6)
    assert plan.least_p2 == plan.continuous.achievement["P2"]
    assert_matched_by_its_peers(plan)


def assert_matched_by_its_peers(plan):
    for process in processes_of(plan):
        mix = mixes(plan, process)
        for name in set(mix) - set(plan.scenario.links):
            spare = (plan.targets[name] - mix[name]) * plan.scenario.role_of(name).sign
            assert spare.min() > -1e-7 * plan.observed[name].mean()


def test_courts_with_two_or_three_judges_meet_their_goals(reference):
    table = read_table(reference / "tables" / "norway_courts.csv")
    variables = {
        name: {"role": "input", "change_pct": -12, "whole": name != "costs"}
        if q < 3
        else {"role": "output", "change_pct": 6}
        for q, name in enumerate(table.numeric_columns)
    }
    plan = allocate(table, Scenario.from_dict({"variables": variables, "finish": "even"}))
    assert not (plan.targets[["judges", "case_workers"]] % 1).any(axis=None)
    assert plan.achievement["P1"] == 0
    assert_matched_by_its_peers(plan)


@pytest.mark.parametrize("name", ["spain46_margins", "spain46_teaching_research", "coal_plants"])
def test_with_margins_processes_and_unwanted_results(reference, name):
    study = load_study(reference / "cases" / f"{name}.toml")
    scenario = study.scenario
    for variable in (scenario.adjustable[0], scenario.adjustable[-1]):
        scenario = scenario.edit("variables", variable, whole=True)
    plan = allocate(study.table, scenario)
    assert not (plan.targets[scenario.whole] % 1).any(axis=None)
    assert (plan.achievement["P1"] == 0) == (plan.continuous.achievement["P1"] == 0)
    assert_matched_by_its_peers(plan)


@pytest.mark.parametrize("seed", [201, 205, 209, 211, 279, 327])
def test_the_goals_are_met_wherever_an_exact_solve_meets_them(seed):
    frame, settings = few_posts(seed, units=6)
    plain, scenario = Reference(frame, settings), Scenario.from_dict(settings)
    if exact(plain) is None:
        with pytest.raises(OptimisationError, match=r"(?i)whole numbers"):
            allocate(frame, scenario)
        return
    plan, least = allocate(frame, scenario), exact(plain, meeting_the_goals=True)
    assert_sound(plan, plain)
    assert_twins_in_order(plan, plain)
    assert (plan.achievement["P1"] == 0) == (least is not None)
    assert least is None or plan.achievement["P2"] >= least - 1e-6
    shuffled = allocate(frame.sample(frac=1, random_state=1), scenario).targets
    assert shuffled.loc[frame.index].to_numpy() == pytest.approx(plan.targets.to_numpy())


@pytest.mark.parametrize("method", ["additive", "centralised", "wang", "arocena"])
def test_every_method_is_whole_and_attainable(method):
    frame, settings = few_posts(11)
    plan = allocate(frame, Scenario.from_dict(settings), method)
    if method == "additive":  # it sees no limits
        kept = ("role", "fixed", "whole")
        variables = settings["variables"].items()
        settings = {"variables": {n: {k: v[k] for k in v if k in kept} for n, v in variables}}
    assert_sound(plan, plain := Reference(frame, settings))
    assert_twins_in_order(plan, plain)
    assert (plan.continuous.method, plan.continuous.scenario) == (method, plan.scenario)


def in_tight_groups(seed):
    frame, settings = few_posts(seed, units=7)
    settings["data"] = settings.get("data", {}) | {"group_column": "Group"}
    for variable in settings["variables"].values():
        if variable.get("whole"):
            variable[f"group_max_{'rise' if variable['role'] == 'input' else 'cut'}_pct"] = 4
    return frame, settings


def test_branching_finds_a_plan_where_groups_stop_the_rounding():
    frame, settings = in_tight_groups(452)
    assert_sound(allocate(frame, Scenario.from_dict(settings)), Reference(frame, settings))


def test_a_search_that_proves_nothing_does_not_say_that_there_is_no_plan():
    frame, settings = in_tight_groups(412)
    with pytest.raises(OptimisationError, match=r"limits on groups .* there may be one"):
        allocate(frame, Scenario.from_dict(settings))


def test_where_the_solver_decomposes_with_limits_on_groups():
    frame, settings = few_posts(1, units=130)
    plan = allocate(frame, Scenario.from_dict(settings))
    assert_sound(plan, plain := Reference(frame, settings))
    assert_twins_in_order(plan, plain)


@pytest.mark.parametrize("method", ["lexgp", "flat"])
def test_twins_differ_by_one_in_the_order_of_their_names(method):
    rows = {"d": (3, 5), "b": (3, 5), "best": (1, 5), "c": (3, 5), "a": (3, 5)}
    frame, scenario = small(rows, x=WHOLE | {"change": -2}, finish="even", share_by="own")
    targets = allocate(frame, scenario, method).targets["x"]
    assert targets.to_dict() == {"a": 3, "b": 3, "c": 2, "d": 2, "best": 1}


def test_the_flat_cut_is_judged_after_rounding():
    rows = {"A": (2, 10), "B": (6, 10), "C": (12, 10)}
    plan = allocate(*small(rows, x=WHOLE | {"change_pct": -12}), "flat")
    assert plan.targets["x"].tolist() == [2, 5, 10]  # 1.76, 5.28 and 10.56, within 17.6
    assert (plan.continuous.unattainable, plan.unattainable) == (["A"], [])


def test_a_held_unit_keeps_its_fraction_and_the_total_allows_for_it():
    rows = {"A": (1, 5), "B": (4.5, 5), "C": (6, 5)}
    settings = {"finish": "even", "units": {"B": {"hold": True}}}
    plan = allocate(*small(rows, x=WHOLE | {"change": -1.8}, **settings))
    assert plan.targets["x"].tolist() == [1, 4.5, 4]


def test_wangs_band_takes_in_the_whole_numbers_beside_todays_figure():
    rows = {"A": (2.5, 5), "B": (4.5, 5)}
    plan = allocate(*small(rows, x=WHOLE | {"change_pct": -1}), "wang")
    assert plan.targets["x"].tolist() == [3, 4]


def test_centralised_worsens_a_total_only_as_far_as_rounding_must():
    plan = allocate(*small({"A": (2.5, 5), "B": (2.7, 5)}, x=WHOLE), "centralised")
    assert plan.targets.sum().tolist() == pytest.approx([6, 10])


def test_neither_the_assessment_nor_a_plain_plan_is_rounded():
    rows = {"A": (2.5, 5), "B": (4, 5)}
    assert assess(*small(rows, x=WHOLE)).targets["x"].tolist() == pytest.approx([2.5, 2.5])
    assert allocate(*small(rows)).continuous is None


@pytest.mark.parametrize(
    ("limits", "message"),
    [
        (
            {"max_cut_pct": 5, "max_rise_pct": 10},
            r"A has none between 2\.375 \(the limit on cuts\) and 2\.75 \(the limit on rises\)\. "
            "Give it a minimum of 2 or a maximum of 3",
        ),
        (
            {"group_max_cut_pct": 1, "group_max_rise_pct": 2},
            r"the total of North between 2\.475 and 2\.55",
        ),
        ({"group_max_rise_pct": 10}, "cannot hold together with the limits on groups at A\\."),
        ({"max_rise_pct": 10}, 'in "x" cannot hold together with the limit on rises at A\\.'),
    ],
)
def test_limits_that_leave_no_whole_number_are_named(limits, message):
    rows = {"B": (4, 5), "A": (2.5, 5)}
    frame, scenario = small(rows, x=WHOLE | limits, data={"group_column": "Region"})
    with pytest.raises(OptimisationError, match=message):
        allocate(frame.assign(Region=["South", "North"]), scenario)


def test_a_limit_that_is_whole_but_for_round_off_can_be_reached():
    rows = {"A": (1, 5), "B": (10, 5), "C": (20, 5)}
    plan = allocate(*small(rows, x=WHOLE | {"max_cut_pct": 70}))
    assert 10 * (1 - 70 / 100) > 3
    assert plan.targets["x"].tolist() == [1, 3, 6]


def test_the_steps_tell_rounding_from_limits_and_the_frontier():
    rows = {"A": (20, 5), "B": (41, 5), "C": (23, 5), "D": (100, 5)}
    x = WHOLE | {"change_pct": -60, "max_cut_pct": 50}
    plan = allocate(*small(rows, x=x, share_by="own"))
    assert plan.targets["x"].tolist() == [20, 21, 20, 50]
    assert limits_reached(plan)["x"].tolist() == ["", "cut", "", "cut"]
    assert steps(plan).cause["x"].tolist() == ["frontier", "cut", "frontier", "cut"]

    plan = allocate(*small(rows, x=WHOLE | {"change_pct": 10}, share_by="own", finish="closest"))
    assert steps(plan).cause["x"].tolist() == ["", "whole", "whole", ""]
