import subprocess
import sys

import pytest

from svrp_core.model.base import InputError
from svrp_core.model.search_settings import SearchSettings
from svrp_core.workspace.edits import (
    with_fair_workloads,
    with_hired_trucks,
    with_stated,
    without_kind,
)
from tests.reference.builders import bare_problem

FLEET = [{"name": "van", "count": 2, "capacity": 5}, {"name": "van-xl", "count": 1, "capacity": 9}]
LOCKS = [{"vehicle": "van-2", "stops": ["1"]}, {"vehicle": "van-xl-1", "stops": ["2"]}]
PROBLEM = bare_problem({}, {}, fleet=FLEET, locks=LOCKS)


def test_a_kind_takes_its_locks_to_a_new_name_and_is_not_removed_with_them():
    renamed = with_stated(PROBLEM, "fleet.0.name", "e-bike")
    assert [lock.vehicle for lock in renamed.locks] == ["e-bike-2", "van-xl-1"]
    with pytest.raises(InputError, match="Repeated vehicle kind"):
        with_stated(PROBLEM, "fleet.0.name", "van-xl")
    with pytest.raises(InputError, match=r"locked to 'van-2', so the kind 'van' stays"):
        without_kind(PROBLEM, "van")


def test_hired_trucks_are_large_dear_and_unlimited():
    *own, hired, again = with_hired_trucks(with_hired_trucks(PROBLEM)).fleet
    assert (hired.name, hired.count, hired.capacity, again.name) == ("hired", None, 9, "hired 2")
    assert hired.cost_per_vehicle > max(kind.cost_per_vehicle for kind in own)


def test_fair_workloads_add_an_objective_and_take_it_back():
    fair = with_fair_workloads(SearchSettings(), PROBLEM, True)
    assert (fair.objectives[0], fair.objectives[-1]) == ("cost", "longest_route")
    assert with_fair_workloads(fair, PROBLEM, False) == SearchSettings()


def test_the_first_pages_load_no_numba_and_so_never_wait_for_it():
    parts = (
        "server.launcher home.welcome customers.places customers.fleet customers.roads "
        "customers.upload uncertainty.distributions uncertainty.rules uncertainty.history "
        "solving.solve_form solving.run_status"
    )
    modules = ", ".join(f"svrp_core.dashboard.{part}" for part in parts.split())
    code = f"import sys, {modules}; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
