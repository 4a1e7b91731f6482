"""What the pages' shared parts do, where no browser is needed to see it."""

import sys

from streamlit.testing.v1 import AppTest

from pages.parts.session import Workspace
from tests.tables.reading.files import read


def test_a_table_too_large_to_show_is_cut_and_can_be_searched(monkeypatch):
    # AppTest leaves its script as __main__, which a later test's spawned workers would run.
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])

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
