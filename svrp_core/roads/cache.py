"""Answers from road and address servers, kept on disk so that nothing is asked twice."""

import hashlib
import os
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from platformdirs import user_cache_path

KEPT_DAYS = 30  # maps change
_SCHEMA = """
    CREATE TABLE IF NOT EXISTS answers (question BLOB PRIMARY KEY, asked REAL, answer BLOB);
    CREATE INDEX IF NOT EXISTS by_age ON answers (asked);
"""
# A cache that can't be read or written only costs time.
_CACHE_FAULTS = (OSError, sqlite3.Error)


def recall(question: str) -> bytes | None:
    with suppress(*_CACHE_FAULTS), _database() as database:
        query = "SELECT answer FROM answers WHERE question = ? AND asked > ?"
        if row := database.execute(query, (_key(question), _oldest())).fetchone():
            return bytes(row[0])
    return None


def remember(question: str, answer: bytes) -> None:
    with suppress(*_CACHE_FAULTS), _database() as database:
        database.execute("DELETE FROM answers WHERE asked <= ?", (_oldest(),))
        row = (_key(question), time.time(), answer)
        database.execute("INSERT OR REPLACE INTO answers VALUES (?, ?, ?)", row)


@contextmanager
def _database() -> Iterator[sqlite3.Connection]:
    folder = Path(os.getenv("SVRP_HOME") or user_cache_path("svrp", appauthor=False)).expanduser()
    folder.mkdir(parents=True, exist_ok=True)
    with closing(sqlite3.connect(folder / "roads-cache.sqlite")) as database, database:
        database.executescript("PRAGMA synchronous = OFF;" + _SCHEMA)
        yield database


def _key(question: str) -> bytes:
    return hashlib.sha256(question.encode()).digest()


def _oldest() -> float:
    return time.time() - KEPT_DAYS * 86_400
