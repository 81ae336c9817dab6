import pytest

from svrp_core.model.problem import Problem
from svrp_core.workspace.jobs import Job
from svrp_core.workspace.sessions import new_session


@pytest.fixture
def problem():
    customers = [
        {
            "id": f"{number:03}",
            "name": f"Shop {number}",
            "lat": 52 + number % 4 / 70,
            "lon": 4 + number % 5 / 30,
            "demand": 4 + number % 7,
            "window_start": 510 if number % 2 else None,
            "window_end": 700.25 if number % 3 else None,
        }
        for number in range(1, 13)
    ]
    depots = [{"id": "D", "lat": 52.02, "lon": 4.05}]
    return Problem(name="Twelve", depots=depots, customers=customers, fleet=[{"capacity": 30}])


@pytest.fixture
def session(problem):
    yield new_session(problem)
    for job in Job.on_disk():  # which ends any solver that the test has left
        job.remove()
