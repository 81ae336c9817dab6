"""Reloads, open routes, breaks, volume and locks, as the Routes and Stress test pages see them."""

import pytest

from svrp_core.decision.editing import move_stop, with_moves
from svrp_core.decision.lock_checks import broken_locks
from svrp_core.decision.replay import planned_legs, replay
from svrp_core.decision.risk_sources import risk_sources
from svrp_core.decision.shocks import Shock, shocked
from svrp_core.decision.stops import plan_figures
from svrp_core.decision.trips import route_of, trips_of
from svrp_core.model.plan import Plan, Unserved
from svrp_core.simulation.simulator import Simulator
from svrp_core.simulation.traces import trace
from svrp_core.views.charts.load import routes_load, stops_load
from svrp_core.views.charts.timeline import stops_timeline
from svrp_core.views.maps.drawing import plan_map
from svrp_core.views.sentences.stops import day_story, route_headline
from tests.reference.builders import plain_problem

ORDER = {"demand": 4, "volume": 1}
VAN = {"capacity": 10, "volume_capacity": 3, "reloads": 1}


def plan_of(*routes):
    """A route such as "12|3" reloads before 3."""
    trips = ([tuple(trip) for trip in route.split("|")] for route in routes)
    return Plan(routes=tuple(route_of(f"van-{n}", own) for n, own in enumerate(trips, 1)))


def traced(problem, plan, days=2):
    simulator = Simulator(problem)
    return simulator, trace(simulator, plan, simulator.days(days, seed=0))


def path(legs):
    return legs[0].origin + "".join(leg.target for leg in legs)


def test_an_open_route_with_a_reload_and_a_break_is_replayed_as_planned():
    fleet = VAN | {"ends_at_last_stop": True, "break_after": 5, "break_minutes": 30}
    problem, plan = plain_problem(*[ORDER] * 3, fleet=fleet), plan_of("12|3")
    [day] = replay(*traced(problem, plan), 0)
    assert path(day.legs) == path(planned_legs(problem, plan.routes[0])) == "01203"
    assert [(leg.leaves, leg.arrives) for leg in day.legs] == [
        pytest.approx(times, abs=1e-3) for times in [(0, 10), (40, 50), (50, 70), (70, 100)]
    ]
    assert not any(leg.extra for leg in day.legs)
    assert (day.rest, day_story([day])) == ("1", "Nobody is served late or short.")

    [figures] = plan_figures(Simulator(problem), plan, days=2, seed=0)
    assert "3 stops in 2 trips and is done at the last stop" in route_headline(problem, figures)
    [rest] = [
        bar for bar in stops_timeline(problem, figures, "#000000").data if bar.name == "Break"
    ]
    assert (rest.y, rest.base, rest.x) == ((1,), (10,), (30,))


def test_a_reload_is_driven_though_the_next_customer_has_no_order():
    problem = plain_problem(ORDER, ORDER | {"order_probability": 0}, ORDER, fleet=VAN)
    [day] = replay(*traced(problem, plan_of("1|23")), 0)
    assert path(day.legs) == "01030"


def test_load_and_volume_start_again_with_each_trip():
    problem, plan = plain_problem(*[ORDER] * 3, fleet=VAN), plan_of("12|3")
    [figures] = plan_figures(Simulator(problem), plan, days=2, seed=0)
    [day] = replay(*traced(problem, plan), 0)
    assert (figures.load.median, figures.fullest.median) == (12, 8)
    for volume, amounts, capacity in ((False, (4, 8, 4), 10), (True, (1, 2, 1), 3)):
        _, medians, limit, marks = stops_load(problem, figures, "#000000", day, volume=volume).data
        assert (medians.x, marks.x, limit.x[0]) == (amounts, amounts, capacity)
        assert routes_load(problem, [figures], [day], volume=volume).data[-1].x == (max(amounts),)


@pytest.mark.parametrize(
    ("routes", "stop", "vehicle", "position", "expected"),
    [
        (["12|3", "4"], "3", "van-2", 0, ["12", "34"]),  # an empty trip goes
        (["1|23", "4"], "2", "van-2", 0, ["13", "24"]),  # so does a needless reload
        (["12|34"], "3", "van-2", 0, ["12|4", "3"]),  # a needed one passes to the next stop
        (["12", "34"], "3", "van-1", 2, ["12|3", "4"]),  # a spare one is used
        (["1|23", "4"], "4", "van-1", 1, ["14|23"]),  # the stop joins the trip with room
    ],
)
def test_a_move_keeps_reloads_sensible(routes, stop, vehicle, position, expected):
    simulator = Simulator(plain_problem(*[ORDER] * 4, fleet=VAN))
    plan = simulator.complete(plan_of(*routes))
    plan = with_moves(plan, [move_stop(simulator, plan, stop, vehicle, position, seed=0)])
    assert ["|".join(map("".join, trips_of(route))) for route in plan.routes] == expected


@pytest.mark.parametrize(
    ("routes", "broken"),
    [
        (["12", "3"], []),
        (["1", "3"], []),  # 2 is unserved
        (["123"], ["route"]),
        (["132"], ["start", "route"]),
        (["21", "3"], ["order", "start", "route"]),
        (["1", "23"], ["vehicle", "order", "start", "route"]),
    ],
)
def test_which_locks_a_plan_breaks(routes, broken):
    found = []
    for keeps in ("vehicle", "order", "start", "route"):
        lock = {"vehicle": "van-1", "stops": ["1", "2"], "keeps": keeps}
        found += broken_locks(plain_problem({}, {}, {}, locks=[lock]), plan_of(*routes))
    assert [lock.keeps for lock in found] == broken


def test_risk_comes_from_the_volume_left_short_and_not_from_a_reload():
    bulky = {"demand": 4, "volume": 3, "demand_std": 1, "demand_distribution": "uniform"}
    problem = plain_problem(ORDER, bulky, fleet=VAN, rules={"when_short": "leave_short"})
    [route], [stop] = risk_sources(*traced(problem, plan_of("1|2"), days=2000))
    assert stop.id == "2"
    assert stop.extra.mean == pytest.approx(route.extra.mean, rel=1e-3)


def test_a_shock_moves_volume_with_the_order():
    past = {"distribution": "history", "history": {"ids": ["1"], "orders": [[6], [10]]}}
    problem = plain_problem(ORDER, fleet=VAN, uncertainty={"demand": past})
    simulator = Simulator(shocked(problem, Shock(demand=1.5, spread=1e-3)))
    [figures] = plan_figures(simulator, plan_of("1"), days=100, seed=0)
    assert (figures.load.median, figures.bulkiest.median) == pytest.approx((12, 3), rel=1e-2)


def test_the_map_names_locks_trips_and_remedies():
    lock = {"vehicle": "van-1", "stops": ["1"], "keeps": "start"}
    problem = plain_problem(*[ORDER] * 3, fleet=VAN, locks=[lock])
    left_out = Unserved(id="3", reason="fleet full", remedy="Add a vehicle.")
    page = plan_map(problem, plan_of("1|2").replace(unserved=[left_out])).get_root().render()
    assert "Locked: among the first stops of van-1" in page
    assert "Trip 2 of 2, first after the reload" in page
    assert r"Not served: fleet full\nAdd a vehicle." in page
