"""The path to the targets, the follow-up and the trend."""

import numpy as np
import pandas as pd
import pytest

from lexgp_core import DataError, Scenario, allocate, read_table
from lexgp_core.planning.follow_up import follow_up
from lexgp_core.planning.path import Path, years_needed
from lexgp_core.planning.trend import trend
from lexgp_core.planning.years import Year, years_between
from lexgp_core.tables.table import from_frame
from tests.made_up import mixed_case, small
from tests.reference import Reference


def year(label, rows, **settings):
    frame, scenario = small(rows, **settings)
    return Year.of(from_frame(frame), scenario, label)


def figures(rows):
    return small(rows)[0]


@pytest.mark.parametrize("seed", [700, 702, 706, 711, 712, 719])
def test_every_year_of_a_path_is_attainable_and_whole(seed):
    frame, settings = mixed_case(seed)
    for key in ("max_cut_pct", "max_rise_pct", "group_max_cut_pct", "group_max_rise_pct"):
        settings["variables"]["v0"].pop(key, None)
    scenario = Scenario.from_dict(settings | {"years": 3}).edit("variables", "v0", whole=True)
    plan, plain = allocate(frame, scenario), Reference(frame, settings)
    assert plan.path.by_year[3].equals(plan.targets)
    for targets in plan.path.by_year.values():
        assert plain.slack(targets) is not None
        assert ((targets["v0"] % 1 == 0) | (targets["v0"] == frame["v0"])).all()
    others = plan.observed + (plan.targets - plan.observed) / 3
    assert np.allclose(plan.path.by_year[1].drop(columns="v0"), others.drop(columns="v0"))


def test_a_fractional_figure_waits_until_rounding_moves_it_towards_its_target():
    today, scenario = small({"A": [10.4, 5.5]}, x={"whole": True}, y={"whole": True})
    path = Path(today, figures({"A": [9, 7]}), scenario, 5)
    assert path.of_unit("A").to_dict("list") == {
        "x": [10.4, 10.4, 10, 10, 10, 9],
        "y": [5.5, 5.5, 6, 6, 6, 7],
    }
    assert path.deepest_yearly_cut.change_pct == pytest.approx(-100 / 10.4)
    assert path.steepest_yearly_rise.change_pct == pytest.approx(100 / 5.5)


def test_a_path_starts_from_todays_figure_even_where_rounding_leads_towards_the_target():
    today, scenario = small({"A": [368.9, 5.5]}, x={"whole": True}, y={"whole": True})
    path = Path(today, figures({"A": [369, 5]}), scenario, 3)
    assert path.totals.loc[0].tolist() == path.of_unit("A").loc[0].tolist() == [368.9, 5.5]
    assert path.largest_step_pct.loc["A"].tolist() == pytest.approx([10 / 368.9, -50 / 5.5])


def test_the_years_needed_are_the_fewest_and_one_post_of_three_is_named():
    today, scenario = small({"A": [100, 9], "B": [3, 9], "C": [50, 9]}, x={"whole": True})
    targets = figures({"A": [91, 9], "B": [2, 1], "C": [90, 9]})
    years, beyond = years_needed(today, targets, scenario, 2)
    assert (years, [(move.unit, round(move.change_pct)) for move in beyond]) == (5, [("B", -33)])
    assert years_needed(today, targets, scenario, 40) == (1, [])


def test_who_is_ahead_behind_or_moving_away():
    names = ["ahead", "on path", "behind", "moving away", "nothing asked"]
    today, scenario = small({name: [100, 10] for name in [*names, "closed", "blank"]}, years=4)
    targets = today.assign(x=[80, 80, 80, 80, 100, 80, 80])
    now = dict(zip(names, ([x, 10] for x in (85, 90, 97, 104, 95)), strict=True))
    later = year("2025", now | {"BLANK": [np.nan, 10], "new": [1, 1]})
    found = follow_up(today, targets, scenario, later, elapsed=2, first="2023")
    assert found.of("x")["standing"].tolist() == found.units["standing"].tolist() == names
    assert found.of("x")["progress_pct"].tolist() == pytest.approx(
        [75, 50, 15, -20, np.nan], nan_ok=True
    )
    assert found.totals.loc["x"].tolist() == [500, 420, 460, 471, 36.25, 50, "behind"]
    assert found.left_out == {
        "closed": "not in 2025",
        "new": "not in 2023",
        "blank": 'no usable figure for "x" in 2025',
    }


def test_a_fixed_variable_that_has_moved_dates_the_target():
    today, scenario = small({"A": [10, 100], "B": [10, 100]}, y={"fixed": True})
    later = year("2025", {"A": [10, 104], "B": [10, 88]}, y={"fixed": True})
    found = follow_up(today, today, scenario, later, elapsed=1, first="2024")
    assert [(move.unit, move.change_pct) for move in found.dated] == [("B", -12)]


def test_a_unit_that_is_left_out_still_shapes_its_own_years_frontier():
    settings = {"units": {"gone": {"importance": 2}, "barred": {"peer": False}}}
    first = year("1", {"A": [10, 10], "gone": [10, 20], "barred": [1, 90]}, **settings)
    later = year("2", {"A": [10, 30], "B": [20, 20], "barred": [1, 45]}, **settings)
    found = trend(first, later)
    assert found.units.loc["A"].tolist() == pytest.approx([3, 2, 1.5])
    assert found.units.loc["barred"].tolist() == pytest.approx([0.5, 1, 0.5])
    assert found.left_out == {"gone": "not in 2", "B": "not in 1"}
    assert later.study.plan().targets.index.tolist() == ["A", "B", "barred"]


def test_an_index_that_does_not_exist_is_missing_with_its_reason():
    roles = {"x": {"role": "input"}, "seats": {"role": "input", "fixed": True}}
    scenario = Scenario.from_dict({"variables": roles | {"y": {"role": "output"}}})
    first, later = (
        Year.of(from_frame(pd.DataFrame({"x": 5, "seats": 5, "y": y}, ["A", "B"])), scenario, "")
        for y in ([10, 5], [20, 5])
    )
    found = trend(first, later)
    assert found.units["malmquist"].isna().tolist() == [True, False]
    assert "no mix" in found.missing["A"]
    assert found.typical["malmquist"] == pytest.approx(1)


def test_years_with_no_unit_in_common_are_refused():
    with pytest.raises(DataError, match="both 1 and 2"):
        trend(year("1", {"A": [1, 1], "B": [1, 2]}), year("2", {"C": [1, 1], "D": [1, 2]}))


def test_years_are_counted_from_their_labels():
    assert years_between("2019-2020", "2023-2024") == 4
    assert years_between("first", "third", ("first", "second", "third")) == 2
    assert years_between(None, "2024") is None


def test_the_published_malmquist_indices(reference):
    roles = {"Capital": "input", "Labour": "input", "Output": "output"}
    scenario = Scenario.from_dict({"variables": {n: {"role": r} for n, r in roles.items()}})
    panel = reference / "panels" / "china_industry_panel.csv"
    published = pd.read_csv(reference / "published" / "china_industry_malmquist.csv", index_col=0)
    for labels, theirs in published.groupby(["from", "to"]):
        ours = trend(
            *(Year.of(read_table(panel, year=int(y)), scenario, str(y)) for y in labels)
        ).units
        expected = theirs.loc[ours.index, ["malmquist", "efficiency_change", "technical_change"]]
        assert len(ours) == len(theirs)
        assert ours.to_numpy() == pytest.approx(expected.to_numpy(), rel=1e-6)
