"""What is drawn has the distribution that the model names."""

from itertools import combinations

import numpy as np
import pytest
from scipy import stats

from svrp_core.simulation.distributions import leg_moments
from svrp_core.simulation.sampling import Purpose, Sampler
from svrp_core.simulation.simulator import Simulator
from svrp_core.simulation.traces import trace
from tests.reference.builders import agrees, plain_problem, plan_of, random_problem, simulated

DAYS = 128 * 300


def rows(draws):
    """From [block, place, day] to [place, day]."""
    return np.concatenate(draws, axis=1).astype(float)


def orders(*customers, stratified=False, **demand):
    problem = plain_problem(*customers, uncertainty={"demand": demand})
    return rows(Sampler(problem).draw(DAYS, (1,), stratified).demand)[1:]


def lognormal(mean, spread):
    return stats.lognorm(np.log1p(spread**2) ** 0.5, scale=mean / (1 + spread**2) ** 0.5)


def assert_follows(values, law):
    assert agrees(values, law.mean())
    assert agrees((values - law.mean()) ** 2, law.var())
    for point in law.ppf([0.01, 0.25, 0.5, 0.9, 0.999]):
        assert agrees(values <= point, law.cdf(point))


@pytest.mark.parametrize("stratified", [False, True])
@pytest.mark.parametrize(
    ("distribution", "law"),
    [
        ("normal", stats.norm(20, 5)),
        ("uniform", stats.uniform(20 - 5 * 3**0.5, 10 * 3**0.5)),
        ("poisson", stats.poisson(20)),
        ("gamma", stats.gamma(16, scale=1.25)),
        ("lognormal", lognormal(20, 0.25)),
    ],
)
def test_order_sizes(distribution, law, stratified):
    demand = {"distribution": distribution, "spread": 0.25, "stratified": stratified}
    first, second = orders({"demand": 20}, {"demand": 20}, **demand)
    assert_follows(first, law)
    assert agrees((first - 20) * (second - 20), 0)


@pytest.mark.parametrize(
    ("travel", "law"),
    [
        ({"distribution": "uniform", "spread": 0.2 / 3**0.5}, stats.uniform(8, 4)),
        ({"distribution": "lognormal", "spread": 0.3}, lognormal(10, 0.3)),
        ({"distribution": "lognormal", "spread": 0.3, "level": 2}, lognormal(20, 0.3)),
        ({"distribution": "exponential"}, stats.truncexpon(5, 10, 1)),
        ({"distribution": "shifted_gamma"}, stats.gamma(10, 7.5, 0.25)),
        ({"distribution": "shifted_gamma", "level": 2}, stats.gamma(10, 15, 0.5)),
    ],
)
def test_a_leg_of_ten_minutes(travel, law):
    problem = plain_problem({}, uncertainty={"travel": travel})
    simulator = Simulator(problem)
    [route] = trace(simulator, plan_of([1]), simulator.days(DAYS, 1))
    out, home = route.arrival[0].astype(float), (route.back - route.arrival[0]).astype(float)
    assert_follows(out, law)
    assert_follows(home, law)
    assert agrees((out - law.mean()) * (home - law.mean()), 0)

    pace, squared, plain = leg_moments(problem.uncertainty.travel)
    assert 10 * pace == pytest.approx(law.mean())
    assert squared * law.mean() ** 2 + plain * law.mean() == pytest.approx(law.var())


def test_the_legs_of_a_return_trip_have_draws_of_their_own():
    travel = {"travel": {"distribution": "lognormal", "spread": 0.2}}
    problem = plain_problem({"demand": 15}, fleet={"capacity": 10}, uncertainty=travel)
    minutes = simulated(problem, plan_of([1]), DAYS)["travel_time"]
    assert agrees((minutes - 40) ** 2, 4 * 2**2)


def test_service_times():
    service = {"service": {"minutes": 4, "minutes_per_unit": 2, "spread": 0.5}}
    problem = plain_problem({"x": 0, "demand": 3}, uncertainty=service)
    assert_follows(simulated(problem, plan_of([1]), DAYS)["longest_route"], lognormal(10, 0.5))


