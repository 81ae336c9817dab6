import pytest

from svrp_core.model.result import Estimate, Result, Risk, ScoredPlan
from svrp_core.model.search_settings import METRICS, SearchSettings
from tests.reference.builders import plain_problem, plan_of


@pytest.fixture
def figured():
    """Call it for a plan with the figures given. Its bad day is two spreads above its mean."""

    def make(cost, std, routes=([1, 2],), **means):
        means = dict.fromkeys(METRICS, 0) | {"cost": cost, "on_time": 1} | means
        return ScoredPlan(
            routes=plan_of(*routes).routes,
            metrics={m: Estimate(mean=v, std=0, ci95=(v, v)) for m, v in means.items()},
            risk=Risk(mean=cost, std=std, cvar=cost + 2 * std, worst=cost + 4 * std),
            days=100,
        )

    return make


@pytest.fixture
def result(figured):
    """Plans 1 and 2 cost the same at λ = 1, and plans 2 and 3 at λ = 3."""
    plans = (
        figured(100, 20, vehicles=5, on_time=0.9),
        figured(110, 10, vehicles=6, on_time=0.95),
        figured(125, 5, vehicles=7, on_time=0.99),
    )
    return Result(
        recommended=1,
        plans=plans,
        problem=plain_problem({}, {}),
        settings=SearchSettings(objectives=("cost", "std"), risk=2),
        seed=0,
        seconds=1,
        iterations=1,
    )
