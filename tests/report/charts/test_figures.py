import re
from dataclasses import replace

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest

from lexgp_core import Scenario
from lexgp_core.advice import prices
from lexgp_core.advice.robustness import Robustness
from lexgp_core.advice.trade_off import TradeOff
from lexgp_core.library import Comparison
from lexgp_core.library.records import SavedPlan
from lexgp_core.planning.study import Study
from lexgp_core.report.charts.against_goals import against_goals
from lexgp_core.report.charts.against_today import against_today
from lexgp_core.report.charts.changes import changes, spread_of_changes
from lexgp_core.report.charts.differences import differences
from lexgp_core.report.charts.distribution import distribution
from lexgp_core.report.charts.inefficiency import inefficiency
from lexgp_core.report.charts.ranges import ranges
from lexgp_core.report.charts.scores import input_scores
from lexgp_core.report.charts.slacks import slacks
from lexgp_core.report.charts.steps import steps
from lexgp_core.report.charts.style import unit_axis
from lexgp_core.report.charts.trade_off import tightening, trade_off
from lexgp_core.report.explain.excerpts import Ends
from lexgp_core.report.explain.why import Reasons
from lexgp_core.report.series import Series, plans_by
from lexgp_core.tables.table import from_frame
from tests.made_up import random_case, small


def rivals(study):
    return Series.of_plans(plans_by(study, ["lexgp", "wang", "arocena"])[0])


def compared(study, factors):
    """The study's plan under each name, with its targets multiplied."""
    saved = SavedPlan.of(study.plan(), study.table)
    return Comparison(
        {
            name: replace(saved, targets=saved.targets.mul(factor, axis=0))
            for name, factor in factors.items()
        }
    )


def varied(plan):
    """Each target could be a tenth lower, or a fifth higher."""
    targets = plan.targets[plan.scenario.adjustable]
    return Robustness(plan, 0.9 * targets, 1.2 * targets, 0 * targets, 0 * targets, {}, 1, 0)


def curve(first, second):
    return TradeOff(pd.DataFrame({first: [-20.0, 5.0], second: [-3.0, 30.0]}), 0.0, True)


def points(trace):
    return np.array([trace.x, trace.y], float).T


@pytest.fixture
def two():
    """A cut of 6 in x gives goals of 7.5 and 16.5, and both units end at 10."""
    frame, scenario = small({"A": (10, 10), "B": (20, 10)}, x={"change_pct": -20})
    return Study(from_frame(frame), scenario)


def every_figure(study):
    plan, levels = study.plan(), Series.of_levels(study)
    variable, marked_up = plan.scenario.adjustable[-1], "<b>v</b>"
    other = next(name for name in plan.scenario.adjustable if name != marked_up)
    rows = pd.DataFrame({"goal_pct": [-9.0, 0], "P2": [0.1, 0], "attainable": [False, True]})
    return [
        inefficiency(study.assessment()),
        slacks(study.assessment()),
        against_today(levels),
        against_today(levels, plan.targets.index[1]),
        against_goals(rivals(study)),
        changes(plan, variable),
        steps(Reasons(plan), plan.targets.index[1]),
        input_scores(study.assessment().radial["input_vrs"], plan.problem.observations),
        distribution(plan.change_pct[variable], {}, study.noun),
        spread_of_changes(plan, marked_up),
        differences(compared(study, {"<b>A</b>$": 1, "<a href='x'>B</a>$": 1.1}), marked_up),
        ranges(varied(plan), marked_up),
        trade_off(curve(marked_up, other), {marked_up: -5, other: 5}),
        tightening(rows, marked_up, 0),
    ]


@pytest.mark.parametrize(("seed", "units"), [(1, 5), (2, 12), (5, 12), (3, 150)])
def test_figures_are_valid_stay_small_and_hold_names_as_text(seed, units):
    frame, settings = random_case(seed, units=units)
    frame = frame.rename(index=lambda unit: f"<a href='x'>{unit}</a>$", columns={"v0": "<b>v</b>"})
    settings["variables"]["<b>v</b>"] = settings["variables"].pop("v0")
    for figure in every_figure(Study(from_frame(frame), Scenario.from_dict(settings))):
        go.Figure(figure.to_dict())  # validates what the charts build unchecked
        assert not re.search(r"<a|<b>|\$", str(figure.to_dict()))
        assert len(figure.layout.xaxis.ticktext or ()) <= 60


def test_fig_1_and_2_share_an_increasing_order(sample):
    first, second = inefficiency(sample.assessment()), slacks(sample.assessment())
    assert list(first.data[0].y) == sorted(sample.assessment().scores["vrs"])
    assert first.layout.xaxis.ticktext == second.layout.xaxis.ticktext
    ehu = 100 * sample.assessment().slacks.loc["EHU", "Public funding"] / 6159236.38
    assert second.data[0].z[0][-1] == pytest.approx(ehu)


def test_fig_3_draws_the_plan_and_the_goals(sample):
    *bars, _today, goals = against_today(Series.of_levels(sample)).data
    assert len(bars) == 5
    assert list(bars[-1].y) == pytest.approx(sample.plan().totals["plan_pct"].tolist())
    assert list(goals.y[::3]) == pytest.approx([90, 95, 105, 125, 120])


