import re
from unittest.mock import patch

import pytest
import streamlit as st
from streamlit.testing.v1 import AppTest

from lexgp_core.planning.problem import Problem
from lexgp_core.tables import cautions, observations
from pages.parts.session import Workspace
from tests.pages.visitor import FUNDING, Visitor
from tests.tables.reading.files import read

RULE = "How should the change be shared?"


def test_settings_with_no_plan_get_a_message_and_stay(visitor):
    visitor.type(FUNDING, -100).sees("Set a cut of less than 100%")
    assert visitor.control("text_input", FUNDING).value == "-100"
    visitor.set("selectbox", "Start from a preset", "Growth").sees("Goal of +35.0% met")
    for name in visitor.tab("Weights").study.scenario.adjustable:
        visitor.type(f"Weight of {name}", 0)
    visitor.sees("Every weight is zero")
    assert visitor.control("text_input", "Weight of Publications").value == "0"


def test_a_move_works_out_nothing_that_it_left_unchanged_or_that_is_not_on_screen(visitor):
    visitor.set("radio", RULE, "even").type("Goal for Publications", 2.75)
    with (
        patch.object(Problem, "solve", autospec=True, side_effect=Problem.solve) as solve,
        patch.object(observations, "figure_faults") as checks,
        patch.object(cautions, "looks_like_rate") as cautioned,
    ):
        visitor.type(FUNDING, -1.0625).sees("Goal of −1.1% met")
    solved = [call.args[1].__name__ for call in solve.call_args_list]
    assert solved == ["lexgp", "_largest_fraction"]  # the second is for a warning on the page
    assert (checks.called, cautioned.called) == (False, False)


def test_a_cap_on_cuts_and_a_hold_show_in_the_table(visitor):
    visitor.type(FUNDING, -5).tab("Limits").unfold("limits:moves")
    visitor.type("Largest cut: Public funding", -10)
    visitor.go("units", unit="EHU").unfold("terms").set("toggle", "Hold EHU as it is", True)
    visitor.sees("EHU is held as it is today")
    assert "EHU · Held as today: Yes" in visitor.limits_in_force
    rows = visitor.go("plan").set("selectbox", "Variable", "Public funding").table()
    held = rows[rows.index.str.startswith("EHU")].iloc[0]
    assert (held["Target"], held["Limit reached"]) == (held["Today"], "Held as today")
    assert rows["Change, %"].min() == pytest.approx(-10)
    assert rows["Limit reached"].iloc[0] == "Largest cut"


def test_clashing_limits_name_the_way_out_and_can_be_removed(visitor):
    visitor.go("units").unfold("terms").type("Own maximum", 1000)
    visitor.sees("The nearest maximum that works is")
    assert visitor.control("text_input", "Own maximum").value == "1,000"
    (limit,) = visitor.limits_in_force
    visitor.press(limit).sees("(EHU), the plan means")
    assert visitor.control("text_input", "Own maximum").value == ""


def test_a_limit_on_every_cut_holds_for_every_input_and_each_can_be_removed(visitor):
    def deepest():
        return visitor.study.plan().change_pct[["Public funding", "Labour costs"]].min()

    assert (visitor.sees("No limits").limits_in_force, deepest().max() < -16) == ([], True)
    visitor.tab("Limits").press("Limit every cut to 15%").sees("changes by −15.0%")
    assert deepest().tolist() == pytest.approx([-15, -15])
    assert visitor.control("text_input", "Largest cut in any input").value == "15"
    funding, labour = visitor.limits_in_force
    assert funding == "Public funding · Largest cut: 15%"
    assert visitor.press(funding).limits_in_force == [labour]
    assert deepest()["Public funding"] < -16
    visitor.type("Largest cut in any input", "-12 %")
    assert deepest().tolist() == pytest.approx([-12, -12])


