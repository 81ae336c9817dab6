"""Between plans, which use ids, and the kernel's itineraries, which use indices.

An itinerary holds a planned reload as a stop at the depot.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count

import numpy as np

from svrp_core.model.plan import Route
from svrp_core.model.problem import Problem
from svrp_core.simulation.kernel.arrays import LOAD_TOLERANCE, Itinerary, Routes
from svrp_core.simulation.vehicles import locked_vehicles


def new_itinerary(kind: int, stops: Iterable[int], departure: float = 0.0) -> Itinerary:
    indices = np.fromiter(stops, np.int32)
    waits, refill_below = np.zeros((2, len(indices)), np.float32)
    return Itinerary(int(kind), float(departure), indices, waits, refill_below)


def join(itineraries: Sequence[Itinerary]) -> Routes:
    parts = [new_itinerary(0, ()), *itineraries]  # the empty one fixes the types
    return Routes(
        np.array([route.kind for route in itineraries], np.int32),
        np.array([route.departure for route in itineraries], np.float64),
        np.cumsum([len(route.stops) for route in parts], dtype=np.int32),
        np.concatenate([route.stops for route in parts]),
        np.concatenate([route.waits for route in parts]),
        np.concatenate([route.refill_below for route in parts]),
    )


def split(routes: Routes) -> list[Itinerary]:
    return [
        Itinerary(
            int(kind),
            float(departure),
            routes.stops[first:end],
            routes.waits[first:end],
            routes.refill_below[first:end],
        )
        for kind, departure, first, end in zip(
            routes.kind, routes.departure, routes.first[:-1], routes.first[1:], strict=True
        )
    ]


class Packer:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._depots = len(problem.depots)
        self.ids = [place.id for place in problem.places]
        self.index_of = {place_id: index for index, place_id in enumerate(self.ids)}
        self.locked = dict(enumerate(locked_vehicles(problem), len(problem.fleet)))
        self._locked_kind = {vehicle.name: kind for kind, vehicle in self.locked.items()}
        # The fleet's kind behind each kind of the network.
        self.fleet = [*problem.fleet, *(problem.fleet[v.kind] for v in self.locked.values())]

    def kind_of(self, vehicle: str) -> int:
        """In the network."""
        if vehicle in self._locked_kind:
            return self._locked_kind[vehicle]
        return self._problem.kind_of(vehicle)

    def itinerary(self, route: Route) -> Itinerary:
        kind, when_short = self.kind_of(route.vehicle), self._problem.rules.when_short
        packed = new_itinerary(kind, self._path(route, kind), route.departure or 0)
        customers = packed.stops >= self._depots
        packed.waits[customers] = route.waits or 0
        if when_short == "refill_when_empty":
            packed.refill_below[customers] = (self.fleet[kind].capacity or 0) * LOAD_TOLERANCE
        elif when_short == "refill_early":
            packed.refill_below[customers] = route.refill_below or 0
        return packed

    def routes(self, itineraries: Iterable[Itinerary]) -> tuple[Route, ...]:
        """Vehicles with locks keep their names, and the others are numbered within each kind."""
        free_names = [self._free_names(kind.name) for kind in self._problem.fleet]
        return tuple(
            self._route(
                r, self.locked[r.kind].name if r.kind in self.locked else next(free_names[r.kind])
            )
            for r in itineraries
        )

    def _path(self, route: Route, kind: int) -> Iterator[int]:
        depot = self._problem.depots_of(self.fleet[kind])[0]
        for position, stop in enumerate(route.stops):
            if position and stop in route.reloads:
                yield depot
            yield self.index_of[stop]

    def _route(self, route: Itinerary, vehicle: str) -> Route:
        customers = route.stops >= self._depots
        after_reload = route.stops[1:][~customers[:-1]]
        refills_early = self._problem.rules.when_short == "refill_early"
        return Route(
            vehicle=vehicle,
            departure=round(route.departure, 4),
            stops=tuple(self.ids[stop] for stop in route.stops[customers].tolist()),
            waits=_tidy(route.waits[customers].tolist()),
            reloads=tuple(self.ids[stop] for stop in after_reload.tolist()),
            refill_below=_tidy(route.refill_below[customers].tolist()) if refills_early else (),
        )

    def _free_names(self, kind: str) -> Iterator[str]:
        names = (f"{kind}-{number}" for number in count(1))
        return (name for name in names if name not in self._locked_kind)


def _tidy(values: list[float]) -> tuple[float, ...]:
    """Without float32's stray digits."""
    return tuple(float(f"{max(value, 0):.7g}") for value in values)
