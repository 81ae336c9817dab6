"""Each published model, on a problem small enough to work out from its description."""

import pytest

from svrp_core.model.published import MODELS, default_objectives, without_model
from svrp_core.model.settings import with_settings
from svrp_core.simulation.hard_rules import broken_rules
from svrp_core.simulation.simulator import Simulator
from tests.reference.builders import (
    agrees,
    bare_problem,
    first_day,
    plan_of,
    random_problem,
    simulated,
)

DAYS = 40_000


def under(model, *customers, depot=None, route_limit=None, **fleet):
    facts = {"rounding": "nearest", "route_limit": route_limit}
    problem = bare_problem(*customers, depot=depot, benchmark=facts)
    return with_settings(problem, {"model": model, "fleet": fleet})


@pytest.mark.parametrize(
    ("model", "objectives", "rules"),
    [
        ("deterministic", "cost", {"capacity", "window", "limit"}),
        ("poisson", "cost", {"capacity"}),
        ("cheong", "distance pay vehicles", set()),
        ("sorensen-demand", "cost std", set()),
        ("sorensen-customers", "cost std", {"capacity", "limit"}),
        *[(f"oyola-s{n}", "distance window_penalty", {"capacity"}) for n in range(1, 5)],
        ("scheffermann", "distance window_penalty", {"capacity", "window"}),
        ("scheffermann-squared", "distance window_penalty", {"capacity", "window"}),
        ("nahum", "travel_time vehicles window_penalty", {"capacity"}),
    ],
)
def test_objectives_and_hard_rules(model, objectives, rules):
    problem = under(
        model, {"demand": 6}, {"demand": 5, "window_end": 19}, route_limit=39, capacity=10
    )
    broken = " ".join(broken_rules(Simulator(problem), plan_of([1, 2])))
    assert {rule for rule in ("capacity", "window", "limit") if rule in broken} == rules
    assert default_objectives(problem) == tuple(objectives.split())


@pytest.mark.parametrize("model", MODELS)
def test_only_deterministic_and_poisson_round_distances(model):
    problem = under(model, {"x": 1, "y": 1})
    distances, minutes = problem.travel.legs(problem.places, problem.on_globe)
    length = 1 if model in ("deterministic", "poisson") else 2**0.5
    assert distances[0, 1] == minutes[0, 1] == pytest.approx(length)


@pytest.mark.parametrize("model", MODELS)
def test_a_model_leaves_no_trace_in_the_next(model):
    plain, modelled = random_problem(4, windows=True), random_problem(4, windows=True, model=model)
    assert without_model(modelled) == plain
    for other in MODELS:
        assert with_settings(modelled, {"model": other}) == with_settings(plain, {"model": other})


def test_poisson_counts_in_the_greatest_common_divisor():
    problem = under("poisson", {"demand": 600}, {"demand": 900}, capacity=1200)
    assert problem.uncertainty.demand.lot_size == 300


def test_the_shift_of_cheong_is_twice_the_diagonal_and_pays_80():
    day = first_day(under("cheong", {"x": 30, "y": 40}), plan_of([1]))
    assert (day["longest_route"], day["overtime"]) == (110, 10)
    assert day["cost"] == pytest.approx(100 + 80 + 10 / 100 * 8 * 20)


def test_sorensen_charges_for_load_and_time_over_the_limits():
    """Demand is uniform from 6 to 10, and so a unit over 8 on half of the days, on average."""
    overloaded = under("sorensen-demand", {"demand": 8}, capacity=8)
    assert agrees(simulated(overloaded, plan_of([1]), DAYS)["cost"], 20 + 500 * 0.5)
    too_long = under("sorensen-demand", {"service_minutes": 30}, route_limit=45)
    days = simulated(too_long, plan_of([1]), DAYS)
    assert agrees(days["cost"], 20 + 100 * 5)
    assert (days["travel_time"].min(), days["travel_time"].max()) == pytest.approx(
        (16, 24), abs=0.1
    )


@pytest.mark.parametrize(
    ("setting", "scale", "shift"), [(1, 0.25, 0.75), (2, 0.5, 0.5), (3, 0.75, 0.25), (4, 1, 1)]
)
def test_oyola_squares_the_gap_to_a_window_of_one_instant(setting, scale, shift):
    problem = under(f"oyola-s{setting}", {"window_start": 12, "window_end": 12})
    expected = 10 * scale**2 + (10 * (shift + scale) - 12) ** 2
    assert agrees(simulated(problem, plan_of([1]), DAYS)["cost"], 20 + expected)


@pytest.mark.parametrize(
    ("model", "penalty"), [("scheffermann", 0.966082), ("scheffermann-squared", 1.762572)]
)
def test_scheffermann_charges_delays_at_customers_and_not_at_the_depot(model, penalty):
    """The first two moments of a unit exponential delay that is at most 5."""
    problem = under(model, {"window_end": 10}, depot={"window_end": 20})
    assert agrees(simulated(problem, plan_of([1]), DAYS)["cost"], 20 + penalty)


def test_nahum_slows_the_second_and_fourth_fifth_of_the_day():
    problem = under("nahum", {}, depot={"window_end": 1000})
    periods = [(p.start, p.end, p.speed) for p in problem.uncertainty.travel.rush_hours]
    assert periods == [(200, 400, 0.7), (600, 800, 0.7)]
    assert agrees(simulated(problem, plan_of([1], departure=250), DAYS)["cost"], 20 / 0.7)
