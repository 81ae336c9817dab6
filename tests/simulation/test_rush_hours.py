from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.checker import arrival
from svrp_core.simulation.simulator import Simulator
from tests.reference.builders import plain_problem, plan_of
from tests.reference.strategies import seeded

DEPARTURES = np.arange(0, 400, 7.5)


@st.composite
def rush_hours(draw):
    edges = sorted(draw(st.sets(st.integers(0, 500), min_size=2, max_size=7)))
    speeds = st.sampled_from([0.05, 0.3, 0.8, 1, 2, 5])
    periods = pairwise(edges)
    return [{"start": start, "end": end, "speed": draw(speeds)} for start, end in periods]


def returns(problem, days):
    """When the vehicle is back, by [departure, day]."""
    simulator = Simulator(problem)
    plans = [plan_of([1, 2], departure=departure) for departure in DEPARTURES]
    outcomes = simulator.run(plans, simulator.days(days, 0))
    return DEPARTURES[:, None] + [outcome.daily["longest_route"] for outcome in outcomes]


@seeded(30)
@given(rush_hours(), st.sampled_from(["lognormal", "shifted_gamma", "exponential"]))
def test_leaving_later_never_arrives_earlier(periods, distribution):
    travel = {"distribution": distribution, "rush_hours": periods, "shared_spread": 0.2}
    problem = plain_problem({"window_start": 150}, {"x": 60}, uncertainty={"travel": travel})
    assert np.diff(returns(problem, 32), axis=0).min() > -0.01


@seeded(30)
@given(rush_hours())
def test_arrivals_equal_stepping_through_the_periods(periods):
    problem = plain_problem({}, {"x": 60}, uncertainty={"travel": {"rush_hours": periods}})
    expected = [arrival(time, 120, problem.uncertainty.travel.rush_hours) for time in DEPARTURES]
    assert returns(problem, 2)[:, 0] == pytest.approx(expected, abs=0.01)
