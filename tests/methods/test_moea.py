import numpy as np
import pytest

from svrp_core.methods import moea
from svrp_core.methods.kernel import exchanges
from svrp_core.methods.kernel.exchanges import SHORTEST_PATH, WHICH_DIRECTION
from svrp_core.methods.parameters import MoeaParameters
from svrp_core.simulation.simulator import Simulator
from tests.methods.shops import at, ints, listed, plans, run, shop_for
from tests.reference.builders import plain_problem, random_problem


@pytest.fixture
def shop():
    return shop_for(plain_problem(*[{}] * 6))


def costs(*values):
    return np.array([[*values, *[0] * (6 - len(values))]], np.float32)


def mutated(shop, routes, mode, route_costs, shuffle_rate=0.0):
    genes = plans(shop, routes)
    exchanges.mutate(shop.net, shop.draft, genes, ints(mode), route_costs, shuffle_rate, shop.rng)
    return listed(genes[0])


def test_the_donors_cheapest_route_for_each_stop_arrives_intact(shop):
    child, donor = plans(shop, [[1, 2, 3], [4, 5, 6]]), plans(shop, [[1], [6, 2, 4], [3, 5]])
    # 20, 15 and 25 a stop: the second route wins, although the first costs least.
    exchanges.exchange_routes(shop.net, shop.draft, child, donor, costs(20, 45, 50), shop.rng)
    assert listed(child[0]) == [[1, 3], [5], [6, 2, 4]]


def test_merging_appends_the_second_cheapest_route_to_the_cheapest(shop):
    routes = [[1, 2], [3, 4], [5, 6]]
    merged = mutated(shop, routes, exchanges.MERGE_SHORTEST, costs(20, 90, 10))
    assert merged == [[3, 4], [5, 6, 1, 2]]


def test_splitting_cuts_the_dearest_route(shop):
    routes = [[1, 2, 3, 4], [5, 6]]
    assert mutated(shop, routes, exchanges.SPLIT_LONGEST, costs(20, 90)) == [[1, 2, 3, 4], [5], [6]]


def test_a_partial_swap_trades_stops_but_keeps_the_number_of_routes(shop):
    routes = [[1, 2, 3], [4, 5, 6]]
    results = [mutated(shop, routes, exchanges.PARTIAL_SWAP, costs()) for _ in range(200)]
    assert {len(result) for result in results} == {2}
    assert [[1, 5, 6, 3], [4, 2]] in results


def test_shuffling_reorders_within_routes_only(shop):
    results = [mutated(shop, [[1, 2, 3, 4, 5, 6]], 0, costs(), 1.0)[0] for _ in range(5)]
    assert all(sorted(route) == [1, 2, 3, 4, 5, 6] for route in results)
    assert len(set(map(tuple, results))) > 1


def test_a_merge_that_overloads_the_vehicle_is_cut_where_it_is_full():
    shop = shop_for(plain_problem(*[{"demand": 1}] * 6, fleet={"capacity": 3}))
    merged = mutated(shop, [[1, 2], [3, 4], [5, 6]], exchanges.MERGE_SHORTEST, costs(1, 2, 9))
    assert merged == [[1, 2, 3], [4], [5, 6]]


def test_shortest_path_search_starts_farthest_ends_nearest_and_grows_from_both_ends():
    # 3 is farthest and 1 nearest; 5 is nearest to 3, 2 is nearest to 1, and 4 is left.
    shop = shop_for(plain_problem(*at((1, 0), (2, 2), (10, 0), (5, -4), (8, 3))))
    genes = plans(shop, [[1, 2, 3, 4, 5]], [[1, 2], [3, 4, 5]])
    exchanges.reroute(shop.net, shop.draft, genes, ints(SHORTEST_PATH, WHICH_DIRECTION))
    assert listed(genes[0]) == [[3, 5, 4, 2, 1]]
    assert listed(genes[1]) == [[2, 1], [5, 4, 3]]


def test_the_six_schedules():
    rng = np.random.default_rng(0)

    def rounds(schedule):
        return [moea.local_searches(schedule, earlier, 1, rng)[0] for earlier in range(5)]

    sp, wd = SHORTEST_PATH, WHICH_DIRECTION
    assert rounds("WD/SP") == [wd, wd, sp, sp, wd]
    assert rounds("SP/WD") == [sp, sp, wd, wd, sp]
    assert (rounds("SP"), rounds("WD")) == ([sp] * 5, [wd] * 5)
    assert set(moea.local_searches("RAN", 0, 50, rng)) == {sp, wd}


def test_rank_is_one_more_than_the_number_of_dominating_plans():
    losses = np.array([[1, 4], [2, 2], [2, 2], [3, 3], [3, 5]], float)
    assert moea.pareto_ranks(losses).tolist() == [1, 1, 1, 3, 5]


@pytest.mark.parametrize(
    ("sampling", "counts", "changes"),
    [
        ("GEG", [7] * 5, [True] * 5),
        ("GEM", [7] * 5, [False, True, False, True, False]),
        ("AEM", [7, 1, 1, 7, 7], [False, True, False, True, False]),
        ("DET", [1] * 5, [False] * 5),
    ],
)
def test_when_the_days_change(sampling, counts, changes):
    parameters = MoeaParameters(sampling=sampling, days=7, period=2)
    simulation = moea.RouteSimulation(shop_for(random_problem(4)), parameters)
    for generation, (count, is_new) in enumerate(zip(counts, changes, strict=True), 1):
        before = simulation.days
        simulation.begin(generation)
        assert (simulation.days.total, simulation.days is not before) == (count, is_new)


def test_the_first_plan_sets_the_most_routes_and_the_others_are_even():
    problem = plain_problem(
        *[{"demand": 1}] * 12, fleet={"capacity": 3}, rules={"load_limit": "none"}
    )
    first, *others = map(listed, moea.initial_genes(shop_for(problem), 60))
    assert list(map(len, first)) == [3] * 4
    assert {tuple(map(len, plan)) for plan in others} == {(12,), (6, 6), (4, 4, 4), (3, 3, 3, 3)}


@pytest.mark.parametrize(("sampling", "generations"), [("GEG", 4), ("DET", 49)])
def test_the_budget_counts_one_plan_on_one_day(sampling, generations):
    # 20 plans cost 200 on ten days and 20 on the average day; the first population counts too.
    parameters = {"budget": 1000, "sampling": sampling, "local_search": "NLS"}
    _, monitor = run(random_problem(8), "moea", iterations=999, parameters=parameters)
    assert monitor.iterations == generations


def test_det_promises_the_average_day():
    problem = random_problem(12, windows=True)
    for candidate in run(problem, "moea", parameters={"sampling": "DET"})[0]:
        average = Simulator(problem).on_average_day(candidate.plan)
        for name in ("cost", "distance", "pay"):
            assert candidate.promised[name] == pytest.approx(average[name], rel=1e-5)
