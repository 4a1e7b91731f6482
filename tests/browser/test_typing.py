"""Figures typed key by key, which is where a browser's own reading of them would interfere."""

from playwright.sync_api import expect

FUNDING = "Goal for Public funding"


def test_on_an_english_page(planner):
    def question():
        return planner.sidebar.get_by_role("alert")

    planner.type("Goal for Publications", "23,4").sees("Goal of +23.4% met")
    planner.type(FUNDING, "-2,5").sees("Goal of −2.5% met")
    planner.type(FUNDING, "−3 %").sees("Goal of −3.0% met")
    expect(planner.box(FUNDING)).to_have_value("-3")

    planner.type(FUNDING, "a bit less").sees("Goal of −3.0% met")
    expect(question()).to_contain_text('"a bit less" is not a number')
    planner.type(FUNDING, "1,250").sees("Goal of −3.0% met")
    expect(question()).to_have_text('Which do you mean by "1,250"? It is still −3.')
    expect(planner.sidebar.get_by_role("button", name="1250")).to_be_visible()
    planner.press("1.25", planner.sidebar)
    expect(planner.box(FUNDING)).to_have_value("1.25")
    expect(question()).to_have_count(0)
    assert planner.plan()["scenario"]["variables"]["Public funding"]["change_pct"] == 1.25

    planner.go("Units").choose("University", "EHU · Universidad del País Vasco")
    planner.click("Its own goals and limits").type("Own minimum", "300,000 k€")
    expect(planner.in_force).to_contain_text("300,000")
    planner.press("Own minimum", planner.in_force)
    expect(planner.in_force).to_contain_text("No limits")
    expect(planner.box("Own minimum")).to_have_value("")


def test_on_a_spanish_page(arriving, url):
    planner = arriving.another("es").open(f"{url}/units?unit=EHU")
    planner.click("Sus objetivos y límites propios").type("Mínimo propio", "300.000")
    expect(planner.box("Mínimo propio")).to_have_value("300.000")
    planner.type("Objetivo de Publicaciones", "23,4").type("Objetivo de Financiación", "-2,5")
    plan = planner.type("Objetivo de Gastos", "−3 %").go("Plan").plan()["scenario"]
    assert plan["units"]["EHU"]["variables"]["Public funding"] == {"min": 300_000}
    names = ("Publications", "Public funding", "Labour costs")
    assert [plan["variables"][name]["change_pct"] for name in names] == [23.4, -2.5, -3]
