"""A table keeps all its years, however they came."""

import pickle
import runpy

import pandas as pd
import pytest

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import speaking
from lexgp_core.library import Library, Store
from lexgp_core.library.records import pack_table, unpack_table
from lexgp_core.planning.loading import load_study
from lexgp_core.planning.study import Study
from lexgp_core.scenario import Reading
from lexgp_core.tables.reading import read_content
from lexgp_core.tables.sample import EARLIER_FILE, is_sample_table, presets, sample_table
from lexgp_core.tables.table import in_order_of_time
from tests.conftest import ROOT

PANEL = """School,Year,Staff,Pupils
North,2021,10,100
South,2021,20,150
East,2021,30,400
North,2022,11,110
South,2022,21,160
East,2022,31,410
"""
WIDE = """School,Staff 2021,Staff 2022,Pupils 2021,Pupils 2022
North,10,11,100,110
South,20,21,150,160
East,30,31,400,410
"""
ONE_YEAR = "School,Staff,Pupils\nNorth,12,120\nSouth,22,170\nEast,32,420\n"
ROOMS = "School,Year,Rooms\n" + "".join(
    f"{name},{year},{year % 10 * 10 + n}\n"
    for year in (2021, 2022)
    for n, name in enumerate(["North", "South", "East"])
)
ROLES = '[variables.Staff]\nrole = "input"\nchange_pct = -1\n[variables.Pupils]\nrole = "output"\n'


def read(text, **choices):
    return read_content(text.encode(), "schools.csv", Reading.of(**choices))


@pytest.fixture
def load(tmp_path):
    files = {"panel": PANEL, "one": ONE_YEAR, "rooms": ROOMS}
    files |= {"later": "Centre,Staff\nNorth,13\nSouth,23\nWest,33\n", "broken": "\0\1"}
    for name, text in files.items():
        (tmp_path / f"{name}.csv").write_text(text)

    def study(data, year=None):
        toml = data if data.startswith("format") else f"[data]\n{data}\n{ROLES}"
        (tmp_path / "s.toml").write_text(toml)
        return load_study(tmp_path / "s.toml", reading=Reading.of(year=year))

    return study


def other_year(year, file):
    return f'\n[[data.other_years]]\nyear = {year}\nfile = "{file}.csv"'


@pytest.mark.parametrize("text", [PANEL, WIDE], ids=["column", "headings"])
@pytest.mark.parametrize(
    "kept", [lambda t: pickle.loads(pickle.dumps(t)), lambda t: unpack_table(pack_table(t))]
)
def test_another_year_is_what_reading_that_year_gives(text, kept):
    table = kept(read(text, year=2021))
    later = table.in_year(" 2022")
    assert (later.year, later.years) == ("2022", ("2021", "2022"))
    assert later.digest == read(text, year=2022).digest != table.digest
    assert later.in_year(2021).digest == table.digest
    with pytest.raises(DataError, match=r'no year "2030". Its years are 2021 and 2022'):
        table.in_year(2030)


def test_years_in_headings_are_all_kept_until_one_is_chosen():
    table = unpack_table(pack_table(read(WIDE)))
    assert (table.year, len(table.numeric_columns)) == (None, 4)
    assert table.in_year(2022).numbers["Staff"].tolist() == [11, 21, 31]


def test_years_are_in_order_of_time():
    assert in_order_of_time(["Y10", "Y9"]) == ["Y9", "Y10"]
    assert in_order_of_time(["Autumn 2021", "Spring 2020"]) == ["Spring 2020", "Autumn 2021"]


