import numpy as np
import pytest

from svrp_core.methods.kernel.instructions import (
    cross_instructions,
    delay_legs,
    follow_instructions,
)
from svrp_core.methods.population import crowding, nsga_survivors
from svrp_core.methods.predator_prey import neighbourhoods, one_day
from tests.methods.shops import at, ints, listed, plans, shop_for
from tests.reference.builders import plain_problem, random_problem


def followed(shop, routes, customers, eliminates=False, net=None):
    """`customers` names each customer twice, or not at all."""
    genes = plans(shop, routes)
    entries = ints(*(2 * c + (c in customers[:i]) for i, c in enumerate(customers)))
    follow_instructions(
        net or shop.strict, shop.net, shop.draft, genes, entries[None], np.array([eliminates])
    )
    return listed(genes[0])


def test_uniform_order_based_crossover():
    first, second = ints(2, 3, 4, 5, 6, 7)[None], ints(7, 5, 3, 6, 4, 2)[None]
    cross_instructions(first, second, np.array([[True, False, False, True, False, False]]))
    assert first.tolist() == [[2, 7, 3, 5, 6, 4]]


def test_the_order_of_an_instruction_decides_who_finds_room():
    customers = at((10, 0), (20, 1), (-10, 0), (-20, 1), demand=1)
    shop = shop_for(plain_problem(*customers, fleet={"capacity": 2, "count": 2}))
    routes = [[1, 4], [3, 2]]
    assert list(map(set, followed(shop, routes, [4, 4, 2, 2]))) == [{1, 4}, {2, 3}]
    assert list(map(set, followed(shop, routes, [4, 2, 4, 2]))) == [{1, 2}, {3, 4}]


def test_insertion_keeps_windows_at_the_cost_of_a_detour():
    customers = at((10, 0), (10, 10), (0, 10))
    customers[0] |= {"window_start": 100, "window_end": 200}
    customers[1] |= {"window_end": 15}
    assert followed(shop_for(plain_problem(*customers)), [[3, 1], [2]], [2, 2]) == [[2, 3, 1]]


def test_route_elimination_empties_the_shortest_route():
    shop = shop_for(plain_problem(*at((10, 0), (10, 10), (10, 5))))
    assert followed(shop, [[1, 2], [3]], []) == [[1, 2], [3]]
    assert followed(shop, [[1, 2], [3]], [], eliminates=True) == [[1, 3, 2]]


def test_a_predator_repairs_a_route_that_is_late_on_its_day():
    shop = shop_for(plain_problem({}, {"window_end": 21}))
    delayed = shop.strict._replace(duration=shop.net.duration.copy())
    delayed.duration[1, 2] = 15
    assert followed(shop, [[1, 2]], []) == [[1, 2]]
    assert followed(shop, [[1, 2]], [], net=delayed) == [[2, 1]]


@pytest.mark.parametrize("model", ["scheffermann", "oyola-s4"])
def test_a_predators_legs_are_those_that_the_simulator_drives_on_its_day(model):
    shop = shop_for(random_problem(3, capacity=99, model=model))
    days, duration = shop.new_days(200), np.empty_like(shop.net.duration)
    [outcome] = shop.simulator.run_packed([shop.itineraries(plans(shop, [[2, 1, 3]])[0])], days)
    for day in (0, 127, 199):
        delay_legs(shop.net, one_day(days, day), shop.draft, duration)
        driven = duration[[0, 2, 1, 3], [2, 1, 3, 0]].sum()
        assert driven == pytest.approx(outcome.daily["travel_time"][day], rel=1e-5)


def test_the_torus_wraps_round():
    around = neighbourhoods(10)
    assert around[0, 0] == 0
    assert set(around[0, 1:]) == {1, 9, 10, 90}
    assert set(around[55, 1:]) == {45, 54, 56, 65}


def test_crowding_adds_the_gaps_between_neighbours_as_shares_of_the_range():
    front = np.array([[0, 10], [1, 6], [3, 5], [10, 0]], float)
    assert crowding(front) == pytest.approx([np.inf, 0.3 + 0.5, 0.9 + 0.6, np.inf])


def test_survivors_go_by_rank_then_crowding_and_copies_come_last():
    losses = np.array([[4, 7], [0, 10], [1, 6], [3, 5], [10, 0], [0, 10]], float)
    assert nsga_survivors(losses, 6).tolist() == [1, 4, 3, 2, 0, 5]
    assert nsga_survivors(losses, 3).tolist() == [1, 4, 3]
    assert nsga_survivors(losses[:, :1], 3).tolist() == [1, 2, 3]
