"""Locking part of a plan, so that later searches leave it as it is."""

from collections.abc import Collection

from svrp_core.decision.trips import with_stops
from svrp_core.model.base import InputError
from svrp_core.model.locks import Keeps, Lock
from svrp_core.model.plan import Route
from svrp_core.model.problem import Problem
from svrp_core.search.drafts import pinned_routes
from svrp_core.simulation.simulator import Simulator


def with_lock(problem: Problem, route: Route, keeps: Keeps, stops: Collection[str]) -> Problem:
    """The newest wish wins: it takes its stops out of other locks, and replaces those it defies."""
    part = with_stops(route, [stop for stop in route.stops if stop in stops])
    if not part.stops:
        raise InputError("No stop is chosen. Choose at least one.")
    reloads = () if keeps == "vehicle" else part.reloads
    new = Lock(vehicle=route.vehicle, stops=part.stops, keeps=keeps, reloads=reloads)
    others = [kept for lock in problem.locks if (kept := _beside(lock, new))]
    locked = problem.replace(locks=[*others, new])
    pinned_routes(Simulator(locked))  # refuse now what a search would refuse later
    return locked


def without_lock(problem: Problem, lock: Lock) -> Problem:
    return problem.replace(locks=[other for other in problem.locks if other != lock])


def _beside(old: Lock, new: Lock) -> Lock | None:
    """What is left of an old lock."""
    if old.vehicle == new.vehicle:
        if "route" in (old.keeps, new.keeps) or old.keeps == new.keeps != "vehicle":
            return None
        if old.keeps != "vehicle":
            return old
    rest = with_stops(
        Route(stops=old.stops, reloads=tuple(stop for stop in old.reloads if stop in old.stops)),
        [stop for stop in old.stops if stop not in new.stops],
    )
    return old.replace(stops=rest.stops, reloads=rest.reloads) if rest.stops else None
