"""Nothing that a scenario can name is without its record, or without its model."""

import inspect
import re
from typing import get_args

import pytest

from lexgp_core import read_table
from lexgp_core.models.finishes import FINISH_MODELS
from lexgp_core.models.methods import METHOD_MODELS
from lexgp_core.scenario import (
    FINISHES,
    METHODS,
    ROLES,
    Data,
    FinishKey,
    Join,
    MethodKey,
    Process,
    Reading,
    Scenario,
    Scope,
    Unit,
    UnitVariable,
    Variable,
    keys_of,
)
from lexgp_core.scenario.roles import RoleKey
from tests.conftest import ROOT


def test_each_choice_has_a_record_and_a_model():
    assert set(get_args(FinishKey)) == FINISHES.keys() == FINISH_MODELS.keys()
    assert set(get_args(MethodKey)) == METHODS.keys() == METHOD_MODELS.keys()
    assert set(get_args(RoleKey)) == ROLES.keys()


@pytest.mark.parametrize("section", [Scenario, Data, Join, Process, Variable, Unit, UnitVariable])
def test_each_key_has_a_record_and_a_place_in_the_manual(section):
    sections = {"data", "variables", "units", "processes"}
    assert section.model_fields.keys() - keys_of(section).keys() <= sections
    manual = (ROOT / "docs" / "formats.md").read_text("utf-8")
    assert [
        key for key in keys_of(section) if not re.search(rf"(?m)`{key}`|^{key} =", manual)
    ] == []


def test_a_scope_keeps_its_own_keys_and_no_later_ones(sample):
    scenario = sample.scenario.edit("variables", "Publications", max_rise_pct=9)
    scenario = scenario.edit("units", "UGR", hold=True, importance=2).edit(finish="closest")
    limits, efficiency = (scenario.within(s).to_dict() for s in (Scope.LIMITS, Scope.EFFICIENCY))
    weighted = {"role": "output", "weight": 0.2}
    assert limits["variables"]["Publications"] == weighted | {"max_rise_pct": 9}
    assert (limits["units"], "finish" in limits) == ({"UGR": {"hold": True}}, False)
    assert (efficiency["variables"]["Publications"], "units" in efficiency) == (weighted, False)
    assert scenario.within(Scope.GOALS) == scenario


@pytest.mark.parametrize("command", ["solve", "assess", "inspect", "reach", "sweep"])
def test_each_reading_choice_is_a_flag_and_a_keyword(command, lexgp, monkeypatch):
    monkeypatch.setenv("COLUMNS", "160")
    help = lexgp(command, "--help").stdout.decode()
    for key in Reading.model_fields:
        assert f"--{key.replace('_', '-')}" in help
        assert key in inspect.signature(read_table).parameters
