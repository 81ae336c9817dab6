"""VRPLIB and Solomon instances. Ids count from 0 in the file's order, as .sol files do."""

import re
from collections.abc import Sequence
from itertools import groupby
from pathlib import PurePath
from typing import Any

import numpy as np

from svrp_core.formats.benchmarks.text import BenchmarkText, lines_of, split_vrplib
from svrp_core.formats.customers.sheet import too_many_customers
from svrp_core.formats.reading import Reading
from svrp_core.formats.tables.faults import Faults
from svrp_core.model.base import InputError
from svrp_core.model.fleet import VehicleKind
from svrp_core.model.places import Customer, Depot, Place
from svrp_core.model.problem import MOST_CUSTOMERS, Benchmark, Problem
from svrp_core.model.settings import with_settings
from svrp_core.model.travel import MOST_PLACES, Matrices, Rounding, Travel

_UNDERSTOOD = {
    *("NAME", "COMMENT", "TYPE", "DIMENSION", "CAPACITY", "VEHICLES", "DISTANCE", "SERVICE_TIME"),
    *("EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE", "SCALE"),
    *("NODE_COORD_SECTION", "DISPLAY_DATA_SECTION", "EDGE_WEIGHT_SECTION", "DEMAND_SECTION"),
    *("DEPOT_SECTION", "TIME_WINDOW_SECTION", "SERVICE_TIME_SECTION"),
    "VEHICLES_RELOAD_DEPOT_SECTION",
}
# What a file may say about vehicles: once in the header, or one by one in a section.
_VEHICLE_FIELDS = {
    "CAPACITY": "capacity",
    "VEHICLES_DEPOT": "depot",
    "VEHICLES_FIXED_COST": "cost_per_vehicle",
    "VEHICLES_UNIT_DISTANCE_COST": "cost_per_km",
    "VEHICLES_MAX_DURATION": "route_limit",
    "VEHICLES_MAX_DISTANCE": "route_limit",
    "VEHICLES_MAX_RELOADS": "reloads",
}
_RELOAD_DEPOTS = "VEHICLES_RELOAD_DEPOT_SECTION"
_MOST_RELOADS = 100
_LACKING = {
    "BACKHAUL": "pickups (backhauls)",
    "LINEHAUL": "pickups (backhauls)",
    "PICKUP_AND_DELIVERY": "pickups and deliveries",
    "PRIZE": "prizes for optional customers",
    "RELEASE_TIME": "release times",
    "VEHICLES_ALLOWED_CLIENTS": "skills, or customers allowed only on some vehicles",
    "MUTUALLY_EXCLUSIVE_GROUP": "mutually exclusive groups of customers",
}
_TYPES = {"TSP", "ATSP", "TSPTW", "VRP", "CVRP", "ACVRP", "DCVRP", "VRPTW", "CVRPTW", "HFVRP"}
_TYPES |= {"MDVRP", "MDVRPTW", "HVRP", "MTVRP", "MTVRPTW"}
_ROUNDINGS: dict[tuple[str, float], Rounding] = {
    ("EUC_2D", 1): "nearest",
    ("FLOOR_2D", 10): "dimacs",
}
_TRIANGLES = {
    "LOWER_ROW": (np.tril_indices, -1),
    "LOWER_DIAG_ROW": (np.tril_indices, 0),
    "UPPER_ROW": (np.triu_indices, 1),
    "UPPER_DIAG_ROW": (np.triu_indices, 0),
}
_DISTANCE_ONLY = VehicleKind(
    shift=None, cost_per_vehicle=0, cost_per_km=1, pay_per_hour=0, overtime_per_hour=0
)
_SOLOMON_FIELDS = ("x", "y", "demand", "window_start", "window_end", "service_minutes")


