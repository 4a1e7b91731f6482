"""`lexgp trend`, and the path in `lexgp solve`."""

import io
import json

import openpyxl
import pandas as pd
import pytest

# With one input and one output, the index is the change in their ratio.
PANEL = """Unit,Year,x,y
A,2020,100,100
B,2020,100,50
=C,2020,200,80
gone,2020,50,20
blank,2020,,20
A,2022,100,120
B,2022,80,60
=C,2022,220,80
blank,2022,50,20
new,2022,50,20
"""
SCENARIO = """years = 4
[data]
file = "panel.csv"
{data}
[variables.x]
role = "input"
change_pct = -10
[variables.y]
role = "output"
{more}
"""
YEARS = ("--from", "2020", "--to", "2022")


@pytest.fixture
def scenario(tmp_path):
    def write(data="", more="", table=PANEL):
        (tmp_path / "panel.csv").write_text(table)
        (path := tmp_path / "s.toml").write_text(SCENARIO.format(data=data, more=more))
        return path

    return write


@pytest.mark.parametrize("data", ["", 'year = "2022"', 'year = "1999"'])
def test_the_trend_and_the_follow_up_whatever_year_the_scenario_names(lexgp, scenario, data):
    found = json.loads(lexgp("trend", scenario(data), *YEARS, "--format", "json").stdout)
    ratios = {"A": 1.2, "B": 1.5, "=C": 200 / 220}
    assert {unit: row["malmquist"] for unit, row in found["units"].items()} == pytest.approx(ratios)
    assert found["units"]["B"]["catching_up"] == pytest.approx(1.25)
    assert found["left_out"] == {
        "gone": "not in 2022",
        "new": "not in 2020",
        "blank": 'no usable figure for "x" in 2020',
    }
    followed = found["follow_up"]
    assert (followed["elapsed"], followed["totals"]["x"]["today"]) == (2, 400)
    b = followed["units"]["B"]["variables"]["x"]
    assert (b["progress_pct"], b["due_pct"]) == pytest.approx((2000 / (100 - b["target"]), 50))
    assert followed["units"]["=C"]["variables"]["x"]["standing"] == "moving away"


def test_a_gap_in_a_joined_file_does_not_stop_it(lexgp, scenario, tmp_path):
    (tmp_path / "more.csv").write_text("Unit,z\nA,1\nB,1\ngone,1\nblank,1\nnew,1\n")
    path = scenario('[[data.join]]\nfile = "more.csv"', '[variables.z]\nrole = "input"')
    found = json.loads(lexgp("trend", path, *YEARS, "--format", "json").stdout)
    assert [*found["units"]] == ["A", "B"]
    assert '"z"' in found["left_out"]["=C"]


def test_limits_that_clash_leave_the_trend(lexgp, scenario):
    done = lexgp("trend", scenario(more="[units.A.variables.y]\nmin = 5000"), *YEARS)
    assert done.returncode == 0
    assert "2 improved and 1 declined" in " ".join(done.stdout.decode().split())
    assert "There is no follow-up" in done.stdout.decode()


def test_the_csv_and_the_workbook_hold_the_same_figures(lexgp, scenario):
    rows = pd.read_csv(io.BytesIO(lexgp("trend", scenario(), *YEARS, "--format", "csv").stdout))
    rows = rows.set_index("unit")
    assert rows.loc["B", ["malmquist", "x: now"]].tolist() == pytest.approx([1.5, 80])
    assert rows["reason"]["gone"] == "not in 2022"
    content = lexgp("trend", scenario(), *YEARS, "--format", "xlsx").stdout
    sheet = openpyxl.load_workbook(io.BytesIO(content))["Trend"]
    cells = {row[0].value: row for row in sheet.iter_rows(min_row=5)}
    assert [cell.value for cell in cells["B"][1:5]] == pytest.approx([0.5, 1.5, 1.25, 1.2])
    assert (cells["=C"][0].data_type, cells["gone"][5].value) == ("s", "not in 2022")


@pytest.mark.parametrize(
    ("first", "later", "table", "expected"),
    [
        ("2019", "2022", PANEL, '"2020" and "2022"'),
        ("2020", "2021", PANEL, "2020 and 2022"),
        ("2020", "2020", PANEL, "two different years"),
        ("2022", "2020", PANEL, '--from "2020" --to "2022"'),
        ("2020", "2022", PANEL.partition("A,2022")[0], "one year only"),
        ("2020", "2022", "Unit,x,y\nA,1,2\nB,2,3\n", "one year only"),
    ],
)
def test_years_that_cannot_be_compared(lexgp, scenario, first, later, table, expected):
    done = lexgp("trend", scenario(table=table), "--from", first, "--to", later)
    assert (done.returncode, done.stdout) == (2, b"")
    assert expected in done.stderr


def test_made_up_figures_say_so(lexgp):
    done = lexgp("trend", "--from", "Y3", "--to", "Y4", "--format", "csv")
    assert pd.read_csv(io.BytesIO(done.stdout))["note"].str.contains("illustrative").all()


def test_solve_gives_the_path_only_with_years(lexgp, scenario):
    path = scenario('year = "2022"')
    found = json.loads(lexgp("solve", path, "--format", "json").stdout)
    assert [*found["path"]] == ["1", "2", "3", "4"]
    assert found["path"]["4"] == found["targets"]
    assert found["path"]["1"]["B"]["x"] == pytest.approx(60 + found["targets"]["B"]["x"] / 4)
    assert "Year 4" in lexgp("solve", path).stdout.decode()
    assert "path" not in json.loads(lexgp("solve", "--format", "json").stdout)
