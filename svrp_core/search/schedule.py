"""How a budget is cut into rounds, and how hot each starts. Effort is iterations a customer."""

from dataclasses import dataclass

import numpy as np

from svrp_core.search.tactics import T


@dataclass(frozen=True)
class Round:
    share: float  # of the budget, against the other rounds' shares
    fresh: bool  # hot enough to forget its start
    home: bool = False  # every worker takes the user's own goal


def plan_rounds(effort: float, single: bool, continues: bool, workers: int) -> list[Round]:
    """Small problems settle early, so they get many runs for recombination to draw on."""
    if single:
        count = int(np.clip(effort / T("per", 1500), 1, T("rounds", 12)))
        if count == 1 and workers > 1:
            return [Round(3, fresh=not continues), Round(1, fresh=False)]
        return [
            Round(1, fresh=index % 3 != 2 and not (continues and index == 0))
            for index in range(count)
        ]
    count = int(np.clip(effort / T("fper", 150), 10 / workers, T("frounds", 32) / workers**0.5))
    first = Round(count * (0.25 if effort > 1000 else 0.6), fresh=not continues, home=True)
    last = Round(1.5, fresh=False, home=True)
    return [first, *[Round(1, fresh=False)] * count, last]


def cooling_range(effort: float, fresh: bool) -> tuple[float, float]:
    """Temperatures as shares of a leg's worth. Short runs stay cooler, as they can't recover."""
    cold = T("cold", 0.01)
    if fresh:
        return float(np.clip(T("hot", 0.6) * (effort / 1000) ** 0.4, 0.05, T("hot", 0.6))), cold
    return float(np.clip(T("warm", 0.3) * (effort / 500) ** 0.7, 2 * cold, T("warm", 0.3))), cold
