"""Between plans, which use ids, and the kernel's itineraries, which use indices."""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from svrp_core.model.plan import Route
from svrp_core.model.problem import Problem
from svrp_core.simulation.kernel.arrays import LOAD_TOLERANCE, Itinerary, Routes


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
        self.ids = [place.id for place in problem.places]
        self.index_of = {place_id: index for index, place_id in enumerate(self.ids)}

    def itinerary(self, route: Route) -> Itinerary:
        kind = self._problem.kind_of(route.vehicle)
        packed = new_itinerary(
            kind, map(self.index_of.__getitem__, route.stops), route.departure or 0
        )
        packed.waits[:] = route.waits or 0
        if self._problem.rules.when_short == "refill_when_empty":
            packed.refill_below[:] = (self._problem.fleet[kind].capacity or 0) * LOAD_TOLERANCE
        elif self._problem.rules.when_short == "refill_early":
            packed.refill_below[:] = route.refill_below or 0
        return packed

    def routes(self, itineraries: Iterable[Itinerary]) -> tuple[Route, ...]:
        """Routes with their vehicles numbered within each kind."""
        used: Counter[int] = Counter()
        refills_early = self._problem.rules.when_short == "refill_early"
        routes = []
        for route in itineraries:
            used[route.kind] += 1
            routes.append(
                Route(
                    vehicle=f"{self._problem.fleet[route.kind].name}-{used[route.kind]}",
                    departure=round(route.departure, 4),
                    stops=tuple(self.ids[stop] for stop in route.stops.tolist()),
                    waits=_tidy(route.waits.tolist()),
                    refill_below=_tidy(route.refill_below.tolist()) if refills_early else (),
                )
            )
        return tuple(routes)


def _tidy(values: list[float]) -> tuple[float, ...]:
    """Without float32's stray digits."""
    return tuple(float(f"{max(value, 0):.7g}") for value in values)
