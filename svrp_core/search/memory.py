"""Allocating what one annealing run works in."""

import numpy as np

from svrp_core.search.goals import rates_of
from svrp_core.search.kernel import state
from svrp_core.search.kernel.state import Pool, Search, Tours, Verdicts
from svrp_core.search.tactics import tactics_for
from svrp_core.search.terrain import Terrain
from svrp_core.simulation.kernel.arrays import (
    BLOCK,
    NEVER,
    Days,
    Record,
    new_record,
)
from svrp_core.simulation.kernel.entry import new_scratch

NO_BEST = NEVER * NEVER
_POOL_ENTRIES = 1 << 16
_POOL_STOPS = 1 << 20
_USUAL_LONGEST_TOUR = 1000


def new_search(terrain: Terrain, goal: Record, days: Days) -> Search:
    """Arrays are sized for the worst case; memory that is never touched is never taken."""
    net, places = terrain.net, len(terrain.net.places)
    rates = rates_of(goal, net, terrain.minutes_per_distance * min(net.rules["pace"], 1))
    tactics = tactics_for(terrain, goal, rates)
    if tactics["scoring"] != state.BY_SIMULATION:
        days = days._replace(total=1)
    vehicles = min(net.kinds["count"].sum(), terrain.customers, goal["most_tours"])
    slots, positions = vehicles + len(terrain.pinned) + 2, _longest_tour(terrain, vehicles) + 2
    blocks, risky, timed = -(-days.total // BLOCK), int(tactics["risky"]), int(tactics["timed"])

    def tours() -> Tours:
        return Tours(
            np.zeros(slots, state.TOUR),
            np.zeros((slots, positions), np.int32),
            np.zeros((slots, positions), np.float32),
            np.zeros((slots, positions * timed), state.VISIT),
            np.zeros((slots, BLOCK * risky), np.float32),
        )

    def verdicts() -> Verdicts:
        costs = np.zeros((slots, blocks, BLOCK * risky), np.float32)
        return Verdicts(np.zeros((slots, blocks)), costs, np.zeros(blocks * BLOCK, np.float32))

    return Search(
        net=net,
        days=days,
        work=new_scratch(positions),
        goal=goal,
        rates=rates,
        tactics=tactics,
        inward=terrain.inward,
        near=terrain.near,
        return_trips=terrain.return_trips,
        tally=new_record(state.TALLY, best=NO_BEST),
        now=tours(),
        saved=tours(),
        best_tours=np.zeros(slots, state.TOUR),
        best_stops=np.zeros((slots, positions), np.int32),
        judged=verdicts(),
        pending=verdicts(),
        total=np.zeros((4, BLOCK), np.float32),
        notes=np.zeros(slots, state.SLOT_NOTES),
        slot_of=np.full(places, state.NOWHERE, np.int32),
        unserved=np.zeros(places, np.int32),
        hardness=net.places["planned_load"] / (net.places["planned_load"].mean() or 1),
        used=np.zeros(len(net.kinds), np.int32),
        touched=np.zeros(slots, np.int32),
        seen=np.zeros(slots + 1, np.int32),
        gathered=np.zeros(slots + 1, np.int32),
        removed=np.zeros(places, np.int32),
        keys=np.zeros(places),
        options=np.zeros(tactics["shortlist"], state.OPTION),
        misses=np.zeros(places),
        trial=np.zeros(positions, np.int32),
        trial_plan=np.zeros((2, positions), np.float32),
        pool=Pool(
            np.zeros(2 * _POOL_ENTRIES, np.int32),
            np.zeros(_POOL_ENTRIES, state.POOLED),
            np.zeros(_POOL_STOPS, np.int32),
        ),
    )


def _longest_tour(terrain: Terrain, vehicles: int) -> int:
    net = terrain.net
    lightest_first = np.cumsum(np.sort(net.places["planned_load"][net.rules["depots"] :]))
    by_load = np.searchsorted(lightest_first, net.kinds["load_limit"].max() * 1.001, "right")
    reloads = net.kinds["reloads"].max()
    stops = min(by_load * (1 + reloads), terrain.customers)
    most = max(_USUAL_LONGEST_TOUR, 3 * terrain.customers // vehicles)
    return int(max(1, min(stops, most)) + reloads + 1)
