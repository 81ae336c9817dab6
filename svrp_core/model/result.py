"""Plans with their figures. All figures come from the reporting days unless a field says not."""

from typing import Literal, Self

from pydantic import Field, model_validator

from svrp_core.model.base import Frozen
from svrp_core.model.plan import Plan
from svrp_core.model.problem import Problem
from svrp_core.model.search_settings import Metric, Objective, SearchSettings

FORMAT = 1


class Estimate(Frozen):
    mean: float
    std: float  # from day to day
    ci95: tuple[float, float]  # of the mean


class Risk(Frozen):
    """The cost of a day."""

    mean: float
    std: float
    cvar: float  # mean of the worst 5% of days
    worst: float


class TargetCheck(Frozen):
    """A service target at the stop or route that does worst on it."""

    target: Literal["on_time", "stockout"]
    wanted: float
    where: str  # a customer's id or a vehicle
    share: float
    ci95: tuple[float, float]
    met: bool  # False when the interval excludes the target


class ScoredPlan(Plan):
    metrics: dict[Metric, Estimate]
    risk: Risk
    days: int
    exact_cost: float | None = None  # where a formula gives the mean cost
    broken_rules: tuple[str, ...] = ()
    targets: tuple[TargetCheck, ...] = ()
    # The search's own estimate; for a plan made on averages, its figures on the average day.
    promised: dict[Objective, float] = Field(default_factory=dict)
    choosing: Risk | None = None  # on the choosing days; decides the recommendation, never shown
    tie: bool = False  # the reporting days can't tell it from the recommended plan

    def figure(self, objective: Objective) -> float:
        """The reported value of any objective."""
        match objective:
            case "std" | "cvar" | "worst":
                return float(getattr(self.risk, objective))
            case _:
                return self.metrics[objective].mean

    def bare(self) -> Plan:
        return Plan(routes=self.routes, unserved=self.unserved)


class Snapshot(Frozen):
    """A search's front at one moment, by its own estimates."""

    seconds: float
    iterations: int
    front: tuple[dict[Objective, float], ...]


class Result(Frozen):
    format: Literal[1] = 1
    recommended: int
    plans: tuple[ScoredPlan, ...] = Field(min_length=1)  # in order of mean cost
    baseline: ScoredPlan | None = None  # the plan made on average values
    problem: Problem
    settings: SearchSettings  # with the objectives and workers that were used
    seed: int
    seconds: float
    iterations: int
    stopped: bool = False  # on request, before its limit
    convergence: tuple[Snapshot, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def best(self) -> ScoredPlan:
        return self.plans[self.recommended]

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not 0 <= self.recommended < len(self.plans):
            raise ValueError(f"recommended must be from 0 to {len(self.plans) - 1}.")
        return self
