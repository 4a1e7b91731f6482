import os
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from lexgp_core.base.errors import DataError
from lexgp_core.cli.serving import warnings
from lexgp_core.library import unsaved
from lexgp_core.library.unsaved import Part, Unsaved, owner_of

ANA, TABLE = owner_of("cookie", "ana"), Part.of(b"Secret school" * 1000)


def keep(tab="t", part=TABLE, age=0):
    return Unsaved().keep(ANA, tab, time.time() - age, tab.encode(), [part])


def test_work_is_its_owners_alone():
    assert keep("old", age=9)
    assert keep("new")
    assert Unsaved().find(ANA, "old")[1:] == (b"old", dict([TABLE]))
    assert Unsaved().find(ANA, None).state == b"new"
    for other in (owner_of("cookie", "ben"), owner_of("cookie", None), owner_of("other", "ana")):
        assert Unsaved().find(other, None) is None
    assert Unsaved().path.stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize(("name", "value"), [("LEXGP_KEEP_HOURS", "1"), ("LEXGP_KEEP_MB", "0")])
def test_a_sweep_leaves_no_trace_of_expired_work(monkeypatch, name, value):
    def on_disk():
        Unsaved().sweep()
        return b"".join(file.read_bytes() for file in Unsaved().path.parent.iterdir())

    keep(age=3700)
    assert b"Secret" in on_disk()
    monkeypatch.setenv(name, value)
    assert b"Secret" not in on_disk()


def test_the_oldest_goes_once_all_pass_the_limit(monkeypatch):
    monkeypatch.setattr(unsaved, "TOTAL_BYTES", 25_000)
    monkeypatch.setenv("LEXGP_KEEP_MB", "0.01")
    for tab in "abc":
        keep(tab, Part.of(os.urandom(10_000)))
    assert [bool(Unsaved().find(ANA, tab)) for tab in "abc"] == [False, True, True]


def test_writers_at_once_lose_nothing(monkeypatch):
    monkeypatch.setattr(unsaved, "BUSY_SECONDS", 60)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(keep, "abcdefgh"))
    assert all(Unsaved().find(ANA, tab).parts for tab in "abcdefgh")


@pytest.mark.parametrize("length", [20, 5000, -1])
def test_a_damaged_file_is_started_afresh(length):
    keep()
    Unsaved().path.write_bytes(Unsaved().path.read_bytes()[:length])
    assert Unsaved().find(ANA, "t") is None
    assert keep()


def test_a_damaged_table_is_not_given_back_and_is_written_again():
    keep()
    Unsaved().path.write_bytes(Unsaved().path.read_bytes().replace(b"Secret", b"Sacred", 1))
    assert Unsaved().find(ANA, "t").parts == {}
    keep()
    assert Unsaved().find(ANA, "t").parts == dict([TABLE])


@pytest.mark.parametrize("name", ["LEXGP_KEEP_HOURS", "LEXGP_KEEP_MB", "LEXGP_SIGN_IN_HOURS"])
def test_a_wrong_setting_stops_the_start(monkeypatch, name):
    monkeypatch.setenv(name, "a day")
    with pytest.raises(DataError, match=name):
        warnings("127.0.0.1")
