"""Changing the year on the dashboard, and adding one."""

from lexgp_core.library import Library, Store
from lexgp_core.library.unsaved import Kept
from lexgp_core.tables.roles import first_scenario
from pages.parts.workspace_record import Record, restored
from tests.pages.visitor import FUNDING, Visitor
from tests.tables.test_years import ONE_YEAR, read

YEAR = "Year to plan from"
NEXT_YEAR = b"School,Staff,Graduates\nNorth,13,130\nSouth,,180\nWest,33,430\nHill,9,70\n"


def after_a_restart(visitor, folder):
    record = Record(visitor.app.session_state["workspace"], {})
    return restored(Kept(0, record.state, dict(record.parts.values())), Library(Store(folder)))


def test_the_year_changes_and_the_goals_stay(tmp_path):
    visitor = Visitor().run().go("data").type(FUNDING, -7).set("selectbox", YEAR, "Y2")
    assert visitor.study.table.year == "Y2"
    assert visitor.study.scenario.variables["Public funding"].change_pct == -7
    assert after_a_restart(visitor, tmp_path).study.table is visitor.study.table
    visitor.press("Reset").sees("illustrative")
    assert visitor.study.scenario.data.year == "Y2"
    assert visitor.control("selectbox", "Start from a preset").value == "The paper's base case"
    assert visitor.press("Undo").press("Undo").control("selectbox", YEAR).value == "Y4"


def test_a_year_from_its_own_file_that_the_settings_do_not_fit(tmp_path):
    table = read(ONE_YEAR.replace("Pupils", "Graduates"))
    scenario = first_scenario(table).edit("units", "East", hold=True)
    visitor = Visitor().run()
    visitor.app.session_state["workspace"].open(table, scenario)
    visitor.go("data").unfold("other-years")
    assert YEAR not in [box.label for box in visitor.app.selectbox]
    visitor.upload("A file with the same columns", "schools-2024.csv", NEXT_YEAR)
    visitor.press("Add this year").sees("Give each table its year")
    visitor.type("Year of the table in use", 2023).press("Add this year")
    assert after_a_restart(visitor, tmp_path).study.table.in_year(2024).units[-1] == "Hill"

    visitor.set("selectbox", YEAR, "2024").sees("The table lacks East").sees("empty for South")
    assert visitor.study.table.year == visitor.control("selectbox", YEAR).value == "2023"
    study = visitor.press("Go to 2024 without East and South").study
    assert study.observations.values.index.tolist() == ["North", "West", "Hill"]
    assert study.scenario.units["East"].hold
    assert visitor.press("Left out").sees("empty for South").study is study

    paths = study.scenario.to_toml().replace("schools-2024.csv", "elsewhere.csv").encode()
    study = visitor.upload("Load a scenario", "s.toml", paths).study
    assert [each.file for each in study.scenario.data.other_years] == ["schools-2024.csv"]
    assert (study.scenario.data.file, study.table.year) == ("schools.csv", "2024")
