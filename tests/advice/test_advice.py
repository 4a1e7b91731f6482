import json
import math

import numpy as np
import pytest

from lexgp_core import Scenario, allocate
from lexgp_core.advice import trade_off as curves
from lexgp_core.advice import variations
from lexgp_core.advice.prices import tightening
from lexgp_core.advice.reach import (
    best_change,
    common_fraction,
    nearest_attainable,
    reach,
    with_missed_goals_weighed,
)
from lexgp_core.advice.robustness import robustness
from lexgp_core.advice.suggestions import suggest
from lexgp_core.advice.variations import Slider, around
from lexgp_core.planning.study import Study
from lexgp_core.tables.table import from_frame
from tests.made_up import random_case, small
from tests.reference import Reference

FUNDING, CREDITS = "Public funding", "Student credits"


def quietly(_done, _total):
    pass


def p1(study, goals):
    scenario = study.scenario
    for name, change in goals.items():
        scenario = scenario.edit("variables", name, change_pct=float(change))
    return allocate(study.table, scenario).achievement["P1"]


def beyond(study, name, change, points=0.5):
    return change - points * study.scenario.role_of(name).sign


def plainly_measured(study, scenario, targets):
    """The four measures by their definitions, with the study's own weights and unit goals."""
    now, asked = (
        Reference(study.observations.values, s.to_dict()) for s in (study.scenario, scenario)
    )
    t = targets[now.names].to_numpy()
    gains = [100 * now.s * (1 - totals / now.T) for totals in (asked.A, t.sum(axis=0))]
    misses = np.maximum(0, now.s * (t - now.g)) * now.over_N
    return {
        "ambition": now.w @ np.minimum(*gains),
        "disruption": 50 * abs(t / t.sum(axis=0) - now.z / now.T).sum(axis=0)[now.s > 0].mean(),
        "worst_miss": 100 * (misses @ now.w).max(),
        "satisfied": (misses <= 1e-7).all(axis=1).sum(),
    }


def costs(candidate, criteria):
    figures = candidate.measures._asdict()
    signs = {"ambition": -1, "disruption": 1, "worst_miss": 1, "satisfied": -1}
    return np.array([round(signs[name] * figures[name], 6) for name in criteria])


@pytest.fixture(params=["free", "limited"])
def study(request, sample):
    if request.param == "free":
        return sample
    scenario = sample.scenario.edit("variables", FUNDING, max_cut_pct=18, group_max_cut_pct=15)
    return Study(sample.table, scenario.edit("units", "UCM", hold=True))


@pytest.fixture
def too_far(study):
    return Study(study.table, study.scenario.edit("variables", FUNDING, change_pct=-30))


def test_a_goal_at_its_reach_is_met_and_half_a_point_beyond_is_not(study):
    for name, found in reach(study).iterrows():
        assert p1(study, {name: found["best_change_pct"]}) == 0
        assert p1(study, {name: beyond(study, name, found["best_change_pct"])}) > 0


@pytest.mark.parametrize("seed", range(300, 308))
def test_the_best_alone_is_what_a_plan_with_no_other_weight_reaches(seed):
    frame, settings = random_case(seed, controls=True)
    study = Study(
        from_frame(frame), Scenario.from_dict(settings | {"returns_to_scale": "variable"})
    )
    scenario = study.scenario.edit("variables", "v0", change_pct=-99.9)
    for name in scenario.adjustable[1:]:
        scenario = scenario.edit("variables", name, weight=0.0)
    reached = allocate(frame, scenario).totals["plan_pct"]["v0"]
    assert best_change(study, "v0", alone=True) == pytest.approx(reached, abs=1e-5)


def test_reach_is_null_where_the_other_goals_cannot_be_met(too_far, lexgp, tmp_path):
    scenario = too_far.scenario.edit("data", file="lexgp:sample")
    (path := tmp_path / "s.toml").write_text(scenario.to_toml())
    variables = json.loads(lexgp("reach", path, "--format", "json").stdout)["variables"]
    assert variables["Publications"]["best_change_pct"] is None
    assert -30 < variables[FUNDING]["best_change_pct"] < -10


def test_under_constant_returns_an_output_alone_has_no_end():
    frame, scenario = small({"A": (2, 2), "B": (4, 6)}, returns_to_scale="constant")
    study = Study(from_frame(frame), scenario)
    assert best_change(study, "y", alone=True) == math.inf
    assert best_change(study, "y") == pytest.approx(100 * (9 / 8 - 1))
    assert curves.trade_off(study, "x", "y").second_at(0) == pytest.approx(12.5)