def test_units_opens_on_the_one_that_loses_most_unless_the_address_names_another(visitor):
    change = visitor.type(FUNDING, -30).study.plan().change_pct
    worst = change[["Public funding", "Labour costs"]].min(axis=1).idxmin()
    assert worst != change.index[0]
    visitor.sees(f"({worst}) loses most").go("units").sees(f"({worst}), the plan means")
    visitor.go("units", unit="UGR").sees("For Universidad de Granada (UGR), the plan means")
    visitor.go("units", unit="Nowhere").sees('has no "Nowhere"').sees(f"({worst}), the plan means")


def test_the_rule_is_one_question_and_fairness_offers_only_what_acts_under_it(visitor):
    answers = ["Share evenly", "Stay closest to the goals", "Take every saving"]
    question = visitor.tab("Fairness").control("radio", RULE)
    assert (question.options, len(set(question.proto.captions))) == (answers, 3)
    always = {"Ask more of those with more slack", "Each one's share of a change"}
    always |= {"Spread a shortfall over the system goals", "Returns to scale"}
    largest_miss, printed = (
        "Count the largest miss of own goals more",
        "Third level (P3) as printed",
    )
    offers = {"even": set(), "closest": {largest_miss}, "efficient": {largest_miss, printed}}
    headlines = set()
    for rule, offered in offers.items():
        headlines.add(visitor.set("radio", RULE, rule).app.main.text[0].value)
        assert visitor.study.scenario == visitor.study.scenario.under_rule(rule)
        tab = visitor.control("tab", "Fairness")
        assert {each.label for each in [*tab.slider, *tab.radio, *tab.toggle]} == always | offered
    assert len(headlines) == 3


def test_a_floor_per_head_says_who_it_lifts(visitor):
    def per_head():
        targets = visitor.study.plan().targets
        return (targets["Public funding"] / targets["Students"]).sort_values()

    before = per_head()
    floor = round(before.iloc[1:3].mean(), 2)
    visitor.tab("Limits").unfold("limits:heads").type("Floor per head", f"{floor} k€")
    lifted = re.search(r"on Public funding lifts \d+ universities \((.*?)\)", visitor.text)[1]
    assert set(before.index[:2]) <= set(re.split(", | and ", lifted))
    assert per_head().min() == pytest.approx(floor)


@pytest.mark.parametrize("page", ["plan", "units"])
def test_a_suspect_peer_in_an_upload_is_warned_of_and_one_click_bars_it(visitor, page, monkeypatch):
    monkeypatch.setattr(st, "switch_page", lambda _page: None)  # AppTest's callbacks know no pages
    rows = [f"H{r},{100 + 10 * r},{900 + 90 * r + 70 * (r % 4)}" for r in range(30)]
    rows[20] = "H20,3,2700"
    content = "\n".join(["Hospital,Staff,Graduates", *rows]).encode()
    visitor.go("data").upload("Your table", "ours.csv", content)
    visitor.press("Use this table").go("plan").type("Goal for Staff", -5)
    unit, peer, _weight = visitor.study.plan().on_suspects.iloc[0]
    assert peer == "H20"
    visitor.go(page, unit=unit).sees("that look wrong: H20")
    visitor.press("Bar the suspect peer" if page == "plan" else "Bar H20 as a peer")
    assert "look wrong" not in visitor.text
    assert visitor.study.plan().on_suspects.empty
    assert [limit.split()[0] for limit in visitor.limits_in_force] == ["H20"]


def test_an_allow_list_with_no_provider_keeps_everyone_out(monkeypatch):
    monkeypatch.setenv("LEXGP_ALLOW", "ministry.example")
    visitor = Visitor().run().sees("only half set up")
    assert not visitor.go("data").sees("only half set up").app.slider


def test_a_table_too_large_to_show_is_cut_and_can_be_searched():
    def page():
        from lexgp_core.report.exhibits.exhibit import AMOUNT, Column, Exhibit
        from pages.parts import show

        names = Column("Unit", [f"U{r}" for r in range(100)])
        show.table(Exhibit("", [names, Column("x", range(100), AMOUNT)]), key="t", most_cells=20)

    app = AppTest.from_function(page, default_timeout=60).run()
    assert len(app.dataframe[0].value) == 10
    assert app.text_input[0].input("u99").run().dataframe[0].value["0"].tolist() == ["U99"]


