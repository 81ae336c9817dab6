"""Small values that pages keep with a session, as JSON under a key.

They may come from anyone's session file, so each is validated whenever it is read.
"""

import json
from contextlib import suppress
from functools import cache
from typing import Any, TypeVar

from pydantic import TypeAdapter
from pydantic_core import from_json, to_json

from svrp_core.workspace.database import execute, select

Value = TypeVar("Value")


def read(session_id: str, key: str, kind: type[Value]) -> Value | None:
    for row in select("SELECT value FROM kept WHERE session = ? AND key = ?", session_id, key):
        with suppress(ValueError):
            value: Value = _adapter(kind).validate_json(row["value"])  # type: ignore[arg-type]
            return value
    return None


def read_all(session_id: str) -> dict[str, Any]:
    """Those that are JSON, known to this release or not."""
    values = {}
    for row in select("SELECT key, value FROM kept WHERE session = ?", session_id):
        with suppress(ValueError, TypeError):
            values[from_json(json.dumps(row["key"]))] = from_json(row["value"])
    return values


def write(session_id: str, key: str, value: object) -> None:
    if value is None:
        execute("DELETE FROM kept WHERE session = ? AND key = ?", session_id, key)
    else:
        text = to_json(value, inf_nan_mode="null").decode()
        execute("INSERT OR REPLACE INTO kept VALUES (?, ?, ?)", session_id, key, text)


@cache
def _adapter(kind: type) -> TypeAdapter[Any]:
    return TypeAdapter(kind)
