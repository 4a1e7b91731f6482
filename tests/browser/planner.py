"""What a visitor does on a page."""

import io
import json

import pandas as pd
from playwright.sync_api import expect

IDLE = "[data-test-script-state=notRunning]:not(:has([data-testid=stSkeleton]))"


class Planner:
    def __init__(self, page):
        self.page, self.main = page, page.get_by_test_id("stMain")
        self.headline = self.main.locator("h1")
        page.set_default_timeout(30_000)

    def open(self, address):
        self.page.goto(address)
        expect(self.headline).to_be_visible()
        return self.settled()

    def settled(self):
        """Idle twice running, since a slider waits a moment before it reports."""
        for _check in range(2):
            self.page.wait_for_timeout(250)
            self.page.wait_for_selector(IDLE)
        return self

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
        self.box(name).fill(str(value))
        self.box(name).press("Enter")
        return self.settled()

    def slide(self, name, steps):
        for _step in range(abs(steps)):
            self.page.get_by_role("slider", name=name).press(
                "ArrowRight" if steps > 0 else "ArrowLeft"
            )
        return self.settled()

    def choose(self, name, option):
        self.page.get_by_role("combobox", name=name).click()
        self.page.get_by_role("option", name=option, exact=True).click()
        return self.settled()

    def upload(self, name, content, which=0):
        file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
        with self.page.expect_response(lambda response: response.request.method == "PUT"):
            self.page.locator("input[type=file]").nth(which).set_input_files(file)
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
        script = "plots => plots.map(p => JSON.stringify(p.data.map(t => [t.y, t.z, t.median])))"
        return self.main.locator(".js-plotly-plot").evaluate_all(script)

    def rows(self, which=-1):
        """The rows of a table that are in view, as a screen reader gets them."""
        table = self.main.get_by_test_id("stDataFrame").nth(which)
        table.scroll_into_view_if_needed()
        self.page.wait_for_timeout(600)
        script = "rows => rows.map(row => [...row.cells].map(cell => cell.textContent))"
        return {row[0]: row[1:] for row in table.locator("tbody tr").evaluate_all(script)}