def read_solomon(name: str, text: str) -> Reading:
    if text.count("\n") > 3 * MOST_PLACES:
        raise too_many_customers(name)
    parts, lines = BenchmarkText(name), lines_of(text)
    heading = next(at for at, line in enumerate(lines) if line[1].upper().startswith("NUMBER"))
    body = lines[heading + 1 :]
    data = [line for line in body if not line[1].upper().startswith(("CUST", "EOF"))]
    if len(data) > MOST_CUSTOMERS + 2:
        raise too_many_customers(name)
    if len(data) < 3 or len(fleet := parts.numbers(data[0])) != 2:
        raise InputError(f"{name} needs a vehicle number and capacity, a depot and customers.")
    places, faults = [], Faults(name)
    for at, line in enumerate(data[1:]):
        number, *values = parts.numbers(line)
        if len(values) != len(_SOLOMON_FIELDS):
            raise parts.fault(line, "it needs 7 numbers, from CUST NO. to SERVICE TIME.")
        with faults.at(line[0]):
            fields = dict(zip(_SOLOMON_FIELDS, values, strict=True))
            places.append(_place(f"{number:g}", fields, is_depot=at == 0))
    faults.raise_any()
    title = lines[0][1] if heading > 1 else PurePath(name).stem
    return _reading(name, title, places, [{"capacity": fleet[1]}], Benchmark(), Travel())


def read_vrplib(name: str, text: str) -> Reading:
    declared = re.search(r"DIMENSION\s*:\s*(\d+)", text[:20_000], re.IGNORECASE)
    if declared and float(declared[1]) > MOST_PLACES:
        raise too_many_customers(name)
    parts = split_vrplib(name, text)
    _refuse_what_we_lack(parts)
    size = int(parts.number("DIMENSION") or 0)
    if size > MOST_PLACES:
        raise too_many_customers(name)
    if size < 2:
        raise InputError(f"{name} needs a DIMENSION of 2 or more: the depots plus the customers.")
    if "CVRP" in parts.word("TYPE") and "DEMAND_SECTION" not in parts.sections:
        raise InputError(f"{name} has no DEMAND_SECTION. Check that the file is whole.")
    places = _places(parts, size)
    travel = _travel(parts, size)
    vehicles, one_by_one = _vehicles(parts)
    _settle_reloads(parts, vehicles, next(p.id for p in places if isinstance(p, Depot)))
    limits = {vehicle.get("route_limit") for vehicle in vehicles}
    kinds = _kinds(vehicles, one_by_one)
    facts = Benchmark.parse(
        {
            "rounding": travel.rounding,
            "route_limit": limits.pop() if len(limits) == 1 else None,
            "fleet": [dict(_DISTANCE_ONLY) | kind for kind in kinds] if one_by_one else [],
        },
        name,
    )
    title = parts.fields["NAME"][1] if "NAME" in parts.fields else PurePath(name).stem
    return _reading(name, title, places, kinds, facts, travel)


def _reading(
    name: str,
    title: str,
    places: Sequence[Place],
    kinds: list[dict[str, Any]],
    facts: Benchmark,
    travel: Travel,
) -> Reading:
    reading = Reading(name, tuple(places))
    if len(reading.customers) > MOST_CUSTOMERS:
        raise too_many_customers(name)
    values = {
        "name": title,
        "depots": reading.depots,
        "customers": reading.customers,
        "fleet": [kind | {"count": None} for kind in kinds],
        "travel": travel,
        "benchmark": facts,
        "stated": sorted({f"fleet.{key}" for kind in kinds for key in kind} - {"fleet.count"}),
    }
    problem = Problem.parse(values, name)
    if any(kind.reloads for kind in problem.fleet):  # the depot's service time, which is 0
        problem = with_settings(problem, {"uncertainty": {"service": {"refill_minutes": 0}}})
    return Reading.of(name, problem)


def _refuse_what_we_lack(parts: BenchmarkText) -> None:
    keys: dict[str, list[str]] = {}
    for key in [*parts.fields, *parts.sections]:
        stem = key.removesuffix("_SECTION")
        if key not in _UNDERSTOOD and stem not in _VEHICLE_FIELDS:
            keys.setdefault(_LACKING.get(stem, "an unknown part"), []).append(key)
        # With nothing but driving on a route, a limit on its distance is one on its time.
        elif stem == "VEHICLES_MAX_DISTANCE" and any(
            other.startswith(("SERVICE_TIME", "TIME_WINDOW", "VEHICLES_MAX_DURATION", "DISTANCE"))
            for other in [*parts.fields, *parts.sections]
        ):
            keys["a limit on distance apart from that on time"] = [key]
    if not keys and (kind := parts.word("TYPE", "CVRP")) not in _TYPES:
        keys["open routes" if kind.startswith("OVRP") else "this kind of problem"] = [
            f"TYPE {kind}"
        ]
    if keys:
        raise parts.unsupported([f"{what} ({', '.join(found)})" for what, found in keys.items()])


