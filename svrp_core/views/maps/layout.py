"""Where each place is drawn: on the globe, on a plane, or where its distances put it."""

import numpy as np

from svrp_core.model.problem import Problem
from svrp_core.model.travel import NO_ROAD
from svrp_core.simulation.kernel.arrays import Doubles

_PLANE_SIZE = 1000  # any planar problem is scaled to this, so that zoom levels suit all
_LANDMARKS = 200


def positions(problem: Problem) -> Doubles:
    """A row for each place, in Leaflet's order: (lat, lon) or (y, x)."""
    if problem.on_globe:
        return near_depot(problem, np.array([(p.lat, p.lon) for p in problem.places], float))
    if problem.on_plane:
        points = np.array([(place.y, place.x) for place in problem.places], float)
    else:
        distances, _ = problem.travel.legs(problem.places, on_globe=False)
        points = scaled_layout(distances)[:, ::-1]
    points = points - points.min(axis=0)
    return np.asarray(points * (_PLANE_SIZE / (points.max() or 1)))


def near_depot(problem: Problem, points: Doubles) -> Doubles:
    """Longitudes on the depot's side of the date line, so that no leg circles the globe."""
    centre = problem.depots[0].lon or 0
    return np.column_stack([points[:, 0], (points[:, 1] - centre + 180) % 360 - 180 + centre])


def scaled_layout(distances: np.ndarray) -> Doubles:
    """Landmark multidimensional scaling: points in a plane, about as far apart as `distances`."""
    landmarks = np.linspace(0, len(distances) - 1, min(len(distances), _LANDMARKS)).astype(int)
    there, back = distances[:, landmarks].astype(float), distances[landmarks].T.astype(float)
    shorter = np.minimum(there, back)
    apart = np.where(np.maximum(there, back) < NO_ROAD, (there + back) / 2, shorter)
    squared = np.minimum(apart, apart[apart < NO_ROAD].max()) ** 2
    centred = squared - squared[landmarks].mean(axis=0)
    centred -= centred.mean(axis=1, keepdims=True)
    values, vectors = np.linalg.eigh(-centred[landmarks] / 2)
    values, vectors = values[:-3:-1], vectors[:, :-3:-1]
    real = values > 1e-9 * values[0]  # places along one line have no second axis
    return np.asarray(-centred / 2 @ vectors * real / np.sqrt(np.where(real, values, 1)))
