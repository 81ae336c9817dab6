"""The best plans so far, compared on the choosing days."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from svrp_core.decision.finalists import pick_finalists
from svrp_core.decision.pareto import as_losses, nondominated, well_spread
from svrp_core.decision.recommending import risk_adjusted
from svrp_core.decision.risk import figure_of, risk_of
from svrp_core.model.plan import Plan, Route
from svrp_core.model.problem import Problem
from svrp_core.model.progress import Candidate
from svrp_core.model.result import Risk
from svrp_core.model.search_settings import OBJECTIVES, Objective, SearchSettings
from svrp_core.search.drafts import Draft, on_whole_minutes
from svrp_core.search.goals import Goal
from svrp_core.search.route_pool import route_keys
from svrp_core.search.unserved import explain
from svrp_core.simulation.exact import exact_cost
from svrp_core.simulation.kernel.arrays import Itinerary
from svrp_core.simulation.sampling import DaySet
from svrp_core.simulation.simulator import Outcome, Simulator

_MOST_ENTRIES = 120


@dataclass
class Entry:
    draft: Draft
    routes: list[Itinerary]
    figures: dict[Objective, float]
    risk: Risk
    failings: tuple[float, float]  # priority left unserved, then by how much targets are missed
    candidate: Candidate | None = None


class Archive:
    """Plans that nothing dominates, among those with the least failings."""

    def __init__(self, simulator: Simulator, settings: SearchSettings, days: DaySet) -> None:
        self.entries: list[Entry] = []
        self._simulator, self._settings, self._days = simulator, settings, days
        self._seen: set[bytes] = set()
        self._refills: dict[tuple[int, float, bytes], Itinerary] = {}

    def add(self, drafts: Iterable[Draft]) -> None:
        fresh = {_fingerprint(draft): draft for draft in drafts}
        unseen = [draft for key, draft in fresh.items() if key not in self._seen]
        self._seen |= fresh.keys()
        self.entries = self.front_with(unseen)

    def front_with(self, drafts: Sequence[Draft]) -> list[Entry]:
        """What the front would be with these plans; the archive stays as it is."""
        if self._simulator.sampler.is_random and self._simulator.problem.rules.departure == "free":
            drafts = [on_whole_minutes(self._simulator.network, draft) for draft in drafts]
        plans = [self._with_refills(draft.itineraries) for draft in drafts]
        outcomes = self._simulator.run_packed(plans, self._days)
        entries = self.entries + list(map(self._entry, drafts, plans, outcomes))
        least = min(entry.failings for entry in entries)
        entries = [entry for entry in entries if entry.failings == least]
        entries.sort(key=lambda entry: entry.risk.mean)  # of equals, the cheapest stays
        losses = as_losses([entry.figures for entry in entries], self._settings.objectives)
        front = nondominated(losses)
        if len(front) > _MOST_ENTRIES:
            weight = self._settings.risk
            favourite = np.argmin([risk_adjusted(entries[index].risk, weight) for index in front])
            front = front[well_spread(losses[front], _MOST_ENTRIES, keep=[int(favourite)])]
        return [entries[index] for index in front]

    def best_for(self, goal: Goal) -> Entry:
        allowed = [entry for entry in self.entries if goal.allows(entry.figures)]
        if not allowed:
            return min(self.entries, key=lambda entry: entry.figures["vehicles"])
        return min(allowed, key=lambda entry: goal.value(entry.figures))

    def finalists(self, entries: Sequence[Entry]) -> list[tuple[Candidate, Risk]]:
        losses = as_losses([entry.figures for entry in entries], self._settings.objectives)
        picked = pick_finalists(losses, [entry.risk for entry in entries], self._settings.risk)
        return [(self._candidate(entries[index]), entries[index].risk) for index in picked]

    def _entry(self, draft: Draft, routes: list[Itinerary], outcome: Outcome) -> Entry:
        simulator, targets = self._simulator, self._settings.targets
        figures = {objective: figure_of(outcome, objective) for objective in OBJECTIVES}
        if self._settings.objectives == ("cost",):
            exact = exact_cost(simulator.problem, simulator.network, routes)
            figures["cost"] = figures["cost"] if exact is None else exact
        places, days, excess = simulator.network.places, len(outcome.cost), 0.0
        if targets.on_time:
            visits = np.maximum(outcome.visits, 1)
            excess += np.maximum(outcome.misses / visits - (1 - targets.on_time), 0).sum()
        if targets.stockout:
            excess += np.maximum(outcome.short_days / days - targets.stockout, 0).sum()
        unserved = np.delete(places["priority"], draft.routes.stops).sum()
        return Entry(draft, routes, figures, risk_of(outcome.cost), (round(unserved, 9), excess))

    def _with_refills(self, routes: list[Itinerary]) -> list[Itinerary]:
        if self._simulator.problem.rules.when_short != "refill_early":
            return routes
        keys = [(r.kind, r.departure, r.stops.tobytes() + r.waits.tobytes()) for r in routes]
        for key, route in zip(keys, routes, strict=True):
            if key not in self._refills:
                self._refills[key] = self._simulator.with_best_refills(route)
        return [self._refills[key] for key in keys]

    def _candidate(self, entry: Entry) -> Candidate:
        if entry.candidate is None:
            plan = plan_of(self._simulator, entry.routes)
            entry.candidate = Candidate(plan=plan, promised=entry.figures)
        return entry.candidate


def plan_of(simulator: Simulator, routes: Sequence[Itinerary]) -> Plan:
    """Routes in order of departure, and a reason for each customer that none serves."""
    served = {stop for route in routes for stop in route.stops.tolist()}
    customers = range(len(simulator.problem.depots), len(simulator.packer.ids))
    ordered = sorted(routes, key=lambda route: (route.kind, route.departure, route.stops[0]))
    named = simulator.packer.routes(ordered)
    return Plan(
        routes=tuple(sorted(named, key=lambda route: _fleet_order(simulator.problem, route))),
        unserved=tuple(explain(simulator, place) for place in customers if place not in served),
    )


def _fleet_order(problem: Problem, route: Route) -> tuple[int, int]:
    return problem.kind_of(route.vehicle), int(route.vehicle.rpartition("-")[2])


def _fingerprint(draft: Draft) -> bytes:
    keys = route_keys(draft)
    order = np.argsort(keys)
    waiting = np.round(draft.routes.waits.sum(dtype=float), 3)
    return b"".join(
        part.tobytes() for part in (keys[order], draft.routes.departure[order], waiting)
    )