def test_negative_draws_count_as_zero():
    [sizes] = orders({"demand": 5, "demand_std": 5}, distribution="normal")
    assert sizes.min() == 0
    assert agrees(sizes == 0, stats.norm.cdf(-1))


def test_poisson_orders_are_whole_lots():
    [sizes] = orders({"demand": 10}, distribution="poisson", lot_size=2.5)
    assert_follows(sizes / 2.5, stats.poisson(4))


@pytest.mark.parametrize("distribution", ["fixed", "gamma", "poisson"])
def test_a_busy_day_raises_all_orders_together(distribution):
    demand = {"distribution": distribution, "shared_spread": 0.2}
    first, second = orders({"demand": 10}, {"demand": 30}, **demand)
    assert agrees(first, 10)
    assert agrees((first - 10) * (second - 30), 10 * 30 * 0.2**2)


@pytest.mark.parametrize("distribution", ["fixed", "lognormal", "shifted_gamma"])
def test_bad_traffic_slows_all_routes_together(distribution):
    travel = {"travel": {"distribution": distribution, "shared_spread": 0.2}}
    problem = plain_problem({}, {}, uncertainty=travel)
    near, far = (simulated(problem, plan_of([n]), DAYS)["travel_time"] for n in (1, 2))
    assert agrees(near, 20)
    assert agrees((near - 20) * (far - 40), 20 * 40 * 0.2**2)


def test_a_customer_orders_with_its_own_chance_whatever_the_size():
    customers = {"demand": 10, "order_probability": 0.3}, {"demand": 10}
    own, usual = orders(*customers, distribution="gamma", order_probability=0.8)
    assert agrees(own >= 0, 0.3)
    assert agrees(usual >= 0, 0.8)
    assert agrees((own >= 0) & (usual >= 0), 0.24)
    assert agrees(own[own >= 0], 10)


def test_past_days_are_drawn_whole_and_by_their_probabilities():
    history = {"ids": ["2", "1"], "orders": [[5, 0], [7, 3]], "probabilities": [0.8, 0.2]}
    first, second, new = orders({}, {}, {"demand": 9}, distribution="history", history=history)
    assert set(zip(first, second, strict=True)) == {(-1, 5), (3, 7)}
    assert agrees(second == 5, 0.8)
    assert agrees(new, 9)


def test_the_days_of_different_purposes_seeds_and_chunks_are_independent():
    simulator = Simulator(random_problem(20))
    chunks = [
        np.concatenate([(part - part.mean(axis=(0, 2), keepdims=True))[:, 1:] for part in days[:5]])
        for purpose in Purpose
        for seed in (0, 1)
        for _, days in simulator.days(2048, seed, purpose)
    ]
    assert len(chunks) == 4 * len(Purpose)
    for one, other in combinations(chunks, 2):
        assert agrees(one * other, 0)


def test_a_day_is_the_same_however_many_are_asked_for_and_whichever_plans_meet_it():
    problem, plan = random_problem(6), plan_of([1, 2, 3], [4, 5, 6])
    many = simulated(problem, plan, 3000)["cost"]
    assert simulated(problem, plan, 1030)["cost"] == pytest.approx(many[:1030])
    simulator = Simulator(problem)
    parts = simulator.run([plan_of([4, 5, 6]), plan_of([1, 2, 3])], simulator.days(3000, 0))
    assert parts[0].cost + parts[1].cost == pytest.approx(many)
    assert len(np.unique(many)) > 2900


def test_a_what_if_on_traffic_leaves_the_orders_alone():
    slower = {"travel": {"distribution": "uniform", "shared_spread": 0.3}}
    usual, changed = (
        Sampler(random_problem(4, uncertainty=changes)).draw(256, (1,)) for changes in ({}, slower)
    )
    assert (usual.demand == changed.demand).all()


def test_stratified_blocks_have_steadier_means():
    plain, stratified = (
        orders({"demand": 10}, distribution="gamma", stratified=wanted).reshape(-1, 128).mean(1)
        for wanted in (False, True)
    )
    assert stratified.std() < plain.std() / 4
