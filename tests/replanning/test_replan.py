import pytest

from svrp_core.decision.scoring import score
from svrp_core.formats.samples import load_sample
from svrp_core.model.locks import Lock
from svrp_core.model.plan import Plan, Route
from svrp_core.model.problem import Problem
from svrp_core.replanning import Freedom, changes, replan
from svrp_core.simulation.simulator import Simulator
from svrp_core.solver import solve


def on_a_line(demands, **van):
    """Customers named by letters, a unit apart, with orders that never vary."""
    return Problem.parse(
        {
            "depots": [{"id": "depot", "x": 0, "y": 0}],
            "customers": [
                {"id": name, "x": ord(name) - 64, "y": 1, "demand": demand}
                for name, demand in demands.items()
            ],
            "fleet": [{"capacity": 10, **van}],
            "uncertainty": {"demand": {"distribution": "fixed"}},
        }
    )


def plan_of(*routes):
    return Plan(
        routes=[Route(vehicle=f"van-{n}", stops=tuple(stops)) for n, stops in enumerate(routes, 1)]
    )


def ids(listed):
    return [change.id for change in listed]


def test_changes_name_only_what_moved():
    problem = on_a_line(dict.fromkeys("ABCDFGHI", 1))
    old = plan_of("ABCDE", "FG")
    found = changes(old, plan_of("HBCDA", "", "F"), problem)
    assert (ids(found.added), ids(found.cancelled), ids(found.moved)) == (["H"], ["E"], ["F"])
    assert (ids(found.reordered), ids(found.unserved)) == (["A"], ["G", "I"])
    assert (found.vehicles_added, found.vehicles_freed) == (("van-3",), ("van-2",))
    assert (found.reordered[0].was.position, found.reordered[0].now.position) == (1, 5)


def test_three_late_orders_move_no_old_stop_of_a_hundred(quick):
    sample = load_sample("parcels-1000")
    before, after = (sample.replace(customers=sample.customers[:n]) for n in (100, 103))
    before, after = (
        p.replace(fleet=[p.fleet[0].replace(route_limit=200)]) for p in (before, after)
    )
    old = solve(before, quick).best
    result = replan(after, old, Freedom(move="order"), quick)
    assert len(old.routes) > 1
    assert result.problem == after
    for plan in result.plans:
        found = changes(old, plan, after)
        assert (len(found.added), found.moved, found.unserved) == (3, (), ())


@pytest.mark.parametrize(("move", "most"), [("none", 0), ("nearby", 4)])
def test_no_more_moves_than_allowed(morning, quick, move, most):
    problem = morning.problem.replace(customers=load_sample("grocery").customers[2:33])
    result = replan(problem, morning.best, Freedom(move=move, nearby=4), quick)
    for plan in result.plans:
        found = changes(morning.best, plan, problem)
        assert (len(found.added), len(found.cancelled)) == (3, 2)
        assert len(found.moved) + len(found.reordered) <= most
    again = score(Simulator(problem), result.best, quick.days, quick.seed)
    assert again.risk.mean == pytest.approx(result.best.risk.mean)


def test_free_routes_keep_their_vehicles(quick):
    problem = on_a_line(dict.fromkeys("ABXY", 5))
    old = plan_of("", "YX", "", "AB")
    result = replan(problem, old, Freedom(move="all"), quick)
    assert {r.vehicle: set(r.stops) for r in result.best.routes} == {
        "van-2": {"X", "Y"},
        "van-4": {"A", "B"},
    }


@pytest.mark.parametrize("move", ["none", "order", "nearby", "all"])
def test_the_users_locks_hold(quick, move):
    lock = Lock(vehicle="van-1", stops=("C", "A"), keeps="start")
    problem = on_a_line(dict.fromkeys("ABCD", 1)).replace(locks=[lock])
    result = replan(problem, plan_of("CAB"), Freedom(move=move), quick)
    assert result.best.routes[0].stops[:2] == ("C", "A")
    assert not result.best.unserved
    assert result.problem.locks == (lock,)


@pytest.mark.parametrize("move", ["none", "order"])
def test_an_order_that_outgrows_its_route_moves_alone(quick, move):
    before, after = (on_a_line({"A": 5, "B": b, "C": 2, "D": 1}) for b in (2, 4))
    old = plan_of("ABC", "D")
    result = replan(after, old, Freedom(move=move), quick, made_for=before)
    assert ids(changes(old, result.best, after).moved) == ["B"]
    assert not result.best.unserved
    assert "'B'" in result.notes[0]


def test_others_make_room_for_an_old_stop_but_not_for_a_new_one(quick):
    demands, old = {"A": 5, "B": 6, "C": 4, "D": 5}, plan_of("AB", "CD")
    result = replan(on_a_line(demands, count=2), old, Freedom(move="none"), quick)
    assert not result.best.unserved
    assert "To find room for 'B'" in result.notes[-1]
    result = replan(on_a_line(demands, count=2), plan_of("A", "CD"), Freedom(), quick)
    assert [u.id for u in result.best.unserved] == ["B"]
    assert "Let more move" in result.notes[-1]


def test_a_reload_outlasts_a_cancelled_stop(quick):
    old = Plan(routes=[Route(vehicle="van-1", stops=tuple("ABC"), reloads=("B",))])
    problem = on_a_line({"A": 8, "C": 8}, count=1, reloads=1)
    result = replan(problem, old, Freedom(move="none"), quick)
    assert (result.best.routes[0].reloads, result.notes) == (("C",), ())


def test_a_lost_vehicles_stops_are_served_by_the_others(quick):
    problem = on_a_line(dict.fromkeys("ABC", 1), count=1)
    result = replan(problem, plan_of("AB", "C"), Freedom(move="none"), quick)
    assert not result.best.unserved
    assert "no longer has" in result.notes[0]