def test_separate_files_are_years_of_one_table(load):
    data = 'file = "one.csv"\nfile_year = 2023' + other_year(2024, "later")
    study = load(data + other_year(2021, "panel"))
    assert (study.table.year, study.table.years) == ("2023", ("2021", "2023", "2024"))
    assert study.in_year(2021).observations.values["Staff"].tolist() == [10, 20, 30]
    assert study.table.in_year(2024).text.columns.tolist() == ["School", "Staff"]
    assert load(study.in_year(2021).scenario.to_toml()).table.numbers["Staff"].sum() == 60
    assert load(data, year=2024).table.units == ["North", "South", "West"]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ('file = "one.csv"' + other_year(2024, "later"), "does not say which year"),
        ('file = "panel.csv"' + other_year(2024, "one"), "2021, 2022 and 2024. Choose with --year"),
        ('file = "panel.csv"' + other_year(2022, "one"), 'already has the year "2022"'),
        ('file = "panel.csv"\nyear = 2030' + other_year(2030, "rooms"), "rooms.csv: .* no rows"),
        ('file = "one.csv"\n[[data.other_years]]\nfile = "a.csv"', "number 1 needs a year"),
    ],
)
def test_years_that_do_not_add_up_are_refused(load, data, message):
    with pytest.raises(DataError, match=message):
        load(data)


@pytest.mark.parametrize(
    ("terms", "rooms"), [("", 20), ("year = 2021", 20), ("year = 2021\nsame_year = false", 10)]
)
def test_a_join_follows_the_year_in_the_table_and_in_its_file(load, terms, rooms):
    data = f'file = "panel.csv"\nyear = 2021\n[[data.join]]\nfile = "rooms.csv"\n{terms}'
    study = load(data)
    assert study.table.numbers["Rooms"].iloc[0] == 10
    moved = Study(pickle.loads(pickle.dumps(study.table)), study.scenario).in_year(2022)
    for later in (moved, load(moved.scenario.to_toml()), load(data, year=2022)):
        assert later.table.numbers["Rooms"].iloc[0] == rooms


def test_a_join_without_the_year_adds_nothing_and_one_without_years_adds_the_same(load):
    joins = '\n[[data.join]]\nfile = "rooms.csv"\n[[data.join]]\nfile = "one.csv"'
    table = load('file = "panel.csv"\nyear = 2021' + other_year(2023, "one") + joins).table
    assert "Rooms" in table.text
    assert "Rooms" not in table.in_year(2023).text
    assert table.in_year(2022).numbers["Staff (one)"].tolist() == [12, 22, 32]


def test_saved_tables_that_differ_in_another_year_stay_apart(load, tmp_path):
    library = Library(Store(tmp_path))
    data = 'file = "panel.csv"\nyear = 2021'
    studies = [load(data + other_year(2023, file)) for file in ("one", "later", "broken")]
    one, later, broken = (library.table(library.save(study, "A").id) for study in studies)
    assert one.fingerprint == later.fingerprint
    assert one.panel_fingerprint == studies[0].table.panel_fingerprint != later.panel_fingerprint
    assert (one.in_year(2023).units[-1], later.in_year(2023).units[-1]) == ("East", "West")
    with pytest.raises(DataError, match=r"broken\.csv"):
        broken.in_year(2023)


@pytest.mark.parametrize("year", ["Y1", "Y3"])
def test_the_samples_earlier_years_are_the_sample_in_any_language(year):
    study = load_study(ROOT / "data/base.toml", reading=Reading.of(year=year))
    assert study.table.digest == sample_table().in_year(year).digest != sample_table().digest
    assert study.observations.illustrative
    spanish = Study(unpack_table(pack_table(study.table)), study.scenario).in_language("es")
    with speaking("es"):
        assert spanish.table is sample_table().in_year(year)
    assert is_sample_table(spanish.table)
    assert [*spanish.observations.totals.values()] == [*study.observations.totals.values()]


def test_a_scenario_for_one_year_is_not_solved_on_another():
    scenario = next(iter(presets().values())).edit("data", year="Y2")
    with pytest.raises(DataError, match="year = 'Y2'"):
        Study(sample_table(), scenario).checked()


def test_the_earlier_years_are_what_their_script_makes():
    make = runpy.run_path(str(ROOT / "data/make_earlier_years.py"))["make_earlier_years"]
    made = make(pd.read_csv(ROOT / "data/universities.csv"))
    assert made.to_csv(index=False, lineterminator="\n") == (ROOT / EARLIER_FILE).read_text("utf-8")
