"""The vehicles of a VRPLIB file."""

from itertools import groupby
from typing import Any

from svrp_core.formats.benchmarks.text import BenchmarkText
from svrp_core.model.base import InputError
from svrp_core.model.fleet import VehicleKind
from svrp_core.model.problem import MOST_CUSTOMERS, Benchmark

# What a file may say about vehicles: once in the header, or one by one in a section.
VEHICLE_FIELDS = {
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
_DISTANCE_ONLY = VehicleKind(
    shift=None, cost_per_vehicle=0, cost_per_km=1, pay_per_hour=0, overtime_per_hour=0
)


def read_fleet(parts: BenchmarkText, first_depot: str) -> tuple[list[dict[str, Any]], Benchmark]:
    """What the file states about each kind, and what a published model needs to know of them."""
    vehicles, one_by_one = _vehicles(parts)
    _settle_reloads(parts, vehicles, first_depot)
    limits = {vehicle.get("route_limit") for vehicle in vehicles}
    kinds = _kinds(vehicles) if one_by_one else vehicles
    facts = {
        "route_limit": limits.pop() if len(limits) == 1 else None,
        "fleet": [dict(_DISTANCE_ONLY) | kind for kind in kinds] if one_by_one else [],
    }
    return kinds, Benchmark.parse(facts, parts.name)


def _vehicles(parts: BenchmarkText) -> tuple[list[dict[str, Any]], bool]:
    """The file's vehicles, and whether it describes them one by one. If not, there is one entry."""
    sections = [key for key in VEHICLE_FIELDS if f"{key}_SECTION" in parts.sections]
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
        name: parts.number(key) or 0 for key, name in VEHICLE_FIELDS.items() if key in parts.fields
    }
    vehicles: list[dict[str, Any]] = [dict(shared) for _ in range(count)]
    for key in sections:
        names = [VEHICLE_FIELDS[key]]
        if key == "CAPACITY" and parts.load_dimensions() == 2:
            names.append("volume_capacity")
        lines = parts.numbered(f"{key}_SECTION", count, len(names))
        for vehicle, values in zip(vehicles, lines, strict=True):
            vehicle.update(zip(names, values, strict=True))
    for vehicle in vehicles:
        if "depot" in vehicle:
            vehicle["depot"] = f"{vehicle['depot'] - parts.first_node:g}"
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
        depots = {f"{node - parts.first_node:g}" for node in nodes}
        if limit and depots - {vehicle.get("depot", first_depot)}:
            raise parts.unsupported([f"reloads away from a vehicle's own depot ({_RELOAD_DEPOTS})"])
        vehicle["reloads"] = min(limit, _MOST_RELOADS) if nodes else 0


def _kinds(vehicles: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Runs of like vehicles. Their order is kept, as a .sol file's route k is vehicle k's."""
    runs = [vehicle | {"count": len(list(alike))} for vehicle, alike in groupby(vehicles)]
    if len(runs) == 1:
        return runs
    return [run | {"name": f"kind{number}"} for number, run in enumerate(runs, 1)]
