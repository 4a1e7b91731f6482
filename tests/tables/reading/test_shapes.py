"""Tables that are not a plain row a unit. Those in invented/ are made up, each of a real kind."""

import json
from pathlib import Path

import pytest

from lexgp_core import Scenario, allocate, read_table
from lexgp_core.library import Library, Store
from lexgp_core.planning.loading import load_study
from lexgp_core.planning.study import Study
from lexgp_core.report.explain.findings import findings
from lexgp_core.report.export.workbook import plan_workbook
from lexgp_core.tables.reading import ChoiceNeeded
from lexgp_core.tables.roles import first_scenario
from tests.tables.reading.files import figures, read, xlsx

INVENTED = Path(__file__).with_name("invented")
EXPECTED = json.loads((INVENTED / "expected.json").read_text("utf-8"))
AB = {"A": [10, 5], "B": [20, 7], "C": [35, 9]}


@pytest.mark.parametrize("name", EXPECTED)
def test_invented_file(name, lexgp):
    expected = EXPECTED[name]
    done = lexgp("inspect", INVENTED / name, *expected.get("flags", []), "--format", "json")
    found = json.loads(done.stdout)
    assert expected["units"] in (found["units"], len(set(found["units"])))
    assert sum(found["columns"][expected["column"]]) == expected["sum"]
    assert found["unit_column"] not in found["columns"]
    if roles := expected.get("roles"):
        variables = first_scenario(read_table(INVENTED / name)).variables
        assert {name: variable.kind for name, variable in variables.items()} == roles


@pytest.mark.parametrize(
    "text",
    [
        "School,Staff,Pupils,,School,Staff,Pupils\nA,10,5,,C,35,9\nB,20,7,,,,",
        "School,Staff,Pupils,School,Staff,Pupils\nA,10,5,C,35,9\nB,20,7,,,",
        "School,Staff,,School,Pupils\nA,10,,C,9\nB,20,,A,5\nC,35,,B,7",
        "School,Staff,Pupils,,Hospital,Beds\nA,10,5,,X,1\nB,20,7,,Y,2\nC,35,9,,Z,3\n,,,,W,4",
        "School,Sex,N\nA,Men,10\n,Women,5\nB,Men,20\n,Women,7\nC,Men,35\n,Women,9",
        "School,N\nA\n Men,10\n Women,5\nB\n Men,20\n Women,7\nC\n Men,35\n Women,9",
        "School,N\nStaff\nA,10\nB,20\nC,35\nPupils\nA,5\nB,7\nC,9",
        "School,Item,Label,Value,Flag\nA,1,Staff,10,p\nA,2,Pupils,5,\n"
        "B,1,Staff,20,\nB,2,Pupils,7,e\nC,1,Staff,35,\nC,2,Pupils,9,",
        "School,2022,,2023,\nA,10,p,5,\nB,20,,7,e\nC,35,b,9,",
        "School,Staff,Pupils\n------,-----,------\nA,10,5\nB,20,7\n"
        "School (cont.),Staff (FTE),Pupils (all)\nC,35,9\nData are for the autumn term.",
        "School;Staff;Pupils\nA . . . . .;10,0 (p);5¹\nB.......;20p;7 (1)\nC…;35;9",
        "Results for 2023\nSchool  Staff  Pupils\nA        10,0     5,0\n"
        "B        20,0     7,0\nC        35,0     9,0\nSource: us",
        'Staff Pupils\n"A" 10 5\n"B" 20 7\n"C" 35 9',
        "A,10,5\nB,20,7\nC,35,9",
        "School,16,17\nA,10,5\nB,20,7\nC,35,9",
    ],
)
def test_each_reads_as_the_same_three_units(text):
    assert figures(read(text)) == AB


def test_a_csv_pasted_into_one_column_of_a_workbook():
    lines = [["School;Staff;Pupils"], ["A;10;5"], ["B;20;7"], ["C;35;9"]]
    assert figures(read(xlsx({"t": lines}))) == AB


def test_spaces_in_names_and_an_empty_cell_among_aligned_columns():
    table = read(
        "Name of school   Staff   All pupils\nHigh Elm            10            5\n"
        "Low Elm                           7\nSt Mary 2           35            9"
    )
    assert table.units == ["High Elm", "Low Elm", "St Mary 2"]
    assert table.numbers["All pupils"].tolist() == [5, 7, 9]
    assert read("DMU x y\nSchool 1 10 5\nSchool 2 20 7\nSchool 3 35 9").units[0] == "School 1"


