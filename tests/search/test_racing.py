import numpy as np
import pytest

from svrp_core.model.search_settings import SearchSettings
from svrp_core.model.settings import with_settings
from svrp_core.search.annealer import Annealer
from svrp_core.search.cooling import Budget, Line, Stint
from svrp_core.search.drafts import EMPTY
from svrp_core.search.goals import Goal
from svrp_core.search.groundwork import Groundwork
from svrp_core.search.plans import plan_of
from svrp_core.search.racing import has_rigid_layout, race
from svrp_core.simulation.simulator import Simulator
from tests.reference.builders import bare_problem, random_problem
from tests.reference.solving import assert_valid, solved

GOAL = Goal({"cost": 1}, worth=1000)


def long_routes(count, **settings):
    """Windows of two hours all over the day, and room for about fifteen stops a vehicle."""
    rng = np.random.default_rng(1)
    customers = [
        {"x": x, "y": y, "demand": 2, "window_start": opens, "window_end": opens + 120}
        for x, y, opens in rng.integers((-15, -15, 30), (16, 16, 330), (count, 3)).tolist()
    ]
    return with_settings(bare_problem(*customers, fleet=[{"capacity": 40}]), settings)


def start_of(problem):
    groundwork = Groundwork(Simulator(problem), SearchSettings(objectives=("cost",)))
    return groundwork, Annealer(groundwork.real, GOAL, EMPTY, (0,)).best()


def raced(problem, iterations, line):
    groundwork, known = start_of(problem)
    drafts = race(groundwork.real, GOAL, known, (0, 1), Stint(Budget(None, iterations), line))
    return [plan_of(groundwork.simulator, draft.itineraries) for draft in drafts]


@pytest.mark.parametrize(
    ("problem", "is_rigid"),
    [
        (long_routes(45), True),
        (long_routes(400), False),  # many routes
        (random_problem(45, windows=True), False),  # short ones
        (random_problem(45, capacity=150), False),  # no windows
    ],
)
def test_only_a_few_long_routes_with_windows_are_raced(problem, is_rigid):
    groundwork, known = start_of(problem)
    assert has_rigid_layout(groundwork.real, known) == is_rigid


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"rules": {"windows": "hard"}},
        {"locks": [{"vehicle": "van-1", "stops": ["3", "7"]}]},
        {"fleet": {"count": 2, "capacity": 20, "reloads": 2}},
    ],
)
def test_a_race_spends_its_budget_on_whole_lawful_plans_and_repeats(settings):
    problem, line = long_routes(30, **settings), Line()
    plans = raced(problem, 7001, line)
    assert (line.iterations, len(plans)) == (7001, 3)  # a sixth of 14 heats and a bit
    for plan in plans:
        assert_valid(problem, plan)
        assert plan.unserved == ()
    assert plans == raced(problem, 7001, Line())


def test_a_race_that_is_stopped_or_has_no_budget_has_no_winner():
    stopped = Line()
    stopped.stop.set()
    assert raced(long_routes(30), 10**9, stopped) == raced(long_routes(30), 0, Line()) == []


@pytest.mark.parametrize("objectives", [["cost"], ["cost", "std"]])
def test_a_search_with_races_keeps_to_its_iterations_and_beats_a_short_one(objectives):
    problem = long_routes(26)
    short, long = (solved(problem, objectives=objectives, iterations=n) for n in (100, 48_000))
    assert long.iterations == 48_000
    assert long.plans[0].risk.mean < short.plans[0].risk.mean
