import numpy as np
import pytest

from svrp_core.decision.pareto import as_losses
from svrp_core.decision.topsis import topsis
from svrp_core.methods.ivega import vega_selection
from svrp_core.methods.kernel import subroutes
from tests.methods.shops import at, ints, listed, plans, run, shop_for
from tests.reference.builders import plain_problem, random_problem


def outcomes(shop, routes, operator):
    genes = plans(shop, *[routes] * 400)
    operator(genes)
    return {tuple(map(tuple, listed(plan))) for plan in genes}


def test_each_objective_picks_its_own_share():
    # Row 0 wins on the first objective and row 1 on the second; row 2 only ever beats itself.
    losses = np.array([[0, 1], [1, 0], [2, 2]], float)
    counts = np.bincount(vega_selection(losses, 9000, np.random.default_rng(0)))
    assert counts == pytest.approx([4000, 4000, 1000], rel=0.1)


def test_a_subroute_goes_behind_the_stop_nearest_to_its_head():
    shop = shop_for(plain_problem(*at((10, 0), (11, 0), (-10, 0), (-12, 0))))
    donors = plans(shop, *[[[2], [4], [1], [3]]] * 400)
    children = outcomes(
        shop,
        [[1, 4], [3, 2]],
        lambda genes: subroutes.graft_subroutes(shop.net, shop.draft, genes, donors, shop.rng),
    )
    assert children == {((1, 2, 4), (3,)), ((1,), (3, 4, 2)), ((4,), (3, 2, 1)), ((1, 4, 3), (2,))}


@pytest.mark.parametrize(
    ("mode", "orders"),
    [
        (subroutes.SWAP, {(1, 2, 3), (2, 1, 3), (3, 2, 1), (1, 3, 2)}),
        (subroutes.INVERSION, {(1, 2, 3), (2, 1, 3), (3, 2, 1), (1, 3, 2)}),
        (subroutes.INSERTION, {(1, 2, 3), (2, 1, 3), (2, 3, 1), (1, 3, 2), (3, 1, 2)}),
        (subroutes.DISPLACEMENT, {(1, 2, 3), (2, 1, 3), (2, 3, 1), (1, 3, 2), (3, 1, 2)}),
    ],
)
def test_what_each_mutation_can_make_of_one_route(mode, orders):
    shop, modes = shop_for(plain_problem({}, {}, {})), ints(*[mode] * 400)
    mutants = outcomes(
        shop,
        [[1, 2, 3]],
        lambda genes: subroutes.mutate_subroutes(shop.net, shop.draft, genes, modes, shop.rng),
    )
    assert {plan[0] for plan in mutants if len(plan) == 1} == orders
    assert (((3,), (1, 2)) in mutants) == (mode == subroutes.DISPLACEMENT)


def test_topsis_picks_from_the_archive():
    problem = random_problem(15, windows=True, capacity=60, model="nahum")
    archive, [pick] = (
        run(problem, "ivega", parameters={"topsis_only": only})[0] for only in (False, True)
    )
    losses = as_losses([c.promised for c in archive], ("travel_time", "vehicles", "window_penalty"))
    assert len(archive) > 1
    assert pick == archive[topsis(losses, [1, 1, 1]).argmax()]
