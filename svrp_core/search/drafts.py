"""Plans as the search passes them around: arrays, with each route's timetable settings."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from svrp_core.model.base import InputError
from svrp_core.model.plan import Plan
from svrp_core.search.kernel.routes import set_timetables
from svrp_core.simulation.hard_rules import broken_rules
from svrp_core.simulation.kernel.arrays import (
    Doubles,
    Ints,
    Itinerary,
    Network,
    Routes,
    new_scratch,
)
from svrp_core.simulation.kernel.timetable import USUAL_MARGIN
from svrp_core.simulation.packing import join, new_itinerary, split
from svrp_core.simulation.simulator import Simulator


@dataclass(frozen=True)
class Draft:
    routes: Routes
    timing: Doubles  # [route]: margin and delay

    @property
    def itineraries(self) -> list[Itinerary]:
        return split(self.routes)

    @property
    def lengths(self) -> Ints:
        return np.diff(self.routes.first)

    def __len__(self) -> int:
        return len(self.timing)

    def only(self, chosen: np.ndarray) -> "Draft":
        """The routes with these indices."""
        routes = self.routes
        first, stops = gather(routes.first[chosen], self.lengths[chosen])
        part = Routes(
            routes.kind[chosen],
            routes.departure[chosen],
            first,
            routes.stops[stops],
            routes.waits[stops],
            routes.refill_below[stops],
        )
        return Draft(part, self.timing[chosen])


def gather(firsts: np.ndarray, lengths: np.ndarray) -> tuple[Ints, np.ndarray]:
    """Offsets of some runs when laid end to end, and the indices of their elements."""
    offsets = np.concatenate([[0], np.cumsum(lengths)]).astype(np.int32)
    return offsets, np.arange(offsets[-1]) + np.repeat(firsts - offsets[:-1], lengths)


def merged(drafts: Sequence[Draft]) -> Draft:
    def joined(field: str) -> np.ndarray:
        return np.concatenate([getattr(draft.routes, field) for draft in drafts])

    first = np.cumsum(np.concatenate([[0], *(draft.lengths for draft in drafts)]), dtype=np.int32)
    routes = Routes(*(first if field == "first" else joined(field) for field in Routes._fields))
    return Draft(routes, np.concatenate([draft.timing for draft in drafts]))


EMPTY = Draft(join([]), np.zeros((0, 2)))


def timed(
    net: Network, kinds: np.ndarray, first: Ints, stops: np.ndarray, timing: Doubles
) -> Draft:
    """These routes with timetables from their settings, less any that break a hard rule."""
    waits, refill_below = np.zeros((2, len(stops)), np.float32)
    routes = Routes(
        kinds.astype(np.int32),
        np.zeros(len(kinds)),
        first,
        stops.astype(np.int32),
        waits,
        refill_below,
    )
    draft = Draft(routes, np.array(timing, float, order="C").reshape(-1, 2))
    work = new_scratch(int(draft.lengths.max(initial=0)))
    lawful = set_timetables(net, routes, draft.timing, work)
    return draft if lawful.all() else draft.only(np.flatnonzero(lawful))


def retimed(net: Network, draft: Draft) -> Draft:
    return timed(net, draft.routes.kind, draft.routes.first, draft.routes.stops, draft.timing)


def draft_from_plan(simulator: Simulator, plan: Plan) -> Draft:
    """As much of a plan as is still valid; it may have been made before the problem changed."""
    problem, index_of = simulator.problem, simulator.packer.index_of
    names = [kind.name for kind in problem.fleet]
    waiting = {customer.id for customer in problem.customers}
    itineraries = []
    for route in plan.routes:
        stops = [index_of[stop] for stop in dict.fromkeys(route.stops) if stop in waiting]
        waiting -= set(route.stops)
        name = route.vehicle.rpartition("-")[0]
        if stops:
            itineraries.append(new_itinerary(names.index(name) if name in names else 0, stops))
    return retimed(simulator.network, Draft(join(itineraries), usual_timing(len(itineraries))))


def as_given(simulator: Simulator, plan: Plan) -> Draft | None:
    """The plan with its own timetable, if it still fits the problem and keeps its hard rules."""
    try:
        if broken_rules(simulator, plan):
            return None
    except InputError:
        return None
    itineraries = simulator.pack(plan)
    return Draft(join(itineraries), usual_timing(len(itineraries)))


def usual_timing(routes: int) -> Doubles:
    return np.tile([USUAL_MARGIN, 0.0], (routes, 1))


def within_fleet(net: Network, draft: Draft, most_routes: int | None) -> Draft:
    """Without the shortest routes, where there are more than vehicles."""
    spare, kept = net.kinds["count"].copy(), []
    for index in np.argsort(-draft.lengths, kind="stable"):
        kind = draft.routes.kind[index]
        if spare[kind] and len(kept) != most_routes:
            spare[kind] -= 1
            kept.append(index)
    return draft if len(kept) == len(draft) else draft.only(np.array(kept, int))
