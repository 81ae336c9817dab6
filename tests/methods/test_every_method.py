"""What all six methods owe their caller."""

import subprocess
import sys
from threading import Event

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from benchmarks.checker import faults
from svrp_core import solver
from svrp_core.decision.risk import figure_of
from svrp_core.formats.samples import load_sample
from svrp_core.methods.registry import check_method, method_info
from svrp_core.model.base import InputError
from svrp_core.model.published import MODELS
from svrp_core.model.search_settings import OBJECTIVES, SearchSettings, Targets
from svrp_core.model.settings import with_settings
from svrp_core.model.travel import NO_ROAD, Matrices
from svrp_core.simulation.hard_rules import broken_rules
from svrp_core.simulation.simulator import Simulator
from tests.methods.shops import SMALL, run, shop_for
from tests.reference.builders import plain_problem, plan_of, random_problem

each_method = pytest.mark.parametrize("algorithm", SMALL)


def assert_sound(problem, candidates):
    assert candidates
    for candidate in candidates:
        plan = candidate.plan
        named = [stop for route in plan.routes for stop in route.stops]
        named += [unserved.id for unserved in plan.unserved]
        assert sorted(named) == sorted(customer.id for customer in problem.customers)
        assert broken_rules(Simulator(problem), plan) == ()
        assert {"cost", "distance", "pay"} <= candidate.promised.keys()


@st.composite
def problems(draw):
    count, seed = draw(st.integers(1, 14)), draw(st.integers(0, 999))
    problem = random_problem(count, seed, windows=draw(st.booleans()))
    if draw(st.booleans()):
        return with_settings(problem, {"model": draw(st.sampled_from(list(MODELS)))})
    if draw(st.booleans()):  # one-way streets, with some closed
        rng, ids = np.random.default_rng(seed), tuple(place.id for place in problem.places)
        legs = rng.uniform(1, 60, (count + 1, count + 1))
        legs[rng.random(legs.shape) < 0.1] = NO_ROAD
        matrices = Matrices(ids=ids, distances=legs)
        problem = problem.replace(travel=problem.travel.replace(matrices=matrices))
    choices = {
        "when_short": ["return", "refill_when_empty", "refill_early", "leave_short"],
        "when_early": ["wait", "serve"],
        "windows": ["soft", "hard"],
        "load_limit": ["expected", "everyone", "none"],
        "departure": ["free", "opening"],
    }
    rush_hours = draw(st.sampled_from([[], [{"start": 40, "end": 90, "speed": 0.5}]]))
    changes = {
        "rules": {name: draw(st.sampled_from(values)) for name, values in choices.items()},
        "fleet": {
            "count": draw(st.sampled_from([None, 1, 3])),
            "capacity": draw(st.sampled_from([None, 10, 30])),
            "route_limit": draw(st.sampled_from([None, 70, 150])),
        },
        "uncertainty": {
            "demand": {"order_probability": draw(st.sampled_from([1, 0.7]))},
            "travel": {"rush_hours": rush_hours},
        },
    }
    return with_settings(problem, changes)


@each_method
@settings(max_examples=40, deadline=None, derandomize=True, suppress_health_check=list(HealthCheck))
@given(problems(), st.lists(st.sampled_from(OBJECTIVES), min_size=1, max_size=4, unique=True))
def test_every_customer_is_served_once_or_named_and_no_rule_is_broken(
    algorithm, problem, objectives
):
    candidates, _ = run(problem, algorithm, objectives=objectives, iterations=4)
    assert_sound(problem, candidates)
    if not problem.travel.matrices and not (problem.fleet[0].count or problem.fleet[0].route_limit):
        can_leave_out = problem.rules.windows == "hard" or problem.rules.when_short == "leave_short"
        assert can_leave_out or not any(candidate.plan.unserved for candidate in candidates)


def test_scores_are_the_shared_simulators():
    shop = shop_for(random_problem(12, windows=True))
    genes, days = shop.inserted_at_random(3), shop.new_days(200)
    outcomes = shop.simulator.run_packed(list(map(shop.itineraries, genes)), days)
    expected = [[figure_of(outcome, name) for name in OBJECTIVES] for outcome in outcomes]
    assert shop.score(genes, days).figures == pytest.approx(np.array(expected), rel=1e-5)


