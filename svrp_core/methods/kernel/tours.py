"""Giant tours: all customers in one sequence, without the ends of routes."""

import numpy as np
from numpy.typing import NDArray

from svrp_core.methods.kernel.draft import END, Draft, count_routes, nth_route
from svrp_core.methods.kernel.rules import is_lawful
from svrp_core.simulation.kernel.arrays import NEVER, Ints, Network
from svrp_core.simulation.kernel.borrowing import borrow
from svrp_core.simulation.kernel.compiling import compiled, inner


@compiled
def split(net: Network, draft: Draft, tour: Ints, genes: Ints) -> int:
    """Cut a tour into the lawful routes of least length (Prins, 2004), and count them."""
    net, draft = borrow(net), borrow(draft)
    kind = net.kinds[0]
    least, previous = np.empty(len(tour) + 1), np.empty(len(tour) + 1, np.int64)
    for end in range(len(least)):
        least[end] = NEVER if end else 0.0
    for first in range(len(tour)):
        here, outward = kind.start, 0.0
        for end in range(first + 1, len(tour) + 1):
            if not is_lawful(net, draft, tour[first:end]):
                break
            outward += net.distance[here, tour[end - 1]]
            here = tour[end - 1]
            length = least[first] + outward + net.distance[here, kind.end]
            if length < least[end]:
                least[end], previous[end] = length, first
    return _write_routes(tour, previous, genes)


@inner
def _write_routes(tour: Ints, previous: NDArray[np.int64], genes: Ints) -> int:
    count, end = 0, len(tour)
    while end > 0:
        count, end = count + 1, previous[end]
    for index in range(len(genes)):
        genes[index] = END
    end = len(tour)
    for route in range(count - 1, -1, -1):
        for position in range(previous[end], end):
            genes[position + route] = tour[position]
        end = previous[end]
    return count


@compiled
def edit_distances(genes: Ints, other_genes: Ints) -> Ints:
    """Between each route of one plan and each of the other, in the closer direction.

    Empty routes make the table square.
    """
    counts = count_routes(genes), count_routes(other_genes)
    size = max(counts[0], counts[1])
    table, row = np.empty((size, size), np.int32), np.empty(len(other_genes), np.int32)
    for route in range(size):
        stops = nth_route(genes, min(route, counts[0]))
        for other in range(size):
            others = nth_route(other_genes, min(other, counts[1]))
            forwards = _edit_distance(stops, others, False, row)
            table[route, other] = min(forwards, _edit_distance(stops, others, True, row))
    return table


@inner
def _edit_distance(stops: Ints, others: Ints, backwards: bool, row: Ints) -> int:
    """Wagner and Fischer (1974), keeping one row of the table."""
    for column in range(len(others) + 1):
        row[column] = column
    for index in range(len(stops)):
        stop = stops[len(stops) - 1 - index if backwards else index]
        diagonal, row[0] = row[0], index + 1
        for column in range(1, len(others) + 1):
            substituted = diagonal + (stop != others[column - 1])
            diagonal = row[column]
            row[column] = min(substituted, min(diagonal, row[column - 1]) + 1)
    return int(row[len(others)])
