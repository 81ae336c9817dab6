"""Reading a plan: from a result, one plan as JSON, a .sol file or a table."""

from collections import Counter
from difflib import get_close_matches
from typing import Any, NamedTuple

from svrp_core.formats.plans.sol import is_sol, parse_sol
from svrp_core.formats.plans.table import parse_plan_table
from svrp_core.formats.results import check_format, parse_json
from svrp_core.formats.sources import (
    Source,
    Upload,
    check_json_encoding,
    decode,
    fetch,
    is_workbook,
)
from svrp_core.formats.tables.labels import Names
from svrp_core.model.base import InputError, listed
from svrp_core.model.plan import Plan, Route, Unserved
from svrp_core.model.problem import Problem


class PlanFile(NamedTuple):
    plan: Plan
    made_for: Problem | None = None  # only a result says


def read_plan(source: Source, problem: Problem) -> Plan:
    """The plan in a file of any kind, checked against `problem`. Of a result, the recommended."""
    return read_plan_file(source, problem).plan


def read_plan_file(source: Source, problem: Problem) -> PlanFile:
    file = fetch(source)
    found = _parse(file, problem)
    try:
        found.plan.check_stops(problem)
        for route in found.plan.routes:
            problem.kind_of(route.vehicle)
    except InputError as error:
        raise InputError(f"{file.name}: {error}") from None
    return found


def read_earlier_plan(source: Source, problem: Problem) -> PlanFile:
    """A plan to start from. It may name customers and vehicles that have since gone."""
    file = fetch(source)
    found = _parse(file, problem, strangers=True)
    visits = Counter(stop for route in found.plan.routes for stop in route.stops)
    if not any(customer.id in visits for customer in problem.customers):
        raise InputError(f"{file.name} serves none of these customers. Give a plan made for them.")
    if repeated := [stop for stop, times in visits.items() if times > 1]:
        raise InputError(f"{file.name} visits {listed(repeated)} twice. Keep one visit each.")
    return found


def _parse(file: Upload, problem: Problem, strangers: bool = False) -> PlanFile:
    text = "" if is_workbook(file) else decode(file)[0]
    if text.lstrip().startswith(("{", "[")) or file.name.lower().endswith(".json"):
        check_json_encoding(file)
        return _from_json(parse_json(text, file.name), problem, file.name)
    if is_sol(text) or file.name.lower().endswith(".sol"):
        return PlanFile(parse_sol(text, problem, file.name))
    return PlanFile(parse_plan_table(file, problem, strangers))


def _from_json(values: Any, problem: Problem, where: str) -> PlanFile:
    if not (isinstance(values, dict) and "plans" in values):
        return PlanFile(_json_plan(values, problem, where))
    check_format(values, where)
    plans, index = values["plans"], values.get("recommended", 0)
    if not (isinstance(plans, list) and type(index) is int and 0 <= index < len(plans)):
        raise InputError(
            f'{where}: "recommended" is not the index of one of its "plans". Count from 0.'
        )
    made_for = Problem.parse(values["problem"], where) if "problem" in values else None
    return PlanFile(_json_plan(plans[index], problem, where), made_for)


def _json_plan(values: Any, problem: Problem, where: str) -> Plan:
    if not (isinstance(values, dict) and isinstance(values.get("routes"), list)):
        raise InputError(
            f'{where} holds no plan. Write one as {{"routes": [{{"stops": ["17", "4"]}}]}}, '
            "or give a result."
        )
    ids = Names(place.id for place in problem.places)
    routes = []
    for number, given in enumerate(values["routes"], 1):
        route = Route.parse(_route_fields(given), f"{where}, route {number}")
        stops, reloads = ([ids.find(s) or s for s in part] for part in (route.stops, route.reloads))
        routes.append(route.replace(stops=stops, reloads=reloads))
    return Plan(routes=tuple(routes), unserved=_reasons(values.get("unserved")))


def _route_fields(given: Any) -> Any:
    """Without other programs' figures. A misspelt field stays, so that it is reported."""
    if not isinstance(given, dict):
        return {"stops": given}
    return {
        name: value
        for name, value in given.items()
        if value is not None and get_close_matches(name.lower(), Route.model_fields, cutoff=0.85)
    }


def _reasons(unserved: Any) -> tuple[Unserved, ...]:
    """Who is left out follows from the routes, so only entries that say why are of use."""
    return tuple(
        Unserved(
            id=str(entry["id"]), reason=str(entry["reason"]), remedy=str(entry.get("remedy") or "")
        )
        for entry in (unserved if isinstance(unserved, list) else ())
        if isinstance(entry, dict) and "id" in entry and entry.get("reason")
    )
