"""Radial scores and influence, with kinds and barred peers, against the plain reference."""

import numpy as np
import pytest

from lexgp_core import Scenario, assess
from lexgp_core.solver import lexicographic
from tests.made_up import random_case, small
from tests.reference import Reference


@pytest.fixture(params=range(500, 512))
def case(request, monkeypatch):
    monkeypatch.setattr(lexicographic, "BLOCK_SIZE", 64 if request.param % 2 else 3)
    frame, settings = random_case(request.param, sharing=True)
    return frame, settings, assess(frame, Scenario.from_dict(settings))


def test_radial_scores(case):
    frame, settings, assessment = case
    plain = Reference(frame, settings | {"by_slack": 0})
    for short, returns in {"vrs": "variable", "crs": "constant"}.items():
        for name, side in {"input": "input", "output": "output", "super": "input"}.items():
            expected = plain.radial(side, returns, without_itself=name == "super")
            found = assessment.radial[f"{name}_{short}"].to_numpy()
            assert found == pytest.approx(expected, abs=1e-6, nan_ok=True)


def test_influence_is_what_goes_when_the_peer_is_barred(case):
    frame, settings, assessment = case
    scenario, whole = Scenario.from_dict(settings), assessment.scores["vrs"].sum()
    for unit in {*assessment.peers["peer"].value_counts().index[:3], frame.index[1]}:
        left = assess(frame, scenario.edit("units", unit, peer=False)).scores["vrs"].sum()
        assert assessment.influence[unit] * whole == pytest.approx(whole - left, abs=1e-9)


def test_scores_by_hand():
    scores = assess(*small({"A": (2, 1), "B": (4, 4), "C": (8, 4)})).radial
    assert scores.loc["C"].tolist() == pytest.approx([0.5, 0.5, 1, 0.5, 0.5, 0.5, 1])
    assert scores.loc["A"].tolist() == pytest.approx([1, 0.5, 1, 0.5, 2, 0.5, 0.5])
    assert np.isnan(assess(*small({"A": (2, 1), "B": (4, 4)})).radial.loc["B", "super_vrs"])
