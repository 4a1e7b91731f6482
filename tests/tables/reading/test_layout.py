"""Small look-alikes of what statistical offices publish."""

import math

import pytest

from lexgp_core import DataError
from lexgp_core.tables.reading import ChoiceNeeded
from tests.tables.reading.files import figures, read, xlsx


def test_two_header_rows_with_years():
    table = read(
        "Población\nUnidades: Personas\n\n;Total;;Hombres;;\n;2017;2016;2017;2016;\n"
        "Total Nacional;3.0E3;2900.0;1500.0;1400.0;\n02 Albacete;1000.0;900.0;500.0;400.0;\n"
        '03 Alicante;2000.0;""1000.0;1000.0;\nNotas:\nFuente: \n'
    )
    assert table.numeric_columns == ["Total 2017", "Total 2016", "Hombres 2017", "Hombres 2016"]
    assert figures(table) == {
        "02 Albacete": [1000, 900, 500, 400],
        "03 Alicante": pytest.approx([2000, math.nan, 1000, 1000], nan_ok=True),
    }
    assert "Total Nacional (6)" in table.notes[-1]


def test_a_band_over_complete_headings_is_no_part_of_them():
    assert read(",Inputs,,Outputs\nUnit,a,b,c\nA,1,2,3\nB,4,5,9").numeric_columns == ["a", "b", "c"]


@pytest.mark.parametrize("measures", [",k€,k€", ",FTE,k€", ",-,-"])
def test_a_row_of_units_of_measure_is_no_unit_and_leaves_the_headings_alone(measures):
    table = read(f"Unit,Funding,Costs\n{measures}\nA,1,2\nB,4,5")
    assert (table.units, table.numeric_columns) == (["A", "B"], ["Funding", "Costs"])


@pytest.mark.parametrize("first", ["A,2019,2020", "A,n/a,n/a", "A,pending,pending", "A,,"])
def test_an_odd_first_unit_is_still_a_unit(first):
    assert read(f"Unit,a,b\n{first}\nB,4,5\nC,6,7\nD,1,1").units == ["A", "B", "C", "D"]


def test_a_last_unit_with_no_figures_is_still_a_unit():
    assert read("Unit,a,b\nB,4,5\nC,6,7\nD,,\nSource: us").units == ["B", "C", "D"]


def test_subtotals_are_found_by_their_sums_whatever_they_are_called():
    rows = [
        ["", "Total", "Science", "Arts"],
        ["SPAIN", 9411, 4176, 5235],
        ["North", 3857, 1790, 2067],
        ["A", 1523, 711, 812],
        ["B", 2334, 1079, 1255],
        ["Island", 871, ".", 871],
        ["C", 871, ".", 871],
        ["South", 4683, 2386, 2297],
        ["D", 1902, 955, 947],
        ["E", 2781, 1431, 1350],
    ]
    table = read(xlsx({"t": rows}))
    assert table.units == ["A", "B", "C", "D", "E"]
    assert "SPAIN (2), North (3), Island (6), South (8)" in table.notes[-1]


def test_labelled_subtotals_under_their_groups_and_statistics():
    table = read(
        "Region,School,a,b\nN,A,1,2\nN,B,3,5\nN Total,,4,7\nS,C,2,2\nS,D,6,3\nS,Subtotal,8,5\n"
        ",Mean,3,3\n,Total,99,99"
    )
    assert (table.unit_column, table.units) == ("School", ["A", "B", "C", "D"])


def test_round_figures_that_happen_to_add_up_are_units():
    text = "Unit,a,b\nA,100,200\nB,200,400\nC,300,600\nD,150,100\nE,150,100\nF,400,300"
    assert read(text).units == list("ABCDEF")


def test_section_headings_repeated_headings_and_a_second_table():
    table = read("U,a,b\nNorth\nA,1,2\nB,3,9\nSouth\nU,a,b\nC,5,6\n\nOther\nV,x,y\nZ,7,8")
    assert table.units == ["A", "B", "C"]
    assert "Another table starts at row 10" in table.notes[0]


