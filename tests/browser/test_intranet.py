import http.client
import re
import shutil
import sys
from contextlib import ExitStack, contextmanager
from urllib.parse import urlparse

import pytest
from playwright.sync_api import expect

from lexgp_core.library import Library, Store
from pages.parts.server import COOKIE
from tests.browser.conftest import watched_dashboard
from tests.conftest import ROOT
from tests.servers import free_port, running

TABLE = b"School,Staff,Graduates\nSecret school,10,5\nB,20,7\nC,12,9\n"


def save(planner, name):
    planner.page.get_by_role("textbox", name="Name").fill(name)
    planner.press("Save the current scenario").sees(name).press("Link")
    link = planner.page.locator("code:visible").inner_text()
    planner.page.keyboard.press("Escape")
    return link


def test_a_foreign_origin_is_refused_with_no_look_up_on_the_internet(url):
    server = http.client.HTTPConnection(urlparse(url).netloc)
    headers = {"Connection": "Upgrade", "Upgrade": "websocket", "Origin": "http://other.example"}
    headers |= {"Sec-WebSocket-Version": "13", "Sec-WebSocket-Key": "A" * 22 + "=="}
    server.request("GET", "/_stcore/stream", headers=headers)
    assert server.getresponse().status == 403  # the url fixture then checks the server's log


@contextmanager
def nginx(folder, outer, *ports):
    """As the manual configures it. Its log names the process that answered each request."""
    if not (program := shutil.which("nginx")):
        pytest.skip("no nginx on PATH")
    manual = (ROOT / "docs/deployment.md").read_text()
    location, upstream = re.findall(r"```nginx\n(.*?)```", manual, re.DOTALL)
    location = location.replace("127.0.0.1:8501", "lexgp")
    location, upstream = (
        re.sub(r":850([12])", lambda n: f":{ports[int(n[1]) - 1]}", block)
        for block in (location, upstream)
    )
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    (folder / "nginx.conf").write_text(
        f"daemon off; master_process off; pid {folder}/pid; events {{}}"
        f"http {{ log_format who '$upstream_addr $uri'; access_log {folder}/requests who;"
        + "".join(f"{kind}_temp_path {folder};" for kind in kinds)
        + f"{upstream} server {{ listen 127.0.0.1:{outer}; {location} }} }}"
    )
    with running([program, "-e", "stderr", "-c", folder / "nginx.conf"], folder, port=outer):
        yield f"http://127.0.0.1:{outer}/lexgp"


def test_two_processes_behind_nginx_share_the_store_and_take_over_each_others_work(
    arriving, port, tmp_path, sample
):
    """Under a sub-path, and with the operator's table."""

    def answered(path):
        log = (tmp_path / "requests").read_text()
        return {int(inner) for inner in re.findall(rf":(\d+) /lexgp/{path}", log)}

    (tmp_path / "ours.csv").write_bytes(TABLE)
    entry = Library(Store(tmp_path / "home")).save(sample, "From before the start")
    settings = {"STREAMLIT_SERVER_BASE_URL_PATH": "lexgp", "LEXGP_DATA": tmp_path / "ours.csv"}
    processes = {free_port(): ExitStack() for _process in range(2)}
    with nginx(tmp_path, port, *processes) as base, ExitStack() as stack:
        for inner, process in processes.items():
            server = watched_dashboard(tmp_path, port=inner, **settings)
            stack.enter_context(process).enter_context(server)
        proxy = http.client.HTTPConnection(urlparse(base).netloc)
        for browser in range(40):
            proxy.request("GET", "/lexgp/_stcore/health", headers={"Cookie": f"{COOKIE}={browser}"})
            assert proxy.getresponse().read() == b"ok"
        assert answered("_stcore/health") == set(processes)

        planner = arriving.open(f"{base}/?open={entry.id}").sees("47 universities")
        planner.forgotten().open(f"{base}/data").sees("3 schools")
        planner.upload("more.csv", TABLE + b"D,9,9\n").press("Use this table")
        assert planner.workbook().index[:4].tolist() == ["Secret school", "B", "C", "D"]
        assert save(planner.go("Scenarios"), "From the first").startswith(f"{base}/?open=")
        planner.type("Goal for Staff", -7).sees("changed, not saved")
        (first,) = answered("_stcore/upload_file") | answered("media")
        processes[first].close()
        planner.open(planner.page.url).sees("From the first (changed, not saved)")
        expect(planner.box("Goal for Staff")).to_have_value("-7")
        save(planner, "From the second")
        planner.sees("There are 3 saved scenarios")


def test_sign_in(arriving, port, tmp_path, sample):
    provider = free_port()
    (tmp_path / ".streamlit").mkdir()
    (tmp_path / ".streamlit/secrets.toml").write_text(
        f'[auth]\nredirect_uri = "http://127.0.0.1:{port}/oauth2callback"\n'
        f'cookie_secret = "{"only for this test" * 3}"\n'
        'client_id = "lexgp"\nclient_secret = "test"\n'
        f'server_metadata_url = "http://127.0.0.1:{provider}/.well-known/openid-configuration"\n'
    )

    def signed_in(visitor, email):
        visitor.sees("Sign in to use LexGP")
        assert visitor.page.get_by_role("slider").count() == 0
        assert "universities" not in visitor.page.content()
        visitor.page.get_by_role("button", name="Sign in").click()
        visitor.page.locator("input[name=sub]").first.fill(email)
        visitor.page.get_by_role("button", name="Authorize").click()
        expect(visitor.headline).to_be_visible()
        return visitor.settled()

    with (
        running(
            [sys.executable, "-m", "oidc_provider_mock", "--port", provider],
            tmp_path,
            port=provider,
        ),
        watched_dashboard(tmp_path, port=port, LEXGP_ALLOW="ministry.example") as url,
    ):
        anas = Library(Store(tmp_path / "home"), "ana@ministry.example")
        anas.share(entry := anas.save(sample, "Ana's"), True)
        link = f"{url}/?open={entry.id}"
        ben = signed_in(arriving.open(link), "ben@ministry.example").sees("Ana's (saved)")
        ben.go("Scenarios").sees("What you save is private")
        assert ben.main.get_by_role("button", name=re.compile("Rename|Delete")).count() == 0
        ben.press("Duplicate").sees("ben@ministry.example")
        eve = signed_in(ben.forgotten().open(f"{url}/scenarios"), "eve@other.example")
        eve.sees("This account has no access")
