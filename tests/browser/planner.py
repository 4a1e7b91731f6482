"""What a visitor does on a page."""

import io
import json
import time

import pandas as pd
from playwright.sync_api import expect
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

IDLE = "[data-test-script-state=notRunning]:not(:has([data-testid=stSkeleton]))"
PAINTED = "() => new Promise(done => requestAnimationFrame(() => setTimeout(done)))"
STILL = """() => Promise.allSettled(document.getAnimations()
    .filter(move => move.effect.getComputedTiming().endTime < Infinity)
    .map(move => move.finished)).then(() => {})"""
# A slider reports 200 ms after its last key. The page's timers fire in order, however busy it is.
AFTER_A_SLIDER_REPORTS = "() => new Promise(done => setTimeout(done, 220))"


class Planner:
    def __init__(self, page):
        self.page, self.main = page, page.get_by_test_id("stMain")
        self.headline, self.sidebar = self.main.locator("h1"), page.get_by_test_id("stSidebar")
        self.banners = self.main.locator("[class*=st-key-banner]")
        self.in_force = self.main.locator(".st-key-in-force")
        self._running, self._runs = False, 0
        page.set_default_timeout(30_000)
        page.on("websocket", self._listen)

    def _listen(self, socket):
        """The page looks idle between asking for a run and hearing of it. Its socket does not."""

        def sent(frame):
            if BackMsg.FromString(frame).HasField("rerun_script"):
                self._running, self._runs = True, self._runs + 1

        def received(frame):
            message = ForwardMsg.FromString(frame)
            if message.HasField("new_session"):
                self._running, self._runs = True, self._runs + 1
            elif message.HasField("script_finished"):
                self._running = message.script_finished == ForwardMsg.FINISHED_EARLY_FOR_RERUN

        socket.on("framesent", sent)
        socket.on("framereceived", received)

    def open(self, address):
        self.page.goto(address)
        expect(self.headline).to_be_visible()
        return self.settled()

    def forgotten(self):
        """To the server, the next address is opened by another browser."""
        self.page.goto("about:blank")
        self.page.context.clear_cookies()
        return self

    def speaking(self, language):
        """In a new tab, which the pages take for a browser in that language."""
        page = self.page.context.new_page()
        agent = {"userAgent": page.evaluate("navigator.userAgent"), "acceptLanguage": language}
        page.context.new_cdp_session(page).send("Emulation.setUserAgentOverride", agent)
        return Planner(page)

    def settled(self):
        """Every run that was asked for has ended and is drawn."""
        deadline = time.monotonic() + 60
        self.page.evaluate(PAINTED)
        while True:
            assert time.monotonic() < deadline, "the page never comes to rest"
            if self._running:
                self.page.wait_for_timeout(20)
                continue
            runs = self._runs
            self.page.locator(IDLE).wait_for()
            self.page.evaluate(PAINTED)
            if runs == self._runs:
                return self

    def slid(self):
        self.page.evaluate(AFTER_A_SLIDER_REPORTS)
        return self.settled()

    def go(self, name):
        self.page.get_by_test_id("stTopNavLink").filter(has_text=name).last.click()
        return self.settled()

    def press(self, name, within=None):
        (within or self.page).get_by_role("button", name=name).first.click()
        return self.settled()

    def click(self, text):
        self.page.get_by_text(text).first.click()
        return self.settled()

    def tab(self, name):
        self.page.get_by_role("tab", name=name).click()
        return self.settled()

    def box(self, name):
        return self.page.get_by_role("textbox", name=name).first

    def type(self, name, value):
        """Key by key, over what the box holds."""
        self.box(name).select_text()
        self.page.keyboard.type(f"{value}\n")
        return self.settled()

    def slide(self, name, steps):
        for _step in range(abs(steps)):
            self.page.get_by_role("slider", name=name).press(
                "ArrowRight" if steps > 0 else "ArrowLeft"
            )
        return self.slid()

    def choose(self, name, option):
        box = self.page.get_by_role("combobox", name=name)
        self.page.evaluate(STILL)  # any scrolling would close the list
        box.scroll_into_view_if_needed()
        self.page.evaluate(PAINTED)
        box.click()
        self.page.get_by_role("option", name=option, exact=True).click()
        return self.settled()

    def upload(self, name, content):
        file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
        uploader = self.page.locator("input[type=file]").first.element_handle()
        uploader.set_input_files(file)
        # The page answers each file with a new, empty uploader.
        self.page.wait_for_function("uploader => !uploader.isConnected", arg=uploader)
        return self.settled()

    def download(self, name):
        with self.page.expect_download() as started:
            self.main.get_by_role("button", name=name).first.click()
        return started.value.path().read_bytes()

    def plan(self):
        return json.loads(self.download("JSON"))

    def workbook(self, name="Excel workbook", sheet="Allocation"):
        return pd.read_excel(
            io.BytesIO(self.download(name)), sheet, header=3, index_col=0, engine="calamine"
        )

    def sees(self, text):
        expect(self.main).to_contain_text(text)
        return self

    def charts(self):
        """What each chart has drawn."""
        expect(self.main.locator(".js-plotly-plot")).to_have_count(
            self.main.get_by_test_id("stPlotlyChart").count()
        )
        script = (
            "plots => plots.map(p => JSON.stringify(p.data.map(t => [t.x, t.y, t.z, t.median])))"
        )
        return self.main.locator(".js-plotly-plot").evaluate_all(script)

    def rows(self, which=-1):
        """The rows of a table that are in view, as a screen reader gets them."""
        table = self.main.get_by_test_id("stDataFrame").nth(which)
        table.scroll_into_view_if_needed()
        table.locator("tbody tr").first.wait_for(state="attached")
        script = "rows => rows.map(row => [...row.cells].map(cell => cell.textContent))"
        return {row[0]: row[1:] for row in table.locator("tbody tr").evaluate_all(script)}
