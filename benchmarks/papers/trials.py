"""Running a method at its paper's budget, or the default search, and scoring on fresh days."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from benchmarks.running import Options
from svrp_core import solver
from svrp_core.decision.risk import figure_of
from svrp_core.methods.registry import compiled_method
from svrp_core.model.plan import Plan
from svrp_core.model.problem import Problem
from svrp_core.model.progress import Candidate
from svrp_core.model.published import default_objectives
from svrp_core.model.search_settings import Objective, SearchSettings
from svrp_core.search.monitor import Monitor
from svrp_core.simulation.kernel.arrays import Doubles
from svrp_core.simulation.sampling import Purpose
from svrp_core.simulation.simulator import Simulator

FRESH_DAYS = 10_000
DEFAULT_ITERATIONS = 100_000
HOW = (
    f"Figures are means on {FRESH_DAYS:,} fresh days, and seconds are CPU time on one core. "
    f"The default search makes {DEFAULT_ITERATIONS:,} iterations."
)
_NO_LIMIT = 10**12


@dataclass(frozen=True)
class Trial:
    candidates: Sequence[Candidate]
    seconds: float
    iterations: int

    @property
    def plans(self) -> list[Plan]:
        return [candidate.plan for candidate in self.candidates]

    def promised(self, *names: Objective) -> Doubles:
        return np.array([[one.promised[name] for name in names] for one in self.candidates])


def run_method(
    options: Options,
    problem: Problem,
    algorithm: str,
    objectives: Sequence[Objective] = (),
    **parameters: Any,
) -> Trial:
    """The method's own answer, before a run's choosing days would filter it."""
    settings = SearchSettings.parse(
        {
            "algorithm": algorithm,
            "objectives": objectives or default_objectives(problem),
            "iterations": _NO_LIMIT,
            "seed": options.seed,
            "parameters": parameters,
        }
    )
    method, monitor = compiled_method(settings), Monitor(settings)
    began = time.process_time()
    candidates = method(Simulator(problem), settings, monitor, ())
    return Trial(candidates, time.process_time() - began, monitor.iterations)


def run_default(options: Options, problem: Problem, objectives: Sequence[Objective] = ()) -> Trial:
    settings = SearchSettings(
        objectives=tuple(objectives),
        iterations=DEFAULT_ITERATIONS,
        risk=0,
        seed=options.seed,
        workers=1,
        days=2,
        baseline=False,
    )
    solver.warm_up()
    began = time.process_time()
    result = solver.solve(problem, settings)
    candidates = [Candidate(plan=plan.bare(), promised=plan.promised) for plan in result.plans]
    return Trial(candidates, time.process_time() - began, result.iterations)


def fresh(options: Options, problem: Problem, plans: Sequence[Plan], *names: Objective) -> Doubles:
    """A row for each plan and a column for each name."""
    simulator = Simulator(problem)
    outcomes = simulator.run(plans, simulator.days(FRESH_DAYS, options.seed, Purpose.STRESS))
    return np.array([[figure_of(outcome, name) for name in names] for outcome in outcomes])
