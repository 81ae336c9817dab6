"""The kernel against the plain-Python simulator and the plan checker, on any small problem."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.checker import Checker
from svrp_core.simulation.hard_rules import broken_rules
from svrp_core.simulation.simulator import Simulator
from svrp_core.simulation.traces import trace
from tests.reference.slow_simulator import LATE_TOLERANCE, drive_plan, metrics
from tests.reference.strategies import problems_with_plans, seeded

DAYS = 139  # a whole block, and a part that is no multiple of a vector's width
CHECKED_DAYS = (0, 1, 2, 15, 16, 63, 127, 128, 129, 136, 138)


def minutes_slack(problem, route_days):
    """Float32 clocks round by 0.0001 minutes, and the gamma table is off by a little a leg."""
    travel = problem.uncertainty.travel
    a_leg = 0.02 * travel.gamma_scale if travel.distribution == "shifted_gamma" else 2e-4
    slowest = min((period.speed for period in travel.rush_hours), default=1)
    return a_leg / slowest * (1 + sum(len(route.legs) for route in route_days))


def money_slack(problem, route_days, minutes):
    """What an error of so many minutes can cost, at the highest rates that problems have."""
    visits = [visit for route in route_days for visit in route.visits.values()]
    steepness = 1
    if problem.costs.window_shape == "squared":
        steepness += 2 * max(2 * route.window_penalty for route in route_days) ** 0.5
    return minutes * (1 + 2.5 * steepness * (len(visits) + len(route_days)))


def is_close_call(visit, minutes):
    return visit.outside != 0 and abs(visit.outside - LATE_TOLERANCE) < minutes


def prepared(case, seed):
    problem, plan = case
    simulator = Simulator(problem)
    days = simulator.days(DAYS, seed)
    [(_, draws)] = days
    return simulator, simulator.complete(plan), days, draws


@seeded(300)
@given(problems_with_plans(), st.integers(0, 9))
def test_every_metric_agrees_day_by_day(case, seed):
    simulator, plan, days, draws = prepared(case, seed)
    [outcome] = simulator.run([plan], days)
    assert all(np.isfinite(values).all() for values in outcome.daily.values())
    for day in CHECKED_DAYS:
        routes = drive_plan(simulator.problem, plan, draws, day)
        minutes = minutes_slack(simulator.problem, routes)
        money = money_slack(simulator.problem, routes, minutes)
        slack = dict.fromkeys(("travel_time", "pay", "overtime", "longest_route"), minutes)
        slack |= {"cost": money, "window_penalty": money}
        expected = metrics(routes)
        assert expected.keys() == outcome.daily.keys()
        if any(is_close_call(v, minutes) for route in routes for v in route.visits.values()):
            del expected["on_time"]
        for metric, value in expected.items():
            wanted = pytest.approx(value, rel=1e-5, abs=slack.get(metric, 1e-6))
            assert outcome.daily[metric][day] == wanted, (metric, day)


@seeded(150)
@given(problems_with_plans(), st.integers(0, 9))
def test_traces_agree_stop_by_stop(case, seed):
    simulator, plan, days, draws = prepared(case, seed)
    problem, traces = simulator.problem, trace(simulator, plan, days)
    for day in CHECKED_DAYS:
        for traced, slow in zip(traces, drive_plan(problem, plan, draws, day), strict=True):
            minutes = minutes_slack(problem, [slow])
            money = money_slack(problem, [slow], minutes)
            takes_time = problem.fleet[problem.kind_of(traced.route.vehicle)].break_minutes > 0
            assert traced.back[day] == pytest.approx(slow.back, rel=1e-6, abs=minutes)
            assert traced.cost[day] == pytest.approx(slow.cost, rel=1e-5, abs=money)
            for position, stop in enumerate(traced.route.stops):
                cell, visit = (position, day), slow.visits.get(stop)
                assert traced.visited[cell] == (visit is not None)
                refilled = stop in slow.reloads or bool(visit and visit.refilled)
                assert traced.refilled[cell] == refilled
                assert traced.rested[cell] == (takes_time and slow.break_after == stop)
                if visit is None:
                    for name in ("missed", "short", "trips", "demand"):
                        assert not getattr(traced, name)[cell], name
                    continue
                for name in ("short", "trips", "demand"):
                    assert getattr(traced, name)[cell] == getattr(visit, name), name
                assert traced.arrival[cell] == pytest.approx(visit.arrival, rel=1e-6, abs=minutes)
                assert traced.start[cell] == pytest.approx(visit.start, rel=1e-6, abs=minutes)
                assert traced.penalty[cell] == pytest.approx(visit.penalty, rel=1e-5, abs=money)
                assert traced.missed[cell] == visit.missed or is_close_call(visit, minutes)
                if np.isfinite(visit.load_left):
                    assert traced.load_left[cell] == pytest.approx(visit.load_left, abs=1e-4)

    [outcome] = simulator.run([plan], days)
    assert outcome.misses.tolist() == [n for one in traces for n in one.missed.sum(axis=1)]
    assert outcome.visits.tolist() == [n for one in traces for n in one.visited.sum(axis=1)]
    assert outcome.short_days.tolist() == [one.short.any(axis=0).sum() for one in traces]


@seeded(200)
@given(problems_with_plans())
def test_hard_rules_agree_with_the_checker(case):
    problem, plan = case
    simulator, checker = Simulator(problem), Checker(problem)
    plan = simulator.complete(plan)
    ours = "\n".join(broken_rules(simulator, plan))
    assert ("The plan uses" in ours) == any("are used" in f for f in checker.faults(plan))
    for route in plan.routes:
        name, found = f"The route of {route.vehicle}", "\n".join(checker.route_faults(route))
        assert (f"{name} is loaded above" in ours) == ("carries" in found)
        assert (f"{name} misses a window" in ours) == ("misses the window" in found)
        assert (f"{name} is longer" in ours) == ("over the limit" in found)
        assert (f"{name} reloads more" in ours) == ("reloads" in found)
        assert (f"{name} doesn't keep to the locks" in ours) == ("lock of" in found)
