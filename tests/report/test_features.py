"""Whole numbers, margins, processes and unwanted results in the tables, charts and exports."""

import io
import json

import numpy as np
import openpyxl
import pandas as pd
import plotly.graph_objects as go
import pytest

from lexgp_core import Scenario, allocate, assess
from lexgp_core.advice.reach import reach
from lexgp_core.base.language import speaking
from lexgp_core.planning.loading import load_study
from lexgp_core.report.charts.changes import changes
from lexgp_core.report.charts.processes import processes
from lexgp_core.report.charts.style import BLUE, GOAL, literal
from lexgp_core.report.exhibits import efficiency
from lexgp_core.report.exhibits import plan as tables
from lexgp_core.report.exhibits.unit import one_unit, peers_beside
from lexgp_core.report.explain.why import Reasons
from lexgp_core.report.export.briefing import briefing, unit_sheet
from lexgp_core.report.export.tidy import exhibit_rows
from lexgp_core.report.export.workbook import plan_workbook
from tests.report.export.test_briefing import pages
from tests.report.mixed import RESEARCH, SETTINGS, TEACHING, figures, mixed

WORSE = {
    TEACHING: {"Students": 1, "Staff": 1.02, "Dropouts": 1.05, "Doctors": 0.99},
    RESEARCH: {"Staff": 1.02, "Doctors": 1.01, "Papers": 1},
}
"""Half of each margin. The link is worse when lower for its maker, and higher for its user."""


@pytest.fixture(scope="module")
def study():
    return mixed()


@pytest.fixture(scope="module")
def continuous(study):
    return allocate(figures(), study.scenario.edit("variables", "Staff", whole=None))


@pytest.fixture
def file(study, tmp_path):
    figures().to_csv(tmp_path / "table.csv")
    (path := tmp_path / "mixed.toml").write_text(
        study.scenario.edit("data", file="table.csv").to_toml()
    )
    return path


def cells(exhibit):
    rows = pd.DataFrame(exhibit.written(), columns=[column.heading for column in exhibit.columns])
    return rows.set_index(rows.columns[0])


def test_each_process_lists_its_peers_at_figures_that_add_up_to_their_mix(study):
    plan, own_peers = study.plan(), 0
    for unit in plan.targets.index:
        exhibit = peers_beside(plan, unit)
        rows = exhibit_rows(exhibit).set_axis(["label", "share", *figures()], axis=1)
        for process, worse in WORSE.items():
            part = rows.set_axis(exhibit.units)[rows["label"].str.startswith(process).to_numpy()]
            peers, mix, names = part.iloc[:-1], part.iloc[-1], list(worse)
            for peer, row in peers.iterrows():
                expected = figures().loc[peer, names] * (1 if peer == unit else pd.Series(worse))
                assert row[names].tolist() == pytest.approx(expected.tolist())
                assert row["label"].endswith("with caution") == (peer != unit)
                own_peers += peer == unit
            assert mix[names].tolist() == pytest.approx(list(peers["share"] @ peers[names] / 100))
            assert mix.drop(["label", "share", *names]).isna().all()
    assert own_peers


def test_a_peer_in_two_processes_counts_once_for_a_target(study):
    peers = study.plan().peers.query("unit != peer")
    assert peers.duplicated(["unit", "peer"]).any()
    exhibit = efficiency.peers_in_use(study.plan(), study.assessment())
    counts = dict(zip(exhibit.units, exhibit.columns[1].values, strict=True))
    assert counts == peers.groupby("peer")["unit"].nunique().to_dict()


def test_whole_targets_have_no_decimals_and_the_continuous_ones_beside_them(study, continuous):
    plan, heading = study.plan(), "Without whole numbers"
    staff = cells(tables.allocation(plan, "Staff"))
    assert staff["Target"].tolist() == [f"{t:.0f}" for t in plan.targets["Staff"]]
    assert staff[heading].tolist() == [f"{t:.1f}" for t in continuous.targets["Staff"]]
    totals, levels = exhibit_rows(tables.totals(plan)), exhibit_rows(tables.levels(plan))
    assert totals[heading].tolist() == pytest.approx(continuous.totals["plan"].tolist())
    assert levels[heading].tolist() == pytest.approx([*continuous.achievement.values()])
    assert levels["Value"][1] > levels[heading][1]
    assert heading not in cells(tables.allocation(continuous, "Staff"))


