import json
import random
from dataclasses import replace

import pytest

from lexgp_core import DataError, Scenario
from lexgp_core.library import Library, Store
from lexgp_core.planning.loading import load_study
from lexgp_core.scenario import Join, Scope
from lexgp_core.tables.joining import join
from lexgp_core.tables.matching import near_matches
from tests.tables.reading.files import figures, read, xlsx

STAFF = "University,Staff\nCádiz,10\nAlcalá,23\nLa Rioja,37\nLeón,19\n"
GRADUATES = "Centre,Graduates\nLARIOJA,310\ncadiz,170\nUniversidad de Alcalá,290\nVigo,55\n"
ROLES = '[variables.Staff]\nrole = "input"\n[variables.Graduates]\nrole = "output"\n'


def joined(first, other, **terms):
    first, other = (read(each) if isinstance(each, str) else each for each in (first, other))
    return join(first, replace(other, name="other.csv"), Join(file="other.csv", **terms))


def leaving_out(table, name):
    out = table.text[table.unit_column] == name
    aside = replace(table, text=table.text[out], numbers=table.numbers[out])
    return replace(table, text=table.text[~out], numbers=table.numbers[~out], left_out=aside)


def test_spelling_matches_a_near_name_is_only_proposed_and_no_unit_is_lost():
    found = joined(STAFF, GRADUATES)
    assert found.table.text.to_numpy().tolist() == [
        ["Cádiz", "10", "170"],
        ["Alcalá", "23", ""],
        ["La Rioja", "37", "310"],
        ["León", "19", ""],
        ["Universidad de Alcalá", "", "290"],
        ["Vigo", "", "55"],
    ]
    assert found.proposals == {"Universidad de Alcalá": "Alcalá"}
    assert 'Missing from "other.csv": "Alcalá" and "León"' in found.table.notes[-2]
    assert '"Universidad de Alcalá" and "Vigo"' in found.table.notes[-1]


def test_a_match_can_be_confirmed_or_denied():
    found = joined(STAFF, GRADUATES, names={"universidad de alcala": "Alcalá"})
    assert figures(found.table)["Alcalá"] == [23, 290]
    assert (found.only_in_first, found.only_in_other) == (["León"], ["Vigo"])
    denied = joined(STAFF, GRADUATES, names={"Universidad de Alcalá": ""})
    assert (denied.proposals, len(denied.table.units)) == ({}, 6)


def test_full_names_propose_and_match_only_when_chosen():
    first = "University,Name,Staff\nUAH,Alcalá,4\nUCA,Cádiz,9\n"
    other = "University,Graduates\nCadiz,70\nAlcalá,50\n"
    assert joined(first, other).proposals == {"Cadiz": "UCA", "Alcalá": "UAH"}
    assert figures(joined(first, other, match_column="Name").table)["UCA"] == [9, 70]


@pytest.mark.parametrize(
    ("name", "units", "expected"),
    [
        ("Univ. Politécnica de Madrid", ["Politécnica de Madrid", "Madrid"], 0),
        ("Salamnca", ["Sevilla", "Salamanca"], 1),
        ("Coruña, A", ["A Coruña"], 0),
        ("7", ["007", "070"], 0),
        ("Madrid", ["Autónoma de Madrid", "Complutense de Madrid"], None),
        ("School 12", ["School 13"], None),
        ("Universidad de Jaén", ["Universidad de León"], None),
        ("Greater Manchester North", ["Greater Manchester South"], None),
    ],
)
def test_what_is_proposed(name, units, expected):
    found = near_matches([name], {unit: [unit] for unit in units}, [name, *units])
    assert found == ({} if expected is None else {name: units[expected]})


@pytest.mark.parametrize(
    ("first", "other", "terms", "message"),
    [
        (STAFF, GRADUATES + "CÁDIZ,1\n", {}, r"cadiz \(3\) and CÁDIZ \(6\)"),
        (STAFF, GRADUATES, {"names": {"Vigo": "Cádiz"}}, r"cadiz \(3\) and Vigo \(5\)"),
        (STAFF + "Cádiz,3\n", GRADUATES, {}, r"Cádiz \(2\) and Cádiz \(6\)"),
        (STAFF, GRADUATES, {"names": {"Vigo": "Leoon"}}, 'Did you mean "León"'),
        (STAFF, GRADUATES, {"names": {"Vgo": "León"}}, 'Did you mean "Vigo"'),
        (STAFF, GRADUATES, {"unit_column": "Centr"}, '"other.csv" has no column "Centr"'),
        (STAFF, "Fees,Loans\n5.5,70\n8.1,20\n5.5,70\n", {}, "row numbers could pair"),
    ],
)
def test_what_cannot_be_joined(first, other, terms, message):
    with pytest.raises(DataError, match=message):
        joined(first, other, **terms)


