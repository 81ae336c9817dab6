"""VRPLIB solutions. With several kinds of vehicle, route k belongs to the fleet's k-th vehicle."""

import re
from collections import Counter
from collections.abc import Iterator

from svrp_core.formats.plans.reloads import OWN_DEPOT, start_depot, stops_and_reloads
from svrp_core.formats.tables.labels import Directory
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
    lines, directory = _route_lines(text, where), Directory(problem.places)
    if _BY_POSITION in " ".join(text.split()) or not any(
        _is_number(c.id) for c in problem.customers
    ):
        by_number = {str(number): c.id for number, c in enumerate(problem.customers, 1)}
        by_number["0"] = OWN_DEPOT
    else:
        by_number = {} if directory.ids.find("0") else {"0": OWN_DEPOT}
    routes = []
    for number, words in lines.items():
        places = [by_number.get(word, directory.ids.find(word) or word) for word in words]
        if any(place and not directory.is_depot(place) for place in places):
            vehicle = _vehicle(problem, number, where)
            visits = [(place, f"{where}, route {number}") for place in places]
            stops, reloads = stops_and_reloads(problem, vehicle, visits)
            routes.append(Route(vehicle=vehicle, stops=stops, reloads=reloads))
    return Plan(routes=tuple(routes))


def sol_text(problem: Problem, plan: ScoredPlan) -> str:
    """Departures, waits and refill levels have no place in the format."""
    by_position = _needs_positions(problem, plan)
    number_of = {
        customer.id: str(position) if by_position else customer.id
        for position, customer in enumerate(problem.customers, 1)
    }
    number_of |= {
        d.id: d.id if _is_number(d.id) and not by_position else "0" for d in problem.depots
    }
    lines, routes = [_BY_POSITION] * by_position, _numbered(problem, plan)
    for number in range(1, max(routes, default=1) + 1):
        places = _places(problem, routes[number]) if number in routes else ()
        lines.append(" ".join([f"Route #{number}:", *(number_of[place] for place in places)]))
    cost = plan.risk.mean if plan.exact_cost is None else plan.exact_cost
    return "\n".join([*lines, f"Cost {cost:.2f}".removesuffix(".00"), ""])


def _needs_positions(problem: Problem, plan: Plan) -> bool:
    """Ids serve if they are numbers, and if 0 is free for a reload at a depot that has none."""
    if not all(_is_number(customer.id) for customer in problem.customers):
        return True
    depots = {start_depot(problem, route.vehicle) for route in plan.routes if route.reloads}
    return not all(map(_is_number, depots)) and bool(Directory(problem.places).ids.find("0"))


def _places(problem: Problem, route: Route) -> Iterator[str]:
    for at, stop in enumerate(route.stops):
        if at and stop in route.reloads:
            yield start_depot(problem, route.vehicle)
        yield stop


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
        return f"{problem.fleet[0].name}-{number}" if problem.locks else ""
    left = number
    for kind, count in zip(problem.fleet, _counts(problem), strict=True):
        if left >= 1 and (count is None or left <= count):
            return f"{kind.name}-{left}"
        left -= count or 0
    raise InputError(
        f"{where}: route {number} has no vehicle. Number the routes from 1 to {number - left}, "
        "in the order of the fleet."
    )


def _numbered(problem: Problem, plan: Plan) -> dict[int, Route]:
    counts = _counts(problem) if len(problem.fleet) > 1 else [None]
    used: Counter[int] = Counter()
    routes = {}
    for route in sorted(plan.routes, key=_own_number) if problem.locks else plan.routes:
        kind = problem.kind_of(route.vehicle)
        # Locks name their vehicles, so these must keep their numbers.
        used[kind] = max(used[kind] + 1, _own_number(route) if problem.locks else 0)
        if used[kind] > (counts[kind] or used[kind]):
            raise InputError(
                f"A .sol file numbers {counts[kind]} of {problem.fleet[kind].name!r}, and the "
                f"plan uses more. {_OTHER_FORMATS}"
            )
        routes[sum(count or 0 for count in counts[:kind]) + used[kind]] = route
    return routes


def _own_number(route: Route) -> int:
    number = route.vehicle.rpartition("-")[2]
    return int(number) if _is_number(number) and len(number) <= 5 else 0


def _is_number(text: str) -> bool:
    return text.isascii() and text.isdecimal()
