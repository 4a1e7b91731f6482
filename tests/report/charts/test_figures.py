import re

import numpy as np
import pandas as pd
import plotly.graph_objects as go
import pytest

from lexgp_core import Scenario
from lexgp_core.planning.study import Study
from lexgp_core.report.charts.against_goals import against_goals
from lexgp_core.report.charts.against_today import against_today
from lexgp_core.report.charts.changes import changes
from lexgp_core.report.charts.distribution import distribution
from lexgp_core.report.charts.inefficiency import inefficiency
from lexgp_core.report.charts.slacks import slacks
from lexgp_core.report.charts.style import unit_axis
from lexgp_core.report.series import Series, plans_by
from lexgp_core.tables.table import from_frame
from tests.made_up import random_case


def rivals(study):
    return Series.of_plans(plans_by(study, ["lexgp", "wang", "arocena"])[0])


def every_figure(study):
    plan, levels = study.plan(), Series.of_levels(study)
    variable = plan.scenario.adjustable[-1]
    return [
        inefficiency(study.assessment()),
        slacks(study.assessment()),
        against_today(levels),
        against_today(levels, plan.targets.index[1]),
        against_goals(rivals(study)),
        changes(plan, variable),
        distribution(plan.change_pct[variable], {}, study.noun),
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
    box, points, *_others = against_goals(rivals(sample)).data
    ratios = (100 * sample.plan().targets / sample.plan().goals).iloc[:, 1:]
    assert list(box.mean) == pytest.approx(ratios.mean().tolist())
    assert list(box.median) == pytest.approx(np.median(ratios, axis=0))
    assert sum(text.startswith("EHU<br>") for text in points.hovertext) == 5


def test_long_names_keep_the_part_that_tells_them_apart():
    towns = ["Las Palmas", "Madrid", "Alcalá de Henares"]
    names = [f"Universidad Pública de {town}" for town in towns]
    assert unit_axis([*names, "UNED"])["ticktext"] == [*(f"…{town}" for town in towns), "UNED"]
    assert unit_axis(["Ward 1", "Ward 2", "Ward 3"])["ticktext"] == ["Ward 1", "Ward 2", "Ward 3"]


def test_a_distribution_in_which_a_limit_holds_nearly_all(sample):
    values = pd.Series([-5 - 1e-14, -5 + 1e-14] * 50 + [3])
    assert sorted(distribution(values, {}, sample.noun).data[0].y)[-2:] == [1, 100]
