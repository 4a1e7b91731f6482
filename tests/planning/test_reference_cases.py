"""Real tables, whose answers come from a separate statement of the models."""

import json

import numpy as np
import pandas as pd
import pytest

from lexgp_core import Scenario, allocate, assess, read_table
from lexgp_core.advice.totals import with_goals
from lexgp_core.planning.loading import load_study
from lexgp_core.planning.study import Study
from lexgp_core.tables.roles import first_scenario, with_role

SPAIN = "as_printed closest constant_returns growth limits minimax modest out_of_reach"
CASES = ["spain46", *(f"spain46_{name}" for name in SPAIN.split()), "spain47", "tokyo_libraries"]
CASES += ["uk_departments_zeros", "california_420", "hospitals_958", "libraries_6842"]
CASES += [f"spain46_{name}" for name in ("even", "limits_even", "out_of_reach_even", "own_shares")]
CASES += [
    f"spain2023_{name}" for name in ("per_head", "three_by_slack", "three_closest", "three_even")
]
CASES += ["california_420_even", "follow_through_kinds", "hospitals_958_screened"]
CASES += ["spain46_margins", "polish_zones", "insurers_two_stage", "spain46_teaching_research"]
CASES += ["coal_plants"]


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
        assert plan.targets[list(totals)].sum().to_dict() == pytest.approx(totals, rel=0.005)
    if targets := answers.get("targets"):
        expected = pd.DataFrame(targets).T
        assert (
            abs((plan.targets[expected.columns] - expected) / expected.mean()).max(axis=None) < 1e-4
        )

    for method in answers.keys() & {"centralised", "wang", "arocena"}:
        plan = allocate(study.table, study.scenario, method)
        found = {
            "P1": plan.achievement["P1"],
            "gain": gain(plan, {"input": 1, "undesirable": 1, "output": -1}),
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


@pytest.mark.parametrize(
    ("table", "published", "inputs"),
    [
        ("us_follow_through_schools", "follow_through", 5),
        ("japan_public_hospitals", "japan_hospitals", 2),
        ("norway_courts", "norway_courts", 3),
    ],
)
def test_published_radial_scores(reference, table, published, inputs):
    table = read_table(reference / "tables" / f"{table}.csv")
    theirs = pd.read_csv(reference / "published" / f"{published}_radial_super.csv", index_col=0)
    roles = {
        n: {"role": "input" if q < inputs else "output"}
        for q, n in enumerate(table.numeric_columns)
    }
    ours = assess(table, Scenario.from_dict({"variables": roles})).radial
    theirs = theirs.loc[ours.index].replace([np.inf, -np.inf], np.nan)
    for returns in ("vrs", "crs"):
        expected = {
            "input": theirs[f"radial_input_{returns}"],
            "output": 1 / theirs[f"radial_output_{returns}"],
            "super": theirs[f"super_input_{returns}"],
        }
        for name, scores in expected.items():
            assert ours[f"{name}_{returns}"].tolist() == pytest.approx(
                scores.tolist(), rel=1e-6, nan_ok=True
            )
    scale = theirs["radial_input_crs"] / theirs["radial_input_vrs"]
    assert ours["scale_efficiency"].tolist() == pytest.approx(scale.tolist(), rel=1e-6)


def guo_tanaka(reference):
    roles = {"x1": "input", "x2": "input", "y1": "output", "y2": "output"}
    variables = {n: {"role": r, "low": f"{n}_low", "high": f"{n}_high"} for n, r in roles.items()}
    table = read_table(reference / "tables" / "guo_tanaka_fuzzy.csv")
    return Study(table, Scenario.from_dict({"variables": variables}))


def polish_zones(reference):
    return load_study(reference / "cases" / "polish_zones.toml")


@pytest.mark.parametrize("source", [guo_tanaka, polish_zones])
def test_published_score_ranges(reference, source):
    study = source(reference)
    published = pd.read_csv(reference / "published" / f"{source.__name__}_ranges.csv", index_col=0)
    for alpha, rows in published.groupby("alpha"):
        ranges = assess(study.table, study.scenario.edit(caution=1.0 - alpha)).score_range
        for returns, theirs in rows.groupby("returns"):
            ours = ranges.loc[theirs.index, [f"worst_{returns}", f"best_{returns}"]]
            assert ours.to_numpy() == pytest.approx(theirs[["worst", "best"]].to_numpy(), abs=1e-5)


@pytest.fixture
def spain(reference):
    return load_study(reference / "cases" / "spain2023_three_by_slack.toml")


def test_one_per_cent_of_noise_moves_no_even_target_by_two_points(spain):
    plan, random = spain.plan(), np.random.default_rng(0)
    for _trial in range(20):
        noisy = allocate(
            plan.observed * random.uniform(0.99, 1.01, plan.observed.shape), spain.scenario
        )
        assert abs(noisy.change_pct - plan.change_pct).max(axis=None) < 2


def test_twelve_universities_could_not_attain_a_flat_cut(spain):
    assert len(spain.plan("flat").unattainable) == 12


def test_a_new_table_with_four_goals_gives_the_defensible_plan(spain):
    scenario = first_scenario(spain.table)
    for column in ("Master_students", "PhD_students"):
        scenario = with_role(scenario, column, None)
    assert allocate(spain.table, scenario).targets.equals(spain.observations.values)
    scenario = with_goals(scenario, spain.plan().totals["goal_pct"].to_dict())
    assert allocate(spain.table, scenario).targets.to_numpy() == pytest.approx(
        spain.plan().targets.to_numpy()
    )


def test_the_suspects_among_real_units(reference, spain):
    hospitals = load_study(reference / "cases" / "hospitals_958_screened.toml")
    assert len(hospitals.problem.suspects) == 8
    assert hospitals.problem.suspects.keys() >= hospitals.scenario.units.keys()
    assert spain.problem.suspects == {}
