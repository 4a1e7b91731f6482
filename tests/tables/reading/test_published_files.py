import pandas as pd
import pytest

from lexgp_core import DataError, read_table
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


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("siiu_PDI0307_academic_staff_nested.csv", "one row per unit"),
        ("ine_epa_pcaxis.px", "CSV or Excel"),
    ],
)
def test_refused(reference, name, message):
    with pytest.raises(DataError, match=message):
        read_table(reference / "files" / name)


def test_no_unit_of_a_clean_table_is_taken_for_a_total(reference):
    paths = list((reference / "tables").glob("*.csv"))
    assert paths
    for path in paths:
        table = read_table(path)
        assert (table.units, table.notes) == (pd.read_csv(path).iloc[:, 0].tolist(), ())