def test_fig_5_has_the_mean_and_the_names(sample):
    box, dots, *_others = against_goals(rivals(sample)).data
    ratios = (100 * sample.plan().targets / sample.plan().goals).iloc[:, 1:]
    assert list(box.mean) == pytest.approx(ratios.mean().tolist())
    assert list(box.median) == pytest.approx(np.median(ratios, axis=0))
    assert (
        sum(text.startswith("EHU · Universidad del País Vasco<br>") for text in dots.hovertext) == 5
    )


def test_changes_and_their_spread(two):
    figure = changes(two.plan(), "x")
    (bars,) = figure.data
    assert list(figure.layout.yaxis.ticktext) == ["B  −50.0% ", "A  0.0% "]
    assert (list(bars.x), list(bars.customdata)) == (pytest.approx([-50, 0]), ["B", "A"])
    (bars,) = spread_of_changes(two.plan(), "x").data
    counted = points(bars)[np.nonzero(bars.y)]
    assert counted[:, 1].tolist() == [1, 1]
    assert counted[:, 0] == pytest.approx([-50 + 25 / 41, -25 / 41])  # the middles of 41 bins


def test_differences_are_from_the_first_plan(two):
    figure = differences(compared(two, {"Base": 1, "Up": [1.3, 1.1], "Down": [1, 0.8]}), "x")
    _zero, up, down = figure.data
    assert list(figure.layout.xaxis.ticktext) == ["B", "A"]
    assert (up.name, down.name, figure.layout.yaxis.title.text) == ("Up", "Down", "Against Base")
    assert [*up.y, *down.y] == pytest.approx([10, 30, -20, 0])
    assert up.hovertext[0] == "B<br>Up: +10.0%"


def test_ranges_run_from_the_lowest_to_the_highest(two):
    figure = ranges(varied(two.plan()), "x")
    bars, targets, _zero = figure.data
    assert list(figure.layout.xaxis.ticktext) == ["B", "A"]
    assert list(bars.base) == pytest.approx([-55, -10])
    assert np.add(bars.base, bars.y) == pytest.approx([-40, 20])
    assert list(targets.y) == pytest.approx([-50, 0])


def test_the_trade_off_has_the_first_variable_across():
    figure = trade_off(curve("x", "y"), {"y": 7, "x": -4})
    drawn = [points(trace).tolist() for trace in figure.data]
    assert drawn == [[[-20, -3], [5, 30]], [[0, 0]], [[-4, 7]]]
    titles = figure.layout.xaxis.title.text, figure.layout.yaxis.title.text
    assert titles == ("Change in x", "Change in y")


def test_tightening_marks_the_goal_and_what_is_out_of_reach(two):
    study = Study(two.table, two.scenario.edit("variables", "x", change_pct=-40))
    line, goal, beyond = tightening(prices.tightening(study, "x", 3), "x", -40).data
    # Neither can go below 10, so A alone misses its goals of 5 and 7.5.
    misses = [100 * 5 / 12 * 0.5 * (10 - own) / own for own in (5, 7.5, 10)]
    assert list(line.x) == [-40, -20, 0]
    assert list(line.y) == pytest.approx(misses)
    assert points(goal).tolist() == points(beyond).tolist() == points(line)[:1].tolist()


def test_long_names_keep_the_part_that_tells_them_apart():
    towns = ["Las Palmas", "Madrid", "Alcalá de Henares"]
    names = [f"Universidad Pública de {town}" for town in towns]
    wards = ["Ward 1", "Ward 2", "Ward 3"]
    assert unit_axis(Ends([*names, "UNED"], 0))["ticktext"] == [*(f"…{t}" for t in towns), "UNED"]
    assert unit_axis(Ends(wards, 0))["ticktext"] == wards


def test_a_chart_of_the_two_ends_shows_the_gap():
    frame, settings = random_case(3, units=150)
    study = Study(from_frame(frame), Scenario.from_dict(settings))
    across, cells = inefficiency(study.assessment()), slacks(study.assessment())
    assert across.layout.xaxis.ticktext[20] == cells.layout.xaxis.ticktext[20] == "⋯ 110 more ⋯"
    assert (20 in across.data[0].x, cells.data[0].z[0][20]) == (False, None)
    down = changes(study.plan(), "v0", each_end=5)
    assert (down.layout.yaxis.ticktext[5], 5 in down.data[0].y) == ("⋯ 140 more ⋯", False)


def test_each_step_starts_where_the_last_one_ended(sample):
    plan = sample.under(sample.scenario.under_rule("even")).plan()
    share, slack, rest, in_all, _zero = steps(Reasons(plan), "EHU").data
    assert list(share.y) == pytest.approx([-10, -5, 5, 25, 20])
    assert list(rest.base) == pytest.approx(np.add(slack.base, slack.y))
    assert list(in_all.y) == pytest.approx(np.add(rest.base, rest.y))
    assert list(in_all.y) == plan.change_pct.loc["EHU"].iloc[1:].round(1).tolist()


def test_a_distribution_in_which_a_limit_holds_nearly_all(sample):
    values = pd.Series([-5 - 1e-14, -5 + 1e-14] * 50 + [3])
    assert sorted(distribution(values, {}, sample.noun).data[0].y)[-2:] == [1, 100]
