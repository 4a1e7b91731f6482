"""The running dashboard: one slider in Chromium, and twenty sessions at once."""

import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from statistics import median

import psutil
from playwright.sync_api import Page, sync_playwright

from benchmarks.cases import synthetic
from benchmarks.rows import Row, check
from benchmarks.session import Session
from lexgp_core import allocate
from lexgp_core.library import Library, Store
from lexgp_core.planning.study import Study
from lexgp_core.report.explain.captions import achievement
from lexgp_core.tables.table import from_frame
from tests.browser.conftest import QUIET
from tests.browser.planner import Planner
from tests.servers import dashboard

MOVES = 15
SESSIONS, MOVES_EACH = 20, 50

# From the key press until the histogram and the totals have drawn again. The chart before them
# shows only the two ends, which a small move can leave as they are.
_REDRAW = """() => {
    const drawn = () => ['fitted-chart-spread', 'wide-chart-totals']
        .map(key => document.querySelector(`.st-key-${key} .js-plotly-plot`))
        .filter(plot => plot?.querySelector('.barlayer .point'))
        .map(plot => JSON.stringify(plot.data.map(trace => [trace.x, trace.y])));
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


def redraw() -> Iterator[Row]:
    """The two servers take turns, so that both meet the same noise."""
    commands = [[sys.executable, "-m", module] for module in ("lexgp_core", "benchmarks.unsolved")]
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        urls = [
            stack.enter_context(dashboard(folder, command=c, PYTHONPATH=Path.cwd()))
            for c in commands
        ]
        playwright = stack.enter_context(sync_playwright())
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        planners = [
            Planner(browser.new_page(viewport={"width": 1366, "height": 768})).open(url)
            for url in urls
        ]
        times: list[list[float]] = [[], []]
        for _move in range(MOVES + 1):
            for planner, seconds in zip(planners, times, strict=True):
                seconds.append(_one_move(planner.page))
                planner.settled()
    ours, unsolved = (median(seconds[1:]) for seconds in times)
    yield Row(
        "slider to redrawn Plan page",
        f"{ours / unsolved:.2f}× no solving ({ours:.3f} s, {unsolved:.3f} s)",
    )


def _one_move(page: Page) -> float:
    page.get_by_role("slider", name="Goal for Public funding").focus()
    page.evaluate(_REDRAW)
    page.keyboard.press("ArrowLeft")
    return float(page.evaluate("() => window.redraw")) / 1000


def load() -> Iterator[Row]:
    """Each session has its own table and goals, and checks every plan that it is shown."""
    cases = [synthetic(20 + 2 * seed, seed) for seed in range(SESSIONS)]
    goals = [
        [-0.5 * (1 + move + seed % 7) for move in range(MOVES_EACH)] for seed in range(SESSIONS)
    ]
    expected = [
        [
            achievement(
                allocate(case.frame, case.scenario.edit("variables", "Staff", change_pct=g))
            )
            for g in own
        ]
        for case, own in zip(cases, goals, strict=True)
    ]
    with tempfile.TemporaryDirectory() as name:
        library = Library(Store(Path(name) / "home"))
        links = [
            library.save(Study(from_frame(case.frame), case.scenario), case.name).id
            for case in cases
        ]
        with dashboard(Path(name)) as url, ThreadPoolExecutor(SESSIONS) as pool:
            (server,) = [
                child for child in psutil.Process().children() if "serve" in child.cmdline()
            ]
            memory: list[int] = []

            def visit(link: str, own: list[float], plans: list[str]) -> None:
                with Session(url, f"open={link}") as session:
                    for goal, plan in zip(own, plans, strict=True):
                        check(
                            plan in session.slide("Goal for Staff, %", goal),
                            "each gets its own plan",
                        )
                        memory.append(server.memory_info().rss // 2**20)

            start = time.perf_counter()
            list(pool.map(visit, links, goals, expected))
            seconds = time.perf_counter() - start
    steps = ", ".join(str(memory[moves - 1]) for moves in range(100, len(memory) + 1, 100))
    yield Row(
        f"{SESSIONS} sessions, {len(memory)} moves",
        f"every plan right, {len(memory) / seconds:.1f} moves a second",
    )
    yield Row("server's memory every 100 moves, MB", steps)
