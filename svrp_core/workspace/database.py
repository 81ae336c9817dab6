"""The SQLite file that holds saved work. docs/saved-work.md says how its format may change."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from contextvars import ContextVar
from pathlib import Path

from platformdirs import user_data_path

from svrp_core.model.base import InputError

FORMAT = 1
_APPLICATION_ID = int.from_bytes(b"svrp")
_PATIENCE_SECONDS = 30
_DAMAGE = {sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR}  # or no such table
_TABLES = (
    """CREATE TABLE sessions (
        id TEXT PRIMARY KEY,
        changed REAL NOT NULL,
        name TEXT NOT NULL DEFAULT '',
        customers INTEGER NOT NULL DEFAULT 0,
        fingerprint TEXT NOT NULL DEFAULT '',
        settings TEXT NOT NULL DEFAULT '{}',
        problem TEXT
    )""",
    """CREATE TABLE runs (
        session TEXT NOT NULL REFERENCES sessions ON DELETE CASCADE,
        id INTEGER NOT NULL,
        run TEXT NOT NULL,
        progress TEXT,  -- the last plans of a run that left no result
        result TEXT,
        PRIMARY KEY (session, id)
    )""",
    """CREATE TABLE kept (
        session TEXT NOT NULL REFERENCES sessions ON DELETE CASCADE,
        key TEXT NOT NULL,
        value TEXT NOT NULL,
        PRIMARY KEY (session, key)
    )""",
)
# The queue holds no finished work, so it is no part of the format, and is made where it is missing.
_QUEUE = """CREATE TABLE IF NOT EXISTS jobs (
    turn INTEGER PRIMARY KEY,
    name TEXT NOT NULL,  -- of its folder
    session TEXT NOT NULL REFERENCES sessions ON DELETE CASCADE,
    run INTEGER,  -- NULL for a study of fleet sizes
    cores INTEGER NOT NULL,
    pid INTEGER,  -- NULL while it waits
    token TEXT  -- on the command line of that process
)"""

_transaction: ContextVar[sqlite3.Connection | None] = ContextVar("transaction", default=None)
_found_sound: set[Path] = set()


def home() -> Path:
    """The folder of saved work."""
    folder = os.getenv("SVRP_HOME") or user_data_path("svrp", appauthor=False)
    return Path(folder).expanduser().absolute()


def database_path() -> Path:
    return home() / "sessions.sqlite"


@contextmanager
def reading() -> Iterator[sqlite3.Connection]:
    if connection := _transaction.get():
        yield connection
        return
    path = database_path()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        connection = sqlite3.connect(path, timeout=_PATIENCE_SECONDS, isolation_level=None)
        with closing(connection):
            connection.row_factory = sqlite3.Row
            # Bytes that aren't UTF-8 then spoil their own value, and not the whole query.
            connection.text_factory = lambda data: data.decode(errors="surrogateescape")
            connection.execute("PRAGMA foreign_keys = ON")
            _check_format(connection, path)
            yield connection
    except OSError as error:
        raise _out_of_reach(error.strerror) from None
    except sqlite3.DatabaseError as error:
        if type(error) not in (sqlite3.DatabaseError, sqlite3.OperationalError):  # our own fault
            raise
        is_damage = error.sqlite_errorcode & 0xFF in _DAMAGE
        raise (_damaged(path) if is_damage else _out_of_reach(str(error))) from None


@contextmanager
def writing() -> Iterator[sqlite3.Connection]:
    """One transaction: all of it is saved, or none. Reads and writes inside it join it."""
    if connection := _transaction.get():
        yield connection
        return
    with reading() as connection, connection:
        _check_pages(connection, database_path())
        connection.execute("BEGIN IMMEDIATE")
        outside = _transaction.set(connection)
        try:
            yield connection
        finally:
            _transaction.reset(outside)


def is_writing() -> bool:
    return _transaction.get() is not None


def select(query: str, *values: object) -> list[sqlite3.Row]:
    with reading() as connection:
        return connection.execute(query, values).fetchall()


def execute(statement: str, *values: object) -> None:
    with writing() as connection:
        connection.execute(statement, values)


def _check_format(connection: sqlite3.Connection, path: Path) -> None:
    if not _pragma(connection, "application_id") and not path.stat().st_size:
        with connection:
            connection.execute("BEGIN IMMEDIATE")
            if not _pragma(connection, "application_id"):  # another process may have been first
                for table in (*_TABLES, _QUEUE):
                    connection.execute(table)
                connection.execute(f"PRAGMA application_id = {_APPLICATION_ID}")
                connection.execute(f"PRAGMA user_version = {FORMAT}")
    version = _pragma(connection, "user_version")
    if _pragma(connection, "application_id") != _APPLICATION_ID or version < 1:
        raise _damaged(path)
    if version > FORMAT:
        raise InputError(
            f"{path} was saved by a newer Leeway (format {version}; this one reads {FORMAT}) and "
            "was left as it is. Update Leeway, or set SVRP_HOME to another folder."
        )
    connection.execute(_QUEUE)


def _check_pages(connection: sqlite3.Connection, path: Path) -> None:
    """Before a process's first write. What can still be read of a damaged file may be read."""
    if path not in _found_sound:
        if connection.execute("PRAGMA quick_check(1)").fetchone()[0] != "ok":
            raise _damaged(path)
        _found_sound.add(path)


def _pragma(connection: sqlite3.Connection, name: str) -> int:
    return int(connection.execute(f"PRAGMA {name}").fetchone()[0])


def _out_of_reach(reason: str | None) -> InputError:
    return InputError(
        f"The saved work in {home()} can't be read or written: {reason}. What was saved before is "
        "safe. Check the disk's space and the folder's rights, or set SVRP_HOME to another folder."
    )


def _damaged(path: Path) -> InputError:
    return InputError(
        f"{path} is damaged, or isn't Leeway's, and was left as it is. "
        "Restore it from a backup, move it away, or set SVRP_HOME to another folder."
    )
