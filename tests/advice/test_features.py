"""The assistant with unwanted results, margins, processes and whole numbers."""

import pandas as pd
import pytest

from lexgp_core import Scenario, allocate
from lexgp_core.advice.per_head import per_head_effects
from lexgp_core.advice.prices import prices
from lexgp_core.advice.reach import best_change, nearest_attainable
from lexgp_core.advice.safety import is_missed_for_caution, safety_margin
from lexgp_core.advice.suggestions import _Search, suggest
from lexgp_core.advice.variations import around
from lexgp_core.planning.study import Study
from lexgp_core.tables.table import from_frame
from tests.advice.test_advice import quietly
from tests.made_up import mixed_case, small
from tests.reference import Reference


def study_of(frame, scenario):
    return Study(from_frame(frame), scenario)


def two(goal, x=None, **settings):
    """B can copy A, whose x is all that a margin m on x makes worse: 10·(1 + m)."""
    rows = {"A": (10, 20), "B": (20, 10)}
    return study_of(*small(rows, x={"change_pct": goal, **(x or {})}, **settings))


def posts(goal, **settings):
    """Nobody can go below 2.5 posts, which is 3 in whole numbers: −50%, or −40%."""
    rows = {"A": (2.5, 10), "B": (5.5, 10), "C": (7, 10)}
    return study_of(*small(rows, x={"change_pct": goal, "whole": True}, **settings))


def smoke(**settings):
    """C makes what A does from as much, with ten times the smoke."""
    frame, scenario = small({"A": (10, 10), "B": (20, 30), "C": (10, 10)}, **settings)
    scenario = scenario.edit("variables", "smoke", role="undesirable", change_pct=-10)
    return study_of(frame.assign(smoke=[1.0, 9.0, 10.0]), scenario)


def chain(link=None, **settings):
    """A is good at making the link, and B at using it."""
    columns = {"x": [10, 20, 20], "link": [10, 10, 10], "y": [10, 20, 10], "heads": [1, 1, 2]}
    variables = {
        "x": {"role": "input", "change_pct": -10},
        "link": {"role": "link", **(link or {})},
        "y": {"role": "output"},
        "heads": {"role": "input", "fixed": True},
    }
    processes = {
        "Making": {"inputs": ["x", "heads"], "outputs": ["link"]},
        "Using": {"inputs": ["link"], "outputs": ["y"]},
    }
    frame = pd.DataFrame(columns, pd.Index(list("ABC"), name="Unit"), dtype=float)
    settings |= {"variables": variables, "processes": processes}
    return study_of(frame, Scenario.from_dict(settings))


@pytest.mark.parametrize(
    ("study", "margin"),
    [
        (two(-30), 10),
        (two(-30, {"margin_pct": 40}, caution=0.5), 10),
        (two(-100 / 3), 0),
        (two(-34), None),
        (two(0), 100),
        (two(-30, {"max_cut_pct": 40}), None),
        (two(0, units={"B": {"variables": {"x": {"max": 12}}}}), 20),
    ],
)
def test_the_margin_of_safety_by_hand(study, margin):
    assert safety_margin(study) == margin


@pytest.mark.parametrize("seed", [705])
def test_the_reference_meets_the_goals_at_the_margin_of_safety_and_not_past_it(seed):
    frame, settings = mixed_case(seed)
    for variable in settings["variables"].values():
        if "change_pct" in variable:
            variable["change_pct"] /= 4
    margin = safety_margin(study_of(frame, Scenario.from_dict(settings)))

    def p1_at(margin):
        variables = {
            name: {k: v for k, v in keys.items() if k not in ("low", "high")}
            | {"margin_pct": margin}
            for name, keys in settings["variables"].items()
        }
        changed = settings | {"variables": variables, "caution": 1.0, "finish": "closest"}
        return Reference(frame, changed).solve()["P1"]

    assert p1_at(margin) < 1e-7 < p1_at(margin + 0.02)


def test_caution_is_blamed_only_where_it_is_the_cause():
    blamed = [is_missed_for_caution(two(goal, {"margin_pct": 20})) for goal in (-20, -30, -40)]
    assert blamed == [False, True, False]


def test_the_reach_of_each_feature():
    assert best_change(smoke(), "smoke") == pytest.approx(-45)
    assert best_change(two(0, {"margin_pct": 20}), "x") == pytest.approx(100 * (22 / 30 - 1))
    assert best_change(chain(), "y") == pytest.approx(50)


def test_rounding_is_no_part_of_a_price():
    whole = posts(-21, finish="closest")
    plain = whole.under(whole.scenario.edit("variables", "x", whole=None))
    assert whole.plan().achievement["P2"] > plain.plan().achievement["P2"] + 1e-3
    pd.testing.assert_frame_equal(prices(whole), prices(plain))


def test_the_nearest_goals_are_met_in_whole_numbers():
    study = posts(-45)
    nearest = allocate(study.table, nearest_attainable(study)).totals
    assert nearest["met"].all()
    assert nearest["goal_pct"]["x"] == -40


def test_ambition_at_the_edge_is_eased_until_whole_numbers_meet_it(monkeypatch):
    monkeypatch.setattr(_Search, "try_rules_and_limits", quietly)
    study = posts(-30)
    first = suggest(study, "ambition", around(study, 25, 0), quietly).candidates[0]
    totals = allocate(study.table, first.scenario).totals
    assert totals["met"].all()
    assert totals["goal_pct"]["x"] == -40


def test_the_limit_that_keeps_units_near_an_unwanted_results_goal_is_on_its_fall():
    study = smoke()
    *_others, near = _Search(study, "singled_out", quietly, 1)._with_limits(study.scenario)
    assert (near.variables["smoke"].max_cut_pct, near.variables["smoke"].max_rise_pct) == (15, None)


def test_a_floor_per_head_on_a_link():
    study = chain({"per": "heads", "min_per": 5.5}, returns_to_scale="constant", finish="even")
    (effect,) = per_head_effects(study)
    assert (effect.moved, effect.amount) == (["C"], pytest.approx(1))
