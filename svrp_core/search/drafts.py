"""Plans as the search passes them around: arrays, with each route's timetable settings."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from svrp_core.model.base import InputError, listed
from svrp_core.model.plan import Plan, Route
from svrp_core.search.kernel.routes import set_timetables
from svrp_core.simulation.hard_rules import broken_rules
from svrp_core.simulation.kernel.arrays import (
    LOAD_TOLERANCE,
    Doubles,
    Ints,
    Itinerary,
    Network,
    Routes,
)
from svrp_core.simulation.kernel.entry import new_scratch
from svrp_core.simulation.kernel.nominal import check_route
from svrp_core.simulation.kernel.timetable import USUAL_MARGIN
from svrp_core.simulation.packing import join, split
from svrp_core.simulation.simulator import Simulator
from svrp_core.simulation.vehicles import LockedVehicle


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
    routes = Routes._make(first if field == "first" else joined(field) for field in Routes._fields)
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


def on_whole_minutes(net: Network, draft: Draft) -> Draft:
    """With departures that a driver can be told, wherever the hard rules allow."""
    departures = draft.routes.departure.copy()
    for index, route in enumerate(draft.itineraries):
        for minute in sorted(
            {np.floor(route.departure), np.ceil(route.departure)},
            key=lambda m: abs(m - route.departure),
        ):
            if minute == route.departure or not check_route(
                net, route._replace(departure=float(minute))
            ):
                departures[index] = minute
                break
    return Draft(draft.routes._replace(departure=departures), draft.timing)


def draft_from_plan(simulator: Simulator, plan: Plan) -> Draft:
    """As much of a plan as is still valid; it may have been made before the problem changed."""
    waiting = {customer.id for customer in simulator.problem.customers}
    itineraries = []
    for route in plan.routes:
        stops = tuple(stop for stop in dict.fromkeys(route.stops) if stop in waiting)
        waiting -= set(stops)
        reloads = tuple(stop for stop in route.reloads if stop in stops)
        with suppress(InputError):  # its kind of vehicle is gone
            kept = Route(vehicle=route.vehicle, stops=stops, reloads=reloads)
            itineraries += [simulator.packer.itinerary(kept)] if stops else []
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


def pinned_routes(simulator: Simulator) -> Draft:
    """For each vehicle with stops in a locked order, the route of just those."""
    packer = simulator.packer
    routes = [
        _pinned_route(simulator, vehicle) for vehicle in packer.locked.values() if vehicle.pinned
    ]
    draft = retimed(simulator.network, Draft(join(routes), usual_timing(len(routes))))
    if broken := [packer.locked[r.kind].name for r in routes if r.kind not in draft.routes.kind]:
        raise InputError(
            f"The stops locked to {listed(broken)} break a hard rule by themselves: capacity, a "
            "window or the route limit. Unlock some of them, or ease the rule."
        )
    return draft


def _pinned_route(simulator: Simulator, vehicle: LockedVehicle) -> Itinerary:
    """With the reloads that its locks name, and another wherever the next stop wouldn't fit."""
    net, packer = simulator.network, simulator.packer
    kind, reloads, on_board = net.kinds[vehicle.kind], [], np.zeros(2)
    limits = np.array([kind["load_limit"], kind["volume_limit"]]) * (1 + LOAD_TOLERANCE / 4)
    for stop in vehicle.pinned:
        place = net.places[packer.index_of[stop]]
        added = place["planned_load"] * np.array([1, place["bulk"]])
        if stop in vehicle.reloads or (on_board + added > limits).any():
            reloads.append(stop)
            on_board[:] = 0
        on_board += added
    return packer.itinerary(
        Route(vehicle=vehicle.name, stops=vehicle.pinned, reloads=tuple(reloads))
    )


def with_pinned(draft: Draft, pinned: Draft) -> Draft:
    """A lawful route holds all of its vehicle's pinned stops, so only missing ones are added."""
    missing = np.flatnonzero(~np.isin(pinned.routes.kind, draft.routes.kind))
    return merged([draft, pinned.only(missing)]) if len(missing) else draft


def within_fleet(net: Network, draft: Draft, most_routes: int | None) -> Draft:
    """Without the shortest routes, where there are more than vehicles."""
    spare, kept = net.kinds["count"].copy(), list[int]()
    locked = net.kinds["locked"][draft.routes.kind]
    for index in np.lexsort((-draft.lengths, -locked)):
        kind = draft.routes.kind[index]
        if spare[kind] > 0 and (
            net.kinds["pinned"][kind] or len(kept) < (most_routes or len(draft))
        ):
            spare[kind] -= 1
            kept.append(index)
    return draft if len(kept) == len(draft) else draft.only(np.array(kept, int))
