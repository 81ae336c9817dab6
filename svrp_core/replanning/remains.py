"""What is left of an old plan under the present orders, fleet and locks."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from svrp_core.decision.trips import with_stops
from svrp_core.model.plan import Plan, Route
from svrp_core.model.problem import Problem
from svrp_core.replanning.naming import is_in_fleet
from svrp_core.search.drafts import draft_from_plan
from svrp_core.simulation.simulator import Simulator
from svrp_core.simulation.vehicles import LockedVehicle, locked_vehicles


@dataclass
class Remains:
    routes: list[Route] = field(default_factory=list)  # each keeps the hard rules
    shifted: list[str] = field(default_factory=list)  # fit their route only at another position
    misfits: list[str] = field(default_factory=list)  # fit their route no longer
    stranded: list[str] = field(default_factory=list)  # their vehicle is gone


class Salvager:
    def __init__(self, problem: Problem, changed: Collection[str]) -> None:
        self.simulator = Simulator(problem.replace(locks=()))
        self._problem, self._changed = problem, set(changed)
        self._demand = {customer.id: customer.demand for customer in problem.customers}
        self._locked = {vehicle.name: vehicle for vehicle in locked_vehicles(problem)}
        self._owner = {stop: v.name for v in self._locked.values() for stop in v.members}

    def remains(self, plan: Plan) -> Remains:
        found, waiting = Remains(), set(self._demand)
        for route in plan.routes:
            stops = [stop for stop in dict.fromkeys(route.stops) if stop in waiting]
            waiting -= set(stops)
            stops = [stop for stop in stops if self._owner.get(stop) in (None, route.vehicle)]
            if not is_in_fleet(self._problem, route.vehicle):
                found.stranded += stops
                continue
            if lock := self._locked.get(route.vehicle):
                stops = _obeying(lock, stops)
                route = _with_reloads(route, lock, stops)
            if kept := self._mended(route, stops, found):
                found.routes.append(with_stops(route, kept))
        return found

    def _mended(self, route: Route, stops: list[str], found: Remains) -> list[str]:
        if self._fits(route, stops):
            return stops
        lock, kept = self._locked.get(route.vehicle), self._fitting_part(route, stops)
        for stop in [stop for stop in stops if stop not in kept]:
            positions = range(lock.prefix if lock else 0, len(kept) + 1)
            trials = ([*kept[:at], stop, *kept[at:]] for at in positions)
            if fitting := next((trial for trial in trials if self._fits(route, trial)), None):
                kept = fitting
                found.shifted.append(stop)
            else:
                found.misfits.append(stop)
        return kept

    def _fitting_part(self, route: Route, stops: list[str]) -> list[str]:
        """Without one stop where that is enough. Changed and large orders go first, locked last."""
        lock = self._locked.get(route.vehicle)
        kept = set(lock.pinned if lock else ())
        loose = sorted(
            (stop for stop in stops if stop not in kept),
            key=lambda stop: (stop not in self._owner, stop in self._changed, self._demand[stop]),
        )
        for suspect in reversed(loose):
            rest = [stop for stop in stops if stop != suspect]
            if suspect not in self._owner and self._fits(route, rest):
                return rest
        for stop in loose:
            if self._fits(route, [other for other in stops if other in kept or other == stop]):
                kept.add(stop)
        return [stop for stop in stops if stop in kept]

    def _fits(self, route: Route, stops: Sequence[str]) -> bool:
        plan = Plan(routes=(with_stops(route, stops),))
        return not stops or len(draft_from_plan(self.simulator, plan)) == 1


def _obeying(lock: LockedVehicle, stops: Sequence[str]) -> list[str]:
    """Locked first stops come first, and stops in a locked order take turns at their positions."""
    first, ordered = lock.pinned[: lock.prefix], lock.pinned[lock.prefix :]
    if lock.closed:
        return list(first)
    rest = [stop for stop in dict.fromkeys([*stops, *ordered]) if stop not in first]
    in_turn = iter(ordered)
    return [*first, *(next(in_turn) if stop in ordered else stop for stop in rest)]


def _with_reloads(route: Route, lock: LockedVehicle, stops: Sequence[str]) -> Route:
    route = with_stops(route, stops)
    reloads = [stop for stop in stops[1:] if stop in route.reloads or stop in lock.reloads]
    return route.replace(reloads=reloads)
