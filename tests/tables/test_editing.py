"""Roles, margins and processes, changed a step at a time as on the Data page."""

import pytest

from lexgp_core.base.errors import DataError
from lexgp_core.base.language import speaking
from lexgp_core.scenario import Scenario
from lexgp_core.tables import margins, network
from lexgp_core.tables.process_faults import process_faults
from lexgp_core.tables.roles import first_scenario, with_role
from lexgp_core.tables.sample import PRESETS, presets, retitled
from tests.tables.reading.files import read

PAPERS, CREDITS = "Publications", "Student credits"


@pytest.fixture
def split():
    scenario = presets()[PRESETS["processes"]]
    scenario = scenario.edit("variables", CREDITS, whole=True, margin_pct=3, max_cut_pct=5)
    return scenario.edit("units", "EHU", "variables", CREDITS, change_pct=2, min=100)


def research_using(scenario, earlier, *more):
    columns = ["Public funding", "Labour costs", *more]
    return network.with_members(scenario, "Research", "inputs", columns, earlier)


def test_what_describes_a_column_outlasts_its_role(split):
    fixed = with_role(split, CREDITS, "fixed output")
    assert fixed.to_dict()["variables"][CREDITS] == {
        "role": "output",
        "fixed": True,
        "measure": "kECTS",
        "whole": True,
        "margin_pct": 3,
    }
    assert with_role(fixed, CREDITS, "undesirable").whole == [CREDITS]
    weighty = split.edit("variables", CREDITS, weight=1)
    assert with_role(weighty, CREDITS, "undesirable").variables[CREDITS].weight == 1


def test_what_one_makes_and_another_uses_is_a_link_until_that_is_taken_back(split):
    linked = research_using(split, split, CREDITS)
    assert linked.to_dict()["variables"][CREDITS] == {
        "role": "link",
        "measure": "kECTS",
        "margin_pct": 3,
        "max_cut_pct": 5,
    }
    assert linked.to_dict()["units"]["EHU"]["variables"] == {CREDITS: {"min": 100}}
    assert not list(process_faults(linked))
    assert research_using(linked, split).variables == split.variables
    assert research_using(linked, Scenario()).variables[CREDITS].role == "output"
    assert network.without_process(linked, "Teaching", split).variables[CREDITS].role == "input"
    assert network.without_processes(linked).variables[CREDITS].kind == "fixed input"


def test_a_link_that_is_listed_on_one_side_so_far_stays_one(split):
    waiting = research_using(with_role(split, CREDITS, "link"), split, "Students")
    assert waiting.links == [CREDITS]


def test_processes_follow_a_change_of_role(split):
    assert with_role(split, PAPERS, None).processes["Research"].outputs == ["R&D projects"]
    turned = with_role(split, PAPERS, "input").processes["Research"]
    assert (turned.inputs[-1], turned.outputs) == (PAPERS, ["R&D projects"])
    linked = research_using(split, split, CREDITS)
    assert with_role(linked, CREDITS, "output").processes == split.processes


def test_a_half_finished_set_up_survives_its_file_and_a_clash_of_names(split):
    started = network.with_process_added(split)
    assert list(Scenario.from_toml(started.to_toml()).processes)[2:] == ["Process 1"]
    with pytest.raises(DataError, match="already a process"):
        network.with_process_renamed(started, "Process 1", " research")
    renamed = network.with_process_renamed(started, "Teaching", "Classes")
    assert list(renamed.processes) == ["Classes", "Research", "Process 1"]


@pytest.mark.parametrize("code", ["en", "es"])
def test_the_sample_splits_as_its_preset_does_in_each_language(code):
    english = presets()[PRESETS["processes"]]
    with speaking(code):
        preset = presets()[PRESETS["processes"]]
        assert network.teaching_and_research(network.without_processes(preset)) == preset
        assert network.teaching_and_research(with_role(preset, preset.adjustable[2], None)) is None
    assert retitled(preset) == english


def test_columns_of_lowest_and_highest_figures_are_offered_as_that_and_not_as_variables():
    table = read(
        "School,Staff,Staff_low,Max staff,Graduates,Graduates low\nA,5,4,6,9,20\nB,7,7,9,8,30\n"
    )
    scenario = first_scenario(table)
    assert list(scenario.variables) == ["Staff", "Graduates", "Graduates low"]
    scenario = margins.with_margin_on(scenario, scenario.variables, 2)
    scenario = margins.with_ends(scenario, margins.ends_to_offer(scenario, table))
    staff = scenario.variables["Staff"]
    assert (staff.low, staff.high, staff.margin_pct) == ("Staff_low", "Max staff", None)
    assert not margins.ends_to_offer(scenario, table)
    assert margins.without_columns(scenario) == ["Graduates", "Graduates low"]
