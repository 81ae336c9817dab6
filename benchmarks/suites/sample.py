"""The first sample, against PyVRP with a perfectly guessed buffer."""

from itertools import product

import numpy as np

from benchmarks.checker import Checker, faults
from benchmarks.rival import Buffer, rival_jobs
from benchmarks.running import CORES, FRESH_DAYS, Options, in_parallel
from benchmarks.tables import Report, Row, Target
from svrp_core.formats.samples import load_sample, sample_names
from svrp_core.model.plan import Plan, Route
from svrp_core.model.problem import Problem
from svrp_core.simulation.kernel.arrays import Doubles
from svrp_core.simulation.sampling import Purpose
from svrp_core.simulation.simulator import Simulator

SECONDS = 30
BUFFERS = [Buffer(*pair) for pair in product((1, 0.92, 0.84), (1, 1.1, 1.2, 1.35))]
_SHIFTS = np.arange(-90, 91, 3)  # minutes by which a departure may move
_TUNING_DAYS = 2048


def run(options: Options) -> Report:
    sample = sample_names()[0]
    cases = options.select([f"{sample}/{weight}" for weight in (0, 1, 3)], [f"{sample}/1"])
    problem = load_sample(sample)
    found = in_parallel(rival_jobs(options, problem, BUFFERS, SECONDS * CORES))
    rivals = {buffer: plan for buffer, plan in zip(BUFFERS, found, strict=True) if plan}
    rows: list[Row] = []
    targets, invalid = [], []
    for weight in (int(case.partition("/")[2]) for case in cases):
        result = options.solve(problem, SECONDS, CORES, risk=weight)
        invalid += faults(problem, result.plans)
        tuned = [with_best_departures(problem, p, weight, options.seed) for p in rivals.values()]
        outcomes = options.rescore(problem, [result.best, *tuned, *rivals.values()])
        ours, *values = [float(_value(outcome.cost, weight)) for outcome in outcomes]
        best = int(np.argmin(values[: len(tuned)]))
        saving = 100 * (1 - ours / values[best])
        rows.append(
            {
                "λ": weight,
                "ours": ours,
                "our mean": outcomes[0].cost.mean(),
                "our std": outcomes[0].cost.std(),
                "PyVRP": values[best],
                "its buffer": str(list(rivals)[best]),
                "saving %": saving,
                "PyVRP, own departures": min(values[len(tuned) :]),
                "plans": len(result.plans),
                "seconds": result.seconds,
            }
        )
        wanted = f"λ = {weight}: mean + λ·std below PyVRP's best"
        targets.append(Target(wanted, f"a saving of {saving:.2f}%", saving > 0))
    return Report(
        f"The sample “{sample}”",
        f"{options.budget(SECONDS, CORES)}; mean + λ·std of cost on {FRESH_DAYS:,} fresh days. "
        f"PyVRP splits that time over {len(BUFFERS)} pairs of buffers. Its departures are then "
        "tuned with our simulator, free of charge, and its best plan is picked afterwards.",
        [rows],
        targets,
        invalid,
    )


def with_best_departures(problem: Problem, plan: Plan, weight: float, seed: int) -> Plan:
    """Move one route's departure at a time to where the plan's mean + λ·std is least."""
    simulator, checker = Simulator(problem), Checker(problem)
    days = simulator.days(_TUNING_DAYS, seed, Purpose.CHOOSE)
    choices = [_retimed(simulator, checker, route) for route in plan.routes]
    costs = [
        np.array([one.cost for one in simulator.run([Plan(routes=(r,)) for r in routes], days)])
        for routes in choices
    ]
    picked = [0] * len(choices)
    for _ in range(3):
        for index, own in enumerate(costs):
            total = sum(cost[pick] for cost, pick in zip(costs, picked, strict=True))
            picked[index] = int(_value(total - own[picked[index]] + own, weight).argmin())
    return Plan(routes=tuple(routes[pick] for routes, pick in zip(choices, picked, strict=True)))


def _retimed(simulator: Simulator, checker: Checker, route: Route) -> list[Route]:
    """The route itself, then its valid copies around its own and our usual departure."""
    [usual] = simulator.pack(Plan(routes=(route.replace(departure=None),)))
    times = np.append(np.add.outer([route.departure or 0, usual.departure], _SHIFTS), 0)
    opening = simulator.problem.opening(simulator.problem.depots[0])
    moved = [route.replace(departure=time) for time in np.unique(np.maximum(times, opening))]
    return [route, *(copy for copy in moved if not checker.route_faults(copy))]


def _value(costs: Doubles, weight: float) -> Doubles:
    return np.asarray(costs.mean(axis=-1) + weight * costs.std(axis=-1))
