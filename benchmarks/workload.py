"""Fixed work on plain problems, as a script that any checkout of the project can run.

It takes a factor on the work, and prints the CPU seconds of each part as JSON.
"""

import json
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import svrp_core
from svrp_core.model.plan import Plan, Route
from svrp_core.model.problem import Problem
from svrp_core.model.search_settings import SearchSettings
from svrp_core.model.settings import with_settings
from svrp_core.simulation.sampling import Purpose
from svrp_core.simulation.simulator import Simulator
from svrp_core.solver import solve, warm_up


def scattered_problem(customers: int, seed: int = 0, *, windows: bool = True) -> Problem:
    """About ten orders fill a van. With more customers, the first ones stay the same."""
    rng, rows = np.random.default_rng(seed), []
    for number in range(customers):
        x, y, demand, opens = rng.uniform((-25, -25, 5, 520), (25, 25, 15, 780)).round().tolist()
        window = {"window_start": opens, "window_end": opens + 120} if windows else {}
        rows.append({"id": str(number), "x": x, "y": y, "demand": demand} | window)
    depot = {"id": "depot", "x": 0, "y": 0, "window_start": 480}
    return Problem.parse({"depots": [depot], "customers": rows, "fleet": [{"capacity": 110}]})


def _search(problem: Problem, iterations: float) -> Callable[[], object]:
    settings = {"iterations": max(int(iterations), 1), "workers": 1, "seed": 0, "days": 100}
    return partial(solve, problem, SearchSettings.parse(settings | {"objectives": ["cost"]}))


def _simulation(problem: Problem, repeats: float) -> Callable[[], object]:
    simulator = Simulator(problem)
    ids = np.reshape([customer.id for customer in problem.customers], (-1, 10)).tolist()
    plan = simulator.pack(Plan(routes=tuple(Route(stops=stops) for stops in ids)))
    days = simulator.sampler.draw(10_000, (0, Purpose.STRESS))
    return lambda: [simulator.run_packed([plan], days)[0].cost[0] for _ in range(int(repeats) + 1)]


def _cpu_seconds(work: Callable[[], object]) -> float:
    began = time.process_time()
    work()
    return time.process_time() - began


def measure(scale: float) -> dict[str, Any]:
    planner, loose = scattered_problem(100), scattered_problem(100, windows=False)
    parts = {
        "search, nothing random": _search(
            with_settings(loose, {"model": "deterministic"}), 100_000 * scale
        ),
        "search, hard windows": _search(
            with_settings(planner, {"model": "deterministic"}), 80_000 * scale
        ),
        "search, random orders and legs": _search(planner, 20_000 * scale),
        "simulator": _simulation(planner, 150 * scale),
    }
    warm_up()
    _search(planner, 100)()  # for whatever is imported on first use
    seconds = {name: _cpu_seconds(work) for name, work in parts.items()}
    return {"package": svrp_core.__file__, "seconds": seconds}


if __name__ == "__main__":
    print(json.dumps(measure(float(sys.argv[1]))))
