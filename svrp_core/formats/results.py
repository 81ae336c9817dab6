"""A result as JSON. It carries its problem, settings and seed, so it opens on its own."""

import json
from pathlib import Path
from typing import Any

from svrp_core.model.base import InputError
from svrp_core.model.result import FORMAT, Result

_MOST_FAULTS = 5


def result_bytes(result: Result) -> bytes:
    return result.model_dump_json().encode() + b"\n"


def read_result(source: str | Path) -> Result:
    try:
        data = Path(source).read_bytes()
    except OSError as error:
        raise InputError(f"{source} can't be read: {error.strerror}. Check the path.") from None
    return parse_result(data, str(source))


def parse_result(data: bytes, where: str) -> Result:
    try:
        values = json.loads(data)
    except (ValueError, RecursionError):
        values = None
    if not isinstance(values, dict) or "plans" not in values:
        raise InputError(f"{where} is not a result. Give a file that `svrp solve --out` wrote.")
    check_format(values, where)
    try:
        result = Result.parse(values, where)
    except InputError as error:
        faults = "\n".join(str(error).splitlines()[:_MOST_FAULTS])
        raise InputError(f"{where} is damaged. Solve again to replace it.\n{faults}") from None
    return result


def check_format(values: dict[str, Any], where: str) -> None:
    version = values.get("format", FORMAT)
    if isinstance(version, int | float) and version > FORMAT:
        raise InputError(
            f"{where} has format {version}, and this version of Leeway reads format {FORMAT}. "
            "Update Leeway to open it."
        )
