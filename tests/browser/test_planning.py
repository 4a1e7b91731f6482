import re

import pytest
from playwright.sync_api import expect

from lexgp_core import allocate

FUNDING = "Goal for Public funding"


def test_a_slider_solves_again_and_keeps_its_value_across_pages_and_a_refresh(planner, sample):
    planner.sees("All 5 system goals are met").slide(FUNDING, -6).sees("Goal of −13.0% met")
    planner.tab("Weights").type("Weight of Publications", 0.37).go("Methods")
    planner.open(planner.page.url).go("Plan")
    expect(planner.box(FUNDING)).to_have_value("-13")
    scenario = sample.scenario.edit("variables", "Public funding", change_pct=-13)
    expected = allocate(sample.table, scenario.edit("variables", "Publications", weight=0.37))
    assert planner.plan()["targets"] == expected.targets.to_dict("index")
    planner.press("Reset").sees("Goal of −10.0% met")


def test_every_figure_follows_the_sliders(planner):
    planner.tab("Weights")
    pages = [("Plan", 2, 4), ("Efficiency", 2, 0.01), ("Units", 3, 4), ("Methods", 2, 0.01)]
    for name, count, weight in pages:
        before = planner.go(name).sees("illustrative").charts()
        after = planner.type("Weight of Publications", weight).charts()
        assert len(before) == count
        assert all(a != b for a, b in zip(before, after, strict=True)), name


def test_settings_with_no_plan_get_a_message_and_stay(planner):
    planner.type(FUNDING, -100).sees("Set a cut of less than 100%")
    expect(planner.box(FUNDING)).to_have_value("-100")
    planner.choose("Start from a preset", "Growth").sees("Goal of +35.0% met").tab("Weights")
    for name in (
        "Public funding",
        "Labour costs",
        "Student credits",
        "Publications",
        "R&D projects",
    ):
        planner.type(f"Weight of {name}", 0)
    planner.sees("Every weight is zero")
    expect(planner.box("Weight of Publications")).to_have_value("0")


def test_a_cap_on_cuts_and_a_hold_show_in_the_table(planner):
    planner.type(FUNDING, -5).tab("Limits").type("Largest cut: Public funding", -10)
    planner.go("Units").click("Its own goals and limits").click("Hold EHU as it is")
    planner.sees("EHU · Held as today: Yes").sees("EHU is held as it is today")
    rows = planner.go("Plan").rows()
    *_names, today, _goal, target, _change, _percent, _met, limit = rows["EHU"]
    assert (target, limit) == (today, "Held as today")
    changes = [float(row[-3].replace("−", "-").strip("%")) for row in rows.values()]
    assert min(changes) == pytest.approx(-10)
    assert "Largest cut" in [row[-1] for row in rows.values()]


def test_clashing_limits_name_the_way_out_and_can_be_removed(planner):
    planner.go("Units").click("Its own goals and limits").type("Own maximum", 1000)
    planner.sees("The nearest maximum that works is")
    expect(planner.box("Own maximum")).to_have_value("1000")
    planner.press(re.compile("^Remove$")).sees("For EHU, the plan means")


def test_one_click_from_out_of_reach_to_attainable_and_one_back(planner):
    expect(planner.page.get_by_test_id("stSidebar")).to_contain_text("Edge: −21.2%")
    planner.type(FUNDING, -30).sees("1 of the 5 system goals is missed").sees("a miss of 5,185")
    planner.press("Use the nearest goals").sees("All 5 system goals are met")
    planner.press("Undo").sees("is missed")


def test_the_assistant(planner):
    planner.go("Assistant").tab("Trade-offs")
    planner.main.locator(".scatterlayer .trace").first.locator(".point").nth(4).click(force=True)
    expect(planner.box(FUNDING)).not_to_have_value("-10")
    planner.settled().sees("Your goals are within reach").press("Reset")

    planner.tab("Suggestions").press("Suggest scenarios").sees("exact linear program")
    planner.press("Apply suggestion 1")
    expect(planner.box(FUNDING)).to_have_value("-15")
    assert b"Suggestion 1" in planner.download("CSV")
    planner.press("Back to your settings")
    expect(planner.box(FUNDING)).to_have_value("-10")

    planner.click("Least disruption").main.get_by_role("button", name="Suggest scenarios").click()
    planner.press("Cancel")
    expect(planner.main).not_to_contain_text("seeded search")
    planner.tab("Robustness").press("Vary them").sees("The setting that matters most")


def test_no_key_press_is_lost_while_the_page_redraws(planner):
    planner.page.get_by_role("slider", name=FUNDING).focus()
    for pause in (30, 250, 400, 250, 700, 250, 400, 30, 250, 400):
        planner.page.keyboard.press("ArrowLeft")
        planner.page.wait_for_timeout(pause)
    planner.settled().sees("Goal of −15.0% met")
