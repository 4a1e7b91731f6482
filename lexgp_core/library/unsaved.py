"""Work that nobody has saved, kept through a restart. Its file is apart from the store, so that no
backup holds it, and is expendable: whatever goes wrong here, the work goes on in memory."""

import hashlib
import logging
import os
import sqlite3
import time
from collections.abc import Collection, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple, Self

from lexgp_core.base.environment import positive_setting
from lexgp_core.library.checks import is_cut_short, means_damage
from lexgp_core.library.store import Store

TOTAL_BYTES = 512 * 2**20
BUSY_SECONDS = 2
"""Short, since a visitor's page is waiting."""

log = logging.getLogger("lexgp")

_SCHEMA = (
    """CREATE TABLE IF NOT EXISTS work (
        owner TEXT, tab TEXT, used_at REAL, state BLOB, PRIMARY KEY (owner, tab)
    )""",
    # A rowid table, whose size can be asked without reading the contents.
    "CREATE TABLE IF NOT EXISTS parts (key TEXT PRIMARY KEY, content BLOB)",
    """CREATE TABLE IF NOT EXISTS uses (
        owner TEXT, tab TEXT, key TEXT, PRIMARY KEY (owner, tab, key),
        FOREIGN KEY (owner, tab) REFERENCES work ON DELETE CASCADE
    )""",
)
_SIZE = """SELECT (SELECT total(length(state)) FROM work)
    + (SELECT total(length(content)) FROM parts)"""
_PARTS = "SELECT key, content FROM uses JOIN parts USING (key) WHERE owner = ? AND tab = ?"
_FORGET = "DELETE FROM work WHERE owner = ? AND tab = ?"


def keep_seconds() -> float:
    return 3600 * positive_setting("LEXGP_KEEP_HOURS", 24)


def keep_megabytes() -> float:
    """For one tab. Zero keeps nothing on disk."""
    return 0 if os.environ.get("LEXGP_KEEP_MB") == "0" else positive_setting("LEXGP_KEEP_MB", 32)


def owner_of(cookie: str, visitor: str | None) -> str:
    """A hash, so that the file gives away no cookie and no address."""
    return hashlib.sha256(repr((cookie, visitor)).encode()).hexdigest()


class Part(NamedTuple):
    """Something large that seldom changes, such as a table. It is written once."""

    key: str
    content: bytes

    @classmethod
    def of(cls, content: bytes) -> Self:
        return cls(hashlib.sha256(content).hexdigest(), content)


class Kept(NamedTuple):
    used_at: float
    state: bytes
    parts: dict[str, bytes]


class Unsaved:
    """A connection a transaction, so threads and processes can share the file."""

    def __init__(self, folder: Path | None = None) -> None:
        self.path = Store(folder).path.with_name("unsaved.sqlite")

    def keep(self, owner: str, tab: str, at: float, state: bytes, parts: Collection[Part]) -> bool:
        """In place of what this tab had. False if the file could not be used."""
        with self._fallback(), self._transaction() as database:
            database.execute(_FORGET, (owner, tab))
            database.execute("INSERT INTO work VALUES (?, ?, ?, ?)", (owner, tab, at, state))
            for part in parts:
                database.execute(
                    "INSERT OR IGNORE INTO uses VALUES (?, ?, ?)", (owner, tab, part.key)
                )
                if not database.execute("SELECT 1 FROM parts WHERE key = ?", part[:1]).fetchone():
                    database.execute("INSERT INTO parts VALUES (?, ?)", part)
            _tidy(database)
            return True
        return False

    def find(self, owner: str, tab: str | None, after: float = 0) -> Kept | None:
        """This tab's work, or with None the owner's latest, if it was used since `after`."""
        if not os.path.lexists(self.path):
            return None
        with self._fallback(), self._transaction() as database:
            _tidy(database)
            row = database.execute(
                "SELECT tab, used_at, state FROM work WHERE owner = ? AND tab = coalesce(?, tab) "
                "AND used_at > ? ORDER BY used_at DESC",
                (owner, tab, after),
            ).fetchone()
            if row:
                parts = dict(database.execute(_PARTS, (owner, row[0])))
                # Left there, a damaged part would pass for the sound one at every later write.
                for key in [key for key in parts if not _matches(key, parts[key])]:
                    database.execute("DELETE FROM parts WHERE key = ?", (key,))
                    del parts[key]
                return Kept(row[1], row[2], parts)
        return None

    def forget(self, owner: str, tab: str) -> None:
        if os.path.lexists(self.path):
            with self._fallback(), self._transaction() as database:
                database.execute(_FORGET, (owner, tab))
                _tidy(database)

    def sweep(self) -> None:
        """Deletes what has expired, even if nobody visits."""
        if not keep_megabytes():
            self._remove()
        elif os.path.lexists(self.path):
            with self._fallback(), self._transaction() as database:
                _tidy(database)

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        self.path.parent.mkdir(parents=True, exist_ok=True)
        # Only if it is new: closing a descriptor would drop the locks that other threads hold.
        with suppress(FileExistsError):
            self.path.touch(0o600, exist_ok=False)  # SQLite gives its journal the same mode
        if self.path.stat().st_mode & 0o077:
            self.path.chmod(0o600)
        with closing(
            sqlite3.connect(self.path, timeout=BUSY_SECONDS, isolation_level=None)
        ) as database:
            for setting in ("secure_delete = ON", "foreign_keys = ON", "synchronous = NORMAL"):
                database.execute(f"PRAGMA {setting}")
            database.execute("BEGIN IMMEDIATE")
            if self.path.stat().st_size and is_cut_short(database, self.path):
                raise _CutShort
            for statement in _SCHEMA:
                database.execute(statement)
            yield database
            database.execute("COMMIT")

    @contextmanager
    def _fallback(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.Error, OSError) as error:
            cause = getattr(error, "sqlite_errorname", None) or type(error).__name__
            if isinstance(error, _CutShort) or means_damage(error):
                # Nothing in it could ever be read again, nor deleted when its time is up.
                log.warning('"%s" is damaged (%s), and is started afresh.', self.path, cause)
                self._remove()
            elif (self.path, cause) not in _reported:
                _reported.add((self.path, cause))
                log.warning('"%s" cannot be used (%s). Work stays in memory.', self.path, cause)

    def _remove(self) -> None:
        for name in (f"{self.path.name}-journal", self.path.name):
            with suppress(OSError):
                self.path.with_name(name).unlink()


class _CutShort(sqlite3.DatabaseError):
    pass


_reported: set[tuple[Path, str]] = set()


def _matches(key: str, content: object) -> bool:
    return isinstance(content, bytes) and Part.of(content).key == key


def _tidy(database: sqlite3.Connection) -> None:
    """Out go the expired, and then the oldest until the rest fit."""
    database.execute("DELETE FROM work WHERE used_at < ?", (time.time() - keep_seconds(),))
    while True:
        database.execute("DELETE FROM parts WHERE key NOT IN (SELECT key FROM uses)")
        if database.execute(_SIZE).fetchone()[0] <= max(TOTAL_BYTES, keep_megabytes() * 2**20):
            return
        oldest = "SELECT rowid FROM work ORDER BY used_at LIMIT 1"
        if not database.execute(f"DELETE FROM work WHERE rowid = ({oldest})").rowcount:
            return
