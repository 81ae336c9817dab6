import numpy as np
import pytest

from svrp_core.decision.recommending import is_tie, recommend, risk_adjusted
from svrp_core.model.result import Risk, ScoredPlan

CHEAP = Risk(mean=100, std=20, cvar=150, worst=300)
STEADY = Risk(mean=110, std=10, cvar=145, worst=160)


def plan(risk, choosing=None):
    return ScoredPlan(routes=(), metrics={}, risk=risk, choosing=choosing, days=2)


def test_each_measure_adds_its_excess():
    values = [risk_adjusted(CHEAP, 0.5, measure) for measure in ("std", "cvar", "worst")]
    assert values == [110, 125, 200]


@pytest.mark.parametrize(("weight", "best"), [(0, 0), (0.99, 0), (1.01, 1), (3, 1)])
def test_the_choice_turns_where_the_lines_cross(weight, best):
    assert recommend([plan(CHEAP), plan(STEADY)], weight) == best


def test_the_choosing_days_decide_and_not_the_reported_ones():
    assert recommend([plan(CHEAP, choosing=STEADY), plan(STEADY, choosing=CHEAP)], 0) == 1


def test_pairing_tells_apart_a_small_steady_difference():
    costs = np.random.default_rng(0).normal(1000, 100, 1000)
    assert is_tie(costs, costs, 1)
    assert not is_tie(costs, costs + 0.1, 1)


def test_plans_without_spread_tie_only_when_equal():
    assert is_tie(np.full(9, 5.0), np.full(9, 5.0), 2)
    assert not is_tie(np.full(9, 5.0), np.full(9, 5.01), 2)


@pytest.mark.parametrize("weight", [0, 1, 3])
def test_plans_of_truly_equal_value_tie_on_95_percent_of_samples(weight):
    rng, ties = np.random.default_rng(weight), 0
    for _ in range(600):
        shared, own = rng.standard_normal((2, 2000))
        steady = 100 + 5 * weight + 5 * (0.8 * shared + 0.6 * own)
        ties += is_tie(100 + 10 * shared, steady, weight)
    assert 0.92 < ties / 600 < 0.98
