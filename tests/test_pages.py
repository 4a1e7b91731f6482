"""What the pages do, where no browser is needed to see it."""

import json
import re
import sys
from unittest.mock import patch

import pytest
import streamlit as st
from streamlit.components.v2 import manifest_scanner
from streamlit.testing.v1 import AppTest

from lexgp_core.base.text import percent
from lexgp_core.planning.problem import Problem
from lexgp_core.tables import cautions, observations
from pages.parts.session import Workspace
from tests.conftest import ROOT
from tests.tables.reading.files import read

FUNDING, RULE = "Goal for Public funding", "How should the change be shared?"


@pytest.fixture(autouse=True)
def _app_test(monkeypatch):
    # AppTest leaves its script as __main__, which a later test's spawned workers would run.
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
    # Each would search every installed package for Streamlit components. LexGP uses none.
    monkeypatch.setattr(manifest_scanner, "scan_component_manifests", list)


class Visitor:
    """On the whole dashboard. It finds a control by the start of its label."""

    def __init__(self):
        self.app = AppTest.from_file(ROOT / "pages/shell.py", default_timeout=60)
        self._opened = {}

    def run(self):
        for key, value in self._opened.items():
            self.app.session_state[key] = value
        assert not self.app.run().exception
        return self

    def go(self, page, **query):
        self.app.switch_page(f"{page}.py").query_params = query
        return self.run()

    def unfold(self, key, state=True):
        """AppTest cannot click an expander or a tab, nor does it keep one open."""
        self._opened[key] = state
        return self.run()

    def tab(self, label):
        return self.unfold("sidebar:en", label)

    def control(self, kind, label):
        return next(each for each in self.app.get(kind) if each.label.startswith(label))

    def set(self, kind, label, value):
        self.control(kind, label).set_value(value)
        return self.run()

    def type(self, label, text):
        return self.set("text_input", label, str(text))

    def press(self, label):
        return self.set("button", label, True)

    def upload(self, label, name, content):
        return self.set("file_uploader", label, (name, content, "application/octet-stream"))

    def use_table(self):
        """AppTest cannot follow a callback to another page."""
        with patch.object(st, "switch_page"):
            self.press("Use this table")
        return self.go("plan")

    def sees(self, text):
        assert text in self.text
        return self

    @property
    def text(self):
        kinds = ("title", "markdown", "text", "error", "warning", "html")
        bodies = [each.proto.body for kind in kinds for each in self.app.main.get(kind)]
        return " ".join(bodies).replace("\\", "").replace("\u2060", "")

    @property
    def study(self):
        return self.app.session_state["workspace"].study

    @property
    def limits_in_force(self):
        return [b.label for b in self.app.main.button if (b.key or "").startswith("in-force")]

    def table(self):
        """The page's first, under its headings."""
        table = self.app.main.dataframe[0]
        headings = {key: c.get("label") for key, c in json.loads(table.proto.columns).items()}
        return table.value.set_index("0").rename(columns=headings)


@pytest.fixture
def visitor():
    return Visitor().run()


def test_settings_with_no_plan_get_a_message_and_stay(visitor):
    visitor.type(FUNDING, -100).sees("Set a cut of less than 100%")
    assert visitor.control("text_input", FUNDING).value == "-100"
    visitor.set("selectbox", "Start from a preset", "Growth").sees("Goal of +35.0% met")
    for name in visitor.tab("Weights").study.scenario.adjustable:
        visitor.type(f"Weight of {name}", 0)
    visitor.sees("Every weight is zero")
    assert visitor.control("text_input", "Weight of Publications").value == "0"


def test_a_move_works_out_nothing_that_it_left_unchanged_or_that_is_not_on_screen(visitor):
    visitor.set("radio", RULE, "even").type("Goal for Publications", 2.75)
    with (
        patch.object(Problem, "solve", autospec=True, side_effect=Problem.solve) as solve,
        patch.object(observations, "figure_faults") as checks,
        patch.object(cautions, "looks_like_rate") as cautioned,
    ):
        visitor.type(FUNDING, -1.0625).sees("Goal of −1.1% met")
    solved = [call.args[1].__name__ for call in solve.call_args_list]
    assert solved == ["lexgp", "_largest_fraction"]  # the second is for a warning on the page
    assert (checks.called, cautioned.called) == (False, False)


