import json

from tests.pages.visitor import FUNDING
from tests.tables.reading.files import xlsx
from tests.tables.test_joining import GRADUATES, STAFF


def test_a_failed_upload_changes_nothing(visitor):
    visitor.type("Goal for Publications", 12).go("data")
    visitor.upload("Your table", "report.pdf", b"%PDF-1.7").sees('"report.pdf" is a PDF')
    scenario = b'[data]\nfile = "other.csv"\n[variables.X]\nrole = "input"'
    visitor.upload("Load a scenario", "s.toml", scenario).sees('no column "X"')
    visitor.sees('This scenario was made for "other.csv". Upload that table first.')
    visitor.go("plan").sees("Goal of +12.0% met")


def test_open_questions_are_asked_and_faulty_units_can_be_left_out(visitor):
    rows = [["School", "Year", "Staff", "Graduates"]]
    rows += [
        [n, year, f"1.{r}00", "n/a" if n == "B" else 5 + r]
        for year in (2019, 2020)
        for r, n in enumerate("ABC")
    ]
    visitor.go("data").upload("Your table", "schools.xlsx", xlsx({"One": rows, "Two": rows}))
    visitor.sees("Several sheets").set("selectbox", "Sheet", "Two").set("selectbox", "Year", "2020")
    visitor.sees("a point or a comma").set("selectbox", "Decimal mark", ",")
    visitor.sees('"Graduates" is empty for B (row 6)').press("Leave out the school")
    visitor.set("multiselect", "Left out", ["B", "C"]).sees("only 1 school")
    visitor.set("multiselect", "Left out", ["B"]).use_table().sees("of 2 schools")
    assert visitor.plan()["totals"]["Staff"]["today"] == 2200


def test_a_join_matches_on_full_names_keeps_the_regions_and_counts_the_unmatched_once(visitor):
    rows = [
        ("UA", "Alicante", "East", 9),
        ("UB", "Barcelona", "East", 7),
        ("UC", "Cádiz", "South", 8),
    ]
    staff = "University,Name,Region,Staff\n" + "\n".join(",".join(map(str, row)) for row in rows)
    graduates = "Centre,Graduates\nAlicante,5\nBarcelona,6\nCádiz,4\nVigo,3\nLugo,2"
    visitor.go("data").upload("Your table", "staff.csv", staff.encode()).unfold("joining")
    visitor.upload("Another file", "graduates.csv", graduates.encode())
    assert "is empty" not in visitor.sees("Not in every file: 2 universities.").text
    visitor.press("Leave out the 2").sees("2 are left out").use_table()
    observations = visitor.study.observations
    assert observations.values["Graduates"].to_dict() == {"UA": 5, "UB": 6, "UC": 4}
    assert observations.groups.tolist() == ["East", "East", "South"]


def test_two_files_become_one_plan_that_the_command_line_repeats(visitor, lexgp, tmp_path):
    visitor.go("data").upload("Your table", "staff.csv", STAFF.encode()).unfold("joining")
    visitor.upload("Another file", "graduates.csv", GRADUATES.encode())
    visitor.sees('Missing from "graduates.csv": "Alcalá" and "León"')
    assert visitor.control("button", "Use this table").disabled
    visitor.set("checkbox", '"Universidad de Alcalá" is "Alcalá"', True)
    visitor.sees('Missing from "staff.csv": "Vigo".').press("Leave out the 2 universities")
    plan = visitor.use_table().plan()
    assert plan["totals"]["Graduates"]["today"] == 770

    scenario = visitor.go("data").download("Scenario")
    files = {"s.toml": scenario, "staff.csv": STAFF.encode(), "graduates.csv": GRADUATES.encode()}
    for name, content in files.items():
        (tmp_path / name).write_bytes(content)
    solved = json.loads(lexgp("solve", tmp_path / "s.toml", "--format", "json").stdout)
    assert solved["targets"] == plan["targets"]

    visitor.upload("Your table", "staff.csv", STAFF.encode())
    visitor.upload("Load a scenario", "s.toml", scenario).sees('The scenario joins "graduates.csv"')
    visitor.upload("Another file", "graduates.csv", GRADUATES.encode())
    visitor.upload("Load a scenario", "s.toml", scenario)
    assert visitor.go("plan").plan()["targets"] == plan["targets"]


def test_the_table_in_use_keeps_its_goals_when_a_sheet_is_joined(visitor, sample):
    rows = [["Code", "Patents"], *([u, 3 + r * r % 17] for r, u in enumerate(sample.table.units))]
    visitor.type("Goal for Publications", 12).go("data").unfold("joining")
    visitor.upload("Another file", "more.xlsx", xlsx({"One": rows, "Two": rows}))
    assert visitor.sees("Several sheets").control("button", "Use this table").disabled
    visitor.set("selectbox", "Sheet", "Two").sees("Both files have the same units")
    visitor.sees("universities.csv + more.xlsx").type("Goal for Student credits", 3)
    visitor.use_table().sees("Goal of +12.0% met").sees("Goal of +3.0% met")
    assert "Patents" in visitor.plan()["totals"]


def test_a_downloaded_scenario_brings_back_its_plan_after_a_reset(visitor):
    plan = visitor.type(FUNDING, -2).plan()
    scenario = visitor.go("data").download("Scenario")
    assert visitor.press("Reset").study.scenario.variables["Public funding"].change_pct == -10
    visitor.upload("Load a scenario", "scenario.toml", scenario)
    assert visitor.go("plan").plan()["targets"] == plan["targets"]
