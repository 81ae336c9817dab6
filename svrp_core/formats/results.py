"""A result as JSON. It carries its problem, settings and seed, so it opens on its own."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from svrp_core.formats.sources import Source, check_json_encoding, decode, fetch, is_workbook
from svrp_core.model.base import InputError, listed
from svrp_core.model.problem import Problem
from svrp_core.model.result import FORMAT, Result, ScoredPlan
from svrp_core.model.search_settings import METRICS

_MOST_FAULTS = 5


def result_bytes(result: Result) -> bytes:
    return result.model_dump_json().encode() + b"\n"


def read_result(source: Source) -> Result:
    file = fetch(source)
    text = "" if is_workbook(file) else decode(file)[0]
    values = parse_json(text, file.name) if text.lstrip().startswith("{") else {}
    check_format(values, file.name)
    if "plans" not in values or "format" not in values:
        raise InputError(f"{file.name} is not a result. Give a file from `svrp solve --out`.")
    check_json_encoding(file)
    with refusing_damage(file.name, "Solve again to replace it."):
        result = Result.parse(values)
        check_result(result)
    return result


def check_result(result: Result) -> None:
    """What pages and exports take for granted in a result, beyond the types of its fields."""
    for plan in (*result.plans, *filter(None, [result.baseline])):
        check_scored_plan(plan, result.problem)
    if not result.settings.objectives:
        raise InputError("settings.objectives is empty.")


def check_scored_plan(plan: ScoredPlan, problem: Problem) -> None:
    plan.check_stops(problem)
    for route in plan.routes:
        problem.kind_of(route.vehicle)
    if missing := [str(name) for name in METRICS if name not in plan.metrics]:
        raise InputError(f"A plan lacks the figures {listed(missing)}.")


@contextmanager
def refusing_damage(name: str, remedy: str) -> Iterator[None]:
    """Nobody edits these files, so their first faults are enough."""
    try:
        yield
    except InputError as error:
        faults = str(error).splitlines()[:_MOST_FAULTS]
        raise InputError("\n".join([f"{name} is damaged. {remedy}", *faults])) from None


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


def check_format(values: dict[str, Any], where: str, newest: int = FORMAT) -> None:
    """Call it before anything else is read, as a newer format may hold anything."""
    version = values.get("format", newest)
    if type(version) not in (int, float) or version < 1:
        raise InputError(
            f"{where} is damaged, or isn't Leeway's: its \"format\" should be a whole number, "
            f"such as {newest}. Write the file again."
        )
    if version > newest:
        raise InputError(
            f"{where} is from a newer Leeway: it has format {version}, and this one reads format "
            f"{newest}. Update Leeway to open it."
        )