def test_a_cap_on_cuts_and_a_hold_show_in_the_table(visitor):
    visitor.type(FUNDING, -5).tab("Limits").unfold("limits:moves")
    visitor.type("Largest cut: Public funding", -10)
    visitor.go("units", unit="EHU").unfold("terms").set("toggle", "Hold EHU as it is", True)
    visitor.sees("EHU is held as it is today")
    assert "EHU · Held as today: Yes" in visitor.limits_in_force
    rows = visitor.go("plan").set("selectbox", "Variable", "Public funding").table()
    held = rows[rows.index.str.startswith("EHU")].iloc[0]
    assert (held["Target"], held["Limit reached"]) == (held["Today"], "Held as today")
    assert rows["Change, %"].min() == pytest.approx(-10)
    assert rows["Limit reached"].iloc[0] == "Largest cut"


def test_clashing_limits_name_the_way_out_and_can_be_removed(visitor):
    visitor.go("units").unfold("terms").type("Own maximum", 1000)
    visitor.sees("The nearest maximum that works is")
    assert visitor.control("text_input", "Own maximum").value == "1,000"
    (limit,) = visitor.limits_in_force
    visitor.press(limit).sees("(EHU), the plan means")
    assert visitor.control("text_input", "Own maximum").value == ""


def test_a_limit_on_every_cut_holds_for_every_input_and_each_can_be_removed(visitor):
    def deepest():
        return visitor.study.plan().change_pct[["Public funding", "Labour costs"]].min()

    assert (visitor.sees("No limits").limits_in_force, deepest().max() < -16) == ([], True)
    visitor.tab("Limits").press("Limit every cut to 15%").sees("changes by −15.0%")
    assert deepest().tolist() == pytest.approx([-15, -15])
    assert visitor.control("text_input", "Largest cut in any input").value == "15"
    funding, labour = visitor.limits_in_force
    assert funding == "Public funding · Largest cut: 15%"
    assert visitor.press(funding).limits_in_force == [labour]
    assert deepest()["Public funding"] < -16
    visitor.type("Largest cut in any input", "-12 %")
    assert deepest().tolist() == pytest.approx([-12, -12])


def test_units_opens_on_the_one_that_loses_most_unless_the_address_names_another(visitor):
    change = visitor.type(FUNDING, -30).study.plan().change_pct
    worst = change[["Public funding", "Labour costs"]].min(axis=1).idxmin()
    assert worst != change.index[0]
    visitor.sees(f"({worst}) loses most").go("units").sees(f"({worst}), the plan means")
    visitor.go("units", unit="UGR").sees("For Universidad de Granada (UGR), the plan means")
    visitor.go("units", unit="Nowhere").sees('has no "Nowhere"').sees(f"({worst}), the plan means")


def test_the_rule_is_one_question_and_fairness_offers_only_what_acts_under_it(visitor):
    answers = ["Share evenly", "Stay closest to the goals", "Take every saving"]
    question = visitor.tab("Fairness").control("radio", RULE)
    assert (question.options, len(set(question.proto.captions))) == (answers, 3)
    always = {"Ask more of those with more slack", "Each one's share of a change"}
    always |= {"Spread a shortfall over the system goals", "Returns to scale"}
    largest_miss, printed = (
        "Count the largest miss of own goals more",
        "Third level (P3) as printed",
    )
    offers = {"even": set(), "closest": {largest_miss}, "efficient": {largest_miss, printed}}
    headlines = set()
    for rule, offered in offers.items():
        headlines.add(visitor.set("radio", RULE, rule).app.main.text[0].value)
        assert visitor.study.scenario == visitor.study.scenario.under_rule(rule)
        tab = visitor.control("tab", "Fairness")
        assert {each.label for each in [*tab.slider, *tab.radio, *tab.toggle]} == always | offered
    assert len(headlines) == 3