@each_method
@pytest.mark.parametrize("sample", ["grocery", "heating-oil", "service-round", "example-12"])
def test_the_samples(algorithm, sample):
    problem = load_sample(sample)
    plans = [candidate.plan for candidate in run(problem, algorithm, iterations=4)[0]]
    assert not any(plan.unserved for plan in plans)
    assert faults(problem, plans) == []


@each_method
def test_the_seed_decides_the_plans(algorithm):
    problem = random_problem(25, windows=True)
    first, again, other = (run(problem, algorithm, seed=seed)[0] for seed in (1, 1, 2))
    assert first == again != other


@each_method
def test_progress_is_published_and_the_iteration_limit_is_kept(algorithm):
    seen = []
    candidates, monitor = run(random_problem(10), algorithm, watcher=seen.append, iterations=5)
    assert monitor.iterations == 5
    assert seen[0].iterations == 1
    assert seen[0].front
    assert seen[-1].front == tuple(candidates)


@each_method
def test_stop_ends_the_run_and_keeps_its_plans(algorithm):
    problem, stop = random_problem(10), Event()
    candidates, monitor = run(problem, algorithm, stop=stop, watcher=lambda _: stop.set())
    assert monitor.iterations == 1
    assert_sound(problem, candidates)


@each_method
def test_a_time_limit_that_has_passed_still_gives_a_plan(algorithm):
    problem = random_problem(30, windows=True)
    candidates, monitor = run(problem, algorithm, iterations=None, time_limit=1e-6)
    assert monitor.iterations == 0
    assert_sound(problem, candidates)


@each_method
def test_a_start_plan_loses_who_has_gone_and_gains_who_is_new(algorithm):
    problem, stop = plain_problem(*[{}] * 12), Event()
    stop.set()
    start = plan_of([1, 2, 3, "gone", 0, 4, 5, 7, 8, 9, 10, 11, 12])
    [candidate], _ = run(problem, algorithm, start=[start], stop=stop, objectives=["cost"])
    assert [route.stops for route in candidate.plan.routes] == [tuple(map(str, range(1, 13)))]


@each_method
def test_those_left_out_are_named_with_a_reason(algorithm):
    customers = [{"demand": 1}] * 5 + [{"window_end": 5}]
    problem = plain_problem(
        *customers, fleet={"capacity": 2, "count": 2}, rules={"windows": "hard"}
    )
    candidates, _ = run(problem, algorithm)
    assert_sound(problem, candidates)
    for candidate in candidates:
        unreachable, crowded_out = candidate.plan.unserved
        assert (unreachable.id, "window" in unreachable.reason) == ("6", True)
        assert "no room" in crowded_out.reason


@each_method
def test_a_whole_run_reports_near_what_was_promised(algorithm):
    settings = SearchSettings(
        algorithm=algorithm,
        parameters=SMALL[algorithm],
        iterations=4,
        workers=1,
        days=500,
        baseline=False,
    )
    best = solver.solve(random_problem(12), settings).best
    assert best.broken_rules == ()
    assert best.promised["cost"] == pytest.approx(best.risk.mean, rel=0.15)


@each_method
def test_parameters_are_described_and_checked(algorithm):
    fields = method_info(algorithm).parameters.model_fields
    assert all(field.description for field in fields.values())
    name = next(iter(fields))
    for wrong, message in (
        ({name: 0}, f"{name} should be"),
        ({name[:-1]: 5}, f"Did you mean {name}"),
    ):
        with pytest.raises(InputError, match=message):
            check_method(plain_problem({}), SearchSettings(algorithm=algorithm, parameters=wrong))


def test_what_a_method_cant_represent_is_refused_before_it_starts():
    mixed = plain_problem({}, fleet=[{"name": "van"}, {"name": "truck"}])
    with pytest.raises(InputError, match=r"like vehicles.*'van', 'truck'.*auto"):
        check_method(mixed, SearchSettings(algorithm="moea"))
    with pytest.raises(InputError, match="planned reloads"):
        check_method(plain_problem({}, fleet={"reloads": 1}), SearchSettings(algorithm="ivega"))
    with pytest.raises(InputError, match="service targets"):
        check_method(
            plain_problem({}), SearchSettings(algorithm="mapm", targets=Targets(on_time=0.9))
        )


def test_no_method_loads_the_default_search():
    modules = [f"svrp_core.methods.{name.replace('-', '_')}" for name in SMALL]
    code = f"import sys, {', '.join(modules)}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not [name for name in loaded if name.startswith("svrp_core.search.kernel")]
