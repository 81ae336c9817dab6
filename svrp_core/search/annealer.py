"""One annealing run, as Python drives it."""

import numpy as np

from svrp_core.search.drafts import EMPTY, Draft, gather, timed, with_pinned, within_fleet
from svrp_core.search.goals import Goal, goal_record
from svrp_core.search.kernel.annealing import anneal
from svrp_core.search.kernel.routes import polish
from svrp_core.search.memory import NO_BEST, new_search
from svrp_core.search.tactics import adapt_to_tours
from svrp_core.search.terrain import JUDGING_BLOCKS, Terrain
from svrp_core.simulation.kernel.arrays import (
    NEVER,
    Doubles,
    Ints,
    Records,
)

_DEPOT_DISCOUNT = 0.9
_HOPE = 0.4  # of a leg's worth
_PRESSURE = 30  # times the temperature
_SETTLING = 0.12  # below this temperature, only cost decides who is left out
_POOLING = 0.7  # and below this one, accepted tours go to the pool


class Annealer:
    """Made with its start plan completed: whoever that leaves out is inserted."""

    def __init__(
        self,
        terrain: Terrain,
        goal: Goal,
        start: Draft,
        key: tuple[int, ...],
        blocks: int = JUDGING_BLOCKS,
    ) -> None:
        self._terrain = terrain
        self._rng = np.random.default_rng(key)
        self.days = terrain.judging_days(key[-1], blocks)
        self.goal = goal_record(goal, terrain.net, terrain.targets, self.days.total)
        for draft in (start, EMPTY):
            draft = within_fleet(
                terrain.net, with_pinned(draft, terrain.pinned), goal.most_vehicles
            )
            self.search = new_search(terrain, self.goal, self.days)
            self._start_from(draft)
            if self.least_value < NO_BEST:
                break

    def run(self, iterations: int, hot: float, cold: float) -> None:
        """Cool from `hot` to `cold`, both as shares of what a leg is worth."""
        tally, scale = self.search.tally, self._leg_value()
        tally["pooling"] = hot < _POOLING
        tactics = self.search.tactics
        adapt_to_tours(tactics, self._terrain, tally["tours"])
        tally["hope"] = _HOPE * scale * (tactics["reversible"] or tactics["risky"])
        if tactics["reloading"]:  # an empty trip that stays empty costs nothing after all
            minutes = self._terrain.net.rules["refill_minutes"]
            tally["hope"] += 2 * minutes * self.search.rates["duration"].max()
        tally["pressure"] = _PRESSURE * scale * hot if hot > _SETTLING else 0
        cooling = (cold / hot) ** (1 / iterations)
        anneal(self.search, iterations, hot * scale, cooling, int(self._rng.integers(2**31)))

    @property
    def least_value(self) -> float:
        """Of the goal, on this run's days, with the penalty for those left out."""
        return float(self.search.tally["best"])

    def current(self) -> Draft:
        return self._draft(self.search.now.tours, self.search.now.stops)

    def best(self) -> Draft:
        return self._draft(self.search.best_tours, self.search.best_stops)

    def pooled(self, most: int) -> Draft:
        """The tours that were seen in the best plans."""
        pool = self.search.pool
        entries = pool.entries[: self.search.tally["pooled"]]
        entries = entries[np.argsort(entries["plan_value"], kind="stable")[:most]]
        first, stops = gather(entries["first"], entries["length"])
        return timed(self._terrain.net, entries["kind"], first, pool.stops[stops], _timing(entries))

    def polished(self, draft: Draft) -> Draft:
        """With departures and waits tuned by simulation, where there are any to tune."""
        if not self.search.tactics["retime_chance"]:
            return draft
        draft = draft.only(np.arange(len(draft)))  # a copy
        polish(self._terrain.net, self.days, self.goal, draft.routes, self.search.work)
        return draft

    def _start_from(self, draft: Draft) -> None:
        search, net = self.search, self._terrain.net
        draft = draft.only(np.flatnonzero(draft.lengths <= search.now.stops.shape[1] - 2))
        for slot, route in enumerate(draft.itineraries):
            tour = search.best_tours[slot]
            tour["kind"], tour["length"] = route.kind, len(route.stops)
            tour["margin"], tour["delay"] = draft.timing[slot]
            search.best_stops[slot, 1 : len(route.stops) + 1] = route.stops
        missing = np.setdiff1d(np.arange(net.rules["depots"], len(net.places)), draft.routes.stops)
        # Far customers first, which gives tours their direction; a little noise varies the start.
        distance = net.distance[0, missing] * self._rng.uniform(0.9, 1.1, len(missing))
        order = np.lexsort((-distance, -net.places["priority"][missing]))
        search.removed[: len(missing)] = missing[order]
        search.tally["slots"], search.tally["removed"] = len(draft), len(missing)
        anneal(search, 1, 0.0, 1.0, int(self._rng.integers(2**31)))

    def _leg_value(self) -> float:
        """What a leg between two customers adds to the goal, with its share of penalties and risk.

        Legs at the depot count for little: they can be long without moves being any dearer.
        """
        search, tally = self.search, self.search.tally
        slots = np.flatnonzero(search.now.tours["length"][: tally["slots"]])
        tours = search.now.tours[slots]
        rates, stops = search.rates[tours["kind"]], max(tours["length"].sum(), 1)
        standing = (tours["busy"] - tours["driving"]) * search.tactics["presence"]
        unavoidable = (rates["vehicle"] + rates["duration"] * standing).sum()
        travel = rates["distance"] @ tours["distance"]
        travel += (rates["driving"] + rates["duration"]) @ tours["driving"]
        at_depots = (
            search.now.legs[slots, 1].sum() + search.now.legs[slots, tours["length"] + 1].sum()
        )
        travel_at_depots = travel * at_depots / max(tours["distance"].sum(), 1e-30)
        # A missed target is no measure of what moves are worth.
        avoidable = min(tally["value"] - unavoidable, 5 * travel or NEVER)
        avoidable = min(avoidable, (avoidable + travel) / 2)
        avoidable *= 1 - _DEPOT_DISCOUNT * travel_at_depots / max(avoidable, travel, 1e-30)
        return float(max(avoidable, 1e-6 * tally["value"], 1e-12) / stops)

    def _draft(self, tours: Records, stops: Ints) -> Draft:
        slots = np.flatnonzero(tours["length"][: self.search.tally["slots"]])
        tours = tours[slots]
        first, cells = gather(slots * stops.shape[1] + 1, tours["length"])
        return timed(self._terrain.net, tours["kind"], first, stops.ravel()[cells], _timing(tours))


def _timing(tours: Records) -> Doubles:
    return np.column_stack([tours["margin"], tours["delay"]])
