"""Where a driver's break usually falls. It follows the clock, so it moves from day to day."""

import numpy as np

from svrp_core.model.plan import Plan
from svrp_core.model.problem import Problem
from svrp_core.simulation.simulator import Simulator
from svrp_core.simulation.traces import trace

_DAYS = 1001


def usual_breaks(
    problem: Problem, plan: Plan, simulator: Simulator | None = None
) -> dict[str, float]:
    """The break's minutes, by the stop that it follows on the median day, if that day has one."""
    if not any(kind.break_after and kind.break_minutes for kind in problem.fleet):
        return {}
    simulator, breaks = simulator or Simulator(problem), {}
    for traced in trace(simulator, plan, simulator.days(_DAYS, seed=0)):
        rested_by = np.flatnonzero(traced.rested.sum(axis=1).cumsum() > _DAYS / 2)
        if len(rested_by):
            kind = problem.fleet[problem.kind_of(traced.route.vehicle)]
            breaks[traced.route.stops[rested_by[0]]] = kind.break_minutes
    return breaks
