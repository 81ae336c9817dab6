"""A replan is a search from what remains of the old plan, under locks that last for that search."""

from collections.abc import Collection, Sequence
from threading import Event

from svrp_core.decision.trips import with_stops
from svrp_core.model.base import listed
from svrp_core.model.locks import Keeps, Lock
from svrp_core.model.plan import Plan
from svrp_core.model.problem import MOST_CUSTOMERS, Problem
from svrp_core.model.result import Result
from svrp_core.model.search_settings import SearchSettings
from svrp_core.replanning.differences import order_changes
from svrp_core.replanning.freedom import Freedom
from svrp_core.replanning.left_out import lost_priority, without_room
from svrp_core.replanning.naming import named_after, with_fleet_names
from svrp_core.replanning.remains import Salvager
from svrp_core.search.monitor import Watcher
from svrp_core.simulation.vehicles import locked_vehicles
from svrp_core.solver import solve

REPLAN_SECONDS = 2.0


def replan(
    problem: Problem,
    plan: Plan,
    freedom: Freedom,
    settings: SearchSettings,
    watcher: Watcher | None = None,
    stop: Event | None = None,
    *,
    made_for: Problem | None = None,
) -> Result:
    """Plans for `problem` that differ from `plan` no more than `freedom` allows.

    The exception is a stop that the old plan served and that would now be left out: it gets the
    room that it needs, and the result's notes say so. `made_for` is the old plan's problem, which
    tells whose orders changed. The default search runs, for 2 s unless `settings` has a limit.
    """
    if settings.algorithm != "auto":
        settings = settings.replace(algorithm="auto", parameters={})
    if not (settings.time_limit or settings.iterations):
        settings = settings.replace(time_limit=REPLAN_SECONDS)
    settings = settings.replace(baseline=bool(settings.baseline))
    replanner = _Replanner(problem, with_fleet_names(problem, plan), made_for)
    result = replanner.attempt(freedom, settings, watcher, stop)
    notes = replanner.notes_on_remains() if freedom.move != "all" else []
    eased, seconds = [], result.seconds
    for wider in _wider_than(freedom):
        dropped = replanner.dropped(result)
        if not dropped or (stop and stop.is_set()):
            break
        other = replanner.attempt(wider, settings, watcher, stop)
        seconds += other.seconds
        if lost_priority(problem, other.best) < lost_priority(problem, result.best):
            result = other
            eased = [f"To find room for {replanner.names(dropped)}, {_ease(wider)}."]
    notes += eased or replanner.notes_on_newcomers(result, freedom)
    return result.replace(notes=(*result.notes, *notes), seconds=seconds)


class _Replanner:
    def __init__(self, problem: Problem, old: Plan, made_for: Problem | None) -> None:
        self._problem, self._old = problem, old
        self._changed = order_changes(made_for, problem).changed if made_for else []
        salvager = Salvager(problem, self._changed)
        self._simulator = salvager.simulator
        self._remains = salvager.remains(old)
        self._locked = {stop for lock in problem.locks for stop in lock.stops}
        self._promised = self._locked.union(*(route.stops for route in old.routes))

    def attempt(
        self,
        freedom: Freedom,
        settings: SearchSettings,
        watcher: Watcher | None,
        stop: Event | None,
    ) -> Result:
        # Ours come first: they hold the user's order too, and the first order given counts.
        held = self._problem.replace(locks=(*self._locks(freedom), *self._problem.locks))
        start = Plan(routes=tuple(self._remains.routes))
        result = solve(held, settings, start=[start], watcher=watcher, stop=stop)
        fixed = {vehicle.name for vehicle in locked_vehicles(held)}
        baseline = result.baseline
        return result.replace(
            problem=self._problem,
            plans=[named_after(self._problem, plan, self._old, fixed) for plan in result.plans],
            baseline=baseline and named_after(self._problem, baseline, self._old, fixed),
        )

    def dropped(self, result: Result) -> list[str]:
        """Stops that had a vehicle, and now lack only room."""
        return [stop for stop in without_room(result.best) if stop in self._promised]

    def names(self, stops: Sequence[str]) -> str:
        label = {customer.id: customer.label for customer in self._problem.customers}
        return listed([label[stop] for stop in stops], most=5)

    def notes_on_remains(self) -> list[str]:
        reasons = {
            "Freed to move, as the old route now breaks a hard rule": self._remains.misfits,
            "Put elsewhere on the same route, as the old order now breaks a hard rule": (
                self._remains.shifted
            ),
            "Freed to move, as the fleet no longer has the old vehicle": self._remains.stranded,
        }
        return [f"{why}: {self.names(stops)}." for why, stops in reasons.items() if stops]

    def notes_on_newcomers(self, result: Result, freedom: Freedom) -> list[str]:
        waiting = [stop for stop in without_room(result.best) if stop not in self._promised]
        if not waiting or freedom.move == "all":
            return []
        return [f"There is no room for {self.names(waiting)}. Let more move, or add a vehicle."]

    def _locks(self, freedom: Freedom) -> list[Lock]:
        if freedom.move == "all":
            return []
        keeps: Keeps = "vehicle" if freedom.move == "order" else "order"
        loose = self._near_changes(freedom.nearby) if freedom.move == "nearby" else set()
        locks = []
        for route in self._remains.routes:
            held = with_stops(route, [stop for stop in route.stops if stop not in loose])
            if held.stops:
                locks.append(
                    Lock(vehicle=held.vehicle, stops=held.stops, keeps=keeps, reloads=held.reloads)
                )
        return locks

    def _near_changes(self, most: int) -> set[str]:
        index_of = self._simulator.packer.index_of
        placed = [stop for route in self._remains.routes for stop in route.stops]
        sites = [index_of[stop] for stop in self._sites_of_change(set(placed))]
        movable = [stop for stop in placed if stop not in self._locked]
        if not sites:
            return set()
        distance = self._simulator.network.distance[sites].min(axis=0)
        return set(sorted(movable, key=lambda stop: distance[index_of[stop]])[:most])

    def _sites_of_change(self, placed: Collection[str]) -> set[str]:
        """A cancelled stop has no place any more, so its neighbours on the route stand for it."""
        customers = {customer.id for customer in self._problem.customers}
        sites = {*self._changed, *self._remains.shifted, *customers.difference(placed)}
        for route in self._old.routes:
            for at, stop in enumerate(route.stops):
                if stop not in customers:
                    sites.update(route.stops[max(at - 1, 0) : at + 2])
        return sites & customers


def _wider_than(freedom: Freedom) -> list[Freedom]:
    more = freedom.nearby * (3 if freedom.move == "nearby" else 1)
    nearby = Freedom(move="nearby", nearby=min(more, MOST_CUSTOMERS))
    return [] if freedom.move == "all" else [nearby, Freedom(move="all")]


def _ease(freedom: Freedom) -> str:
    if freedom.move == "nearby":
        return f"up to {freedom.nearby} stops near the changes were free to move"
    return "every stop without a lock was free to move"
