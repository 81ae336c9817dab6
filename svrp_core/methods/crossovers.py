"""The order crossover on giant tours, which `mapm` and `nsga-vns` share."""

import numpy as np
from numpy.random import Generator

from svrp_core.methods.kernel.draft import END
from svrp_core.simulation.kernel.arrays import Ints


def giant_tour(genes: Ints) -> Ints:
    return np.asarray(genes[genes != END])


def random_cuts(size: int, rng: Generator) -> tuple[int, int]:
    """The ends of a middle part that isn't empty."""
    one, other = rng.integers(size, size=2).tolist()
    return min(one, other), max(one, other) + 1


def order_crossover(first: Ints, second: Ints, start: int, end: int) -> Ints:
    """The first's middle stays. The second, read round from `end`, fills the rest from there."""
    middle, rest = first[start:end], np.concatenate([second[end:], second[:end]])
    rest = rest[~np.isin(rest, middle, kind="table")]
    after = len(first) - end
    return np.concatenate([rest[after:], middle, rest[:after]])
