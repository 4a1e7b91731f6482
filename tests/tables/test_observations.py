import pandas as pd
import pytest

from lexgp_core import DataError, Scenario, allocate
from lexgp_core.planning.study import Study
from lexgp_core.scenario import Variable
from lexgp_core.tables.cautions import looks_like_rate
from lexgp_core.tables.faults import FaultyTable
from lexgp_core.tables.roles import first_scenario, with_role, without_stale_amounts, without_units
from lexgp_core.tables.table import from_frame
from tests.tables.reading.files import read

ROLES = {"variables": {"Staff": {"role": "input"}, "Papers": {"role": "output"}}}
SCENARIO = Scenario.from_dict(ROLES)
FAULTY = """University,Staff,Papers,Unused
UA,10,5,?
UBU,..,5,1
UC,-3,#DIV/0!,1
UD,ten,4,1
UE,3,4,1
ue ,3,5,1
,7,1,1
UF,8,9,1
"""


def test_one_message_lists_every_problem_in_the_columns_in_use():
    with pytest.raises(FaultyTable) as raised:
        allocate(read(FAULTY), SCENARIO)
    message = str(raised.value)
    for expected in (
        "6 things need attention",
        '"Staff" is empty for UBU (row 3)',
        '"Staff" is negative (-3) for UC (row 4)',
        '"Papers" is the spreadsheet error #DIV/0! for UC (row 4)',
        '"Staff" is "ten" for UD (row 5)',
        'UE appears more than once in "University" (rows 6 and 7)',
        '"University" is empty in row 8',
        "leave out the university",
    ):
        assert expected in message
    assert "Unused" not in message
    plan = allocate(read(FAULTY), without_units(SCENARIO, raised.value.units))
    assert plan.targets.index.tolist() == ["UA", "UF"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Unit,Staff,Papers\nA,0,1\nB,0,2", '"Staff" is zero for every unit'),
        ("School,Staff,Papers\nA,3,1", "only 1 school"),
        ("Unit,Staf,Papers\nA,3,1\nB,1,1", 'no column "Staff". Did you mean "Staf"'),
    ],
)
def test_a_table_that_cannot_be_planned_with(text, message):
    with pytest.raises(DataError, match=message):
        allocate(read(text), SCENARIO)


def test_roles_are_needed_and_limited():
    table = read("Unit,Staff,Papers\nA,3,1\nB,1,1")
    with pytest.raises(DataError, match="No column is an output"):
        allocate(table, with_role(SCENARIO, "Papers", None))
    many = {f"v{q}": {"role": "output" if q else "input"} for q in range(31)}
    frame = pd.DataFrame(1.0, ["A", "B"], list(many))
    with pytest.raises(DataError, match="31 variables, and the limit is 30"):
        allocate(frame, Scenario.from_dict({"variables": many}))


def test_a_scenario_finds_names_despite_case_and_spaces():
    table = read("Unit, STAFF ,papers,Zone\nCádiz,3,1,SUR\nB,1,1,Sur")
    scenario = SCENARIO.edit("units", " CÁDIZ", hold=True).edit("data", group_column="zone")
    study = Study(table, scenario)
    assert study.plan().targets.loc["Cádiz"].tolist() == [3, 1]
    assert study.observations.groups.nunique() == 1


def test_a_scenario_for_one_year_is_not_solved_on_another():
    table = read(
        "Unit,Year,Staff,Papers\nA,2019,3,1\nB,2019,1,1\nA,2020,4,1\nB,2020,2,1", year=2020
    )
    with pytest.raises(DataError, match="read with '2020'"):
        allocate(table, SCENARIO.edit("data", year=2019))


def test_cautions():
    rows = [f"U{r},{10 + r},{12_000 if r == 3 else 9 + r},0.{r + 1}" for r in range(7)]
    table = read("\n".join(["Unit,Staff,Papers,Passing", *rows]))
    few, thousandfold, rate = Study(table, with_role(SCENARIO, "Passing", "output")).cautions()
    assert "About 9 are needed" in few
    assert '"Papers" at U3' in thousandfold
    assert '"Passing" looks like a rate' in rate


@pytest.mark.parametrize(
    ("heading", "is_rate"),
    [("Pass rate", True), ("Tasa de éxito", True), ("Passing %", True), ("Doctorates", False)],
)
def test_a_rate_is_known_by_its_heading_alone(heading, is_rate):
    assert looks_like_rate(pd.Series([60.0, 85.0], name=heading), []) == is_rate


def test_many_variables_need_as_many_units_as_inputs_times_outputs():
    roles = {f"v{q}": {"role": "input" if q < 7 else "output"} for q in range(14)}
    frame = pd.DataFrame(5.0, [f"U{r}" for r in range(45)], list(roles))
    (few,) = Study(from_frame(frame), Scenario.from_dict({"variables": roles})).cautions()
    assert "About 49 are needed" in few


def test_the_sample_needs_no_caution_and_its_roles_are_guessed(sample):
    assert sample.cautions() == []
    guessed = first_scenario(sample.table)
    kinds = [{n: v.kind for n, v in s.variables.items()} for s in (guessed, sample.scenario)]
    assert kinds[0] == kinds[1]
    assert guessed.data.group_column == "Region"


def test_a_new_table_with_the_same_columns_keeps_the_settings():
    earlier = SCENARIO.edit("variables", "Staff", change_pct=-5)
    earlier = earlier.edit("units", "A", hold=True).edit("units", "Gone", hold=True)
    scenario = first_scenario(read("Unit,Staff,Papers\nA,3,1\nB,1,1"), earlier)
    assert (scenario.variables["Staff"].change_pct, list(scenario.units)) == (-5, ["A"])


def test_amounts_go_when_the_new_table_is_in_other_units_of_measure():
    earlier = SCENARIO.edit("variables", "Staff", change_pct=-5, measure="thousands")
    earlier = earlier.edit("units", "A", "variables", "Staff", min=2.0)
    before, mended, rescaled = (read(f"Unit,Staff,Papers\nA,{a},1\nB,1,1") for a in (3, 4, 3000))
    assert without_stale_amounts(earlier, mended, before) == earlier
    kept = without_stale_amounts(earlier, rescaled, before)
    assert kept.variables["Staff"] == Variable(role="input", change_pct=-5)
    assert kept.units["A"].variables["Staff"].min is None


def test_a_heading_that_could_be_either_gets_no_role():
    table = read("U,Financiacion publica,Project staff,Doctorates awarded\nA,3,2,5\nB,4,6,2")
    roles = {name: v.role for name, v in first_scenario(table).variables.items()}
    assert roles == {"Financiacion publica": "input", "Doctorates awarded": "output"}


def test_a_plan_warns_of_a_total_a_speck_and_a_name_that_is_not_there_to_leave_out():
    frame = pd.DataFrame({"Staff": range(900, 906), "Papers": range(700, 706)}, list("ABCDEF"))
    frame = pd.concat([frame, pd.DataFrame([frame.sum(), frame.min() / 2000], ["Sum", "Weight"])])
    stray, total, speck = allocate(frame, without_units(SCENARIO, ["Summ"])).warnings
    assert 'Did you mean "Sum"?' in stray
    assert total.startswith("Sum is about as large")
    assert speck.startswith("Every figure of Weight")


def test_a_unit_with_next_to_no_staff_for_its_size_gets_a_caution(sample):
    frame = sample.observations.values.copy()
    frame.loc["UGR", "Labour costs"] /= 30
    plan = allocate(frame, sample.scenario.edit("data", group_column=None))
    assert "UGR (Labour costs is 1/" in " ".join(plan.warnings)
