"""The path, the follow-up and the trend, as the dashboard offers them."""

from unittest.mock import patch

import streamlit as st

from tests.pages.visitor import Visitor

FIRST = b"School,Staff,Graduates\nA,10,100\nB,20,100\nC,30,120\n"
LATER = b"School,Staff,Graduates\nA,10,100\nB,11,100\nC,,120\nD,5,5\n"


def on_own_table(visitor, name, content):
    visitor.run().go("data").upload("Your table", name, content)
    return visitor


def test_the_years_needed_become_the_path_and_reach_a_units_page():
    visitor = Visitor().run().go("years").sees("The plan is taken in one step")
    visitor.type("Or ask", 10).sees("It takes 3 years").press("Take 3 years")
    visitor.sees("The plan reaches its targets in 3 years")
    visitor.go("units", unit="EHU").sees("has 3 years to reach its targets")


def test_the_sample_has_a_trend_and_plans_again_from_a_later_year():
    visitor = Visitor().run().go("years").unfold("years:en", "Trend").sees("From Y1 to Y4")
    visitor.unfold("years:en", "Follow-up").set("selectbox", "Figures of", "Y3")
    visitor.sees("Totals on course in Y3").unfold("plan-again").sees("New plan Y3")
    with patch.object(st, "switch_page"):
        visitor.press("Work on the new plan")
    assert visitor.app.session_state["workspace"].study.table.year == "Y3"


def test_a_saved_plan_is_followed_with_a_newly_uploaded_table():
    with patch.object(st, "Page", wraps=st.Page) as pages:
        visitor = on_own_table(Visitor(), "first.csv", FIRST).use_table()
    shown = {call.args[0]: call.kwargs["visibility"] for call in pages.call_args_list}
    assert shown["years.py"] == "hidden"
    visitor.type("Goal for Staff", -10).go("scenarios")
    visitor.control("text_input", "Name").set_value("Quoted")
    visitor.press("Save the current").unfold("scenarios:en", "Follow-up").sees("no later figures")

    on_own_table(visitor, "later.csv", LATER).press("Leave").use_table().go("scenarios")
    visitor.sees("Totals on course in later.csv: 1 of 2")
    assert visitor.table().loc["Staff", "Progress"] == "Ahead of the path"
    visitor.sees('C (no usable figure for "Staff" in later.csv)').sees("D (not in Quoted)")
