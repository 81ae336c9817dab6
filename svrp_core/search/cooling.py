"""Cooling one annealing run within a budget, in steps between which it can be watched."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from threading import Event

import numpy as np

from svrp_core.search.annealer import Annealer
from svrp_core.search.drafts import Draft
from svrp_core.search.schedule import temperature

LEAST_SECONDS = 1e-3  # of a budget that has any
_STEP_SECONDS = 0.02  # between looks at the clock and the stop signal
_COUNTED_STEP = 500  # iterations, when no clock may be read


@dataclass(frozen=True)
class Budget:
    """Whichever ends first."""

    seconds: float | None
    iterations: int | None

    def part(self, share: float) -> "Budget":
        return Budget(
            None if self.seconds is None else self.seconds * share,
            None if self.iterations is None else round(self.iterations * share),
        )

    def less(self, seconds: float, iterations: int = 0) -> "Budget":
        return Budget(
            self.seconds and max(self.seconds - seconds, LEAST_SECONDS),
            self.iterations and max(self.iterations - iterations, 0),
        )


@dataclass
class Line:
    """Between a running task and whoever waits for it."""

    stop: Event = field(default_factory=Event)
    iterations: int = 0
    wants_best: bool = False
    best: Draft | None = None


class Stint:
    """A budget that is being spent, from the moment when this is made."""

    def __init__(self, budget: Budget, line: Line) -> None:
        self.budget, self.line = budget, line
        self._began, self._counted = time.monotonic(), line.iterations

    @property
    def left(self) -> Budget:
        return self.budget.less(time.monotonic() - self._began, self._iterations)

    @property
    def share(self) -> float:
        """That is spent."""
        seconds, iterations = self.budget.seconds, self.budget.iterations
        by_time = (time.monotonic() - self._began) / seconds if seconds else 0
        return max(by_time, self._iterations / iterations if iterations else 0)

    @property
    def is_over(self) -> bool:
        return self.line.stop.is_set() or self.budget.iterations == 0 or self.share >= 1

    def at_most(self, iterations: int) -> int:
        left = self.left.iterations
        return iterations if left is None else min(iterations, left)

    @property
    def _iterations(self) -> int:
        return self.line.iterations - self._counted


def cool(
    annealer: Annealer, hot: float, stint: Stint, snapshots_at: Sequence[float] = ()
) -> list[Draft]:
    """Returns the current plan as it was at each of these shares of the run."""
    line, seconds, limit = stint.line, stint.budget.seconds, stint.budget.iterations
    snapshots: list[Draft] = []
    step = 20 if seconds else _COUNTED_STEP
    while not stint.is_over:
        step, share, before = stint.at_most(step), stint.share, time.monotonic()
        reached = share + (step / limit if limit else 0)
        annealer.run(step, temperature(hot, share), temperature(hot, reached))
        line.iterations += step
        if seconds:
            wanted = min(_STEP_SECONDS, seconds / 30)
            step = int(np.clip(step * wanted / max(time.monotonic() - before, 1e-6), 1, 4 * step))
        if sum(share >= at for at in snapshots_at) > len(snapshots):
            snapshots.append(annealer.current())
        if line.wants_best:
            line.wants_best, line.best = False, annealer.best()
    return snapshots
