"""From a Problem to the arrays that compiled code reads."""

import numpy as np

from svrp_core.model.problem import Problem
from svrp_core.model.uncertainty import MINUTES_A_DAY
from svrp_core.simulation.distributions import leg_moments
from svrp_core.simulation.kernel import arrays
from svrp_core.simulation.kernel.arrays import NEVER, Network, Record, Records, new_record
from svrp_core.simulation.orders import Orders
from svrp_core.simulation.vehicles import locked_vehicles

_RECOURSE = {
    "return": arrays.RETURN,
    "refill_when_empty": arrays.REFILL_WHEN_EMPTY,
    "refill_early": arrays.REFILL_EARLY,
    "leave_short": arrays.LEAVE_SHORT,
}
_RUSH_DAYS = 14  # on which rush hours come back
_VARIANCES = (
    "leg_variance",
    "leg_variance_per_minute",
    "traffic_variance",
    "service_variance",
    "busy_variance",
)


def build_network(problem: Problem) -> Network:
    distance, duration = problem.travel.legs(problem.places, problem.on_globe)
    orders = Orders(problem)
    places = _places(problem, orders)
    kinds = _with_locks(problem, places, _kinds(problem, places))
    rules = _rules(problem, orders, places)
    return Network(distance, duration, places, kinds, rules, _rush_hours(problem))


def on_averages(net: Network) -> Network:
    """The network as a planner sees it who expects the average day, with every order."""
    values = {name: net.rules[name] for name in net.rules.dtype.names}
    rules = new_record(arrays.RULES, **values | dict.fromkeys((*_VARIANCES, "skips"), 0))
    places = net.places.copy()
    places["mean_load"] /= np.maximum(places["presence"], 1e-12)
    places["presence"], places["load_variance"] = 1, 0
    return net._replace(places=places, rules=rules)


def _places(problem: Problem, orders: Orders) -> Records:
    places, depots = np.zeros(len(problem.places), arrays.PLACE), len(problem.depots)
    places["closes"] = NEVER
    if problem.rules.windows != "ignore":
        places["opens"] = [place.window_start or 0 for place in problem.places]
        places["closes"] = [NEVER if p.window_end is None else p.window_end for p in problem.places]
    places["opens"][:depots] = [problem.opening(depot) for depot in problem.depots]
    places["visit_minutes"][depots:] = [problem.service_minutes(c) for c in problem.customers]
    places["priority"][depots:] = [customer.priority for customer in problem.customers]
    per_unit = problem.uncertainty.service.minutes_per_unit
    places["service"] = places["visit_minutes"] + per_unit * orders.size
    if any(kind.reloads for kind in problem.fleet):
        places["service"][:depots] = problem.uncertainty.service.refill_minutes
    if any(kind.volume_capacity for kind in problem.fleet):
        places["bulk"][depots:] = [c.volume / (c.demand or 1) for c in problem.customers]
    places["only_kind"], places["rank"] = arrays.ANY_KIND, arrays.NOT_PINNED
    places["presence"] = orders.presence
    places["mean_load"] = orders.presence * orders.size
    places["load_variance"] = orders.variance
    load = orders.size if problem.rules.load_limit == "everyone" else places["mean_load"]
    if problem.rules.when_short != "leave_short":
        # An order that no vehicle holds gets a whole vehicle, and the rest by return trips.
        per_volume = 1 / np.maximum(places["bulk"], 1e-30)
        held = [
            np.minimum(kind.capacity or NEVER, (kind.volume_capacity or NEVER) * per_volume)
            for kind in problem.fleet
        ]
        load = np.minimum(load, np.max(held, axis=0))
    places["planned_load"] = load
    return places


