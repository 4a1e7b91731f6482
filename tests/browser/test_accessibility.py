import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

PAGES = ["Plan", "Efficiency", "Units", "Methods", "Assistant", "Scenarios", "Data"]


def serious_findings(page):
    found = Axe().run(page, options={"resultTypes": ["violations"]})
    return [
        (violation["id"], node["html"][:200], node["failureSummary"][:250])
        for violation in found.response["violations"]
        if violation["impact"] in ("serious", "critical")
        for node in violation["nodes"]
    ]


@pytest.mark.parametrize(
    ("scheme", "pages"), [("light", PAGES), ("dark", ["Plan", "Data"])], ids=["light", "dark"]
)
def test_axe_finds_nothing_serious_and_every_chart_has_a_text(planner, scheme, pages):
    planner.page.emulate_media(color_scheme=scheme)
    app = planner.type("Goal for Public funding", -30).page.get_by_test_id("stApp")
    expect(app).to_have_css("color-scheme", scheme)
    findings = {}
    for name in pages:
        findings[name] = serious_findings(planner.go(name).page)
        assert planner.main.locator("[data-testid=stPlotlyChart]:not([aria-label])").count() == 0
    assert findings == {name: [] for name in pages}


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
