import math
from functools import reduce

import pytest

from lexgp_core import Scenario, allocate
from lexgp_core.advice.prices import prices
from lexgp_core.advice.totals import with_goals
from lexgp_core.library import SavedPlan
from lexgp_core.planning.measures import moves
from lexgp_core.planning.study import Study
from lexgp_core.report.exhibits.plan import prices as price_table
from lexgp_core.report.exhibits.unit import one_unit
from lexgp_core.report.explain import findings, verdict
from lexgp_core.report.explain.binding import binding, standings
from lexgp_core.report.explain.settings import exceptions, without
from lexgp_core.report.explain.why import Reasons
from lexgp_core.report.series import plans_by, plans_by_rule
from lexgp_core.scenario import METHODS
from lexgp_core.tables.table import from_frame
from tests.made_up import random_case, small
from tests.reference import Reference

TWO = {"A": (10, 10), "B": (20, 10)}


def test_why_us():
    reasons = Reasons(allocate(*small(TWO, x={"change_pct": -10, "max_cut_pct": 25})))
    assert reasons.sentences("B") == [
        "At B, x changes by −25.0%: −8.8% as its share of the system's change; −16.2% because its "
        "peers show that it can, and this rule takes every saving.",
        "Going by its peers, B could do what it does today with 50% of its x.",
        "The target of B rests on a mix of A (100.0%), whose figures today show that it can be "
        "done.",
        "It is at a limit in x (largest cut).",
    ]
    in_steps, score, own_peer = reasons.sentences("A")
    assert "+12.5% because no mix of peers goes further" in in_steps
    assert score == "No mix of peers does what A does today with less x."
    assert own_peer.startswith("A is its own peer")


def test_the_steps_of_an_even_plan_add_up_as_they_are_printed():
    rows = {"A": (10, 10), "B": (20, 10), "C": (30, 10)}
    frame, scenario = small(rows, x={"change_pct": -10}, y={"weight": 0})
    reasons = Reasons(allocate(frame, scenario.under_rule("even")))
    assert reasons.sentences("C")[0] == (
        "At C, x changes by −12.7%: −10.0% as its share of the system's change; −1.7% for having "
        "more slack than the average; −1.0% to take up what others cannot do."
    )
    assert one_unit(reasons, "C").written()[0][1:6] == ["30", "−3", "−0.5", "−0.3", "26.2"]


def test_a_floor_says_who_it_lifts_and_what_the_others_give_up():
    rows = {"A": (10, 10), "B": (20, 10), "C": (30, 10)}
    frame, scenario = small(rows, finish="even", share_by="own")
    scenario = scenario.edit("variables", "y", fixed=True).edit(
        "variables", "x", per="y", min_per=1.5
    )
    assert findings.per_head(Study(from_frame(frame), scenario)) == [
        "The floor per head on x lifts 1 unit (A) by 5 in all. Against the plan without it, the "
        "others get −5 (−10.0% of what they have today)."
    ]


def test_goals_near_reach_are_named_as_the_cause_and_the_offer_leaves_room(sample):
    even = Study(sample.table, sample.scenario.under_rule("even"))
    assert findings.finding(even) is None
    for times in (1.35, 2):
        goals = (times * even.plan().totals["goal_pct"]).to_dict()
        found = findings.finding(even.under(with_goals(even.scenario, goals)))
        assert ("the goals are the cause" if times < 2 else "Goals beyond reach") in found.sentence
        roomy = even.under(found.remedies()[-1].scenario)
        assert findings.finding(roomy) is None
        further = (1.9 * roomy.plan().totals["goal_pct"]).to_dict()
        assert even.under(with_goals(even.scenario, further)).plan().totals["met"].all()


def test_a_goal_out_of_reach_is_offered_its_own_attainable_figure(sample):
    study = sample.under(sample.scenario.edit("variables", "Public funding", change_pct=-30))
    remedies = findings.finding(study).remedies()
    assert remedies[0].label == "Set Public funding to −21.2%"
    assert all(study.under(r.scenario).plan().totals["met"].all() for r in remedies)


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


