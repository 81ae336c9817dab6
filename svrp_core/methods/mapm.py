"""Sörensen and Sevaux's memetic algorithm with population management, MA|PM."""

import numpy as np
from scipy.optimize import linear_sum_assignment

from svrp_core.decision.pareto import nondominated
from svrp_core.methods.crossovers import giant_tour, order_crossover, random_cuts
from svrp_core.methods.kernel.insertion import fit_fleet
from svrp_core.methods.kernel.tabu import tabu_search
from svrp_core.methods.kernel.tours import edit_distances, split
from svrp_core.methods.parameters import MapmParameters
from svrp_core.methods.population import Population, tournament
from svrp_core.methods.workshop import Workshop
from svrp_core.model.progress import Candidate
from svrp_core.simulation.kernel.arrays import Doubles, Ints
from svrp_core.simulation.network import on_averages

WARM_UP = {"population": 2, "generations": 1, "days": 2}
_MOST_DIVERSITY = 0.4  # edits for each customer: the paper's 20 on its smallest instance
_MOST_MET = 100  # plans, before those that are of no use are dropped
_MOST_SWAPS = 200  # a tiny problem may have no plan that is far from all members


def search(shop: Workshop, parameters: MapmParameters) -> list[Candidate]:
    """One iteration is one generation, of two children."""
    shop.promises += ("std", "worst")
    days = shop.new_days(parameters.days)
    population = met = shop.score(_initial_genes(shop, parameters), days)
    threshold = Threshold(parameters, len(shop.customers))
    for _ in range(parameters.generations):
        if shop.monitor.done:
            break
        values = robust_values(shop, parameters.measure, population)
        one, other = map(giant_tour, population.genes[tournament(values, 2, shop.rng)])
        cuts = random_cuts(len(one), shop.rng)
        for tour in (order_crossover(one, other, *cuts), order_crossover(other, one, *cuts)):
            genes = _shortened(shop, parameters, _decoded(shop, tour))
            child = shop.score(
                _diversified(shop, genes, population.genes, threshold.value)[None], days
            )
            order = np.argsort(robust_values(shop, parameters.measure, population), kind="stable")
            population = population[order[:-1]] + child
            met += child
        threshold.advance(robust_values(shop, parameters.measure, met).min())
        if len(met) > _MOST_MET:
            met = _worth_keeping(shop, met)
        if shop.count_iteration():
            shop.publish(_worth_keeping(shop, met))
    kept = _worth_keeping(shop, shop.within_fleet(met, days))
    return shop.answer(shop.candidates(kept))


class Threshold:
    """Δ falls slowly, and starts again when the best plan has long been the same."""

    def __init__(self, parameters: MapmParameters, customers: int) -> None:
        self._parameters = parameters
        self._initial = min(parameters.diversity, int(_MOST_DIVERSITY * customers))
        self._best = np.inf
        self._age = self._unproductive = 0

    @property
    def value(self) -> int:
        return max(self._initial - self._age // self._parameters.diversity_step, 1)

    def advance(self, best: float) -> None:
        self._age += 1
        self._unproductive = 0 if best < self._best else self._unproductive + 1
        self._best = min(best, self._best)
        if self._unproductive >= self._parameters.diversity_reset:
            self._age = self._unproductive = 0


def plan_distance(genes: Ints, other_genes: Ints) -> int:
    """The fewest edits that turn one plan's routes into the other's, in any order and direction."""
    table = edit_distances(genes, other_genes)
    return int(table[linear_sum_assignment(table)].sum())


def _initial_genes(shop: Workshop, parameters: MapmParameters) -> Ints:
    plans = shop.start_genes(parameters.population)
    while len(plans) < parameters.population and not (plans and shop.monitor.done):
        genes = _decoded(shop, shop.rng.permutation(shop.customers))
        plans.append(_shortened(shop, parameters, genes))
    return np.array(plans)


def _decoded(shop: Workshop, tour: Ints) -> Ints:
    genes = shop.genes_of()
    split(shop.strict, shop.draft, tour, genes)
    return genes


def _shortened(shop: Workshop, parameters: MapmParameters, genes: Ints) -> Ints:
    """The two tabu searches in turn, until neither saves anything."""
    limits = parameters.tabu_tenure, parameters.tabu_patience
    while sum(
        tabu_search(shop.strict, shop.draft, genes, shop.customers, swaps, *limits)
        for swaps in (False, True)
    ):
        pass
    return genes


def _diversified(shop: Workshop, genes: Ints, members: Ints, threshold: int) -> Ints:
    """Swap random customers until the plan is far enough from every member."""
    tour = giant_tour(genes)
    for _ in range(_MOST_SWAPS):
        if shop.monitor.done or all(plan_distance(genes, m) >= threshold for m in members):
            break
        pair = shop.rng.integers(len(tour), size=2)
        tour[pair] = tour[pair[::-1]]
        genes = _decoded(shop, tour)
    fit_fleet(shop.net, shop.draft, genes, False)
    return genes


def robust_values(shop: Workshop, measure: str, plans: Population) -> Doubles:
    values = plans.figure("worst" if measure == "worst" else "cost")
    if measure == "mean_std":
        values = values + shop.settings.risk * plans.figure("std")
    return values + shop.excess_loss(plans.figure("vehicles"))


def _worth_keeping(shop: Workshop, met: Population) -> Population:
    """The front, and the best plan by each of the paper's criteria, nominal length included."""
    average_day = shop.simulator.sampler.average_day()
    lengths = shop.score(met.genes, average_day, on_averages(shop.net)).figure("distance")
    criteria = [
        lengths + shop.excess_loss(met.figure("vehicles")),
        *(robust_values(shop, measure, met) for measure in ("mean", "worst", "mean_std")),
    ]
    return met[np.union1d(nondominated(met.losses), np.argmin(criteria, axis=1))]
