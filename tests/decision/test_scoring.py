import pytest

from svrp_core.decision.risk import figure_of
from svrp_core.decision.scoring import score
from svrp_core.model.plan import Plan
from svrp_core.model.search_settings import METRICS, OBJECTIVES, Targets
from svrp_core.simulation.sampling import Purpose
from svrp_core.simulation.simulator import Simulator
from tests.reference.builders import plain_problem, plan_of, random_problem

# Orders and legs are uniform within a fifth of their means.
UNIFORM = {"distribution": "uniform", "spread": 0.2 / 3**0.5}


def test_figures_come_from_the_reporting_days_of_the_seed():
    simulator, plan = Simulator(random_problem(6, windows=True)), plan_of([1, 2, 3], [4, 5, 6])
    scored = score(simulator, plan, 500, seed=3)
    outcomes = {p: simulator.run([scored], simulator.days(500, 3, p))[0] for p in Purpose}
    assert [p for p in Purpose if outcomes[p].cost.mean() == scored.risk.mean] == [Purpose.REPORT]
    assert (tuple(scored.metrics), scored.days) == (METRICS, 500)
    for objective in OBJECTIVES:
        expected = figure_of(outcomes[Purpose.REPORT], objective)
        assert scored.figure(objective) == pytest.approx(expected)


def test_a_plan_without_routes_costs_nothing_and_names_everyone_as_unserved():
    targets = Targets(on_time=0.9, stockout=0.1)
    scored = score(Simulator(random_problem(2)), Plan(routes=()), 10, 0, targets)
    assert (scored.risk.worst, [unserved.id for unserved in scored.unserved]) == (0, ["1", "2"])


def test_a_plan_that_breaks_rules_is_scored_and_says_so():
    problem = plain_problem({"demand": 6}, {"demand": 6}, {}, fleet={"capacity": 10, "count": 1})
    scored = score(Simulator(problem), plan_of([3], [1, 2]), 10, 0)
    assert scored.risk.mean == 60 + 40 + 40
    assert scored.broken_rules == (
        "The route of van-2 is loaded above its capacity.",
        "The plan uses 2 of 'van', and there are 1.",
    )


@pytest.mark.parametrize(("wanted", "met"), [(0.7, True), (0.752, True), (0.8, False)])
def test_the_on_time_target_is_missed_only_when_the_interval_excludes_it(wanted, met):
    problem = plain_problem({}, {"window_end": 22}, uncertainty={"travel": UNIFORM})
    [check] = score(Simulator(problem), plan_of([1], [2]), 4000, 0, Targets(on_time=wanted)).targets
    assert (check.target, check.where, check.met) == ("on_time", "2", met)
    assert check.ci95[0] < 0.75 < check.ci95[1]  # the leg takes 16 to 24 minutes


@pytest.mark.parametrize(("wanted", "met"), [(0.3, True), (0.248, True), (0.2, False)])
def test_the_stockout_target_looks_at_the_worst_route(wanted, met):
    problem = plain_problem(
        {"demand": 1}, {"demand": 10}, fleet={"capacity": 11}, uncertainty={"demand": UNIFORM}
    )
    scored = score(Simulator(problem), plan_of([1], [2]), 4000, 0, Targets(stockout=wanted))
    [check] = scored.targets
    assert (check.target, check.where, check.met) == ("stockout", "van-2", met)
    assert check.ci95[0] < 0.25 < check.ci95[1]  # the order is 8 to 12


def test_the_average_day_has_every_order_at_its_mean_and_legs_at_their_mean_time():
    problem = plain_problem(
        {"demand": 10, "order_probability": 0.5},
        fleet={"capacity": 10},
        uncertainty={"demand": UNIFORM, "travel": {"distribution": "exponential"}},
    )
    day = Simulator(problem).on_average_day(plan_of([1]))
    assert (day["distance"], day["stockouts"]) == (20, 0)
    assert day["travel_time"] == pytest.approx(20 * 1.0966082)
