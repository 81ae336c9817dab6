"""A first plan by Clarke and Wright's savings (1964). Large problems never forget their start."""

from collections import deque
from dataclasses import dataclass

import numpy as np

from svrp_core.search.drafts import Draft, retimed, usual_timing
from svrp_core.search.terrain import Terrain
from svrp_core.simulation.packing import join, new_itinerary

_NEIGHBOURS = 30
_LOAD_MARGIN = 1.0  # standard deviations


@dataclass(slots=True)
class _Chain:
    """Stops in a row, with the times of Vidal, Crainic, Gendreau and Prins (2013)."""

    stops: deque[int]
    load: float
    variance: float
    minutes: float  # the least that it takes, with waits
    earliest: float  # start that avoids needless waiting
    latest: float  # start that keeps every window


def savings_plan(terrain: Terrain) -> Draft:
    """For the largest kind of vehicle, on mean times. Routes that break a rule are left out."""
    net, depots = terrain.net, int(terrain.net.rules["depots"])
    index = int(net.kinds["capacity"].argmax())  # the first of equals, so none with locks
    kind, pace = net.kinds[index], float(net.rules["pace"])
    depot, capacity = int(kind["start"]), float(kind["capacity"])
    opens = float(net.places[depot]["opens"])
    longest = min(kind["route_limit"], kind["shift"], net.places[depot]["closes"] - opens)
    may_turn = not net.rules["has_windows"] and terrain.inward is net.distance
    columns = ("planned_load", "load_variance", "service", "opens", "closes")
    chain_of = [
        _Chain(deque([place]), *row) for place, row in enumerate(net.places[list(columns)].tolist())
    ]
    for tail, head in _pairs_by_saving(terrain, depot):
        first, second = chain_of[tail], chain_of[head]
        if first is second or not (
            _ends(first, tail, -1, may_turn) and _ends(second, head, 0, may_turn)
        ):
            continue
        load, variance = first.load + second.load, first.variance + second.variance
        reached = first.minutes + pace * float(net.duration[tail, head])
        wait = max(second.earliest - reached - first.latest, 0)
        minutes, latest = (
            reached + wait + second.minutes,
            min(second.latest - reached, first.latest),
        )
        out = pace * float(net.duration[depot, first.stops[0]])
        if (
            load + _LOAD_MARGIN * variance**0.5 > capacity
            or max(first.earliest, opens + out) + reached > second.latest
            or out + minutes + pace * net.duration[second.stops[-1], depot] > longest
        ):
            continue
        earliest = max(second.earliest - reached, first.earliest) - wait
        joined = _Chain(first.stops + second.stops, load, variance, minutes, earliest, latest)
        for stop in joined.stops:
            chain_of[stop] = joined
    chains = [
        chain for place, chain in enumerate(chain_of) if place >= depots and chain.stops[0] == place
    ]
    routes = join([new_itinerary(index, chain.stops) for chain in chains])
    return retimed(net, Draft(routes, usual_timing(len(chains))))


def _pairs_by_saving(terrain: Terrain, depot: int) -> list[list[int]]:
    net, depots = terrain.net, terrain.net.rules["depots"]
    heads = terrain.near[depots:, 1:_NEIGHBOURS]
    tails = np.broadcast_to(np.arange(depots, len(net.places))[:, None], heads.shape)
    saving = net.distance[tails, depot] + net.distance[depot, heads] - net.distance[tails, heads]
    order = np.argsort(-saving, axis=None, kind="stable")[: (saving > 0).sum()]
    pairs: list[list[int]] = np.column_stack([tails.ravel()[order], heads.ravel()[order]]).tolist()
    return pairs


def _ends(chain: _Chain, stop: int, end: int, may_turn: bool) -> bool:
    """Whether the stop is at that end of its chain, turning the chain round if that helps."""
    if may_turn and chain.stops[-1 - end] == stop:
        chain.stops.reverse()
    return chain.stops[end] == stop
