import os
import shutil
from contextlib import ExitStack, contextmanager
from pathlib import Path
from urllib.parse import urlparse

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.planner import Planner
from tests.servers import dashboard

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
QUIET += ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
# A test's pages are too short-lived to repay the optimising compiler, or the address bar's own.
BRISK = ["--js-flags=--no-opt", "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup"]
LAPTOP = {"width": 1366, "height": 768}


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


@pytest.fixture(scope="package")
def browser():
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("no chromium on PATH")
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET + BRISK)


@pytest.fixture(scope="package")
def url(browser, tmp_path_factory):
    with watched_dashboard(tmp_path_factory.mktemp("server")) as address:
        yield address


@contextmanager
def watched_page(browser, **options):
    """In a browser profile of its own. None of its requests may leave this machine."""
    outside = []

    def note(request):
        if urlparse(request.url).hostname not in ("127.0.0.1", None) and (
            "/oauth2/" not in request.frame.url  # the mock provider's own page
        ):
            outside.append(request.url)

    with browser.new_context(viewport=LAPTOP, **options) as context:
        context.on("request", note)
        yield context.new_page()
    assert outside == []


@pytest.fixture
def visit(browser):
    """Each call is a new visitor."""
    with ExitStack() as pages:
        yield lambda address, **options: Planner(
            pages.enter_context(watched_page(browser, **options))
        ).open(address)


@pytest.fixture(scope="package")
def regular(browser):
    with watched_page(browser) as page:
        yield Planner(page)


@pytest.fixture
def arriving(regular):
    """A new visitor with no address yet, in a page that has Streamlit's scripts cached."""
    regular.page.emulate_media(color_scheme="light")
    regular.page.set_viewport_size(LAPTOP)
    yield regular
    regular.forgotten()


@pytest.fixture
def planner(arriving, url):
    return arriving.open(url)
