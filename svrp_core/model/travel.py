"""Nominal distances and driving times: given as matrices, or derived from coordinates."""

import base64
import zlib
from collections.abc import Sequence
from typing import Annotated, Any, Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, PlainSerializer, PlainValidator, WithJsonSchema, model_validator

from svrp_core.model.base import Frozen, Positive
from svrp_core.model.places import Place

Rounding = Literal["none", "nearest", "dimacs"]
Matrix = NDArray[np.float32]

EARTH_RADIUS_KM = 6371.0088
MOST_PLACES = 10_100
NO_ROAD = 1e9  # a matrix cell at or above this marks a pair that can't be driven
_ROWS_AT_ONCE = 16  # keeps float64 temporaries in the cache on large problems


def _read_matrix(value: Any) -> Matrix:
    if isinstance(value, str):
        try:
            raw = zlib.decompressobj().decompress(base64.b64decode(value), 4 * MOST_PLACES**2)
        except zlib.error:
            raise ValueError("The stored matrix is damaged. Load it again.") from None
        cells = np.frombuffer(raw, "<f4")
        value = cells.reshape(-1, max(1, round(len(cells) ** 0.5)))
    try:
        matrix = np.ascontiguousarray(value, np.float32)
    except TypeError:
        raise ValueError("A matrix must be rows of numbers.") from None
    largest = matrix.max(initial=0)
    if matrix.ndim != 2 or not np.isfinite(largest) or matrix.min(initial=0) < 0:
        raise ValueError("A matrix must be rows of numbers that are 0 or more.")
    return np.minimum(matrix, np.float32(NO_ROAD)) if largest > NO_ROAD else matrix


def _write_matrix(matrix: Matrix) -> str:
    return base64.b64encode(zlib.compress(matrix.astype("<f4").tobytes(), 1)).decode()


StoredMatrix = Annotated[
    Matrix,
    PlainValidator(_read_matrix),
    PlainSerializer(_write_matrix, when_used="json"),
    WithJsonSchema({"type": "string"}),
]


class Matrices(Frozen):
    """From row to column, by id; kilometres and minutes on the globe."""

    ids: tuple[str, ...]
    distances: StoredMatrix | None = None
    durations: StoredMatrix | None = None
    source: Literal["file", "osrm"] = "file"

    @model_validator(mode="after")
    def _check(self) -> Self:
        if len(set(self.ids)) < len(self.ids):
            raise ValueError("The matrices name an id twice. Keep one row and column for each.")
        given = [matrix for matrix in (self.distances, self.durations) if matrix is not None]
        if not given or any(matrix.shape != (len(self.ids),) * 2 for matrix in given):
            raise ValueError("Give distances or durations, with a row and a column for each id.")
        return self

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Matrices) and all(
            mine is theirs or np.array_equal(mine, theirs)
            for (_, mine), (_, theirs) in zip(self, other, strict=True)
        )

    def __hash__(self) -> int:
        return hash(self.ids)

    def between(self, places: Sequence[Place]) -> tuple[Matrix | None, Matrix | None]:
        row_of = {place_id: row for row, place_id in enumerate(self.ids)}
        rows = [row_of[place.id] for place in places]
        distances, durations = (
            None if matrix is None else matrix[np.ix_(rows, rows)]
            for matrix in (self.distances, self.durations)
        )
        return distances, durations


class Travel(Frozen):
    detour: Annotated[float, Field(ge=1, le=10)] = 1.3  # road over great-circle distance
    # Distance an hour. None: 40 on the globe; elsewhere 60, so that time equals distance.
    speed: Positive | None = None
    rounding: Rounding = "none"  # of planar distances; dimacs truncates to one decimal
    matrices: Matrices | None = None

    def speed_for(self, on_globe: bool) -> float:
        return self.speed or (40.0 if on_globe else 60.0)

    def legs(self, places: Sequence[Place], on_globe: bool) -> tuple[Matrix, Matrix]:
        """Distances and minutes between `places`. They are one array where they are equal."""
        distances, durations = self.matrices.between(places) if self.matrices else (None, None)
        per_minute = self.speed_for(on_globe) / 60
        if distances is None:
            if durations is not None and not on_globe and any(p.x is None for p in places):
                distances = _scaled(durations, per_minute)
            else:
                distances = self._from_coordinates(places, on_globe)
        if durations is None:
            durations = _scaled(distances, 1 / per_minute)
        for matrix in (distances, durations):
            np.fill_diagonal(matrix, 0)
        return distances, durations

    def _from_coordinates(self, places: Sequence[Place], on_globe: bool) -> Matrix:
        points = np.array([(p.lat, p.lon) if on_globe else (p.x, p.y) for p in places], float)
        on_sphere = _on_unit_sphere(points)
        distances = np.empty((len(points), len(points)), np.float32)
        for first in range(0, len(points), _ROWS_AT_ONCE):
            rows = slice(first, first + _ROWS_AT_ONCE)
            if on_globe:
                distances[rows] = self.detour * _arc_km(on_sphere[:, rows, None], on_sphere)
            else:
                across, up = (points[rows, None, axis] - points[:, axis] for axis in (0, 1))
                distances[rows] = rounded(np.sqrt(across**2 + up**2), self.rounding)
        return distances


def great_circle_km(origins: NDArray[np.float64], targets: NDArray[np.float64]) -> NDArray[Any]:
    """Distances between arrays of (lat, lon) pairs that broadcast together."""
    return _arc_km(_on_unit_sphere(origins), _on_unit_sphere(targets))


def _arc_km(origins: NDArray[np.float64], targets: NDArray[np.float64]) -> NDArray[Any]:
    """By way of the chord, which takes no sines for each pair. The first axis is x, y, z."""
    ends = zip(origins, targets, strict=True)
    chord = np.sqrt(sum(np.square(origin - target) for origin, target in ends))
    return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(chord / 2, 1)))


def _on_unit_sphere(points: NDArray[np.float64]) -> NDArray[np.float64]:
    lat, lon = np.moveaxis(np.radians(points), -1, 0)
    return np.array([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)])


def rounded(distances: NDArray[np.float64], rounding: Rounding) -> NDArray[np.float64]:
    if rounding == "nearest":
        return np.floor(distances + 0.5)
    if rounding == "dimacs":
        return np.floor(distances * 10 + 1e-9) / 10
    return distances


def _scaled(matrix: Matrix, factor: float) -> Matrix:
    if factor == 1:
        return matrix
    return np.multiply(matrix, np.float32(factor), out=matrix.copy(), where=matrix < NO_ROAD)
