"""Cases small enough to work on paper.

A (2, 2), B (4, 6) and C (8, 8) span the frontier. D (6, 4) lies inside it.
"""

import numpy as np
import pytest

from lexgp_core import DataError, OptimisationError, allocate, assess
from tests.made_up import small

FOUR = {"A": (2, 2), "B": (4, 6), "C": (8, 8), "D": (6, 4)}
TWO = {"A": (10, 10), "B": (20, 10)}


def test_the_additive_scores_and_returns_to_scale():
    found = assess(*small(FOUR))
    # Both totals are 20. D moves to B: slacks of 2 and 2, so ½·2/20 + ½·2/20.
    assert found.scores["vrs"].tolist() == pytest.approx([0, 0, 0, 0.1])
    assert found.slacks.loc["D"].tolist() == pytest.approx([2, 2])
    # At constant returns y = 1.5·x, and adding output pays best: slacks of 1, 0, 4 and 5.
    assert found.scores["crs"].tolist() == pytest.approx([1 / 40, 0, 4 / 40, 5 / 40])
    returns = ["increasing", "constant", "decreasing", "constant"]
    assert found.scores["returns_to_scale"].tolist() == returns


def test_the_non_centralised_plan_moves_only_the_inefficient():
    targets = allocate(*small(FOUR), "additive").targets
    assert targets.to_numpy() == pytest.approx(np.array([[2, 2], [4, 6], [8, 8], [4, 6]]))


def test_the_centralised_plan_makes_everyone_the_most_productive():
    assert allocate(*small(FOUR), "centralised").targets.sum().tolist() == pytest.approx([16, 24])


def test_the_three_levels():
    # Sizes are 5/12 and 7/12, so a cut of 6 gives goals of 7.5 and 16.5. A cannot go below 10.
    plan = allocate(*small(TWO, x={"change_pct": -20}))
    assert plan.goals["x"].tolist() == pytest.approx([7.5, 16.5])
    assert plan.targets["x"].tolist() == pytest.approx([10, 10])
    p2 = 5 / 12 * 0.5 * 2.5 / 7.5
    p3 = 5 / 12 * 0.5 * (10 / 7.5 - 1) + 7 / 12 * 0.5 * (10 / 16.5 - 1)
    assert plan.achievement == pytest.approx({"P1": 0, "P2": p2, "P3": p3})
    assert list(plan.stages) == ["P1", "P2", "P3"]


def test_the_closest_finish_spends_the_budget():
    plan = allocate(*small(TWO, x={"change_pct": -20}, finish="closest"))
    assert plan.targets["x"].tolist() == pytest.approx([10, 14])


def test_a_goal_out_of_reach_is_a_result():
    plan = allocate(*small(TWO, x={"change_pct": -50}))
    assert plan.achievement["P1"] == pytest.approx(0.5 * 5 / 15)
    assert plan.totals["shortfall"].tolist() == pytest.approx([5, 0])
    assert plan.totals["met"].tolist() == [False, True]


def test_a_limit_holds_a_unit_inside_the_frontier():
    plan = allocate(*small(TWO, x={"change_pct": -10, "max_cut_pct": 25}))
    assert plan.targets["x"].tolist() == pytest.approx([10, 15])


def test_the_others_share_what_a_negotiated_goal_leaves():
    units = {"A": {"hold": True}, "B": {"variables": {"x": {"change": 1}}}}
    plan = allocate(*small(FOUR, x={"change": -3}, units=units))
    # C and D have sizes 0.4 and 0.25, and share a cut of 4.
    assert plan.goals["x"].tolist() == pytest.approx([2, 5, 8 - 4 * 8 / 13, 6 - 4 * 5 / 13])


def test_own_goals_that_do_not_add_up_are_reported():
    units = {unit: {"variables": {"x": {"change": -1}}} for unit in TWO}
    warning, caution = allocate(*small(TWO, x={"change": -5}, units=units)).warnings
    assert "They add up to −2, but the system goal is −5" in warning
    assert caution.startswith("With 2 units and 2 variables")


def test_a_goal_floored_at_zero_names_the_unit():
    plan = allocate(*small({"A": (1, 50), "B": (99, 50)}, x={"change_pct": -20}))
    assert plan.goals.loc["A", "x"] == 0
    assert "at A, so the goal there is zero" in plan.warnings[0]


def test_a_fixed_input_keeps_a_unit_from_peers_that_have_more():
    frame, scenario = small(TWO)
    frame["pupils"] = [9, 5]
    assert assess(frame, scenario).scores.loc["B", "vrs"] > 0
    scenario = scenario.edit("variables", "pupils", role="input", fixed=True)
    assert assess(frame, scenario).scores.loc["B", "vrs"] == 0


def test_wang_keeps_within_twice_the_share_of_the_change():
    plan = allocate(*small(TWO, x={"change_pct": -10}), "wang")
    assert plan.targets["x"].tolist() == pytest.approx([10, 20 - 2 * 3 * 7 / 12])


def test_arocena_keeps_the_best_totals():
    plan = allocate(*small(FOUR, x={"change_pct": -10}), "arocena")
    assert plan.targets.sum().tolist() == pytest.approx([16, 24])


def test_arocena_shares_a_saving_in_proportion_to_outputs():
    # On y = 2x − 2, today's output of 12 needs an input of 9. B makes half, so it saves half of 1.
    # A cannot save its sixth, and D, which makes too much there, takes it.
    plan = allocate(*small({"A": (2, 2), "B": (4, 6), "D": (4, 4)}, x={"weight": 3}), "arocena")
    assert plan.targets["x"].tolist() == pytest.approx([2, 3.5, 3.5])


@pytest.mark.parametrize("bound", [{"min": 7}, {"max": 5}])
def test_a_hold_does_not_override_the_units_own_bound(bound):
    with pytest.raises(OptimisationError):
        allocate(*small(FOUR, units={"D": {"hold": True, "variables": {"x": bound}}}))


def test_minimax_spreads_a_shortfall():
    goals = {"x": {"change_pct": -40}, "y": {"change_pct": 40}}
    plain, fair = (allocate(*small(FOUR, **goals, minimax_totals=a)).totals for a in (0, 0.9))
    misses = [totals["shortfall"] / totals["goal"] for totals in (plain, fair)]
    assert misses[1]["x"] == pytest.approx(misses[1]["y"])
    assert misses[1].max() < misses[0].max()


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"x": {"weight": 0}, "y": {"weight": 0}}, "Every weight is zero"),
        ({"x": {"change_pct": -100}}, "Set a cut of less than 100%"),
        ({"x": {"group_max_cut_pct": 5}}, "Choose a group column"),
        ({"units": {"Aa": {"hold": True}}}, 'Did you mean "A"'),
    ],
)
def test_settings_that_give_no_plan(settings, message):
    with pytest.raises(DataError, match=message):
        allocate(*small(FOUR, **settings))


def test_output_from_nothing_under_constant_returns():
    frame, scenario = small({"A": (0, 1), "B": (4, 6)}, returns_to_scale="constant")
    with pytest.raises(OptimisationError, match="Choose variable returns"):
        allocate(frame, scenario)
    assert "left out" in assess(frame, scenario).warnings[0]
