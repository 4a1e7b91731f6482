"""The sentences with unwanted results, margins, processes and whole numbers."""

import re
from functools import reduce

import pytest

from lexgp_core import Scenario, allocate
from lexgp_core.advice.trade_off import trade_off
from lexgp_core.library import Comparison, SavedPlan
from lexgp_core.report.explain import advice, captions, features, findings, verdict
from lexgp_core.report.explain.assumptions import assumptions, limits_in_short
from lexgp_core.report.explain.binding import binding
from lexgp_core.report.explain.settings import exceptions, settings, without
from lexgp_core.report.explain.why import Reasons, cause_names
from lexgp_core.scenario import FINISHES, METHODS
from tests.advice.test_features import chain, posts, smoke, study_of, two
from tests.made_up import mixed_case, small


def test_a_plain_scenario_hears_of_none_of_them():
    study = two(-10)
    said = [
        say(study.plan()) for say in (features.whole_numbers, features.margins, features.processes)
    ]
    said += [features.cost_of_caution(study), features.unit_scores(study.assessment(), "B")]
    assert said == [""] * 5


def test_the_margin_of_safety_is_rounded_down():
    assert features.safety(two(-31.67)) == (  # 4.99%
        "These goals can still be met if every peer's figures are 4.9% worse than reported."
    )
    assert "only if the peers' figures are as good" in features.safety(two(-100 / 3))
    assert "cannot all be met" in features.safety(two(-34))
    assert features.safety(two(0)).endswith("100% worse than reported. No wider margin is tried.")
    assert features.safety(posts(-20)).endswith("before rounding to whole numbers.")


def test_what_caution_costs():
    study = two(-30, {"margin_pct": 20})
    assert "x −26.6% instead of −33.3%" in features.cost_of_caution(study)
    assert findings.finding(study).sentence.endswith("the goals would be within reach.")
    unused = study.under(study.scenario.edit(caution=0.0))
    assert features.cost_of_caution(unused) == ""
    assert "are unused" in features.margins(unused.plan())


def test_a_units_scores():
    assert features.unit_scores(two(0, {"margin_pct": 20}).assessment(), "B") == (
        "Within the margins of error, the input score of B lies between 33.3% and 75%."
    )
    assert features.unit_scores(chain().assessment(), "B") == (
        "Process by process, the input score of B is 50% in Making and 100% in Using."
    )


def test_a_unit_that_only_margins_shield_is_not_called_efficient():
    rows = {"A": (10, 10), "B": (11, 10)}
    plan = allocate(*small(rows, x={"margin_pct": 20}))
    score, peers = Reasons(plan).sentences("B")
    assert score.endswith("90.9% of its x. That takes every figure as reported.")
    assert peers == "B is its own peer: its target asks no more than it does today."


def test_each_process_has_its_own_peers():
    reasons = Reasons(chain({"fixed": True}).plan())
    assert reasons.sentences("C")[-1] == (
        "In Making, the target of C rests on a mix of A (100.0%). In Using, the target of C rests "
        "on a mix of B (100.0%)."
    )
    assert reasons.sentences("A")[-1].startswith("In Making, A is its own peer.")


def test_the_briefing_states_processes_and_a_link_is_not_fixed():
    stated = assumptions(chain({"max_cut_pct": 5}).plan())
    assert "Taken into account and never changed: heads." in stated
    assert "The limits below are never broken, even where a goal is missed for it." in stated
    assert stated[-1].startswith("Making uses x and heads, and makes link. Using uses link, and")
    assert "one peer's Making and another's Using" in stated[-1]
    assert stated[-1].endswith("as the other targets allow: link.")


