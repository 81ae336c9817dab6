"""Homberger and Gehring's individuals, which `nsga2` and `predator-prey` share."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from svrp_core.methods.kernel.instructions import cross_instructions, follow_instructions
from svrp_core.methods.population import Indices
from svrp_core.methods.workshop import Workshop
from svrp_core.simulation.kernel.arrays import Ints, Network


class Brood(NamedTuple):
    """Each array has a row for each individual."""

    genes: Ints
    instructions: Ints
    eliminates: NDArray[np.bool_]  # whether its children try to do without their shortest route

    def rows(self, rows: Indices) -> "Brood":
        return Brood._make(part[rows] for part in self)


def first_brood(shop: Workshop, size: int, elimination_share: float) -> Brood:
    genes = np.resize(shop.inserted_at_random(size), (size, len(shop.genes_of())))
    entries = np.concatenate([2 * shop.customers, 2 * shop.customers + 1])
    instructions = shop.rng.permuted(np.tile(entries, (size, 1)), axis=1)
    return Brood(genes, instructions, shop.rng.random(size) < elimination_share)


def offspring(shop: Workshop, net: Network, brood: Brood, parents: Indices) -> Brood:
    """A child for each column of `parents`, whose insertions follow `net`.

    The first two parents give the instruction, and the third the plan that it is applied to.
    """
    instructions = brood.instructions[parents[0]]
    kept = shop.rng.random(instructions.shape, np.float32) < 0.5
    cross_instructions(instructions, brood.instructions[parents[1]], kept)
    children = Brood(brood.genes[parents[2]], instructions, brood.eliminates[parents[2]])
    follow_instructions(net, shop.net, shop.draft, *children)
    return children
