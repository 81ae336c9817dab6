"""Oyola's NSGA-II with variable neighbourhood search."""

from collections.abc import Callable, Iterable

import numpy as np

from svrp_core.decision.finalists import MOST_PLANS
from svrp_core.methods import networks
from svrp_core.methods.crossovers import giant_tour, order_crossover, random_cuts
from svrp_core.methods.expectations import Expectations
from svrp_core.methods.kernel import neighbourhoods
from svrp_core.methods.kernel.construction import build_routes
from svrp_core.methods.kernel.descent import improve, new_scales
from svrp_core.methods.kernel.neighbourhoods import open_child, open_plan, replace_route, shake
from svrp_core.methods.kernel.tours import split
from svrp_core.methods.parameters import NsgaVnsParameters
from svrp_core.methods.population import Indices, Population, nsga_survivors, tournament
from svrp_core.methods.waits import with_best_waits
from svrp_core.methods.workshop import Workshop, routes_of, spread_out
from svrp_core.model.progress import Candidate
from svrp_core.model.search_settings import METRICS
from svrp_core.simulation.kernel.arrays import COST, Days, Doubles, Floats, Ints, Network

WARM_UP = {"population": 10, "generations": 2, "vns_iterations": 1, "final_days": 2}
MEANS, SCENARIOS, EXACT = range(3)
_SLACKS = 16
_WAITS_SHARE = 0.15  # of the time limit
_SPREAD_STARTS, _PREFERRED_STARTS, _MEAN_RANK = 20, 60, 8  # in a round of VNS
_NOBODY = np.zeros(0, np.int32)
_TWO_OPT = np.array([neighbourhoods.TWO_OPT], np.int32)
_VNS = np.array(
    [
        neighbourhoods.INSERT_WITHIN,
        neighbourhoods.SWAP_WITHIN,
        neighbourhoods.SWAP_BETWEEN,
        neighbourhoods.OR_OPT,
    ],
    np.int32,
)


def search(shop: Workshop, parameters: NsgaVnsParameters) -> list[Candidate]:
    """One iteration is a generation or, later, a round of shakes and descents on the front.

    Under a limit, each stage gets the share of it that it has of the paper's iterations.
    """
    rules, reserve = shop.net.rules, shop.reserve
    sets_waits = parameters.waits and rules["has_windows"] and rules["serves_early"]
    reserve.keep_for_last_step(_WAITS_SHARE if sets_waits else 0)
    shop.draft.state["plans_waits"] = False
    operators, expectations = Operators(shop, parameters), Expectations(shop, parameters.final_days)
    population = _evolve(shop, parameters, operators, expectations)
    front = _polish(shop, parameters, operators, expectations, population.front())
    if not sets_waits:
        return shop.finish(front, expectations.days)
    # Waits reorder the front, so all of it gets the timetable's, and the best of those exact ones.
    shop.draft.state["plans_waits"] = True
    front = shop.score(shop.within_fleet(front, expectations.days).genes, expectations.days).front()
    front = spread_out(front, reserve.plans_in_time(MOST_PLANS))
    reserve.keep_for_last_step(0)
    reserve.keep_for_plans(len(front))
    return shop.answer(with_best_waits(shop, expectations, front))


class Operators:
    def __init__(self, shop: Workshop, parameters: NsgaVnsParameters) -> None:
        self._shop, self._parameters = shop, parameters
        self._networks = networks.widening(shop.net, _SLACKS)
        # Risk doesn't add up over routes, so in moves the mean cost stands for it.
        rows = {METRICS.index(o) if o in METRICS else COST for o in shop.settings.objectives}
        reach = _reach(shop.net.distance, parameters.neighbours)
        self._scales = new_scales(
            shop.draft,
            np.array(sorted(rows), np.int32),
            reach,
            parameters.longest_segment,
            shop.simulator.sampler.average_day(),
        )

    def initial_genes(self) -> Ints:
        """Plans for hard windows with ever more slack, from punctual to short, after 2-opt."""
        shop, size = self._shop, self._parameters.population

        def build(net: Network, genes: Ints) -> int:
            genes[:] = shop.genes_of()
            waiting, choices = shop.customers.copy(), self._parameters.randomisation
            return build_routes(net, shop.draft, genes, waiting, choices, shop.rng)

        plans = shop.start_genes(size)
        while len(plans) < size and not (plans and shop.monitor.done):
            plans.append(self._within_fleet(build, range(len(plans) % _SLACKS, _SLACKS)))
            open_plan(shop.draft, plans[-1], True)
            plans[-1] = self._improved(self._scales.average_day, _NOBODY, _NOBODY, _TWO_OPT)
        return np.array(plans)

    def child(self, mother: Ints, father: Ints, days: Days) -> Ints:
        """Crossover, perhaps Or-opt, then 2-opt."""
        shop, rng = self._shop, self._shop.rng
        if rng.random() < self._parameters.route_crossover_rate:
            orphans = self._cross_routes(mother, father)
        else:
            orphans = self._cross_tours(mother, father)
        mutates = rng.random() < self._parameters.mutation_rate
        mutated = shop.customers[rng.integers(len(shop.customers), size=int(mutates))]
        return self._improved(days, orphans, mutated, _TWO_OPT)

    def shaken_and_improved(self, genes: Ints, days: Days) -> Ints:
        shop = self._shop
        open_plan(shop.draft, genes, False)
        shake(shop.net, shop.draft, shop.customers, shop.rng)
        return self._improved(days, _NOBODY, _NOBODY, _VNS)

    def _cross_routes(self, mother: Ints, father: Ints) -> Ints:
        """A random route of the father replaces the mother's that has most of its customers."""
        draft, routes = self._shop.draft, routes_of(father)
        gift = routes[self._shop.rng.integers(len(routes))]
        open_plan(draft, mother, False)
        replaced = int(np.bincount(draft.stops["route"][gift]).argmax())
        orphans = np.empty_like(self._shop.customers)
        count = replace_route(draft, replaced, gift, orphans)
        return np.asarray(orphans[:count])

    def _cross_tours(self, mother: Ints, father: Ints) -> Ints:
        shop = self._shop
        cuts = random_cuts(len(shop.customers), shop.rng)
        tour = order_crossover(giant_tour(mother), giant_tour(father), *cuts)
        steps = [*sorted(shop.rng.integers(_SLACKS, size=2).tolist()), _SLACKS - 1]
        genes = self._within_fleet(lambda net, genes: split(net, shop.draft, tour, genes), steps)
        open_plan(shop.draft, mother, False)
        open_child(shop.draft, genes)
        return _NOBODY

    def _within_fleet(self, build: Callable[[Network, Ints], int], steps: Iterable[int]) -> Ints:
        """Build a plan with the first of these steps of slack at which the fleet suffices."""
        genes = self._shop.genes_of()
        for step in steps:
            if build(self._networks[step], genes) <= self._shop.fleet_size:
                break
        return genes

    def _improved(self, days: Days, orphans: Ints, mutated: Ints, moves: Ints) -> Ints:
        shop, genes = self._shop, self._shop.genes_of()
        improve(shop.net, days, shop.draft, self._scales, orphans, mutated, moves, genes)
        return genes


