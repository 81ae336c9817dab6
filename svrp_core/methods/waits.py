"""Oyola's closing step: each route's waits, by a quasi-Newton method."""

from contextlib import suppress

import numpy as np
from scipy.optimize import minimize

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


class _OutOfTimeError(Exception):
    """On a long route, even one step of the optimiser takes too long to wait for."""


def with_best_waits(
    shop: Workshop, expectations: Expectations, front: Population
) -> list[Candidate]:
    """The shared timetable's waits are the first guess. They stay where time runs out."""
    plans = [shop.itineraries(genes) for genes in front.genes]
    improved: dict[bytes, Itinerary] = {}
    with suppress(_OutOfTimeError):
        for cheapest in np.argsort(front.figure("cost")):
            for route in plans[cheapest]:
                if (key := route.stops.tobytes()) not in improved:
                    improved[key] = best_waits(shop, expectations, route)
    candidates = []
    for plan in plans:
        routes = [improved.get(route.stops.tobytes(), route) for route in plan]
        [outcome] = shop.simulator.run_packed([routes], expectations.days)
        figures = np.array([figure_of(outcome, objective) for objective in OBJECTIVES])
        if expectations.is_exact:
            set_exact_cost(figures, sum(map(expectations.route_cost, routes)))
        candidates.append(shop.candidate(routes, figures))
    return candidates


def best_waits(shop: Workshop, expectations: Expectations, route: Itinerary) -> Itinerary:
    """Where the departure is free, the first wait is spent at the depot, unpaid."""
    opening = float(shop.net.places[shop.net.kinds[0]["start"]]["opens"])

    def waiting(minutes: Doubles) -> Itinerary:
        waits, departure = minutes.astype(np.float32), opening
        if shop.net.rules["free_departure"]:
            departure, waits[0] = opening + float(minutes[0]), 0
        return route._replace(departure=departure, waits=waits)

    def cost(minutes: Doubles) -> float:
        if shop.reserve.is_reached:
            raise _OutOfTimeError
        return expectations.route_cost(waiting(minutes))

    guess = route.waits.astype(float)
    guess[0] += route.departure - opening
    found = minimize(
        cost,
        guess,
        method="L-BFGS-B",
        bounds=[(0, None)] * len(guess),
        options={"eps": _STEP, "maxiter": 20, "ftol": 1e-3},
    )
    best = waiting(found.x)
    return route if check_route(shop.net, best) else best
