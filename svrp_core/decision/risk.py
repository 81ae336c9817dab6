"""Estimates and risk measures over independent days."""

import math

import numpy as np

from svrp_core.model.base import InputError
from svrp_core.model.result import Estimate, Risk
from svrp_core.model.search_settings import Objective
from svrp_core.simulation.kernel.arrays import Doubles
from svrp_core.simulation.simulator import Outcome

TAIL = 0.05  # CVaR is the mean of this share of the days
Z95 = 1.959964


def std(values: Doubles) -> float:
    return float(values.std(ddof=1)) if np.ptp(values) > 0 else 0.0


def estimate(values: Doubles) -> Estimate:
    if not np.isfinite(values).all():
        raise InputError(
            "The figures grow too large to count. Use larger units, or lower the rates."
        )
    spread = std(values)
    mean = float(values.mean() if spread else values[0])
    margin = _critical_value(len(values)) * spread / math.sqrt(len(values))
    return Estimate(mean=mean, std=spread, ci95=(mean - margin, mean + margin))


def cvar(costs: Doubles) -> float:
    count = math.ceil(TAIL * len(costs))
    return float(np.partition(costs, -count)[-count:].mean())


def tail_shares(costs: Doubles) -> Doubles:
    """Each day's share of CVaR (Rockafellar and Uryasev): their mean is `cvar`."""
    count = math.ceil(TAIL * len(costs))
    threshold = np.partition(costs, -count)[-count]
    return np.asarray(threshold + np.maximum(costs - threshold, 0) * len(costs) / count)


def risk_of(costs: Doubles) -> Risk:
    typical = estimate(costs)
    return Risk(mean=typical.mean, std=typical.std, cvar=cvar(costs), worst=float(costs.max()))


def figure_of(outcome: Outcome, objective: Objective) -> float:
    match objective:
        case "std":
            return std(outcome.cost)
        case "cvar":
            return cvar(outcome.cost)
        case "worst":
            return float(outcome.cost.max())
        case _:
            return float(outcome.daily[objective].mean())


def share_interval(hits: float, trials: float) -> tuple[float, float]:
    """Wilson's 95% interval, which stays honest near 0 and 1."""
    if trials <= 0:
        return 0.0, 1.0
    share, stretch = min(max(hits / trials, 0), 1), Z95**2 / trials
    centre = (share + stretch / 2) / (1 + stretch)
    margin = math.sqrt(stretch * share * (1 - share) + stretch**2 / 4) / (1 + stretch)
    return max(centre - margin, 0.0), min(centre + margin, 1.0)


def _critical_value(days: int) -> float:
    if days > 1000 or days < 2:
        return Z95
    from scipy.special import stdtrit  # slow to import

    return float(stdtrit(days - 1, 0.975))
