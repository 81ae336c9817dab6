"""Vehicle names that last from one plan to the next."""

from collections.abc import Collection, Sequence
from contextlib import suppress

import numpy as np

from svrp_core.decision.trips import free_names
from svrp_core.model.base import InputError
from svrp_core.model.plan import Plan, Route
from svrp_core.model.problem import Problem
from svrp_core.model.result import ScoredPlan
from svrp_core.simulation.hard_rules import broken_rules
from svrp_core.simulation.simulator import Simulator


def with_fleet_names(problem: Problem, plan: Plan) -> Plan:
    """Routes with no name, a repeated one or a driver's are named like `van-3`."""
    routes, names = [route for route in plan.routes if route.stops], list[str]()
    given = {route.vehicle for route in routes}
    for route in routes:
        name = route.vehicle
        if name in names or not _number(name):
            with suppress(InputError):  # its kind is gone
                kind = problem.fleet[problem.kind_of(name)].name
                name = next(free_names(kind, {*given, *names}))
        names.append(name)
    named = (route.replace(vehicle=name) for route, name in zip(routes, names, strict=True))
    return Plan(routes=tuple(named), unserved=plan.unserved)


def is_in_fleet(problem: Problem, vehicle: str) -> bool:
    name, number = vehicle.rpartition("-")[0], _number(vehicle)
    return any(kind.name == name and 0 < number <= (kind.count or number) for kind in problem.fleet)


def named_after(
    problem: Problem, plan: ScoredPlan, old: Plan, fixed: Collection[str]
) -> ScoredPlan:
    """Each route takes the old vehicle that it shares most stops with, unless it is `fixed`."""
    names: dict[str, str] = {}
    for kind in problem.fleet:
        ours, theirs = (
            [r for r in routes if r.vehicle.rpartition("-")[0] == kind.name]
            for routes in (plan.routes, old.routes)
        )
        ours = [r for r in ours if r.vehicle not in fixed]
        theirs = [r for r in theirs if r.vehicle not in fixed and is_in_fleet(problem, r.vehicle)]
        names |= _matched(ours, theirs)
        spare = free_names(kind.name, {*fixed, *names.values()})
        names |= {route.vehicle: next(spare) for route in ours if route.vehicle not in names}
    routes = [
        route.replace(vehicle=names.get(route.vehicle, route.vehicle)) for route in plan.routes
    ]
    routes.sort(key=lambda route: (problem.kind_of(route.vehicle), _number(route.vehicle)))
    targets = [
        t.replace(where=names.get(t.where, t.where)) if t.target == "stockout" else t
        for t in plan.targets
    ]
    plan = plan.replace(routes=routes, targets=targets)
    if plan.broken_rules:  # which name the vehicles
        return plan.replace(broken_rules=broken_rules(Simulator(problem), plan))
    return plan


def _matched(ours: Sequence[Route], theirs: Sequence[Route]) -> dict[str, str]:
    if not (ours and theirs):
        return {}
    from scipy.optimize import linear_sum_assignment  # slow to import, and seldom needed

    column_of = {stop: column for column, route in enumerate(theirs) for stop in route.stops}
    shared = np.zeros((len(ours), len(theirs)))
    for row, route in enumerate(ours):
        for stop in column_of.keys() & route.stops:
            shared[row, column_of[stop]] += 1
    rows, columns = linear_sum_assignment(shared, maximize=True)
    pairs = zip(rows.tolist(), columns.tolist(), strict=True)
    return {ours[row].vehicle: theirs[column].vehicle for row, column in pairs}


def _number(vehicle: str) -> int:
    """0 unless the name ends as in `van-3`."""
    kind, _, digits = vehicle.rpartition("-")
    plain = kind and digits.isascii() and digits.isdigit() and digits[0] != "0"
    return int(digits) if plain and len(digits) < 5 else 0
