"""A whole session as one file, to open on another computer."""

import json
from typing import Any, Literal, Self

from pydantic import model_validator

from svrp_core.model.base import Frozen, InputError
from svrp_core.model.problem import Problem
from svrp_core.model.search_settings import SearchSettings
from svrp_core.workspace.runs import RunRecord

FORMAT = 1
EXTENSION = "leeway"
_KIND = "leeway-session"
_MOST_FAULTS = 3


class SessionFile(Frozen):
    kind: Literal["leeway-session"] = "leeway-session"
    format: Literal[1] = 1
    problem: Problem | None
    settings: SearchSettings
    runs: tuple[RunRecord, ...]
    kept: dict[str, Any]

    @model_validator(mode="after")
    def _check(self) -> Self:
        for record in self.runs:
            if record.run.state == "running" or record.run.has_result != bool(record.result):
                raise ValueError(f"{record.run.label} doesn't match its result.")
        return self


def read_session_file(data: bytes, name: str) -> SessionFile:
    remedy = "Save the session again where it came from."
    try:
        content = json.loads(data)
    except (ValueError, RecursionError):
        if _KIND.encode() in data[:100]:
            raise InputError(f"{name} is damaged or cut short. {remedy}") from None
        content = None
    if not isinstance(content, dict) or content.get("kind") != _KIND:
        raise InputError(
            f"{name} is not a session file. Choose a .{EXTENSION} file made by Save session, "
            "or load customers on the Customers page."
        )
    if isinstance(version := content.get("format"), int) and version > FORMAT:
        raise InputError(
            f"{name} was saved by a newer Leeway (format {version}; this one reads {FORMAT}). "
            "Upgrade Leeway to open it."
        )
    try:
        return SessionFile.parse(content)
    except InputError as error:
        faults = str(error).splitlines()[:_MOST_FAULTS]
        raise InputError("\n".join([f"{name} is damaged. {remedy}", *faults])) from None