def _kinds(problem: Problem, places: Records) -> Records:
    kinds = np.zeros(len(problem.fleet), arrays.KIND)
    for row, kind in zip(kinds, problem.fleet, strict=True):
        row["start"], row["end"] = problem.depots_of(kind)
        row["count"] = min(kind.count or len(problem.customers), len(problem.customers))
        row["capacity"] = kind.capacity or NEVER
        row["volume_capacity"] = kind.volume_capacity or NEVER
        limited = problem.rules.load_limit != "none"
        row["load_limit"] = row["capacity"] if limited else NEVER
        row["volume_limit"] = row["volume_capacity"] if limited else NEVER
        row["reloads"] = kind.reloads
        row["homeward"] = not kind.ends_at_last_stop
        row["closes"] = NEVER if kind.ends_at_last_stop else places["closes"][row["end"]]
        row["break_after"] = kind.break_after or NEVER
        row["break_minutes"] = kind.break_minutes if kind.break_after else 0
        row["shift"] = kind.shift or NEVER
        row["route_limit"] = kind.route_limit or NEVER
        row["per_vehicle"] = kind.cost_per_vehicle
        row["per_distance"] = kind.cost_per_km
        row["per_driving_minute"] = kind.cost_per_driving_hour / 60
        row["pay_per_minute"] = kind.pay_per_hour / 60
        row["overtime_per_minute"] = kind.overtime_per_hour / 60
    return kinds


def _with_locks(problem: Problem, places: Records, kinds: Records) -> Records:
    """The kinds, then one for each vehicle with locks; marks its customers in `places`."""
    vehicles = locked_vehicles(problem)
    index_of = {place.id: index for index, place in enumerate(problem.places)}
    locked = kinds[[vehicle.kind for vehicle in vehicles]]
    for index, (row, vehicle) in enumerate(zip(locked, vehicles, strict=True), len(kinds)):
        kinds["count"][vehicle.kind] -= 1
        row["count"] = row["locked"] = 1
        row["pinned"], row["prefix"] = len(vehicle.pinned), vehicle.prefix
        row["closed"] = vehicle.closed
        members = [index_of[stop] for stop in vehicle.members]
        places["only_kind"][members] = index
        places["rank"][members[: len(vehicle.pinned)]] = range(len(vehicle.pinned))
    # No newcomer may push out a stop that was promised a vehicle.
    is_locked = places["only_kind"] != arrays.ANY_KIND
    places["priority"][is_locked] += places["priority"][~is_locked].sum()
    return np.concatenate([kinds, locked])


def _rules(problem: Problem, orders: Orders, places: Records) -> Record:
    rules, costs, uncertainty = problem.rules, problem.costs, problem.uncertainty
    pace, leg_variance, leg_variance_per_minute = leg_moments(uncertainty.travel)
    depots = len(problem.depots)
    has_windows = (places["closes"] < NEVER).any() or places["opens"][depots:].any()
    return new_record(
        arrays.RULES,
        depots=depots,
        when_short=_RECOURSE[rules.when_short],
        skips=orders.skips,
        has_volume=places["bulk"].any(),
        has_windows=has_windows,
        hard_windows=has_windows and rules.windows == "hard",
        serves_early=rules.when_early == "serve",
        squared=costs.window_shape == "squared",
        late_return=costs.late_return,
        free_departure=rules.departure == "free",
        late_rate=costs.late_per_minute,
        early_rate=costs.early_per_minute,
        short_rate=costs.short_per_unit,
        minutes_per_unit=uncertainty.service.minutes_per_unit,
        refill_minutes=uncertainty.service.refill_minutes,
        pace=pace,
        leg_variance=leg_variance,
        leg_variance_per_minute=leg_variance_per_minute,
        traffic_variance=uncertainty.travel.shared_spread**2,
        service_variance=uncertainty.service.spread**2,
        busy_variance=uncertainty.demand.shared_spread**2,
    )


def _rush_hours(problem: Problem) -> Records:
    periods = sorted(problem.uncertainty.travel.rush_hours, key=lambda period: period.start)
    rows, gained = [], 0.0
    for midnight in range(0, _RUSH_DAYS * MINUTES_A_DAY, MINUTES_A_DAY):
        for period in periods:
            start, length = midnight + period.start, period.end - period.start
            rows.append((start, length, period.speed, start + gained))
            gained += (period.speed - 1) * length
    return np.array(rows, arrays.RUSH)
