import pytest

from svrp_core.model.base import InputError
from svrp_core.replanning.locking import with_lock, without_lock
from svrp_core.solver import solve


def kept(problem):
    return [(lock.vehicle, lock.keeps, lock.stops) for lock in problem.locks]


def test_the_newest_lock_wins(morning):
    route, other = morning.best.routes[:2]
    first, last = route.stops[:2], route.stops[-1:]
    problem = with_lock(morning.problem, route, "route", route.stops)
    problem = with_lock(with_lock(problem, route, "start", first), route, "vehicle", last)
    assert kept(problem) == [(route.vehicle, "start", first), (route.vehicle, "vehicle", last)]
    problem = with_lock(problem, other.replace(stops=last, waits=()), "vehicle", last)
    assert kept(problem) == [(route.vehicle, "start", first), (other.vehicle, "vehicle", last)]
    assert kept(without_lock(problem, problem.locks[0])) == [(other.vehicle, "vehicle", last)]


def test_a_solve_keeps_a_locked_route(morning, quick):
    route = morning.best.routes[-1]
    backwards = route.replace(stops=route.stops[::-1])
    result = solve(with_lock(morning.problem, backwards, "route", route.stops), quick)
    assert {r.vehicle: r.stops for r in result.best.routes}[route.vehicle] == backwards.stops


def test_a_lock_that_breaks_a_hard_rule_is_refused_at_once(morning):
    everyone = [customer.id for customer in morning.problem.customers]
    overloaded = morning.best.routes[0].replace(stops=everyone, waits=())
    with pytest.raises(InputError, match="break a hard rule"):
        with_lock(morning.problem, overloaded, "route", everyone)
