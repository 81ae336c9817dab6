from itertools import pairwise, product

import numpy as np
import pytest

from svrp_core.methods import mapm
from svrp_core.methods.crossovers import order_crossover
from svrp_core.methods.kernel.tabu import tabu_search
from svrp_core.methods.kernel.tours import split
from svrp_core.methods.parameters import MapmParameters
from tests.methods.shops import at, ints, listed, plans, shop_for
from tests.reference.builders import plain_problem, random_problem


def length(shop, routes):
    return sum(float(shop.net.distance[a, b]) for r in routes for a, b in pairwise([0, *r, 0]))


def test_split_beats_filling_each_vehicle():
    # Filling gives [1, 2] and [3], which is 40 + 60. Leaving 1 alone gives 20 + 60.
    shop = shop_for(plain_problem(*[{"demand": 1}] * 3, fleet={"capacity": 2}))
    genes = shop.genes_of()
    assert split(shop.strict, shop.draft, ints(1, 2, 3), genes) == 2
    assert listed(genes) == [[1], [2, 3]]


@pytest.mark.parametrize("seed", range(5))
def test_split_matches_trying_every_cut(seed):
    shop = shop_for(random_problem(8, seed))
    tour, genes, loads = shop.rng.permutation(shop.customers), shop.genes_of(), shop.net.places
    split(shop.strict, shop.draft, tour, genes)
    cuttings = (np.split(tour, 1 + np.flatnonzero(cuts)) for cuts in product([0, 1], repeat=7))
    lawful = (c for c in cuttings if all(loads["planned_load"][r].sum() <= 30 for r in c))
    assert length(shop, listed(genes)) == pytest.approx(min(length(shop, c) for c in lawful))


def test_the_order_crossover_keeps_the_middle_and_wraps_round():
    first, second = ints(1, 3, 2, 6, 4, 5, 9, 7, 8), ints(3, 7, 8, 1, 4, 9, 2, 5, 6)
    assert order_crossover(first, second, 3, 6).tolist() == [8, 1, 9, 6, 4, 5, 2, 3, 7]


@pytest.mark.parametrize(
    ("other", "edits"),
    [
        ([[6, 5, 4], [1, 2, 3]], 0),  # neither order nor direction counts
        ([[1, 2], [4, 5, 6, 3]], 2),  # one removal, one addition
        ([[1, 5, 3], [4, 2, 6]], 2),  # two substitutions
        ([[1, 2, 3], [4], [5, 6]], 2),  # 4 moves to an empty route
        ([[1, 2, 3, 4, 5, 6]], 6),
    ],
)
def test_the_distance_between_plans(other, edits):
    one, two = plans(shop_for(plain_problem(*[{}] * 6)), [[1, 2, 3], [4, 5, 6]], other)
    assert mapm.plan_distance(one, two) == mapm.plan_distance(two, one) == edits


def test_only_a_swap_can_mend_two_full_routes():
    customers = at((10, 0), (20, 0), (-10, 0), (-20, 0), demand=1)
    shop = shop_for(plain_problem(*customers, fleet={"capacity": 2}))
    [genes] = plans(shop, [[1, 4], [3, 2]])
    assert tabu_search(shop.strict, shop.draft, genes, shop.customers, False, 30, 10) == 0
    assert tabu_search(shop.strict, shop.draft, genes, shop.customers, True, 30, 10) == 40
    assert sorted(map(sorted, listed(genes))) == [[1, 2], [3, 4]]


@pytest.mark.parametrize(("swaps", "windows"), list(product([False, True], repeat=2)))
def test_a_tabu_search_saves_what_it_says(swaps, windows):
    shop = shop_for(random_problem(25, capacity=60, windows=windows))
    genes = shop.genes_of()
    split(shop.strict, shop.draft, shop.rng.permutation(shop.customers), genes)
    before = length(shop, listed(genes))
    saved = tabu_search(shop.strict, shop.draft, genes, shop.customers, swaps, 30, 10)
    assert saved > 0
    assert length(shop, listed(genes)) == pytest.approx(before - saved, abs=1e-9)


def test_the_threshold_falls_every_three_generations_and_starts_again_after_sixty_idle_ones():
    threshold, values = mapm.Threshold(MapmParameters(), customers=50), []
    for _ in range(62):
        values.append(threshold.value)
        threshold.advance(100.0)
    assert values[:7] == [20, 20, 20, 19, 19, 19, 18]
    assert values[60:] == [1, 20]


def test_the_three_robust_measures():
    shop = shop_for(random_problem(6))
    [genes] = shop.inserted_at_random(1)
    days = shop.new_days(200)
    costs = shop.simulator.run_packed([shop.itineraries(genes)], days)[0].cost
    expected = {
        "mean": costs.mean(),
        "worst": costs.max(),
        "mean_std": costs.mean() + costs.std(ddof=1),
    }
    for measure, value in expected.items():
        scored = shop.score(genes[None], days)
        assert mapm.robust_values(shop, measure, scored) == pytest.approx([value])
