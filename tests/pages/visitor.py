"""What a visitor does on a page, where no browser is needed to see it."""

import json
import sys
from unittest.mock import patch

import streamlit as st
from streamlit.components.v2 import manifest_scanner
from streamlit.testing.v1 import AppTest

from pages.parts import downloads
from tests.conftest import ROOT

FUNDING = "Goal for Public funding"


class Visitor:
    """On the whole dashboard. It finds a control by the start of its label."""

    def __init__(self, **query):
        self.app = AppTest.from_file(ROOT / "pages/shell.py", default_timeout=60)
        self.app.query_params, self._opened = query, {}

    def run(self):
        for key, value in self._opened.items():
            self.app.session_state[key] = value
        main = sys.modules["__main__"]
        with (
            # Each AppTest would search every installed package for components. LexGP uses none.
            patch.object(manifest_scanner, "scan_component_manifests", list),
            patch.object(st, "download_button", wraps=st.download_button) as self._downloads,
        ):
            self.app.run()
        sys.modules["__main__"] = main  # or a later test's spawned workers would run the script
        assert not self.app.exception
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

    def download(self, label):
        calls = self._downloads.call_args_list
        with patch.object(downloads, "SETTLE_SECONDS", 0):  # no edit is on its way here
            return next(call.args[1] for call in calls if call.args[0].startswith(label))()

    def plan(self):
        return json.loads(self.download("JSON"))

    def charts(self):
        """The figures that each is given to draw."""
        specs = [json.loads(chart.proto.spec) for chart in self.app.main.get("plotly_chart")]
        keys = ("x", "y", "z", "median")
        return [[[trace.get(key) for key in keys] for trace in spec["data"]] for spec in specs]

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
        kinds = ("title", "markdown", "text", "info", "success", "error", "warning", "html")
        bodies = [each.proto.body for kind in kinds for each in self.app.main.get(kind)]
        bodies += [link.proto.label for link in self.app.main.get("page_link")]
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
