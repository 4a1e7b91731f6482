import os
import sqlite3
from contextlib import closing

import pytest

from lexgp_core.cli.serving import warnings
from lexgp_core.library import Library, Store, StoreError
from tests.pages.visitor import Visitor

FILES = {
    "empty": lambda whole: b"",
    "one byte": lambda whole: whole[:1],
    "a few bytes": lambda whole: whole[:20],
    "the header": lambda whole: whole[:100],
    "mid-page": lambda whole: whole[: len(whole) // 2 + 100],
    "within the last page": lambda whole: whole[:-1],
    "no version": lambda whole: whole[:60] + bytes(4) + whole[64:],
    "a page of noise": lambda whole: whole[:4096] + b"\xff" * 4096 + whole[8192:],
}
RECORDS = [
    "plan = substr(plan, 1, 200)",
    "plan = 7",
    "scenario = 'goal = ['",
    "scenario = CAST(x'ff' AS TEXT)",
    "table_key = 'gone'",
]


@pytest.fixture
def library():
    return Library(Store())


def spoil(library, statement):
    with closing(sqlite3.connect(library.store.path, isolation_level=None)) as database:
        database.execute(statement)


@pytest.mark.parametrize("damage", FILES)
def test_a_damaged_store_is_not_new_nor_written_nor_backed_up(
    library, sample, lexgp, tmp_path, damage
):
    entry, path = library.save(sample, "A"), library.store.path
    (tmp_path / "copies").mkdir()
    library.store.backup(backup := tmp_path / "copies/good.sqlite")
    good = backup.read_bytes()
    path.write_bytes(left := FILES[damage](path.read_bytes()))
    for attempt in (lambda: library.table(entry.id), lambda: library.save(sample, "B")):
        with pytest.raises(StoreError, match="damaged or cut short"):
            attempt()
    refused = lexgp("backup", backup)
    assert (refused.returncode, "damaged or cut short" in refused.stderr) == (2, True)
    assert (path.read_bytes(), backup.read_bytes()) == (left, good)
    assert list(backup.parent.iterdir()) == [backup]
    assert "damaged" in warnings("127.0.0.1")[0]


def test_a_first_save_that_fails_leaves_a_store_that_opens(library):
    with pytest.raises(KeyError), library.store.writing():
        raise KeyError
    assert library.entries() == []


def test_a_store_starts_on_a_file_system_with_no_links(library, sample, monkeypatch):
    def link(*_paths):
        raise PermissionError

    monkeypatch.setattr(os, "link", link)
    assert [library.save(sample, "A")] == library.entries()


@pytest.mark.parametrize("damage", RECORDS)
def test_one_damaged_record(library, sample, tmp_path, damage):
    bad, good = library.save(sample, "Bad"), library.save(sample, "Good")
    library.store.backup(backup := tmp_path / "copy")
    before = backup.read_bytes()
    spoil(library, f"UPDATE scenarios SET {damage} WHERE name = 'Bad'")
    for look in (library.duplicate, library.table if "table" in damage else library.plan):
        with pytest.raises(StoreError, match='"Bad" is damaged'):
            look(bad.id)
    assert library.plan(good.id).agrees_with(sample.plan())
    with pytest.raises(StoreError, match=r'damaged: "Bad"\.'):
        library.store.backup(backup)
    assert (backup.read_bytes(), (tmp_path / "copy.damaged").exists()) == (before, True)
    library.delete(bad)
    library.store.backup(backup)
    assert backup.read_bytes() != before


def test_saving_a_table_again_mends_its_damaged_copy(library, sample):
    first = library.save(sample, "A")
    spoil(library, "UPDATE tables SET content = x'00'")
    library.save(sample, "B")
    assert library.table(first.id).fingerprint == sample.table.fingerprint


def test_the_pages_mark_a_damaged_record_and_show_the_rest(library, sample):
    bad, good = library.save(sample, "Bad"), library.save(sample, "Good")
    spoil(
        library,
        "UPDATE scenarios SET plan = x'00', saved_at = 5, note = CAST(x'ff' AS TEXT), "
        "table_name = x'41' WHERE name = 'Bad'",
    )
    visitor = Visitor().run().go("scenarios").sees("2 saved scenarios").sees('"Bad" is damaged')
    assert [b.key for b in visitor.app.button if b.label == "Open"] == [f"open:{good.id}"]
    visitor.unfold("scenarios:en", "Compare").sees('"Bad" is damaged').sees("as they were saved")
    visitor.go("data", open=bad.id).sees('"Bad" is damaged')
    library.store.path.write_bytes(b"")
    assert "No scenario" not in visitor.go("scenarios").sees("damaged or cut short").text