def test_a_floor_per_head_says_who_it_lifts(visitor):
    def per_head():
        targets = visitor.study.plan().targets
        return (targets["Public funding"] / targets["Students"]).sort_values()

    before = per_head()
    floor = round(before.iloc[1:3].mean(), 2)
    visitor.tab("Limits").unfold("limits:heads").type("Floor per head", f"{floor} k€")
    lifted = re.search(r"on Public funding lifts \d+ universities \((.*?)\)", visitor.text)[1]
    assert set(before.index[:2]) <= set(re.split(", | and ", lifted))
    assert per_head().min() == pytest.approx(floor)


@pytest.mark.parametrize("page", ["plan", "units"])
def test_a_suspect_peer_in_an_upload_is_warned_of_and_one_click_bars_it(visitor, page, monkeypatch):
    monkeypatch.setattr(st, "switch_page", lambda _page: None)  # AppTest's callbacks know no pages
    rows = [f"H{r},{100 + 10 * r},{900 + 90 * r + 70 * (r % 4)}" for r in range(30)]
    rows[20] = "H20,3,2700"
    content = "\n".join(["Hospital,Staff,Graduates", *rows]).encode()
    visitor.go("data").upload("Your table", "ours.csv", content)
    visitor.press("Use this table").go("plan").type("Goal for Staff", -5)
    unit, peer, _weight = visitor.study.plan().on_suspects.iloc[0]
    assert peer == "H20"
    visitor.go(page, unit=unit).sees("that look wrong: H20")
    visitor.press("Bar the suspect peer" if page == "plan" else "Bar H20 as a peer")
    assert "look wrong" not in visitor.text
    assert visitor.study.plan().on_suspects.empty
    assert [limit.split()[0] for limit in visitor.limits_in_force] == ["H20"]


def test_a_suggestion_gives_the_deepest_cut_that_it_promised(visitor):
    visitor.go("assistant").unfold("assistant:en", "Suggestions").press("Suggest scenarios")
    row = re.search(r"Deepest cut</th>(.*?)</tr>", visitor.text)[1]
    now, promised, *_others = re.findall(r"<td>(.*?)</td>", row)
    assert promised != now
    visitor.press("Apply suggestion 1").go("plan").sees(f"changes by {promised}")
    assert percent(visitor.table()["Change, %"].min()) == promised


def test_a_failed_upload_changes_nothing(visitor):
    visitor.type("Goal for Publications", 12).go("data")
    visitor.upload("Your table", "report.pdf", b"%PDF-1.7").sees('"report.pdf" is a PDF')
    scenario = b'[data]\nfile = "other.csv"\n[variables.X]\nrole = "input"'
    visitor.upload("Load a scenario", "s.toml", scenario).sees('no column "X"')
    visitor.sees('This scenario was made for "other.csv". Upload that table first.')
    visitor.go("plan").sees("Goal of +12.0% met")


def test_an_allow_list_with_no_provider_keeps_everyone_out(monkeypatch):
    monkeypatch.setenv("LEXGP_ALLOW", "ministry.example")
    visitor = Visitor().run().sees("only half set up")
    assert not visitor.go("data").sees("only half set up").app.slider


def test_a_table_too_large_to_show_is_cut_and_can_be_searched():
    def page():
        from lexgp_core.report.exhibits.exhibit import AMOUNT, Column, Exhibit
        from pages.parts import show

        names = Column("Unit", [f"U{r}" for r in range(100)])
        show.table(Exhibit("", [names, Column("x", range(100), AMOUNT)]), key="t", most_cells=20)

    app = AppTest.from_function(page, default_timeout=60).run()
    assert len(app.dataframe[0].value) == 10
    assert app.text_input[0].input("u99").run().dataframe[0].value["0"].tolist() == ["U99"]


