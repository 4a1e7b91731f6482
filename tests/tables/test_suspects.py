import numpy as np
import pandas as pd
import pytest

from lexgp_core import Scenario, allocate, assess
from lexgp_core.planning.study import Study
from lexgp_core.report.explain.findings import suspect_peers
from lexgp_core.report.explain.why import Reasons
from lexgp_core.tables.table import from_frame

ROLES = {"Beds": "input", "Staff": "input", "Stays": "output", "Visits": "output"}
SCENARIO = Scenario.from_dict({"variables": {name: {"role": role} for name, role in ROLES.items()}})


@pytest.fixture
def frame():
    random = np.random.default_rng(0)
    figures = random.lognormal(5, 0.8, (60, 1)) * random.lognormal(0, 0.15, (60, 4))
    return pd.DataFrame(figures, [f"H{r}" for r in range(60)], list(ROLES))


@pytest.mark.parametrize(
    ("column", "factor", "is_flagged"),
    [
        ("Staff", 0.1, True),
        ("Staff", 0, True),
        ("Visits", 10, True),
        ("Staff", 10, False),
        ("Visits", 0.1, False),
        ("Visits", 0, False),
        ("Staff", 0.45, False),
    ],
)
def test_only_a_figure_that_flatters_by_far_is_flagged(frame, column, factor, is_flagged):
    frame.loc["H7", column] *= factor
    suspect = assess(frame, SCENARIO).suspect
    assert suspect.index[suspect].tolist() == ["H7"] * is_flagged


def test_zeros_are_no_sign_where_they_are_common(frame):
    frame.iloc[:10, 0] = 0
    assert not assess(frame, SCENARIO).suspect.any()


def test_a_target_that_rests_on_a_suspect_says_so_until_it_is_barred(frame):
    frame.loc[["H7", "H9"], "Staff"] /= 20
    study = Study(from_frame(frame), SCENARIO)
    unit, peer, _weight = study.plan().on_suspects.iloc[0]
    assert f"{peer} (Staff is 1/" in Reasons(study.plan()).warning(unit)
    assert "rest on peers that look wrong" in study.plan().warnings[0]

    one, both = suspect_peers(study, [peer])
    assert (one.scenario.units.keys(), both.scenario.units.keys()) == ({peer}, {"H7", "H9"})
    mended = allocate(frame, both.scenario)
    assert (mended.warnings, Reasons(mended).warning(unit)) == ((), "")
    assert Reasons(mended).warning("H7").startswith("Check its own figures")


@pytest.mark.parametrize(
    ("role", "factor", "is_flagged"),
    [
        ("undesirable", 0.1, True),
        ("undesirable", 0, True),
        ("undesirable", 10, False),
        ("link", 0.1, True),
        ("link", 10, True),
    ],
)
def test_an_unwanted_result_flatters_when_low_and_a_link_either_way(
    frame, role, factor, is_flagged
):
    frame.loc["H7", "Stays"] *= factor
    scenario = SCENARIO.edit("variables", "Stays", role=role)
    if role == "link":
        scenario = scenario.edit("processes", "In", inputs=["Beds", "Staff"], outputs=["Stays"])
        scenario = scenario.edit("processes", "Out", inputs=["Stays"], outputs=["Visits"])
    found = Study(from_frame(frame), scenario).problem.suspects
    expected = {"H7": ("Stays", pytest.approx(factor, rel=0.4))}
    assert found == (expected if is_flagged else {})
