"""The SQLite file: where it is, its schema, its transactions and its backup."""

import os
import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from platformdirs import user_data_path

from lexgp_core.base.environment import path_setting
from lexgp_core.base.errors import LexGPError
from lexgp_core.base.language import _
from lexgp_core.base.text import listing
from lexgp_core.library import checks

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
        with self._errors():
            if self._exists():
                with self._opened("BEGIN") as database:
                    yield database
            else:
                with closing(sqlite3.connect(":memory:")) as empty:
                    _create(empty)
                    yield empty

    @contextmanager
    def writing(self) -> Iterator[sqlite3.Connection]:
        """All of the block's changes, or none."""
        if not self.is_writable():
            raise read_only()
        with self._errors():
            if not self._exists():
                self._start()
            with self._opened("BEGIN IMMEDIATE") as database:
                if not checks.is_consistent(database):  # a write could spoil what can be rescued
                    raise self._damaged()
                yield database
                database.execute("COMMIT")

    def check(self) -> None:
        """Raises if the file is damaged anywhere."""
        with self.reading() as database:
            if not checks.is_consistent(database):
                raise self._damaged()

    def backup(self, target: Path) -> None:
        """A consistent copy, even during a save. It gets its name only once it is checked."""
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
        with self._errors(), _beside(target) as partial:
            with closing(_connect(partial)) as copy:
                with self.reading() as database:
                    database.backup(copy)
                if not checks.is_consistent(copy):
                    raise self._damaged()
                damaged = checks.damaged_names(copy)
            # One bad record must neither cost the last good backup, nor leave the rest with none.
            partial.replace(kept := target.with_name(target.name + ".damaged" * bool(damaged)))
        if damaged:
            raise StoreError(
                _(
                    'Some saved scenarios are damaged: {names}. So the copy is at "{kept}", and '
                    '"{target}" is as it was. Restore a backup, or have them deleted on the '
                    "Scenarios page.",
                    names=listing(damaged),
                    kept=kept,
                    target=target,
                )
            )

    def _exists(self) -> bool:
        """A journal alone is what is left of a store, and SQLite would play it into a new one."""
        return os.path.lexists(f"{self.path}-journal") or os.path.lexists(self.path)

    def _start(self) -> None:
        """The file appears with its schema in it, so an empty one can only be a damaged one."""
        self.path.parent.mkdir(parents=True, exist_ok=True)
        with _beside(self.path) as partial:
            with closing(_connect(partial)) as database:
                database.execute("BEGIN")
                _create(database)
                database.execute("COMMIT")
            try:
                os.link(partial, self.path)  # unlike a rename, it fails if another was first
            except OSError:
                if not self._exists():  # a file system with no links
                    partial.rename(self.path)

    @contextmanager
    def _opened(self, begin: str) -> Iterator[sqlite3.Connection]:
        # Before SQLite sees it, which takes a file of a byte or none for a new one.
        if not self.path.exists() or self.path.stat().st_size < checks.HEADER_BYTES:
            raise self._damaged()
        with closing(_connect(self.path)) as database:
            database.execute("PRAGMA secure_delete = ON")
            database.execute(begin)
            if _version(database) < 1 or checks.is_cut_short(database, self.path):
                raise self._damaged()
            yield database

    def _damaged(self) -> StoreError:
        return StoreError(
            _(
                'The store of saved scenarios, "{name}", is damaged or cut short. Nothing has been '
                "written to it or over a backup. Ask your administrator to restore a backup, or to "
                "move its files away and so start an empty store.",
                name=self.path.name,
            )
        )

    @contextmanager
    def _errors(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.Error, OSError) as error:
            if checks.means_damage(error):
                raise self._damaged() from None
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


def _connect(path: Path) -> sqlite3.Connection:
    database = sqlite3.connect(path, timeout=BUSY_SECONDS, isolation_level=None)
    # Or a bad byte in one name would fail the whole list.
    database.text_factory = lambda text: text.decode(errors="replace")
    return database


@contextmanager
def _beside(path: Path) -> Iterator[Path]:
    """A name for a file in the making, which is removed unless it has been moved."""
    partial = path.with_name(f"{path.name}.{secrets.token_hex(4)}.partial")
    try:
        yield partial
    finally:
        partial.unlink(missing_ok=True)


def _create(database: sqlite3.Connection) -> None:
    for statement in _SCHEMA:
        database.execute(statement)


def _version(database: sqlite3.Connection) -> int:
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
