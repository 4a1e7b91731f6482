"""What is said, shown and exported of the path, the follow-up and the trend."""

import io
import json
from dataclasses import replace

import openpyxl
import plotly.graph_objects as go
import pytest
from pypdf import PdfReader

from lexgp_core.planning.follow_up import follow_up
from lexgp_core.planning.path import years_needed
from lexgp_core.planning.study import Study
from lexgp_core.planning.trend import trend
from lexgp_core.report.charts.follow_up import HIGH
from lexgp_core.report.charts.follow_up import follow_up as follow_up_chart
from lexgp_core.report.charts.path import path as path_chart
from lexgp_core.report.charts.trend import trend as trend_chart
from lexgp_core.report.exhibits import years as tables
from lexgp_core.report.explain import years as words
from lexgp_core.report.export.briefing import briefing, unit_sheet
from lexgp_core.report.export.drawing import svg
from lexgp_core.report.export.json_text import to_json
from lexgp_core.report.export.trend import trend_document
from lexgp_core.report.export.workbook import plan_workbook
from lexgp_core.tables.table import from_frame
from tests.made_up import small
from tests.planning.test_years import year


def study(years):
    """Only B can save, so it goes from 20 to 17."""
    rows = {"A": [10, 10], "B": [20, 10]}
    frame, scenario = small(rows, x={"change_pct": -10, "whole": True}, years=years)
    return Study(from_frame(frame), scenario.edit("units", "A", hold=True).under_rule("even"))


def followed(now, years=None):
    today, scenario = small({unit: [100, 10] for unit in [*now, "gone"]}, years=years)
    later = year("<b>2</b>", {unit: [x, 10] for unit, x in now.items()})
    return follow_up(today, today.assign(x=90.0), scenario, later, elapsed=1, first="1")


def test_a_whole_path_prints_whole_with_its_largest_step():
    plan = study(2).plan()
    assert tables.path_by_unit(plan, "x").written()[1] == ["B", "20", "19", "17", "−10.0%"]
    assert tables.system_path(plan).written()[0] == ["x", "30", "29", "27", "−6.7%"]
    assert "−10.0% in x, at B" in words.path_summary(plan)
    assert "no change of A" in words.unit_path(plan, "A")
    needed = years_needed(plan.observed, plan.targets, plan.scenario, 2)
    assert "B (−5.0% in x)" in words.years_needed_summary(needed, 2, plan.noun)
    lines = [trace.y for trace in path_chart(plan, "B").data if trace.name.startswith("x")]
    assert [*lines[0]] == [0, -5, -15]


def test_the_exports_have_the_path_only_with_years():
    def text(content):
        return " ".join(
            " ".join(p.extract_text() for p in PdfReader(io.BytesIO(content)).pages).split()
        )

    book = openpyxl.load_workbook(io.BytesIO(plan_workbook(study(2))))
    assert [cell.value for cell in book["Path in detail"][6][:5]] == ["B", 20, 19, 17, -0.1]
    assert ("Years to reach the targets", "2") in book["Settings"].values
    assert "Path" not in openpyxl.load_workbook(io.BytesIO(plan_workbook(study(None))))
    sheet = text(unit_sheet(study(12), "B"))
    assert [k for k in range(1, 13) if f"Year {k} " in sheet] == [1, 3, 6, 9, 12]
    assert "Year 1" not in text(unit_sheet(study(None), "B"))
    whole = text(briefing(study(2)))
    assert "x 30 29 27 −6.7%" in whole
    assert "chosen, not estimated" in whole


def test_the_follow_up_counts_each_standing_and_names_who_is_left_out():
    found = followed({"A": 80, "B": 90, "C": 95, "D": 96, "E": 104})
    summary = words.follow_up_summary(found)
    assert "x, behind the path (70.0% of the way, with 100.0% due)" in summary
    assert "1 ahead of the path, 1 on the path, 2 behind the path and 1 moving away" in summary
    assert "due in one year" in summary
    assert "due in one year" not in words.follow_up_summary(followed({"A": 9, "B": 9}, years=2))
    assert tables.follow_up_units(found).written()[-1] == ["gone", "–", "–", "–", "not in <b>2</b>"]


@pytest.mark.parametrize("count", [3, 200])
def test_an_outlier_does_not_flatten_the_follow_up(count):
    chart = follow_up_chart(followed({f"U{n}": 95 for n in range(count)} | {"far": 1}))
    drawn = [trace.x if count == 3 else trace.y for trace in go.Figure(chart.to_dict()).data]
    assert max(map(max, drawn)) == HIGH
    assert "990.0%" in str(chart.to_dict())
    assert "<b>" not in str(chart.to_dict())
    assert "Due in &lt;b&gt;2" in svg(chart)


def test_the_trend_in_words_and_in_its_chart():
    found = trend(year("1", {"A": [1, 4], "B": [1, 2]}), year("2", {"A": [1, 9], "B": [1, 2]}))
    assert words.trend_summary(found) == (
        "From 1 to 2, a typical unit did more with less: +50.0%. It fell further behind the best "
        "(−33.3%), while the best themselves moved forward (+125.0%). Of 2 units, 1 improved and 0 "
        "declined."
    )
    index, catching_up, shift = (trace.x for trace in go.Figure(trend_chart(found).to_dict()).data)
    assert [*index, *catching_up, *shift] == pytest.approx([0, 125, -500 / 9, 0, 125, 125])


def test_a_rise_from_zero_is_missing_with_its_reason():
    frame, scenario = small({"A": [10, 10], "B": [10, 0]}, years=2)
    plan = Study(from_frame(frame), scenario).plan()
    assert tables.unit_path(plan, "B").written()[1][-3:] == [
        "10",
        "–",
        "a rise from zero has no percentage",
    ]
    assert "y: up from zero" in svg(path_chart(plan, "B"))


def test_with_nothing_asked_and_no_index_the_words_say_so_and_the_charts_are_empty():
    today, scenario = small({"A": [1, 4], "B": [1, 2]})
    later = year("2", {"A": [1, 9], "B": [1, 2]})
    found = follow_up(today, today, scenario, later, elapsed=1, first="1")
    assert "asked no change" in words.follow_up_summary(found)
    assert not any(trace.x for trace in follow_up_chart(found).data)
    whole = trend(year("1", {"A": [1, 4], "B": [1, 2]}), later)
    none = replace(whole, units=whole.units * float("nan"))
    assert "No trend" in words.trend_summary(none)
    assert "2 units: A and B" in words.missing_indices(none)
    assert not any(trace.x for trace in trend_chart(none).data)
    assert json.loads(to_json(trend_document(none, found)))["typical"]["malmquist"] is None
