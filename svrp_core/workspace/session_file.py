"""A whole session as one file, to open on another computer."""

import json
from typing import Any, Literal

from pydantic_core import PydanticSerializationError, to_json

from svrp_core.formats.results import check_format, check_result, refusing_damage
from svrp_core.model.base import Frozen, InputError
from svrp_core.model.problem import Problem
from svrp_core.model.search_settings import SearchSettings
from svrp_core.workspace.runs import RunRecord

FORMAT = 1
EXTENSION = "leeway"
_KIND = "leeway-session"
_REMEDY = "Save the session again where it came from."


class SessionFile(Frozen):
    kind: Literal["leeway-session"] = "leeway-session"
    format: Literal[1] = 1
    problem: Problem | None
    settings: SearchSettings
    runs: tuple[RunRecord, ...]
    kept: dict[str, Any]  # each is validated when a page reads it


def read_session_file(data: bytes, name: str) -> SessionFile:
    try:
        values = json.loads(data)
    except (ValueError, RecursionError):
        if _KIND.encode() in data[:100].replace(b"\0", b""):
            raise InputError(f"{name} is damaged or cut short. {_REMEDY}") from None
        values = None
    if not isinstance(values, dict) or values.get("kind") != _KIND or "format" not in values:
        raise InputError(
            f"{name} is not a session file. Choose a .{EXTENSION} file made by Save session, "
            "or load customers on the Customers page."
        )
    check_format(values, name, FORMAT)
    with refusing_damage(name, _REMEDY):
        content = SessionFile.parse(values)
        _check(content)
    return content


def _check(content: SessionFile) -> None:
    if len({record.run.id for record in content.runs}) < len(content.runs):
        raise InputError("Two runs have the same number.")
    if content.runs and not content.problem:
        raise InputError("It has runs, but no customers.")
    for record in content.runs:
        if record.run.is_active or record.run.has_result != bool(record.result):
            raise InputError(f"{record.run.label} doesn't match its result.")
        if record.result:
            check_result(record.result)
    try:
        to_json([content, list(content.kept)])
    except PydanticSerializationError:
        raise InputError("It holds text that isn't Unicode, or lists nested too deeply.") from None
