"""Scheffermann, Bender and Cardeneo's NSGA-II, with robustness as an objective."""

import numpy as np

from svrp_core.methods.breeding import Brood, first_brood, offspring
from svrp_core.methods.parameters import Nsga2Parameters
from svrp_core.methods.population import nsga_survivors
from svrp_core.methods.workshop import Workshop
from svrp_core.model.progress import Candidate

WARM_UP = {"population": 2, "generations": 1, "scenarios": 2}


def search(shop: Workshop, parameters: Nsga2Parameters) -> list[Candidate]:
    """One iteration is one generation."""
    size, days = parameters.population, shop.new_days(parameters.scenarios)
    brood = first_brood(shop, size, parameters.elimination_share)
    population = shop.score(brood.genes, days)
    for _ in range(parameters.generations):
        if shop.monitor.done:
            break
        children = offspring(shop, shop.strict, brood, shop.rng.integers(size, size=(3, size)))
        population += shop.score(children.genes, days)
        survivors = nsga_survivors(population.losses, size)
        brood = Brood._make(map(np.concatenate, zip(brood, children, strict=True))).rows(survivors)
        population = population[survivors]
        if shop.count_iteration():
            shop.publish(population)
    return shop.finish(population, days)
