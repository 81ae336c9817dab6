"""Changing a problem by nested settings, as a TOML file, flags or the dashboard give them."""

from collections.abc import Iterator, Mapping
from typing import Any

from pydantic import BaseModel

from svrp_core.model.base import InputError
from svrp_core.model.problem import Problem
from svrp_core.model.published import apply_model

SECTIONS = ("model", "fleet", "uncertainty", "costs", "rules", "locks", "travel", "units")


def with_settings(problem: Problem, settings: Mapping[str, Any], where: str = "") -> Problem:
    """Apply `model`, then the other sections over it, and note what was stated.

    `fleet` is either one table, which changes every kind, or a list that replaces the fleet.
    """
    if unknown := [name for name in settings if name not in SECTIONS]:
        prefix = f"{where}: " if where else ""
        raise InputError(f"{prefix}{unknown[0]} is not a setting. Use {', '.join(SECTIONS)}.")
    changes = {name: value for name, value in settings.items() if name != "model"}
    changed = _changed(problem, changes, where)
    if not settings.get("model"):
        return changed
    # A model reads the capacity and the shift, so it sees the changes before they win over it.
    shift = changed.fleet[0].shift if "fleet.shift" in set(_keys(changes)) else None
    return _changed(apply_model(changed, str(settings["model"]), shift), changes, where)


def _changed(problem: Problem, changes: Mapping[str, Any], where: str) -> Problem:
    values = dict(problem)
    for name, change in changes.items():
        if name == "fleet" and isinstance(change, Mapping):
            values[name] = [_merged(kind, change) for kind in problem.fleet]
        elif name == "fleet" and isinstance(change, list) and problem.model:
            values[name] = [_merged(problem.fleet[0], kind) for kind in change]
        else:
            values[name] = _merged(values[name], change)
    values["stated"] = sorted({*problem.stated, *_keys(changes)})
    return Problem.parse(values, where)


def _merged(current: Any, change: Any) -> Any:
    if not (isinstance(current, BaseModel) and isinstance(change, Mapping)):
        return change
    values = dict(current)
    return values | {name: _merged(values.get(name), value) for name, value in change.items()}


def _keys(settings: Mapping[str, Any], prefix: str = "") -> Iterator[str]:
    for name, value in settings.items():
        if isinstance(value, Mapping):
            yield from _keys(value, f"{prefix}{name}.")
        elif name == "fleet" and isinstance(value, list | tuple):
            for kind in value:
                yield from _keys(
                    dict(kind) if isinstance(kind, Mapping | BaseModel) else {}, "fleet."
                )
        else:
            yield prefix + name
