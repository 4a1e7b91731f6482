import os
import shutil
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlparse

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.installing import git_url, installed
from tests.browser.planner import Planner
from tests.servers import dashboard, free_port

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
QUIET += ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
# A test's pages are too short-lived to repay optimising compilers or a tidy heap.
V8 = "--no-opt --single-threaded --no-flush-bytecode --invocation-count-for-maglev=8000"
V8 += " --min-semi-space-size=64 --initial-old-space-size=512"
UNUSED = "WebUIOmniboxPopup,WebUIOmniboxAimPopup,RenderDocument,SpareRendererForSitePerProcess"
BRISK = [f"--js-flags={V8}", f"--disable-features={UNUSED}", "--disable-gpu", "--process-per-site"]
LAPTOP = {"width": 1366, "height": 768}


@contextmanager
def watched_dashboard(folder, *, faults=0, **options):
    """A server that must not reach out, nor leave more or fewer uncaught faults in the log."""
    path = os.pathsep.join(
        [str(Path(__file__).with_name("offline")), os.environ.get("PYTHONPATH", "")]
    )
    with dashboard(folder, PYTHONPATH=path.rstrip(os.pathsep), **options) as url:
        yield url
    log = (folder / "log").read_text()
    assert "LEFT THE HOST" not in log
    assert log.count("Uncaught") == faults


@pytest.fixture(scope="package")
def browser():
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("no chromium on PATH")
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET + BRISK)


@pytest.fixture(scope="package")
def installation(tmp_path_factory):
    return installed(git_url, tmp_path_factory.mktemp("from-git"))


@pytest.fixture(scope="package")
def port():
    """Every server in turn has it, since Chromium compiles Streamlit's scripts once an address."""
    return free_port()


@pytest.fixture(scope="package")
def url(browser, installation, port, tmp_path_factory):
    """Of the package as pip installs it, run in an empty folder."""
    folder = tmp_path_factory.mktemp("server")
    with watched_dashboard(folder, command=[installation / "bin/lexgp"], port=port) as address:
        yield address


@pytest.fixture(scope="package")
def regular(browser):
    with browser.new_context(viewport=LAPTOP, reduced_motion="reduce") as context:
        yield Planner(context.new_page())


@pytest.fixture
def arriving(regular):
    """A new visitor with no address yet. None of its requests may leave this machine."""
    context, outside = regular.page.context, []

    def note(request):
        if urlparse(request.url).hostname not in ("127.0.0.1", None) and (
            "/oauth2/" not in request.frame.url  # the mock provider's own page
        ):
            outside.append(request.url)

    context.on("request", note)
    regular.page.emulate_media(color_scheme="light")
    regular.page.set_viewport_size(LAPTOP)
    yield regular
    for page in context.pages[1:]:
        page.close()
    regular.forgotten()
    context.remove_listener("request", note)
    assert outside == []


@pytest.fixture
def planner(arriving, url):
    return arriving.open(url)
