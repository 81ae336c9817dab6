"""TOPSIS (Hwang and Yoon, 1981): prefer the plan nearest the ideal and farthest from the worst."""

import numpy as np
from numpy.typing import ArrayLike

from svrp_core.simulation.kernel.arrays import Doubles


def topsis(losses: Doubles, weights: ArrayLike) -> Doubles:
    """Each row's closeness to the ideal, from 0 to 1. Rows that don't differ all get 1."""
    lengths = np.linalg.norm(losses, axis=0)
    weighted = losses / np.where(lengths > 0, lengths, 1) * np.asarray(weights, float)
    to_ideal = np.linalg.norm(weighted - weighted.min(axis=0), axis=1)
    to_worst = np.linalg.norm(weighted - weighted.max(axis=0), axis=1)
    both = to_ideal + to_worst
    return np.asarray(np.divide(to_worst, both, out=np.ones_like(both), where=both > 0))
