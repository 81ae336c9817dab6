"""Our reading of the improved VEGA of Nahum, Hadas, Spiegel and Cohen.

Our copy of the paper lacks the section on the method. VEGA's selection, the archive, the w
simulations and TOPSIS are the paper's; the start plans and the operators are our choice.
"""

import numpy as np
from numpy.random import Generator

from svrp_core.decision.topsis import topsis
from svrp_core.methods.kernel.subroutes import DISPLACEMENT, graft_subroutes, mutate_subroutes
from svrp_core.methods.parameters import IvegaParameters
from svrp_core.methods.population import Indices, Population, tournament
from svrp_core.methods.workshop import Workshop
from svrp_core.model.progress import Candidate
from svrp_core.simulation.kernel.arrays import Doubles, Ints

WARM_UP = {"population": 2, "generations": 1}


def search(shop: Workshop, parameters: IvegaParameters) -> list[Candidate]:
    """One iteration is one generation."""
    size, days = parameters.population, shop.new_days(parameters.simulations)
    population = shop.score(shop.inserted_at_random(size), days)
    archive = population.front(size)
    for _ in range(parameters.generations):
        if shop.monitor.done:
            break
        days = shop.new_days(parameters.simulations)
        # The archive meets the new days too, or one lucky day would keep a plan there for good.
        genes = np.concatenate([archive.genes, _breed(shop, parameters, population)])
        population = shop.score(genes, days)
        archive = population.front(size)
        if shop.count_iteration():
            shop.publish(archive)
    if parameters.topsis_only:
        archive = shop.within_fleet(archive, days)
        equal_weights = np.ones(archive.losses.shape[1])
        archive = archive[[topsis(archive.losses, equal_weights).argmax()]]
    return shop.finish(archive, days)


def vega_selection(losses: Doubles, size: int, rng: Generator) -> Indices:
    """Each objective alone picks an equal share of the parents, which are then mixed."""
    share = -(-size // losses.shape[1])
    picked = np.concatenate([tournament(column, share, rng) for column in losses.T])
    return rng.permutation(picked)[:size]


def _breed(shop: Workshop, parameters: IvegaParameters, population: Population) -> Ints:
    rng = shop.rng
    children = population.genes[vega_selection(population.losses, parameters.population, rng)]
    crossed = rng.random(len(children)) < parameters.crossover_rate
    genes, donors = children[crossed], np.roll(children, 1, axis=0)[crossed]
    graft_subroutes(shop.net, shop.draft, genes, donors, rng)
    children[crossed] = genes
    mutated = rng.random(len(children)) < parameters.mutation_rate
    genes = children[mutated]
    modes = rng.integers(DISPLACEMENT + 1, size=len(genes), dtype=np.int32)
    mutate_subroutes(shop.net, shop.draft, genes, modes, rng)
    children[mutated] = genes
    return children
