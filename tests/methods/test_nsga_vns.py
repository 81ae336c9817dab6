from threading import Event

import numpy as np
import pytest

from svrp_core.methods import networks, nsga_vns
from svrp_core.methods.expectations import Expectations
from svrp_core.methods.kernel import neighbourhoods as moves
from svrp_core.methods.kernel.construction import build_routes
from svrp_core.methods.kernel.descent import improve, new_scales
from svrp_core.methods.parameters import NsgaVnsParameters
from svrp_core.methods.waits import best_waits, with_best_waits
from svrp_core.simulation.exact import exact_cost
from svrp_core.simulation.kernel.arrays import DISTANCE, PENALTY
from svrp_core.simulation.packing import new_itinerary
from svrp_core.simulation.simulator import Simulator
from tests.methods.shops import at, ints, listed, plans, run, shop_for
from tests.reference.builders import plain_problem, random_problem

SQUARE = at((10, 0), (10, 10), (0, 10))
OYOLA = {"model": "oyola-s1"}


def improved(shop, *neighbourhoods, orphans=(), mutated=()):
    reach = np.full(len(shop.net.places), 1e6, np.float32)
    day, lists = shop.simulator.sampler.average_day(), (orphans, mutated, neighbourhoods)
    scales, genes = new_scales(shop.draft, ints(DISTANCE, PENALTY), reach, 3, day), shop.genes_of()
    improve(shop.net, day, shop.draft, scales, *(ints(*one) for one in lists), genes)
    return listed(genes)


def opened(problem, routes):
    shop = shop_for(problem)
    moves.open_plan(shop.draft, plans(shop, routes)[0], True)
    return shop


@pytest.mark.parametrize("neighbourhood", [moves.TWO_OPT, moves.INSERT_WITHIN, moves.SWAP_WITHIN])
def test_moves_within_a_route_uncross_it(neighbourhood):
    shop = opened(plain_problem(*SQUARE), [[1, 3, 2]])
    assert improved(shop, neighbourhood) in ([[1, 2, 3]], [[3, 2, 1]])


def test_a_longer_route_wins_when_it_saves_a_larger_share_of_the_penalty():
    # Going to 2 first adds 8 to 40 in distance, and ends 5 minutes of lateness.
    customers = [SQUARE[0], SQUARE[1] | {"window_end": 15}, SQUARE[2]]
    [route] = improved(opened(plain_problem(*customers), [[1, 2, 3]]), moves.TWO_OPT)
    assert route[0] == 2


def test_swaps_between_routes_keep_the_capacity():
    customers = at((10, 0), (20, 0), (-10, 0), (-20, 0), demand=1)
    shop = opened(plain_problem(*customers, fleet={"capacity": 2}), [[1, 4], [3, 2]])
    routes = improved(shop, moves.OR_OPT, moves.SWAP_BETWEEN)
    assert sorted(map(sorted, routes)) == [[1, 2], [3, 4]]


def test_the_mutation_moves_a_segment_even_when_nothing_is_gained():
    problem = plain_problem(*SQUARE)
    assert improved(opened(problem, [[1, 2, 3]]), mutated=[1]) != [[1, 2, 3]]
    assert improved(opened(problem, [[2, 3], [1]]), mutated=[2]) == [[1, 2, 3]]


def test_the_route_based_crossover_rehouses_those_left_over():
    shop = opened(
        plain_problem(*at((10, 0), (10, 10), (0, 10), (-9, 0), (-9, -9))), [[1, 3], [4, 2, 5]]
    )
    orphans = ints(0, 0, 0, 0, 0)
    assert moves.replace_route(shop.draft, 1, ints(5, 4), orphans) == 1
    assert improved(shop, orphans=orphans[:1]) == [[1, 2, 3], [5, 4]]


def test_slack_lets_the_construction_use_fewer_routes():
    customers = at((10, 0), (-10, 0), window_start=10, window_end=12)
    shop = shop_for(plain_problem(*customers, depot={"window_end": 400}))
    counts = [
        build_routes(net, shop.draft, shop.genes_of(), shop.customers.copy(), 5, shop.rng)
        for net in networks.widening(shop.net, 4)
    ]
    assert counts == [2, 1, 1, 1]


def test_gains_and_losses_are_weighed_as_shares():
    losses = np.array([[110, 8], [110, 9.5], [90, 9], [100, 10]], float)
    assert nsga_vns.by_preference(losses).tolist() == [2, 0, 3, 1]


def test_half_on_means_a_quarter_on_scenarios_and_the_rest_exactly():
    stages = [nsga_vns.stage_at(g / 300, NsgaVnsParameters()) for g in range(300)]
    assert stages == [nsga_vns.MEANS] * 150 + [nsga_vns.SCENARIOS] * 75 + [nsga_vns.EXACT] * 75


def test_the_wait_centres_the_arrival_on_a_window_without_width():
    # The leg takes 10 on average, so the squared gap to 50 is least after waiting 40.
    shop = shop_for(plain_problem({"window_start": 50, "window_end": 50}, **OYOLA))
    route = best_waits(shop, Expectations(shop, 2), new_itinerary(0, [1]))
    assert route.waits == pytest.approx([40], abs=0.1)


@pytest.mark.parametrize("waits", [False, True])
def test_promises_are_the_closed_form(waits):
    problem = random_problem(12, windows=True, **OYOLA)
    simulator = Simulator(problem)
    for candidate in run(problem, "nsga-vns", parameters={"waits": waits})[0]:
        exact = exact_cost(problem, simulator.network, simulator.pack(candidate.plan))
        promised = candidate.promised
        assert promised["cost"] == pytest.approx(exact, rel=1e-4)
        assert promised["distance"] + promised["window_penalty"] == pytest.approx(exact, rel=1e-4)


def test_the_usual_waits_are_set_after_stop_too():
    problem, stop = random_problem(12, windows=True, **OYOLA), Event()
    stop.set()
    [plain], [waiting] = (
        run(problem, "nsga-vns", stop=stop, parameters={"waits": waits})[0]
        for waits in (False, True)
    )
    assert not any(wait for route in plain.plan.routes for wait in route.waits[1:])
    assert waiting.promised["window_penalty"] < plain.promised["window_penalty"]


@pytest.mark.parametrize("ending", ["none", "stop", "time limit"])
def test_waits_are_improved_only_until_the_run_is_over(ending):
    shop = shop_for(random_problem(12, windows=True, **OYOLA))
    expectations = Expectations(shop, 2)
    front = expectations.score(shop.inserted_at_random(1))
    if ending == "stop":
        shop.monitor.stop.set()
    if ending == "time limit":
        shop.monitor.seconds_allowed = 1e-9
    [usual], [found] = shop.candidates(front), with_best_waits(shop, expectations, front)
    assert (found.plan == usual.plan) == (ending != "none")


def test_a_limit_leaves_vns_its_share_of_the_iterations():
    # Evolution ends at three quarters, and only VNS can use the rest.
    assert run(random_problem(8), "nsga-vns", iterations=8)[1].iterations == 8
    few = {"generations": 3, "vns_iterations": 2}
    assert run(random_problem(8), "nsga-vns", iterations=99, parameters=few)[1].iterations == 5
