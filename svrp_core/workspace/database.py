"""The SQLite file that holds saved work."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from platformdirs import user_data_path

from svrp_core.model.base import InputError

FORMAT = 1
_APPLICATION_ID = int.from_bytes(b"svrp")
_PATIENCE_SECONDS = 30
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
        job TEXT,  -- the name of its folder, while it runs
        pid INTEGER,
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


def home() -> Path:
    """The folder of saved work."""
    folder = os.getenv("SVRP_HOME") or user_data_path("svrp", appauthor=False)
    return Path(folder).expanduser().absolute()


def database_path() -> Path:
    return home() / "sessions.sqlite"


@contextmanager
def reading() -> Iterator[sqlite3.Connection]:
    path = database_path()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        connection = sqlite3.connect(path, timeout=_PATIENCE_SECONDS, isolation_level=None)
        with closing(connection):
            connection.row_factory = sqlite3.Row
            connection.execute("PRAGMA foreign_keys = ON")
            _check_format(connection, path)
            yield connection
    except (OSError, sqlite3.OperationalError) as error:
        raise InputError(
            f"The saved work in {path.parent} can't be read or written: {error}. "
            "Check the disk's space and the folder's rights, or set SVRP_HOME to another folder."
        ) from None
    except sqlite3.DatabaseError as error:
        if type(error) is not sqlite3.DatabaseError:  # its subclasses are faults in our queries
            raise
        raise _damaged(path) from None


@contextmanager
def writing() -> Iterator[sqlite3.Connection]:
    """One transaction: all of it is saved, or none."""
    with reading() as connection, connection:
        connection.execute("BEGIN IMMEDIATE")
        yield connection


def _check_format(connection: sqlite3.Connection, path: Path) -> None:
    if _is_blank(connection):
        with connection:
            connection.execute("BEGIN IMMEDIATE")
            if _is_blank(connection):  # another process may have been first
                for table in _TABLES:
                    connection.execute(table)
                connection.execute(f"PRAGMA application_id = {_APPLICATION_ID}")
                connection.execute(f"PRAGMA user_version = {FORMAT}")
    if connection.execute("PRAGMA application_id").fetchone()[0] != _APPLICATION_ID:
        raise _damaged(path)
    if (version := connection.execute("PRAGMA user_version").fetchone()[0]) > FORMAT:
        raise InputError(
            f"{path} was saved by a newer Leeway (format {version}; this one reads {FORMAT}) and "
            "was left as it is. Upgrade Leeway, or set SVRP_HOME to another folder."
        )


def _is_blank(connection: sqlite3.Connection) -> bool:
    return connection.execute("SELECT 1 FROM sqlite_master").fetchone() is None


def _damaged(path: Path) -> InputError:
    return InputError(
        f"{path} is damaged, or isn't Leeway's, and was left as it is. "
        "Restore it from a backup, move it away, or set SVRP_HOME to another folder."
    )