def test_less_of_an_unwanted_result_is_no_cut_and_no_saving():
    study = smoke()
    found = findings.finding(study)
    limited = study.under((remedy := found.remedies()[-1]).scenario)
    assert remedy.label == "Limit falls in smoke to 25%"
    assert limited.plan().change_pct["smoke"].min() == pytest.approx(-25)
    said = [found.sentence, limits_in_short(limited.plan())]
    for plan in (study.plan(), limited.plan()):
        reasons = Reasons(plan)
        said += [*reasons.sentences("C"), *cause_names(reasons.steps.cause["smoke"])]
    assert not re.search("cut|saving", " ".join(said))
    assert verdict.for_unit(study.plan(), "C") == "For C, the plan means −90.0% in smoke."
    assert verdict.who_loses(study.plan()) == "No unit is cut."
    assert "unwanted result: −90.0% in smoke, at C." in verdict.scorecard(study.plan())


def test_what_rounding_costs():
    plan = posts(-45).plan()
    # A weight of ½ on a miss of 9 − 8.25 posts.
    assert "the miss of the system goals from 0% to 4.55%" in features.whole_numbers(plan)
    assert verdict.shortfalls(plan)[0].endswith("so rounding is the cause.")
    plan = posts(-21, finish="closest").plan()
    low, high = map(
        float, re.search(r"from (.*)% to (.*?)%", features.whole_numbers(plan)).groups()
    )
    places = 2 if high < 10 else 1  # three significant digits
    expected = [round(100 * each.achievement["P2"], places) for each in (plan.continuous, plan)]
    assert [low, high] == expected
    assert binding(plan) == "Each goal that is met is met as nearly as whole numbers allow."


@pytest.mark.parametrize("goal", [-45, -60])
def test_goals_on_offer_are_met_in_whole_numbers_or_say_so(goal):
    study = posts(goal)
    remedies = findings.finding(study).remedies()
    met = [study.under(r.scenario).plan().totals["met"].all() for r in remedies]
    assert met == [True] + [False] * 2 * (goal == -60)
    assert ["before rounding" not in remedy.detail for remedy in remedies] == met


def test_figures_with_fractions_say_so_beside_a_whole_plan():
    study = posts(-21, finish="even")
    assert "before rounding" in advice.exactness(trade_off(study, "x", "y"))
    assert "before rounding" in captions.blend(study.scenario)
    assert captions.price_of_evenness(study.plan()).startswith("With fractions")


def test_every_new_setting_is_listed_and_can_be_removed():
    plain = chain().scenario.under_rule("even")
    scenario = plain.edit(caution=0.5).edit("variables", "x", whole=True, margin_pct=3.0)
    scenario = scenario.edit("variables", "y", low="y low")
    assert [f"{s.name}: {s.value}" for s in exceptions(scenario)] == [
        "Caution: 0.5",
        "x · Whole numbers: Yes",
        "x · Margin of error: 3%",
        "y · Column of lowest figures: y low",
        "Processes: Making, Using",
    ]
    listed = {s.name: s.value for s in settings(scenario)}
    assert listed["Making · Uses"] == "x, heads"
    assert [name for name in listed if name.startswith("link")] == ["link · Role"]
    bare = reduce(without, exceptions(scenario), scenario)
    assert (exceptions(bare), bare.fixed) == ([], ["link", "heads"])
    assert allocate(chain().table, bare).totals["met"].all()
    assert "Caution" not in [s.name for s in settings(plain.edit(caution=0.5))]


def test_saved_plans_are_compared_in_their_links_too():
    saved = SavedPlan.of(chain().plan(), chain().table)
    assert Comparison({"one": saved, "other": saved}).variables == ["x", "y", "link"]


@pytest.mark.parametrize("seed", [701, 702, 706])
def test_every_method_explains_a_mix_of_features_by_the_peers_that_it_has(seed):
    frame, keys = mixed_case(seed, units=6)
    keys["finish"] = [*FINISHES][seed % 3]
    study = study_of(frame, Scenario.from_dict(keys))
    for method in METHODS:
        reasons = Reasons(plan := study.plan(method))
        others = plan.peers[plan.peers["unit"] != plan.peers["peer"]]
        for unit, peers in others.groupby("unit")["peer"]:
            said = " ".join(reasons.sentences(unit))
            assert "is held" in said or all(f"{peer} (" in said for peer in peers)
