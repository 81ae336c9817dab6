"""The TOML file of --settings, and the order in which it and the flags change a problem."""

import datetime as dt
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from svrp_core.formats.options import LoadOptions
from svrp_core.formats.sources import Source, Upload, decode, fetch
from svrp_core.formats.tables.times import read_clock
from svrp_core.model.base import InputError
from svrp_core.model.fleet import VehicleKind
from svrp_core.model.problem import Problem
from svrp_core.model.search_settings import SearchSettings
from svrp_core.model.settings import SECTIONS, with_settings

_OWN_KEYS = ("name", "story", "input", "depot", "search")
_CLOCK_KEYS = ("start", "end", "window_start", "window_end")
# TOML has no null.
_NO_LIMIT_KEYS = ("count", "capacity", "volume_capacity", "shift", "route_limit", "break_after")
_FILE_KEYS = ("distances", "durations", "history", "trips")
# A file from someone else must not send addresses or coordinates anywhere.
_FLAGS_ONLY = ("settings", "osrm", "geocode")
_STAYS_BEHIND = {"uncertainty.demand.history", "travel.matrices"}  # they are about the customers


@dataclass(frozen=True)
class Settings:
    where: str = ""
    values: dict[str, Any] = field(default_factory=dict)
    notes: tuple[str, ...] = ()

    @property
    def search(self) -> dict[str, Any]:
        return dict(self.values.get("search", {}))

    def under(self, options: LoadOptions) -> LoadOptions:
        """The flags, with the [input] table and the model filling in what they leave open."""
        stated = {"model": self.values.get("model")} | self.values.get("input", {})
        unset = LoadOptions()
        flags = {name: value for name, value in options if value != getattr(unset, name)}
        flags["columns"] = LoadOptions.parse(stated, self.where).columns | options.columns
        return LoadOptions.parse(stated | flags, self.where)


def read_settings(source: Source | Mapping[str, Any] | None) -> Settings:
    notes: tuple[str, ...]
    if source is None or isinstance(source, Mapping):
        where, values, notes = "settings" if source else "", dict(source or {}), ()
    else:
        where, values, notes = _from_toml(fetch(source))
    _check_keys(values, where)
    values = _plain(values, "", where)
    SearchSettings.parse(values.get("search", {}), f"{where}, [search]")
    for key in sorted(values.get("input", {}).keys() & _FILE_KEYS):
        if isinstance(source, Upload):
            raise InputError(f"{where}: an upload can't name a file in input.{key}. Remove that.")
        if isinstance(source, str | Path):
            values["input"][key] = Path(source).parent / str(values["input"][key])
    return Settings(where, values, notes)


def apply_settings(
    problem: Problem, settings: Settings, options: LoadOptions
) -> tuple[Problem, list[str]]:
    """The model, then the settings, then the flags. A model sees the capacity and the shift."""
    values, where = settings.values, settings.where
    if hours := values.get("depot"):
        depots = [dict(depot) | hours for depot in problem.depots]
        problem = Problem.parse(dict(problem) | {"depots": depots}, where)
    if words := {key: values[key] for key in ("name", "story") if key in values}:
        problem = Problem.parse(dict(problem) | words, where)
    changes = {name: values[name] for name in SECTIONS if name in values}
    flags = {"capacity": options.capacity, "count": options.vehicles, "shift": options.shift}
    if flags := {name: value for name, value in flags.items() if value is not None}:
        fleet = changes.get("fleet", {})
        changes["fleet"] = [k | flags for k in fleet] if isinstance(fleet, list) else fleet | flags
    if options.rounding:
        changes["travel"] = changes.get("travel", {}) | {"rounding": options.rounding}
    if options.model:
        changes["model"] = options.model
    problem = with_settings(problem, changes, where) if changes else problem
    if options.vehicles and len(problem.fleet) > 1:
        note = f"--vehicles makes a fleet of one kind, so only {problem.fleet[0].name!r} is used."
        return problem.replace(fleet=problem.fleet[:1]), [note]
    return problem, []


def stated_settings(problem: Problem) -> dict[str, Any]:
    """What the user set on a problem, as settings for other customers. Past days stay behind."""
    stated = set(problem.stated) - _STAYS_BEHIND
    values = problem.model_dump(include=set(SECTIONS))
    settings = _stated_part({k: v for k, v in values.items() if isinstance(v, dict)}, stated)
    kinds = [{"name": k["name"]} | _stated_part(k, stated, "fleet.") for k in values["fleet"]]
    if len(kinds[0]) > 1:
        settings["fleet"] = kinds
    return settings | ({"model": problem.model} if problem.model else {})


def _stated_part(table: Mapping[str, Any], stated: set[str], prefix: str = "") -> dict[str, Any]:
    """Led by the table's own keys, as `stated` may come from anyone's file."""
    part: dict[str, Any] = {}
    for name, value in table.items():
        key = prefix + name
        if isinstance(value, dict):
            if key not in _STAYS_BEHIND and (inner := _stated_part(value, stated, f"{key}.")):
                part[name] = inner
        elif key in stated and not (name == "distribution" and value == "history"):
            part[name] = value
    return part


def _from_toml(file: Upload) -> tuple[str, dict[str, Any], tuple[str, ...]]:
    text, guessed = decode(file)
    note = f"{file.name} is not UTF-8. If its names look wrong, save it as UTF-8."
    try:
        return file.name, tomllib.loads(text), (note,) if guessed else ()
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"{file.name} is not valid TOML: {error}. Mend that line.") from None


def _check_keys(values: Mapping[str, Any], where: str) -> None:
    known = [*SECTIONS, *_OWN_KEYS]
    for key, value in values.items():
        if key not in known:
            raise InputError(f"{where}: {key} is not a setting. {_remedy(key, known)}")
        if key == "locks" and not isinstance(value, list):
            raise InputError(f"{where}: locks must be a list. Put each lock under [[locks]].")
        tables = value if key in ("fleet", "locks") and isinstance(value, list) else [value]
        if key not in ("model", "name", "story") and not all(isinstance(t, dict) for t in tables):
            raise InputError(f"{where}: {key} must be a table. Put its values under [{key}].")
    if refused := values.get("input", {}).keys() & _FLAGS_ONLY:
        raise InputError(f"{where}: input.{refused.pop()} can't be set in a file. Use the flag.")


def _remedy(key: str, known: list[str]) -> str:
    if close := get_close_matches(key, known, n=1, cutoff=0.7):
        return f"Did you mean {close[0]}?"
    for table, names in (
        ("fleet", VehicleKind.model_fields),
        ("search", SearchSettings.model_fields),
    ):
        if key in names:
            return f"Put it under [{table}]."
    return f"Use {', '.join(known)}."


def _plain(value: Any, key: str, where: str) -> Any:
    """Clock times as minutes, and "unlimited" or "never" as None."""
    if isinstance(value, Mapping):
        if key == "columns":
            return dict(value)
        return {name: _plain(inner, name, where) for name, inner in value.items()}
    if isinstance(value, list):
        return [_plain(inner, key, where) for inner in value]
    if key in _CLOCK_KEYS and isinstance(value, str | dt.time):
        try:
            return read_clock(str(value))
        except ValueError as error:
            raise InputError(f"{where}, {key}: {error}") from None
    return None if key in _NO_LIMIT_KEYS and value in ("unlimited", "never") else value
