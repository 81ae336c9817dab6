"""What to look for, and for how long."""

import os
from typing import Annotated, Literal, Self, get_args

from pydantic import Field, model_validator

from svrp_core.model.base import Frozen

Metric = Literal[
    "cost",
    "distance",
    "travel_time",
    "pay",
    "vehicles",
    "window_penalty",
    "on_time",
    "stockouts",
    "overtime",
    "longest_route",
]
RiskMeasure = Literal["std", "cvar", "worst"]
Objective = Literal[Metric, RiskMeasure]
Algorithm = Literal["auto", "moea", "mapm", "nsga-vns", "nsga2", "predator-prey", "ivega"]

METRICS: tuple[Metric, ...] = get_args(Metric)
OBJECTIVES: tuple[Objective, ...] = get_args(Objective)
DEFAULT_SECONDS = 30.0
DEFAULT_DAYS = 10_000
MOST_DAYS = 2_000_000
MOST_WORKERS = 256


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Targets(Frozen):
    """Service levels that plans should keep."""

    on_time: Annotated[float, Field(gt=0, lt=1)] | None = None  # least share of days, each stop
    stockout: Annotated[float, Field(gt=0, lt=1)] | None = None  # most share of days, each route


class SearchSettings(Frozen):
    algorithm: Algorithm = "auto"
    objectives: tuple[Objective, ...] = Field(default=(), max_length=4)  # empty: the model's
    risk: Annotated[float, Field(ge=0, le=1000)] = 1  # λ
    targets: Targets = Targets()
    time_limit: Annotated[float, Field(gt=0, le=1e6)] | None = None
    iterations: Annotated[int, Field(ge=1, le=10**15)] | None = None
    seed: Annotated[int, Field(ge=0, lt=2**63)] = 0
    workers: Annotated[int, Field(ge=1, le=MOST_WORKERS)] | None = None  # None: all cores
    days: Annotated[int, Field(ge=2, le=MOST_DAYS)] = DEFAULT_DAYS  # for the reported figures
    # Also find the plan made on average values. None: unless there is a single objective.
    baseline: bool | None = None
    parameters: dict[str, bool | int | float | str] = Field(default_factory=dict)  # of a method

    @property
    def seconds(self) -> float | None:
        """The time limit in force. There is none when only iterations are given."""
        return self.time_limit or (None if self.iterations else DEFAULT_SECONDS)

    @property
    def wants_baseline(self) -> bool:
        return len(self.objectives) > 1 if self.baseline is None else self.baseline

    @model_validator(mode="after")
    def _check(self) -> Self:
        if len(set(self.objectives)) < len(self.objectives):
            raise ValueError("An objective is named twice. Name each once.")
        return self
