"""A finished run, and what the pages work out from it and remember between reruns."""

from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import lru_cache

from svrp_core.dashboard.chosen.remembering import per_run
from svrp_core.decision.comparing import all_figures
from svrp_core.decision.editing import with_moves
from svrp_core.decision.exploration import BASELINE, TODAY, PlanRef
from svrp_core.decision.finalists import choosing_days
from svrp_core.decision.scoring import scored
from svrp_core.model.base import InputError
from svrp_core.model.plan import Plan
from svrp_core.model.result import Result, ScoredPlan
from svrp_core.model.search_settings import Objective
from svrp_core.simulation.kernel.arrays import Doubles
from svrp_core.simulation.sampling import DaySet
from svrp_core.simulation.simulator import Simulator
from svrp_core.workspace.runs import Run
from svrp_core.workspace.sessions import Session
from svrp_core.workspace.today import today_of

_MOST_TIE_DAYS = 100_000  # 40 plans' figures on more days would take gigabytes
_background = ThreadPoolExecutor(max_workers=1)


@dataclass(frozen=True)
class Solved:
    """A result never changes, so its session and run are key enough for every cache."""

    session: Session
    run_id: int
    started: float
    run: Run = field(compare=False)
    result: Result = field(compare=False)


def solved_run(session: Session, run: Run) -> Solved:
    result = session.result(run.id)
    if result is None:
        raise InputError(f"{run.label} has no result. Choose another run.")
    return Solved(session, run.id, run.started, run, result)


@lru_cache(maxsize=2)
def simulator_of(solved: Solved) -> Simulator:
    return Simulator(solved.result.problem)


def plan_of(solved: Solved, ref: PlanRef) -> ScoredPlan:
    """An edited plan is scored on its run's reporting days, so old and new figures compare."""
    plans, baseline = solved.result.plans, solved.result.baseline
    if ref.index >= len(plans) or (ref.index == BASELINE and baseline is None):
        raise InputError(f"{solved.run.label} has no such plan. Choose another.")
    if ref.moves:
        return _edited(solved, ref)
    if ref.index <= TODAY:
        return _today(solved, ref.index)
    return baseline if baseline and ref.index == BASELINE else plans[ref.index]


@per_run(1)
def reporting_costs(solved: Solved) -> Future[list[Doubles]]:
    """Each plan's cost on each reporting day. It takes seconds at 1,000 stops, so nobody waits."""

    def work() -> list[Doubles]:
        simulator, result = simulator_of(solved), solved.result
        days = _reporting_days(solved)
        if days.count > _MOST_TIE_DAYS:
            days = simulator.days(_MOST_TIE_DAYS, result.seed)
        return [outcome.cost.copy() for outcome in simulator.run(result.plans, days)]

    return _background.submit(work)


@per_run(1)
def choosing_figures(solved: Solved) -> list[dict[Objective, float]]:
    """For ranking plans, never for showing."""
    simulator = simulator_of(solved)
    days = choosing_days(simulator, solved.result.seed)
    return [all_figures(outcome) for outcome in simulator.run(solved.result.plans, days)]


@per_run(256)
def calm_day_cost(solved: Solved, ref: PlanRef) -> float:
    return simulator_of(solved).on_average_day(plan_of(solved, ref))["cost"]


@per_run(32)
def _edited(solved: Solved, ref: PlanRef) -> ScoredPlan:
    return _reported(solved, with_moves(plan_of(solved, ref.original), ref.moves))


@per_run(8)
def _today(solved: Solved, index: int) -> ScoredPlan:
    today = today_of(solved.session)
    if today is None or today.index != index:
        raise InputError("That plan was removed or replaced. Choose another.")
    return _reported(solved, today.plan_for(solved.result.problem))


def _reported(solved: Solved, plan: Plan) -> ScoredPlan:
    simulator = simulator_of(solved)
    plan = simulator.complete(plan)
    [outcome] = simulator.run([plan], _reporting_days(solved))
    return scored(simulator, plan, outcome, solved.result.settings.targets)


@lru_cache(maxsize=1)  # it keeps up to 300 MB of draws
def _reporting_days(solved: Solved) -> DaySet:
    return simulator_of(solved).days(solved.result.settings.days, solved.result.seed)
