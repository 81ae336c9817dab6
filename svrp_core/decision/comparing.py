"""Runs on one problem, side by side on the same fresh days."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from svrp_core.decision.indicators import coverage, error_ratio, hypervolume
from svrp_core.decision.pareto import as_losses, nondominated
from svrp_core.decision.risk import figure_of
from svrp_core.model.plan import Plan
from svrp_core.model.result import Result
from svrp_core.model.search_settings import OBJECTIVES, Objective
from svrp_core.simulation.kernel.arrays import Doubles
from svrp_core.simulation.sampling import Purpose
from svrp_core.simulation.simulator import Outcome, Simulator

Front = Sequence[Mapping[Objective, float]]
_MARGIN = 0.1  # of each range, past the worst plan, so that a front's ends count too


@dataclass(frozen=True)
class Standing:
    hypervolume: float  # as a share of that of all the runs' plans together
    error_ratio: float  # against the front of all the runs' plans
    covers: tuple[float, ...]  # the share of each run's plans that this one's match or beat


def rescored(simulator: Simulator, plans: Sequence[Plan], days: int, seed: int) -> Front:
    """No run has met stress days, whatever its seed."""
    day_set = simulator.days(days, seed, Purpose.STRESS)
    return [all_figures(outcome) for outcome in simulator.run(plans, day_set)]


class Comparison:
    """Indicators on one scale: each objective's range over all the fronts."""

    def __init__(self, fronts: Sequence[Front], objectives: Sequence[Objective]) -> None:
        self._objectives = objectives
        self._losses = [as_losses(front, objectives) for front in fronts]
        pooled = np.vstack(self._losses)
        self._best, spans = pooled.min(axis=0), np.ptp(pooled, axis=0)
        self._spans = np.where(spans > 0, spans, np.maximum(np.abs(self._best), 1))
        self._joint_front = pooled[nondominated(pooled)]
        self._joint_volume = self._volume(pooled)

    def standings(self) -> list[Standing]:
        return [
            Standing(
                self._volume(losses) / self._joint_volume,
                error_ratio(losses, self._joint_front),
                tuple(coverage(losses, other) for other in self._losses),
            )
            for losses in self._losses
        ]

    def convergence(self, result: Result, objective: Objective | None) -> list[tuple[float, float]]:
        """(seconds, best value of `objective` or else hypervolume), by the search's own estimates.

        Moments at which the search had no estimate of the objectives are left out.
        """
        needed, points = [objective] if objective else self._objectives, []
        for moment in result.convergence:
            if not (front := [row for row in moment.front if all(o in row for o in needed)]):
                continue
            losses = as_losses(front, needed)
            if objective:
                points.append((moment.seconds, front[int(losses.argmin())][objective]))
            else:
                points.append((moment.seconds, self._volume(losses) / self._joint_volume))
        return points

    def _volume(self, losses: Doubles) -> float:
        corner = np.full(len(self._objectives), 1 + _MARGIN)
        return hypervolume((losses - self._best) / self._spans, corner)


def all_figures(outcome: Outcome) -> dict[Objective, float]:
    return {objective: figure_of(outcome, objective) for objective in OBJECTIVES}
