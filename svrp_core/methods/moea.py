"""The multiobjective evolutionary algorithm of Cheong, Tan, Liu and Xu."""

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from svrp_core.methods.kernel import exchanges
from svrp_core.methods.kernel.draft import END
from svrp_core.methods.kernel.exchanges import SHORTEST_PATH, WHICH_DIRECTION
from svrp_core.methods.kernel.rules import make_lawful
from svrp_core.methods.parameters import MoeaParameters
from svrp_core.methods.population import Indices, Population, first_of_equals
from svrp_core.methods.workshop import Workshop, routes_of
from svrp_core.model.progress import Candidate
from svrp_core.simulation.kernel.arrays import Doubles, Ints
from svrp_core.simulation.network import on_averages

WARM_UP = {"population": 20, "budget": 2000, "local_search_every": 2}
_ELITE_RANKS = 3


def search(shop: Workshop, parameters: MoeaParameters) -> list[Candidate]:
    """One iteration is one generation."""
    simulation = RouteSimulation(shop, parameters)
    population = simulation.score(initial_genes(shop, parameters.population))
    archive = best_distinct(population, parameters.population)
    generation = 0
    while simulation.spent < parameters.budget and not shop.monitor.done:
        generation += 1
        simulation.begin(generation)
        children = _breed(shop, parameters, simulation, population)
        rounds, wait = divmod(generation, parameters.local_search_every)
        if wait == 0 and parameters.local_search != "NLS":
            children, archived = (
                _search_locally(shop, simulation, genes, parameters.local_search, rounds - 1)
                for genes in (children, archive.genes)
            )
            archive = simulation.score(archived)
        population = simulation.score(children)
        archive = best_distinct(archive + population, parameters.population)
        population = _with_elite(population, archive, parameters.elite_share, shop.rng)
        if shop.count_iteration():
            shop.publish(archive)
    return shop.finish(archive, simulation.days)


class RouteSimulation:
    """The days on which plans are scored in each generation, and the budget that this uses."""

    def __init__(self, shop: Workshop, parameters: MoeaParameters) -> None:
        self._shop, self._parameters = shop, parameters
        self._averages = on_averages(shop.net), shop.simulator.sampler.average_day()
        if parameters.sampling == "DET":
            shop.net = self._averages[0]
        self.spent = 0
        self.net, self.days = self._averages
        self.begin(0)

    def begin(self, generation: int) -> None:
        sampling = self._parameters.sampling
        period, age = divmod(generation, self._parameters.period)
        if sampling == "DET" or (sampling == "AEM" and period % 2):
            self.net, self.days = self._averages
        elif sampling == "GEG" or age == 0:
            self.net, self.days = self._shop.net, self._shop.new_days(self._parameters.days)

    def score(self, genes: Ints) -> Population:
        self.spent += len(genes) * self.days.total
        return self._shop.score(genes, self.days, self.net)


def initial_genes(shop: Workshop, size: int) -> Ints:
    """One plan within capacity and shift. The others have as many routes or fewer, of even size."""
    first = shop.genes_of([shop.rng.permutation(shop.customers)])
    make_lawful(shop.strict, shop.draft, first)
    most_routes = min(len(routes_of(first)), shop.fleet_size)
    plans = [*shop.start_genes(size - 1), first]
    while len(plans) < size:
        count = int(shop.rng.integers(1, most_routes + 1))
        plans.append(shop.genes_of(np.array_split(shop.rng.permutation(shop.customers), count)))
    for genes in plans:
        make_lawful(shop.net, shop.draft, genes)
    return np.array(plans)


def pareto_ranks(losses: Doubles) -> NDArray[np.int64]:
    """One more than the number of plans that dominate each."""
    padded = np.zeros((4, len(losses)))
    padded[: losses.shape[1]] = losses.T
    return 1 + exchanges.count_dominators(padded)


def best_distinct(population: Population, size: int) -> Population:
    """The archive's update: without repeats in the objectives, the best ranks."""
    distinct = first_of_equals(population.losses)
    order = np.argsort(pareto_ranks(population.losses[distinct]), kind="stable")
    return population[distinct[order[:size]]]


def local_searches(schedule: str, earlier: int, count: int, rng: Generator) -> Ints:
    """The search for each of `count` plans, after so many earlier rounds of local search."""
    if schedule == "RAN":
        return rng.choice([SHORTEST_PATH, WHICH_DIRECTION], count).astype(np.int32)
    names = schedule.split("/")
    name = names[earlier // 2 % len(names)]
    return np.full(count, SHORTEST_PATH if name == "SP" else WHICH_DIRECTION, np.int32)


def _select(population: Population, rng: Generator) -> Indices:
    """The better of each random pair, twice over."""
    ranks, size = pareto_ranks(population.losses), len(population)
    one, other = np.concatenate([rng.permutation(size), rng.permutation(size)]).reshape(-1, 2).T
    return np.asarray(np.where(ranks[one] <= ranks[other], one, other))


def _breed(
    shop: Workshop, parameters: MoeaParameters, simulation: RouteSimulation, population: Population
) -> Ints:
    rng, parents = shop.rng, _select(population, shop.rng)
    children = population.genes[parents]
    pairs = np.flatnonzero(rng.random(len(parents) // 2) < parameters.crossover_rate)
    crossed = np.concatenate([2 * pairs, 2 * pairs + 1])
    genes, donors = children[crossed], population[parents[crossed ^ 1]]
    exchanges.exchange_routes(shop.net, shop.draft, genes, donors.genes, donors.route_costs, rng)
    children[crossed] = genes

    mutated = rng.random(len(children)) < parameters.mutation_rate
    genes = children[mutated]
    elastic, squeezed = rng.random((2, len(genes)))
    modes = np.select(
        [elastic < parameters.elastic_rate, squeezed < parameters.squeeze_rate],
        [exchanges.PARTIAL_SWAP, exchanges.MERGE_SHORTEST],
        exchanges.SPLIT_LONGEST,
    ).astype(np.int32)
    costs = np.zeros((len(genes), len(shop.customers)), np.float32)
    by_cost = modes != exchanges.PARTIAL_SWAP
    costs[by_cost] = shop.simulate(genes[by_cost], simulation.days, simulation.net)[2]
    exchanges.mutate(shop.net, shop.draft, genes, modes, costs, parameters.shuffle_rate, rng)
    children[mutated] = genes
    return children


def _search_locally(
    shop: Workshop, simulation: RouteSimulation, genes: Ints, schedule: str, earlier: int
) -> Ints:
    """Rebuild every route, and keep whichever of the old and the new costs less."""
    rebuilt = genes.copy()
    searches = local_searches(schedule, earlier, len(genes), shop.rng)
    exchanges.reroute(shop.net, shop.draft, rebuilt, searches)
    better = simulation.score(rebuilt).route_costs < simulation.score(genes).route_costs
    route_of_gene = np.minimum(np.cumsum(genes == END, axis=1), better.shape[1] - 1)
    return np.where(np.take_along_axis(better, route_of_gene, axis=1), rebuilt, genes)


def _with_elite(
    population: Population, archive: Population, share: float, rng: Generator
) -> Population:
    """Random plans from the archive's best ranks replace the population's worst."""
    count, ranks = round(share * len(population)), pareto_ranks(archive.losses)
    good = np.flatnonzero(ranks <= np.unique(ranks)[:_ELITE_RANKS].max())
    kept = np.argsort(pareto_ranks(population.losses), kind="stable")[: len(population) - count]
    return population[kept] + archive[rng.choice(good, count)]
