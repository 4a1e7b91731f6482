import pytest
from axe_playwright_python.sync_playwright import Axe

PAGES = ["Plan", "Efficiency", "Units", "Methods", "Assistant", "Scenarios", "Data"]

STREAMLITS = {}
"""By rule, the element that Streamlit itself draws so, and that no argument of ours changes."""


def serious_findings(page):
    found = Axe().run(page).response["violations"]
    return [
        (violation["id"], node["html"][:200], node["failureSummary"][:250])
        for violation in found
        if violation["impact"] in ("serious", "critical")
        for node in violation["nodes"]
        if not any(mark in node["html"] for mark in STREAMLITS.get(violation["id"], ()))
    ]


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_nothing_serious_and_every_chart_has_a_text(visit, url, scheme):
    planner = visit(url, color_scheme=scheme).type("Goal for Public funding", -30)
    findings = {}
    for name in PAGES:
        planner.go(name).page.mouse.move(0, 0)
        findings[name] = serious_findings(planner.settled().page)
        charts = planner.main.get_by_test_id("stPlotlyChart")
        assert (
            charts.count()
            == planner.main.locator("[data-testid=stPlotlyChart][aria-label]").count()
        )
    assert findings == {name: [] for name in PAGES}


def test_the_keyboard_alone_reaches_a_slider_and_a_remedy(planner):
    def tab_to(label):
        script = "() => document.activeElement.ariaLabel || document.activeElement.innerText"
        for _press in range(120):
            planner.page.keyboard.press("Tab")
            if label in (planner.page.evaluate(script) or "")[:60]:
                return
        pytest.fail(f"Tab never reaches {label}")

    planner.page.get_by_role("tab", name="Goals").focus()
    tab_to("Goal for Public funding")
    planner.page.keyboard.press("ArrowLeft")
    planner.sees("Goal of −10.5% met").settled()
    tab_to("Stay closest to the goals")
    planner.page.keyboard.press("Enter")
    assert planner.settled().plan()["scenario"]["finish"] == "closest"