def test_a_held_unit_keeps_its_fraction_in_a_whole_column(study):
    plan = study.under(study.scenario.edit("units", "U0", hold=True)).plan()
    assert cells(tables.allocation(plan, "Staff"))["Target"]["U0"] == "154.1"


def test_a_link_has_a_target_and_no_goal(study):
    plan = study.plan()
    link = cells(one_unit(Reasons(plan), "U3")).loc["Doctors (link)"]
    assert link["Target"] == f"{plan.targets['Doctors']['U3']:.2f}" != link["Today"]
    assert (link["Its share"], link["The rest"]) == ("–", "–")
    assert "Own goal" not in cells(tables.allocation(plan, "Doctors"))


def test_a_fall_in_an_unwanted_result_is_drawn_as_a_gain(study):
    for name, colour in (("Dropouts", BLUE), ("Staff", GOAL)):
        chart = changes(study.plan(), name)
        (bars,) = chart.data
        assert {c for c, x in zip(bars.marker.color, bars.x, strict=True) if x < 0} == {colour}
        assert ("less is better" in chart.layout.xaxis.title.text) == (name == "Dropouts")


def places(scenario):
    notes = go.Figure(processes(scenario).to_dict()).layout.annotations  # which validates it
    return {note.text: (note.x, note.y) for note in notes}


def test_the_diagram_puts_a_link_between_its_maker_above_and_its_user_below(study):
    at = places(study.scenario)
    teaching, research = (
        at[f"<b>{name}</b>"] for name in (literal("=Teachin…b>$x$</b>"), RESEARCH)
    )
    assert teaching[1] < at["Doctors"][1] < research[1]
    assert at["Students"][0] == at["Staff (shared)"][0] < 0 < at["Dropouts (less is better)"][0]
    assert len(set(at.values())) == len(at)


def test_the_diagram_draws_a_half_finished_set_up():
    def drawn(**listed):
        return places(Scenario.from_dict(SETTINGS | {"processes": listed}))

    assert [*drawn()] == ["In no process yet: Students, Staff, Dropouts and 2 more"]
    circle = drawn(
        A={"inputs": ["papers"], "outputs": ["Doctors"]},
        B={"inputs": ["Doctors"], "outputs": ["Papers", "Gone"]},
        C={},
    )
    assert {"Papers (from B)", "Papers (to A)", "Gone", "<b>C</b>"} < set(circle)


def test_solve_gives_the_continuous_levels_and_the_peers_by_process(lexgp, file, continuous):
    document = json.loads(lexgp("solve", file, "--format", "json").stdout)
    assert document["continuous"] == pytest.approx(continuous.achievement)
    for unit, mixes in document["peers"].items():
        assert [sum(mixes[process].values()) for process in WORSE] == pytest.approx([1, 1])
        papers = sum(w * figures()["Papers"][peer] for peer, w in mixes[RESEARCH].items())
        assert papers == pytest.approx(document["targets"][unit]["Papers"])
    rows = pd.read_csv(io.BytesIO(lexgp("solve", file, "--format", "csv").stdout))
    assert set(rows["variable"][rows["goal"].isna()]) == {"Doctors"}
    assert rows["continuous_target"].tolist() == pytest.approx(np.ravel(continuous.targets))
    assert f"{RESEARCH} " in lexgp("solve", file).stdout.decode().split("Share")[-1]
    assert not {"continuous", "peers"} & set(json.loads(lexgp("solve", "--format", "json").stdout))


