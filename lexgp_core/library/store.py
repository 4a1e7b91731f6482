"""The SQLite file: where it is, its schema, its transactions and its backup."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from platformdirs import user_data_path

from lexgp_core.base.environment import path_setting
from lexgp_core.base.errors import LexGPError
from lexgp_core.base.language import _

VERSION = 1
BUSY_SECONDS = 20

_SCHEMA = (
    "CREATE TABLE tables (key TEXT PRIMARY KEY, content BLOB NOT NULL)",
    """CREATE TABLE scenarios (
        id TEXT PRIMARY KEY,
        revision INTEGER NOT NULL,
        name TEXT NOT NULL,
        note TEXT NOT NULL,
        author TEXT,
        shared INTEGER NOT NULL,
        saved_at TEXT NOT NULL,
        version TEXT NOT NULL,
        table_name TEXT NOT NULL,
        table_key TEXT NOT NULL REFERENCES tables,
        scenario TEXT NOT NULL,
        plan BLOB NOT NULL
    )""",
    f"PRAGMA user_version = {VERSION}",
)


class StoreError(LexGPError):
    """The store cannot do what was asked. Nothing in it has changed."""


class Store:
    """A connection a transaction, so threads and processes can share the file. It keeps SQLite's
    rollback journal, since a write-ahead log cannot be read in a read-only folder."""

    def __init__(self, folder: Path | None = None) -> None:
        folder = folder or path_setting("LEXGP_HOME") or user_data_path("lexgp", appauthor=False)
        self.path = folder.absolute() / "lexgp.sqlite"

    def is_writable(self) -> bool:
        folder = next(parent for parent in self.path.parents if os.path.lexists(parent))
        file_allows = not os.path.lexists(self.path) or os.access(self.path, os.W_OK)
        return folder.is_dir() and os.access(folder, os.W_OK | os.X_OK) and file_allows

    @contextmanager
    def reading(self) -> Iterator[sqlite3.Connection]:
        """Before the first save there is no file, and this reads an empty store in memory."""
        with self._errors(), closing(self._connect(create=False)) as database:
            database.execute("BEGIN")
            if _version(database):
                yield database
                return
        with closing(sqlite3.connect(":memory:")) as empty:
            _create(empty)
            yield empty

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        """All of the block's changes, or none."""
        if not self.is_writable():
            raise read_only()
        with self._errors():
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with closing(self._connect(create=True)) as database:
                database.execute("PRAGMA secure_delete = ON")
                database.execute("BEGIN IMMEDIATE")
                if not _version(database):
                    _create(database)
                yield database
                database.execute("COMMIT")

    def backup(self, target: Path) -> None:
        """A consistent copy, even during a save. It gets its name only once it is whole."""
        if not os.path.lexists(self.path):
            raise StoreError(
                _(
                    'Nothing has been saved at "{path}" yet. If it should be, check LEXGP_HOME.',
                    path=self.path,
                )
            )
        if (
            target.resolve() == self.path.resolve()
            or target.is_dir()
            or not os.access(target.parent, os.W_OK)
        ):
            raise StoreError(_('"{path}" cannot hold the copy. Name another file.', path=target))
        partial = target.with_name(f"{target.name}.{os.getpid()}.partial")
        with self._errors(), self.reading() as database:
            try:
                with closing(sqlite3.connect(partial)) as copy:
                    database.backup(copy)
                partial.replace(target)
            finally:
                partial.unlink(missing_ok=True)

    def _connect(self, *, create: bool) -> sqlite3.Connection:
        name = self.path if create or os.path.lexists(self.path) else ":memory:"
        return sqlite3.connect(name, timeout=BUSY_SECONDS, isolation_level=None)

    @contextmanager
    def _errors(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.Error, OSError) as error:
            raise StoreError(
                _(
                    "The store of saved scenarios could not be used ({reason}). Nothing in it has "
                    "changed. Ask your administrator to check its disk and its folder.",
                    reason=getattr(error, "strerror", None) or error,
                )
            ) from None


def read_only() -> StoreError:
    return StoreError(
        _(
            "Saving is switched off, because the folder for saved scenarios is read-only. You "
            "can still download your scenario on the Data page."
        )
    )


def _create(database: sqlite3.Connection) -> None:
    for statement in _SCHEMA:
        database.execute(statement)


def _version(database: sqlite3.Connection) -> int:
    """Zero for a new file."""
    version: int = database.execute("PRAGMA user_version").fetchone()[0]
    if version > VERSION:
        raise StoreError(
            _(
                "The saved scenarios are from a newer LexGP (store version {found}, and this one "
                "reads {known}). They have not been touched. Upgrade LexGP to open them.",
                found=version,
                known=VERSION,
            )
        )
    return version