def _places(parts: BenchmarkText, size: int) -> list[Place]:
    nodes: list[dict[str, float]] = [
        {"service_minutes": parts.number("SERVICE_TIME") or 0} for _ in range(size)
    ]
    for section, names in (
        ("DISPLAY_DATA_SECTION", ("x", "y")),
        ("NODE_COORD_SECTION", ("x", "y")),
        ("DEMAND_SECTION", ("demand", "volume")[: parts.load_dimensions()]),
        ("TIME_WINDOW_SECTION", ("window_start", "window_end")),
        ("SERVICE_TIME_SECTION", ("service_minutes",)),
    ):
        if section in parts.sections:
            for node, values in zip(nodes, parts.numbered(section, size, len(names)), strict=True):
                node.update(zip(names, values, strict=True))
    depots = _depots(parts, size)
    for at, node in enumerate(nodes):
        if node.get("volume") and not node["demand"]:
            raise parts.unsupported([f"a load in the second dimension alone (node {at + 1})"])
    for depot in depots:
        if "SERVICE_TIME_SECTION" not in parts.sections:
            nodes[depot]["service_minutes"] = 0  # the header's time is for customers
    places = []
    for at, node in enumerate(nodes):
        try:
            places.append(_place(str(at), node, at in depots))
        except InputError as error:
            raise InputError(f"{parts.name}, node {at + 1}: {error}") from None
    return places


def _place(place_id: str, fields: dict[str, float], is_depot: bool) -> Place:
    if not is_depot:
        return Customer.parse(fields | {"id": place_id})
    if fields.get("demand") or fields.get("service_minutes"):
        raise InputError("a depot's demand or service time is not supported. Make it 0.")
    return Depot.parse(
        {k: v for k, v in fields.items() if k in Depot.model_fields} | {"id": place_id}
    )


def _depots(parts: BenchmarkText, size: int) -> set[int]:
    from_zero = any(
        line.split()[0] == "0" for _, line in parts.sections.get("NODE_COORD_SECTION", [])
    )
    depots = set()
    for line in parts.sections.get("DEPOT_SECTION", []):
        for number in parts.numbers(line):
            if number != -1:
                at = number - (not from_zero)
                if at not in range(size):
                    raise parts.fault(line, f"there is no node {number:g} to be a depot.")
                depots.add(int(at))
    return depots or {0}


def _travel(parts: BenchmarkText, size: int) -> Travel:
    kind, scale = parts.word("EDGE_WEIGHT_TYPE", "EXACT_2D"), parts.number("SCALE") or 1
    if kind == "EXPLICIT" and "EDGE_WEIGHT_SECTION" in parts.sections:
        values = {"ids": [str(at) for at in range(size)], "distances": _matrix(parts, size)}
        return Travel(matrices=Matrices.parse(values, parts.name))
    if "EDGE_WEIGHT_SECTION" in parts.sections:
        raise InputError(f"{parts.name} has edge weights. Set EDGE_WEIGHT_TYPE to EXPLICIT.")
    needed = "EDGE_WEIGHT_SECTION" if kind == "EXPLICIT" else "NODE_COORD_SECTION"
    if needed not in parts.sections:
        raise InputError(f"{parts.name} has no {needed}. Add it.")
    if kind != "EXACT_2D" and (kind, scale) not in _ROUNDINGS:
        scaled = f" at SCALE {scale:g}" if scale != 1 else ""
        raise parts.unsupported([f"distances of EDGE_WEIGHT_TYPE {kind}{scaled}"])
    return Travel(rounding=_ROUNDINGS.get((kind, scale), "none"))


