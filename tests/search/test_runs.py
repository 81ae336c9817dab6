"""Repeating, watching, stopping and continuing a run."""

from threading import Event

import pytest

from svrp_core.model.settings import with_settings
from tests.reference.builders import random_problem
from tests.reference.solving import assert_valid, solved, stops_of

PROBLEM = random_problem(30, windows=True)


@pytest.fixture(scope="module")
def earlier():
    return solved(PROBLEM, objectives=["cost"], iterations=8000).best


@pytest.mark.parametrize("workers", [1, 2])
def test_a_seed_and_an_iteration_limit_fix_the_plans_watched_or_not(workers):
    first = solved(PROBLEM, workers=workers, seed=5)
    again = solved(PROBLEM, workers=workers, seed=5, watcher=lambda progress: None)
    assert (again.plans, again.baseline) == (first.plans, first.baseline)
    assert again.iterations == first.iterations == pytest.approx(3000, abs=workers)


def test_another_seed_gives_other_plans():
    one, other = (solved(PROBLEM, iterations=300, seed=seed) for seed in (1, 2))
    assert list(map(stops_of, one.plans)) != list(map(stops_of, other.plans))


def test_valid_plans_are_streamed_from_before_the_first_iteration():
    seen = []
    result = solved(PROBLEM, watcher=seen.append)
    assert list(dict.fromkeys(p.stage for p in seen)) == ["compiling", "searching", "scoring"]
    assert [p.iterations for p in seen] == sorted(p.iterations for p in seen)
    first = next(p for p in seen if p.front)
    assert first.iterations == 0
    for progress in seen:
        for candidate in progress.front:
            assert_valid(PROBLEM, candidate.plan)
    assert result.plans[0].promised["cost"] < first.front[0].promised["cost"]
    assert result.convergence


def test_stopping_keeps_the_best_plan_that_was_shown():
    stop, shown = Event(), []

    def stop_once_improved(progress):
        shown.extend(candidate.promised["cost"] for candidate in progress.front)
        if shown and shown[-1] < shown[0]:
            stop.set()

    result = solved(
        PROBLEM,
        objectives=["cost"],
        iterations=None,
        time_limit=600,
        watcher=stop_once_improved,
        stop=stop,
    )
    assert result.stopped
    assert result.best.promised["cost"] <= min(shown) < shown[0]


def test_a_run_that_is_stopped_at_once_still_serves_everyone():
    stop = Event()
    stop.set()
    result = solved(PROBLEM, iterations=10**12, stop=stop)
    assert (result.stopped, result.best.unserved) == (True, ())


def test_a_time_limit_alone_ends_a_run():
    result = solved(PROBLEM, iterations=None, time_limit=0.3)
    assert (result.stopped, result.best.unserved) == (False, ())


def test_continuing_never_loses_the_plan_that_it_starts_from(earlier):
    fresh, continued = (
        solved(PROBLEM, objectives=["cost"], iterations=10, start=start).best
        for start in ((), [earlier.bare()])
    )
    assert continued.promised["cost"] <= earlier.promised["cost"] + 1e-3 < fresh.promised["cost"]


@pytest.mark.parametrize(
    "changed",
    [
        PROBLEM.replace(customers=PROBLEM.customers[3:]),
        random_problem(34, windows=True),
        with_settings(PROBLEM, {"fleet": {"capacity": 20}}),
        with_settings(PROBLEM, {"fleet": [{"name": "bike", "capacity": 15}, {"name": "lorry"}]}),
    ],
    ids=["fewer customers", "more customers", "smaller vehicles", "other kinds"],
)
def test_a_plan_for_an_earlier_version_of_the_problem_is_mended(earlier, changed):
    result = solved(changed, objectives=["cost"], iterations=100, start=[earlier.bare()])
    assert result.best.unserved == ()
