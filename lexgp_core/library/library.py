"""What one visitor may do with the saved scenarios."""

import hashlib
import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, fields
from datetime import UTC, datetime
from itertools import count
from typing import Any

from lexgp_core.base.language import _
from lexgp_core.base.version import __version__
from lexgp_core.library.checks import CONTENTS, UNREADABLE, is_sound
from lexgp_core.library.records import Entry, SavedPlan, pack_table, unpack_table
from lexgp_core.library.store import Store, StoreError
from lexgp_core.planning.study import Study
from lexgp_core.tables.table import Table

MAX_NAME, MAX_NOTE = 80, 2000

_COLUMNS = ", ".join(field.name for field in fields(Entry))
# SQLite lets a damaged value have any type, and the list must show it all the same.
_ENTRY = ", ".join(
    f"CAST({field.name} AS {'INTEGER' if field.type in (int, bool) else 'TEXT'})"
    for field in fields(Entry)
)
_VISIBLE = "(shared OR author IS NULL OR author IS :visitor)"


@dataclass(frozen=True)
class Library:
    store: Store
    visitor: str | None = None
    """The address that they signed in with, or None where there is no sign-in."""

    def entries(self) -> list[Entry]:
        """Newest first."""
        query = f"SELECT {_ENTRY} FROM scenarios WHERE {_VISIBLE} ORDER BY rowid DESC"
        with self.store.reading() as database:
            return [Entry(*row) for row in database.execute(query, {"visitor": self.visitor})]

    def entry(self, id: str) -> Entry:
        with self.store.reading() as database:
            return Entry(*self._row(database, id, _ENTRY))

    def plan(self, id: str) -> SavedPlan:
        with self.store.reading() as database:
            name, scenario, content = self._row(database, id, "name, CAST(scenario AS BLOB), plan")
        with _unpacking(name):
            plan = SavedPlan.unpack(scenario.decode(), content)
            plan.scorecard  # noqa: B018 (it fails unless the scenario and the figures go together)
        return plan

    def table(self, id: str) -> Table:
        with self.store.reading() as database:
            columns = "name, (SELECT content FROM tables WHERE key = table_key)"
            name, content = self._row(database, id, columns)
        with _unpacking(name):
            return unpack_table(content)

    def check(self, id: str) -> None:
        """Raises if this one is damaged. It is quicker than opening it."""
        with self.store.reading() as database:
            name, *contents = self._row(database, id, f"name, {CONTENTS}")
        if not is_sound(*contents):
            raise _damaged(name)

    def save(self, study: Study, name: str, note: str = "") -> Entry:
        """Always a new entry: a figure that was quoted is never replaced."""
        name, plan = _checked(name, note), SavedPlan.of(study.plan(), study.table).pack()
        table = pack_table(study.table)
        key = hashlib.sha256(table).hexdigest()
        with self.store.writing() as database:
            database.execute(  # a damaged copy of the same table is mended, and not relied on
                "INSERT INTO tables VALUES (?, ?) ON CONFLICT (key) DO UPDATE "
                "SET content = excluded.content WHERE content IS NOT excluded.content",
                (key, table),
            )
            contents = key, study.scenario.to_toml(), plan
            return self._insert(database, name, note, __version__, study.table.name, *contents)

    def duplicate(self, id: str) -> Entry:
        """The copy is the visitor's own, and keeps the original's plan and version."""
        self.check(id)
        with self.store.writing() as database:
            columns = "name, note, version, table_name, table_key, scenario, plan"
            return self._insert(database, *self._row(database, id, columns))

    def rename(self, entry: Entry, name: str, note: str) -> None:
        with self.store.writing() as database:
            name = self._unused(database, _checked(name, note), entry.id)
            self._change(database, entry, "name = ?, note = ?", name, note)

    def share(self, entry: Entry, shared: bool) -> None:
        with self.store.writing() as database:
            self._change(database, entry, "shared = ?", shared)

    def delete(self, entry: Entry) -> None:
        with self.store.writing() as database:
            self._check_unchanged_and_own(database, entry)
            database.execute("DELETE FROM scenarios WHERE id = ?", (entry.id,))
            database.execute(
                "DELETE FROM tables WHERE key NOT IN (SELECT table_key FROM scenarios)"
            )

    def _row(self, database: sqlite3.Connection, id: str, columns: str) -> Any:
        query = f"SELECT {columns} FROM scenarios WHERE id = :id AND {_VISIBLE}"
        if row := database.execute(query, {"id": id, "visitor": self.visitor}).fetchone():
            return row
        raise StoreError(
            _(
                "That saved scenario is not here: it has been deleted, or is not shared with you, "
                "or its link is incomplete. Ask its author for a new link."
            )
        )

    def _insert(
        self,
        database: sqlite3.Connection,
        name: str,
        note: str,
        version: str,
        table_name: str,
        *contents: object,
    ) -> Entry:
        id, now = secrets.token_hex(8), datetime.now(UTC).isoformat(timespec="seconds")
        name = self._unused(database, name, id)
        entry = Entry(id, 1, name, note, self.visitor, False, now, version, table_name)
        values = [*asdict(entry).values(), *contents]
        columns, places = f"{_COLUMNS}, table_key, scenario, plan", ", ".join("?" * len(values))
        database.execute(f"INSERT INTO scenarios ({columns}) VALUES ({places})", values)
        return entry

    def _unused(self, database: sqlite3.Connection, name: str, id: str) -> str:
        """A name that the visitor can already see gets a number after it."""
        query = f"SELECT name FROM scenarios WHERE id != :id AND {_VISIBLE}"
        taken = {name for (name,) in database.execute(query, {"id": id, "visitor": self.visitor})}
        names = (f"{name} ({number})" if number > 1 else name for number in count(1))
        return next(name for name in names if name not in taken)

    def _change(
        self, database: sqlite3.Connection, entry: Entry, columns: str, *values: object
    ) -> None:
        self._check_unchanged_and_own(database, entry)
        query = f"UPDATE scenarios SET {columns}, revision = revision + 1 WHERE id = ?"
        database.execute(query, (*values, entry.id))

    def _check_unchanged_and_own(self, database: sqlite3.Connection, entry: Entry) -> None:
        author, revision = self._row(database, entry.id, "author, CAST(revision AS INTEGER)")
        if author != self.visitor:
            raise StoreError(_("Only its author can change this scenario. Duplicate it instead."))
        if revision != entry.revision:
            raise StoreError(
                _(
                    '"{name}" was changed by someone else a moment ago, so your change was not '
                    "made. Look at it again, and repeat the change if you still want it.",
                    name=entry.name,
                )
            )


@contextmanager
def _unpacking(name: str) -> Iterator[None]:
    try:
        yield
    except UNREADABLE:
        raise _damaged(name) from None


def _damaged(name: str) -> StoreError:
    return StoreError(
        _(
            'The saved scenario "{name}" is damaged, and cannot be opened. Ask your administrator '
            "for it from a backup, or delete it.",
            name=name,
        )
    )


def _checked(name: str, note: str) -> str:
    if not 0 < len(name := " ".join(name.split())) <= MAX_NAME or len(note) > MAX_NOTE:
        raise StoreError(
            _(
                "Give the scenario a name of up to {name} characters, and a note of up to {note}.",
                name=MAX_NAME,
                note=MAX_NOTE,
            )
        )
    return name
