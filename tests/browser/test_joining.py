from playwright.sync_api import expect

from tests.tables.reading.files import xlsx

ADD = "Add columns from another file or sheet"


def test_the_table_in_use_keeps_its_goals_when_a_sheet_is_joined(planner, sample):
    rows = [["Code", "Patents"], *([u, 3 + r * r % 17] for r, u in enumerate(sample.table.units))]
    planner.type("Goal for Publications", 12).go("Data").click(ADD)
    planner.upload("more.xlsx", xlsx({"One": rows, "Two": rows}), which=1).sees("Several sheets")
    expect(planner.main.get_by_role("button", name="Use this table")).to_be_disabled()
    planner.choose("Sheet", "Two").sees("Both files have the same units")
    planner.sees("universities.csv + more.xlsx").type("Goal for Student credits", 3)
    planner.press("Use this table").sees("Goal of +12.0% met").sees("Goal of +3.0% met")
    assert "Patents" in planner.plan()["totals"]
