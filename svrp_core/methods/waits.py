"""Oyola's closing step: each route's waits, by a quasi-Newton method."""

import numpy as np

from svrp_core.decision.risk import figure_of
from svrp_core.methods.expectations import Expectations, set_exact_cost
from svrp_core.methods.population import Population
from svrp_core.methods.workshop import Workshop
from svrp_core.model.progress import Candidate
from svrp_core.model.search_settings import OBJECTIVES
from svrp_core.simulation.kernel.arrays import Doubles, Itinerary
from svrp_core.simulation.kernel.nominal import check_route

# Waits are float32, so the difference quotient needs a wide step.
_STEP = 0.01


def with_best_waits(
    shop: Workshop, expectations: Expectations, front: Population
) -> list[Candidate]:
    """The shared timetable's waits are the first guess."""
    known: dict[bytes, Itinerary] = {}
    candidates = []
    for genes in front.genes:
        routes = shop.itineraries(genes)
        for index, route in enumerate(routes):
            key = route.stops.tobytes()
            routes[index] = known[key] = known.get(key) or best_waits(shop, expectations, route)
        [outcome] = shop.simulator.run_packed([routes], expectations.days)
        figures = np.array([figure_of(outcome, objective) for objective in OBJECTIVES])
        if expectations.is_exact:
            set_exact_cost(figures, sum(map(expectations.route_cost, routes)))
        candidates.append(shop.candidate(routes, figures))
    return candidates


def best_waits(shop: Workshop, expectations: Expectations, route: Itinerary) -> Itinerary:
    """Where the departure is free, the first wait is spent at the depot, unpaid."""
    from scipy.optimize import minimize  # slow to import

    opening = float(shop.net.places[shop.net.kinds[0]["start"]]["opens"])

    def waiting(minutes: Doubles) -> Itinerary:
        waits, departure = minutes.astype(np.float32), opening
        if shop.net.rules["free_departure"]:
            departure, waits[0] = opening + float(minutes[0]), 0
        return route._replace(departure=departure, waits=waits)

    guess = route.waits.astype(float)
    guess[0] += route.departure - opening
    found = minimize(  # type: ignore[call-overload]
        lambda minutes: expectations.route_cost(waiting(minutes)),
        guess,
        method="L-BFGS-B",
        bounds=[(0, None)] * len(guess),
        options={"eps": _STEP, "maxiter": 20, "ftol": 1e-3},
    )
    best = waiting(found.x)
    return route if check_route(shop.net, best) else best
