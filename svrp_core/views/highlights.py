"""The plans that stand out on the Trade-offs page."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from svrp_core.decision.exploration import BASELINE
from svrp_core.model.result import Result, ScoredPlan


@dataclass(frozen=True)
class Highlights:
    """What the front, the parallel lines and the table all mark alike."""

    recommended: int
    chosen: ScoredPlan
    chosen_name: str
    allowed: Collection[int]  # within the limits
    ties: Collection[int]
    today: Mapping[int, ScoredPlan] = field(default_factory=dict)  # at most one, by its index


def indexed_plans(result: Result) -> dict[int, ScoredPlan]:
    plans = dict(enumerate(result.plans))
    return plans | {BASELINE: result.baseline} if result.baseline else plans
