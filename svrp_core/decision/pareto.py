"""Dominance, and picking a well-spread part of a front. Every column is to be made small."""

from collections.abc import Mapping, Sequence

import moocore
import numpy as np
from numpy.typing import NDArray

from svrp_core.model.search_settings import Objective
from svrp_core.simulation.kernel.arrays import Doubles


def as_losses(
    figures: Sequence[Mapping[Objective, float]], objectives: Sequence[Objective]
) -> Doubles:
    """A row for each plan. The share on time, of which more is better, becomes the share missed."""
    rows = [[1 - row[o] if o == "on_time" else row[o] for o in objectives] for row in figures]
    return np.array(rows, float).reshape(len(figures), len(objectives))


def nondominated(points: Doubles) -> NDArray[np.intp]:
    """Indices of the rows that no other row dominates; of equal rows, the first."""
    if points.shape[1] == 1:
        return np.array([points.argmin()])
    return np.flatnonzero(moocore.is_nondominated(points))


def normalised(points: Doubles) -> Doubles:
    spans = np.ptp(points, axis=0)
    return np.asarray((points - points.min(axis=0)) / np.where(spans > 0, spans, 1))


def well_spread(
    points: Doubles, most: int, keep: Sequence[int] = (), apart: float = 0
) -> list[int]:
    """The extremes and `keep`, then each time the row farthest from those already picked.

    Picking ends at `most` rows, or when the farthest is within `apart` of the front's extent.
    """
    scaled = normalised(points)
    picked = list(dict.fromkeys([*map(int, keep), *map(int, points.argmin(axis=0))]))
    gaps = np.linalg.norm(scaled[:, None] - scaled[picked], axis=2).min(axis=1)
    while len(picked) < most and gaps.max() > apart:
        picked.append(int(gaps.argmax()))
        gaps = np.minimum(gaps, np.linalg.norm(scaled - scaled[picked[-1]], axis=1))
    return sorted(picked)
