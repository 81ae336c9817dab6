"""How good a front is. Rows are plans and columns are losses, as `pareto.as_losses` makes them."""

import moocore
import numpy as np
from numpy.typing import ArrayLike, NDArray

from svrp_core.simulation.kernel.arrays import Doubles


def hypervolume(points: Doubles, reference: ArrayLike) -> float:
    """The S metric: the volume that `points` dominate, up to the `reference` point."""
    corner = np.asarray(reference, float)
    inside = points[(points < corner).all(axis=1)]
    if not len(inside):
        return 0.0
    if points.shape[1] == 1:
        return float(corner[0] - inside.min())
    return float(moocore.hypervolume(inside, ref=corner))


def coverage(a: Doubles, b: Doubles) -> float:
    """The C metric: the share of `b` that some row of `a` dominates or equals."""
    return float(_no_worse(a, b).any(axis=0).mean()) if len(b) else 0.0


def error_ratio(points: Doubles, reference_front: Doubles) -> float:
    """The share of `points` that are off the reference front, because a row of it is better."""
    better = _no_worse(reference_front, points) & ~_no_worse(points, reference_front).T
    return float(better.any(axis=0).mean()) if len(points) else 0.0


def _no_worse(a: Doubles, b: Doubles) -> NDArray[np.bool_]:
    """[row of a, row of b], in every column."""
    return np.asarray((a[:, None] <= b).all(axis=2))
