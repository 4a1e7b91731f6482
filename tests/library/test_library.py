import os
import shutil
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from dataclasses import replace

import pandas as pd
import pytest

from lexgp_core import allocate
from lexgp_core.base.access import admitted_address
from lexgp_core.base.language import speaking
from lexgp_core.library import Comparison, Library, Store, StoreError
from lexgp_core.planning.study import Study
from lexgp_core.report.exhibits import saved as exhibits
from tests.conftest import ROOT

NAME = "'; DROP TABLE scenarios; -- <b>ñ</b>"


@pytest.fixture
def library():
    return Library(Store())


def names(library):
    return [entry.name for entry in library.entries()]


def test_a_saved_scenario_comes_back_whole(library, sample):
    assert (library.entries(), library.store.path.exists()) == ([], False)
    entry = library.save(sample, NAME, "a note")
    assert library.entries() == [entry]
    saved, table = library.plan(entry.id), library.table(entry.id)
    assert (saved.scenario, saved.achievement) == (sample.scenario, sample.plan().achievement)
    pd.testing.assert_frame_equal(saved.targets, sample.plan().targets, check_exact=True)
    assert (table.fingerprint, saved.illustrative) == (sample.table.fingerprint, True)


def test_a_version_1_store_opens_whole(library, tmp_path):
    library.store.path.parent.mkdir()
    shutil.copy(ROOT / "tests" / "stored" / "store-version-1.sqlite", library.store.path)
    assert names(library) == ["Shared", "Open to all"]
    library = Library(library.store, "ana@ministry.example")
    assert names(library) == ["Private", "Shared", "Open to all"]
    entry = library.entries()[-1]
    saved, table = library.plan(entry.id), library.table(entry.id)
    assert (entry.note, entry.version) == ("Nota con ñ", "0.1.0")
    assert (table.units, table.reading.decimal) == (["001", "Cádiz", "C"], ",")
    assert table.numbers["Spare"].isna().tolist() == [True, False, False]
    assert saved.targets["Staff"].tolist() == [10.5, 15, 10.5]
    assert saved.scenario.variables["Staff"].max_cut_pct == 25
    assert saved.agrees_with(allocate(table, saved.scenario))


def test_duplicate_rename_and_delete(library, sample):
    first = library.save(sample, "A")
    copy = library.duplicate(first.id)
    assert names(library) == ["A (2)", "A"]
    library.rename(copy, "B", "")
    library.delete(first)
    assert (names(library), len(library.table(copy.id).units)) == (["B"], 47)
    with pytest.raises(StoreError, match="has been deleted"):
        library.plan(first.id)
    library.delete(library.entry(copy.id))
    with library.store.reading() as database:
        assert database.execute("SELECT count(*) FROM tables").fetchone() == (0,)


def test_a_new_note_keeps_the_name(library, sample):
    library.rename(library.save(sample, "A"), "A", "n" * 2000)
    assert [(entry.name, len(entry.note)) for entry in library.entries()] == [("A", 2000)]


@pytest.mark.parametrize(("name", "note"), [(" ", 0), ("n" * 81, 0), ("A", 2001)])
def test_a_blank_name_and_overlong_text_are_refused(library, sample, name, note):
    with pytest.raises(StoreError, match="name of up to 80"):
        library.save(sample, name, "n" * note)
    assert library.entries() == []


def test_people_saving_at_once_lose_nothing(library, sample):
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(lambda _n: library.save(sample, "Budget"), range(16)))
    assert len(set(names(library))) == 16


def test_a_stale_change_is_refused(library, sample):
    entry = library.save(sample, "A")
    library.rename(entry, "Theirs", "")
    for change in (lambda: library.rename(entry, "Mine", ""), lambda: library.delete(entry)):
        with pytest.raises(StoreError, match="changed by someone else"):
            change()
    assert names(library) == ["Theirs"]


def test_private_until_shared_and_only_the_author_changes_it(library, sample):
    ana, ben = (Library(library.store, who) for who in ("ana@x.example", "ben@x.example"))
    entry = ana.save(sample, "A")
    assert ben.entries() == library.entries() == []
    for look in (ben.entry, ben.plan, ben.table, ben.duplicate):
        with pytest.raises(StoreError, match="not shared with you"):
            look(entry.id)
    ana.share(entry, True)
    (entry,) = ben.entries()
    for change in (ben.delete, lambda e: ben.share(e, False), lambda e: ben.rename(e, "B", "")):
        with pytest.raises(StoreError, match="Only its author"):
            change(entry)
    assert ben.duplicate(entry.id).author == "ben@x.example"


