import numpy as np
import pytest

from svrp_core.decision import stress
from svrp_core.decision.scoring import score
from svrp_core.decision.shocks import CALM, Shock, shocked
from svrp_core.simulation.simulator import Simulator
from svrp_core.simulation.traces import trace
from svrp_core.views.sentences.stress import verdict
from tests.reference.builders import plain_problem, plan_of, simulated

PAST = {"ids": ["1"], "orders": [[0], [16], [20], [24]]}
DEMANDS = {
    "general": ({}, {"distribution": "gamma", "spread": 0.1}),
    "own": ({"demand_std": 3, "order_probability": 0.8}, {"distribution": "lognormal"}),
    "own ignored": ({"demand_std": 9}, {"distribution": "normal", "per_customer": False}),
    "poisson": ({}, {"distribution": "poisson", "level": 1.5}),
    "past days": ({}, {"distribution": "history", "history": PAST, "level": 2}),
    "scenarios": (
        {},
        {"distribution": "history", "history": PAST | {"probabilities": [0.1, 0.2, 0.3, 0.4]}},
    ),
}


def orders(problem):
    """The chance of an order, and its mean and spread."""
    simulator = Simulator(problem)
    [route] = trace(simulator, plan_of([1]), simulator.days(20_000, 0))
    sizes = route.demand[route.visited]
    return np.array([route.visited.mean(), sizes.mean(), sizes.std()])


@pytest.mark.parametrize("name", DEMANDS)
@pytest.mark.parametrize(
    ("shock", "factors"),
    [
        (Shock(spread=1.5), (1, 1, 1.5)),
        (Shock(cancellations=0.25), (0.75, 1, 1)),
        (Shock(orders="uniform"), (1, 1, 1)),
        (Shock(demand=1.2, cancellations=0.5), (0.5, 1.2, 1.2)),
    ],
)
def test_a_shock_changes_what_it_names_and_nothing_else(name, shock, factors):
    own, general = DEMANDS[name]
    problem = plain_problem({"demand": 20} | own, uncertainty={"demand": general})
    if name == "poisson":
        factors = (*factors[:2], shock.spread * shock.demand**0.5)
    assert orders(shocked(problem, shock)) / orders(problem) == pytest.approx(factors, rel=0.03)


@pytest.mark.parametrize("distribution", ["uniform", "lognormal", "shifted_gamma", "exponential"])
@pytest.mark.parametrize("legs", [None, "uniform"])
def test_traffic_sets_the_mean_and_spread_the_spread(distribution, legs):
    problem = plain_problem(
        {}, uncertainty={"travel": {"distribution": distribution, "level": 1.1}}
    )
    before, after = (
        simulated(shocked(problem, shock), plan_of([1]), 20_000)["travel_time"]
        for shock in (CALM, Shock(traffic=1.3, spread=2, legs=legs))
    )
    assert after.mean() / before.mean() == pytest.approx(1.3, rel=0.01)
    assert after.std() / before.std() == pytest.approx(2.6, rel=0.1)


def test_the_widest_shock_is_still_a_problem():
    wide = {"demand": {"shared_spread": 4}, "travel": {"distribution": "uniform", "spread": 0.5}}
    changed = shocked(plain_problem({"demand": 1}, uncertainty=wide), Shock(spread=3))
    assert changed.uncertainty.demand.shared_spread == 5
    assert np.isfinite(simulated(changed, plan_of([1]), 100)["cost"]).all()


def test_budget():
    costs = np.arange(1001.0, 1101)
    assert stress.usual_budget(costs) == 1100
    share, (low, high) = stress.chance_above(costs, 1090)
    assert low < share == 0.1 < high


def test_pairing_sees_a_gap_far_smaller_than_the_spread():
    rng = np.random.default_rng(0)
    days = rng.normal(1000, 100, 2000)
    assert verdict(stress.difference(days + 1, days)) == "Dearer on average and on a bad day"
    assert verdict(stress.difference(rng.permutation(days), days)) == "Can't be told apart"
    assert verdict(stress.difference(days + 1e-5, days)) == "Can't be told apart"
    steadier = 1010 + (days - 1000) / 2
    assert verdict(stress.difference(steadier, days)) == "Dearer on average, cheaper on a bad day"


def test_the_increase_is_over_the_promise():
    simulator = Simulator(plain_problem({"demand": 6}, {"demand": 6}, fleet={"capacity": 10}))
    plan = score(simulator, plan_of([1, 2]), 2, 0).replace(promised={"distance": 40})
    kept, nothing = stress.keep_promises(simulator, [[plan], []], test_days=3, seed=0)
    assert list(kept) == ["distance"]
    assert kept["distance"].increase.tolist() == [[40, 40, 40]]  # one return trip from 20 away
    assert nothing == {}
