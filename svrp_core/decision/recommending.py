"""Which plan suits a risk preference λ, and which others can't be told from it."""

from collections.abc import Sequence

import numpy as np

from svrp_core.decision.risk import estimate, std
from svrp_core.model.result import Risk, ScoredPlan
from svrp_core.model.search_settings import RiskMeasure
from svrp_core.simulation.kernel.arrays import Doubles


def risk_adjusted(risk: Risk, weight: float, measure: RiskMeasure = "std") -> float:
    """mean + λ·std; for CVaR or the worst day, mean + λ times their excess over the mean."""
    excess = risk.std if measure == "std" else getattr(risk, measure) - risk.mean
    return float(risk.mean + weight * excess)


def recommend(plans: Sequence[ScoredPlan], weight: float, measure: RiskMeasure = "std") -> int:
    """Decided on the choosing days, so that the winner's reported figures aren't flattered."""
    values = [risk_adjusted(plan.choosing or plan.risk, weight, measure) for plan in plans]
    return int(np.argmin(values))


def is_tie(costs: Doubles, other_costs: Doubles, weight: float) -> bool:
    """Whether the 95% interval of the paired difference in mean + λ·std holds zero."""
    low, high = estimate(_shares(costs, weight) - _shares(other_costs, weight)).ci95
    return low <= 0 <= high


def _shares(costs: Doubles, weight: float) -> Doubles:
    """Each day's share of mean + λ·std, by the delta method."""
    spread = std(costs)
    if not spread:
        return costs
    return np.asarray(costs + weight * ((costs - costs.mean()) ** 2 + spread**2) / (2 * spread))