def test_the_header_row_can_be_chosen():
    assert figures(read("U,a,b\nA,1,2\nB,3,9\n\nV,x,y\nY,1,1\nZ,7,8", header_row=5))["Z"] == [7, 8]


def test_a_merged_region_belongs_to_each_of_its_rows():
    rows = [["Region", "School", "a"], ["North", "A", 1], [None, "B", 5], ["South", "C", 2]]
    assert read(xlsx({"t": rows}, merged=["A2:A3"])).text["Region"].tolist() == [
        "North",
        "North",
        "South",
    ]


def test_codes_stay_as_typed_and_figures_are_never_taken_for_names():
    assert read("Centre,a\n001,5\n002,6\n10,7").units == ["001", "002", "10"]
    assert figures(read("Staff,Papers\n10,5\n12,6")) == {"2": [10, 5], "3": [12, 6]}


def test_a_panel_offers_its_years():
    text = "School,Year,a\nA,2019,1\nB,2019,2\nA,2020,3\nB,2020,5"
    with pytest.raises(ChoiceNeeded) as asked:
        read(text)
    assert (asked.value.option, asked.value.choices) == ("year", ("2019", "2020"))
    assert read(text, year=2020).numbers["a"].tolist() == [3, 5]
    with pytest.raises(DataError, match='no rows for the year "1999"'):
        read(text, year=1999)


def test_several_sheets_are_offered_and_prose_is_not():
    rows = [["Unit", "a"], ["A", 1], ["B", 2]]
    content = xlsx({"Method": [["Report 2016"], ["Some prose."]], "One": rows, "Two": rows})
    with pytest.raises(ChoiceNeeded) as asked:
        read(content)
    assert asked.value.choices == ("One", "Two")
    assert read(content, sheet="two ").units == ["A", "B"]
    with pytest.raises(DataError, match="No table of figures"):
        read(content, sheet="Method")


ROWS = "A,2341,187\nB,3938,123\nC,929,224\nD,5814,84\nE,4317,207\nF,1495,167\n"
TOTAL = "Total,18834,992\n"


@pytest.mark.parametrize(
    "text",
    [
        ROWS + "Public,7587,618\nPrivate,11247,374\n" + TOTAL,
        TOTAL + "Public,7587,618\nPrivate,11247,374\nOld,6279,310\nNew,12555,682\n" + ROWS,
        ROWS + TOTAL + "% change,2.1,1.3\nMedian,3000,170\nTotal 2022,17000,900\n",
        ROWS.replace("C,", "of which: north campus,500,20\nC,") + TOTAL,
        "West,13022,618\n"
        + ROWS.replace("E,", "Isle,4317,207\nE,").replace("F,", "Cape,1495,167\nF,"),
        ROWS.replace("E,", "Total west,13022,618\nE,"),
        "Total west,6279,310\n" + ROWS.replace("C,", "Total mid,6743,308\nC,"),
        ROWS.replace("D,", "\nPrivate,,\nD,"),
        ROWS.replace("D,", "Table 1 continued,,\nUnit,a,b\nD,"),
    ],
)
def test_only_units_are_kept_and_a_note_names_the_rest(text):
    table = read("Unit,a,b\n" + text)
    assert table.units == list("ABCDEF")
    assert "Left out" in table.notes[-1]


def test_twins_under_a_grand_total_are_units():
    rows = "All of them,6810,690\nA,2341,187\nB,2341,187\nC,929,124\nD,929,124\nE,270,68"
    assert read("Unit,a,b\n" + rows).units == list("ABCDE")


def test_units_that_pass_their_total_get_a_note():
    assert "counted twice" in read(f"Unit,a,b\n{ROWS}Annex,500,20\n{TOTAL}").notes[-1]


@pytest.mark.parametrize("numbering", ["A,1,2,3", "(1),(2),(3),(4)"])
def test_a_row_that_numbers_the_columns_is_no_unit(numbering):
    rows = ROWS.replace("\n", ",700\n")
    assert read(f"Unit,a,b,c\n{numbering}\n{rows}").units == list("ABCDEF")