def test_assess_gives_each_range_and_each_process_in_every_format(lexgp, file, study):
    units = json.loads(lexgp("assess", file, "--format", "json").stdout)["units"]
    roles = {"Staff": "input", "Doctors": "input", "Papers": "output"}
    alone = Scenario.from_dict({"variables": {name: {"role": r} for name, r in roles.items()}})
    research = assess(figures(), alone).radial
    rows = pd.read_csv(io.BytesIO(lexgp("assess", file, "--format", "csv").stdout), index_col=0)
    shown = exhibit_rows(efficiency.radial(study.assessment(), variable_returns=False))
    for returns in ("vrs", "crs"):
        key, ends = f"input_{returns}", units["U2"]["score_range"][returns]
        assert ends["worst"] < units["U2"][key] < ends["best"]
        assert [rows[f"{end}_{returns}"]["U2"] for end in ends] == pytest.approx([*ends.values()])
        scores = pytest.approx(research[key].tolist())
        assert [unit["processes"][RESEARCH][key] for unit in units.values()] == scores
        assert rows[f"{RESEARCH}: {key}"].tolist() == scores
    assert (shown[f"{RESEARCH}: input score"] / 100).tolist() == scores
    assert shown["Input score at worst"][2] == pytest.approx(100 * ends["worst"])


def test_reach_gives_the_margin_of_safety_and_the_reach_without_caution(lexgp, file, study):
    document = json.loads(lexgp("reach", file, "--format", "json").stdout)
    certain, margin = study.scenario, document["safety_margin_pct"]
    for name in certain.variables:
        certain = certain.edit("variables", name, margin_pct=None, whole=None)
    staff = document["variables"]["Staff"]
    reported = reach(study.under(certain))["best_change_pct"]["Staff"]
    assert staff["best_change_pct"] > staff["best_change_pct_without_caution"]
    assert staff["best_change_pct_without_caution"] == pytest.approx(reported)
    for tried in (margin, margin + 0.02):
        wary = certain.edit(caution=1.0)
        for name in wary.variables:
            wary = wary.edit("variables", name, margin_pct=tried)
        assert allocate(figures(), wary).totals["met"].all() == (tried == margin)
    assert f"{int(10 * margin) / 10}% worse" in lexgp("reach", file).stdout.decode()
    file.write_text(file.read_text().replace("change_pct = -4", "change_pct = -90"))
    assert json.loads(lexgp("reach", file, "--format", "json").stdout)["safety_margin_pct"] is None


@pytest.mark.parametrize("method", ["lexgp", "flat", "wang"])
def test_a_workbook_holds_its_targets_and_gives_them_again(study, method, tmp_path):
    (path := tmp_path / "plan.xlsx").write_bytes(plan_workbook(study, method))
    book, targets = openpyxl.load_workbook(path), study.plan(method).targets
    columns = {
        column[0].value: column[1:] for column in book["Allocation"].iter_cols(None, None, 4, 13)
    }
    for name, title in (("Staff", "Staff"), ("Doctors", "Doctors (link)")):
        found = [cell.value for cell in columns[f"{title}: Target"]]
        assert found == pytest.approx(targets[name].tolist())
    assert {cell.number_format for cell in columns["Staff: Target"]} == {"#,##0"}
    formulas = [c for sheet in book for row in sheet for c in row if c.data_type == "f"]
    assert all(cell.value.startswith("=SUM(") for cell in formulas)
    assert load_study(path).plan(method).targets.equals(targets)


def test_the_pdfs_say_what_the_features_mean(study):
    first, *rest = pages(briefing(study))
    for expected in ("% worse than reported", "Without whole numbers", "Dropouts (less is better)"):
        assert expected in first
    for expected in ("Change in Dropouts", "The caution costs reach", "Doctors (link)", TEACHING):
        assert expected in " ".join(rest)
    assert "optim" not in " ".join([first, *rest]).lower()
    with speaking("es"):
        (sheet,) = pages(unit_sheet(study, "U3"))
    assert f"{TEACHING}: U7" in sheet
