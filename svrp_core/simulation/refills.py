"""When to refill early: dynamic programming after Yang, Mathur and Ballou (2000)."""

import numpy as np

from svrp_core.simulation.kernel.arrays import Days, Doubles, Floats, Itinerary, Network
from svrp_core.simulation.sampling import demand_by_place

_LEVELS = 200  # steps from empty to full, unless whole units give fewer
_MOST_WHOLE_UNITS = 400


def refill_levels(net: Network, days: Days, route: Itinerary) -> Floats:
    """For each stop, the load below which going by the depot is cheaper in driving and pay.

    Orders are taken as independent, with the sizes that they have in `days`.
    """
    kind, stops = net.kinds[route.kind], route.stops
    levels = np.zeros(len(stops), np.float32)
    orders = demand_by_place(days, stops).clip(0)
    capacity, depot = kind["capacity"], kind["start"]
    if orders.sum(axis=0).max() <= capacity:
        return levels
    step = _step(orders, capacity)
    full = round(capacity / step)
    per_minute = kind["per_driving_minute"] + kind["pay_per_minute"]
    refill = kind["pay_per_minute"] * net.rules["refill_minutes"]

    def leg(origin: int, target: int) -> float:
        minutes = net.rules["pace"] * net.duration[origin, target]
        return float(kind["per_distance"] * net.distance[origin, target] + per_minute * minutes)

    after = np.zeros(full + 1)  # expected extra cost still to come, by the load left
    for position in range(len(stops) - 1, 0, -1):
        here, stop = stops[position - 1], stops[position]
        if depot in (here, stop):  # a planned reload makes the earlier load irrelevant
            after = np.zeros(full + 1)
            continue
        second_visit = kind["pay_per_minute"] * net.places[stop]["visit_minutes"]
        trip = leg(stop, depot) + refill + leg(depot, stop) + second_visit
        drive_on = _cost_on_arrival(after, orders[position] / step, trip)
        by_depot = leg(here, depot) + refill + leg(depot, stop) - leg(here, stop) + drive_on[full]
        better = by_depot < drive_on[:full] - 1e-9
        count = full if better.all() else int(better.argmin())
        levels[position] = max(count - 0.5, 0) * step
        after = np.where(np.arange(full + 1) < count, by_depot, drive_on)
    return levels


def _step(orders: Floats, capacity: float) -> float:
    sizes = np.append(np.unique(orders), capacity)
    if (sizes == np.round(sizes)).all():
        unit = np.gcd.reduce(sizes.astype(np.int64))
        if capacity / unit <= _MOST_WHOLE_UNITS:
            return float(unit)
    return capacity / _LEVELS


def _cost_on_arrival(after: Doubles, orders: Floats, trip: float) -> Doubles:
    """Expected cost by the load on arrival, with orders counted in steps."""
    full = len(after) - 1
    sizes, counts = np.unique(np.round(orders).astype(np.int64), return_counts=True)
    left = np.arange(full + 1)[:, None] - sizes
    trips = np.maximum(-(left // full), 0)
    return np.asarray((trips * trip + after[left + trips * full]) @ (counts / counts.sum()))
