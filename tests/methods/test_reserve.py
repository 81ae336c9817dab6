import pytest

from svrp_core.methods.reserve import Reserve
from svrp_core.model.search_settings import SearchSettings
from svrp_core.search.monitor import Monitor
from svrp_core.simulation.simulator import Simulator
from tests.reference.builders import plain_problem


def test_time_is_kept_to_choose_and_report_the_front():
    # As many days choose as report, so a plan takes 5,000 s twice, and the baseline once.
    settings = SearchSettings(time_limit=202_000, days=10_240)
    monitor = Monitor(settings)
    monitor.scoring_seconds = (0, 5000)
    reserve = Reserve(Simulator(plain_problem({})), settings, monitor)
    reserve.keep_for_plans(4)
    assert monitor.time_limit == pytest.approx(202_000 - 9 * 5000)
    reserve.keep_for_last_step(0.1)
    assert monitor.time_limit == pytest.approx(0.9 * 202_000 - 9 * 5000)
    assert reserve.plans_in_time() == 19
