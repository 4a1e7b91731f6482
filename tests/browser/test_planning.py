import re

from playwright.sync_api import expect

from lexgp_core import allocate
from pages.parts.show import ROW_HEIGHT
from tests.browser.conftest import LAPTOP

FUNDING = "Goal for Public funding"


def test_a_slider_loses_no_key_and_keeps_its_value_across_pages_and_a_refresh(planner, sample):
    before = planner.sees("All 5 system goals are met").charts()
    planner.page.get_by_role("slider", name=FUNDING).focus()
    for pause in (30, 250, 400, 250, 700, 250, 400, 30, 250, 400):  # while the page redraws
        planner.page.keyboard.press("ArrowLeft")
        planner.page.wait_for_timeout(pause)
    after = planner.slid().sees("Goal of −15.0% met").charts()
    assert [a != b for a, b in zip(before, after, strict=True)] == [True, True]
    planner.tab("Weights").type("Weight of Publications", 0.37).go("Scenarios")
    planner.open(planner.page.url).go("Plan").tab("Goals")
    expect(planner.box(FUNDING)).to_have_value("-15")
    scenario = sample.scenario.edit("variables", "Public funding", change_pct=-15)
    expected = allocate(sample.table, scenario.edit("variables", "Publications", weight=0.37))
    assert planner.plan()["targets"] == expected.targets.to_dict("index")
    planner.press("Reset").sees("Goal of −10.0% met")


def test_who_loses_is_on_the_first_screen_and_a_click_opens_that_unit(planner, sample):
    ranked = sample.plan().change_pct["Public funding"].sort_values().index
    bars = planner.main.locator(".st-key-fitted-chart-changes .barlayer .point")
    expect(bars).to_have_count(10)
    chart = planner.main.locator(".st-key-fitted-chart-changes").bounding_box()
    first, second = (bars.nth(place).bounding_box() for place in (0, 1))
    assert 0 < chart["y"] <= first["y"] < first["y"] + first["height"] <= LAPTOP["height"]

    bars.nth(1).click(force=True, position={"x": second["width"] / 2, "y": second["height"] / 2})
    expect(planner.headline).to_contain_text(f"({ranked[1]}), the plan means")
    expect(planner.page).to_have_url(re.compile(rf"/units\?.*unit={ranked[1]}(&|$)"))

    table = planner.settled().go("Plan").main.get_by_test_id("stDataFrame").first
    assert list(planner.rows(0))[2].startswith(ranked[2])
    table.click(position={"x": 80, "y": 35 + 2.5 * ROW_HEIGHT}, delay=50)
    expect(planner.headline).to_contain_text(f"({ranked[2]}), the plan means")


def test_one_click_from_out_of_reach_to_attainable_and_one_back(planner):
    expect(planner.sidebar).to_contain_text("Edge: −21.2%")
    planner.type(FUNDING, -30).sees("1 of the 5 system goals is missed").sees("a miss of 5,185")
    expect(planner.banners).to_have_count(1)
    expect(planner.main.get_by_test_id("stAlert")).to_have_count(0)
    planner.press("Set Public funding to −21.2%", planner.banners)
    planner.sees("All 5 system goals are met")
    expect(planner.box(FUNDING)).to_have_value("-21.2")
    planner.press("Undo").sees("is missed")
    expect(planner.sidebar).to_contain_text("Edge: −21.2%")


def test_a_click_on_the_trade_off_sets_the_goals_and_a_search_can_be_cancelled(arriving, url):
    planner = arriving.open(f"{url}/assistant").tab("Trade-offs")
    planner.main.locator(".scatterlayer .trace").first.locator(".point").nth(4).click(force=True)
    expect(planner.box(FUNDING)).not_to_have_value("-10")
    planner.settled().sees("Your goals are within reach").press("Reset")

    planner.tab("Suggestions").click("Fewer singled out").click("Let it move my goals")
    planner.main.get_by_role("button", name="Suggest scenarios").click()
    planner.press("Cancel")
    expect(planner.main).not_to_contain_text("These are the best of")


def test_an_edit_that_is_sent_with_the_request_for_the_edges_still_redraws_the_page(planner):
    both_at_once = """() => new Promise(done => {
        const look = () => {
            const [edges, zero] = ['[class*=st-key-edges-wanted] button', '.st-key-zero button']
                .map(selector => document.querySelector(selector));
            if (!edges || !document.querySelector('[data-test-script-state=notRunning]')) {
                return setTimeout(look, 10);
            }
            edges.click(), zero.click(), done();
        };
        look();
    })"""
    planner.type(FUNDING, -9).page.evaluate(both_at_once)
    planner.sees("Goal of 0.0% met")
