import math

import pytest

from lexgp_core import Scenario, allocate
from lexgp_core.advice.prices import prices
from lexgp_core.planning.measures import changing_hands, largest_cut, moves, own_misses
from lexgp_core.planning.study import Study
from lexgp_core.report.exhibits.plan import prices as price_table
from lexgp_core.report.exhibits.unit import one_unit
from lexgp_core.report.explain import verdict
from lexgp_core.report.explain.binding import binding, standings
from lexgp_core.report.explain.surprises import surprises
from lexgp_core.report.explain.why import Reasons
from lexgp_core.report.series import plans_by
from lexgp_core.scenario import METHODS
from lexgp_core.tables.table import from_frame
from tests.made_up import random_case, small
from tests.reference import Reference

TWO = {"A": (10, 10), "B": (20, 10)}


def test_why_us():
    reasons = Reasons(allocate(*small(TWO, x={"change_pct": -10, "max_cut_pct": 25})))
    assert reasons.sentences("B") == [
        "The target of B rests on a mix of A (100.0%), whose figures today show that it can be "
        "done.",
        "It meets all of its own goals. x changes by −25.0% where its own goal is −8.8%, because "
        "its peers show that it can manage with that, and the plan takes the saving.",
        "It is at a limit in x (largest cut), and keeps slack of 5 in x.",
    ]
    own_peer, goals, limits = reasons.sentences("A")
    assert own_peer.startswith("A is its own peer")
    assert (goals, limits) == ("It meets its own goals in y, and not in x.", "No limit holds it.")


def test_a_held_unit_keeps_the_slack_that_the_assessment_finds(sample):
    reasons = Reasons(allocate(sample.table, sample.scenario.edit("units", "EHU", hold=True)))
    assert reasons.slack.loc["EHU"].tolist() == pytest.approx(
        sample.assessment().slacks.loc["EHU"].tolist()
    )
    assert reasons.sentences("EHU")[0].startswith("EHU is held")


def test_a_groups_limit_is_named(sample):
    plan = allocate(
        sample.table, sample.scenario.edit("variables", "Public funding", group_max_cut_pct=12)
    )
    assert moves(plan, "Public funding", by_group=True)["target_pct"].min() == pytest.approx(-12)
    assert "Public funding (group limit)" in Reasons(plan).sentences("EHU")[-1]


def test_measures():
    plan = allocate(*small(TWO, x={"change_pct": -20}))
    assert largest_cut(plan) == pytest.approx(50)
    assert changing_hands(plan)["x"] == pytest.approx(100 * (1 / 2 - 1 / 3))
    assert own_misses(plan).tolist() == pytest.approx([100 * 0.5 * 2.5 / 7.5, 0])


def test_a_groups_figures_are_the_sums_of_its_units():
    frame, scenario = small(TWO, x={"change_pct": -20}, data={"group_column": "Zone"})
    figures = moves(allocate(frame.assign(Zone="North"), scenario), "x", by_group=True)
    assert figures.loc["North"].tolist() == pytest.approx([30, 24, 20, -20, -100 / 3])


def test_a_units_table_goes_from_today_to_its_target():
    plan = allocate(*small(TWO, x={"change_pct": -20}))
    name, *figures, met = next(one_unit(plan, "B", Reasons(plan)).rows())
    assert (name, figures, met) == ("x", pytest.approx([20, 16.5, 10, -10, -50]), "Yes")


def test_a_missed_goal_is_named_with_its_shortfall():
    plan = allocate(*small(TWO, x={"change_pct": -50, "measure": "k€"}))
    assert verdict.verdict(plan) == "1 of the 2 system goals is missed."
    assert verdict.shortfalls(plan) == [
        "x: the goal is −50.0% and the plan reaches −33.3%, a miss of 5 k€."
    ]
    assert standings(plan).tolist() == ["missed", "binds"]


@pytest.mark.parametrize("seed", range(200, 208))
def test_a_price_is_what_the_reference_finds_on_solving_again(seed):
    frame, settings = random_case(seed, controls=seed % 2)
    costs = prices(Study(from_frame(frame), Scenario.from_dict(settings)))
    before = Reference(frame, settings).solve()
    for name, price in costs.iterrows():
        variable = settings["variables"][name]
        tighter = variable | {
            "change_pct": variable["change_pct"] + (1, -1)[variable["role"] == "input"]
        }
        after = Reference(
            frame, settings | {"variables": settings["variables"] | {name: tighter}}
        ).solve()
        assert price["attainable"] == (after["P1"] <= before["P1"] + 1e-8)
        rise = after["P2"] - before["P2"] if price["attainable"] else math.nan
        found = [price["P2"], price["price"]]
        assert found == pytest.approx([after["P2"], rise], abs=1e-6, nan_ok=True)


def test_each_remedy_removes_its_surprise(sample):
    past, far = surprises(sample.plan())
    assert "Labour costs" in past.sentence
    assert "EHU" in far.sentence
    assert allocate(sample.table, past.scenario).totals["plan_pct"].tolist() == pytest.approx(
        [-10, -5, 5, 25, 20]
    )
    assert allocate(sample.table, far.scenario).change_pct["Public funding"].min() == pytest.approx(
        -15
    )


def test_a_method_that_ignores_the_limits_is_no_rival_and_is_held_by_none(sample):
    scenario = sample.scenario.edit("units", "EHU", hold=True)
    for name in scenario.adjustable:
        scenario = scenario.edit("variables", name, max_cut_pct=5, max_rise_pct=10)
    plans, caveats = plans_by(Study(sample.table, scenario), METHODS)
    assert "Non-centralised" not in verdict.against_others(plans)
    assert "no account of your limits" in caveats[-1]
    assert not (reasons := Reasons(plans["additive"])).limits.any(axis=None)
    assert "held" not in " ".join(reasons.sentences("EHU"))


def test_the_average_miss_is_an_average_when_the_worst_hit_is_protected(sample):
    plans, _caveats = plans_by(
        Study(sample.table, sample.scenario.edit(minimax_units=0.5)), METHODS
    )
    assert plans["lexgp"].achievement["P2"] > 0.08
    assert "own goals by 2.4%" in verdict.against_others(plans)


def test_a_goal_with_no_weight_is_not_called_within_reach(sample):
    scenario = sample.scenario.edit("variables", "Publications", weight=0, change_pct=500)
    study = Study(sample.table, scenario)
    assert "Not pursued: no weight" in price_table(study.plan(), prices(study)).written()[3]


def test_staying_closest_says_where_it_cannot(sample):
    closest = sample.scenario.edit(finish="closest")
    assert set(standings(allocate(sample.table, closest))) == {"exact"}
    capped = closest.edit("variables", "Public funding", change_pct=5, max_rise_pct=5)
    assert "past the goal in Public funding" in binding(allocate(sample.table, capped))


def test_scaled_peers_are_called_so():
    plan = allocate(*small({"A": (2, 2), "B": (40, 10)}, returns_to_scale="constant"))
    assert "constant returns assume" in Reasons(plan).sentences("B")[0]