def test_names_that_differ_by_an_accent_in_both_files_stay_apart():
    found = joined("Town,A\nPeña,1\nPena,5\n", "Town,B\nPena,50\nPeña,10\n")
    assert figures(found.table) == {"Peña": [1, 10], "Pena": [5, 50]}


def test_a_clashing_heading_takes_the_file_s_name():
    twice = joined(joined(STAFF, STAFF).table, STAFF).table
    assert twice.numeric_columns == ["Staff", "Staff (other)", "Staff (other 2)"]


def test_rows_left_out_of_either_file_can_be_put_back_with_their_figures():
    first, other = leaving_out(read(STAFF), "Cádiz"), leaving_out(read(GRADUATES), "Vigo")
    table = joined(first, other).table
    assert not {"Cádiz", "cadiz", "Vigo"} & set(table.units)
    back = figures(table.with_rows(["Cádiz", "Vigo"]))
    assert (back["Cádiz"], back["Vigo"][1]) == ([10, 170], 55)
    taken = joined(STAFF, leaving_out(read(GRADUATES), "cadiz")).table
    assert figures(taken)["Cádiz"] == [10, 170]


@pytest.mark.parametrize("seed", range(5))
def test_a_table_that_is_split_shuffled_and_respelt_joins_back(sample, seed):
    chance, whole = random.Random(seed), sample.table
    moved = chance.sample(whole.numeric_columns, 3)
    rows = chance.sample(list(whole.text.index), len(whole.text))
    text, numbers = (f.loc[rows, ["University", *moved]] for f in (whole.text, whole.numbers))
    text["University"] = [chance.choice([str.lower, " ".join])(n) for n in text["University"]]
    first = replace(
        whole, text=whole.text.drop(columns=moved), numbers=whole.numbers.drop(columns=moved)
    )
    table = joined(first, replace(whole, text=text, numbers=numbers)).table
    assert table.text[whole.text.columns].equals(whole.text)
    assert table.numbers[whole.text.columns].equals(whole.numbers)


@pytest.fixture
def scenario(tmp_path):
    (tmp_path / "staff.csv").write_text(STAFF, "utf-8")
    (tmp_path / "graduates.csv").write_text(GRADUATES, "utf-8")

    def write(data="", join=""):
        text = f'[data]\nfile = "staff.csv"\n{data}\n[[data.join]]\nfile = "graduates.csv"\n{join}'
        (tmp_path / "plan.toml").write_text(f"{ROLES}{text}", "utf-8")
        return tmp_path / "plan.toml"

    return write


def test_from_the_lines_to_confirm_to_a_plan_that_needs_no_files(scenario, lexgp, tmp_path):
    (line,) = [x for x in lexgp("solve", scenario()).stderr.splitlines() if x.startswith("names.")]
    refusal = lexgp("solve", scenario(join=line)).stderr
    assert 'Missing from "graduates.csv": "León"' in refusal
    assert 'Missing from "staff.csv": "Vigo"' in refusal

    path = scenario('leave_out = ["León", "Vigo"]', line)
    plan = json.loads(lexgp("solve", path, "--format", "json").stdout)
    assert plan["totals"]["Graduates"]["today"] == 770
    other = tmp_path / "graduates.csv"
    assert "would replace" in lexgp("solve", path, "-o", other).stderr
    assert other.read_text("utf-8") == GRADUATES

    study, library = load_study(path), Library(Store())
    assert Scenario.from_toml(study.scenario.to_toml()) == study.scenario
    assert study.scenario.within(Scope.EFFICIENCY).data == study.scenario.data
    entry = library.save(study, "Joined")
    assert lexgp("solve", path, "-o", tmp_path / "plan.xlsx").returncode == 0
    for file in tmp_path.glob("*.csv"):
        file.unlink()
    assert library.table(entry.id).digest == study.table.digest
    again = lexgp("solve", tmp_path / "plan.xlsx", "--format", "json")
    assert json.loads(again.stdout)["targets"] == plan["targets"]
    assert load_study(tmp_path / "plan.xlsx").table.digest == study.table.digest


def test_sheets_of_one_workbook_and_the_questions_of_a_joined_file(tmp_path):
    rows = [["School", "Staff"], ["A", 4], ["B", 9]]
    (tmp_path / "book.xlsx").write_bytes(xlsx({"Now": rows, "Then": rows}))
    path, start = tmp_path / "s.toml", '[data]\nfile = "book.xlsx"\nsheet = "Now"\n[[data.join]]\n'
    path.write_text(start + 'sheet = "Then"')
    assert load_study(path).table.numeric_columns == ["Staff", "Staff (Then)"]
    path.write_text(start + 'file = "book.xlsx"')
    with pytest.raises(DataError, match=r'book.xlsx: Several .* sheet = "Then" under its \[\[data'):
        load_study(path)
