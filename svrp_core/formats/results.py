"""A result as JSON. It carries its problem, settings and seed, so it opens on its own."""

import json
from typing import Any

from svrp_core.formats.sources import Source, check_json_encoding, decode, fetch, is_workbook
from svrp_core.model.base import InputError
from svrp_core.model.result import FORMAT, Result

_MOST_FAULTS = 5


def result_bytes(result: Result) -> bytes:
    return result.model_dump_json().encode() + b"\n"


def read_result(source: Source) -> Result:
    file = fetch(source)
    text = "" if is_workbook(file) else decode(file)[0]
    values = parse_json(text, file.name) if text.lstrip().startswith("{") else {}
    if "plans" not in values:
        raise InputError(f"{file.name} is not a result. Give a file from `svrp solve --out`.")
    check_json_encoding(file)
    check_format(values, file.name)
    try:
        result = Result.parse(values)
        for plan in result.plans:
            plan.check_stops(result.problem)
    except InputError as error:
        faults = "\n".join(str(error).splitlines()[:_MOST_FAULTS])
        raise InputError(f"{file.name} is damaged. Solve again to replace it.\n{faults}") from None
    return result


def parse_json(text: str, where: str) -> Any:
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(
            f"{where}, row {error.lineno}, column {error.colno}: this is not valid JSON "
            f"({error.msg}). Mend it there, or write the file again if it was cut short."
        ) from None
    except (ValueError, RecursionError):
        raise InputError(f"{where} is not valid JSON. Write the file again.") from None


def check_format(values: dict[str, Any], where: str) -> None:
    version = values.get("format", FORMAT)
    if isinstance(version, int | float) and version > FORMAT:
        raise InputError(
            f"{where} has format {version}, and this version of Leeway reads format {FORMAT}. "
            "Update Leeway to open it."
        )
