import re
import tomllib

import pytest

from lexgp_core import DataError, Scenario
from tests.conftest import ROOT

STORED = ROOT / "tests" / "stored"


def test_a_format_1_file_opens_whole_and_writes_back_the_same():
    scenario = Scenario.load(STORED / "scenario-format-1.toml")
    assert scenario.variables["Funding"].group_max_rise_pct == 5
    assert scenario.units['Odd "name".x'].variables["Funding"].max == 330000
    assert scenario.data.leave_out == ["UBU"]
    assert scenario.to_dict() == tomllib.loads((STORED / "scenario-format-1.toml").read_text())
    assert Scenario.from_toml(scenario.to_toml()) == scenario


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('finsh = "closest"', 'unknown key, "finsh". Did you mean "finish"?'),
        ('[variables.A]\nrole = "input"\nwieght = 1', '[variables."A"] has an unknown key'),
        ("[units.U.variables.A]\nminimum = 1", 'Did you mean "min"?'),
        ("[variables.A]\nweight = 1", "has no role"),
        ('[variables.A]\nrole = "input"\nweight = -1', "weight = -1. Change it to at least 0."),
        ('[variables.A]\nrole = "input"\nweight = "1"', "a number, without quotes"),
        ('[variables.A]\nrole = "input"\nweight = nan', "weight = nan"),
        ('[variables.A]\nrole = "in"', 'one of "input", "output"'),
        ('[variables.A]\nrole = "input"\nchange = 1\nchange_pct = 1', "Keep one of them"),
        ('[variables.A]\nrole = "input"\nfixed = true\nchange_pct = 5', "is fixed"),
        ('[variables.A]\nrole = "input"\nmax_cut_pct = 101', "max_cut_pct = 101"),
        ("minimax_units = 1", "less than 1"),
        ("variables = 3", "a section of its own"),
        ("format = 2", "Upgrade LexGP"),
        ("name = Austerity", "line 1"),
        ('name = "a\u00a0“b”" # \u00a0\nfinish = even', "not valid TOML"),
        ('\nname\u00a0= "a"', "Line 2 of the scenario has a no-break space (U+00A0) at column 5"),
        ("name = “a”", "a curly or angled quote (“ U+201C) at column 8"),
        ('name = "a”', "(” U+201D) at column 10"),
        ("by_slack = −1", "Type a hyphen"),
        ("name\u00a0= 'a'\r\n\u200bby_slack = 1", "Line 2 of the scenario has an invisible"),
        ('name = "a\x0b"', "(U+000B)"),
        ('\nfinish = "even\u200b"', "Line 2 of the scenario has an invisible character (U+200B)"),
        ("[data]\nleave_out = [1]", "[data] has leave_out = 1"),
        ('[data]\nshet = "a"', 'Did you mean "sheet"?'),
        ('[data.join]\nfile = "a"', "with double brackets"),
        ("[[data.join]]", "[[data.join]] number 1 names nothing to join"),
        (
            '[[data.join]]\nfile = "a"\n[[data.join]]\nname = {}',
            'number 2 has an unknown key, "name". Did you mean "names"?',
        ),
        ('[[data.join]]\nfile = "a"\nnames.A = 1', "has A = 1. Change it to text in quotes"),
    ],
)
def test_a_faulty_scenario_gets_the_place_and_the_way_out(text, message):
    with pytest.raises(DataError, match=re.escape(message)):
        Scenario.from_toml(text)


def test_an_edit_replaces_one_form_of_a_goal_by_the_other_and_leaves_no_empty_section():
    scenario = Scenario.from_toml('[variables.Staff]\nrole = "input"\nchange = -5')
    edited = scenario.edit("variables", " staff", change_pct=-3)
    assert edited.to_dict()["variables"] == {"Staff": {"role": "input", "change_pct": -3}}
    assert scenario.edit("units", "A", hold=True).edit("units", "A", hold=None) == scenario


@pytest.mark.parametrize("goal", [{"change": -5}, {"change_pct": -12.5}])
def test_either_form_of_a_goal_gives_the_other(goal):
    variable = Scenario.from_dict({"variables": {"A": {"role": "input", **goal}}}).variables["A"]
    assert (variable.change_from(40), variable.percent_of(40)) == (-5, -12.5)


def test_a_copy_follows_the_changes_to_its_original_and_keeps_its_own():
    roles = {"A": {"role": "input", "change": -5}, "B": {"role": "output"}}
    before = Scenario.from_dict({"variables": roles})
    after = before.edit("variables", "A", change_pct=-3).edit("variables", "B", weight=2)
    copy = Scenario.from_dict({"variables": {"A": roles["A"], "C": roles["B"]}})
    assert copy.following(before, after).to_dict()["variables"] == {
        "A": {"role": "input", "change_pct": -3},
        "C": {"role": "output"},
    }