def test_undo_steps_back_through_edits_and_tables(sample):
    workspace = Workspace(sample, sample.scenario)
    workspace.edit(finish="closest")
    workspace.edit("units", "UGR", hold=True)
    held = workspace.study.scenario
    workspace.open(read("Unit,a\nA,1\nB,2"), held)
    for expected in (held, sample.scenario.edit(finish="closest"), sample.scenario):
        workspace.undo()
        assert (workspace.study.table, workspace.study.scenario) == (sample.table, expected)
    assert (workspace.opened, workspace.history) == (sample.scenario, ())


def test_the_margin_of_safety_waits_to_be_asked_for_each_plan(visitor):
    said = "can still be met if every peer's figures are"
    assert said not in visitor.text
    visitor.press("How wrong could the figures be").sees(f"{said} 3.7% worse")
    assert said not in visitor.type(FUNDING, -9).text


def test_one_margin_for_all_brings_the_caution_slider_and_goes_with_one_click(visitor):
    plain = visitor.study.scenario
    assert "Caution" not in [slider.label for slider in visitor.app.slider]
    visitor.go("data").unfold("features:").type("Margin of error of every variable", 2)
    visitor.use_table().set("slider", "Caution", 0.5).sees("50% of the way")
    assert visitor.limits_in_force == ["Margin of error: 2%", "Caution: 0.5"]
    assert visitor.press("Margin of error: 2%").study.scenario == plain.edit(name=None)


def test_processes_are_set_up_in_a_few_clicks_and_a_link_takes_limits_but_no_goal(visitor):
    credits = "Student credits"
    visitor.go("data").unfold("features:").press("Split into teaching and research")
    visitor.unfold("features:Processes").set("multiselect", "Research: uses", [])
    visitor.sees('"Research" uses nothing')
    visitor.set("multiselect", "Research: uses", ["Labour costs", credits])
    visitor.type("Name of process 1", "*Classes*").use_table()
    assert visitor.study.scenario.links == [credits]
    assert visitor.limits_in_force == [r"Processes: \*Classes\*, Research"]
    visitor.tab("Limits").unfold("limits:moves").unfold("terms").go("units", unit="EHU")
    visitor.type(f"Largest cut: {credits}", 0).sees("in *Classes* and")
    labels = [box.label for box in visitor.app.text_input]
    assert (labels.count("Own goal, %"), labels.count("Own minimum")) == (4, 5)
    goals = [box.label for box in visitor.tab("Goals").app.sidebar.text_input]
    assert (len(goals), f"Goal for {credits}, %" in goals) == (4, False)
    assert visitor.study.plan().change_pct[credits].min() > -1e-6


def test_an_unwanted_result_is_not_cut_with_the_inputs(visitor):
    visitor.go("data").set("selectbox", "Labour costs", "undesirable").use_table()
    visitor.tab("Limits").unfold("limits:moves").type("Largest cut in any input", 30)
    visitor.type("Largest fall: Labour costs", 40)
    assert visitor.limits_in_force == [
        "Public funding · Largest cut: 30%",
        "Labour costs · Largest fall: 40%",
    ]


def test_every_figure_follows_the_sliders(visitor):
    visitor.tab("Weights").unfold("levels")
    pages = [("plan", 3, 4), ("efficiency", 3, 0.01), ("units", 2, 4), ("methods", 2, 0.01)]
    for name, count, weight in pages:
        visitor.go(name).sees("illustrative")
        if name == "units":  # Fig. 4 comes on request
            assert len(visitor.charts()) == 1
            visitor.unfold("compare")
        before = visitor.charts()
        after = visitor.type("Weight of Publications", weight).charts()
        assert len(before) == count
        if name == "efficiency":  # radial scores have no weights
            assert before.pop(0) == after.pop(0)
        assert all(a != b for a, b in zip(before, after, strict=True)), name
