"""Changing one value of a problem or of the search settings, named by a dotted path."""

from itertools import count
from typing import Any

from svrp_core.model.base import Frozen, InputError
from svrp_core.model.problem import Problem
from svrp_core.model.search_settings import SearchSettings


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
    changed: Problem = with_value(problem, path, value)
    return changed.replace(stated=sorted({*problem.stated, stated_name(path)}))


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
    taken = {kind.name for kind in problem.fleet}
    name = next(name for number in count(2) if (name := f"kind {number}") not in taken)
    return problem.replace(fleet=(*problem.fleet, problem.fleet[-1].replace(name=name)))


def without_kind(problem: Problem, name: str) -> Problem:
    fleet = [kind for kind in problem.fleet if kind.name != name]
    if not fleet:
        raise InputError("The fleet needs at least one kind of vehicle. Add another first.")
    return problem.replace(fleet=fleet)