def _matrix(parts: BenchmarkText, size: int) -> Any:
    layout = parts.word("EDGE_WEIGHT_FORMAT", "FULL_MATRIX")
    if layout != "FULL_MATRIX" and layout not in _TRIANGLES:
        raise parts.unsupported([f"EDGE_WEIGHT_FORMAT {layout}"])
    lines = [
        np.array(parts.numbers(line), np.float32) for line in parts.sections["EDGE_WEIGHT_SECTION"]
    ]
    values = np.concatenate([np.empty(0, np.float32), *lines])
    needed = (
        size**2 if layout == "FULL_MATRIX" else size * (size + (1 if "DIAG" in layout else -1)) // 2
    )
    if len(values) != needed:
        raise InputError(
            f"{parts.name}: EDGE_WEIGHT_SECTION has {len(values):,} numbers, but {layout} needs "
            f"{needed:,} for {size} nodes. Complete it, or correct DIMENSION."
        )
    if layout == "FULL_MATRIX":
        return values.reshape(size, size)
    indices, offset = _TRIANGLES[layout]
    matrix = np.zeros((size, size), np.float32)
    matrix[indices(size, offset)] = values
    return matrix + matrix.T


def _vehicles(parts: BenchmarkText) -> tuple[list[dict[str, Any]], bool]:
    """The file's vehicles, and whether it describes them one by one. If not, there is one entry."""
    sections = [key for key in _VEHICLE_FIELDS if f"{key}_SECTION" in parts.sections]
    listing = [f"{key}_SECTION" for key in sections] + [*parts.sections.keys() & {_RELOAD_DEPOTS}]
    count = len(parts.sections[listing[0]]) if listing else 1
    if listing and count != (parts.number("VEHICLES") or count or 1):
        raise InputError(f"{parts.name}: {listing[0]} needs a line for each of VEHICLES.")
    if parts.load_dimensions() == 2 and "CAPACITY" not in sections:
        raise InputError(
            f"{parts.name} has two load dimensions. Give each vehicle both in a CAPACITY_SECTION."
        )
    shared = {"route_limit": limit} if (limit := parts.number("DISTANCE")) else {}
    shared |= {
        name: parts.number(key) or 0 for key, name in _VEHICLE_FIELDS.items() if key in parts.fields
    }
    vehicles: list[dict[str, Any]] = [dict(shared) for _ in range(count)]
    for key in sections:
        names = [_VEHICLE_FIELDS[key]]
        if key == "CAPACITY" and parts.load_dimensions() == 2:
            names.append("volume_capacity")
        lines = parts.numbered(f"{key}_SECTION", count, len(names))
        for vehicle, values in zip(vehicles, lines, strict=True):
            vehicle.update(zip(names, values, strict=True))
    for vehicle in vehicles:
        if "depot" in vehicle:
            vehicle["depot"] = f"{vehicle['depot'] - 1:g}"
    if not listing and shared.keys() - {"capacity", "route_limit", "reloads"}:
        return vehicles * min(int(parts.number("VEHICLES") or MOST_CUSTOMERS), MOST_CUSTOMERS), True
    return vehicles, bool(listing) or parts.word("TYPE") in ("TSP", "ATSP", "TSPTW")


def _settle_reloads(parts: BenchmarkText, vehicles: list[dict[str, Any]], first_depot: str) -> None:
    """As in PyVRP, a vehicle reloads only if it has a depot for that, by default without limit."""
    limits = [vehicle.pop("reloads", _MOST_RELOADS) for vehicle in vehicles]
    if _RELOAD_DEPOTS not in parts.sections:
        return
    lines = parts.numbered(_RELOAD_DEPOTS, len(vehicles), None)
    for vehicle, limit, nodes in zip(vehicles, limits, lines, strict=True):
        if limit and {f"{node - 1:g}" for node in nodes} - {vehicle.get("depot", first_depot)}:
            raise parts.unsupported([f"reloads away from a vehicle's own depot ({_RELOAD_DEPOTS})"])
        vehicle["reloads"] = min(limit, _MOST_RELOADS) if nodes else 0


def _kinds(vehicles: list[dict[str, Any]], one_by_one: bool) -> list[dict[str, Any]]:
    """Runs of like vehicles. Their order is kept, as a .sol file's route k is vehicle k's."""
    if not one_by_one:
        return vehicles
    runs = [vehicle | {"count": len(list(alike))} for vehicle, alike in groupby(vehicles)]
    if len(runs) == 1:
        return runs
    return [run | {"name": f"kind{number}"} for number, run in enumerate(runs, 1)]
