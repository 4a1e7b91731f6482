import pytest

from lexgp_core import DataError, allocate
from lexgp_core.advice import suggestions
from lexgp_core.advice.suggestions import suggest
from lexgp_core.advice.tightest import tightest_limit
from lexgp_core.advice.totals import with_goals
from lexgp_core.advice.variations import around, sliders, with_sliders_at
from lexgp_core.advice.variations import sample as latin
from lexgp_core.report.explain.advice import gain, suggestion

INPUTS, OUTPUTS = (
    ["Public funding", "Labour costs"],
    ["Student credits", "Publications", "R&D projects"],
)


def quietly(_done, _total):
    pass


def measured(plan):
    """From the targets alone, with less being better."""
    change, shares = (
        plan.change_pct,
        plan.targets / plan.targets.sum() - plan.observed / plan.observed.sum(),
    )
    return {
        "cut": -change[INPUTS].min(axis=None),
        "rise": change[OUTPUTS].max(axis=None),
        "singled_out": ((change[INPUTS + OUTPUTS] - plan.totals["goal_pct"]).abs() > 5 + 1e-6)
        .any(axis=1)
        .sum(),
        "hands": 50 * shares[INPUTS].abs().sum().max(),
    }


@pytest.mark.parametrize("criterion", ["cut", "rise", "singled_out", "hands"])
def test_each_suggestion_does_better_deepens_no_cut_and_shows_its_plans_scorecard(
    sample, criterion
):
    sample = sample.under(
        with_goals(sample.scenario, (0.4 * sample.plan().totals["goal_pct"]).to_dict())
    )
    found, now = suggest(sample, criterion, None, quietly), measured(sample.plan())
    assert found.candidates
    for candidate in found.candidates:
        plan = allocate(sample.table, candidate.scenario)
        assert plan.scorecard == candidate.scorecard
        assert plan.totals["met"].all()
        assert plan.totals["goal"].equals(sample.plan().totals["goal"])
        assert measured(plan)[criterion] < now[criterion]
        assert measured(plan)["cut"] <= now["cut"] + 1e-9
        assert (plan.totals["plan_pct"] >= sample.plan().totals["plan_pct"] - 0.05)[INPUTS].all()


def test_a_limit_is_proposed_in_words(sample):
    found = suggest(sample, "cut", None, quietly)
    best = found.candidates[0]
    limit = best.scenario.variables["Public funding"].max_cut_pct
    assert limit < 15
    assert f"Public funding · Largest cut: {limit:g}%" in suggestion(best, sample.scenario)
    assert gain(found, "cut").startswith("The deepest cut can go from 29.3% to 1")


@pytest.mark.parametrize("on_cuts", [True, False])
def test_the_tightest_limit_lets_the_goals_be_met_and_a_tighter_one_does_not(sample, on_cuts):
    tightest = tightest_limit(sample.problem, on_cuts=on_cuts)
    for limit, is_met in ((tightest + 1e-6, True), (tightest - 0.01, False)):
        scenario = sample.scenario.with_moves_limited(limit, cuts=on_cuts)
        assert allocate(sample.table, scenario).totals["met"].all() == is_met


def test_none_is_beaten_by_a_plan_that_was_tried(sample, monkeypatch):
    tried, judge = [], suggestions.judge
    monkeypatch.setattr(
        suggestions, "judge", lambda plan, study: tried.append(plan) or judge(plan, study)
    )
    for candidate in suggest(sample, "hands", None, quietly).candidates:
        ours = measured(allocate(sample.table, candidate.scenario))
        assert not any(
            all(measured(plan)[key] < ours[key] - 0.05 for key in ours) for plan in tried
        )
    assert len(tried) > 10


def test_a_search_of_the_sliders_is_seeded_stays_in_range_and_never_wins_by_asking_less(sample):
    ranges = around(sample, 9, 0.5)
    first, second = (suggest(sample, "cut", ranges, quietly, budget=24) for _ in "12")
    assert [c.scenario for c in first.candidates] == [c.scenario for c in second.candidates]
    assert any(sliders(sample.under(c.scenario)) != sliders(sample) for c in first.candidates)
    for candidate in first.candidates:
        at = sliders(sample.under(candidate.scenario))
        assert all(low <= at[slider] <= high for slider, (low, high) in ranges.items())
        goals = allocate(sample.table, candidate.scenario).totals["goal_pct"]
        assert goals @ [-0.25, -0.25, 0.1, 0.2, 0.2] >= 13.25 - 0.05


def test_no_sampled_scenario_is_more_ambitious_than_the_exact_one(sample):
    ranges = around(sample, 8, 0)
    best = suggest(sample, "ambition", ranges, quietly).candidates[0]
    plans = [
        allocate(sample.table, with_sliders_at(sample.scenario, ranges, p))
        for p in latin(ranges, 12, 0)
    ]
    asked = [
        p.totals["goal_pct"] @ [-0.25, -0.25, 0.1, 0.2, 0.2] for p in plans if p.totals["met"].all()
    ]
    assert best.ambition > max(asked)


def test_goals_out_of_reach_get_suggestions_that_are_met(sample):
    too_far = sample.under(sample.scenario.edit("variables", "Public funding", change_pct=-30))
    found = suggest(too_far, "cut", None, quietly).candidates
    assert found
    assert all(allocate(sample.table, c.scenario).totals["met"].all() for c in found)
    with pytest.raises(DataError, match="Widen the ranges"):
        suggest(too_far, "ambition", around(too_far, 1, 0), quietly)


def test_a_tie_is_no_suggestion(sample):
    assert suggest(sample, "ambition", around(sample, 0, 0), quietly).candidates == []
