import pytest

from svrp_core.model.assumptions import assumptions, clock
from svrp_core.model.problem import Problem
from svrp_core.model.search_settings import SearchSettings
from svrp_core.model.settings import with_settings
from tests.reference.builders import bare_problem

TWO_KINDS = [{"name": "van", "capacity": 5}, {"name": "truck", "capacity": 9}]


def test_a_nested_setting_leaves_its_neighbours_alone():
    problem = with_settings(bare_problem({}), {"uncertainty": {"travel": {"spread": 0.4}}})
    problem = with_settings(problem, {"uncertainty": {"travel": {"level": 2}}})
    travel = problem.uncertainty.travel
    assert (travel.distribution, travel.spread, travel.level) == ("lognormal", 0.4, 2)
    assert problem.stated == ("uncertainty.travel.level", "uncertainty.travel.spread")


def test_a_fleet_table_changes_every_kind_and_a_list_replaces_them():
    problem = with_settings(bare_problem({}, fleet=TWO_KINDS), {"fleet": {"shift": 100}})
    assert [(kind.capacity, kind.shift) for kind in problem.fleet] == [(5, 100), (9, 100)]
    [kind] = with_settings(problem, {"fleet": [{"name": "bike"}]}).fleet
    assert (kind.name, kind.capacity, kind.shift) == ("bike", None, 480)


def test_settings_win_over_the_model():
    settings = {"model": "poisson", "rules": {"when_short": "refill_early"}}
    problem = with_settings(bare_problem({}), settings)
    assert problem.rules.when_short == "refill_early"
    assert problem.uncertainty.demand.distribution == "poisson"


def test_new_kinds_keep_the_rates_of_the_model():
    problem = with_settings(bare_problem({}), {"model": "poisson", "fleet": TWO_KINDS})
    assert {(kind.cost_per_km, kind.pay_per_hour) for kind in problem.fleet} == {(1, 0)}


def test_a_stated_value_is_no_longer_shown_as_assumed():
    problem = bare_problem({"demand": 3})
    assert "15%" in assumptions(problem)["uncertainty.travel.spread"]
    stated = with_settings(problem, {"uncertainty": {"travel": {"spread": 0.15}}})
    assert assumptions(problem).keys() - assumptions(stated).keys() == {"uncertainty.travel.spread"}


def test_the_planners_defaults():
    problem = bare_problem({"demand": 10})
    order, travel = problem.order_of(problem.customers[0]), problem.uncertainty.travel
    assert (order.distribution, order.std, order.probability) == ("gamma", 2, 1)
    assert (travel.distribution, travel.spread) == ("lognormal", 0.15)
    assert (problem.rules.when_early, problem.rules.when_short) == ("wait", "return")
    assert (problem.fleet[0].count, problem.fleet[0].shift) == (None, 480)
    assert (SearchSettings().risk, SearchSettings().seconds) == (1, 30)
    assert SearchSettings(iterations=5).seconds is None


def test_a_customers_own_values_win_unless_that_is_turned_off():
    own = {"demand": 10, "demand_std": 1, "demand_distribution": "normal", "service_minutes": 9}
    problem = bare_problem(own)
    [customer], off = problem.customers, {"per_customer": False}
    assert (problem.order_of(customer).distribution, problem.order_of(customer).std) == (
        "normal",
        1,
    )
    assert problem.service_minutes(customer) == 9
    problem = with_settings(problem, {"uncertainty": {"demand": off, "service": off}})
    assert (problem.order_of(customer).distribution, problem.order_of(customer).std) == ("gamma", 2)
    assert problem.service_minutes(customer) == 5


@pytest.mark.parametrize(
    ("first_window", "opens"), [(None, "08:00"), (420, "05:00"), (30, "00:00")]
)
def test_an_undated_depot_opens_in_time_for_the_windows(first_window, opens):
    problem = bare_problem({"window_start": first_window}, depot={"window_start": None})
    assert clock(problem.opening(problem.depots[0])) == opens


@pytest.mark.parametrize(
    ("rounding", "length"), [("none", 3.6056), ("nearest", 4), ("dimacs", 3.6)]
)
def test_planar_distances_are_rounded_as_asked(rounding, length):
    problem = bare_problem({"x": 2, "y": 3}, travel={"rounding": rounding})
    distances, minutes = problem.travel.legs(problem.places, problem.on_globe)
    assert distances[0, 1] == minutes[1, 0] == pytest.approx(length, abs=1e-4)


def test_a_degree_across_the_date_line_is_111_km_before_the_detour():
    problem = Problem.parse(
        {
            "depots": [{"id": "D", "lat": 0, "lon": 179.5}],
            "customers": [{"id": "1", "lat": 0, "lon": -179.5}],
        }
    )
    distances, minutes = problem.travel.legs(problem.places, problem.on_globe)
    assert distances[0, 1] == pytest.approx(1.3 * 111.195, rel=1e-5)
    assert minutes[0, 1] == pytest.approx(distances[0, 1] / 40 * 60)
