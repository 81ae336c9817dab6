import pytest
from hypothesis import given

from svrp_core.model.settings import with_settings
from svrp_core.simulation.sampling import Purpose
from svrp_core.simulation.simulator import Simulator
from tests.reference.brute_force import cheapest_plan, priority_left_out, with_possible_locks
from tests.reference.builders import random_problem
from tests.reference.solving import solved
from tests.reference.strategies import fleet_problems, problems, seeded

CERTAIN = {
    "demand": {
        "distribution": "fixed",
        "per_customer": False,
        "order_probability": 1,
        "shared_spread": 0,
    },
    "travel": {"distribution": "fixed", "shared_spread": 0},
    "service": {"spread": 0},
}


def without_timetables(problem):
    """Brute force tries routes, and not departures, waits or refill levels."""
    when_short = problem.rules.when_short.replace("refill_early", "return")
    rules = {"departure": "opening", "when_early": "wait", "when_short": when_short}
    return with_settings(problem, {"rules": rules})


def assert_matches_brute_force(problem):
    problem = with_possible_locks(problem)
    ours, best = solved(problem, objectives=["cost"], iterations=6000).best, cheapest_plan(problem)
    assert priority_left_out(problem, ours) == priority_left_out(problem, best)
    simulator = Simulator(problem)
    found, least = simulator.run([ours, best], simulator.days(8192, 1, Purpose.STRESS))
    excess = found.cost - least.cost
    sampling_error = 4 * excess.std() / len(excess) ** 0.5  # none where nothing is random
    assert excess.mean() <= sampling_error + 1e-5 * least.cost.mean()


@seeded(40)
@given(problems(most_customers=5))
def test_any_problem_without_chance(problem):
    assert_matches_brute_force(without_timetables(with_settings(problem, {"uncertainty": CERTAIN})))


@seeded(25)
@given(problems(most_customers=4))
def test_any_problem(problem):
    assert_matches_brute_force(without_timetables(problem))


@seeded(40)
@given(fleet_problems(most_customers=4))
def test_any_fleet_without_chance(problem):
    assert_matches_brute_force(without_timetables(with_settings(problem, {"uncertainty": CERTAIN})))


@seeded(20)
@given(fleet_problems(most_customers=4))
def test_any_fleet(problem):
    assert_matches_brute_force(without_timetables(problem))


@pytest.mark.parametrize(
    "model",
    [None, "deterministic", "poisson", "sorensen-customers", "scheffermann", "sorensen-demand"],
)
def test_seven_customers(model):
    problem = random_problem(7, seed=3, capacity=26, windows=True, model=model)
    assert_matches_brute_force(without_timetables(problem))
