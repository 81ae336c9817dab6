"""Small problems to check by hand. Unless a test says otherwise, nothing is random and a plan
costs its distance."""

import numpy as np

from svrp_core.model.plan import Plan, Route
from svrp_core.model.problem import Problem
from svrp_core.model.settings import with_settings
from svrp_core.simulation.simulator import Simulator

PLAIN = {
    "fleet": {
        "shift": None,
        "cost_per_vehicle": 0,
        "cost_per_km": 1,
        "pay_per_hour": 0,
        "overtime_per_hour": 0,
    },
    "uncertainty": {
        "demand": {"distribution": "fixed"},
        "travel": {"distribution": "fixed"},
        "service": {"minutes": 0, "refill_minutes": 0},
    },
    "rules": {"departure": "opening"},
}


def bare_problem(*customers, depot=None, **fields):
    """Customers "1", "2", … from dicts of their fields, with the planner's defaults.

    The depot stands at the origin and opens at 0; customer n stands at (10·n, 0).
    """
    return Problem.parse(
        {
            "depots": [{"id": "0", "x": 0, "y": 0, "window_start": 0} | (depot or {})],
            "customers": [
                {"id": str(n), "x": 10 * n, "y": 0} | own for n, own in enumerate(customers, 1)
            ],
            **fields,
        }
    )


def plain_problem(*customers, depot=None, **settings):
    """As `bare_problem`, with PLAIN and then `settings` applied."""
    return with_settings(with_settings(bare_problem(*customers, depot=depot), PLAIN), settings)


def random_problem(count, seed=0, *, capacity=30, windows=False, **settings):
    """Customers scattered over a square, with whole demands from 3 to 12.

    It has the planner's defaults, then `settings`, such as `model="poisson"`. Each window can
    be reached from the depot.
    """
    rng = np.random.default_rng(seed)
    customers = []
    for _ in range(count):
        x, y = rng.integers(-30, 31, 2).tolist()
        customers.append({"x": x, "y": y, "demand": int(rng.integers(3, 13))})
        if windows:
            opens = int(rng.integers(30, 180))
            customers[-1] |= {"window_start": opens, "window_end": opens + 45}
    return with_settings(bare_problem(*customers, fleet=[{"capacity": capacity}]), settings)


def plan_of(*routes, **fields):
    """Routes from their stops, as in `plan_of([1, 2], [3], departure=60)`."""
    return Plan(routes=tuple(Route(stops=tuple(map(str, stops)), **fields) for stops in routes))


def simulated(problem, plan, days=2, seed=0):
    """Each metric's values, day by day."""
    simulator = Simulator(problem)
    return simulator.run([plan], simulator.days(days, seed))[0].daily


def first_day(problem, plan):
    return {metric: float(values[0]) for metric, values in simulated(problem, plan).items()}


def agrees(values, mean, slack=0.0):
    """Whether a sample's mean lies within four standard errors of `mean`."""
    values = np.asarray(values, float)
    error = values.std() / values.size**0.5
    return abs(values.mean() - mean) <= 4 * error + 1e-6 * abs(mean) + slack
