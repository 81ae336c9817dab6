"""Coordinates in a table, and the two usual mistakes in them: swapped, and left at 0, 0."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from svrp_core.formats.reading import Reading
from svrp_core.formats.tables.cells import CellReader, Column
from svrp_core.formats.tables.faults import rows_named
from svrp_core.formats.tables.numbers import is_number, read_decimal
from svrp_core.model.base import LARGEST, listed
from svrp_core.model.places import Depot, Place
from svrp_core.model.travel import great_circle_km

_DEGREES = re.compile(
    r"(?P<before>[NSEW])?\s*(?P<degrees>[-+−]?[\d.,]+)\s*[°º]?\s*(?:(?P<minutes>[\d.,]+)['′’]\s*)?"
    r"""(?:(?P<seconds>[\d.,]+)(?:["″”]|'')\s*)?(?P<after>[NSEW])?"""
)
_NEAR_KM = 100  # nothing this close to the others is taken for a mistake


def read_coordinates(cells: CellReader) -> dict[str, Column]:
    """The columns lat and lon, and x and y, where the table has both of a pair."""
    found: dict[str, Column] = {}
    has = cells.columns.index.keys()
    if has >= {"lat", "lon"}:
        found |= {axis: cells.read(axis, _read_degrees, -LARGEST) for axis in ("lat", "lon")}
        _check_pairs(cells, "lat", "lon")
    elif "coordinates" in has:
        found["lat"], found["lon"] = _from_one_column(cells)
    if found:
        _check_range(cells, found["lat"], found["lon"])
    if has >= {"x", "y"}:
        numbers = cells.numbers("x", "y")
        found |= {axis: cells.read(axis, numbers.read, -LARGEST) for axis in "xy"}
        _check_pairs(cells, "x", "y")
        if not found.get("lat") and _like_degrees(found["x"], found["y"]):
            cells.notes.append(
                "x and y look like degrees, but were read as a plane. If they are degrees, map "
                'the columns (--columns "lon=x" --columns "lat=y").'
            )
    return {axis: column for axis, column in found.items() if column}


def swapped(places: Sequence[Place]) -> list[Place]:
    """Places far from the rest that would be among them with latitude and longitude exchanged."""
    located = [place for place in places if place.lat or place.lon]
    if len(located) < 3:
        return []
    points = np.array([(place.lat, place.lon) for place in located], float)
    # A real place stands for the middle; the depot decides when the rows split evenly.
    median = np.median(points, axis=0)
    anchors = [points[np.abs(points - median).sum(axis=1).argmin()], points[0]]
    middle = min(anchors[::-1], key=lambda at: (great_circle_km(points, at) > _NEAR_KM).sum())
    as_given, turned = great_circle_km(points, middle), great_circle_km(points[:, ::-1], middle)
    suspect = (as_given > _NEAR_KM) & (turned < as_given / 4) & (np.abs(points[:, 1]) <= 90)
    return [place for place, is_suspect in zip(located, suspect, strict=True) if is_suspect]


def at_zero(places: Sequence[Place]) -> list[Place]:
    """Places at 0, 0, which is what many systems write when they know no location."""
    located = [place for place in places if place.lat is not None]
    elsewhere = any(abs(place.lat or 0) + abs(place.lon or 0) > 3 for place in located)
    return [place for place in located if elsewhere and not (place.lat or place.lon)]


def with_fixed_coordinates(reading: Reading, geocode: bool) -> Reading:
    """Turn swapped places round. Those at 0, 0 are looked up if that is possible, else left out."""
    turned, zeros = swapped(reading.places), at_zero(reading.places)
    changed = {place.id: place.replace(lat=place.lon, lon=place.lat) for place in turned}
    changed |= {place.id: place.replace(lat=None, lon=None) for place in zeros}
    dropped = [p.id for p in zeros if not (geocode and p.address) and not isinstance(p, Depot)]
    notes = []
    if turned:
        notes.append(f"Swapped the latitude and longitude of {listed([p.id for p in turned])}.")
    if dropped:
        notes.append(f"Left out {listed(dropped)}, at 0, 0.")
    gone = set(dropped)
    places = tuple(changed.get(p.id, p) for p in reading.places if p.id not in gone)
    no_demand = tuple(place_id for place_id in reading.no_demand if place_id not in gone)
    return replace(reading, places=places, no_demand=no_demand, notes=(*reading.notes, *notes))


def _read_degrees(cell: str) -> float:
    """A latitude or longitude from `52.1`, `52,1`, `52.1° N` or `52°06'00"N`."""
    parts = None if is_number(cell) else _DEGREES.fullmatch(cell.upper())
    if parts is None:
        return read_decimal(cell)
    degrees = read_decimal(parts["degrees"])
    size = abs(degrees) + read_decimal(parts["minutes"] or "0") / 60
    size += read_decimal(parts["seconds"] or "0") / 3600
    negative = parts["degrees"][0] in "-−" or (parts["before"] or parts["after"]) in ("S", "W")
    return -size if negative else size


def _like_degrees(*axes: Column) -> bool:
    """Close together, yet far from the origin."""
    spans = [(min(axis.values()), max(axis.values())) for axis in axes if len(axis) > 2]
    small = all(high - low < 2 and max(-low, high) <= 180 for low, high in spans)
    return small and any(abs(low) > 10 for low, _ in spans)


def _from_one_column(cells: CellReader) -> tuple[Column, Column]:
    lat, lon = {}, {}
    for number, cell in cells.texts("coordinates").items():
        with cells.faults.at(number, cells.columns.header("coordinates")):
            splits = (re.split(gap, cell.strip("()[] ")) for gap in (";", r",\s+", ",", r"\s+"))
            parts = next((parts for parts in splits if len(parts) == 2), None)
            if parts is None:
                raise ValueError(f"{cell!r} is not a location. Write one such as 52.37, 4.90.")
            lat[number], lon[number] = (_read_degrees(part.strip()) for part in parts)
    return lat, lon


def _check_pairs(cells: CellReader, *axes: str) -> None:
    first, second = (cells.texts(axis).keys() for axis in axes)
    for number in first ^ second:
        header = cells.columns.header(axes[number in first])
        cells.faults.add(number, header, "the cell is empty. Give both coordinates.")


def _check_range(cells: CellReader, lat: Column, lon: Column) -> None:
    turned = []
    for number in lat.keys() & lon.keys():
        if 90 < abs(lat[number]) <= 180 and abs(lon[number]) <= 90:
            lat[number], lon[number] = lon[number], lat[number]
            turned.append(number)
        for axis, column, most in (("lat", lat, 90), ("lon", lon, 180)):
            if abs(column[number]) > most:
                cells.faults.add(
                    number,
                    cells.columns.header(axis) or cells.columns.header("coordinates"),
                    f"{column[number]:.10g} is not within ±{most} degrees. Check the decimal "
                    "mark, or name the columns x and y if they aren't degrees.",
                )
    if turned:
        cells.notes.append(
            f"Latitude and longitude are swapped in {rows_named(turned)}: no latitude is above "
            "90. They were read the other way round; swap them in the file too."
        )