def test_both_ways_back_are_attainable_and_no_larger_fraction_is(too_far):
    fraction, scaled = common_fraction(too_far)
    for scenario in (nearest_attainable(too_far), scaled):
        assert allocate(too_far.table, scenario).achievement["P1"] == 0
    goals = too_far.plan().totals["goal_pct"]
    assert p1(too_far, ((fraction + 0.002) * goals).to_dict()) > 0


def test_points_on_the_trade_off_curve_are_attainable_and_points_beyond_are_not(study):
    curve = curves.trade_off(study, FUNDING, CREDITS)
    assert (curve.gap, curve.others_met) == (0, True)
    corners = curve.corners[FUNDING].to_numpy()
    some = np.unique(np.linspace(0, len(corners) - 2, 6).astype(int))
    for cut in [*corners[some], *(corners[some] + corners[some + 1]) / 2, corners[-1]]:
        best = curve.second_at(cut)
        assert p1(study, {FUNDING: cut, CREDITS: best}) < 1e-9
        assert p1(study, {FUNDING: cut, CREDITS: best + 0.001}) > 1e-8
    assert p1(study, {FUNDING: corners[0] - 0.001, CREDITS: -99}) > 1e-8


def test_a_curve_cut_short_says_how_far_off_it_can_be(sample, monkeypatch):
    whole = curves.trade_off(sample, FUNDING, CREDITS)
    monkeypatch.setattr(curves, "MOST_UNIT_SOLVES", 0)
    monkeypatch.setattr(curves, "FEWEST_SOLVES", 3)
    rough = sample.problem.solve(curves._curve, (0, 2))
    x, y = whole.corners.to_numpy().T
    slope = np.diff(rough.corners[CREDITS]) / np.diff(rough.corners[FUNDING])
    inside = (x > rough.corners[FUNDING].min()) & (x < rough.corners[FUNDING].max())
    segment = np.searchsorted(rough.corners[FUNDING], x[inside]) - 1
    distance = (y[inside] - [*map(rough.second_at, x[inside])]) / np.hypot(1, slope[segment])
    assert 0 < distance.max() <= rough.gap


def test_p2_rises_as_a_goal_tightens(sample):
    rows = tightening(sample, FUNDING)
    assert rows["P2"].is_monotonic_decreasing
    assert rows["P1"].max() == 0
    assert rows["attainable"].all()
    assert rows["P2"][rows["goal_pct"] == -10].item() == pytest.approx(
        sample.plan().achievement["P2"]
    )


def test_robustness_finds_the_one_setting_that_was_varied(sample):
    ranges = around(sample, 0, 0) | {Slider(CREDITS, "change_pct"): (3, 7)}
    found = robustness(sample, ranges, quietly, variations=6)
    (first, moved), *others = found.influence.items()
    assert (first, moved > 1, max(m for _slider, m in others)) == (
        Slider(CREDITS, "change_pct"),
        True,
        0,
    )
    names = sample.scenario.adjustable

    def targets_at(goal):
        scenario = sample.scenario.edit("variables", CREDITS, change_pct=float(goal))
        return allocate(sample.table, scenario).targets[names].to_numpy()

    goals = variations.sample(ranges, 6, 0)[:, list(ranges).index(first)]
    assert sorted((goals - 3) // (4 / 6)) == list(range(6))  # one in each sixth of the range
    varied, today = np.array([*map(targets_at, goals)]), sample.plan().observed[names].to_numpy()
    spread = np.array([*varied, targets_at(5)])
    assert found.lowest.to_numpy() == pytest.approx(spread.min(axis=0), rel=1e-9)
    assert found.highest.to_numpy() == pytest.approx(spread.max(axis=0), rel=1e-9)
    assert found.rises.to_numpy() == pytest.approx((varied > today).mean(axis=0))
    assert found.falls.to_numpy() == pytest.approx((varied < today).mean(axis=0))
    across = abs(targets_at(7) - targets_at(3)).sum(axis=0) / today.sum(axis=0)
    assert (moved, found.out_of_reach) == (pytest.approx(100 * across.mean()), 0)
    assert found.falls.loc["EHU", FUNDING] == 1


def test_a_goal_missed_for_want_of_a_weight_gets_one_and_spoils_no_suggestion(sample):
    study = Study(sample.table, sample.scenario.edit("variables", CREDITS, weight=0))
    names, weighed = with_missed_goals_weighed(study)
    assert (names, allocate(study.table, weighed).totals["met"].all()) == ([CREDITS], True)
    assert suggest(study, "ambition", around(study, 5, 0), quietly).candidates