def test_a_newer_store_is_refused_untouched(library, sample):
    library.save(sample, "A")
    with closing(sqlite3.connect(library.store.path)) as database:
        database.execute("PRAGMA user_version = 2")
    before = library.store.path.read_bytes()
    for attempt in (library.entries, lambda: library.save(sample, "B")):
        with pytest.raises(StoreError, match="newer LexGP"):
            attempt()
    assert library.store.path.read_bytes() == before


def test_a_save_cut_short_by_a_kill(library, sample):
    entry = library.save(sample, "A")
    before = library.store.path.read_bytes()
    script = """
import os
from lexgp_core.library import Store
with Store().writing() as database:
    database.execute("PRAGMA cache_size = 1")
    database.execute("UPDATE scenarios SET plan = zeroblob(5000000)")
    os._exit(9)
"""
    assert subprocess.run([sys.executable, "-c", script]).returncode == 9
    assert library.store.path.read_bytes() != before
    assert library.plan(entry.id).agrees_with(sample.plan())


def test_a_save_cut_short_by_a_full_disk(library, sample, monkeypatch):
    entry, writing = library.save(sample, "A"), Store.writing

    @contextmanager
    def with_no_room(store):
        with writing(store) as database:
            database.execute("PRAGMA max_page_count = 1")
            yield database

    monkeypatch.setattr(Store, "writing", with_no_room)
    with pytest.raises(StoreError, match="disk is full"):
        library.save(sample, "B")
    assert names(library) == ["A"]
    assert library.plan(entry.id).agrees_with(sample.plan())


def test_a_read_only_folder_still_reads(library, sample, monkeypatch):
    library.save(sample, "A")
    monkeypatch.setattr(os, "access", lambda *_: False)  # root may write anywhere
    with pytest.raises(StoreError, match="read-only"):
        library.save(sample, "B")
    assert names(library) == ["A"]


def test_a_backup_during_a_save_holds_what_was_committed(library, sample, lexgp, tmp_path):
    assert lexgp("backup", tmp_path / "lexgp.sqlite").returncode == 2
    library.save(sample, "A")
    with library.store.writing() as database:
        database.execute("UPDATE scenarios SET name = 'half-way'")
        assert lexgp("backup", tmp_path / "lexgp.sqlite").returncode == 0
    assert names(Library(Store(tmp_path))) == ["A"]
    assert lexgp("backup", library.store.path).returncode == 2


def test_a_comparison(library, sample):
    held = Study(sample.table, sample.scenario.edit("units", "EHU", hold=True))
    plans = {
        name: library.plan(library.save(s, name).id) for name, s in {"A": sample, "B": held}.items()
    }
    comparison = Comparison(plans)
    assert exhibits.differing_settings(comparison).written() == [
        ["EHU · Held as today", "–", "Yes"]
    ]
    gain = 100 * (361155.91 / sample.plan().targets.loc["EHU", "Public funding"] - 1)
    assert comparison.differences("Public funding").loc["EHU", "B"] == pytest.approx(gain)
    assert "EHU +41.4%" in comparison.movers("Public funding")[0]
    with speaking("es"):
        assert Comparison({"A": plans["A"].translated()}).variables[0] == "Financiación pública"


def test_a_comparison_counts_a_rise_from_zero_and_warns_of_other_units(library, sample):
    plan = library.plan(library.save(sample, "A").id)
    closed = replace(plan, targets=plan.targets.mul(plan.targets.index != "UBU", axis=0))
    (sentence,) = Comparison({"A": closed, "B": plan}).movers("Publications")
    assert "higher at 1 university and lower at 0 universities" in sentence
    assert Comparison({"A": closed, "B": plan}).caveats() == []
    other = replace(plan, table_digest="other")
    assert "different tables" in Comparison({"A": plan, "B": other}).caveats()[0]
    fewer = replace(plan, today=plan.today.drop("UBU"))
    assert "leave out the same" in Comparison({"A": plan, "B": fewer}).caveats()[0]


@pytest.mark.parametrize(
    ("claims", "address"),
    [
        ({"email": "Ana@Ministry.example"}, "ana@ministry.example"),
        ({"email": "guest@other.example", "email_verified": True}, "guest@other.example"),
        ({"email": "ana@ministry.example", "email_verified": "false"}, None),
        ({"email": "ben@other.example"}, None),
        ({"email": "ana@notministry.example"}, None),
        ({"email": "ana@ministry.example.other.example"}, None),
        ({"email": "ministry.example"}, None),
        ({}, None),
    ],
)
def test_the_allow_list(monkeypatch, claims, address):
    monkeypatch.setenv("LEXGP_ALLOW", "@ministry.example, guest@other.example")
    assert admitted_address(claims) == address
