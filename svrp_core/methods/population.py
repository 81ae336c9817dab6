"""Scored plans side by side, and the ways of selecting among them that the methods share."""

from dataclasses import dataclass, fields
from typing import Any, Self

import moocore
import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from svrp_core.decision.pareto import nondominated
from svrp_core.model.search_settings import OBJECTIVES, Objective
from svrp_core.simulation.kernel.arrays import Doubles, Floats, Ints

Indices = NDArray[np.intp]


@dataclass(frozen=True)
class Population:
    """Each array has a row for each plan."""

    genes: Ints
    figures: Doubles  # a column for each of OBJECTIVES
    losses: Doubles  # the run's objectives; a plan with too many routes loses on all of them
    route_costs: Floats

    def __len__(self) -> int:
        return len(self.genes)

    def __getitem__(self, rows: Any) -> Self:
        return type(self)(*(getattr(self, field.name)[rows] for field in fields(self)))

    def __add__(self, other: Self) -> Self:
        parts = ((getattr(self, f.name), getattr(other, f.name)) for f in fields(self))
        return type(self)(*map(np.concatenate, parts))

    def figure(self, objective: Objective) -> Doubles:
        return self.figures[:, OBJECTIVES.index(objective)]

    def front(self, most: int | None = None) -> Self:
        """The plans that nothing dominates; the least crowded, if there are too many."""
        best = nondominated(self.losses)
        if most is not None and len(best) > most:
            best = best[np.argsort(-crowding(self.losses[best]), kind="stable")[:most]]
        return self[best]


def crowding(losses: Doubles) -> Doubles:
    """Deb's crowding distance within one front. The extremes get infinity."""
    distances = np.zeros(len(losses))
    for column in losses.T:
        order = np.argsort(column, kind="stable")
        if span := column[order[-1]] - column[order[0]]:
            distances[order[1:-1]] += (column[order[2:]] - column[order[:-2]]) / span
            distances[order[[0, -1]]] = np.inf
    return distances


def nsga_survivors(losses: Doubles, count: int) -> Indices:
    """The best rows by Pareto rank, then by crowding distance; the best comes first.

    Copies of a row rank last, as they would otherwise fill a small population.
    """
    distinct = first_of_equals(losses)
    if losses.shape[1] == 1:
        ranks = np.argsort(np.argsort(losses[distinct, 0]))
    else:
        ranks = moocore.pareto_rank(losses[distinct])
    order: list[int] = []
    for rank in np.unique(ranks):
        if len(order) >= count:
            break
        front = distinct[ranks == rank]
        order += front[np.argsort(-crowding(losses[front]), kind="stable")].tolist()
    if len(order) < count:
        order += np.setdiff1d(np.arange(len(losses)), distinct).tolist()
    return np.array(order[:count], np.intp)


def first_of_equals(losses: Doubles) -> Indices:
    """The rows that repeat no earlier row, in order."""
    order = np.lexsort(losses.T)
    differs = (np.diff(losses[order], axis=0) != 0).any(axis=1)
    return np.sort(order[np.append(True, differs)])


def tournament(losses: NDArray[Any], count: int, rng: Generator) -> Indices:
    """The winners of `count` contests between two random rows."""
    one, other = rng.integers(len(losses), size=(2, count))
    return np.asarray(np.where(losses[one] <= losses[other], one, other))
