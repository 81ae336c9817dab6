"""How plans fare on fresh days: budgets, paired differences, and promises against what happens."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from svrp_core.decision.risk import estimate, share_interval, tail_shares
from svrp_core.model.result import Estimate, ScoredPlan
from svrp_core.model.search_settings import Metric
from svrp_core.simulation.kernel.arrays import Doubles
from svrp_core.simulation.sampling import Purpose
from svrp_core.simulation.simulator import Simulator

PROMISES: tuple[Metric, ...] = ("distance", "pay", "cost")
_ROUNDING = 1e-6  # share of a cost; the simulator counts in float32


class Chance(NamedTuple):
    share: float
    ci95: tuple[float, float]


@dataclass(frozen=True)
class Difference:
    """One plan's cost minus another's, on the same days."""

    mean: Estimate
    bad_day: Estimate  # of CVaR
    cheaper: float  # share of days on which the first plan costs less


@dataclass(frozen=True)
class Promises:
    """What some plans promised for a metric, and what each test day gave."""

    promised: Doubles  # [plan]
    actual: Doubles  # [plan, test day]

    @property
    def increase(self) -> Doubles:
        return self.actual - self.promised[:, None]

    @property
    def mean_increase(self) -> Estimate:
        """Over plans and days. Plans share their days, so only days count towards the interval."""
        return estimate(self.increase.mean(axis=0))


def chance_above(costs: Doubles, budget: float) -> Chance:
    hits = int((costs > budget).sum())
    return Chance(hits / len(costs), share_interval(hits, len(costs)))


def bad_day(costs: Doubles) -> Estimate:
    """CVaR, with its interval."""
    return estimate(tail_shares(costs))


def usual_budget(costs: Doubles) -> float:
    """A round figure that holds on at least 19 days in 20."""
    high = float(np.quantile(costs, 0.95))
    step = 10.0 ** (np.floor(np.log10(high)) - 2) if high > 0 else 1.0
    return float(np.ceil(high / step) * step)


def difference(costs: Doubles, other_costs: Doubles) -> Difference:
    noise = _ROUNDING * float(other_costs.mean())
    daily, tail = costs - other_costs, tail_shares(costs) - tail_shares(other_costs)
    if np.abs(daily).max() <= noise:
        daily = tail = np.zeros_like(daily)
    return Difference(estimate(daily), estimate(tail), float((daily < -noise).mean()))


def is_clear(gap: Estimate) -> bool:
    """Whether a difference's interval excludes zero."""
    return gap.ci95[0] > 0 or gap.ci95[1] < 0


def keep_promises(
    simulator: Simulator, groups: Sequence[Sequence[ScoredPlan]], test_days: int, seed: int
) -> list[dict[Metric, Promises]]:
    """Section IV.B of Cheong, Tan, Liu and Xu: drive every plan through the same single days.

    A group lacks the metrics for which its search promised nothing.
    """
    days, kept = simulator.days(test_days, seed, Purpose.STRESS), []
    for plans in groups:
        outcomes = simulator.run(plans, days)
        promised = [m for m in PROMISES if plans and all(m in plan.promised for plan in plans)]
        kept.append(
            {
                metric: Promises(
                    np.array([plan.promised[metric] for plan in plans]),
                    np.array([outcome.daily[metric] for outcome in outcomes]),
                )
                for metric in promised
            }
        )
    return kept
