import json
import socket

import pytest

from tests.conftest import ROOT


def test_solve_prints_a_readable_plan_of_the_sample(lexgp):
    done = lexgp("solve")
    assert done.returncode == 0
    for expected in ("illustrative", "All 5 system goals are met", "6,159,236", "UNIRIOJA"):
        assert expected in done.stdout.decode()


@pytest.mark.parametrize("method", ["lexgp", "wang"])
def test_solve_as_json(lexgp, sample, method):
    document = json.loads(lexgp("solve", "--method", method, "--format", "json").stdout)
    assert document["achievement"] == sample.plan(method).achievement
    assert document["targets"] == sample.plan(method).targets.to_dict("index")
    assert "illustrative" in document["warnings"][0]


def test_assess_as_json(lexgp):
    units = json.loads(lexgp("assess", "--format", "json").stdout)["units"]
    efficient = {"vrs": 0, "crs": 0, "returns_to_scale": "constant", "suspect": False}
    efficient |= dict.fromkeys(
        ["input_vrs", "input_crs", "output_vrs", "output_crs", "scale_efficiency"], 1
    )
    assert units["UAB"].items() >= efficient.items()
    assert units["UPF"]["super_vrs"] >= units["UPF"]["super_crs"] > 1


def test_the_even_finish_and_the_flat_cut_add_their_keys(lexgp, sample):
    even = json.loads(lexgp("solve", ROOT / "data/even.toml", "--format", "json").stdout)
    assert 0 < even["least_P2"] < even["achievement"]["P2"]
    flat = json.loads(lexgp("solve", "--method", "flat", "--format", "json").stdout)
    assert "UAB" in flat["unattainable"]
    assert ("least_P2" in flat, "unattainable" in even) == (False, False)


@pytest.mark.parametrize("command", ["solve", "assess"])
@pytest.mark.parametrize(
    ("name", "start"), [("a.xlsx", b"PK"), ("a.csv", b"unit,"), ("a.json", b"{")]
)
def test_the_files_name_implies_its_format(lexgp, tmp_path, command, name, start):
    assert lexgp(command, "-o", tmp_path / name).stdout == b""
    assert (tmp_path / name).read_bytes().startswith(start)


def test_from_an_ambiguous_file_to_a_plan(lexgp, tmp_path):
    (table := tmp_path / "t.csv").write_text(
        "School;Staff;Graduates\n001;1.200;5\nNA;2.400;n/a\nC;900;7"
    )
    asked = lexgp("inspect", table)
    assert (asked.returncode, "--decimal" in asked.stderr) == (2, True)
    document = json.loads(lexgp("inspect", table, "--decimal", ",", "--format", "json").stdout)
    assert document["units"] == ["001", "NA", "C"]
    assert document["columns"] == {"Staff": [1200, 2400, 900], "Graduates": [5, None, 7]}

    lexgp("inspect", table, "--decimal", ",", "-o", scenario := tmp_path / "s.toml")
    assert '"Graduates" is empty for NA (row 3)' in lexgp("solve", scenario).stderr
    (mended := tmp_path / "u.csv").write_text(table.read_text().replace("n/a", "6"))
    targets = json.loads(lexgp("solve", scenario, "--data", mended, "--format", "json").stdout)[
        "targets"
    ]
    assert targets["NA"] == {"Staff": 2400, "Graduates": 6}
    for written_out in ('finish = "even"', 'share_by = "own"', "by_slack = 0.5"):
        assert written_out in scenario.read_text()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "absent.toml"], 'Cannot open "absent.toml"'),
        (["solve", ROOT / "data/universities.csv"], "needs a scenario"),
        (["solve", ROOT / "LICENSE"], "not valid TOML"),
        (["assess", "-o", "a.pdf"], "makes no .pdf"),
        (["solve", "--unit", "UGR", "-o", "a.csv"], "makes no .csv"),
        (["solve", "-o", "/no/such/folder/a.csv"], "Cannot write"),
        (["solve", "--method", "magic"], "magic"),
        (["inspect", ROOT / "data"], "Cannot open"),
    ],
)
def test_bad_input_exits_with_2_and_a_message(lexgp, arguments, message):
    done = lexgp(*arguments)
    assert (done.returncode, done.stdout) == (2, b"")
    assert message in done.stderr


def test_a_first_scenario_finds_its_table_which_no_output_may_replace(lexgp, tmp_path):
    text = "School;Staff;Graduates\nA;1.200;5\nB;2.400;6\nTotal;3.600;11"
    (table := tmp_path / "t.csv").write_text(text)
    (scenario := tmp_path / "sub/s.toml").parent.mkdir()
    lexgp("inspect", table, "--decimal", ",", "-o", scenario)
    assert "lexgp inspect" in lexgp("solve", "--data", table, "--decimal", ",").stderr
    reach = lexgp("reach", scenario, "--decimal", ",")
    assert (reach.returncode, "Total (4)" in reach.stderr) == (0, True)
    assert lexgp("solve", scenario, "-o", table).returncode == 2
    assert table.read_text() == text


def test_a_port_in_use(lexgp):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = lexgp("serve", "--port", taken.getsockname()[1])
    assert (done.returncode, "Choose another" in done.stderr) == (2, True)
