from itertools import permutations

import numpy as np
import pytest

from svrp_core.decision.pareto import as_losses, nondominated
from svrp_core.decision.recommending import recommend
from svrp_core.formats.samples import load_sample, sample_names
from svrp_core.model.settings import with_settings
from svrp_core.simulation.sampling import Purpose
from svrp_core.simulation.simulator import Simulator
from tests.reference.builders import PLAIN, plan_of, random_problem
from tests.reference.solving import solved, stops_of

# Legs vary widely and vehicles are dear, so that safety has a price.
PROBLEM = random_problem(
    30,
    capacity=45,
    windows=True,
    uncertainty={"travel": {"spread": 0.4}},
    fleet={"cost_per_vehicle": 80},
)


@pytest.mark.parametrize(
    "objectives",
    [
        ("cost", "std"),
        ("cost", "on_time"),
        ("distance", "window_penalty"),
        ("cost", "stockouts", "longest_route"),
        ("cvar", "vehicles", "pay", "on_time"),
    ],
)
def test_a_front_holds_5_to_40_plans_of_which_none_dominates_another(objectives):
    plans = solved(PROBLEM, objectives=objectives, iterations=8000).plans
    assert 5 <= len(plans) <= 40
    assert len(nondominated(as_losses([plan.promised for plan in plans], objectives))) == len(plans)
    assert [plan.risk.mean for plan in plans] == sorted(plan.risk.mean for plan in plans)


@pytest.mark.parametrize("seed", [3, 6])
def test_a_front_that_bends_inward_is_found_whole(seed):
    """One van's 720 tours give the true front. Weights reach at most half of it."""
    objectives = ("distance", "window_penalty")
    problem = with_settings(random_problem(6, seed, capacity=100, windows=True), PLAIN)
    problem = with_settings(problem, {"fleet": {"count": 1}})
    simulator, tours = Simulator(problem), list(map(plan_of, permutations(range(1, 7))))
    outcomes = simulator.run(tours, simulator.days(2, seed=0))
    points = np.array([[outcome.daily[name][0] for name in objectives] for outcome in outcomes])
    front = points[nondominated(points)]
    by_weights = {(front @ (1, weight)).argmin() for weight in np.geomspace(1e-4, 1e4, 999)}
    assert len(by_weights) <= len(front) / 2

    plans = solved(problem, objectives=objectives, iterations=20_000).plans
    found = sorted([plan.figure(name) for name in objectives] for plan in plans)
    np.testing.assert_allclose(found, sorted(front.tolist()), rtol=1e-5)


def test_one_objective_or_no_trade_off_gives_one_plan():
    assert len(solved(PROBLEM, objectives=["std"], iterations=500).plans) == 1
    certain = random_problem(12, model="deterministic")
    assert len(solved(certain, objectives=["cost", "std"], iterations=500).plans) == 1


def test_on_the_first_sample_caution_buys_a_steadier_plan_and_beats_planning_on_averages():
    problem = load_sample(sample_names()[0])
    result = solved(problem, iterations=20_000)
    bold, cautious = (result.plans[recommend(result.plans, weight)] for weight in (0, 3))
    assert stops_of(bold) != stops_of(cautious)
    simulator = Simulator(problem)
    plans = [bold, cautious, result.best, result.baseline]
    costs = [one.cost for one in simulator.run(plans, simulator.days(10_000, 7, Purpose.STRESS))]
    assert costs[1].std() < costs[0].std()
    assert costs[2].mean() + costs[2].std() < costs[3].mean() + costs[3].std()
    assert result.baseline.promised["cost"] < result.baseline.risk.mean


def test_a_focus_improves_the_front_at_its_own_place():
    first = solved(PROBLEM, iterations=100)
    start = [plan.bare() for plan in first.plans]

    def least(name, plans):
        return min(plan.promised[name] for plan in plans)

    cheap, steady = (
        solved(PROBLEM, iterations=8000, start=start, focus=start[end]).plans for end in (0, -1)
    )
    assert least("cost", cheap) < least("cost", steady) <= least("cost", first.plans)
    assert least("std", steady) < least("std", cheap) <= least("std", first.plans)
