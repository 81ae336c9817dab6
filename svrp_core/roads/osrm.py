"""Distances, driving times and lines on real roads, from a server that the user names."""

import os
from collections.abc import Callable
from functools import cache

import numpy as np

from svrp_core.model.base import InputError, listed, some
from svrp_core.model.problem import Problem
from svrp_core.model.travel import NO_ROAD, Matrices, Matrix, great_circle_km
from svrp_core.roads.osrm_server import Block, Point, Server

Geometry = Callable[[str, str], list[Point] | None]

BLOCK = 100  # OSRM refuses tables over 100 × 100 unless it is started otherwise
FAR_METRES = 250  # from the nearest road; such a place is named
OFF_THE_MAP_METRES = 5_000  # such a place is refused
_MOST_NAMED = 10


def named_server() -> str | None:
    """There is no default server, so nothing is sent unless the user names one."""
    return os.getenv("SVRP_OSRM", "").strip() or None


def with_road_matrices(
    problem: Problem,
    url: str,
    progress: Callable[[float], object] | None = None,
    refresh: bool = False,
) -> Problem:
    """`progress` is given the share done. `refresh` asks again for what is cached."""
    points, server = _points(problem), Server(url, refresh)
    spans = _spans(len(points))
    own_blocks = [server.block(points[span], points[span]) for span in spans]
    _check_on_the_map(problem, own_blocks, server.name)  # before the long part
    km, minutes = np.empty((2, len(points), len(points)), np.float32)
    per_km = 60 / problem.travel.speed_for(on_globe=True)
    for done, (rows, own) in enumerate(zip(spans, own_blocks, strict=True), 1):
        for columns in spans:
            block = own if rows == columns else server.block(points[rows], points[columns])
            straight = great_circle_km(np.array(points[rows])[:, None], np.array(points[columns]))
            km[rows, columns], minutes[rows, columns] = _legs(block, straight, per_km)
        if progress:
            progress(done / len(spans))
    for matrix in (km, minutes):
        np.fill_diagonal(matrix, 0)
    ids = tuple(place.id for place in problem.places)
    matrices = Matrices(ids=ids, distances=km, durations=minutes, source="osrm")
    return problem.replace(travel=problem.travel.replace(matrices=matrices))


def road_notes(problem: Problem, url: str) -> list[str]:
    """Places far from any road, and pairs that no road joins, once the matrices are fetched."""
    points, server = _points(problem), Server(url)
    blocks = [server.block(points[span], points[span]) for span in _spans(len(points))]
    notes = _unreachable(problem)
    if far := _further_than(FAR_METRES, problem, blocks):
        notes.append(
            f"Far from the nearest road: {far}. Legs end on that road; check the coordinates."
        )
    return notes


def road_geometry(problem: Problem) -> Geometry | None:
    """The line of a leg by its ids, or None unless the problem's matrices came from OSRM."""
    if not (has_road_matrices(problem) and problem.on_globe):
        return None
    point_of = dict(zip((place.id for place in problem.places), _points(problem), strict=True))

    @cache
    def server() -> Server:
        if address := named_server():
            return Server(address)
        raise InputError("No OSRM server is named, so roads can't be drawn. Set SVRP_OSRM.")

    @cache
    def line(origin: str, target: str) -> list[Point] | None:
        road = server().line(point_of[origin], point_of[target])
        return road and [point_of[origin], *road, point_of[target]]

    return line


def has_road_matrices(problem: Problem) -> bool:
    return problem.travel.matrices is not None and problem.travel.matrices.source == "osrm"


def _points(problem: Problem) -> list[Point]:
    if missing := [place.id for place in problem.places if place.lat is None]:
        raise InputError(
            f"Roads need a latitude and longitude, which {listed(missing, 3)} lack. "
            "Add lat and lon columns, or leave out --osrm."
        )
    return [(place.lat or 0.0, place.lon or 0.0) for place in problem.places]


def _spans(count: int) -> list[slice]:
    return [slice(first, first + BLOCK) for first in range(0, count, BLOCK)]


def _legs(block: Block, straight_km: Matrix, minutes_per_km: float) -> tuple[Matrix, Matrix]:
    """No leg is shorter than the straight line.

    Two places that snap to one spot would be free to drive between, or slightly negative.
    """
    km = np.maximum(block.metres / 1000, 0)
    off_road = np.maximum(straight_km - km, 0)
    minutes = np.maximum(block.seconds / 60, 0) + off_road * minutes_per_km
    no_road = np.isnan(minutes)
    return np.where(no_road, NO_ROAD, km + off_road), np.where(no_road, NO_ROAD, minutes)


def _check_on_the_map(problem: Problem, blocks: list[Block], server: str) -> None:
    if outside := _further_than(OFF_THE_MAP_METRES, problem, blocks):
        raise InputError(
            f"The map of the OSRM server at {server} has no road near {outside}. "
            "Correct the coordinates, or use a server whose map covers them."
        )


def _further_than(metres: float, problem: Problem, blocks: list[Block]) -> str:
    snaps = np.concatenate([block.snaps for block in blocks])
    pairs = zip(problem.places, snaps, strict=True)
    return some([f"{place.id!r} ({snap / 1000:,.1f} km)" for place, snap in pairs if snap > metres])


def _unreachable(problem: Problem) -> list[str]:
    matrices = problem.travel.matrices
    distances = matrices.between(problem.places)[0] if matrices else None
    if distances is None:
        return []
    blocked, depots = distances >= NO_ROAD, len(problem.depots)
    cut_off = np.asarray(blocked[:depots].all(axis=0) | blocked[:, :depots].all(axis=1))
    places, notes = problem.places, []
    if cut_off.any():
        names = listed([places[row].id for row in np.flatnonzero(cut_off)])
        notes.append(
            f"No road leads from a depot to {names} and back, so no plan can serve them. "
            "Check their coordinates."
        )
    pairs = np.argwhere(blocked & ~cut_off & ~cut_off[:, None])
    if len(pairs):
        named = [f"from {places[a].id!r} to {places[b].id!r}" for a, b in pairs[:_MOST_NAMED]]
        notes.append(
            f"No road leads {some(named, _MOST_NAMED, len(pairs))}. Plans avoid these legs."
        )
    return notes
