"""VRPLIB solutions. With several kinds of vehicle, route k belongs to the fleet's k-th vehicle."""

import re
from collections import Counter

from svrp_core.formats.plans_ids import CustomerIds
from svrp_core.model.base import InputError
from svrp_core.model.plan import Plan, Route
from svrp_core.model.problem import Problem
from svrp_core.model.result import ScoredPlan

_ROUTE = re.compile(r"route\s*#?\s*(\d{1,9})\s*:(.*)", re.IGNORECASE)
_BY_POSITION = "# Customers are numbered by their position in the input, from 1."
_OTHER_FORMATS = "Use .xlsx, .csv or .json, which name each route's vehicle."


def is_sol(text: str) -> bool:
    return any(_ROUTE.match(line.strip()) for line in text.split("\n", 20)[:20])


def parse_sol(text: str, problem: Problem, where: str) -> Plan:
    lines = _route_lines(text, where)
    if _BY_POSITION in text or not any(_is_number(c.id) for c in problem.customers):
        by_number = {str(number): c.id for number, c in enumerate(problem.customers, 1)}
        by_number["0"] = problem.depots[0].id
    else:
        by_number = {}
    ids, routes = CustomerIds(problem), []
    for number, words in lines.items():
        stops = [by_number.get(word) or ids.find(word) or word for word in words]
        stops = _between_depots(stops, ids, f"{where}, route {number}")
        if stops:
            routes.append(Route(vehicle=_vehicle(problem, number, where), stops=tuple(stops)))
    return Plan(routes=tuple(routes))


def sol_text(problem: Problem, plan: ScoredPlan) -> str:
    """Departures, waits and refill levels have no place in the format."""
    number_of = {customer.id: customer.id for customer in problem.customers}
    lines = []
    if not all(map(_is_number, number_of)):
        number_of = {stop: str(number) for number, stop in enumerate(number_of, 1)}
        lines.append(_BY_POSITION)
    routes = _numbered(problem, plan)
    for number in range(1, max(routes, default=1) + 1):
        stops = [number_of[stop] for stop in routes.get(number, ())]
        lines.append(" ".join([f"Route #{number}:", *stops]))
    cost = plan.risk.mean if plan.exact_cost is None else plan.exact_cost
    return "\n".join([*lines, f"Cost {cost:.2f}".removesuffix(".00"), ""])


def _route_lines(text: str, where: str) -> dict[int, list[str]]:
    routes: dict[int, list[str]] = {}
    for row, line in enumerate(map(str.strip, text.split("\n")), 1):
        if match := _ROUTE.fullmatch(line):
            if int(match[1]) in routes:
                raise InputError(f"{where}, row {row}: route {match[1]} is repeated. Renumber it.")
            routes[int(match[1])] = match[2].partition("#")[0].replace(",", " ").split()
        elif re.match(r"route\b|\d+(\s+\d+)*$", line, re.IGNORECASE):
            raise InputError(
                f"{where}, row {row} can't be read. Write each route on one line, as in "
                "'Route #1: 17 4 9'."
            )
    if not routes:
        raise InputError(f"{where} has no routes. Write each as in 'Route #1: 17 4 9'.")
    return routes


def _between_depots(stops: list[str], ids: CustomerIds, where: str) -> list[str]:
    if stops and ids.is_depot(stops[0]):
        stops = stops[1:]
    if stops and ids.is_depot(stops[-1]):
        stops = stops[:-1]
    if any(map(ids.is_depot, stops)):
        raise InputError(
            f"{where} goes by a depot between two stops, and planned reloads are not supported. "
            "Split the route there."
        )
    return stops


def _counts(problem: Problem) -> list[int | None]:
    """A published model frees the fleet, but the file's own counts still number its vehicles."""
    described = {k.name: k.count for k in problem.benchmark.fleet} if problem.benchmark else {}
    counts = [described.get(kind.name) or kind.count for kind in problem.fleet]
    if None in counts[:-1]:
        raise InputError(
            "A .sol file tells vehicles apart only by their number in the fleet, and "
            f"{problem.fleet[counts.index(None)].name!r} has no count. {_OTHER_FORMATS}"
        )
    return counts


def _vehicle(problem: Problem, number: int, where: str) -> str:
    if len(problem.fleet) == 1:
        return ""
    left = number
    for kind, count in zip(problem.fleet, _counts(problem), strict=True):
        if left >= 1 and (count is None or left <= count):
            return f"{kind.name}-{left}"
        left -= count or 0
    raise InputError(
        f"{where}: route {number} has no vehicle. Number the routes from 1 to {number - left}, "
        "in the order of the fleet."
    )


def _numbered(problem: Problem, plan: Plan) -> dict[int, tuple[str, ...]]:
    counts = _counts(problem) if len(problem.fleet) > 1 else [None]
    used: Counter[int] = Counter()
    routes = {}
    for route in plan.routes:
        kind = problem.kind_of(route.vehicle)
        used[kind] += 1
        if used[kind] > (counts[kind] or used[kind]):
            raise InputError(
                f"A .sol file numbers {counts[kind]} of {problem.fleet[kind].name!r}, and the "
                f"plan uses more. {_OTHER_FORMATS}"
            )
        routes[sum(count or 0 for count in counts[:kind]) + used[kind]] = route.stops
    return routes


def _is_number(text: str) -> bool:
    return text.isascii() and text.isdecimal()
