import pandas as pd
import pytest

from lexgp_core import Scenario, read_table
from lexgp_core.planning.study import Study
from lexgp_core.report.explain.findings import counted_twice
from lexgp_core.tables.reading import ChoiceNeeded


def test_degrees(reference):
    table = read_table(reference / "files/ine_degrees_by_university_2010.xlsx")
    assert (len(table.units), table.numbers["Total"].sum()) == (74, 2737)
    assert table.numbers["Ciencias"].isna().any()
    assert "UNIVERSIDADES PRIVADAS" in table.notes[-1]


def test_population(reference):
    table = read_table(reference / "files/ine_population_by_province_2852sc.csv")
    totals = table.numbers.sum()
    assert (len(table.units), totals[table.numeric_columns[0]]) == (52, 46_572_132)
    assert totals["Hombres 2017"] + totals["Mujeres 2017"] == totals["Total 2017"]


def test_panel(reference):
    path = reference / "files/spain_universities_panel_2015_2023.csv"
    with pytest.raises(ChoiceNeeded, match="Year"):
        read_table(path)
    one_year, clean = (
        read_table(path, year="2019-2020"),
        reference / "tables/spain_universities_2019.csv",
    )
    columns = read_table(clean).numeric_columns
    assert (one_year.numbers[columns].to_numpy() == pd.read_csv(clean)[columns].to_numpy()).all()


def test_sheets(reference):
    with pytest.raises(ChoiceNeeded) as asked:
        read_table(reference / "files/ministry_foreign_students_2016.xlsx")
    assert asked.value.choices[0] == "1. Total extranjeros"


def test_nested_categories(reference):
    table = read_table(reference / "files/siiu_PDI0307_academic_staff_nested.csv", year="2015-2016")
    staff = table.numbers.set_axis(table.units)["Total · Ambos sexos PDI ETC"]
    assert (len(staff), staff["A Coruña"]) == (41, 26)
    assert table.left_out.numbers["Total · Ambos sexos PDI ETC"].tolist() == [2499]


def test_world_bank(reference):
    table = read_table(reference / "files/worldbank_population.csv")
    assert 'times "World"' in table.notes[-1]
    variables = {"2017": {"role": "input"}, "2018": {"role": "output"}}
    scenario = Scenario.from_dict(
        {"variables": variables, "data": {"leave_out": ["Eritrea", "Not classified"]}}
    )
    (remedy,) = counted_twice(Study(table, scenario)).remedies()
    economies = Study(table, remedy.scenario).observations
    assert (len(economies.values) + 1, economies.totals["2018"]) == (217, 7_567_243_296)
    assert economies.overlap is None


def test_eurostat(reference):
    table = read_table(reference / "files/eurostat_tps00001.tsv")
    assert (len(table.units), table.units[0], table.units[-1]) == (50, "AD", "XK")
    assert table.numbers["2019"].sum() == 692_342_832


def test_hesa(reference):
    table = read_table(reference / "files/hesa_students_long.csv")
    assert (len(table.units), table.numbers["All · All · All"].sum()) == (19, 253_470)
    assert "UKPRN" not in table.numeric_columns


def test_deap(reference):
    table = read_table(reference / "files/deap_eg1_dta.txt")
    assert (table.units, table.numbers["[A]"].sum()) == (list("12345"), 9)


def test_pc_axis(reference):
    path = reference / "files/ine_epa_pcaxis.px"
    with pytest.raises(ChoiceNeeded, match="which column names the units"):
        read_table(path, year="2005TI")
    table = read_table(path, year="2005TI", spread_by="Edad")
    assert (len(table.units), table.left_out.units) == (4, ["Total"])
    whole = table.left_out.numbers[table.numeric_columns[0]].item()
    assert table.numbers[table.numeric_columns[0]].sum() == pytest.approx(whole, abs=0.2)


def test_no_unit_of_a_clean_table_is_taken_for_a_total(reference):
    paths = list((reference / "tables").glob("*.csv"))
    assert paths
    for path in paths:
        table = read_table(path)
        assert (table.units, table.notes) == (pd.read_csv(path).iloc[:, 0].tolist(), ())
