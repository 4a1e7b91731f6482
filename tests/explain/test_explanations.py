import pytest

from lexgp_core import Scenario, allocate
from lexgp_core.explain import verdict
from lexgp_core.explain.binding import standings
from lexgp_core.explain.surprises import surprises
from lexgp_core.explain.why import Reasons
from lexgp_core.measures import changing_hands, largest_cut, moves, own_misses
from lexgp_core.study import Study
from lexgp_core.table import from_frame
from tests.made_up import random_case, small
from tests.reference import Reference

TWO = {"A": (10, 10), "B": (20, 10)}


def test_why_us():
    reasons = Reasons(allocate(*small(TWO, x={"change_pct": -10, "max_cut_pct": 25})))
    assert reasons.sentences("B") == [
        "The target of B rests on a mix of A (100.0%), whose figures today show that it can be "
        "done.",
        "It meets all of its own goals.",
        "A limit holds x (largest cut), which leaves slack of 5 in x.",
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
    prices = Study(from_frame(frame), Scenario.from_dict(settings)).prices()
    before = Reference(frame, settings).solve()
    for name, price in prices.iterrows():
        variable = settings["variables"][name]
        tighter = variable | {
            "change_pct": variable["change_pct"] + (1, -1)[variable["role"] == "input"]
        }
        after = Reference(
            frame, settings | {"variables": settings["variables"] | {name: tighter}}
        ).solve()
        assert price["price"] == pytest.approx(after["P2"] - before["P2"], abs=1e-6)
        assert price["attainable"] == (after["P1"] <= before["P1"] + 1e-8)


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
