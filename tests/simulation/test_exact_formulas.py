"""Formulas against simulation, against each other, and against published values."""

import json
from itertools import product

import numpy as np
import pytest
from scipy.stats import gamma

from benchmarks.restocking import expected_distance
from svrp_core.decision.risk import estimate
from svrp_core.decision.scoring import score
from svrp_core.formats.loading import LoadOptions, load_problem
from svrp_core.model.plan import Plan
from svrp_core.model.settings import with_settings
from svrp_core.simulation.simulator import Simulator
from tests.reference.builders import (
    agrees,
    bare_problem,
    first_day,
    plan_of,
    random_problem,
    simulated,
)

PLAN = plan_of([1, 2, 3, 4], [5, 6, 7], [8, 9, 10, 11, 12])


def exact(problem, plan=PLAN):
    return score(Simulator(problem), plan, 2, 0).exact_cost


def test_the_95_percent_interval_covers_the_exact_poisson_cost_about_that_often():
    problem = random_problem(12, model="poisson")
    simulator, truth = Simulator(problem), expected_distance(problem, PLAN)
    outcomes = (simulator.run([PLAN], simulator.days(2000, seed))[0] for seed in range(200))
    intervals = [estimate(outcome.cost).ci95 for outcome in outcomes]
    assert 180 <= sum(low <= truth <= high for low, high in intervals) <= 198


@pytest.mark.parametrize("capacity", [4, 13, 30, 500])
def test_the_poisson_formula_equals_following_the_load(capacity):
    problem = random_problem(12, capacity=capacity, model="poisson")
    assert exact(problem) == pytest.approx(expected_distance(problem, PLAN), rel=1e-9)


def test_poisson_costs_are_the_same_in_any_unit_of_load():
    def cost(unit):
        customers = [{"demand": unit * size} for size in (3, 4, 2)]
        problem = bare_problem(*customers, fleet=[{"capacity": 9 * unit}])
        return exact(with_settings(problem, {"model": "poisson"}), plan_of([1, 2, 3]))

    assert cost(100) == pytest.approx(cost(1))


def test_the_presence_formula_equals_trying_every_set_of_customers():
    problem = random_problem(5, capacity=99, model="sorensen-customers")
    fixed = with_settings(problem, {"model": "deterministic"})
    lengths = [
        first_day(fixed, plan_of(np.flatnonzero(present) + 1))["distance"]
        for present in product((0, 1), repeat=5)
    ]
    assert exact(problem, plan_of(range(1, 6))) == pytest.approx(np.mean(lengths))


def test_the_gamma_formula_equals_numerical_integration():
    customers = {"window_start": 14, "window_end": 15, "service_minutes": 4}, {"window_end": 27}
    problem = with_settings(bare_problem(*customers), {"model": "oyola-s2"})

    def penalty(certain, shape, opens, closes):
        return gamma(shape, certain, 0.5).expect(lambda t: max(opens - t, t - closes, 0) ** 2)

    # Half of each leg of 10 is certain; the waits are 3 and 1.
    expected = 40 + penalty(5 + 3, 10, 14, 15) + penalty(10 + 3 + 4 + 1, 20, 0, 27)
    assert exact(problem, plan_of([1, 2], waits=(3, 1))) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("model", "capacity", "changes"),
    [
        ("poisson", 30, {}),
        ("poisson", 7, {"fleet": {"cost_per_km": 0.4, "cost_per_vehicle": 40}}),
        ("poisson", 30, {"uncertainty": {"demand": {"level": 1.3, "lot_size": 2.5}}}),
        ("sorensen-customers", 99, {}),
        ("sorensen-customers", 99, {"uncertainty": {"demand": {"order_probability": 0.1}}}),
        ("oyola-s1", 99, {}),
        ("oyola-s2", 99, {"uncertainty": {"travel": {"level": 1.2}}}),
        ("oyola-s3", 99, {"costs": {"early_per_minute": 0.1}}),
        ("oyola-s4", 99, {"uncertainty": {"service": {"minutes": 3, "minutes_per_unit": 1}}}),
    ],
)
def test_each_formula_agrees_with_simulation(model, capacity, changes):
    problem = random_problem(12, capacity=capacity, windows=True, model=model, **changes)
    assert agrees(simulated(problem, PLAN, 60_000)["cost"], exact(problem))


@pytest.mark.parametrize(
    ("model", "changes"),
    [
        ("poisson", {"uncertainty": {"demand": {"shared_spread": 0.1}}}),
        ("poisson", {"uncertainty": {"demand": {"order_probability": 0.9}}}),
        ("poisson", {"rules": {"when_short": "refill_when_empty"}}),
        ("poisson", {"fleet": {"pay_per_hour": 1}}),
        ("sorensen-customers", {"fleet": {"capacity": 5}, "costs": {"short_per_unit": 1}}),
        ("oyola-s1", {"rules": {"when_early": "wait"}}),
        ("oyola-s1", {"uncertainty": {"travel": {"shared_spread": 0.1}}}),
    ],
)
def test_no_formula_is_used_where_it_would_be_wrong(model, changes):
    assert exact(random_problem(12, capacity=99, windows=True, model=model, **changes)) is None


def test_the_published_models_give_the_known_values(public_data):
    lines = (public_data.parent / "known_values.jsonl").read_text("utf-8").splitlines()
    assert lines
    for known in map(json.loads, lines):
        flags = zip(known["options"][::2], known["options"][1::2], strict=True)
        options = LoadOptions.parse({"model": known["model"]} | {k[2:]: v for k, v in flags})
        problem = load_problem(public_data / known["file"], options).problem
        plan = Plan.parse(known["plan"])
        days = simulated(problem, plan, 30_000)
        for metric, expected in known["expect"].items():
            where = known["model"], known["file"], metric
            rounding = 0 if expected.get("exact") else 1e-3 * expected["mean"]
            assert agrees(days[metric], expected["mean"], rounding), where
            if "std" in expected:
                assert days[metric].std() == pytest.approx(expected["std"], rel=0.03), where
        if all(expected.get("exact") for expected in known["expect"].values()):
            total = sum(expected["mean"] for expected in known["expect"].values())
            assert exact(problem, plan) == pytest.approx(total, abs=2e-3), known["model"]
