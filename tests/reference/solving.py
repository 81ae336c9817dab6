"""Short, repeatable runs of the solver, whose plans are all checked."""

from benchmarks.checker import Checker
from svrp_core.model.search_settings import SearchSettings
from svrp_core.solver import solve


def solved(problem, *, start=(), focus=None, watcher=None, stop=None, cluster=None, **settings):
    usual = {"iterations": 3000, "workers": 1, "days": 2000}
    hooks = {"start": start, "focus": focus, "watcher": watcher, "stop": stop, "cluster": cluster}
    result = solve(problem, SearchSettings.parse(usual | settings), **hooks)
    for plan in filter(None, (*result.plans, result.baseline)):
        assert_valid(problem, plan)
        assert plan.broken_rules == ()
    return result


def assert_valid(problem, plan):
    """It keeps every hard rule, and serves each customer once or says why not."""
    assert Checker(problem).faults(plan) == [f"{one.id} is served 0 times" for one in plan.unserved]
    assert all(one.reason != "not in the plan" and one.remedy for one in plan.unserved)


def stops_of(plan):
    return sorted(route.stops for route in plan.routes)
