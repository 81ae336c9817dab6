"""The value that annealing keeps up to date, against scoring its plan from scratch."""

import numpy as np
import pytest
from hypothesis import given
from scipy.stats import norm

from benchmarks.restocking import expected_distance
from svrp_core.model.plan import Plan
from svrp_core.model.search_settings import SearchSettings
from svrp_core.search.annealer import Annealer
from svrp_core.search.drafts import EMPTY
from svrp_core.search.goals import Goal, rough_worth
from svrp_core.search.kernel.state import BY_ESTIMATE, BY_POISSON
from svrp_core.search.terrain import average_terrain, real_terrain
from svrp_core.simulation.simulator import Simulator, simulate
from tests.reference.brute_force import with_possible_locks
from tests.reference.builders import random_problem
from tests.reference.strategies import fleet_problems, problems, seeded


def annealed(problem, weights, **settings):
    """Yields the annealer and its plan's outcome, at the start and while hot and cold."""
    simulator = Simulator(problem)
    settings = SearchSettings.parse({"objectives": list(weights)[:4]} | settings)
    terrain = real_terrain(simulator, average_terrain(simulator), settings)
    annealer = Annealer(terrain, Goal(weights, rough_worth(terrain.net)), EMPTY, (0, 1))
    days = annealer.days
    for temperature in (None, 2, 0.3, 0.01):
        if temperature:
            annealer.run(150, temperature, temperature)
        plans, chunks = [annealer.current().itineraries], [(slice(0, days.total), days)]
        yield annealer, simulate(terrain.net, plans, chunks, days.total)[0]


def assert_value(annealer, expected):
    assert annealer.search.tally["value"] == pytest.approx(expected, rel=2e-5, abs=1e-3)


@seeded(60)
@given(problems() | fleet_problems().map(with_possible_locks))
def test_the_mean_and_spread_of_any_problem(problem):
    for annealer, outcome in annealed(problem, {"cost": 1, "std": 2}):
        assert_value(annealer, outcome.cost.mean() + 2 * outcome.cost.std())


@pytest.mark.parametrize("model", [None, "cheong", "sorensen-customers", "oyola-s2", "nahum"])
def test_a_sum_of_metrics(model):
    weights = {"distance": 1, "pay": 0.5, "vehicles": 9, "window_penalty": 2, "stockouts": 30}
    weights |= {"travel_time": 0.2, "overtime": 1}
    for annealer, outcome in annealed(random_problem(25, windows=True, model=model), weights):
        assert_value(annealer, sum(w * outcome.daily[name].mean() for name, w in weights.items()))


def test_cvar_by_its_bound():
    for annealer, outcome in annealed(random_problem(25, windows=True), {"cvar": 1}):
        edge = outcome.cost.mean() + norm.ppf(0.95) * outcome.cost.std()
        assert_value(annealer, edge + np.maximum(outcome.cost - edge, 0).mean() / 0.05)


def test_missed_targets():
    problem = random_problem(25, windows=True, fleet={"count": 7})
    targets = {"on_time": 0.99, "stockout": 0.01}
    for annealer, outcome in annealed(problem, {"cost": 1}, targets=targets):
        goal, days = annealer.goal, len(outcome.cost)
        excess = np.maximum(outcome.misses / days - goal["most_missed"], 0).sum()
        excess += np.maximum(outcome.short_days / days - goal["most_short"], 0).sum()
        assert excess > 0
        assert_value(annealer, outcome.cost.mean() + goal["target_weight"] * excess)


def test_the_poisson_formula():
    problem = random_problem(25, model="poisson")
    for annealer, _ in annealed(problem, {"cost": 1}):
        assert annealer.search.tactics["scoring"] == BY_POISSON
        plan = Plan(routes=Simulator(problem).packer.routes(annealer.current().itineraries))
        assert_value(annealer, expected_distance(problem, plan))


@pytest.mark.parametrize("departure", ["opening", "free"])
def test_sums_alone_where_nothing_is_random(departure):
    rates = {"cost_per_vehicle": 30, "pay_per_hour": 24, "shift": 100, "overtime_per_hour": 40}
    problem = random_problem(
        25, windows=True, model="deterministic", fleet=rates, rules={"departure": departure}
    )
    for annealer, outcome in annealed(problem, {"cost": 1}):
        assert annealer.search.tactics["scoring"] == BY_ESTIMATE
        assert_value(annealer, outcome.cost.mean())
