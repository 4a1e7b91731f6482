import os
import shutil
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlparse

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.planner import Planner
from tests.servers import dashboard

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
QUIET += ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]


@contextmanager
def watched_dashboard(folder, **options):
    """A server that must neither reach out nor log a fault."""
    path = os.pathsep.join(
        [str(Path(__file__).with_name("offline")), os.environ.get("PYTHONPATH", "")]
    )
    with dashboard(folder, PYTHONPATH=path.rstrip(os.pathsep), **options) as url:
        yield url
    log = (folder / "log").read_text()
    assert "LEFT THE HOST" not in log
    assert "Uncaught" not in log


@pytest.fixture(scope="module")
def browser():
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("no chromium on PATH")
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture(scope="module")
def url(browser, tmp_path_factory):
    with watched_dashboard(tmp_path_factory.mktemp("server")) as address:
        yield address


@pytest.fixture
def visit(browser):
    """Each call is a new visitor. None of their requests may leave this machine."""
    contexts, outside = [], []

    def note(request):
        if urlparse(request.url).hostname not in ("127.0.0.1", None) and (
            "/oauth2/" not in request.frame.url  # the mock provider's own page
        ):
            outside.append(request.url)

    def new_visitor(address, **options):
        contexts.append(browser.new_context(viewport={"width": 1366, "height": 768}, **options))
        contexts[-1].on("request", note)
        return Planner(contexts[-1].new_page()).open(address)

    yield new_visitor
    for context in contexts:
        context.close()
    assert outside == []


@pytest.fixture
def planner(visit, url):
    return visit(url)
