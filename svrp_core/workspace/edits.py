"""Changing one value of a problem or of the search settings, named by a dotted path."""

import math
import re
from itertools import chain, count
from typing import Any

from svrp_core.model.base import Frozen, InputError, listed
from svrp_core.model.problem import Problem
from svrp_core.model.published import default_objectives
from svrp_core.model.search_settings import SearchSettings

_OF_KIND = re.compile(r"fleet\.(\d+)\.(.+)")
_LEAST_HIRE_PREMIUM = 100  # a day


def value_at(values: Any, path: str) -> Any:
    """The value at a path such as "uncertainty.demand.spread" or "fleet.0.capacity"."""
    for name in path.split("."):
        values = values[int(name)] if name.isdigit() else getattr(values, name)
    return values


def with_value(values: Any, path: str, value: Any) -> Any:
    """A validated copy."""
    name, _, rest = path.partition(".")
    if rest:
        value = with_value(value_at(values, name), rest, value)
    if isinstance(values, Frozen):
        return values.replace(**{name: value})
    return (*values[: int(name)], value, *values[int(name) + 1 :])


def with_stated(problem: Problem, path: str, value: Any) -> Problem:
    """As `with_value`, and the value no longer counts as assumed."""
    if (of_kind := _OF_KIND.fullmatch(path)) and of_kind[2] == "name":
        changed = _with_kind_named(problem, int(of_kind[1]), value)
    else:
        changed = with_value(problem, path, value)
    return changed.replace(stated=sorted({*problem.stated, stated_name(path)}))


def path_now(shown: Problem, now: Problem, path: str) -> str:
    """Where a value of the problem on a page is now, as another tab may have changed the fleet."""
    if not (of_kind := _OF_KIND.fullmatch(path)):
        return path
    name, names = shown.fleet[int(of_kind[1])].name, [kind.name for kind in now.fleet]
    if name not in names:
        raise InputError(f"The kind {name!r} was removed or renamed in another tab.")
    return f"fleet.{names.index(name)}.{of_kind[2]}"


def stated_name(path: str) -> str:
    """A path as `Problem.stated` and `assumptions` name it: one name for all vehicle kinds."""
    return ".".join(name for name in path.split(".") if not name.isdigit())


def with_search_value(settings: SearchSettings, path: str, value: Any) -> SearchSettings:
    """One method's parameters mean nothing to another, so they go with it."""
    if path == "algorithm" and value != settings.algorithm:
        settings = settings.replace(parameters={})
    changed: SearchSettings = with_value(settings, path, value)
    return changed


def with_another_kind(problem: Problem) -> Problem:
    kind = problem.fleet[-1].replace(name=_free_name(problem, "kind", "kind 2"))
    return problem.replace(fleet=(*problem.fleet, kind))


def with_hired_trucks(problem: Problem) -> Problem:
    """Any number of the largest kind, at a price that leaves them for when the fleet is full."""
    largest = max(problem.fleet, key=lambda kind: kind.capacity or math.inf)
    dearest = max(kind.cost_per_vehicle for kind in problem.fleet)
    hired = largest.replace(
        name=_free_name(problem, "hired", "hired"),
        count=None,
        cost_per_vehicle=dearest + max(dearest, _LEAST_HIRE_PREMIUM),
    )
    return problem.replace(fleet=(*problem.fleet, hired))


def without_kind(problem: Problem, name: str) -> Problem:
    fleet = [kind for kind in problem.fleet if kind.name != name]
    if not fleet:
        raise InputError("The fleet needs at least one kind of vehicle. Add another first.")
    if locked := {lock.vehicle for lock in problem.locks if _kind_name(lock.vehicle) == name}:
        raise InputError(
            f"Stops are locked to {listed(sorted(locked))}, so the kind {name!r} stays. "
            "Remove those locks on the Replan page first."
        )
    return problem.replace(fleet=fleet)


def with_route_limit(problem: Problem, minutes: float | None) -> Problem:
    """For every kind of vehicle."""
    return problem.replace(fleet=[kind.replace(route_limit=minutes) for kind in problem.fleet])


def with_fair_workloads(settings: SearchSettings, problem: Problem, fair: bool) -> SearchSettings:
    """With or without the longest route among the objectives."""
    usual = default_objectives(problem)
    others = tuple(name for name in settings.objectives or usual if name != "longest_route")
    if fair:
        return settings.replace(objectives=(*others, "longest_route"))
    return settings.replace(objectives=() if others == usual else others)


def _with_kind_named(problem: Problem, index: int, name: str) -> Problem:
    """Its vehicles' locks go along."""
    old = problem.fleet[index].name
    locks = [
        lock.replace(vehicle=name + lock.vehicle.removeprefix(old))
        if _kind_name(lock.vehicle) == old
        else lock
        for lock in problem.locks
    ]
    return problem.replace(fleet=with_value(problem.fleet, f"{index}.name", name), locks=locks)


def _kind_name(vehicle: str) -> str:
    return vehicle.rpartition("-")[0]


def _free_name(problem: Problem, stem: str, wanted: str) -> str:
    names = chain([wanted], (f"{stem} {number}" for number in count(2)))
    return next(name for name in names if all(kind.name != name for kind in problem.fleet))
