"""Figures typed key by key, which is where a browser's own reading of them would interfere."""

from playwright.sync_api import expect

FUNDING = "Goal for Public funding"


def test_a_comma_and_a_sign_reach_the_server_and_its_question_comes_back(planner):
    planner.type(FUNDING, "−2,5 %").sees("Goal of −2.5% met")
    expect(planner.box(FUNDING)).to_have_value("-2.5")
    planner.type(FUNDING, "1,250").sees("Goal of −2.5% met")
    question = planner.sidebar.get_by_role("alert")
    expect(question).to_have_text('Which do you mean by "1,250"? It is still −2.5.')
    planner.press("1.25", planner.sidebar)
    expect(planner.box(FUNDING)).to_have_value("1.25")
    expect(question).to_have_count(0)