def test_a_units_own_row_is_its_total_and_is_added_to_nothing():
    table = read("School,N\nA,15\nMen,10\nWomen,5\nB,27\nMen,20\nWomen,7\nC,44\nMen,35\nWomen,9")
    assert figures(table) == {"A": [15, 10, 5], "B": [27, 20, 7], "C": [44, 35, 9]}


def test_names_that_run_over_two_rows():
    table = read(
        "U,a,b\nUniversity of,,\nElm,1,2\nOak,3,4\n"
        "Royal College,5,6\nof Ash,,\nYew,7,1\nFir,,\nBox,2,9"
    )
    assert table.units == ["University of Elm", "Oak", "Royal College of Ash", "Yew", "Fir", "Box"]


def test_years_in_the_headings_all_stay_unless_one_is_chosen():
    text = (
        "School,Staff 2022,Staff 2023,Pupils 2022,Pupils 2023\nA,1,10,1,5\nB,2,20,2,7\nC,3,35,3,9"
    )
    assert (len(read(text).numeric_columns), read(text).years) == (4, ("2022", "2023"))
    assert (figures(table := read(text, year=2023)), table.numeric_columns) == (
        AB,
        ["Staff", "Pupils"],
    )


def test_what_is_unclear_is_asked():
    with pytest.raises(ChoiceNeeded, match=r"Is each unit a column\?.*--units-in-columns"):
        read(turned := ",A,B,C\nStaff,10,20,35\nPupils,5,7,9")
    assert read(turned, units_in_columns=False).units == ["Staff", "Pupils"]
    crossed = "p,q,v\n" + "".join(f"{p},{q},{ord(p) * ord(q)}\n" for p in "ABC" for q in "XYZ")
    with pytest.raises(ChoiceNeeded, match="which column names the units"):
        read(crossed)
    assert read(crossed, spread_by="q").units == list("XYZ")


@pytest.mark.parametrize("cell", ["12 k", "5 m", "3 M", "7 h"])
def test_a_multiple_or_a_unit_is_no_status_letter(cell):
    assert read(f"U,a,b\nA,1,2\nB,{cell},4\nC,5,6").numbers["a"].isna().tolist() == [
        False,
        True,
        False,
    ]


def test_row_numbers_stay_row_numbers_where_a_code_now_names_the_units():
    variables = {"OPEX": {"role": "input"}, "Lines": {"role": "output"}}
    scenario = Scenario.from_dict(
        {"data": {"unit_column": "#", "leave_out": ["2"]}, "variables": variables}
    )
    assert allocate(
        read_table(INVENTED / "numeric_id.csv"), scenario
    ).targets.index.tolist() == list("34567")


VARIABLES = {"a": {"role": "input"}, "b": {"role": "output"}}
ROWS = "Ash,2341,187\nBox,3938,123\nElm,929,224\nFir,5814,84\nOak,4317,207\nYew,1495,167\n"


def test_any_row_that_was_left_out_can_be_put_back_and_stays_so_when_saved_or_exported(tmp_path):
    table = read(f"Firm,a,b\nTotal,77,5\n{ROWS}Total,18834,992\n")
    assert table.left_out.row_names() == {"#2": "Total (2)", "#9": "Total (9)"}
    study = Study(table, Scenario.from_dict({"data": {"put_back": ["#2"]}, "variables": VARIABLES}))
    assert study.plan().observed.loc["Total"].tolist() == [77, 5]

    library = Library(Store(tmp_path))
    saved = library.table(library.save(study, "Oil").id)
    assert Study(saved, study.scenario).plan().targets.equals(study.plan().targets)
    (tmp_path / "plan.xlsx").write_bytes(plan_workbook(study))
    assert load_study(tmp_path / "plan.xlsx").plan().targets.equals(study.plan().targets)


def test_subtotals_among_the_units_are_named_beside_the_plan_and_left_out_in_one_step():
    rows = sorted([*ROWS.splitlines(), "Coast,8155,271", "North,8255,330"])
    study = Study(
        read("\n".join(["Unit,a,b", *rows, "Total,18834,992"])),
        Scenario.from_dict({"variables": VARIABLES}),
    )
    assert (
        "counted twice. These look like sums or parts of others: Coast and North"
        in study.plan().warnings[0]
    )
    (remedy,) = findings(study)[0].remedies()
    assert not any("counted twice" in w for w in study.under(remedy.scenario).plan().warnings)


@pytest.mark.parametrize("first", ["A,1,about 2", "A,Infinity,2"])
def test_a_first_unit_with_a_word_among_its_figures_is_no_heading(first):
    assert read(f"Unit,a,b\n{first}\nB,4,5\nC,6,7\nD,1,1").units == list("ABCD")