def test_the_scorecard():
    rows = {"A": (10, 10), "B": (20, 10), "C": (20, 10), "D": (10, 8)}
    plan = allocate(*small(rows, x={"change_pct": -3}))
    assert plan.scorecard.to_dict() == {
        "goals_met": 2,
        "goals": 2,
        "deepest_cut": {"unit": "B", "variable": "x", "change_pct": pytest.approx(-50)},
        "steepest_rise": {"unit": "D", "variable": "y", "change_pct": pytest.approx(25)},
        "singled_out": 3,
        "changing_hands": {"x": pytest.approx(1 / 6)},
        "unattainable": 0,
    }
    assert verdict.who_loses(plan) == "B and 1 other lose most."
    flat = allocate(*small(rows, x={"change_pct": -3}), "flat").scorecard
    assert (flat.steepest_rise, flat.singled_out, flat.changing_hands, flat.unattainable) == (
        None,
        0,
        {"x": 0},
        2,
    )


def test_a_saved_plan_has_the_scorecard_that_it_had(sample):
    saved = SavedPlan.of(sample.plan(), sample.table)
    assert (
        SavedPlan.unpack(sample.scenario.to_toml(), saved.pack()).scorecard
        == sample.plan().scorecard
    )


def test_the_line_of_exceptions_names_each_once_and_removing_all_leaves_the_rule(sample):
    plain = sample.scenario.under_rule("even")
    scenario = plain.edit(by_slack=0, minimax_units=0.5).edit("units", "UGR", peer=False)
    scenario = scenario.edit("variables", "Labour costs", per="Students", min_per=2, max_cut_pct=9)
    assert [f"{s.name}: {s.value}" for s in exceptions(scenario)] == [
        "Ask more of those with more slack: 0",
        "Labour costs · Largest cut: 9%",
        "Labour costs · Floor per head: 2",
        "UGR · May be a peer: No",
    ]
    assert reduce(without, exceptions(scenario), scenario) == plain.edit(minimax_units=0.5)


def test_a_groups_figures_are_the_sums_of_its_units():
    frame, scenario = small(TWO, x={"change_pct": -20}, data={"group_column": "Zone"})
    figures = moves(allocate(frame.assign(Zone="North"), scenario), "x", by_group=True)
    assert figures.loc["North"].tolist() == pytest.approx([30, 24, 20, -20, -100 / 3])


def test_a_units_table_goes_from_today_to_its_target():
    plan = allocate(*small(TWO, x={"change_pct": -20}))
    name, *figures, cause = next(one_unit(Reasons(plan), "B").rows())
    assert (name, figures) == ("x", pytest.approx([20, -3.5, -6.5, 10, -50]))
    assert cause.endswith("takes every saving")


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


def test_each_remedy_does_what_its_label_says(sample):
    found = findings.finding(sample)
    assert "Labour costs" in found.sentence
    assert "EHU" in found.sentence
    evenly, limited = found.remedies()
    totals = allocate(sample.table, evenly.scenario).totals
    assert totals["plan_pct"].tolist() == pytest.approx([-10, -5, 5, 25, 20])
    assert limited.label == "Limit every cut to 15%"
    inputs = allocate(sample.table, limited.scenario).change_pct[["Public funding", "Labour costs"]]
    assert inputs.min().tolist() == pytest.approx([-15, -15])


def test_a_method_that_ignores_the_limits_says_so_and_is_held_by_none(sample):
    scenario = sample.scenario.edit("units", "EHU", hold=True)
    for name in scenario.adjustable:
        scenario = scenario.edit("variables", name, max_cut_pct=5, max_rise_pct=10)
    plans, caveats = plans_by(Study(sample.table, scenario), METHODS)
    assert "Non-centralised: it takes no account of your limits and holds." in caveats
    assert not (reasons := Reasons(plans["additive"])).limits.any(axis=None)
    assert "held" not in " ".join(reasons.sentences("EHU"))


def test_the_rules_are_compared_by_their_deepest_cuts(sample):
    assert verdict.against_other_rules(plans_by_rule(sample), "efficient") == (
        "Under your rule the deepest cut is 29.3%, against 16.1% (share evenly) and 18.6% (stay "
        "closest to the goals)."
    )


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
    assert "constant returns assume" in Reasons(plan).sentences("B")[-1]
