import numpy as np
import pytest

from svrp_core.decision.comparing import Comparison, rescored
from svrp_core.decision.indicators import coverage, error_ratio, hypervolume
from svrp_core.decision.topsis import topsis
from svrp_core.model.result import Snapshot
from svrp_core.simulation.simulator import Simulator
from tests.reference.builders import plan_of, random_problem

STAIRS = np.array([[1.0, 3], [2, 2], [3, 1]])


def test_hypervolume_is_the_area_of_the_stairs():
    assert hypervolume(STAIRS, [4, 4]) == 1 + 2 + 3
    assert hypervolume(STAIRS, [3, 3]) == 1  # the ends lie on the edge
    assert hypervolume(STAIRS, [1, 1]) == 0
    assert hypervolume(STAIRS[:, :1], [4]) == 3


def test_coverage_counts_equal_plans_and_error_ratio_does_not():
    other = np.array([[2.0, 2], [3, 3], [0, 9], [4, 1]])
    assert coverage(STAIRS, other) == 3 / 4
    assert coverage(other, STAIRS) == 1 / 3
    assert error_ratio(other, STAIRS) == 2 / 4
    assert error_ratio(STAIRS, STAIRS) == 0


def test_topsis_by_hand():
    # Both columns have length 5, so the weighted rows are (1.8, 0.8) and (2.4, 0.6).
    assert topsis(np.array([[3.0, 4], [4, 3]]), [3, 1]) == pytest.approx([0.75, 0.25])


def test_topsis_takes_equal_rows_and_columns_of_zeros():
    assert topsis(np.array([[0.0, 2], [0, 2]]), [1, 1]).tolist() == [1, 1]


def test_runs_are_measured_on_one_scale(result):
    good = [{"cost": 100, "on_time": 0.9}, {"cost": 110, "on_time": 1.0}]
    poor = [{"cost": 110, "on_time": 0.9}]
    comparison = Comparison([good, poor], ["cost", "on_time"])
    first, second = comparison.standings()
    assert (first.hypervolume, first.error_ratio, first.covers) == (1, 0, (1, 1))
    assert (second.error_ratio, second.covers) == (1, (0, 1))
    assert second.hypervolume == pytest.approx(0.1**2 / (1.1**2 - 1))

    fronts = [(), ({"cost": 120},), poor, good]
    moments = [Snapshot(seconds=at, iterations=1, front=f) for at, f in enumerate(fronts)]
    run = result.replace(convergence=moments)
    assert comparison.convergence(run, None) == [(2, second.hypervolume), (3, 1)]
    assert comparison.convergence(run, "cost") == [(1, 120), (2, 110), (3, 100)]
    assert comparison.convergence(run, "on_time") == [(2, 0.9), (3, 1.0)]


def test_rescoring_uses_days_that_no_result_reports():
    simulator, plan = Simulator(random_problem(4)), plan_of([1, 2, 3, 4])
    [reported] = simulator.run([plan], simulator.days(200, 0))
    first, again = rescored(simulator, [plan, plan], 200, seed=0)
    assert first == again
    assert first["cost"] != reported.cost.mean()
