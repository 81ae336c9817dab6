"""The days of a stress test, and what the page remembers of them between reruns."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from svrp_core.dashboard.chosen.choice import Choice
from svrp_core.dashboard.chosen.remembering import per_run
from svrp_core.dashboard.chosen.solved import Solved, plan_of, simulator_of
from svrp_core.decision.exploration import PlanRef
from svrp_core.decision.risk_sources import RouteRisk, StopRisk, risk_sources
from svrp_core.decision.shocks import CALM, Shock, shocked
from svrp_core.decision.stops import traced_days
from svrp_core.decision.stress import Promises, keep_promises
from svrp_core.model.search_settings import Metric
from svrp_core.simulation.sampling import DaySet, Purpose
from svrp_core.simulation.simulator import Outcome, Simulator
from svrp_core.simulation.traces import trace
from svrp_core.views.charts.robustness import ON_AVERAGES

MOST_COMPARED = 14  # plans beside the chosen one
PROMISE_DAYS = 1000  # for the averages; the boxes show the first few

KeptPromises = dict[str, dict[Metric, Promises]]


@dataclass(frozen=True)
class Trial:
    """One set of stress days."""

    solved: Solved
    shock: Shock
    days: int
    seed: int

    @property
    def simulator(self) -> Simulator:
        if self.shock == CALM:
            return simulator_of(self.solved)
        return _shocked_simulator(self.solved, self.shock)

    def outcome(self, choice: Choice, ref: PlanRef) -> Outcome:
        return _outcome(self.solved, self, choice.solved_at(ref.run), ref)

    def sources(self, ref: PlanRef) -> tuple[list[RouteRisk], list[StopRisk]]:
        return _sources(self.solved, self, ref)

    def promises(self, runs: Mapping[str, Solved]) -> KeptPromises:
        """For each run, and for their plans made on averages together."""
        return _promises(self.solved, self, tuple(runs.items()))


@lru_cache(maxsize=1)  # it has matrices of its own
def _shocked_simulator(solved: Solved, shock: Shock) -> Simulator:
    return Simulator(shocked(solved.result.problem, shock))


@lru_cache(maxsize=1)  # it keeps up to 300 MB of draws
def _day_set(trial: Trial) -> DaySet:
    return trial.simulator.days(trial.days, trial.seed, Purpose.STRESS)


@per_run(MOST_COMPARED + 3)  # the chosen plan meets these days, calm ones and the first draw
def _outcome(_: Solved, trial: Trial, source: Solved, ref: PlanRef) -> Outcome:
    return trial.simulator.run([plan_of(source, ref)], _day_set(trial))[0]


@per_run(4)
def _sources(solved: Solved, trial: Trial, ref: PlanRef) -> tuple[list[RouteRisk], list[StopRisk]]:
    simulator = trial.simulator
    days = simulator.days(traced_days(simulator.problem, trial.days), trial.seed, Purpose.STRESS)
    return risk_sources(simulator, trace(simulator, plan_of(solved, ref), days))


@per_run(2)
def _promises(_: Solved, trial: Trial, runs: tuple[tuple[str, Solved], ...]) -> KeptPromises:
    groups = {name: list(solved.result.plans) for name, solved in runs}
    if baselines := [solved.result.baseline for _, solved in runs if solved.result.baseline]:
        groups[ON_AVERAGES] = baselines
    kept = keep_promises(trial.simulator, list(groups.values()), PROMISE_DAYS, trial.seed)
    return dict(zip(groups, kept, strict=True))
