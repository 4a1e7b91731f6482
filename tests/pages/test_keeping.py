"""Unsaved work, the life of a sign-in and failed downloads, where no browser is needed."""

import time
from types import SimpleNamespace

import pytest
import streamlit as st
from starlette.datastructures import Headers

from lexgp_core.base.errors import DataError
from lexgp_core.library import Library, Store
from lexgp_core.library.unsaved import Unsaved
from pages.parts import failed_downloads, keeping, origins, sign_in, workspace_record
from tests.pages.visitor import FUNDING, Visitor

TABLE = b"School,Staff,Graduates\nSecret school,10,5\nB,20,7\nC,12,9\n"


@pytest.fixture(autouse=True)
def cookies(monkeypatch):
    jar = {"lexgp_browser": "one"}
    monkeypatch.setattr(type(st.context), "cookies", jar)
    keeping._memory.clear()
    yield jar
    keeping._memory.clear()


def arrive():
    return Visitor().run().go("data")


def restarted():
    keeping._memory.clear()
    return arrive()


def work(visitor):
    return visitor.app.session_state["workspace"]


def test_settings_and_a_joined_draft_outlive_a_restart_and_are_packed_once(monkeypatch, cookies):
    packed, pack = [], workspace_record.pack_table
    monkeypatch.setattr(workspace_record, "pack_table", lambda t: packed.append(t) or pack(t))
    visitor = arrive()
    assert not Unsaved().path.exists()  # a look leaves nothing
    visitor.type(FUNDING, -12).type(FUNDING, -15)
    assert len(packed) == 1
    visitor.upload("Your table", "ours.csv", TABLE).unfold("joining")
    visitor.upload("Another file", "more.csv", b"School,Rooms\nSecret school,1\nB,2\nC,3\n")
    before, after = work(visitor), work(restarted().sees("Check the roles"))
    assert (after.study.table, after.study.scenario) == (before.study.table, before.study.scenario)
    assert (after.draft.content, after.draft.study.scenario) == (TABLE, before.draft.study.scenario)
    assert after.draft.others[0].joined.table.fingerprint == before.draft.study.table.fingerprint
    cookies["lexgp_browser"] = "another"
    assert work(restarted()).draft is None


def test_newer_work_from_another_process_wins_over_memory():
    first = arrive().type(FUNDING, -12)
    memory = {key: (kept.copy(), size) for key, (kept, size) in keeping._memory.items()}
    first.type(FUNDING, -15)
    keeping._memory.update(memory)
    assert arrive().study.scenario == first.study.scenario


def test_work_that_is_too_large_is_said_to_be(monkeypatch):
    monkeypatch.setenv("LEXGP_KEEP_MB", "0.02")
    visitor = arrive().type(FUNDING, -15).upload("Your table", "a.csv", TABLE + b"\n" * 30_000)
    visitor.sees("would have to upload it again")
    after = restarted()
    assert (work(after).draft, after.study.scenario) == (None, visitor.study.scenario)
    monkeypatch.setenv("LEXGP_KEEP_MB", "0.001")
    after.run().sees("more than the 0.001 MB")


def test_with_no_usable_folder_a_refresh_still_finds_the_work(monkeypatch, tmp_path):
    (tmp_path / "file").touch()
    monkeypatch.setenv("LEXGP_HOME", str(tmp_path / "file/home"))
    changed = arrive().type(FUNDING, -15).study.scenario
    assert arrive().study.scenario == changed != restarted().study.scenario


def test_an_expired_sign_in_shuts_an_open_tab_and_keeps_the_work(claims, monkeypatch):
    visitor = arrive().type(FUNDING, -15).go("scenarios")
    changed, later = visitor.study.scenario, time.time() + 8 * 3600 + 1
    monkeypatch.setattr(sign_in, "time", SimpleNamespace(time=lambda: later))
    visitor.control("text_input", "Name").set_value("Too late")
    assert not visitor.press("Save the current").sees("sign-in has expired").app.slider
    assert Library(Store(), claims["email"]).entries() == []
    claims["iat"] = later
    assert arrive().study.scenario == changed
    claims["email"] = "ben@ministry.example"
    assert arrive().study.scenario != changed


@pytest.mark.parametrize("issued", [None, "today", True, float("nan"), 1e12])
def test_a_sign_in_with_no_believable_time_is_refused(claims, issued):
    claims["iat"] = issued
    assert not Visitor().run().sees("cannot be confirmed").app.slider


def test_a_download_that_lexgp_refuses_gives_its_message():
    waiting = []
    with pytest.raises(failed_downloads.DownloadFailed), failed_downloads.reported(waiting):
        raise DataError("No plan.")
    assert waiting == ["No plan."]


@pytest.mark.parametrize(
    ("origin", "known"),
    [
        ("https://lexgp.example:8443", True),
        ("https://portal.example", True),
        ("https://lexgp.example.other.example:8443", False),
        ("null", False),
        ("http://[", False),
    ],
)
def test_origins(monkeypatch, origin, known):
    named, option = {"server.corsAllowedOrigins": ["portal.example"]}, st.get_option
    monkeypatch.setattr(st, "get_option", lambda name: named.get(name) or option(name))
    assert origins.is_known(Headers({"origin": origin, "host": "lexgp.example:8443"})) is known
