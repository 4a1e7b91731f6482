"""The public API: what it exports, its docstrings, and that it agrees with the command line."""

import doctest
import inspect
import io
import pickle
import re
import shutil

import pandas as pd
import pytest

import lexgp_core as api
from tests.conftest import ROOT

NAMES = [name for name in api.__all__ if name != "__version__"]
UNITS = pd.DataFrame(
    {"Staff": [10, 20, 30, 25], "Papers": [10, 30, 35, 15]}, ["<b>A</b>", "B", "C", "D"]
)
SMALL = api.Scenario.from_dict(
    {
        "variables": {
            "Staff": {"role": "input", "weight": 1, "change_pct": -5},
            "Papers": {"role": "output", "weight": 1, "change_pct": 5},
        }
    }
)


@pytest.mark.parametrize("name", NAMES)
def test_each_name_is_documented_with_an_example_that_runs(name, tmp_path, monkeypatch):
    thing = getattr(api, name)
    text = inspect.cleandoc(thing.__doc__)
    if inspect.isfunction(thing):
        described = re.search(r"(?s)Parameters:(.*)Errors:\n +\w.*Example:", text)[1]
        labels = re.findall(r"(?m)^    ([\w, ]+):", described)
        assert ", ".join(labels).split(", ") == [*inspect.signature(thing).parameters]
    elif not issubclass(thing, Exception):
        assert "Attributes:" in text or "Parameters:" in text
    assert re.search(rf"`{name}[`(]", (ROOT / "docs/api.md").read_text("utf-8"))
    shutil.copytree(ROOT / "data", tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    names = {each: getattr(api, each) for each in NAMES}
    example = doctest.DocTestParser().get_doctest(text, names, name, None, 0)
    failed, tried = doctest.DocTestRunner(verbose=False).run(example)
    assert (failed, tried > 0) == (0, True)


def test_the_first_release_is_still_exported():
    first = "Assessment DataError LexGPError OptimisationError Plan Scenario Table allocate assess"
    assert {*first.split(), "read_table", "__version__"} <= {*api.__all__} <= {*dir(api)}
    assert not hasattr(api, "Study")


def test_a_question_about_a_file_carries_its_answers(tmp_path):
    (file := tmp_path / "t.csv").write_text(
        "Unit,Year,Staff\nA,2020,1\nB,2020,2\nA,2021,3\nB,2021,4"
    )
    with pytest.raises(api.ChoiceNeeded) as asked:
        api.read_table(file)
    assert (asked.value.option, asked.value.choices) == ("year", ("2020", "2021"))
    assert isinstance(asked.value, api.DataError)


def test_an_error_can_come_back_from_a_worker_process():
    with pytest.raises(api.DataError) as faulty:
        api.allocate(UNITS.assign(Staff=-1), SMALL)
    for error in (faulty.value, api.ChoiceNeeded("Which?", "year", ["2020"]), api.LimitsClash("a")):
        copy = pickle.loads(pickle.dumps(error))
        assert (type(copy), str(copy), vars(copy)) == (type(error), str(error), vars(error))


def test_clashing_limits_and_the_time_limit_are_told_apart(monkeypatch):
    with pytest.raises(api.LimitsClash):
        api.allocate(UNITS, SMALL.edit("units", "B", "variables", "Papers", min=99))
    whole = SMALL.edit("variables", "Staff", whole=True)
    with pytest.raises(api.LimitsClash):
        api.allocate(UNITS, whole.edit("units", "B", "variables", "Staff", min=20.2, max=20.8))
    monkeypatch.setenv("LEXGP_TIME_LIMIT", "0.000000001")
    with pytest.raises(api.Interrupted):
        api.allocate(UNITS, SMALL)


@pytest.mark.parametrize("ask", [api.allocate, api.assess])
def test_a_notebook_shows_names_as_text(ask):
    html = ask(UNITS, SMALL)._repr_html_()
    assert "&lt;b&gt;A&lt;/b&gt;" in html
    assert "<b>" not in html


def test_the_command_line_gives_the_same(lexgp, tmp_path):
    table, scenario = api.load()
    printed = pd.read_csv(io.BytesIO(lexgp("reach", "--format", "csv").stdout), index_col=0)
    found = api.reach(table, scenario)
    assert found.to_numpy() == pytest.approx(printed[found.columns].to_numpy())
    for of, command in (("flat", ["solve", "--method", "flat"]), ("assessment", ["assess"])):
        api.export(table, scenario, file := tmp_path / "out.csv", of=of)
        assert file.read_bytes() == lexgp(*command, "--format", "csv").stdout
    api.trend(table, scenario, "Y1", "Y4").export(file)
    assert file.read_bytes() == lexgp("trend", "--from=Y1", "--to=Y4", "--format=csv").stdout


@pytest.mark.parametrize(
    ("name", "options", "start"),
    [
        ("a.xlsx", {}, b"PK"),
        ("a.xlsx", {"of": "assessment"}, b"PK"),
        ("a.pdf", {"unit": "B"}, b"%PDF"),
    ],
)
def test_exports(name, options, start, tmp_path):
    api.export(UNITS, SMALL, tmp_path / name, language="es", **options)
    assert (tmp_path / name).read_bytes().startswith(start)


def test_every_figure_is_drawn():
    names = re.findall(r'"(\w+)"', re.search(r"(?s)name: (.*?)variable:", api.figure.__doc__)[1])
    names.remove("processes")
    for name in names:
        assert api.figure(UNITS, SMALL.edit(years=2), name, unit="B", against="Papers").data
    assert api.trend(*api.load(), "Y1", "Y4").figure("follow_up", "publications").data


def test_the_reasons_add_up():
    plan = api.allocate(UNITS, SMALL)
    rows = api.reasons(plan)
    total = rows[["today", "share", "slack", "rest"]].sum(axis=1)
    assert total.unstack()[[*UNITS]].to_numpy() == pytest.approx(plan.targets.to_numpy())
    assert [*api.reasons(api.allocate(UNITS, SMALL, "flat"))] == ["today", "target", "why"]


def test_suggestions_keep_to_the_ranges_given():
    best, *_others = api.suggest(UNITS, SMALL, "ambition", goals={"staff": (-7, 0)})
    assert best.totals["goal_pct"].tolist() == pytest.approx([-7, 5], abs=0.11)


def test_a_sampled_sweep_stays_between_the_ends():
    goals = api.sweep(UNITS, SMALL, goals={"Staff": [-4, -2]}, sample=3)["change_pct: Staff"]
    assert goals.nunique() == 3
    assert goals.between(-4, -2).all()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda *on: api.figure(*on, "chnges"), 'Did you mean "changes"'),
        (lambda *on: api.figure(*on, "steps"), "needs unit"),
        (lambda *on: api.figure(*on, "processes"), "needs scenario.processes"),
        (lambda *on: api.export(*on, "plan.doc"), "path cannot be"),
        (lambda *on: api.export(*on, "plan.pdf", of="flat"), "lexGP plan"),
        (lambda *on: api.export(*on, "plan.csv", unit="B"), "is a PDF"),
        (lambda *on: api.sweep(*on), "Nothing is varied"),
        (lambda *on: api.sweep(*on, goals={"Staff": []}), "list of numbers"),
        (lambda *on: api.sweep(*on, goals={"Staff": ["few"]}), "list of numbers"),
        (lambda table, _: api.sweep(table, api.Scenario(), goals={"Staff": [1]}), "No column"),
        (lambda table, _: api.figure(table, api.Scenario(), "changes"), "No column is an input"),
        (lambda *_on: api.load(leave_out=["UGR"]), 'unknown key, "leave_out"'),
        (lambda *on: api.sweep(*on, goals={"Staff": [1]}, sample=10**8), "smaller sample"),
        (lambda *on: api.robustness(*on, variations=0), "at least 1"),
        (lambda *on: api.robustness(*on, weight_pct=100), "less than 100"),
        (lambda *on: api.trend(*on, 2020, 2021), "no years"),
        (lambda *_on: api.trend(*api.load(), "Y4", "Y1"), "does not come after"),
    ],
)
def test_bad_arguments_are_explained(call, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(api.DataError, match=message):
        call(UNITS, SMALL)


def test_a_misspelt_variable_and_a_missing_file_get_their_own_remedies(sample, tmp_path):
    with pytest.raises(api.DataError, match='Did you mean "Publications"'):
        sample.scenario.edit("variables", "Publicatons", change_pct=5)
    joining = sample.scenario.edit("data", file="lexgp:sample", join=[{"file": "more.csv"}])
    (path := tmp_path / "s.toml").write_text(joining.to_toml(), "utf-8")
    with pytest.raises(api.DataError, match=f'"more.csv", which is not in "{tmp_path}"'):
        api.load(path)


def test_a_trend_that_few_units_have_an_index_for_says_so(sample):
    scenario = sample.scenario
    assert "too few" not in " ".join(api.trend(sample.table, scenario, "Y1", "Y4").warnings)
    kinds = scenario.edit("data", kind_column="Region")  # so that each has few peers
    found = api.trend(sample.table, kinds, "Y1", "Y4")
    known = found.units["malmquist"].count()
    assert f"rests on only {known} of the 47 universities" in " ".join(found.warnings)
