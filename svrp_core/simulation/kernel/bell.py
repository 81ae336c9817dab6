"""Cheap stand-ins for the normal distribution's tails: a parabola of the same variance."""

import math

from svrp_core.simulation.kernel.compiling import inlined

REACH = math.sqrt(5)  # in standard deviations; the parabola is zero beyond


@inlined
def chance_above_zero(mean: float, std: float) -> float:
    x = min(max(mean / (REACH * std + 1e-9), -1.0), 1.0)
    return (2 + 3 * x - x * x * x) / 4


@inlined
def expected_above_zero(mean: float, std: float) -> float:
    reach = REACH * std
    if abs(mean) >= reach:
        return max(mean, 0.0)
    x = mean / reach
    return reach * (3 + 8 * x + x * x * (6 - x * x)) / 16
