"""What is probably a mistake in a problem, though it can be planned."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from svrp_core.formats.customers.coordinates import at_zero, swapped
from svrp_core.model.assumptions import clock
from svrp_core.model.base import listed, some
from svrp_core.model.places import Place
from svrp_core.model.problem import Problem
from svrp_core.model.travel import NO_ROAD, Matrix, great_circle_km

_FAR = 10  # times as far from the middle as three quarters of the stops are
_FAR_KM = 50
_CUSTOMERS_AT_ONCE = 200


def problem_warnings(problem: Problem, rows: Mapping[str, int] | None = None) -> list[str]:
    """`rows` gives each id's row in the file that it came from."""
    rows = rows or {}
    found = [] if problem.benchmark else location_warnings(problem.places, rows)
    return [
        *found,
        *_loads(problem, rows),
        *_volumes(problem, rows),
        *_reach(problem, rows),
        *_locks(problem),
    ]


def location_warnings(places: Sequence[Place], rows: Mapping[str, int]) -> list[str]:
    turned, zeros = swapped(places), at_zero(places)
    found = []
    fix = ", or have the coordinates fixed (--fix-coordinates)." if rows else "."
    if turned:
        found.append(
            f"Latitude and longitude seem swapped for {named(turned, rows)}. Swap them{fix}"
        )
    if zeros:
        found.append(f"The location 0, 0 of {named(zeros, rows)} is at sea. Give the real one{fix}")
    explained = {place.id for place in turned + zeros}
    if far := _far_off([place for place in places if place.id not in explained]):
        found.append(f"Far from all other stops: {named(far, rows)}. Check the coordinates.")
    return found


def named(places: Sequence[Place], rows: Mapping[str, int]) -> str:
    return some(_with_details(place, rows) for place in places)


def _with_details(place: Place, rows: Mapping[str, int]) -> str:
    details = [place.name] if place.label != place.id else []
    details += [f"row {rows[place.id]}"] if place.id in rows else []
    return repr(place.id) + (f" ({', '.join(details)})" if details else "")


def _far_off(places: Sequence[Place]) -> list[Place]:
    on_globe = any(place.lat is not None for place in places)
    located = [place for place in places if (place.lat if on_globe else place.x) is not None]
    if len(located) < 4:
        return []
    points = np.array([(p.lat, p.lon) if on_globe else (p.x, p.y) for p in located], float)
    middle = np.median(points, axis=0)
    away = great_circle_km(points, middle) if on_globe else np.hypot(*(points - middle).T)
    limit = max(_FAR * np.quantile(away, 0.75, method="lower"), _FAR_KM if on_globe else 0)
    return [place for place, far in zip(located, away > limit, strict=True) if far and limit]


def _loads(problem: Problem, rows: Mapping[str, int]) -> Iterator[str]:
    capacities = [kind.capacity or np.inf for kind in problem.fleet]
    largest, unit = max(capacities), problem.units.load
    orders = [problem.order_of(customer) for customer in problem.customers]
    if heavy := [c for c, o in zip(problem.customers, orders, strict=True) if o.mean > largest]:
        yield (
            f"The demand of {named(heavy, rows)} is above the largest capacity, {largest:g} "
            f"{unit}. Check that both are in the same unit, or split the order."
        )
    room = _room(problem, capacities)
    total = sum(order.mean * order.probability for order in orders)
    if total > room and problem.rules.load_limit != "none":
        yield (
            f"An average day's orders come to {total:,.0f} {unit}, and the fleet carries "
            f"{room:,.0f}. Add vehicles, or some customers will go unserved."
        )


def _volumes(problem: Problem, rows: Mapping[str, int]) -> Iterator[str]:
    capacities = [kind.volume_capacity or np.inf for kind in problem.fleet]
    largest, unit = max(capacities), problem.units.volume
    volumes = [
        (c, c.volume * problem.uncertainty.demand.level) for c in problem.customers if c.volume
    ]
    is_limited = min(capacities) < np.inf
    if volumes and not is_limited:
        yield (
            "Orders have a volume, but no vehicle has a volume capacity, so it limits nothing. "
            "Give the vehicles one (volume_capacity)."
        )
    if is_limited and not volumes:
        yield (
            "Vehicles have a volume capacity, but no order has a volume, so it limits nothing. "
            "Give orders both a demand and a volume, or if the demand is a volume, use capacity."
        )
    if bulky := [customer for customer, volume in volumes if volume > largest]:
        yield (
            f"The volume of {named(bulky, rows)} is above the largest volume capacity, "
            f"{largest:g} {unit}. Check that both are in the same unit, or split the order."
        )
    total = sum(volume * problem.order_of(customer).probability for customer, volume in volumes)
    if total > (room := _room(problem, capacities)) and problem.rules.load_limit != "none":
        yield (
            f"An average day's orders take up {total:,.1f} {unit}, and the fleet has room for "
            f"{room:,.1f}. Add vehicles, or some customers will go unserved."
        )


def _room(problem: Problem, capacities: Sequence[float]) -> float:
    """What all vehicles carry on all their trips."""
    kinds = zip(problem.fleet, capacities, strict=True)
    return sum((kind.count or np.inf) * (kind.reloads + 1) * size for kind, size in kinds)


def _locks(problem: Problem) -> Iterator[str]:
    ids = {customer.id for customer in problem.customers}
    if unknown := [stop for lock in problem.locks for stop in lock.stops if stop not in ids]:
        yield (
            f"Locks name {listed(unknown)}, not among the customers, and pass over them. "
            "Check the ids, unless those orders were cancelled."
        )


def _reach(problem: Problem, rows: Mapping[str, int]) -> Iterator[str]:
    """Customers that even a direct trip from the nearest depot reaches too late."""
    misplaced = {place.id for place in swapped(problem.places) + at_zero(problem.places)}
    dated = [c for c in problem.customers if c.window_end is not None and c.id not in misplaced]
    if problem.rules.windows == "ignore" or not dated:
        return
    openings = np.array([[problem.opening(depot)] for depot in problem.depots])
    late = []
    for first in range(0, len(dated), _CUSTOMERS_AT_ONCE):
        some_customers = dated[first : first + _CUSTOMERS_AT_ONCE]
        earliest = (openings + _minutes_from_depots(problem, some_customers)).min(axis=0)
        late += [
            (customer, float(arrival))
            for customer, arrival in zip(some_customers, earliest, strict=True)
            if (customer.window_end or 0) + 1e-3 < arrival < NO_ROAD
        ]
    if late:
        customer, arrival = late[0]
        yield (
            f"The window of {named([customer for customer, _ in late], rows)} can't be reached in "
            f"time: {customer.id!r} closes at {clock(customer.window_end or 0)}, and a direct trip "
            f"arrives at {clock(arrival)}. Widen the window, or open the depot earlier."
        )


def _minutes_from_depots(problem: Problem, customers: Sequence[Place]) -> Matrix:
    depots = len(problem.depots)
    return problem.travel.legs([*problem.depots, *customers], problem.on_globe)[1][:depots, depots:]
