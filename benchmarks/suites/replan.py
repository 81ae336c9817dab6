"""Late orders on a finished plan, with every old stop kept on its vehicle."""

import time

from benchmarks.checker import faults
from benchmarks.running import CORES, Options
from benchmarks.tables import Report, Row, Target
from benchmarks.workload import scattered_problem
from svrp_core.model.plan import Plan
from svrp_core.model.search_settings import SearchSettings
from svrp_core.replanning import Freedom, replan

_STOPS, _LATE_ORDERS, _SECONDS = 100, 3, 5


def run(options: Options) -> Report:
    options.select(["late-orders"], quick=["late-orders"])
    before, after = (scattered_problem(_STOPS + late, options.seed) for late in (0, _LATE_ORDERS))
    old = options.solve(before, _SECONDS, CORES).best
    settings = SearchSettings(seed=options.seed, workers=CORES)
    began = time.perf_counter()
    result = replan(after, old.bare(), Freedom(move="order"), settings)
    seconds = time.perf_counter() - began
    moved = max(len(_assignments(old) - _assignments(plan)) for plan in result.plans)
    rows: list[Row] = [
        {
            "plan": name,
            "stops": len(_assignments(plan)),
            "vehicles": len(plan.routes),
            "mean cost": plan.risk.mean,
        }
        for name, plan in (("before", old), ("replanned", result.best))
    ]
    return Report(
        "Replanning",
        f"{_LATE_ORDERS} late orders on a plan of {_STOPS} stops with windows and random orders "
        f"and legs, which took {options.budget(_SECONDS, CORES)}. The replan has its default "
        "limit, and is timed from the call to the scored result.",
        [rows],
        [
            Target("under 3 s", f"{seconds:.2f} s", seconds < 3),
            Target("no old stop changes vehicle, in any plan", f"{moved} do", not moved),
        ],
        faults(after, result.plans),
    )


def _assignments(plan: Plan) -> set[tuple[str, str]]:
    return {(stop, route.vehicle) for route in plan.routes for stop in route.stops}