def stage_at(progress: float, parameters: NsgaVnsParameters) -> int:
    """How plans are scored once this share of the generations has passed."""
    if progress < parameters.means_share:
        return MEANS
    return SCENARIOS if progress < parameters.means_share + parameters.scenarios_share else EXACT


def by_preference(losses: Doubles) -> Indices:
    """Rows in order, where one comes first if its relative gains outweigh its relative losses."""
    return np.argsort(np.log(np.maximum(losses, 1e-3)).sum(axis=1), kind="stable")


def _evolve(
    shop: Workshop, parameters: NsgaVnsParameters, operators: Operators, expectations: Expectations
) -> Population:
    """NSGA-II. The population that it returns is scored as in the last stage."""
    monitor, size = shop.monitor, parameters.population
    budget_share = parameters.generations / (parameters.generations + parameters.vns_iterations)
    stage, days = MEANS, shop.simulator.sampler.average_day()

    def score(genes: Ints) -> Population:
        return expectations.score(genes) if stage == EXACT else shop.score(genes, days)

    population = score(operators.initial_genes())
    for generation in range(parameters.generations):
        progress = max(generation / parameters.generations, monitor.share / budget_share)
        if progress >= 1 or monitor.done:
            break
        previous, stage = stage, stage_at(progress, parameters)
        if stage == EXACT or stage != previous:
            days = shop.new_days(parameters.scenarios)
        if stage != previous or generation == 0:
            population = score(population.genes)
            population = population[nsga_survivors(population.losses, size)]
        # Survivors stand in order of merit, so the lower index wins a tournament.
        parents = tournament(np.arange(len(population)), 2 * size, shop.rng).reshape(-1, 2)
        children = [
            operators.child(mother, father, days)
            for mother, father in population.genes[parents]
            if not monitor.done
        ]
        if monitor.done:
            break
        genes = np.array(children)
        if stage == EXACT and expectations.is_exact:
            genes = _likely_survivors(population, shop.score(genes, expectations.days), size)
        population += score(genes)
        population = population[nsga_survivors(population.losses, size)]
        if shop.count_iteration():
            shop.publish(population)
    if stage == EXACT:
        return population
    return expectations.score((population.front() if shop.reserve.is_reached else population).genes)


def _likely_survivors(parents: Population, children: Population, size: int) -> Ints:
    """The closed form is slow, so it is spent only on children that survive on simulated days."""
    rows = nsga_survivors((parents + children).losses, size) - len(parents)
    return children.genes[rows[rows >= 0]]


def _polish(
    shop: Workshop,
    parameters: NsgaVnsParameters,
    operators: Operators,
    expectations: Expectations,
    front: Population,
) -> Population:
    """VNS from the front as it stands. Whatever it meets that nothing dominates joins the front."""
    for _ in range(parameters.vns_iterations):
        if shop.monitor.done:
            break
        days = shop.new_days(parameters.scenarios)
        starts = _round_of(front, shop.rng).genes
        tried = [operators.shaken_and_improved(genes, days) for genes in starts]
        if shop.reserve.is_reached:
            break
        front = (front + expectations.score(np.array(tried))).front()
        if shop.count_iteration():
            shop.publish(front)
    return front


def _round_of(front: Population, rng: np.random.Generator) -> Population:
    """Descents from all plans are too slow: take some from all over, and more of the best."""
    repeats = min(len(front), _PREFERRED_STARTS)
    ranks = (rng.geometric(1 / _MEAN_RANK, repeats) - 1) % len(front)
    return spread_out(front, _SPREAD_STARTS) + front[by_preference(front.losses)[ranks]]


def _reach(distance: Floats, neighbours: int) -> Floats:
    """From each place to the last of its nearest neighbours."""
    last = min(neighbours, len(distance) - 1)
    return np.array([np.partition(row, last)[last] for row in distance], np.float32)
