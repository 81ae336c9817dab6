"""What differs between two plans, and between the orders that they were made for."""

from bisect import bisect
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from svrp_core.model.base import Frozen
from svrp_core.model.plan import Plan
from svrp_core.model.problem import Problem
from svrp_core.replanning.naming import with_fleet_names


class Slot(Frozen):
    vehicle: str
    position: int  # from 1


class StopChange(Frozen):
    id: str
    was: Slot | None = None
    now: Slot | None = None


class Changes(Frozen):
    added: tuple[StopChange, ...] = ()  # served now, and not before
    cancelled: tuple[StopChange, ...] = ()
    moved: tuple[StopChange, ...] = ()  # to another vehicle
    reordered: tuple[StopChange, ...] = ()  # the fewest that explain each route's new order
    unserved: tuple[StopChange, ...] = ()  # left out now, and not before
    vehicles_added: tuple[str, ...] = ()
    vehicles_freed: tuple[str, ...] = ()


class OrderChanges(NamedTuple):
    added: list[str]
    cancelled: list[str]
    changed: list[str]


def changes(old_plan: Plan, new_plan: Plan, problem: Problem) -> Changes:
    """`problem` is the new plan's. A stop that only shifts along with others is not listed."""
    old, new = (with_fleet_names(problem, plan) for plan in (old_plan, new_plan))
    was, now = _slots(old), _slots(new)
    customers = dict.fromkeys(customer.id for customer in problem.customers)
    left_out_before = {unserved.id for unserved in old.unserved}
    staying = {stop for stop in now if stop in was and was[stop].vehicle == now[stop].vehicle}
    steady: set[str] = set()
    for route in new.routes:
        stops = [stop for stop in route.stops if stop in staying]
        steady.update(stops[at] for at in _longest_rise([was[stop].position for stop in stops]))

    def listing(stops: Iterable[str]) -> tuple[StopChange, ...]:
        return tuple(StopChange(id=stop, was=was.get(stop), now=now.get(stop)) for stop in stops)

    before, after = ([route.vehicle for route in plan.routes] for plan in (old, new))
    return Changes(
        added=listing(stop for stop in now if stop not in was),
        cancelled=listing(stop for stop in was if stop not in customers),
        moved=listing(stop for stop in now if stop in was and stop not in staying),
        reordered=listing(stop for stop in now if stop in staying and stop not in steady),
        unserved=listing(s for s in customers if s not in now and s not in left_out_before),
        vehicles_added=tuple(vehicle for vehicle in after if vehicle not in before),
        vehicles_freed=tuple(vehicle for vehicle in before if vehicle not in after),
    )


def order_changes(before: Problem, after: Problem) -> OrderChanges:
    """A new name or address alone changes no order."""
    old, new = (
        {c.id: dict(c) | {"name": "", "address": ""} for c in problem.customers}
        for problem in (before, after)
    )
    return OrderChanges(
        added=[stop for stop in new if stop not in old],
        cancelled=[stop for stop in old if stop not in new],
        changed=[stop for stop in new if stop in old and old[stop] != new[stop]],
    )


def _slots(plan: Plan) -> dict[str, Slot]:
    return {
        stop: Slot(vehicle=route.vehicle, position=position)
        for route in plan.routes
        for position, stop in enumerate(route.stops, 1)
    }


def _longest_rise(values: Sequence[int]) -> tuple[int, ...]:
    """The indices of a longest increasing subsequence."""
    best: list[tuple[int, ...]] = [()]  # for each length, the one that ends lowest
    for index, value in enumerate(values):
        length = bisect(best, value, lo=1, key=lambda run: values[run[-1]])
        best[length : length + 1] = [(*best[length - 1], index)]
    return best[-1]
