import json

from playwright.sync_api import expect

from tests.tables.reading.files import xlsx
from tests.tables.test_joining import GRADUATES, STAFF

ADD = "Add columns from another file or sheet"


def test_two_files_become_one_plan_that_the_command_line_repeats(planner, lexgp, tmp_path):
    planner.go("Data").upload("staff.csv", STAFF.encode()).click(ADD)
    planner.upload("graduates.csv", GRADUATES.encode(), which=1)
    planner.sees('Missing from "graduates.csv": "Alcalá" and "León"')
    expect(planner.main.get_by_role("button", name="Use this table")).to_be_disabled()
    planner.click('"Universidad de Alcalá" is "Alcalá"')
    planner.sees('Missing from "staff.csv": "Vigo".').press("Leave out the 2 universities")
    plan = planner.press("Use this table").plan()
    assert plan["totals"]["Graduates"]["today"] == 770

    scenario = planner.go("Data").download("Scenario")
    files = {"s.toml": scenario, "staff.csv": STAFF.encode(), "graduates.csv": GRADUATES.encode()}
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
    solved = json.loads(lexgp("solve", tmp_path / "s.toml", "--format", "json").stdout)
    assert solved["targets"] == plan["targets"]

    planner.upload("staff.csv", STAFF.encode()).upload("s.toml", scenario, which=-1)
    planner.sees('The scenario joins "graduates.csv"').click(ADD)
    planner.upload("graduates.csv", GRADUATES.encode(), which=1)
    planner.upload("s.toml", scenario, which=-1)
    assert planner.go("Plan").plan()["targets"] == plan["targets"]


def test_the_table_in_use_keeps_its_goals_when_a_sheet_is_joined(planner, sample):
    rows = [["Code", "Patents"], *([u, 3 + r * r % 17] for r, u in enumerate(sample.table.units))]
    planner.type("Goal for Publications", 12).go("Data").click(ADD)
    planner.upload("more.xlsx", xlsx({"One": rows, "Two": rows}), which=1).sees("Several sheets")
    expect(planner.main.get_by_role("button", name="Use this table")).to_be_disabled()
    planner.choose("Sheet", "Two").sees("Both files have the same units")
    planner.sees("universities.csv + more.xlsx").type("Goal for Student credits", 3)
    planner.press("Use this table").sees("Goal of +12.0% met").sees("Goal of +3.0% met")
    assert "Patents" in planner.plan()["totals"]
