"""How damage is told: in the file as a whole, and in one saved scenario."""

import hashlib
import sqlite3
import zlib
from pathlib import Path

from lexgp_core.base.errors import LexGPError
from lexgp_core.scenario import Scenario

HEADER_BYTES = 100

UNREADABLE = (zlib.error, ValueError, LookupError, TypeError, AttributeError, LexGPError)
"""What unpacking a damaged record can raise."""

CONTENTS = (
    "CAST(scenario AS BLOB), plan, table_key, (SELECT content FROM tables WHERE key = table_key)"
)
"""The columns that `is_sound` takes."""


def means_damage(error: Exception) -> bool:
    code = getattr(error, "sqlite_errorcode", 0) & 0xFF
    return code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)


def is_cut_short(database: sqlite3.Connection, path: Path) -> bool:
    """SQLite reads the missing part of a last page as zeros. Ask within a transaction."""
    pages: int = database.execute("PRAGMA page_count").fetchone()[0]
    size: int = database.execute("PRAGMA page_size").fetchone()[0]
    return path.stat().st_size < pages * size


def is_consistent(database: sqlite3.Connection) -> bool:
    """It reads the whole file."""
    return database.execute("PRAGMA integrity_check(1)").fetchall() == [("ok",)]


def is_sound(scenario: bytes, plan: bytes, table_key: str, table: bytes) -> bool:
    """SQLite does not notice a changed byte in a value. zlib's checksum and the table's key do."""
    try:
        Scenario.from_toml(scenario)
        zlib.decompress(plan)
        return hashlib.sha256(table).hexdigest() == table_key
    except UNREADABLE:
        return False


def damaged_names(database: sqlite3.Connection) -> list[str]:
    rows = database.execute(f"SELECT name, author, {CONTENTS} FROM scenarios")
    return [
        f'"{name}"' + (f" ({author})" if author else "")
        for name, author, *contents in rows
        if not is_sound(*contents)
    ]
