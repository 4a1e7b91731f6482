"""Real tables, whose answers come from a separate statement of the models."""

import json

import pandas as pd
import pytest

from lexgp_core import Scenario, allocate, assess, read_table
from lexgp_core.planning.loading import load_study

SPAIN = "as_printed closest constant_returns growth limits minimax modest out_of_reach"
CASES = ["spain46", *(f"spain46_{name}" for name in SPAIN.split()), "spain47", "tokyo_libraries"]
CASES += ["uk_departments_zeros", "california_420", "hospitals_958", "libraries_6842"]


def gain(plan, roles):
    variables = plan.scenario.variables
    weights = pd.Series({name: variables[name].weight for name in plan.scenario.adjustable})
    signs = pd.Series({name: roles.get(variables[name].role, 0) for name in weights.index})
    return (weights / weights.sum() * signs * (1 - plan.targets.sum() / plan.observed.sum())).sum()


@pytest.mark.parametrize("name", CASES)
def test_case(reference, name):
    study = load_study(reference / "cases" / f"{name}.toml")
    answers = json.loads((reference / "cases" / f"{name}.json").read_text())
    plan = allocate(study.table, study.scenario)
    for level, tolerance in {"P1": 1e-6, "P2": 1e-6, "P3": 1e-4}.items():
        assert plan.achievement[level] == pytest.approx(answers["lexgp"][level], abs=tolerance)
    if totals := answers.get("lexgp_totals"):
        assert plan.targets.sum().to_dict() == pytest.approx(totals, rel=0.005)

    for method in answers.keys() & {"centralised", "wang", "arocena"}:
        plan = allocate(study.table, study.scenario, method)
        found = {
            "P1": plan.achievement["P1"],
            "gain": gain(plan, {"input": 1, "output": -1}),
            "output_gain": gain(plan, {"output": -1}),
        }
        assert {k: found[k] for k in answers[method]} == pytest.approx(answers[method], abs=1e-6)

    if expected := answers.get("assessment"):
        scores = assess(study.table, study.scenario).scores.to_dict("index")
        assert scores == {unit: pytest.approx(row, abs=1e-8) for unit, row in expected.items()}


def test_follow_through_scores(reference):
    table = read_table(reference / "tables" / "us_follow_through_schools.csv")
    published = pd.read_csv(reference / "tables" / "follow_through_scores.csv")
    totals = table.numbers[table.numeric_columns].sum()
    variables = {
        name: {"role": "input" if place < 5 else "output", "weight": total}
        for place, (name, total) in enumerate(totals.items())
    }
    scores = assess(table, Scenario.from_dict({"variables": variables})).scores
    for returns in ("vrs", "crs"):
        found = (scores[returns] * totals.sum()).tolist()
        assert found == pytest.approx(published[f"additive_{returns}"].tolist(), abs=1e-7)
