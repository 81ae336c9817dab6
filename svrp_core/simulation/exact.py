"""Mean costs by formula, for the problems that have one."""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from svrp_core.model.problem import Problem
from svrp_core.model.uncertainty import OrderDistribution
from svrp_core.simulation.kernel.arrays import NEVER, Doubles, Itinerary, Network

Formula = Callable[[Problem, Network, Itinerary], float]


def exact_cost(problem: Problem, net: Network, routes: Sequence[Itinerary]) -> float | None:
    formula = formula_for(problem, net)
    if formula is None or any((route.stops < net.rules["depots"]).any() for route in routes):
        return None
    if formula is not poisson_cost and any(_overfull(net, route) for route in routes):
        return None
    return sum(formula(problem, net, route) for route in routes)


def formula_for(problem: Problem, net: Network) -> Formula | None:
    """The formula that fits, judged by the problem's values and never by its model's name."""
    demand, travel, rules = problem.uncertainty.demand, problem.uncertainty.travel, net.rules
    hourly = ("per_driving_minute", "pay_per_minute", "overtime_per_minute")
    if any(net.kinds[rate].any() for rate in hourly) or demand.shared_spread or problem.in_sample:
        return None
    kinds = net.kinds
    if (
        rules["has_volume"]
        or kinds["reloads"].any()
        or kinds["break_minutes"].any()
        or not kinds["homeward"].all()
    ):
        return None
    if not (rules["has_windows"] and (rules["late_rate"] or rules["early_rate"])):
        if rules["skips"]:
            return presence_cost if _all_orders_are("fixed", problem) else None
        whole_lots = (kinds["capacity"] % demand.lot_size == 0).all()
        returns = problem.rules.when_short == "return" and kinds["capacity"].max() < NEVER
        has_orders = net.places["mean_load"].any()
        fits = whole_lots and returns and has_orders and _all_orders_are("poisson", problem)
        return poisson_cost if fits else None
    steady = not (travel.shared_spread or travel.rush_hours or problem.uncertainty.service.spread)
    squared_both_ways = rules["serves_early"] and rules["squared"] and not rules["late_return"]
    if travel.distribution == "shifted_gamma" and steady and squared_both_ways:
        return gamma_cost if not rules["skips"] and _all_orders_are("fixed", problem) else None
    return None


def _all_orders_are(distribution: OrderDistribution, problem: Problem) -> bool:
    orders = map(problem.order_of, problem.customers)
    return all(order.distribution == distribution for order in orders if order.mean or order.std)


def expected_return_trips(mean_lots: Doubles, capacity_lots: float) -> Doubles:
    """Return trips made by the time that a Poisson load of each mean has been delivered."""
    from scipy.special import pdtrc  # slow to import

    most = mean_lots.max(initial=0)
    loads = np.arange(1, (most + 10 * most**0.5 + 20) // capacity_lots + 2)
    return np.asarray(pdtrc(loads[:, None] * capacity_lots, mean_lots).sum(axis=0))


def poisson_cost(problem: Problem, net: Network, route: Itinerary) -> float:
    """Christiansen and Lysgaard (2007): each stop adds its share of the return trips."""
    kind, lot = net.kinds[route.kind], problem.uncertainty.demand.lot_size
    delivered = np.cumsum(net.places["mean_load"][route.stops]) / lot
    trips = np.diff(expected_return_trips(delivered, kind["capacity"] / lot), prepend=0)
    there_and_back = (
        net.distance[route.stops, kind["start"]] + net.distance[kind["start"], route.stops]
    )
    return _priced(net, route, _length(net, route) + trips @ there_and_back)


def presence_cost(problem: Problem, net: Network, route: Itinerary) -> float:
    """Jaillet (1988): a leg is driven when both ends order and nobody between them does."""
    path = _path(net, route)
    presence, length = net.places["presence"][path], 0.0
    for origin in range(len(path) - 1):
        ahead = presence[origin + 1 :]
        chance = presence[origin] * ahead * np.cumprod(np.append(1, 1 - ahead[:-1]))
        if origin == 0:
            chance[-1] = 0  # without orders the vehicle stays
        length += chance @ net.distance[path[origin], path[origin + 1 :]]
    return _priced(net, route, length)


def gamma_cost(problem: Problem, net: Network, route: Itinerary) -> float:
    """Oyola's equations 1 and 2: second partial moments of the gamma time driven so far."""
    from scipy.special import gammainc

    travel, places, path = problem.uncertainty.travel, net.places[route.stops], _path(net, route)
    shape = np.cumsum(net.duration[path[:-2], path[1:-1]], dtype=float)
    scale = travel.gamma_scale * travel.level
    served_before = np.cumsum(places["service"]) - places["service"]
    certain = route.departure + travel.gamma_shift * travel.level * shape + served_before
    certain += np.cumsum(route.waits, dtype=float)

    def squared_gap(edge: Doubles, below: bool) -> float:
        reach = np.maximum(edge, 0) / scale
        shares = [np.where(shape + k > 0, gammainc(shape + k, reach), edge > 0) for k in range(3)]
        zeroth, first, second = shares if below else [1 - share for share in shares]
        gaps = edge**2 * zeroth - 2 * edge * scale * shape * first
        return float((gaps + scale**2 * shape * (shape + 1) * second).sum())

    penalty = net.rules["early_rate"] * squared_gap(places["opens"] - certain, below=True)
    penalty += net.rules["late_rate"] * squared_gap(places["closes"] - certain, below=False)
    return _priced(net, route, _length(net, route)) + float(penalty)


def _overfull(net: Network, route: Itinerary) -> bool:
    """Whether a route of fixed orders can run out, which only the Poisson formula allows for."""
    places = net.places[route.stops]
    load = (places["mean_load"] / np.maximum(places["presence"], 1e-12)).sum()
    return bool(load > net.kinds[route.kind]["capacity"] or route.refill_below.any())


def _path(net: Network, route: Itinerary) -> NDArray[np.int64]:
    kind = net.kinds[route.kind]
    return np.concatenate([[kind["start"]], route.stops, [kind["end"]]])


def _length(net: Network, route: Itinerary) -> float:
    path = _path(net, route)
    return float(net.distance[path[:-1], path[1:]].sum(dtype=float))


def _priced(net: Network, route: Itinerary, length: float) -> float:
    kind = net.kinds[route.kind]
    return float(kind["per_vehicle"] + kind["per_distance"] * length)
