"""`solved` checks every plan, so each test here also says that its plans are valid."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from svrp_core.model.problem import Problem
from svrp_core.model.published import MODELS
from svrp_core.model.search_settings import OBJECTIVES
from svrp_core.model.settings import with_settings
from tests.reference.brute_force import priority_left_out, with_possible_locks
from tests.reference.builders import PLAIN, plain_problem, random_problem
from tests.reference.solving import solved, stops_of
from tests.reference.strategies import fleet_problems, problems, seeded

TARGETS = st.sampled_from([{}, {}, {"on_time": 0.9}, {"stockout": 0.05}])


@seeded(40)
@given(
    problems() | fleet_problems(),
    st.lists(st.sampled_from(OBJECTIVES), max_size=4, unique=True),
    TARGETS,
)
def test_any_problem_with_any_objectives_gets_valid_plans(problem, objectives, targets):
    problem = with_possible_locks(problem)
    result = solved(problem, objectives=objectives, targets=targets, iterations=300, days=100)
    assert len({priority_left_out(problem, plan) for plan in result.plans}) == 1


@pytest.mark.parametrize("model", MODELS)
def test_each_published_model_serves_everyone(model):
    result = solved(random_problem(15, windows=True, model=model), iterations=600, days=100)
    assert not any(plan.unserved for plan in result.plans)


@pytest.mark.parametrize(
    ("customer", "settings", "reason"),
    [
        (
            {"demand": 11},
            {"fleet": {"capacity": 10}, "rules": {"when_short": "leave_short"}},
            "heavy",
        ),
        ({"window_end": 19}, {"rules": {"windows": "hard"}}, "window"),
        ({}, {"fleet": {"route_limit": 39}}, "route limit"),
        ({"demand": 10}, {"fleet": {"capacity": 10, "count": 1}}, "fleet full"),
        (
            {},
            {"travel": {"matrices": {"ids": list("012"), "distances": [[1, 1, 1e9]] * 3}}},
            "no road",
        ),
    ],
)
def test_a_customer_who_cannot_be_served_gets_a_reason(customer, settings, reason):
    plan = solved(plain_problem({"demand": 1}, customer, **settings), iterations=200).best
    [unserved] = plan.unserved
    assert (stops_of(plan), unserved.id) == ([("1",)], "2")
    assert reason in unserved.reason


def test_a_problem_where_nobody_can_be_served_still_gets_a_result():
    plan = solved(plain_problem({}, {}, fleet={"route_limit": 1}), iterations=200).best
    assert (plan.routes, len(plan.unserved)) == ((), 2)


def test_a_full_fleet_serves_the_higher_priority_though_it_costs_more():
    customers = {"demand": 5}, {"demand": 5}, {"demand": 10, "priority": 3}
    problem = plain_problem(*customers, fleet={"capacity": 10, "count": 1})
    assert stops_of(solved(problem, iterations=500).best) == [("3",)]


def test_a_fleet_that_is_just_large_enough_is_packed_exactly():
    sizes = [7, 3, 6, 4, 5, 5, 2, 8, 1, 2, 3, 4]
    problem = plain_problem(*({"demand": d} for d in sizes), fleet={"capacity": 10, "count": 5})
    assert solved(problem).best.unserved == ()


def test_each_depot_serves_its_own_side_with_the_cheapest_kind_that_fits():
    orders = {"1": (5, 4), "2": (10, 4), "3": (95, 9), "4": (90, 9)}
    problem = Problem.parse(
        {
            "depots": [{"id": "west", "x": 0, "y": 0}, {"id": "east", "x": 100, "y": 0}],
            "customers": [{"id": n, "x": x, "y": 0, "demand": d} for n, (x, d) in orders.items()],
        }
    )
    fleet = [
        PLAIN["fleet"] | {"name": f"{depot} {size}", "depot": depot} | own
        for depot in ("west", "east")
        for size, own in (("van", {"capacity": 10}), ("truck", {"capacity": 20}))
    ]
    for kind in fleet:
        kind["cost_per_vehicle"] = kind["capacity"]
    plan = solved(with_settings(problem, PLAIN | {"fleet": fleet})).best
    assert {r.vehicle: set(r.stops) for r in plan.routes} == {
        "west van-1": {"1", "2"},
        "east truck-1": {"3", "4"},
    }
