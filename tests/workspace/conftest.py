import time

import pytest

from svrp_core.model.problem import Problem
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
    session = new_session(problem)
    yield session
    for run in session.runs():
        session.stop_run(run.id)


@pytest.fixture
def eventually():
    """Call it with a function, to wait for that function's first true value."""

    def wait(condition):
        for _ in range(6000):  # long enough for a first compilation on a busy machine
            if value := condition():
                return value
            time.sleep(0.1)
        raise TimeoutError

    return wait