def test_undo_steps_back_through_edits_and_tables(sample):
    workspace = Workspace(sample, sample.scenario)
    workspace.edit(finish="closest")
    workspace.edit("units", "UGR", hold=True)
    held = workspace.study.scenario
    workspace.open(read("Unit,a\nA,1\nB,2"), held)
    for expected in (held, sample.scenario.edit(finish="closest"), sample.scenario):
        workspace.undo()
        assert (workspace.study.table, workspace.study.scenario) == (sample.table, expected)
    assert (workspace.opened, workspace.history) == (sample.scenario, ())


def test_the_margin_of_safety_waits_to_be_asked_for_each_plan(visitor):
    said = "can still be met if every peer's figures are"
    assert said not in visitor.text
    visitor.press("How wrong could the figures be").sees(f"{said} 3.7% worse")
    assert said not in visitor.type(FUNDING, -9).text


def test_one_margin_for_all_brings_the_caution_slider_and_goes_with_one_click(visitor):
    plain = visitor.study.scenario
    assert "Caution" not in [slider.label for slider in visitor.app.slider]
    visitor.go("data").unfold("features:").type("Margin of error of every variable", 2)
    visitor.use_table().set("slider", "Caution", 0.5).sees("50% of the way")
    assert visitor.limits_in_force == ["Margin of error: 2%", "Caution: 0.5"]
    assert visitor.press("Margin of error: 2%").study.scenario == plain.edit(name=None)


def test_processes_are_set_up_in_a_few_clicks_and_a_link_takes_limits_but_no_goal(visitor):
    credits = "Student credits"
    visitor.go("data").unfold("features:").press("Split into teaching and research")
    visitor.unfold("features:Processes").set("multiselect", "Research: uses", [])
    visitor.sees('"Research" uses nothing')
    visitor.set("multiselect", "Research: uses", ["Labour costs", credits])
    visitor.type("Name of process 1", "*Classes*").use_table()
    assert visitor.study.scenario.links == [credits]
    assert visitor.limits_in_force == [r"Processes: \*Classes\*, Research"]
    visitor.tab("Limits").unfold("limits:moves").unfold("terms").go("units", unit="EHU")
    visitor.type(f"Largest cut: {credits}", 0).sees("in *Classes* and")
    labels = [box.label for box in visitor.app.text_input]
    assert (labels.count("Own goal, %"), labels.count("Own minimum")) == (4, 5)
    goals = [box.label for box in visitor.tab("Goals").app.sidebar.text_input]
    assert (len(goals), f"Goal for {credits}, %" in goals) == (4, False)
    assert visitor.study.plan().change_pct[credits].min() > -1e-6


def test_an_unwanted_result_is_not_cut_with_the_inputs(visitor):
    visitor.go("data").set("selectbox", "Labour costs", "undesirable").use_table()
    visitor.tab("Limits").unfold("limits:moves").type("Largest cut in any input", 30)
    visitor.type("Largest fall: Labour costs", 40)
    assert visitor.limits_in_force == [
        "Public funding · Largest cut: 30%",
        "Labour costs · Largest fall: 40%",
    ]


def test_a_join_matches_on_full_names_keeps_the_regions_and_counts_the_unmatched_once(visitor):
    rows = [
        ("UA", "Alicante", "East", 9),
        ("UB", "Barcelona", "East", 7),
        ("UC", "Cádiz", "South", 8),
    ]
    staff = "University,Name,Region,Staff\n" + "\n".join(",".join(map(str, row)) for row in rows)
    graduates = "Centre,Graduates\nAlicante,5\nBarcelona,6\nCádiz,4\nVigo,3\nLugo,2"
    visitor.go("data").upload("Your table", "staff.csv", staff.encode()).unfold("joining")
    visitor.upload("Another file", "graduates.csv", graduates.encode())
    assert "is empty" not in visitor.sees("Not in every file: 2 universities.").text
    visitor.press("Leave out the 2").sees("2 are left out").use_table()
    observations = visitor.study.observations
    assert observations.values["Graduates"].to_dict() == {"UA": 5, "UB": 6, "UC": 4}
    assert observations.groups.tolist() == ["East", "East", "South"]
