"""A move of one slider, on the server and in Chromium, beside the same move on a bare page.

The servers take turns, so that all meet the same noise.
"""

import shutil
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from playwright.sync_api import Page, expect, sync_playwright

from benchmarks.rows import Row, timed
from benchmarks.servers import RELEASED, bare_page, released
from benchmarks.session import Session
from tests.browser.conftest import LAPTOP, QUIET
from tests.browser.planner import Planner
from tests.servers import dashboard

MOVES = 21
SLIDER = "Goal for Public funding, %"
PAUSE_SECONDS = 0.2
"""For what a server does once it has answered, which must not fall in the next one's turn."""

# From the key press until both charts have drawn again.
_REDRAW = """() => {
    const drawn = () => ['chart-changes', 'chart-spread']
        .map(key => document.querySelector(`[class*="${key}"] .js-plotly-plot`))
        .filter(plot => plot?.querySelector('.barlayer .point'))
        .map(plot => JSON.stringify(plot.data));
    const before = drawn();
    window.redraw = new Promise((done, fail) => addEventListener('keydown', press => {
        const look = () => {
            const waited = performance.now() - press.timeStamp;
            if (drawn().filter(plot => !before.includes(plot)).length == 2) done(waited);
            else if (waited > 20000) fail('the charts did not redraw');
            else requestAnimationFrame(look);
        };
        look();
    }, {once: true, capture: true}));
}"""


def move() -> Iterator[Row]:
    """From the request to the end of its run, each time for a value that is in no cache."""
    servers = {
        "bare": bare_page,
        "lean": partial(bare_page, collects_garbage=False),
        RELEASED: released,
        "ours": dashboard,
    }
    times = defaultdict(list)
    with TemporaryDirectory() as folder, ExitStack() as stack:
        sessions = {
            name: stack.enter_context(Session(stack.enter_context(server(Path(folder)))))
            for name, server in servers.items()
        }
        for step in range(MOVES):
            for name, session in sessions.items():
                time.sleep(PAUSE_SECONDS)
                times[name].append(timed(partial(session.slide, SLIDER, -0.25 - step / 2))[0])
            times["at rest"].append(times["ours"][-1] + timed(sessions["ours"].rest)[0])
    bare, lean, before, ours, at_rest = (median(times[name]) for name in [*servers, "at rest"])
    yield Row("a move, on the server", _over(ours, bare))
    yield Row("the same, and then the edges", _over(at_rest, bare))
    yield Row(f"the same at {RELEASED}", _over(before, bare))
    yield Row("a move, neither collecting garbage", _over(ours, lean))


def redraw() -> Iterator[Row]:
    with TemporaryDirectory() as folder, ExitStack() as stack:
        urls = [stack.enter_context(server(Path(folder))) for server in (dashboard, bare_page)]
        expect.set_options(timeout=60_000)  # a server's first visitor waits for its imports
        playwright = stack.enter_context(sync_playwright())
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        planners = [Planner(browser.new_page(viewport=LAPTOP)).open(url) for url in urls]
        planners[0].click(
            "Share evenly"
        )  # under the paper's rule, a move can leave a chart as it is
        times: list[list[float]] = [[], []]
        for _step in range(MOVES):
            for planner, seconds in zip(planners, times, strict=True):
                seconds.append(_key_press(planner.page))
                planner.settled()
                time.sleep(PAUSE_SECONDS)
    yield Row("key press to drawn charts", _over(*map(median, times)))


def _key_press(page: Page) -> float:
    page.get_by_role("slider", name=SLIDER).focus()
    page.evaluate(_REDRAW)
    page.keyboard.press("ArrowLeft")
    return float(page.evaluate("() => window.redraw")) / 1000


def _over(seconds: float, bare: float) -> str:
    return f"{seconds / bare:.2f}× the bare page ({seconds:.3f} s, {bare:.3f} s)"
