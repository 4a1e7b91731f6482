import pandas as pd
import pytest

from data.make_sample import EFFICIENT, TABLE_1, make_sample
from lexgp_core import allocate
from lexgp_core.tables.sample import presets
from tests.conftest import ROOT


def test_the_file_is_what_the_script_makes():
    shipped = pd.read_csv(ROOT / "data" / "universities.csv")
    pd.testing.assert_frame_equal(shipped, make_sample().reset_index(drop=True))


def test_it_has_the_papers_statistics(sample):
    values = sample.observations.values
    assert len(values) == 47
    for name, (least, most, total, _places) in TABLE_1.items():
        found = [values[name].min(), values[name].max(), values[name].sum()]
        assert found == pytest.approx([least, most, total], abs=1e-6)


def test_it_tells_the_papers_story(sample):
    scores = sample.assessment().scores["vrs"]
    assert set(scores.index[scores == 0]) == set(EFFICIENT)
    assert scores.idxmax() == "EHU"


@pytest.mark.parametrize("name", presets())
def test_each_presets_goals_can_be_met(sample, name):
    assert presets()[name].name == name
    assert allocate(sample.table, presets()[name]).achievement["P1"] == 0


def test_an_edited_copy_is_still_called_illustrative_and_other_figures_are_not(sample):
    frame = sample.observations.values.copy()
    frame.iloc[0, 1] += 1
    scenario = sample.scenario.edit("data", group_column=None)
    assert "illustrative" in allocate(frame.iloc[:30], scenario).warnings[0]
    assert allocate(frame + 1, scenario).warnings == ()
