"""VRPLIB instances. Ids count from 0 in the file's order, as .sol files do."""

import re
from pathlib import PurePath
from typing import Any

import numpy as np

from svrp_core.formats.benchmarks.fleet import VEHICLE_FIELDS, read_fleet
from svrp_core.formats.benchmarks.instances import new_place, new_reading
from svrp_core.formats.benchmarks.text import BenchmarkText, split_vrplib
from svrp_core.formats.reading import Reading, too_many_customers
from svrp_core.model.base import InputError
from svrp_core.model.places import Depot, Place
from svrp_core.model.travel import MOST_PLACES, Matrices, Rounding, Travel

_UNDERSTOOD = {
    *("NAME", "COMMENT", "TYPE", "DIMENSION", "CAPACITY", "VEHICLES", "DISTANCE", "SERVICE_TIME"),
    *("EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE", "SCALE"),
    *("NODE_COORD_SECTION", "DISPLAY_DATA_SECTION", "EDGE_WEIGHT_SECTION", "DEMAND_SECTION"),
    *("DEPOT_SECTION", "TIME_WINDOW_SECTION", "SERVICE_TIME_SECTION"),
    "VEHICLES_RELOAD_DEPOT_SECTION",
}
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
    kinds, facts = read_fleet(parts, next(p.id for p in places if isinstance(p, Depot)))
    title = parts.fields["NAME"][1] if "NAME" in parts.fields else PurePath(name).stem
    return new_reading(name, title, places, kinds, facts.replace(rounding=travel.rounding), travel)


def _refuse_what_we_lack(parts: BenchmarkText) -> None:
    keys: dict[str, list[str]] = {}
    for key in [*parts.fields, *parts.sections]:
        stem = key.removesuffix("_SECTION")
        if key not in _UNDERSTOOD and stem not in VEHICLE_FIELDS:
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
    depots, service = _depots(parts, size), parts.number("SERVICE_TIME") or 0
    nodes = [{"service_minutes": 0 if at in depots else service} for at in range(size)]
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
    places = []
    for at, node in enumerate(nodes):
        number = at + parts.first_node
        if node.get("volume") and not node["demand"]:
            raise parts.unsupported([f"a load in the second dimension alone (node {number})"])
        try:
            places.append(new_place(str(at), node, at in depots))
        except InputError as error:
            raise InputError(f"{parts.name}, node {number}: {error}") from None
    return places


def _depots(parts: BenchmarkText, size: int) -> set[int]:
    depots = set()
    for line in parts.sections.get("DEPOT_SECTION", []):
        for number in parts.numbers(line):
            if number != -1:
                at = number - parts.first_node
                if not (0 <= at < size and at.is_integer()):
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
