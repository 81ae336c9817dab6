"""Corners where a figure can go wrong unnoticed, or a traceback can replace a message."""

from contextlib import suppress

import numpy as np
import pytest

from svrp_core.decision.scoring import score
from svrp_core.model.base import InputError
from svrp_core.model.search_settings import Targets
from svrp_core.model.settings import with_settings
from svrp_core.simulation.hard_rules import broken_rules
from svrp_core.simulation.simulator import Simulator
from tests.reference.builders import bare_problem, first_day, plain_problem, plan_of


def half_speed(start, end):
    return {"travel": {"rush_hours": [{"start": start, "end": end, "speed": 0.5}]}}


def test_an_error_in_the_fleet_is_reported_once():
    with pytest.raises(InputError, match=r"^fleet\.1\.capacity should be .*, not -1\.$"):
        with_settings(bare_problem({}), {"fleet": {"capacity": -1}})


def test_an_unknown_distribution_gets_one_plain_line():
    with pytest.raises(
        InputError, match=r"^uncertainty\.demand\.distribution should.*'history'.*$"
    ):
        with_settings(bare_problem({}), {"uncertainty": {"demand": {"distribution": "gauss"}}})


def test_a_stop_that_is_late_on_every_visit_is_never_on_time():
    simulator = Simulator(plain_problem({"window_end": 1, "order_probability": 0.1}))
    for seed in range(4):
        [check] = score(simulator, plan_of([1]), 1000, seed, Targets(on_time=0.05)).targets
        assert (check.share, check.met) == (0, False)


def test_rush_hours_come_back_after_midnight():
    problem = plain_problem({"service_minutes": 1420}, uncertainty=half_speed(0, 60))
    assert first_day(problem, plan_of([1]))["travel_time"] == 40


def test_each_return_trip_meets_the_traffic_of_its_own_hour():
    """The rush hour passes during the first refill, so none of the six legs is slowed."""
    uncertainty = half_speed(20, 40) | {"service": {"refill_minutes": 30}}
    problem = plain_problem({"demand": 30}, fleet={"capacity": 10}, uncertainty=uncertainty)
    assert first_day(problem, plan_of([1]))["travel_time"] == 60


def test_leaving_before_the_depot_opens_breaks_a_rule():
    simulator = Simulator(plain_problem({}, depot={"window_start": 480}))
    assert broken_rules(simulator, plan_of([1], departure=100))
    assert not broken_rules(simulator, plan_of([1], departure=480))


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize(
    ("customer", "settings"),
    [
        ({}, {"travel": {"matrices": {"ids": ["0", "1"], "distances": [[0, 1e30], [1, 0]]}}}),
        ({"demand_std": 1e-25, "demand_distribution": "gamma"}, {}),
        ({"demand": 1e6}, {"fleet": {"capacity": 1e-40}}),
        ({}, {"travel": {"speed": 1e-20}}),
        ({}, {"uncertainty": {"travel": {"distribution": "exponential", "delay_rate": 1e-200}}}),
        (
            {"demand": 1e12, "demand_distribution": "poisson"},
            {"uncertainty": {"demand": {"lot_size": 1e-9}}},
        ),
    ],
)
def test_extreme_values_give_figures_or_a_message(customer, settings):
    usual = {"fleet": {"capacity": 10}, "costs": {"window_shape": "squared"}}
    with suppress(InputError):
        problem = plain_problem({"demand": 5, "window_end": 5} | customer, **usual | settings)
        assert np.isfinite(score(Simulator(problem), plan_of([1]), 200, 0).risk.worst)
