import numpy as np
import pandas as pd
import pytest

from lexgp_core import Scenario, allocate
from lexgp_core.solver import lexicographic, squares
from lexgp_core.tables.roles import first_scenario
from lexgp_core.tables.sample import presets
from tests.made_up import CLASHING, random_case, small

EVEN = "The paper's base case, shared evenly"


def test_what_one_cannot_do_is_spread_over_the_others_by_the_same_percentage():
    rows = {"A": (10, 10), "B": (20, 10), "C": (30, 10)}
    frame, scenario = small(
        rows, x={"change_pct": -10}, y={"weight": 0}, finish="even", share_by="own"
    )
    plan = allocate(frame, scenario)
    assert plan.targets["x"].tolist() == pytest.approx([10, 17.6, 26.4], abs=1e-10)
    assert allocate(frame, scenario.edit(by_slack=1)).targets["x"].tolist() == pytest.approx(
        [10, 18, 26], abs=1e-10
    )


@pytest.mark.parametrize("units", [12, 200])
def test_with_every_goal_at_zero_a_new_table_stays_as_it_is(sample, units):
    assert allocate(sample.table, first_scenario(sample.table)).change_pct.eq(0).all(axis=None)
    frame, settings = random_case(9, units=units)
    for variable in settings["variables"].values():
        variable.pop("change_pct", None)
    plan = allocate(frame, Scenario.from_dict(settings).under_rule("even"))
    assert plan.targets.equals(plan.observed)


def test_goals_that_all_can_attain_are_met_to_the_last_digit():
    frame, settings = random_case(4, units=200)
    variables = {name: {"role": v["role"]} for name, v in settings["variables"].items()}
    scenario = Scenario.from_dict({"variables": variables}).under_rule("even").edit(by_slack=1)
    plan = allocate(frame, scenario.edit("variables", "v0", change_pct=-3))
    assert abs((plan.targets - plan.goals) / plan.observed.mean()).max(axis=None) < 1e-10


@pytest.mark.parametrize("seed", [s for s in range(400, 430) if s not in CLASHING] + [1163])
def test_blocks_and_resting_rows_give_the_plan_that_the_whole_gives(seed, monkeypatch):
    frame, settings = random_case(seed, controls=seed % 3 > 0, sharing=True)
    whole = allocate(frame, scenario := Scenario.from_dict(settings | {"finish": "even"}))
    monkeypatch.setattr(lexicographic, "BLOCK_SIZE", 3)
    monkeypatch.setattr(squares, "FEW_WEIGHTS", 0)
    in_parts = allocate(frame, scenario)
    assert abs((in_parts.targets - whole.targets) / whole.observed.mean()).max(axis=None) < 1e-7


def test_noise_moves_an_even_plan_far_less_than_it_moves_the_closest(sample):
    scenario, random = presets()[EVEN], np.random.default_rng(0)
    today = sample.observations.values
    noisy = [today * random.uniform(0.99, 1.01, today.shape) for _trial in range(4)]

    def largest_shift(scenario):
        plan = allocate(today, scenario)
        return max(
            abs(allocate(f, scenario).change_pct - plan.change_pct).max(axis=None) for f in noisy
        )

    scenario = scenario.edit("data", group_column=None)
    assert 3 * largest_shift(scenario) < largest_shift(scenario.under_rule("closest"))


def test_the_even_finish_ignores_the_worst_miss_and_reports_the_least_p2(sample):
    even = allocate(sample.table, presets()[EVEN].edit(minimax_units=0.9))
    closest = allocate(sample.table, presets()[EVEN].edit(finish="closest"))
    assert even.achievement == allocate(sample.table, presets()[EVEN]).achievement
    assert even.least_p2 == pytest.approx(closest.achievement["P2"], abs=1e-12)
    assert even.least_p2 < even.achievement["P2"]
    assert list(even.stages) == ["P1", "P3"]


def test_identical_units_of_different_kinds_are_not_averaged():
    frame, scenario = small(
        {"A": (10, 10), "B": (20, 10), "C": (20, 10)}, data={"kind_column": "Kind"}
    )
    frame["Kind"] = pd.Series({"A": "x", "B": "X ", "C": "y"})
    assert allocate(frame, scenario).targets["x"].tolist() == pytest.approx([10, 10, 20])
