import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

PAGES = ["Plan", "Efficiency", "Units", "Methods", "Assistant", "Years", "Scenarios", "Data"]
SCROLLS_SIDEWAYS = """chart => [chart, ...chart.querySelectorAll("div")]
    .filter(part => getComputedStyle(part).overflowX != "visible")
    .filter(part => part.scrollWidth > part.clientWidth)
    .map(part => part.className)"""
LESSER_RULES = "axe._audit.rules.filter(r => /minor|moderate/.test(r.impact)).map(r => r.id)"


def serious_findings(page):
    rules = {rule: {"enabled": False} for rule in page.evaluate(LESSER_RULES)}
    options = {"resultTypes": ["violations"], "rules": rules}
    found = page.evaluate("options => axe.run(options).then(all => all.violations)", options)
    return [
        (violation["id"], node["html"][:200], node["failureSummary"][:250])
        for violation in found
        for node in violation["nodes"]
    ]


def test_axe_finds_nothing_serious_and_every_chart_is_drawn_and_has_a_text(planner):
    app = planner.type("Goal for Public funding", -30).page.get_by_test_id("stApp")
    findings = {}
    planner.page.evaluate(Axe().axe_script)
    for scheme, pages in {"light": PAGES, "dark": ["Plan", "Data"]}.items():
        planner.page.emulate_media(color_scheme=scheme)
        expect(app).to_have_css("color-scheme", scheme)
        for name in pages:
            findings[scheme, name] = serious_findings(planner.go(name).page)
            described = planner.main.locator("[data-testid=stPlotlyChart][aria-label]")
            assert len(planner.charts()) == described.count()
    assert findings == {page: [] for page in findings}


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
    planner.slid().sees("Goal of −10.5% met")
    tab_to("Limit every cut")
    planner.page.keyboard.press("Enter")
    expect(planner.in_force).to_contain_text("Public funding · Largest cut")


def test_narrow_screens_in_spanish_need_no_sideways_scroll(arriving, url):
    arriving.page.set_viewport_size({"width": 1024, "height": 800})
    planner = arriving.open(url).choose("Language", "Español").sees("Financiación pública")
    chart = planner.main.locator(".st-key-fitted-chart-changes")
    for width in (1024, 390):
        if width < 1024:
            planner.page.set_viewport_size({"width": width, "height": 800})
            planner.open(planner.page.url).sees("Se cumplen")  # the language outlasts a refresh
        expect(chart.locator(".barlayer .point")).to_have_count(10)
        for part in (planner.page.locator("html"), planner.main):
            assert part.evaluate("part => part.scrollWidth - part.clientWidth") == 0, width
        assert chart.evaluate(SCROLLS_SIDEWAYS) == [], width
        for part in (planner.headline, chart.locator(".main-svg").first):
            box = part.bounding_box()
            assert 0 <= box["x"] < box["x"] + box["width"] <= width

    opener = planner.page.get_by_test_id("stExpandSidebarButton")
    expect(opener).to_be_in_viewport(ratio=1)
    assert opener.evaluate("button => getComputedStyle(button, '::after').content") == '"Objetivos"'
    opener.click()
    expect(planner.box("Objetivo de Financiación")).to_be_in_viewport()
